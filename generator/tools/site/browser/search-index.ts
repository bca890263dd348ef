import MiniSearch from "minisearch";
import { groupBy } from "../../../source/group-by.js";
import { sectionPath } from "../paths.js";
import type { SearchEntry } from "../script-data.js";
import { documentOf, initialsOf, spelledOut, termsOf } from "./search-terms.js";

export interface Result extends SearchEntry {
  /** Why it is the answer, where its name does not show that. */
  readonly remark?: string | undefined;
}

const KIND_ORDER: Readonly<Record<SearchEntry["kind"], number>> = {
  venue: 0,
  message: 1,
  record: 1,
  topic: 1,
  field: 2,
  value: 3,
  none: 4,
};
const MOST_TERMS = 8;
/** Between batches the page answers the keyboard. */
const BATCH = 1000;

const bare = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");

export class SearchIndex {
  readonly #entries: readonly SearchEntry[];
  readonly #byCode: ReadonlyMap<string, SearchEntry[]>;
  readonly #fieldsByName: ReadonlyMap<string, SearchEntry[]>;
  readonly #venues: readonly string[];
  readonly #index = new MiniSearch({
    fields: ["name", "alias", "code", "context", "doc"],
    tokenize: (text, field) =>
      field === "name" ? termsOf(text) : text.split(field === "doc" || field === "alias" ? /[^\p{L}\d]+/u : "\n"),
    searchOptions: {
      tokenize: (query) => query.split(" "),
      combineWith: "AND",
      // A tag is not the start of another, and one letter starts too much.
      prefix: (term) => term.length > 1 && !/^\d+$/.test(term),
    },
  });

  private constructor(entries: readonly SearchEntry[]) {
    this.#entries = entries;
    this.#byCode = groupBy(entries, ({ code }) => code);
    this.#fieldsByName = groupBy(
      entries.filter(({ kind }) => kind === "field"),
      ({ name }) => bare(name),
    );
    this.#venues = entries.filter(({ kind }) => kind === "venue").map(({ venue }) => venue);
  }

  static async of(entries: readonly SearchEntry[]): Promise<SearchIndex> {
    const made = new SearchIndex(entries);
    await made.#index.addAllAsync(entries.map(documentOf), { chunkSize: BATCH });
    return made;
  }

  /** The best first. It answers for the venues that the query names, or else first of all for `here`. */
  find(typed: string, here?: string): Result[] {
    const all = typed
      .replace(/[()|]|(?<=^|\s)(?:tag\s*#?|#)(?=\s*\d)/gi, " ")
      .replace(/\s*=\s*/g, "=")
      .trim()
      .split(/\s+/, MOST_TERMS);
    const naming = all.length > 1 ? all.find((word) => this.#venuesNamed(word).length > 0) : undefined;
    const named = naming === undefined ? [] : this.#venuesNamed(naming);
    const words = all.filter((word) => word !== naming);
    const own = named.length > 0 ? named : here === undefined ? [] : [here];
    const found = this.#byPair(words, own) ?? this.#byWords(words, own);
    if (named.length === 0) return found;
    const theirs = found.filter(({ venue }) => named.includes(venue));
    // The word may be no venue's name after all.
    return theirs.length > 0 ? theirs : this.#byWords(all, own);
  }

  /** `asx` stands for asx-trade24. */
  #venuesNamed(word: string): string[] {
    const wanted = word.toLowerCase();
    const exact = this.#venues.filter((id) => id.toLowerCase() === wanted);
    return exact.length > 0 ? exact : this.#venues.filter((id) => id.toLowerCase().startsWith(`${wanted}-`));
  }

  /** `54=1`, `side=buy` or `39 8`. A venue of `own` gets its answer first, even if that is "no". */
  #byPair(words: readonly string[], own: readonly string[]): Result[] | undefined {
    const isSpaced = words.length === 2 && /^\d+ (\d+|\w\w?)$/.test(words.join(" "));
    const [, key, value] = /^([^=]+)=(.*)$/.exec(isSpaced ? words.join("=") : words[0]!) ?? [];
    if (key === undefined || value === undefined) return undefined;
    const fields =
      (/^\d+$/.test(key) ? this.#byCode.get(key) : this.#fieldsByName.get(bare(key)))?.filter(
        ({ kind }) => kind === "field",
      ) ?? [];
    if (isSpaced && fields.length === 0) return undefined;
    const answers = fields.flatMap((field) => this.#answersOf(field, value, own.includes(field.venue)));
    const rankOf = ({ venue, kind }: Result): number => (own.includes(venue) ? 0 : kind === "field" ? 2 : 1);
    return [...this.#lacking(key, own), ...answers.sort((a, b) => rankOf(a) - rankOf(b))];
  }

  #answersOf(field: SearchEntry, value: string, isOwn: boolean): Result[] {
    const { venue, code: tag, name, listsValues } = field;
    const code = tag === "" ? value : `${tag}=${value}`;
    const isOfField = (entry: SearchEntry): boolean => entry.venue === venue && (tag === "35" || entry.owner === name);
    const exact = this.#byCode.get(code)?.filter(isOfField) ?? [];
    if (exact.length > 0) return exact;
    const named =
      value.length < 2 ? [] : this.#matches([bare(value)], ["name", "alias"]).filter(({ entry }) => isOfField(entry));
    const values = named.map(({ entry }) => entry).filter(({ kind }) => kind === (tag === "35" ? "message" : "value"));
    if (values.length > 0) return values;
    if (value === "" || listsValues !== true) return [{ ...field, remark: field.doc }];
    return isOwn ? [{ ...field, kind: "none", code, name: `Not a value of ${name} here` }] : [];
  }

  #lacking(tag: string, own: readonly string[]): Result[] {
    const has = (venue: string, code: string): boolean =>
      this.#byCode.get(code)?.some((entry) => entry.venue === venue && entry.kind === "field") === true;
    if (own.some((venue) => has(venue, tag))) return [];
    return own
      .filter((venue) => /^\d+$/.test(tag) && has(venue, "35"))
      .map((venue) => ({
        kind: "none",
        venue,
        code: tag,
        name: "No such tag here",
        owner: "",
        href: sectionPath(venue, "fields"),
      }));
  }

  #byWords(typed: readonly string[], own: readonly string[]): Result[] {
    const words = typed.flatMap((word) => word.split(/[-_]/)).filter((word) => word !== "");
    // An owner only narrows a search. Alone it would match everything under it.
    const fields = ["name", "alias", "code", ...(words.length > 1 ? ["context"] : [])];
    const isCode = words.length === 1 && /^(\d+|..?)$/.test(words[0]!);
    const found = [
      ...this.#matches(words, fields),
      ...(words.length > typed.length ? this.#matches(typed, fields) : []),
      ...(isCode ? [] : this.#matches(words, [...fields, "doc"]).map((match) => ({ ...match, isInDoc: true }))),
    ];
    const matches = found.length > 0 ? found : this.#matches(words, fields, true);
    const rankOf = ranking(words, own);
    const ranked = [...groupBy(matches, ({ id }) => id).values()]
      .map(([match]) => ({ ...match!, rank: rankOf(match!) }))
      .sort((a, b) => a.rank - b.rank || a.id - b.id)
      .map(({ entry, isInDoc }) => (isInDoc ? { ...entry, remark: excerptOf(entry.doc ?? "", words[0]!) } : entry));
    return [
      ...(words.length === 1 ? this.#lacking(words[0]!, own) : []),
      ...this.#ownValue(ranked, bare(words.join("")), own),
      ...ranked,
    ];
  }

  /** Where only other venues have the value of that name: what its usual code is at the reader's own. */
  #ownValue(ranked: readonly Result[], wanted: string, own: readonly string[]): Result[] {
    if (own.length !== 1 || ranked[0]?.kind !== "value" || own.includes(ranked[0].venue)) return [];
    const named = ranked.filter(
      ({ kind, code, name }) => kind === "value" && code.includes("=") && isName(name, wanted),
    );
    const [usual] = [...groupBy(named, ({ code }) => code).values()].sort((a, b) => b.length - a.length)[0] ?? [];
    if (usual === undefined) return [];
    const answers = this.#byPair([usual.code], own)!;
    return answers.filter(({ venue, kind }) => own.includes(venue) && kind === "none");
  }

  #matches(words: readonly string[], fields: string[], isFuzzy = false): Match[] {
    const fuzzy = (term: string): number | false => isFuzzy && /^\p{L}{4,40}$/u.test(term) && 0.25;
    return this.#index
      .search(words.join(" "), { fields, fuzzy })
      .map(({ id }) => ({ id: id as number, entry: this.#entries[id]!, isInDoc: false }));
  }
}

interface Match {
  readonly id: number;
  readonly entry: SearchEntry;
  readonly isInDoc: boolean;
}

/** Lower is better: the reader's own venue, then the closer match, then by kind, then the shorter name. */
function ranking(words: readonly string[], own: readonly string[]): (match: Match) => number {
  const query = words.join(" ");
  const wanted = bare(query);
  const closenessOf = ({ entry: { kind, code, name }, isInDoc }: Match): number => {
    if (isInDoc) return 4;
    if (kind !== "value" && (code === query || code === `35=${query}`)) return 0;
    const plain = name.toLowerCase();
    if (isName(name, wanted)) return 1;
    return plain.startsWith(wanted) && wanted.length > 1
      ? 2
      : words.length === 1 && code.toLowerCase().endsWith(wanted)
        ? 5
        : 3;
  };
  return (match) => {
    const { kind, venue, name } = match.entry;
    if (kind === "venue" && bare(venue) === wanted) return -1;
    const closeness = closenessOf(match);
    // A bare code matches a value of some field at every venue.
    const group = own.includes(venue) ? (closeness === 5 ? 1.45 : 0) : 1;
    return group * 1000 + closeness * 100 + KIND_ORDER[kind] + 1 - 1 / (name.length + 1);
  };
}

function isName(name: string, wanted: string): boolean {
  return name.toLowerCase() === wanted || initialsOf(name) === wanted || bare(spelledOut(name)) === wanted;
}

/** From the sentence that has the word. */
function excerptOf(doc: string, word: string): string {
  const at = Math.max(doc.toLowerCase().indexOf(word.toLowerCase()), 0);
  return doc.slice(doc.lastIndexOf(". ", at) + 1).trim();
}
