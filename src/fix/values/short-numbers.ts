// Most values have few digits. Up to fifteen, no two decimals share a `number`, so comparing those is exact.
import { MINUS, POINT, ZERO } from "../../text/ascii.js";
import { compareDecimals, toDecimal } from "../../text/decimal.js";

const MOST_DIGITS = 15;
const POWERS = /* @__PURE__ */ Array.from({ length: MOST_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));

/** The value of a number, or of a decimal of at most fifteen digits; `NaN` for anything else. */
export function shortNumber(value: unknown): number {
  if (typeof value === "number") return value;
  if (typeof value !== "string" || value.length > MOST_DIGITS) return Number.NaN;
  const first = value.charCodeAt(0) === MINUS ? 1 : 0;
  let units = 0;
  let point = -1;
  for (let at = first; at < value.length; at++) {
    const digit = value.charCodeAt(at) - ZERO;
    if (digit >>> 0 < 10) units = units * 10 + digit;
    else if (digit === POINT - ZERO && point < 0) point = at;
    else return Number.NaN;
  }
  if (value.length - first === (point < 0 ? 0 : 1)) return Number.NaN;
  const size = point < 0 ? units : units / POWERS[value.length - 1 - point]!;
  return first === 0 ? size : -size;
}

/** As `compareDecimals`, and quicker for short ones. */
export function compareNumbers(a: string, b: string): number {
  const quick = shortNumber(a) - shortNumber(b);
  return Number.isNaN(quick) ? compareDecimals(a, b) : quick;
}

/** A number is written without an exponent. */
export function digitsText(value: unknown): string {
  return typeof value === "number" && Number.isFinite(value) && !Number.isSafeInteger(value)
    ? toDecimal(value)
    : String(value);
}
