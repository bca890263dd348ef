export const SOH = "\x01";

/**
 * Whatever stands between a value and the next tag, short of a word. It ends in no digit, unless it spells the code of SOH as `\x01`
 * does: no tag starts with a zero.
 */
export const ANY_SEPARATOR = String.raw`(?:(?! [a-z]{2})[^=\r\n]){0,10}?(?:[^\d=\r\n]|01)`;

/** Blanks, commas and semicolons are common in values, and in sentences that only mention a message. */
export function isProse(separator: string): boolean {
  return /^[ ,;]+$/.test(separator);
}

export function toExpression(separator: string): string {
  return separator.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}

export function matchAt(expression: RegExp, text: string, at: number): RegExpExecArray | null {
  expression.lastIndex = at;
  return expression.exec(text);
}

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
