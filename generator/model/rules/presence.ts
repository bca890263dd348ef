import { locate } from "../../source/location.js";
import { labelOf } from "./english.js";
import { allOf } from "./logic.js";
import { type MemberRuleKind, presenceOf } from "./rule.js";

export const requiredRule: MemberRuleKind = (member, source, guard, conditions) => {
  if (member.required || !source.required) return [];
  const stated = source.required === true || conditions.read(source.required, locate(source, "required"));
  const demand = `${labelOf(member.field)} is required`;
  return [
    {
      kind: "required",
      when: allOf([guard, stated]),
      expect: presenceOf(member),
      member,
      reason: "required-tag-missing",
      demand,
    },
  ];
};

export const forbiddenRule: MemberRuleKind = (member, source, _guard, conditions) => {
  if (!source.forbidden) return [];
  const when = conditions.read(source.forbidden, locate(source, "forbidden"));
  const demand = `${labelOf(member.field)} is not allowed`;
  return [
    {
      kind: "forbidden",
      when,
      expect: { kind: "not", of: presenceOf(member) },
      member,
      reason: "tag-forbidden",
      demand,
    },
  ];
};
