import { printableJson } from "./printable.js";
import { standardMasker } from "./secrets.js";

/** `a`, `a or b`, `a, b or c`. */
export function listOf(items: readonly string[], conjunction: "or" | "and"): string {
  // Intl.ListFormat takes longer to start than a small dictionary takes to check.
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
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
