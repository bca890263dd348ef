import { isNode } from "../../model/merge.js";

/** A part of a dictionary as JSON holds it. A key whose value is `undefined` is not written. */
export type Plain = Record<string, unknown>;

/** Without what only steers merging: `null` and `$replace`. */
export function settled(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(settled);
  if (!isNode(value)) return value;
  const entries = Object.entries(value).filter(([key, item]) => item !== null && key !== "$replace");
  return Object.fromEntries(entries.map(([key, item]) => [key, settled(item)]));
}

export function unlessEmpty<Node extends object>(node: Node): Node | undefined {
  return Object.keys(node).length === 0 ? undefined : node;
}
