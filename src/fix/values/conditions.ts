// What generated checks call. They run on values that may have failed their own checks, so none assumes a type.
import { latin1Text } from "../../text/ascii.js";
import { compareDecimals, isDecimalText } from "../../text/decimal.js";
import type { Scalar } from "../field.js";
import type { Values } from "../layout.js";
import { type Limits, isWithinLimits } from "./limits.js";

export function isOneOf(value: unknown, ...values: Scalar[]): boolean {
  return values.includes(value as Scalar);
}

/** Decimals are equal whatever their trailing zeros. */
export function equalsOneOf(value: unknown, ...decimals: string[]): boolean {
  return decimals.some((decimal) => compare(value, decimal) === 0);
}

export function contains(list: unknown, ...values: string[]): boolean {
  return Array.isArray(list) && values.some((value) => list.includes(value));
}

export function hasEntry(group: unknown, test: (entry: Values) => boolean): boolean {
  return (
    Array.isArray(group) &&
    group.some((entry: unknown) => typeof entry === "object" && entry !== null && test(entry as Values))
  );
}

export function countPresent(...values: unknown[]): number {
  let count = 0;
  for (const value of values) if (value !== undefined) count++;
  return count;
}

export function isWithin(value: unknown, limits: Limits): boolean {
  if (value === undefined) return false;
  const text = value instanceof Uint8Array ? latin1Text(value) : Array.isArray(value) ? value.join(" ") : String(value);
  return isWithinLimits(text, limits);
}

export function hasCountWithin(group: unknown, limits: Limits): boolean {
  return Array.isArray(group) && isWithin(group.length, limits);
}

/** The order of two numbers; `NaN`, which fails every comparison, if either is absent or no number. */
export function compare(a: unknown, b: unknown): number {
  const [left, right] = [String(a), String(b)];
  return isDecimalText(left) && isDecimalText(right) ? compareDecimals(left, right) : Number.NaN;
}

/** The order of two texts, which is that of times too; `NaN` if either is absent. */
export function compareText(a: unknown, b: unknown): number {
  if (a === undefined || b === undefined) return Number.NaN;
  const [left, right] = [String(a), String(b)];
  return left < right ? -1 : left > right ? 1 : 0;
}
