import { locate } from "../../source/location.js";
import { describeCondition, describeDemand } from "./english.js";
import type { Condition } from "../fix/fix-model.js";
import { allOf, not } from "./logic.js";
import { referencesOf } from "./references.js";
import type { ListedRuleKind } from "./rule.js";

/** Any condition as a demand. */
export const mustRule: ListedRuleKind = {
  keys: ["must"],
  read(source, when, conditions) {
    const { diagnostics } = conditions;
    const stated = conditions.read(source.must, locate(source, "must"));
    // A field that the layout lacks is never present.
    if (stated === true || when === false || (stated === false && source.ifPresent === true)) return [];
    if (stated === false && when === true) {
      if (!diagnostics.hasErrors)
        diagnostics.error(locate(source, "must"), "impossible-rule", "No message can meet this rule.");
      return [];
    }
    // If the demand can never be met, the rule says that its condition must not hold.
    const expect = stated === false ? (not(when) as Condition) : stated;
    const candidates =
      source.at === undefined
        ? [...referencesOf(expect), ...referencesOf(when === true ? undefined : when)]
        : [conditions.reference(source.at, locate(source, "at"))];
    const member = candidates.find((ref) => ref?.scope === 0)?.member;
    if (member === undefined) {
      diagnostics.error(
        locate(source),
        "invalid-rule",
        "This rule names no member of the list that has it.",
        'Name one in "at".',
      );
      return [];
    }
    const demand =
      stated === false ? `It is not allowed that ${describeCondition(when as Condition)}` : describeDemand(expect);
    return [
      {
        kind: "must",
        when: stated === false || allOf([when, ...(source.ifPresent === true ? presenceOfAll(expect) : [])]),
        spoken: stated === false || when,
        expect,
        member,
        reason: expect.kind === "present" && expect.ref.member === member ? "required-tag-missing" : "value-incorrect",
        demand,
        prose: source,
      },
    ];
  },
};

function presenceOfAll(condition: Condition): Condition[] {
  // Required fields are included, since a missing one is already reported as missing.
  const named = new Map(referencesOf(condition).map((ref) => [ref.member, ref]));
  return [...named.values()].map((ref) => ({ kind: "present", ref }));
}
