export interface Entry {
  readonly mdUpdateAction?: string | undefined;
  readonly mdEntryType: string;
  readonly mdEntryPx: string;
  readonly mdEntrySize?: string | undefined;
}

const [BID, OFFER, DELETE] = ["0", "1", "2"];

/** One instrument's price levels. */
export class Book {
  readonly #sides = new Map([BID, OFFER].map((side) => [side, new Map<number, Entry>()]));

  /** For a snapshot, and for a lost connection: old prices are worse than none. */
  clear(): void {
    for (const levels of this.#sides.values()) levels.clear();
  }

  apply(entries: readonly Entry[]): void {
    for (const entry of entries) {
      const levels = this.#sides.get(entry.mdEntryType);
      if (entry.mdUpdateAction === DELETE) levels?.delete(Number(entry.mdEntryPx));
      else levels?.set(Number(entry.mdEntryPx), entry);
    }
  }

  /** The bids and the offers, from the lowest price to the highest. */
  toString(): string {
    const shown = (levels: Map<number, Entry>): string =>
      [...levels]
        .sort(([a], [b]) => a - b)
        .map(([, { mdEntrySize, mdEntryPx }]) => `${mdEntrySize}@${mdEntryPx}`)
        .join(" ") || "none";
    return [...this.#sides.values()].map(shown).join(" | ");
  }
}
