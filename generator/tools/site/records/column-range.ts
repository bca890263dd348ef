import type { Columns } from "../../../../src/records/problem.js";

/** `7`, `7–12`, or `7–` to the end of the line. */
export function rangeOf({ from, to }: Columns): string {
  return from === to ? String(from) : `${from}–${to === Infinity ? "" : to}`;
}
