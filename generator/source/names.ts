// The one place where a dictionary's names become identifiers.

const MAX_WORDS = 20;
const MAX_LENGTH = 100;
const SYMBOL_WORDS: Readonly<Record<string, string>> = {
  "&": " and ",
  "%": " percent ",
  "+": " plus ",
  "<": " below ",
  ">": " above ",
};
/** An acronym with its plural, an acronym before a word, a word, or digits with their letters. */
const WORD = /\p{Lu}{2,}s(?![\p{Ll}])\d*|\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\p{Lo}]+\d*|\d+\p{Ll}*/gu;

/** What every message has already. */
export const RESERVED_PROPERTIES: ReadonlySet<string> = new Set([
  ...["kind", "msgType", "header", "validate", "encode", "unknownFields", "toJSON"],
  ...Object.getOwnPropertyNames(Object.prototype),
]);

/** What every generated index exports, the globals that an import should not hide, and what Windows forbids as a file's name. */
export const RESERVED_TYPE_NAMES: readonly string[] = [
  ...["Header", "HeaderInput", "ClientMessage", "VenueMessage", "AnyMessage", "Types", "Given", "Breaches", "Cases"],
  ...["Array", "BigInt", "Boolean", "Date", "Error", "Function", "JSON", "Map", "Math", "Number", "Object", "Promise"],
  ...["Readonly", "Record", "Set", "String", "Symbol", "Uint8Array", "Infinity", "NaN", "Con", "Prn", "Aux", "Nul"],
];

function wordsOf(text: string): string[] {
  const plain = text
    .slice(0, 4 * MAX_LENGTH)
    .normalize("NFKD")
    .replace(/\p{M}|'/gu, "");
  return plain.replace(/[&%+<>]/g, (symbol) => SYMBOL_WORDS[symbol]!).match(WORD) ?? [];
}

function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** Numbers that were apart stay apart: `30/360` is not `30360`. */
function joined(words: readonly string[]): string {
  const gap = (word: string, index: number): string =>
    /^\d/.test(word) && /\d$/.test(words[index - 1] ?? "") ? "_" : "";
  return [...words.map((word, index) => gap(word, index) + word).join("")].slice(0, MAX_LENGTH).join("");
}

/** `ClOrdID` gives `clOrdId`. `prefix` stands before a name that is empty or starts with a digit. */
export function propertyName(text: string, prefix = "field"): string {
  const words = wordsOf(text).map((word) => word.toLowerCase());
  if (!/^\p{L}/u.test(words[0] ?? "")) words.unshift(prefix);
  return joined(words.map((word, index) => (index === 0 ? word : capitalised(word))));
}

/** `NoSides` gives `sides`, and `NoNestedPartyIDs` gives `nestedParties`. */
export function groupPropertyName(countName: string): string {
  return propertyName(countName.replace(/^No(?:Of)?[\s_]*(?=\p{Lu})/u, "").replace(/PartyIDs$/i, "Parties"));
}

/** A name that is fit already stays as it is; `New Order - Single` gives `NewOrderSingle`. */
export function typeName(text: string, prefix: string): string {
  if (/^[A-Z]\w*$/.test(text) && text.length <= MAX_LENGTH) return text;
  const name = joined(wordsOf(text).map(capitalised));
  return /^\p{Lu}/u.test(name) ? name : prefix + name;
}

/** From a description in any style: `SELL_SHORT`, `Buy & hold`, `30/360 (ISDA)`, or none. */
export function valueName(description: string, wire: string): string {
  if (/^[A-Z]\w*$/.test(description) && /[a-z]/.test(description) && !description.includes("_"))
    return typeName(description, "Value");
  const words = wordsOf(/\p{Ll}/u.test(description) ? description : description.toLowerCase()).slice(0, MAX_WORDS);
  const name = joined(words.map((word) => capitalised(word.toLowerCase())));
  return /^\p{L}/u.test(name) ? name : `Value${name || wireSuffix(wire)}`;
}

/** A wire value as part of an identifier; distinct values stay distinct. */
export function wireSuffix(wire: string): string {
  return wire.slice(0, MAX_LENGTH).replace(/[^A-Za-z0-9]/g, (character) => `x${character.charCodeAt(0).toString(16)}`);
}

export interface Naming<Item> {
  readonly wanted: (item: Item) => string;
  readonly fallback: (item: Item, wanted: string) => string;
  readonly onCollision?: (item: Item, wanted: string, given: string) => void;
  readonly reserved?: Iterable<string>;
  /** Every spelling that a name uses up. File names, for one, must differ by more than letter case. */
  readonly claims?: (name: string) => string[];
}

/**
 * Gives each item a name of its own. Pass the items sorted by tag or wire value, so that the order of the dictionary
 * settles nothing: the first to want a name keeps it, and a fallback never takes a name that another item wants.
 */
export function settleNames<Item>(items: readonly Item[], naming: Naming<Item>): Map<Item, string> {
  const claims = naming.claims ?? ((name: string): string[] => [name]);
  const taken = new Set([...(naming.reserved ?? [])].flatMap((name) => claims(name).slice(0, 1)));
  const names = new Map<Item, string>();
  const claim = (item: Item, name: string): boolean => {
    if (claims(name).some((spelling) => taken.has(spelling))) return false;
    for (const spelling of claims(name)) taken.add(spelling);
    names.set(item, name);
    return true;
  };
  const lastCounts = new Map<string, number>();
  for (const item of items.filter((candidate) => !claim(candidate, naming.wanted(candidate)))) {
    const wanted = naming.wanted(item);
    const fallback = naming.fallback(item, wanted);
    let count = lastCounts.get(fallback) ?? 1;
    while (!claim(item, count === 1 ? fallback : `${fallback}_${count}`)) count++;
    lastCounts.set(fallback, count);
    naming.onCollision?.(item, wanted, names.get(item)!);
  }
  return names;
}
