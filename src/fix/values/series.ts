// Rules on a run of a group's entries.
import type { Values } from "../layout.js";
import { compare, compareText, isEntry } from "./conditions.js";
import { compareTimes } from "./instants.js";
import { part } from "./operands.js";

export type SeriesPattern = "distinct" | "numbered" | "ascending" | "descending";

const ORDERS = { number: compare, text: compareText, instant: compareTimes, clock: compareTimes };

/** A property of the entries, how its values are ordered, and the characters that count where not all do. */
export type SeriesKey = readonly [
  property: string,
  sort: keyof typeof ORDERS,
  span?: readonly [from: number, to: number],
];

/** So few entries, such as the sides of a trade, are sooner compared pair by pair. */
const MOST_UNSORTED = 6;

export function isSeries(group: unknown, pattern: SeriesPattern, ...keys: SeriesKey[]): boolean {
  return Array.isArray(group) && firstOutOfSeries(group, pattern, keys) < 0;
}

/** The index of an entry that breaks the pattern, or -1. Entries that lack a key are passed over. */
export function firstOutOfSeries(
  entries: readonly unknown[],
  pattern: SeriesPattern,
  keys: readonly SeriesKey[],
): number {
  if (pattern === "distinct" && entries.length <= MOST_UNSORTED) return firstRepeat(entries, keys);
  const at = (index: number): Values => entries[index] as Values;
  const indexes: number[] = [];
  for (const [index, entry] of entries.entries())
    if (isEntry(entry) && keys.every((key) => entry[key[0]] !== undefined)) indexes.push(index);
  if (pattern === "numbered") return indexes.find((index) => compare(at(index)[keys[0]![0]], index + 1) !== 0) ?? -1;

  const order = (a: number, b: number): number => {
    for (const key of keys) {
      const found = ORDERS[key[1]](valueOf(at(a), key), valueOf(at(b), key));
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

function firstRepeat(entries: readonly unknown[], keys: readonly SeriesKey[]): number {
  for (let later = 1; later < entries.length; later++)
    for (let earlier = 0; earlier < later; earlier++)
      if (areAlike(entries[earlier], entries[later], keys)) return later;
  return -1;
}

function areAlike(a: unknown, b: unknown, keys: readonly SeriesKey[]): boolean {
  if (!isEntry(a) || !isEntry(b)) return false;
  for (const key of keys) {
    if (a[key[0]] === undefined || b[key[0]] === undefined) return false;
    if (ORDERS[key[1]](valueOf(a, key), valueOf(b, key)) !== 0) return false;
  }
  return true;
}

function valueOf(entry: Values, [property, , span]: SeriesKey): unknown {
  return span === undefined ? entry[property] : part(entry[property], ...span);
}
