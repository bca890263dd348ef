// Rules on a run of a group's entries.
import type { Values } from "../layout.js";
import { compare, compareText, isEntry } from "./conditions.js";
import { compareTimes } from "./instants.js";

export type SeriesPattern = "distinct" | "numbered" | "ascending" | "descending";

const ORDERS = { number: compare, text: compareText, instant: compareTimes, clock: compareTimes };

/** A property of the entries, and how its values are ordered. */
type Key = readonly [property: string, sort: keyof typeof ORDERS];

export function isSeries(group: unknown, pattern: SeriesPattern, ...keys: Key[]): boolean {
  return Array.isArray(group) && firstOutOfSeries(group, pattern, keys) < 0;
}

/** The index of an entry that breaks the pattern, or -1. Entries that lack a key are passed over. */
export function firstOutOfSeries(entries: readonly unknown[], pattern: SeriesPattern, keys: readonly Key[]): number {
  const at = (index: number): Values => entries[index] as Values;
  const indexes: number[] = [];
  for (const [index, entry] of entries.entries())
    if (isEntry(entry) && keys.every((key) => entry[key[0]] !== undefined)) indexes.push(index);
  if (pattern === "numbered") return indexes.find((index) => compare(at(index)[keys[0]![0]], index + 1) !== 0) ?? -1;

  const order = (a: number, b: number): number => {
    for (const [property, sort] of keys) {
      const found = ORDERS[sort](at(a)[property], at(b)[property]);
      if (found !== 0) return found;
    }
    return 0;
  };
  // Sorted, equal entries are neighbours, so a long group takes no longer than its sorting.
  if (pattern === "distinct") indexes.sort(order);
  for (let place = 1; place < indexes.length; place++) {
    const found = order(indexes[place - 1]!, indexes[place]!);
    if (pattern === "distinct" ? found === 0 : pattern === "ascending" ? found > 0 : found < 0) return indexes[place]!;
  }
  return -1;
}
