// Values that are not validated: those that the receiver ignores, and those that a rejection repeats.
import { locate } from "../../source/location.js";
import type { Writable } from "../fix/field-table.js";
import type { Condition, Member, Rule } from "../fix/fix-model.js";
import { labelOf } from "./english.js";
import { type Outcome, allOf, anyOf, not } from "./logic.js";
import type { ListedRuleKind, MemberRuleKind, RuleDraft } from "./rule.js";

export const WAIVER_KEYS = ["ignored", "asSent"] as const;

const WORDS = { ignored: "is ignored and may hold anything", asSent: "repeats whatever was sent" };
const NOTHING: Condition = { kind: "all", of: [] };

export const waiverRule: MemberRuleKind = (member, source, _guard, conditions) =>
  WAIVER_KEYS.flatMap((key) =>
    source[key] ? waiverOf(member, key, source[key] === true || conditions.read(source[key], locate(source, key))) : [],
  );

export const listedWaiverRule: ListedRuleKind = {
  keys: WAIVER_KEYS,
  read(source, when, conditions) {
    const key = WAIVER_KEYS.find((candidate) => source[candidate] !== undefined)!;
    const names = source[key]!;
    return names.flatMap((name, index) => {
      const ref = conditions.reference(name, locate(names, index));
      if (ref?.scope === 0) return [{ ...waiverOf(ref.member, key, when), prose: source }];
      if (ref !== undefined)
        conditions.diagnostics.error(
          locate(names, index),
          "invalid-rule",
          `${name} is not a member of the list that has the rule.`,
        );
      return [];
    });
  },
};

/** Marks the members that have a waiver, and lifts the rules on their values wherever it holds. */
export function withWaiversApplied(rules: readonly Rule[]): readonly Rule[] {
  const waived = new Map<Member, Outcome>();
  for (const { kind, member, when = true } of rules)
    if (kind === "waiver") waived.set(member, anyOf([waived.get(member) ?? false, when]));
  if (waived.size === 0) return rules;
  for (const member of waived.keys()) markUnchecked(member);
  return rules.flatMap((rule) => {
    const waiver = rule.kind !== "waiver" && rule.reason === "value-incorrect" ? waived.get(rule.member) : undefined;
    if (waiver === undefined) return [rule];
    const when = allOf([rule.when ?? true, not(waiver)]);
    return typeof when === "boolean" ? [] : [{ ...rule, when }];
  });
}

function waiverOf(member: Member, key: keyof typeof WORDS, when: Outcome): RuleDraft {
  const demand = `${labelOf(member.field)} ${WORDS[key]}`;
  return { kind: "waiver", when, expect: NOTHING, member, reason: "value-incorrect", demand };
}

function markUnchecked(member: Writable<Member>): void {
  if (member.unchecked === true) return;
  member.unchecked = true;
  member.group?.members.forEach(markUnchecked);
}
