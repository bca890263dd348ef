import { MASK } from "../../text/secrets.js";
import { countOf, listOf, quoteValue } from "../../text/wording.js";
import type { Field, Repeat } from "../member.js";

/** Why a value is not allowed in its field; `undefined` if it is. */
export function valueFault({ values, except }: Field, value: string | number): string | undefined {
  if (values !== undefined && !values.includes(value)) return `but must be ${listOf(values.map(quoteValue), "or")}`;
  return except?.includes(value as string) === true ? "which belongs to another layout" : undefined;
}

/** Why a list cannot have this many entries; `undefined` if it can. */
export function entryCountFault({ min, slots }: Repeat, count: number): string | undefined {
  if (count >= min && count <= slots) return undefined;
  return `but there must be ${min === slots ? "" : `${min} to `}${countOf(slots, "entry", "entries")}`;
}

/** What the text of a field should have been. */
export function expectedText({ type, calendar, decimals, sign }: Field, found: string): string {
  if (calendar !== undefined) return `a ${type} as ${calendar.pattern}`;
  if (/^[+-]?\d+([.,]\d+)?e[+-]\d+$/i.test(found))
    return "a plain number (a spreadsheet writes exponents, and may drop digits: use the original file)";
  if (/^-\d/.test(found) && sign !== "leading") return "a number without a sign";
  if (type === "integer") return "a whole number";
  return decimals === undefined ? "a number" : `digits with ${countOf(decimals, "implied decimal")}`;
}

/** A value as a problem may show it. */
export function shown(field: Field, value: unknown): string {
  return field.spec.secret === true ? MASK : quoteValue(value);
}
