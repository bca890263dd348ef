import { checksum, isDigit, sumOf } from "../../../../src/text/ascii.js";
import { SOH } from "./separators.js";

const TRAILER = "10=000|".length;
const BAR = 0x7c;

/** From `tidyEnd`: the text ends too soon to tell. */
export const UNFINISHED = -2;

/**
 * Where a message ends that is written as nearly all are: on one line, with SOH or bars, and with a BodyLength that
 * leads to its checksum. Otherwise -1. This is the path that a large log takes, so it builds nothing.
 */
export function tidyEnd(text: string, start: number, lineEnd: number): number {
  let at = start + (text.charCodeAt(start + 5) === 0x54 ? "8=FIXT.1.1".length : "8=FIX.4.4".length);
  const separator = text.charCodeAt(at);
  if (separator !== 1 && separator !== BAR) return -1;
  if (text.charCodeAt(at + 1) !== 0x39 || text.charCodeAt(at + 2) !== 0x3d) return -1;
  let length = 0;
  for (at += 3; isDigit(text.charCodeAt(at) || 0) && length < 1e8; at++)
    length = 10 * length + text.charCodeAt(at) - 0x30;
  const trailer = at + 1 + length;
  const end = trailer + TRAILER;
  if (end > lineEnd && lineEnd === text.length && !text.includes("8=FIX", at)) return UNFINISHED;
  if (end > lineEnd || text.charCodeAt(at) !== separator || text.charCodeAt(trailer - 1) !== separator) return -1;
  if (!text.startsWith("10=", trailer) || text.charCodeAt(end - 1) !== separator) return -1;
  // The length of a message that was cut short may happen to lead to the checksum of the next.
  for (let other = text.indexOf("FIX", at); other >= 0 && other < end; other = text.indexOf("FIX", other + 3))
    if (text.startsWith("8=", other - 2)) return -1;
  return end;
}

export function hasRightChecksum(wire: string, bytes?: Uint8Array): boolean {
  const end = wire.length - TRAILER;
  if (!wire.startsWith(`${SOH}10=`, end - 1)) return false;
  const sum = bytes === undefined ? sumOf(wire.slice(0, end)) % 256 : checksum(bytes, 0, end);
  return sum === Number(wire.slice(end + 3, end + 6));
}

/** How many bytes BodyLength promises beyond those that are there. */
export function missingBytes(wire: string): number | undefined {
  // eslint-disable-next-line no-control-regex -- SOH
  const head = /^(?:8=[^\x01]*\x01)?9=(\d{1,12})\x01/.exec(wire);
  const end = wire.lastIndexOf(`${SOH}10=`) + 1;
  return head === null || end === 0 ? undefined : Number(head[1]) - (end - head[0].length);
}

/** Whether BodyLength and CheckSum are both right. */
export function isProven(wire: string): boolean {
  return missingBytes(wire) === 0 && hasRightChecksum(wire);
}
