import { MINUS, POINT, ZERO } from "./ascii.js";

/** An exact decimal, with its digits as on the wire: `"101.250"`. */
export type Decimal = string;

export type DecimalInput = Decimal | number;

const DECIMAL = /^-?(\d+\.?\d*|\.\d+)$/;

/** "", ".01" and so on. Most prices have two decimals at most, and this is several times quicker than printing a double. */
const FRACTIONS = /* @__PURE__ */ Array.from({ length: 100 }, (_, hundredths) => String(hundredths / 100).slice(1));

export function isDecimalText(text: string): boolean {
  return text.length < 4096 && DECIMAL.test(text);
}

export function isDecimal(bytes: Uint8Array, start: number, end: number): boolean {
  let digits = 0;
  let points = 0;
  for (let at = bytes[start] === MINUS ? start + 1 : start; at < end; at++) {
    const byte = bytes[at]!;
    if ((byte - ZERO) >>> 0 < 10) digits++;
    else if (byte === POINT) points++;
    else return false;
  }
  return digits > 0 && points < 2;
}

/** The shortest digits that stand for a finite number, never with an exponent. */
export function toDecimal(value: number): Decimal {
  const text = String(value);
  const exponentAt = text.indexOf("e");
  if (exponentAt < 0) return text;
  const sign = value < 0 ? "-" : "";
  const digits = text.slice(sign.length, exponentAt).replace(".", "");
  const exponent = Number(text.slice(exponentAt + 1));
  return sign + (exponent < 0 ? `0.${"0".repeat(-exponent - 1)}${digits}` : digits.padEnd(exponent + 1, "0"));
}

/**
 * The decimal that a number was written as. A double keeps any 15 digits, so one that needs more is the rounding error
 * of some sum, such as `0.1 + 0.2`, and gives `undefined`.
 */
export function exactDecimal(value: number): Decimal | undefined {
  const hundredths = Math.round(value * 100);
  if (hundredths / 100 === value && hundredths >= 0 && hundredths < 2 ** 30)
    return `${(hundredths / 100) | 0}${FRACTIONS[hundredths % 100]}`;
  if (!Number.isFinite(value)) return undefined;
  const text = toDecimal(value);
  const isExact = text.length <= 15 || Number.isSafeInteger(value) || Number(value.toPrecision(15)) === value;
  return isExact ? text : undefined;
}

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`. Exact at any length. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  // Rounding never swaps two numbers, so only a tie needs the digits.
  const difference = Number(a) - Number(b);
  if (difference > 0 || difference < 0) return difference;
  if (a === b) return 0;
  if (!DECIMAL.test(a) || !DECIMAL.test(b)) return Number.NaN;
  const scale = Math.max(scaleOf(a), scaleOf(b));
  const exact = toUnits(a, scale) - toUnits(b, scale);
  return exact < 0n ? -1 : exact > 0n ? 1 : 0;
}

/** Digits after the point, without trailing zeros. */
export function decimalPlaces(text: Decimal): number {
  const point = text.indexOf(".");
  if (point < 0) return 0;
  let end = text.length;
  while (text.charCodeAt(end - 1) === ZERO) end--;
  return end - point - 1;
}

export function isMultiple(text: Decimal, step: Decimal): boolean {
  if (!isDecimalText(text)) return false;
  const scale = Math.max(scaleOf(text), scaleOf(step));
  return toUnits(text, scale) % toUnits(step, scale) === 0n;
}

/** The digits before and after the point, as written and without the sign. Either may be empty. */
export function digitsOf(text: Decimal): { readonly whole: string; readonly fraction: string } {
  const [whole = "", fraction = ""] = text.replace("-", "").split(".");
  return { whole, fraction };
}

/** Digits after the point, as written. */
export function scaleOf(text: Decimal): number {
  const point = text.indexOf(".");
  return point < 0 ? 0 : text.length - point - 1;
}

/** The decimal times ten to the power of `scale`. Digits beyond the scale are dropped. */
export function toUnits(text: Decimal, scale: number): bigint {
  const { whole, fraction } = digitsOf(text);
  const units = BigInt(whole + fraction.slice(0, scale).padEnd(scale, "0"));
  return text.charCodeAt(0) === MINUS ? -units : units;
}

/** The reverse of `toUnits`, with exactly `scale` digits after the point. */
export function fromUnits(units: bigint, scale: number): Decimal {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  return (units < 0n ? "-" : "") + (scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`);
}
