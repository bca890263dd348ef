import { listOf } from "../../../src/text/wording.js";
import type { SourceMember, SourceRule } from "../../source/fix-source.js";
import { locate } from "../../source/location.js";
import { isDamaged } from "../../read/schema.js";
import type { ConditionReader } from "./condition-reader.js";
import type { Member, Rule } from "../fix/fix-model.js";
import { type Outcome, allOf } from "./logic.js";
import { choiceRule } from "./choice.js";
import { containsRule } from "./contains.js";
import { SERIES_KEYS, entriesRule } from "./entries.js";
import { limitRule } from "./limit.js";
import { mustRule } from "./must.js";
import { forbiddenRule, requiredRule } from "./presence.js";
import { finishRule } from "./rule.js";
import { WAIVER_KEYS, listedWaiverRule, waiverRule } from "./waiver.js";

/** The keys of a member that give rules. */
export const RULE_KEYS = [
  "required",
  "forbidden",
  "when",
  "contains",
  "order",
  ...SERIES_KEYS,
  ...WAIVER_KEYS,
] as const;

const memberKinds = [requiredRule, forbiddenRule, limitRule, containsRule, entriesRule, waiverRule];
const listedKinds = [choiceRule, mustRule, listedWaiverRule];

export function memberRules(member: Member, source: SourceMember, guard: Outcome, conditions: ConditionReader): Rule[] {
  return memberKinds.flatMap((kind) => kind(member, source, guard, conditions)).flatMap(finishRule);
}

export function listedRules(source: SourceRule, guard: Outcome, conditions: ConditionReader): Rule[] {
  const keys = listedKinds.flatMap((kind) => kind.keys);
  const stated = keys.filter((key) => source[key] !== undefined);
  if (stated.length !== 1) {
    const choices = listOf(
      keys.map((key) => `"${key}"`),
      "and",
    );
    if (!isDamaged(source))
      conditions.diagnostics.error(locate(source), "invalid-rule", `A rule has exactly one of ${choices}.`);
    return [];
  }
  if (source.ifPresent !== undefined && stated[0] !== "must")
    conditions.diagnostics.error(locate(source, "ifPresent"), "misplaced-key", '"ifPresent" goes with "must".');
  const when = allOf([guard, source.if === undefined || conditions.read(source.if, locate(source, "if"))]);
  const kind = listedKinds.find((candidate) => candidate.keys.includes(stated[0]!))!;
  return kind.read(source, when, conditions).flatMap(finishRule);
}
