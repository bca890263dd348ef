// What generated checks call. They run on values that may have failed their own checks, so none assumes a type.
import { latin1Text } from "../../text/ascii.js";
import { compareDecimals, isDecimalText } from "../../text/decimal.js";
import type { Scalar } from "../field.js";
import type { Values } from "../layout.js";
import { type Limits, isWithinLimits } from "./limits.js";
import { digitsText, shortNumber } from "./short-numbers.js";

type Bounds = Pick<Limits, "min" | "max" | "above" | "below">;

export function isOneOf(value: unknown, ...values: Scalar[]): boolean {
  for (let at = 0; at < values.length; at++) if (values[at] === value) return true;
  return false;
}

/** Decimals are equal whatever their trailing zeros. */
export function equalsOneOf(value: unknown, ...decimals: string[]): boolean {
  return decimals.some((decimal) => compare(value, decimal) === 0);
}

export function contains(list: unknown, ...values: string[]): boolean {
  return Array.isArray(list) && values.some((value) => list.includes(value));
}

export function isEntry(entry: unknown): entry is Values {
  return typeof entry === "object" && entry !== null;
}

export function hasEntry(group: unknown, test: (entry: Values) => boolean): boolean {
  return Array.isArray(group) && group.some((entry: unknown) => isEntry(entry) && test(entry));
}

/** The first entry is at 0, and the last at -1. */
export function hasEntryAt(group: unknown, index: number, test: (entry: Values) => boolean): boolean {
  const entry: unknown = Array.isArray(group) ? group.at(index) : undefined;
  return isEntry(entry) && test(entry);
}

export function countPresent(...values: unknown[]): number {
  let count = 0;
  for (const value of values) if (value !== undefined) count++;
  return count;
}

/** A value as it is on the wire. */
export function textOf(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "Y" : "N";
  return value instanceof Uint8Array ? latin1Text(value) : Array.isArray(value) ? value.join(" ") : digitsText(value);
}

export function isWithin(value: unknown, limits: Limits): boolean {
  return value !== undefined && isWithinLimits(textOf(value), limits);
}

/** For the bounds of a number, which are tested often enough to be spared `isWithin`'s text and table. */
export function isInRange(value: unknown, { min, max, above, below }: Bounds): boolean {
  return (
    (min === undefined || compare(value, min) >= 0) &&
    (max === undefined || compare(value, max) <= 0) &&
    (above === undefined || compare(value, above) > 0) &&
    (below === undefined || compare(value, below) < 0)
  );
}

export function hasCountWithin(group: unknown, limits: Limits): boolean {
  if (!Array.isArray(group)) return false;
  return limits.multipleOf === undefined ? isInRange(group.length, limits) : isWithin(group.length, limits);
}

/** The order of two numbers; `NaN`, which fails every comparison, if either is absent or no number. */
export function compare(a: unknown, b: unknown): number {
  const quick = shortNumber(a) - shortNumber(b);
  if (!Number.isNaN(quick)) return quick;
  const [left, right] = [digitsText(a), digitsText(b)];
  return isDecimalText(left) && isDecimalText(right) ? compareDecimals(left, right) : Number.NaN;
}

/** The order of two texts; `NaN` if either is absent. */
export function compareText(a: unknown, b: unknown): number {
  if (a === undefined || b === undefined) return Number.NaN;
  const left = textOf(a);
  const right = textOf(b);
  return left === right ? 0 : left < right ? -1 : 1;
}
