/** `a`, `a or b`, `a, b or c`. */
export function listOf(items: readonly string[], conjunction: "or" | "and"): string {
  return items.length < 2 ? items.join("") : `${items.slice(0, -1).join(", ")} ${conjunction} ${items.at(-1)}`;
}

export function countOf(count: number | string, singular: string, plural = `${singular}s`): string {
  return `${count} ${String(count) === "1" ? singular : plural}`;
}

/** Where a separator is lost, a password runs on in the value before it. */
export function withoutPassword(text: string): string {
  return text.replace(/((?:554|925) *=)[^]+/, "$1***");
}

/** Text from outside, as a log or a terminal may show it. */
export function withControlsEscaped(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

/** A value as a problem quotes it: short, and with control characters escaped. */
export function quoteValue(value: unknown): string {
  if (typeof value === "string") {
    const quoted = JSON.stringify(withoutPassword(value.length > 40 ? `${value.slice(0, 40)}…` : value));
    return quoted.replace(/[\x7f-\x9f]/g, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
  }
  if (Array.isArray(value)) return "an array";
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "an invalid Date" : "a Date";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}
