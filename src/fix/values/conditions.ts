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
  return value instanceof Uint8Array ? latin1Text(value) : Array.isArray(value) ? value.join(" ") : String(value);
}

export function isWithin(value: unknown, limits: Limits): boolean {
  return value !== undefined && isWithinLimits(textOf(value), limits);
}

export function hasCountWithin(group: unknown, limits: Limits): boolean {
  return Array.isArray(group) && isWithin(group.length, limits);
}

/** The order of two numbers; `NaN`, which fails every comparison, if either is absent or no number. */
export function compare(a: unknown, b: unknown): number {
  const [left, right] = [String(a), String(b)];
  return isDecimalText(left) && isDecimalText(right) ? compareDecimals(left, right) : Number.NaN;
}

/** The order of two texts; `NaN` if either is absent. */
export function compareText(a: unknown, b: unknown): number {
  if (a === undefined || b === undefined) return Number.NaN;
  const [left, right] = [textOf(a), textOf(b)];
  return left < right ? -1 : left > right ? 1 : 0;
}
