import { MOST_ENTRIES } from "../../generator/analysis/samples/filler.js";
import { isList } from "../../generator/source/field-types.js";
import type { Condition, Layout, Member, Rule } from "../../generator/model/fix/fix-model.js";
import { allOf, not } from "../../generator/model/rules/logic.js";
import type { Format } from "../../src/fix/field.js";
import type { Limits } from "../../src/fix/values/limits.js";
import type { Reason } from "../../src/fix/problem.js";

/** One thing that a dictionary demands: a rule, a required member, a list of values or a limit. */
export interface Demand {
  readonly title: string;
  /** The groups that lead to it, outermost first. */
  readonly groups: readonly Member[];
  readonly member: Member;
  readonly reason: Reason;
  readonly rule?: Rule;
  /** Holds where the demand is broken. */
  readonly breach: Condition;
  /** The member without the demand; then, if one limit hides behind another, without any. */
  readonly loosenings: readonly Partial<Member>[];
}

export function* demandsOf(layout: Layout, groups: readonly Member[] = []): Generator<Demand> {
  const titled = (member: Member, words: string) => `${[...groups, member].map((m) => m.property).join(".")}: ${words}`;
  for (const rule of layout.rules) {
    if (rule.kind === "waiver") continue;
    const { member, reason, when, expect } = rule;
    const breach: Condition = { kind: "all", of: [...(when ? [when] : []), { kind: "not", of: expect }] };
    yield { title: titled(member, rule.text), groups, member, reason, rule, breach, loosenings: [{}] };
  }
  for (const member of layout.members) {
    const waivers = layout.rules.filter((rule) => rule.kind === "waiver" && rule.member === member);
    const unwaived = allOf(waivers.map(({ when = true }) => not(when)));
    for (const { words, ...demand } of ownDemands(member)) {
      const breach = demand.reason === "value-incorrect" ? allOf([demand.breach, unwaived]) : demand.breach;
      if (typeof breach !== "boolean") yield { title: titled(member, words), groups, member, ...demand, breach };
    }
    if (member.group && unwaived !== false) yield* demandsOf(member.group, [...groups, member]);
  }
}

function* ownDemands(member: Member): Generator<Pick<Demand, "reason" | "breach" | "loosenings"> & { words: string }> {
  const { values, limits, field } = member;
  const ref = { member, scope: 0 };
  const present: Condition = { kind: "present", ref };
  const presentButNot = (test: Condition): Condition => ({ kind: "all", of: [present, { kind: "not", of: test }] });
  const free = { values: undefined, limits: {} };
  if (member.required) {
    const breach: Condition = { kind: "not", of: present };
    yield { words: "required", reason: "required-tag-missing", breach, loosenings: [{ required: false }] };
  }
  if (values && !member.open && !(field.format === "boolean" && values.length === 2)) {
    const breach = presentButNot({ kind: isList(field.format) ? "contains" : "is", ref, values });
    yield { words: "values", reason: "value-incorrect", breach, loosenings: [{ values: undefined }, free] };
  }
  for (const key of Object.keys(limits) as (keyof Limits)[]) {
    if (followsFromType(member, key)) continue;
    // No sample has so many entries. The venue's own test breaks such a bound.
    if (member.group && key === "max" && Number(limits.max) >= MOST_ENTRIES) continue;
    const { [key]: limit, ...others } = limits;
    yield {
      words: `${key} ${String(limit)}`,
      reason: member.group ? "incorrect-group-count" : "value-incorrect",
      breach: presentButNot({ kind: "within", ref, limits: { [key]: limit } }),
      loosenings: [{ limits: others }, free],
    };
  }
}

const SHORTEST: Partial<Record<Format, number>> = { monthYear: 6, date: 8, time: 8, timestamp: 17 };

/** Specifications print limits that no value of the field's type can break. */
function followsFromType({ field: { format }, limits, group }: Member, key: keyof Limits): boolean {
  // The words for a pattern are no limit of their own.
  if (limits[key] === undefined || key === "patternDemand") return true;
  if (key === "minLength") return limits.minLength! <= (SHORTEST[format] ?? 1);
  if (key === "maxLength") return format === "boolean" || format === "char";
  if (key === "min") return Number(limits.min) <= 0 && (format === "unsigned" || group !== undefined);
  return false;
}
