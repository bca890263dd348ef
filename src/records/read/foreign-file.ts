/* eslint-disable no-control-regex -- the signatures of binary files */
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^\x1f\x8b/, "compressed with gzip: unpack it first"],
  [/^PK\x03\x04/, "a zip archive or a workbook: unpack it first"],
  [/^(BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd)/, "compressed, but not with gzip or zip: unpack it first"],
  [/^[^]{257}ustar/, "a tar archive: unpack it first"],
  [/^[\xc1-\xe9\xf0-\xf9][@\xc1-\xe9\xf0-\xf9]{5}/, "EBCDIC: fetch it as text, in ASCII"],
  [/^\xd0\xcf\x11\xe0/, "a workbook: use the original file"],
  [/^(\xff\xfe|\xfe\xff|[^\0]\0[^\0]\0[^\0]\0)/, "UTF-16: save it as ASCII or UTF-8"],
  [/^%PDF/, "a PDF document"],
  [/^\s*<[?!a-z]/i, "XML or HTML"],
  [/8=FIXT?\.\d/, "a FIX log"],
  [/[\x01-\x08\x0e-\x19]/, "binary"],
];

/** What a file that starts with this line is instead of records, where that is plain. */
export function foreignKind(firstLine: string, delimited: boolean): string | undefined {
  const known = SIGNATURES.find(([signature]) => signature.test(firstLine))?.[1];
  if (known !== undefined) return known;
  if (!delimited) return /^"?\w{1,4}"?([,;\t])[^]*\1/.test(firstLine) ? "delimited, not of fixed width" : undefined;
  return /^"\w{1,4},[^]*"[,;\t]*$/.test(firstLine)
    ? "a spreadsheet's copy with each line in one cell: use the original file"
    : undefined;
}
