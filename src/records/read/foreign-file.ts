const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^\s*<[?!a-z]/i, "XML or HTML"],
  [/8=FIXT?\.\d/, "a FIX log"],
  // eslint-disable-next-line no-control-regex -- what no text holds
  [/[\0-\x08\x0e-\x19]/, "not plain text: unpack it, or save it as ASCII or UTF-8"],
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
