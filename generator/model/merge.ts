import { copyLocated, locate, newNode, placed } from "../source/location.js";

/** How each key of an object is merged; `*` stands for any other. Without one, objects merge and all else replaces. */
export interface MergePolicy {
  [key: string]: MergePolicy | "replace" | "append" | undefined;
}

export const prosePolicy: MergePolicy = { notes: "append", erratum: "append" };

export function isNode(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Lays `over` on `base`, changing neither. A `null` stays in the result, where it counts as absent. */
export function merge<Node extends object>(base: Node | null | undefined, over: Node, policy: MergePolicy = {}): Node {
  if (!isNode(base) || (over as Record<string, unknown>)["$replace"] === true) return over;
  const merged = newNode<Node>(locate(over));
  for (const [key, value] of Object.entries(base)) copyLocated(merged, key, value, base);
  for (const [key, value] of Object.entries(over)) {
    const rule = Object.hasOwn(policy, key) ? policy[key] : policy["*"];
    copyLocated(merged, key, mergeValue(base[key], value, rule, over), over);
  }
  return merged;
}

function mergeValue(base: unknown, over: unknown, rule: MergePolicy[string], parent: object): unknown {
  if (base == null || over === null || rule === "replace") return over;
  if (rule === "append") return placed([base, over].flat(), locate(parent));
  return isNode(base) && isNode(over) ? merge(base, over, rule) : over;
}

/** The node with some keys renamed, each in its place. */
export function withKeysRenamed<Node extends object>(node: Node, names: ReadonlyMap<string, string>): Node {
  const renamed = newNode<Node>(locate(node));
  for (const [key, value] of Object.entries(node)) copyLocated(renamed, names.get(key) ?? key, value, node, key);
  return renamed;
}
