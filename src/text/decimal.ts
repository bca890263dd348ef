import { MINUS, POINT, ZERO } from "./ascii.js";

/** An exact decimal, with its digits as on the wire: `"101.250"`. */
export type Decimal = string;

export type DecimalInput = Decimal | number;

const DECIMAL = /^-?(\d+\.?\d*|\.\d+)$/;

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

/** Negative, zero or positive as `a` is less than, equal to or greater than `b`. Exact at any length. */
export function compareDecimals(a: Decimal, b: Decimal): number {
  // Rounding never swaps two numbers, so only a tie needs the digits.
  const difference = Number(a) - Number(b);
  if (difference > 0 || difference < 0) return difference;
  if (a === b) return 0;
  const [left, right] = [digitsOf(a), digitsOf(b)];
  if (left.sign !== right.sign) return left.sign - right.sign;
  const magnitude =
    left.whole.length - right.whole.length ||
    compareText(left.whole, right.whole) ||
    compareText(left.fraction, right.fraction);
  return magnitude === 0 ? 0 : left.sign * magnitude;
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
  const [value, unit] = [digitsOf(text), digitsOf(step)];
  const places = Math.max(value.fraction.length, unit.fraction.length);
  const scaled = ({ whole, fraction }: typeof value): bigint => BigInt(whole + fraction.padEnd(places, "0"));
  return scaled(value) % scaled(unit) === 0n;
}

function digitsOf(text: Decimal): { sign: number; whole: string; fraction: string } {
  const [integer = "", decimals = ""] = text.split(".");
  const whole = integer.replace(/^-?0*/, "");
  const fraction = decimals.slice(0, decimalPlaces(text));
  return { sign: whole === "" && fraction === "" ? 0 : text.startsWith("-") ? -1 : 1, whole, fraction };
}

function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
