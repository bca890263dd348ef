import { type SeriesKey, type SeriesPattern, firstOutOfSeries } from "../../../../src/fix/values/series.js";
import { part } from "../../../../src/fix/values/operands.js";
import { listOf } from "../../../../src/text/wording.js";
import { locate } from "../../../source/location.js";
import type { Reference } from "../../fix/fix-model.js";
import { isNode } from "../../merge.js";
import type { ConditionKind, Sample, Step, TestReader } from "../kind.js";
import { labelOf, referenceLabel } from "../labels.js";
import type { Operand } from "../operands/index.js";
import type { Part } from "../operands/part.js";
import { ORDERS, sortOf } from "../sorts.js";
import type { Comparison } from "./compare.js";
import type { Condition } from "./index.js";
import { hasAtLeast } from "./within.js";

/** The group is present, and these fields of its entries run as the pattern says. Entries that lack one are passed over. */
export interface Series {
  readonly kind: "series";
  readonly ref: Reference;
  readonly pattern: SeriesPattern;
  /** One for `numbered`. Where entries are sorted, a later key breaks a tie. */
  readonly by: readonly Key[];
}

type Key = Field | (Part & { readonly of: Field });
type Field = Extract<Operand, { kind: "field" }>;

const PATTERNS: Readonly<Record<SeriesPattern, { words: (fields: string) => string; toEarlier: Comparison }>> = {
  distinct: { words: (fields) => `have a different ${fields} in each entry`, toEarlier: "not" },
  numbered: { words: (field) => `number its entries 1, 2, 3 and so on in ${field}`, toEarlier: "equals" },
  ascending: { words: (field) => `be in ascending order of ${field}`, toEarlier: "min" },
  descending: { words: (field) => `be in descending order of ${field}`, toEarlier: "max" },
};

export const SERIES_TESTS = {
  distinct: readerOf("distinct"),
  numberedBy: readerOf("numbered"),
  ascendingBy: readerOf("ascending"),
  descendingBy: readerOf("descending"),
};

export const series: ConditionKind<Series> = {
  tests: SERIES_TESTS,
  references: ({ ref }) => [ref],
  english({ ref, pattern, by }, words) {
    const names = by.map((key) => (key.kind === "part" ? words.noun(key) : labelOf(key.ref.member.field)));
    const isCombined = pattern === "distinct" && by.length > 1;
    const fields = isCombined ? `combination of ${listOf(names, "and")}` : names.join(", then ");
    return `${referenceLabel(ref)} ${words.verb(PATTERNS[pattern].words(fields))}`;
  },
  code({ ref, pattern, by }, negated, code) {
    const keys = by.map((key) => seriesKey(referenceOf(key).member.property, key));
    return [code.test(negated, "isSeries", code.field(ref), code.literal(pattern), ...keys.map(code.literal))];
  },
  holds: (condition, sample) => sample.text(condition.ref) !== undefined && faultIn(condition, sample) < 0,
  steps(condition, wanted, sample) {
    const { ref, pattern, by } = condition;
    if (sample.text(ref) === undefined) return [{ reach: { kind: "present", ref }, wanted, in: sample }];
    const entries = sample.entries(ref);
    const index = wanted ? faultIn(condition, sample) : pattern === "numbered" ? 0 : 1;
    const count = { reach: hasAtLeast(index + 1, ref), wanted: !wanted, in: sample };
    if (index >= entries.length) return [count];
    const steps = by.flatMap((key) => stepsAt(entries, index, key, pattern, wanted));
    if (wanted) return [...steps, count];
    return pattern === "distinct" ? [{ each: steps }] : steps;
  },
};

function faultIn({ ref, pattern, by }: Series, sample: Sample): number {
  const entries = sample
    .entries(ref)
    .map((entry) => Object.fromEntries(by.map((key, at) => [at, entry.text(referenceOf(key))])));
  return firstOutOfSeries(
    entries,
    pattern,
    by.map((key, at) => seriesKey(String(at), key)),
  );
}

function referenceOf(key: Key): Reference {
  return key.kind === "part" ? key.of.ref : key.ref;
}

function seriesKey(property: string, key: Key): SeriesKey {
  return key.kind === "part" ? [property, key.sort, [key.from, key.to]] : [property, key.sort];
}

/** The steps that compare an entry's field with the entry's own number, or else with that field in an earlier entry. */
function stepsAt(entries: Sample[], index: number, key: Key, pattern: SeriesPattern, wanted: boolean): Step[] {
  const entry = entries[index]!;
  const [ref, { sort }] = [referenceOf(key), key];
  const valueIn = (each: Sample): string | undefined =>
    key.kind === "part" ? part(each.text(ref), key.from, key.to) : each.text(ref);
  const before = entries.slice(0, index).filter((each) => valueIn(each) !== undefined);
  const twin = before.find((each) => ORDERS[sort].order(valueIn(each), valueIn(entry)) === 0);
  const earlier = (pattern === "distinct" && twin) || before.at(-1);
  const lacking = valueIn(entry) === undefined ? entry : pattern !== "numbered" && !earlier && entries[0]!;
  if (lacking) return [{ reach: { kind: "present", ref }, wanted: true, in: lacking }];
  const against = (other: string, comparison: Comparison, sample: Sample, isLeft: boolean): Step[] => {
    const literal = { kind: "literal", text: other, sort } as const;
    const reach: Condition = {
      kind: "compare",
      left: isLeft ? key : literal,
      comparison,
      right: isLeft ? literal : key,
    };
    return sample.holds(reach) === wanted ? [] : [{ reach, wanted, in: sample }];
  };
  const { toEarlier } = PATTERNS[pattern];
  if (pattern === "numbered") return against(String(index + 1), toEarlier, entry, true);
  const own = against(valueIn(earlier!)!, toEarlier, entry, true);
  return pattern === "distinct" && !wanted ? own : [...own, ...against(valueIn(entry)!, toEarlier, earlier!, false)];
}

function readerOf(pattern: SeriesPattern): TestReader {
  return (ref, given, at, reader) => {
    const inEntry = reader.inside(ref, at);
    if (inEntry === undefined) return false;
    const names: unknown[] = pattern !== "numbered" && Array.isArray(given) ? given : [given];
    const isKey = (name: unknown): boolean =>
      typeof name === "string" || (pattern !== "numbered" && isNode(name) && typeof name["part"] === "string");
    if (names.length === 0 || !names.every(isKey))
      return reader.refuse(at, `The name of a field of ${ref.member.field.name} is needed here.`);
    const by = names.flatMap((name, index): Key[] => {
      const place = names === given ? locate(names, index) : at;
      if (typeof name !== "string") return [inEntry.operand(name, place) as Key | undefined].filter((key) => !!key);
      const field = inEntry.reference(name, place);
      return field === undefined ? [] : [{ kind: "field", ref: field, sort: sortOf(field.member.field.format) }];
    });
    const stray = by.map(referenceOf).find(({ scope, member }) => scope !== 0 || member.group !== undefined);
    if (stray !== undefined)
      return reader.refuse(at, `${stray.member.field.name} is not a single field of ${ref.member.field.name}.`);
    // Where the entries lack the field, none is out of line.
    return by.length === names.length ? { kind: "series", ref, pattern, by } : { kind: "present", ref };
  };
}
