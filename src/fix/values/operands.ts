// The values that generated checks compute. Each gives `undefined` where a field that it needs is absent or malformed.
import { addDecimals, multiplyDecimals, subtractDecimals } from "../../text/arithmetic.js";
import { type Decimal, isDecimalText } from "../../text/decimal.js";
import type { Values } from "../layout.js";
import { isEntry, textOf } from "./conditions.js";

function fold(terms: readonly unknown[], operation: (a: Decimal, b: Decimal) => Decimal): Decimal | undefined {
  let result: Decimal | undefined;
  for (const term of terms) {
    const text = String(term);
    if (!isDecimalText(text) || (result !== undefined && !isDecimalText(result))) return undefined;
    result = result === undefined ? text : operation(result, text);
  }
  return result;
}

export function sum(...terms: unknown[]): Decimal | undefined {
  return fold(terms, addDecimals);
}

/** The first less all the others. */
export function difference(...terms: unknown[]): Decimal | undefined {
  return fold(terms, subtractDecimals);
}

export function product(...terms: unknown[]): Decimal | undefined {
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
export function total(group: unknown, valueOf: (entry: Values) => unknown): Decimal | undefined {
  const entries = Array.isArray(group) ? group.filter(isEntry) : [];
  return entries.reduce<Decimal | undefined>((sofar, entry) => sum(sofar, valueOf(entry) ?? 0), "0");
}
