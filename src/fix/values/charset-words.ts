import { listOf } from "../../text/wording.js";

const span = (first: number, last: number): string[] =>
  Array.from({ length: last - first + 1 }, (_, offset) => String.fromCharCode(first + offset));

/** The wider kinds come first, and take their characters from the rest. */
const KINDS = [
  { one: "a letter", many: "letters", members: /[A-Za-z]/ },
  { one: "a capital letter", many: "capital letters", members: /[A-Z]/ },
  { one: "a small letter", many: "small letters", members: /[a-z]/ },
  { one: "a digit", many: "digits", members: /\d/ },
  { one: "a space", many: "spaces", members: / / },
] as const;

const printable = (): string[] => span(0x20, 0x7e);

/** What a character class, given without its brackets, takes or else leaves out. */
export interface CharsetWords {
  /** `other` is all but `names`, and `ascii` the same within printable ASCII. */
  readonly takes: "only" | "ascii" | "other";
  readonly names: readonly string[];
}

export function charsetWords(charset: string, number: "one" | "many"): CharsetWords {
  const expression = new RegExp(`[${charset}]`);
  const isTaken = (character: string): boolean => expression.test(character);
  const [ascii, beyond] = [printable(), span(0xa0, /[^\0-\xff]|\\u/.test(charset) ? 0xffff : 0xff)];
  const [taken, left] = [ascii.filter(isTaken), ascii.filter((character) => !isTaken(character))];
  if (charset.startsWith("^") && beyond.some(isTaken))
    return { takes: "other", names: namesOf([...left, ...beyond.filter((each) => !isTaken(each))], number) };
  if (left.length < taken.length / 4 && !beyond.some(isTaken)) return { takes: "ascii", names: namesOf(left, number) };
  const names = namesOf([...taken, ...beyond.filter(isTaken)], number);
  return { takes: "only", names: isTaken("\x01") && names.length === 0 ? ["SOH"] : names };
}

const demands = new Map<string, string>();

/** Completes "must …". */
export function charsetDemand(charset: string): string {
  if (!demands.has(charset)) {
    const { takes, names } = charsetWords(charset, "many");
    const others = names.length === 0 ? "" : ` other than ${listOf(names, "and")}`;
    const words = {
      only: `have only ${listOf(names, "and") || "control characters"}`,
      ascii: `have only printable ASCII characters${others}`,
      other: `have no ${listOf(names, "or") || "control characters"}`,
    };
    demands.set(charset, words[takes]);
  }
  return demands.get(charset)!;
}

function namesOf(characters: readonly string[], number: "one" | "many"): string[] {
  const rest = new Set(characters);
  const names: string[] = [];
  for (const kind of KINDS) {
    const members = printable().filter((character) => kind.members.test(character));
    if (!members.every((member) => rest.has(member))) continue;
    for (const member of members) rest.delete(member);
    names.push(kind[number]);
  }
  const runs: string[][] = [];
  const signs = [...rest].filter((character) => /[!-/:-@[-`{-~]/.test(character));
  for (const character of [...rest].filter((each) => !signs.includes(each))) {
    const run = runs.at(-1);
    if (run?.at(-1)!.charCodeAt(0) === character.charCodeAt(0) - 1) run.push(character);
    else runs.push([character]);
  }
  const ranges = runs.flatMap((run) => (run.length > 2 ? [`${run[0]} to ${run.at(-1)}`] : run));
  const marks = signs.length > 2 ? [`the signs ${signs.join(" ")}`] : signs.map((sign) => `"${sign}"`);
  return [...names, ...ranges, ...marks];
}
