/** The byte order of UTF-16, with a mark or without: our formats start in ASCII, which then has a zero beside it. */
export function utf16Of([first, second]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((first === 0) !== (second === 0)) return first === 0 ? "utf-16be" : "utf-16le";
  return first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}
