import { printableJson } from "./printable.js";
import { standardMasker } from "./secrets.js";

const LIST_TYPES = { or: "disjunction", and: "conjunction" } as const;
const listFormats: Partial<Record<"or" | "and", Intl.ListFormat>> = {};

/** `a`, `a or b`, `a, b or c`. */
export function listOf(items: readonly string[], conjunction: "or" | "and"): string {
  return (listFormats[conjunction] ??= new Intl.ListFormat("en-GB", { type: LIST_TYPES[conjunction] })).format(items);
}

export function countOf(count: number | string, singular: string, plural = `${singular}s`): string {
  return `${count} ${String(count) === "1" ? singular : plural}`;
}

/** A value as a problem quotes it: short, and with control characters escaped. */
export function quoteValue(value: unknown): string {
  if (typeof value === "string")
    return printableJson(standardMasker.value(undefined, value.length > 40 ? `${value.slice(0, 40)}…` : value));
  if (Array.isArray(value)) return "an array";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "an invalid Date" : "a Date";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
