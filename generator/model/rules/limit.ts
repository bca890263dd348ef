import { locate } from "../../source/location.js";
import { describeDemand, labelOf } from "./english.js";
import type { Condition, Reference } from "../fix/fix-model.js";
import { type Outcome, allOf, not } from "./logic.js";
import { resolveEntries } from "../limits/resolve-limits.js";
import { isList } from "../../source/field-types.js";
import { type MemberRuleKind, type RuleDraft, presenceOf } from "./rule.js";

/** `when`: values and limits that hold only in some cases, for a field that is present. */
export const limitRule: MemberRuleKind = (member, source, _guard, conditions) =>
  (source.when ?? []).flatMap((item): RuleDraft[] => {
    const ref: Reference = { member, scope: 0 };
    const spoken = item.if === undefined || conditions.read(item.if, locate(item, "if"));
    const key = item.const != null ? "const" : "values";
    const stated = item[key] == null || withoutDefault(conditions.is(ref, item[key], locate(item, key)));
    const expect = allOf([
      isList(member.field.format) ? onlyThese(stated, ref) : stated,
      item.entries == null || { kind: "within", ref, limits: resolveEntries(item.entries) },
      conditions.within(ref, item),
    ]);
    if (expect === true) return [];
    const reason = member.group === undefined ? "value-incorrect" : "incorrect-group-count";
    const draft = { kind: "limit", member, reason, spoken, prose: item } as const;
    if (expect !== false)
      return [{ ...draft, when: allOf([spoken, presenceOf(member)]), expect, demand: describeDemand(expect) }];
    // None of the values is open to this message, so the field cannot be sent at all.
    return [
      {
        ...draft,
        when: spoken,
        expect: { kind: "not", of: presenceOf(member) },
        demand: `${labelOf(member.field)} has no valid value`,
      },
    ];
  });

function withoutDefault(outcome: Outcome): Outcome {
  return typeof outcome !== "boolean" && outcome.kind === "any" && outcome.of[0]!.kind === "is"
    ? (outcome.of[0] as Condition)
    : outcome;
}

/** To narrow a multiple-value field is to rule out its other values. */
function onlyThese(stated: Outcome, ref: Reference): Outcome {
  if (typeof stated === "boolean" || stated.kind !== "contains" || ref.member.values === undefined) return stated;
  const others = ref.member.values.filter((value) => !stated.values.includes(value));
  return others.length === 0 || not({ kind: "contains", ref, values: others });
}
