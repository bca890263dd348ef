/** More holders of one id than this are a venue's placeholder, and the oldest are forgotten. */
const MAX_HOLDERS = 256;

/** Finds things by an id that is nearly always theirs alone: two venues, two days or two legs may share one. */
export class IdIndex<Item extends object> {
  readonly #items = new Map<string, Item | Item[]>();

  add(id: string, item: Item): void {
    const held = this.#items.get(id);
    if (held === undefined) this.#items.set(id, item);
    else if (!Array.isArray(held)) {
      if (held !== item) this.#items.set(id, [item, held]);
    } else if (!held.includes(item)) this.#items.set(id, [item, ...held.slice(0, MAX_HOLDERS - 1)]);
  }

  /** Latest first. */
  all(id: string): readonly Item[] {
    const held = this.#items.get(id);
    return held === undefined ? NONE : Array.isArray(held) ? held : [held];
  }

  keepOnly(isKept: (item: Item) => boolean): void {
    for (const id of this.#items.keys()) {
      const items = this.all(id).filter(isKept);
      if (items.length === 0) this.#items.delete(id);
      else this.#items.set(id, items.length === 1 ? items[0]! : items);
    }
  }
}

const NONE: readonly never[] = [];
