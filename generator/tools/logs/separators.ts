export const SOH = "\x01";

/** SOH, and what logs write in its place. The last is the control picture ␁, as its bytes in UTF-8. */
const SEPARATORS = [SOH, " | ", "|", "^A", ";", "<SOH>", "\\u0001", "\\x01", "\\001", "\xe2\x90\x81"];

export function toExpression(separator: string): string {
  return separator.replace(/[|^\\]/g, "\\$&");
}

export const ANY_SEPARATOR = SEPARATORS.map(toExpression).join("|");

/** Where `count` bytes of the wire end in a log's text, in which a separator may be several characters. */
export function advance(text: string, from: number, count: number, separator: string): number {
  let end = from + count;
  if (separator.length === 1) return end;
  for (
    let at = text.indexOf(separator, from);
    at >= 0 && at < end;
    at = text.indexOf(separator, at + separator.length)
  ) {
    end += separator.length - 1;
  }
  return end;
}
