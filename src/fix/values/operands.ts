// The values that generated checks compute. Each gives `undefined` where a field that it needs is absent or malformed.
import { addDecimals, multiplyDecimals, subtractDecimals } from "../../text/arithmetic.js";
import { type Decimal, isDecimalText } from "../../text/decimal.js";
import type { Values } from "../layout.js";
import { isEntry, textOf } from "./conditions.js";

const SMALL_INTEGER = /^-?\d{1,15}$/;

/** Quantities are mostly small whole numbers, which need no long arithmetic. */
function fold(terms: readonly unknown[], plain: (a: number, b: number) => number, exact: (a: Decimal, b: Decimal) => Decimal): Decimal | undefined {
  let result = String(terms[0]);
  if (terms.length === 1) return isDecimalText(result) ? result : undefined;
  for (let index = 1; index < terms.length; index++) {
    const term = String(terms[index]);
    const quick = SMALL_INTEGER.test(result) && SMALL_INTEGER.test(term) ? plain(Number(result), Number(term)) : Number.NaN;
    if (Number.isSafeInteger(quick)) result = String(quick);
    else if (isDecimalText(result) && isDecimalText(term)) result = exact(result, term);
    else return undefined;
  }
  return result;
}

export function sum(...terms: unknown[]): Decimal | undefined {
  return fold(terms, (a, b) => a + b, addDecimals);
}

/** The first less all the others. */
export function difference(...terms: unknown[]): Decimal | undefined {
  return fold(terms, (a, b) => a - b, subtractDecimals);
}

export function product(...terms: unknown[]): Decimal | undefined {
  return fold(terms, (a, b) => a * b, multiplyDecimals);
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
export function total(group: unknown, valueOf: (entry: Values) => unknown): Decimal | undefined {
  const entries = Array.isArray(group) ? group.filter(isEntry) : [];
  return entries.reduce<Decimal | undefined>((sofar, entry) => sum(sofar, valueOf(entry) ?? 0), "0");
}
