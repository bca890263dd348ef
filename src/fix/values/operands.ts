// The values that generated checks compute. Each gives `undefined` where a field that it needs is absent or malformed.
import { addDecimals, multiplyDecimals, subtractDecimals } from "../../text/arithmetic.js";
import { type Decimal, isDecimalText } from "../../text/decimal.js";
import type { Values } from "../layout.js";
import { isEntry, textOf } from "./conditions.js";
import { digitsText, shortNumber } from "./short-numbers.js";

/** A `number` where that is exact, and so needs no text. */
export type Computed = Decimal | number | undefined;

const LARGEST_SHORT = 1e15;

function isShortInteger(value: number): boolean {
  return Number.isInteger(value) && Math.abs(value) < LARGEST_SHORT;
}

function fold(terms: readonly unknown[], operation: (a: Decimal, b: Decimal) => Decimal): Decimal | undefined {
  let result: Decimal | undefined;
  for (const term of terms) {
    const text = digitsText(term);
    if (!isDecimalText(text) || (result !== undefined && !isDecimalText(result))) return undefined;
    result = result === undefined ? text : operation(result, text);
  }
  return result;
}

/** Quantities are mostly short whole numbers. `NaN` where a term, or the result so far, is not one. */
function quickSum(terms: readonly unknown[], sign: 1 | -1): number {
  let result = 0;
  for (let index = 0; index < terms.length; index++) {
    const term = shortNumber(terms[index]);
    result += index === 0 ? term : sign * term;
    if (!isShortInteger(term) || !isShortInteger(result)) return Number.NaN;
  }
  return result;
}

export function sum(...terms: unknown[]): Computed {
  const quick = quickSum(terms, 1);
  return Number.isNaN(quick) ? fold(terms, addDecimals) : quick;
}

/** The first less all the others. */
export function difference(...terms: unknown[]): Computed {
  const quick = quickSum(terms, -1);
  return Number.isNaN(quick) ? fold(terms, subtractDecimals) : quick;
}

export function product(...terms: unknown[]): Computed {
  return fold(terms, multiplyDecimals);
}

/** Both ends are included; 1 is the first character, and -1 the last. A shorter text gives as much as it has. */
export function part(value: unknown, from: number, to: number): string | undefined {
  if (value === undefined) return undefined;
  return textOf(value).slice(from > 0 ? from - 1 : from, to > 0 ? to : to + 1 || undefined);
}

export function countEntries(group: unknown, test?: (entry: Values) => boolean): number {
  if (!Array.isArray(group)) return 0;
  return test === undefined ? group.length : group.filter((entry) => isEntry(entry) && test(entry)).length;
}

/** An entry without the value adds nothing. */
export function total(group: unknown, valueOf: (entry: Values) => unknown): Computed {
  const entries = Array.isArray(group) ? group.filter(isEntry) : [];
  return entries.reduce<Computed>((sofar, entry) => sum(sofar, valueOf(entry) ?? 0), "0");
}
