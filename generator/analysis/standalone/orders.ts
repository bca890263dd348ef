import { isNode } from "../../model/merge.js";
import type { LayoutWriter } from "./layouts.js";
import { type Plain, settled } from "./plain.js";

/** These hold no field's name. */
const AS_WRITTEN = new Set(["doc", "notes", "erratum", "day", "role", "omitted", "within", "in", "from", "to"]);
/** Objects of the format's own keys. Any other object is a condition. */
const BLOCKS = new Set(["refersTo", "rules", "massCancel", "cancelsEarlier", "trade", "cancelOnDisconnect"]);
/** Objects whose keys are fields, alone or in a list. */
const BY_FIELD = new Set(["unique", "mayChange", "echoes", "alwaysEchoes", "refersBy"]);

/** A dictionary's or a message's "orders", with every field under its present name. */
export function standaloneOrders(orders: object | null | undefined, writer: LayoutWriter): Plain | undefined {
  const block = (node: Plain): Plain =>
    Object.fromEntries(
      Object.entries(node).map(([key, given]) => [key, AS_WRITTEN.has(key) ? given : value(key, given)]),
    );
  const value = (key: string, given: unknown): unknown => {
    if (Array.isArray(given)) return given.map((item) => value(key, item));
    if (typeof given === "string") return writer.present(given);
    if (!isNode(given)) return given;
    if (!BY_FIELD.has(key)) return BLOCKS.has(key) ? block(given) : writer.condition(given);
    const rowOf = (row: unknown): unknown => (isNode(row) ? block(row) : key === "unique" ? row : value(key, row));
    return Object.fromEntries(Object.entries(given).map(([name, row]) => [writer.present(name), rowOf(row)]));
  };
  return orders == null ? undefined : block(settled(orders) as Plain);
}
