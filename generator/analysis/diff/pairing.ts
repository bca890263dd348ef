import { groupBy } from "../../source/group-by.js";
import type { Versions } from "./change.js";

export interface Pairing<T> {
  readonly pairs: Versions<T>[];
  readonly removed: T[];
  readonly added: T[];
}

/** Pairs the items that share the first key, then those of the rest that share the second, and so on. */
export function pairBy<T>({ before, after }: Versions<readonly T[]>, ...keys: ((item: T) => unknown)[]): Pairing<T> {
  const partners = new Map<T, T>();
  const removed = new Set(before);
  for (const keyOf of keys) {
    const waiting = groupBy([...removed], keyOf);
    for (const item of after) {
      const partner = partners.has(item) ? undefined : waiting.get(keyOf(item))?.shift();
      if (partner === undefined) continue;
      partners.set(item, partner);
      removed.delete(partner);
    }
  }
  return {
    pairs: after.flatMap((item) => (partners.has(item) ? [{ before: partners.get(item)!, after: item }] : [])),
    removed: [...removed],
    added: after.filter((item) => !partners.has(item)),
  };
}

export function isReordered<T>(before: readonly T[], pairs: readonly Versions<T>[]): boolean {
  const kept = new Set(pairs.map((pair) => pair.before));
  return before.filter((item) => kept.has(item)).some((item, index) => item !== pairs[index]!.before);
}
