import type { Reason } from "../../../src/fix/problem.js";
import type { SourceMember, SourceProse, SourceRule } from "../../source/fix-source.js";
import type { ConditionReader } from "./condition-reader.js";
import { whenClause } from "./english.js";
import type { Condition, Member, Rule } from "../fix/fix-model.js";
import type { Outcome } from "./logic.js";
import { proseOf } from "../prose.js";

export interface RuleDraft {
  readonly kind: Rule["kind"];
  readonly when: Outcome;
  readonly expect: Condition;
  readonly member: Member;
  readonly reason: Reason;
  /** The rule in English, without its condition. */
  readonly demand: string;
  /** The part of `when` worth saying, if that is not all of it. */
  readonly spoken?: Outcome;
  readonly prose?: SourceProse;
}

/** A kind of rule that is written on a member. `guard` holds where the member's optional component is in use. */
export type MemberRuleKind = (
  member: Member,
  source: SourceMember,
  guard: Outcome,
  conditions: ConditionReader,
) => RuleDraft[];

/** A kind of rule that is written in a `rules` list, under one of `keys`. */
export interface ListedRuleKind {
  readonly keys: readonly (keyof SourceRule)[];
  readonly read: (source: SourceRule, when: Outcome, conditions: ConditionReader) => RuleDraft[];
}

/** Completes a rule with its English. Gives no rule where the condition can never hold. */
export function finishRule({
  kind,
  when,
  expect,
  member,
  reason,
  demand,
  spoken = when,
  prose = {},
}: RuleDraft): Rule[] {
  if (when === false) return [];
  const text = demand + whenClause(typeof spoken === "boolean" ? undefined : spoken);
  return [{ ...proseOf(prose), kind, when: when === true ? undefined : when, expect, member, reason, text }];
}

export function presenceOf(member: Member): Condition {
  return { kind: "present", ref: { member, scope: 0 } };
}
