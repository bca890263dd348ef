import { labelOf } from "../../model/rules/english.js";
import type { Rule } from "../../model/fix/fix-model.js";
import {
  type Finding,
  HARMLESS,
  NARROWS,
  type Versions,
  WIDENS,
  finding,
  mapVersions,
  noteFindings,
} from "./change.js";
import { type Scope, canBreak } from "./counterexample.js";
import { breachOf, identityOf } from "./formula.js";
import { pairBy } from "./pairing.js";

export function ruleFindings(scopes: Versions<Scope>): Finding[] {
  return [...demandFindings(scopes), ...waiverFindings(scopes)];
}

/** A waiver widens what a field may hold, so it counts the other way round. */
function waiverFindings(scopes: Versions<Scope>): Finding[] {
  const waivers = mapVersions(scopes, ({ layouts }) => layouts[0]!.rules.filter(({ kind }) => kind === "waiver"));
  const { added, removed } = pairBy(waivers, ({ member, when }) => `${member.field.tag} ${when && identityOf(when)}`);
  const isIn = (scope: Scope, { member }: Rule): boolean =>
    scope.layouts[0]!.members.some(({ field }) => field.tag === member.field.tag);
  return [
    ...added.map((rule) =>
      at(
        rule,
        finding("rule-added", isIn(scopes.before, rule) ? WIDENS : HARMLESS, `There is a new rule: ${rule.text}`),
      ),
    ),
    ...removed
      .filter((rule) => isIn(scopes.after, rule))
      .map((rule) => at(rule, finding("rule-removed", NARROWS, asLifted(rule)))),
  ];
}

function at({ member }: Rule, found: Finding): Finding {
  return { ...found, field: member.field };
}

function demandFindings(scopes: Versions<Scope>): Finding[] {
  const rules = mapVersions(scopes, ({ layouts }) => layouts[0]!.rules.filter(({ kind }) => kind !== "waiver"));
  // A rule that speaks of a whole component keeps its text when the component gains a field.
  const unlike = pairBy(
    rules,
    (rule) => JSON.stringify(breachOf(rule)),
    ({ text }) => text,
  );
  const { pairs, added, removed } = pairBy(
    { before: unlike.removed, after: unlike.added },
    ({ kind, member }) => `${kind} ${member.field.tag}`,
  );
  const kept = new Set(scopes.after.layouts[0]!.members.map(({ field }) => field.tag));
  return [
    ...added.map((rule) =>
      at(rule, finding("rule-added", { narrows: canBreak(rule, scopes.before), widens: false }, asNew(rule))),
    ),
    ...pairs.flatMap(({ before, after }) => {
      const effect = { narrows: canBreak(after, scopes.before), widens: canBreak(before, scopes.after) };
      const isRestated = !effect.narrows && !effect.widens && !canBreak(after, withOnly(before, scopes.after));
      return isRestated ? [] : [at(after, finding("rule-changed", effect, `${asNew(after)} (was: ${before.text})`))];
    }),
    ...removed
      .filter((rule) => kept.has(rule.member.field.tag) && canBreak(rule, scopes.after))
      .map((rule) => at(rule, finding("rule-removed", { narrows: false, widens: true }, asLifted(rule)))),
    ...unlike.pairs.flatMap((pair) =>
      noteFindings(
        `A rule on ${labelOf(pair.after.member.field)}`,
        mapVersions(pair, ({ notes }) => notes),
      ).map((found) => at(pair.after, found)),
    ),
  ];
}

function withOnly(rule: Rule, { layouts: [layout, ...outer], header }: Scope): Scope {
  return { layouts: [{ members: layout!.members, rules: [rule] }, ...outer], header };
}

function asNew({ kind, text }: Rule): string {
  if (kind === "forbidden") return text.replace(") is not allowed", ") is no longer allowed");
  const reworded = text.replace(/\) (is(?= required| allowed)|must(?! not))/, ") $1 now");
  return reworded === text ? `There is a new rule: ${text}` : reworded;
}

function asLifted({ kind, text }: Rule): string {
  if (kind === "required") return text.replace(") is required", ") is no longer required");
  if (kind === "forbidden") return text.replace(") is not allowed", ") is now allowed");
  return `This rule is gone: ${text}`;
}
