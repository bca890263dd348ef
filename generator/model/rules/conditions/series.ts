import { type SeriesPattern, firstOutOfSeries } from "../../../../src/fix/values/series.js";
import { locate } from "../../../source/location.js";
import type { Reference } from "../../fix/fix-model.js";
import type { ConditionKind, Sample, Step, TestReader } from "../kind.js";
import { membersLabel, referenceLabel } from "../labels.js";
import { ORDERS, sortOf } from "../sorts.js";
import type { Comparison } from "./compare.js";
import type { Condition } from "./index.js";
import { hasAtLeast } from "./within.js";

/** The group is present, and these fields of its entries run as the pattern says. Entries that lack one are passed over. */
export interface Series {
  readonly kind: "series";
  readonly ref: Reference;
  readonly pattern: SeriesPattern;
  /** One, but for `distinct`. */
  readonly by: readonly Reference[];
}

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
    const fields = `${by.length > 1 ? "combination of " : ""}${membersLabel(
      by.map(({ member }) => member),
      "and",
    )}`;
    return `${referenceLabel(ref)} ${words.verb(PATTERNS[pattern].words(fields))}`;
  },
  code({ ref, pattern, by }, negated, code) {
    const keys = by.map(({ member }) => [member.property, sortOf(member.field.format)]);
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
  const entries = sample.entries(ref).map((entry) => Object.fromEntries(by.map((key, at) => [at, entry.text(key)])));
  return firstOutOfSeries(
    entries,
    pattern,
    by.map(({ member }, at) => [String(at), sortOf(member.field.format)]),
  );
}

/** Sets the entry's field against its own number, or else against the entry that it clashes with or should. */
function stepsAt(entries: Sample[], index: number, key: Reference, pattern: SeriesPattern, wanted: boolean): Step[] {
  const entry = entries[index]!;
  const sort = sortOf(key.member.field.format);
  const before = entries.slice(0, index).filter((each) => each.text(key) !== undefined);
  const twin = before.find((each) => ORDERS[sort].order(each.text(key), entry.text(key)) === 0);
  const earlier = (pattern === "distinct" && twin) || before.at(-1);
  const lacking = entry.text(key) === undefined ? entry : pattern !== "numbered" && !earlier && entries[0]!;
  if (lacking) return [{ reach: { kind: "present", ref: key }, wanted: true, in: lacking }];
  const against = (other: string, comparison: Comparison, sample: Sample, isLeft: boolean): Step[] => {
    const [field, literal] = [
      { kind: "field", ref: key, sort },
      { kind: "literal", text: other, sort },
    ] as const;
    const reach: Condition = {
      kind: "compare",
      left: isLeft ? field : literal,
      comparison,
      right: isLeft ? literal : field,
    };
    return sample.holds(reach) === wanted ? [] : [{ reach, wanted, in: sample }];
  };
  const { toEarlier } = PATTERNS[pattern];
  if (pattern === "numbered") return against(String(index + 1), toEarlier, entry, true);
  const own = against(earlier!.text(key)!, toEarlier, entry, true);
  return pattern === "distinct" && !wanted ? own : [...own, ...against(entry.text(key)!, toEarlier, earlier!, false)];
}

function readerOf(pattern: SeriesPattern): TestReader {
  return (ref, given, at, reader) => {
    const inEntry = reader.inside(ref, at);
    if (inEntry === undefined) return false;
    const names: unknown[] = pattern === "distinct" && Array.isArray(given) ? given : [given];
    if (names.length === 0 || !names.every((name) => typeof name === "string"))
      return reader.refuse(at, `The name of a field of ${ref.member.field.name} is needed here.`);
    const by = names.flatMap(
      (name, index) => inEntry.reference(name, names === given ? locate(names, index) : at) ?? [],
    );
    const stray = by.find(({ scope, member }) => scope !== 0 || member.group !== undefined);
    if (stray !== undefined)
      return reader.refuse(at, `${stray.member.field.name} is not a single field of ${ref.member.field.name}.`);
    // Where the entries lack the field, none is out of line.
    return by.length === names.length ? { kind: "series", ref, pattern, by } : { kind: "present", ref };
  };
}
