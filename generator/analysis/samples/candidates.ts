import RandExp from "randexp";
import { fromUnits, isDecimalText, scaleOf, toUnits } from "../../../src/text/decimal.js";
import type { Format } from "../../../src/fix/field.js";
import { type Limits, wholeValueExpression } from "../../../src/fix/values/limits.js";
import { formatTime } from "../../../src/text/time.js";
import { isList, isNumber, isTime } from "../../source/field-types.js";
import type { Member } from "../../model/fix/fix-model.js";
import { type Clues, cluesOf } from "../../model/limits/limit-kinds.js";

/** What the conditions on one field say, whether they are to hold or to fail. */
export interface Hints {
  /** Values to start from, best first. */
  readonly seeds: readonly string[];
  readonly limits: readonly Limits[];
  readonly now: Date;
}

const PRINTABLE = Array.from({ length: 95 }, (_, index) => String.fromCharCode(32 + index));
const CHARACTERS = [...new Set([..."A1BZ09az", ...PRINTABLE.slice(1), " ", "é"])];
const LONGEST_CANDIDATE = 1 << 20;
const PATTERN_TRIES = 300;
const DAYS = [0, 1, -1, 400, -400];

type Leads = Clues & Pick<Hints, "seeds" | "now">;

/** Texts on both sides of every bound in the hints, the likeliest first. The caller picks one that suits. */
export function* candidates(member: Member, hints: Hints): Generator<string> {
  yield* hints.seeds;
  yield* member.values ?? [];
  yield* candidatesOfFormat(member.field.format, hints, member.values);
  yield* member.field.values.map(({ wire }) => wire);
}

export function* candidatesOfFormat(format: Format, hints: Hints, values: readonly string[] = []): Generator<string> {
  const leads = { ...cluesOf(hints.limits), seeds: hints.seeds, now: hints.now };
  yield* leads.texts;
  if (format === "boolean") yield* ["N", "Y"];
  else if (isNumber(format)) yield* numbers(leads);
  else if (isTime(format)) yield* times(format, leads);
  else {
    if (isList(format)) yield* lists(values, leads);
    yield* texts(leads);
  }
  for (const pattern of leads.patterns) yield* matches(pattern, leads);
}

function* numbers(leads: Leads): Generator<string> {
  const { seeds, places } = leads;
  const anchors = [...seeds, ...leads.numbers, "1", "0"].filter(isDecimalText);
  for (const anchor of anchors) yield* [anchor, anchor.replace(/\..*/, "")];
  for (const step of leads.steps) for (const anchor of anchors) yield* multiplesNear(anchor, step);
  for (const place of [0, 1, 2, ...places, 9, 18]) {
    for (const anchor of anchors) yield* [nudged(anchor, 1n, place), nudged(anchor, -1n, place)];
  }
  for (const length of lengthsOf(leads)) {
    yield "1".padEnd(length, "0");
    for (const anchor of anchors) yield (anchor.includes(".") ? anchor : `${anchor}.`).padEnd(length, "0");
  }
  for (let number = 2; number < 1000; number++) yield String(number);
}

/** The decimal with `steps` added in the digit that is `place` behind the point. */
function nudged(decimal: string, steps: bigint, place: number): string {
  const scale = Math.max(place, scaleOf(decimal));
  return fromUnits(toUnits(decimal, scale) + steps * 10n ** BigInt(scale - place), scale);
}

function multiplesNear(decimal: string, step: string): string[] {
  const scale = Math.max(scaleOf(decimal), scaleOf(step));
  const times = toUnits(decimal, scale) / (toUnits(step, scale) || 1n);
  return [0n, 1n, -1n].map((more) => fromUnits((times + more) * toUnits(step, scaleOf(step)), scaleOf(step)));
}

function* times(format: Format, leads: Leads): Generator<string> {
  const { now } = leads;
  const precisions = [...leads.precisions, 3, 0, 6, 9, 12, 1];
  for (const days of DAYS) {
    // An hour more for each day, so that times of day differ too.
    const date = new Date(+now + days * 25 * 3_600_000);
    for (const digits of precisions) yield formatTime(date, format, digits)!;
    if (format === "monthYear") yield* [formatTime(date, "date", 0)!, `${formatTime(date, format, 0)}w1`];
  }
  // A leap second, which no Date gives and some venues rule out.
  if (format === "timestamp") yield `${formatTime(now, "date", 0)}-23:59:60`;
}

function* lists(values: readonly string[], leads: Leads): Generator<string> {
  const { seeds } = leads;
  const items = [...new Set([...seeds.flatMap((seed) => seed.split(" ")), ...values])];
  const joined = (chosen: string[]): string => [...new Set(chosen)].join(" ");
  for (const seed of seeds) {
    const held = seed.split(" ");
    for (const item of items)
      yield joined(held.includes(item) ? held.filter((kept) => kept !== item) : [...held, item]);
  }
  for (const first of items) for (const second of items) yield joined([first, second]);
  for (const length of lengthsOf(leads)) {
    yield Array.from({ length: Math.ceil((length + 1) / 2) }, (_, index) => items[index % items.length]).join(" ");
  }
}

function* texts(leads: Leads): Generator<string> {
  const seeds = [
    ...leads.prefixes.flatMap((prefix) => leads.seeds.map((seed) => prefix + seed)),
    ...leads.seeds,
    ...leads.texts,
  ];
  const charsets = leads.charsets.map((charset) => wholeValueExpression(`[${charset}]`));
  const fits = (character: string): boolean => charsets.every((charset) => charset.test(character));
  const filler = ["0", ...CHARACTERS].find(fits) ?? "0";
  const spellings = seeds.flatMap((seed) => [seed, seed.toUpperCase()]).map((seed) => [...seed].filter(fits).join(""));
  const stems = [...new Set([...spellings, ...seeds])];
  const sized = lengthsOf(leads).flatMap((length) => stems.map((stem) => resized(stem, length, filler)));
  yield* stems;
  yield* sized;
  for (const character of CHARACTERS) {
    for (const text of [...stems, ...sized]) yield* [text.slice(0, -1) + character, character + text.slice(1)];
    yield character;
  }
}

/** A short id keeps its last character, which tells it from its neighbours. */
function resized(text: string, length: number, filler: string): string {
  if (text.length <= length) return text.padEnd(length, filler);
  return length > 1 && /\d$/.test(text) ? text.slice(0, length - 1) + text.slice(-1) : text.slice(0, length);
}

function lengthsOf({ lengths: bounds }: Clues): number[] {
  const lengths = [...bounds, ...bounds.flatMap((length) => [length + 1, length - 1])];
  return [...new Set(lengths)].filter((length) => length > 0 && length <= LONGEST_CANDIDATE);
}

/** The same texts on every run. The library passes over lookaheads, so not all of them match. */
function* matches(pattern: string, leads: Leads): Generator<string> {
  let expression: RandExp;
  try {
    expression = new RandExp(pattern);
  } catch {
    // Syntax that the library lacks; the member then needs an `example`.
    return;
  }
  let state = 1;
  expression.randInt = (low, high) => low + ((state = (state * 48_271) % 2_147_483_647) % (high - low + 1));
  const lengths = lengthsOf(leads);
  const found: string[] = [];
  for (let attempt = 0; attempt < PATTERN_TRIES; attempt++) {
    expression.max = 3 + (attempt >> 4);
    found.push(expression.gen());
  }
  const oddities = (text: string): number => text.replace(/[A-Z0-9]/g, "").length;
  found.sort((a, b) => oddities(a) - oddities(b));
  yield* found;
  for (const length of lengths) {
    for (const text of found) yield* [text.padEnd(length, text.at(-1)), text.padStart(length, text[0])];
  }
}
