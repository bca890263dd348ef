// Tables by id for millions of entries. A Map would keep every id as a string, and take several times as long.

/** Two words of the id's fingerprint, and a value that is never 0. */
const WORDS = 3;
const FIRST_SLOTS = 64;
/** More holders of one id than this are a venue's placeholder, and the oldest give way. */
const MAX_HOLDERS = 256;
const NONE: readonly never[] = [];

/** Chosen anew in each run, so that no input can be made to collide. */
const SEED = Math.floor(Math.random() * 2 ** 32) | 0;

// The fingerprint of the last id, which is often asked for again at once.
let [lastId, high, low] = ["", SEED, ~SEED];

/** 64 bits: among a million ids, two share one about once in forty million runs. */
function fingerprint(id: string): void {
  if (id === lastId) return;
  let a = SEED;
  let b = ~SEED;
  for (let at = 0; at < id.length; at++) {
    const code = id.charCodeAt(at);
    a = Math.imul(a ^ code, 0x9e3779b1);
    b = Math.imul(b ^ code, 0x5f356495);
    a ^= a >>> 15;
    b ^= b >>> 13;
  }
  lastId = id;
  high = Math.imul(a ^ (b >>> 16), 0x85ebca6b);
  low = b ^ (high >>> 13);
}

/** Numbers other than 0 by id. An id may have several. */
export class IdTable {
  #words = new Int32Array(FIRST_SLOTS * WORDS);
  #mask = FIRST_SLOTS - 1;
  #size = 0;

  /** The first slot of this id after the given one; -1 if there is none. */
  slotOf(id: string, after = -1): number {
    fingerprint(id);
    const words = this.#words;
    const mask = this.#mask;
    for (let slot = (after < 0 ? low : after + 1) & mask; words[slot * WORDS + 2] !== 0; slot = (slot + 1) & mask)
      if (words[slot * WORDS] === low && words[slot * WORDS + 1] === high) return slot;
    return -1;
  }

  get(id: string): number | undefined {
    const slot = this.slotOf(id);
    return slot < 0 ? undefined : this.valueAt(slot);
  }

  valueAt(slot: number): number {
    return this.#words[slot * WORDS + 2]!;
  }

  setAt(slot: number, value: number): void {
    this.#words[slot * WORDS + 2] = value;
  }

  add(id: string, value: number): void {
    if (4 * this.#size >= 3 * this.#mask) this.rebuild((same) => same, 2 * this.#size);
    fingerprint(id);
    this.#put(low, high, value);
  }

  /** Gives each value a new one, or 0 to drop it. `count` is the most that will be held. */
  rebuild(renumber: (value: number) => number, count: number): void {
    const old = this.#words;
    const slots = Math.max(FIRST_SLOTS, 2 ** Math.ceil(Math.log2((4 * count) / 3)));
    [this.#words, this.#mask, this.#size] = [new Int32Array(slots * WORDS), slots - 1, 0];
    for (let at = 0; at < old.length; at += WORDS) {
      const value = old[at + 2] === 0 ? 0 : renumber(old[at + 2]!);
      if (value !== 0) this.#put(old[at]!, old[at + 1]!, value);
    }
  }

  #put(first: number, second: number, value: number): void {
    const words = this.#words;
    let slot = first & this.#mask;
    while (words[slot * WORDS + 2] !== 0) slot = (slot + 1) & this.#mask;
    words[slot * WORDS] = first;
    words[slot * WORDS + 1] = second;
    words[slot * WORDS + 2] = value;
    this.#size++;
  }
}

/** Finds things by an id that is nearly always theirs alone: two venues, two days or two legs may share one. */
export class IdIndex<Item extends object> {
  readonly #table = new IdTable();
  /** The table has places in this list, which start at 1. */
  #items: (Item | undefined)[] = [undefined];

  /** For an id with one holder. */
  get(id: string): Item | undefined {
    return this.#items[this.#table.get(id) ?? 0];
  }

  has(id: string): boolean {
    return this.get(id) !== undefined;
  }

  /** Makes the item the id's one holder. */
  set(id: string, item: Item): void {
    const place = this.#table.get(id);
    if (place === undefined) this.#table.add(id, this.#items.push(item) - 1);
    else this.#items[place] = item;
  }

  delete(id: string): void {
    this.#items[this.#table.get(id) ?? 0] = undefined;
  }

  add(id: string, item: Item): void {
    const slots = this.#slotsOf(id);
    if (slots.some((slot) => this.#itemAt(slot) === item)) return;
    const place = this.#items.push(item) - 1;
    if (slots.length < MAX_HOLDERS) this.#table.add(id, place);
    else this.#table.setAt(slots.at(-1)!, place);
  }

  /** Latest first. */
  all(id: string): readonly Item[] {
    const slots = this.#slotsOf(id);
    return slots.length === 0 ? NONE : slots.map((slot) => this.#itemAt(slot)!);
  }

  /** An item with several ids comes once for each. */
  values(): Item[] {
    return this.#items.filter((item) => item !== undefined);
  }

  keepOnly(isKept: (item: Item) => boolean): void {
    const kept: (Item | undefined)[] = [undefined];
    const places = this.#items.map((item) => (item !== undefined && isKept(item) ? kept.push(item) - 1 : 0));
    this.#table.rebuild((place) => places[place]!, kept.length);
    this.#items = kept;
  }

  #itemAt(slot: number): Item | undefined {
    return this.#items[this.#table.valueAt(slot)];
  }

  #slotsOf(id: string): readonly number[] {
    const table = this.#table;
    let slot = table.slotOf(id);
    if (slot < 0) return NONE;
    const slots: number[] = [];
    for (; slot >= 0; slot = table.slotOf(id, slot)) slots.push(slot);
    return slots.length === 1 ? slots : slots.sort((a, b) => table.valueAt(b) - table.valueAt(a));
  }
}
