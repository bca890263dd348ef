import MiniSearch from "minisearch";
import type { SearchEntry } from "../script-data.js";

const KIND_ORDER: Readonly<Record<SearchEntry["kind"], number>> = {
  venue: 0,
  message: 1,
  record: 1,
  field: 2,
  value: 3,
};
const WORD = /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+/gu;
const MOST_TERMS = 8;
/** Between batches the page answers the keyboard. */
const BATCH = 1000;

/** `ClOrdID` is found by `clordid`, `ordid`, `ord` and `id`. */
function termsOf(text: string): string[] {
  return text.split(/\s+/).flatMap((name) => {
    const words = name.match(WORD) ?? [];
    return [...new Set([name, ...words, ...words.slice(1).map((_, index) => words.slice(index + 1).join(""))])];
  });
}

/** `35=D` is also found by `D`, and `54=1` by `Side=1`, `Side=Buy` and `side buy`. */
function documentOf({ kind, venue, code, name, owner }: SearchEntry, id: number): object {
  const wire = code.slice(code.indexOf("=") + 1);
  const pair = kind === "value" ? `${owner}=${wire}\n${owner}=${name}` : undefined;
  return { id, name, code: kind === "venue" ? venue : `${code}\n${wire}`, pair, context: `${venue}\n${owner}` };
}

export class SearchIndex {
  readonly #entries: readonly SearchEntry[];
  readonly #here: string | undefined;
  readonly #index = new MiniSearch({
    fields: ["name", "code", "pair", "context"],
    tokenize: (text, field) => (field === "name" ? termsOf(text) : text.split("\n")),
    searchOptions: {
      tokenize: (query) => query.split(" "),
      combineWith: "AND",
      // A tag is not the start of another, and one letter starts too much.
      prefix: (term) => term.length > 1 && !/^\d+(=.+)?$/.test(term),
    },
  });

  private constructor(entries: readonly SearchEntry[], here: string | undefined) {
    this.#entries = entries;
    this.#here = here;
  }

  /** The entries of the venue `here` come before their like from others. */
  static async of(entries: readonly SearchEntry[], here: string | undefined): Promise<SearchIndex> {
    const made = new SearchIndex(entries, here);
    await made.#index.addAllAsync(entries.map(documentOf), { chunkSize: BATCH });
    return made;
  }

  /** The best first. */
  find(typed: string): SearchEntry[] {
    const words = typed
      .replace(/[()|]|^\s*tag\s+(?=\d)/gi, " ")
      .replace(/\s+/g, " ")
      .replace(/ ?= ?/g, "=")
      .trim()
      .split(" ", MOST_TERMS);
    const query = words.join(" ");
    // A venue or an owner only narrows a search. Alone it would match everything under it.
    const fields = ["name", "code", ...(query.includes("=") ? ["pair"] : []), ...(words.length > 1 ? ["context"] : [])];
    let found = this.#index.search(query, { fields });
    // `44=10.5`, copied from a log, is no listed value and still names a field.
    if (found.length === 0 && /[^=]=/.test(query)) return this.find(query.replace(/=.*/, ""));
    if (found.length === 0)
      found = this.#index.search(query, { fields, fuzzy: (term) => /^\p{L}{4,40}$/u.test(term) && 0.25 });
    const rankOf = ranking(words, this.#here);
    return found
      .map(({ id }) => ({ id: id as number, rank: rankOf(this.#entries[id]!) }))
      .sort((a, b) => a.rank - b.rank || a.id - b.id)
      .map(({ id }) => this.#entries[id]!);
  }
}

/** Lower is better: by how exact the match is, then this venue before others, then by kind, then the shorter name. */
function ranking(words: readonly string[], here: string | undefined): (entry: SearchEntry) => number {
  const codes = new Set(words.flatMap((word) => [word, `35=${word}`]));
  const lowerCase = words.map((word) => word.toLowerCase());
  const closenessOf = ({ kind, code, name, venue }: SearchEntry): number => {
    if (codes.has(code) && (kind !== "value" || code.includes("="))) return 0;
    const [own, id] = [name.toLowerCase(), venue.toLowerCase()];
    const wanted = lowerCase.length === 1 ? lowerCase[0]! : lowerCase.filter((word) => word !== id).join("");
    if (own === wanted || (kind === "venue" && id === wanted)) return 1;
    return own.startsWith(wanted) ? 2 : lowerCase.some((word) => own.includes(word)) ? 3 : 4;
  };
  return (entry) =>
    closenessOf(entry) * 100 +
    (entry.venue === here ? 0 : 10) +
    KIND_ORDER[entry.kind] +
    1 -
    1 / (entry.name.length + 1);
}
