import type { Value } from "./fix-model.js";

/**
 * Makes a search for the first item with a key. It indexes each list once, so that many searches of a long list take
 * linear time. A list must not change after its first search.
 */
export function lookupBy<Item, Key>(
  keyOf: (item: Item) => Key,
): (items: readonly Item[], key: Key) => Item | undefined {
  const indexes = new WeakMap<readonly Item[], Map<Key, Item>>();
  return (items, key) => {
    let index = indexes.get(items);
    if (index === undefined)
      indexes.set(items, (index = new Map(items.toReversed().map((item) => [keyOf(item), item]))));
    return index.get(key);
  };
}

export const valueNamed = lookupBy(({ name }: Value): unknown => name);
export const valueOnWire = lookupBy(({ wire }: Value) => wire);
