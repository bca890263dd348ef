// The values of a decoded message, which may have failed their checks, in the forms that the engine keeps.
import type { Values } from "../../fix/layout.js";
import { type Decimal, compareDecimals, isDecimalText } from "../../text/decimal.js";

/** From this length on, V8 makes a part of a string a view that keeps the whole alive. */
const SHORTEST_VIEW = 13;
const PLACEHOLDER = /^(?:0+|none|<none>|n\/a|null|unknown)$/i;

export function textAt(values: Values, property: string | undefined): string | undefined {
  return property === undefined ? undefined : asText(values[property]);
}

export function asText(value: unknown): string | undefined {
  if (typeof value === "string") return value === "" ? undefined : value;
  return typeof value === "number" || typeof value === "bigint" ? String(value) : undefined;
}

export function asDecimal(value: unknown): Decimal | undefined {
  const text = asText(value);
  return text !== undefined && isDecimalText(text) ? text : undefined;
}

/** `undefined` for what venues write where there is no id, such as `NONE`. */
export function realId(id: string | undefined): string | undefined {
  if (id === undefined) return undefined;
  return "0nNuU<".includes(id[0]!) && PLACEHOLDER.test(id) ? undefined : id;
}

/** A copy to keep, which lets go of the message that the text came in. */
export function kept<Text extends string | undefined>(text: Text): Text {
  return text === undefined || text.length < SHORTEST_VIEW ? text : ([text[0], text.slice(1)].join("") as Text);
}

const RECENT_SLOTS = 1 << 14;
const recent = /* @__PURE__ */ new Array<string>(RECENT_SLOTS).fill("");

/** The same for a value that many orders have, such as a symbol or a size. Equal ones mostly share one string. */
export function shared<Text extends string | undefined>(text: Text): Text {
  if (text === undefined || text.length < 2) return text;
  const slot = (mixed(0, text) >>> 8) % RECENT_SLOTS;
  return (recent[slot] === text ? recent[slot] : (recent[slot] = kept(text))) as Text;
}

export function isSameDecimal(a: Decimal | undefined, b: Decimal | undefined): boolean {
  return a === b || (a !== undefined && b !== undefined && compareDecimals(a, b) === 0);
}

/** Lists are equal in any order, and groups entry by entry. */
export function isSameValue(a: unknown, b: unknown, isNumber: boolean): boolean {
  if (a === b) return true;
  if (a === undefined || b === undefined) return false;
  if (typeof a !== "object" || typeof b !== "object") {
    const [left, right] = [String(a), String(b)];
    return left === right || (isNumber && isDecimalText(left) && isDecimalText(right) && isSameDecimal(left, right));
  }
  const spelt = (value: unknown): string =>
    JSON.stringify(Array.isArray(value) && typeof value[0] === "string" ? value.toSorted() : value, (_, item) =>
      typeof item === "bigint" ? String(item) : (item as unknown),
    );
  return spelt(a) === spelt(b);
}

/** Adds a text to a checksum that fits a small integer. It tells reports with one id apart; it names nothing. */
export function mixed(sum: number, text: string | undefined): number {
  if (text !== undefined) for (let at = 0; at < text.length; at++) sum = Math.imul(sum ^ text.charCodeAt(at), 16777619);
  return Math.imul(sum + 1, 16777619) >> 1;
}
