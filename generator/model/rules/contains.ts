import { locate } from "../../source/location.js";
import { describeDemand } from "./english.js";
import { type MemberRuleKind, type RuleDraft, presenceOf } from "./rule.js";

/** `contains`: what a multiple-value field or a group must hold, if it is present. */
export const containsRule: MemberRuleKind = (member, { contains }, _guard, conditions) =>
  (contains ?? []).flatMap((item, index): RuleDraft[] => {
    const at = locate(contains!, index);
    const hadErrors = conditions.diagnostics.hasErrors;
    const expect = conditions.contains({ member, scope: 0 }, item, at);
    if (typeof expect !== "boolean") {
      return [
        {
          kind: "contains",
          when: presenceOf(member),
          spoken: true,
          expect,
          member,
          reason: "value-incorrect",
          demand: describeDemand(expect),
        },
      ];
    }
    if (!hadErrors && !conditions.diagnostics.hasErrors) {
      conditions.diagnostics.error(
        at,
        "impossible-rule",
        `${member.field.name} must contain something that it may not hold.`,
      );
    }
    return [];
  });
