import { locate } from "../../source/location.js";
import { labelOf, membersLabel } from "./english.js";
import type { Condition } from "../fix/fix-model.js";
import { type ListedRuleKind, type RuleDraft, presenceOf } from "./rule.js";

const KEYS = ["oneOf", "exactlyOneOf", "atMostOneOf"] as const;

/** "One of these", "exactly one of these" and "at most one of these". */
export const choiceRule: ListedRuleKind = {
  keys: KEYS,
  read(source, when, conditions) {
    const key = KEYS.find((candidate) => source[candidate] !== undefined)!;
    const names = source[key]!;
    const refs = names.flatMap((name, index) => conditions.reference(name, locate(names, index)) ?? []);
    const members = refs.map(({ member }) => member);
    const own = refs.filter(({ scope }) => scope === 0).map(({ member }) => member);
    if (own.length === 0) {
      if (refs.length > 0)
        conditions.diagnostics.error(
          locate(names),
          "invalid-rule",
          "None of these fields is a member of the list that has the rule.",
        );
      return [];
    }
    const draft = { kind: "choice", when, prose: source } as const;
    const count = (min: number, max: number): Condition => ({ kind: "count", refs, min, max });
    const drafts: RuleDraft[] = [];
    if (key !== "atMostOneOf") {
      const isAlone = refs.length === 1;
      const demand = isAlone
        ? `${labelOf(own[0]!.field)} is required`
        : `One of ${membersLabel(members, "and")} is required`;
      drafts.push({
        ...draft,
        expect: isAlone ? presenceOf(own[0]!) : count(1, refs.length),
        member: own[0]!,
        reason: "required-tag-missing",
        demand,
      });
    }
    if (key !== "oneOf" && refs.length > 1) {
      const demand = `Only one of ${membersLabel(members, "and")} is allowed`;
      drafts.push({ ...draft, expect: count(0, 1), member: own.at(-1)!, reason: "tag-forbidden", demand });
    }
    return drafts;
  },
};
