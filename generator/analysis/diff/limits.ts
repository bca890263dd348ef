import { type Limits, limitChecks } from "../../../src/fix/values/limits.js";
import { listOf } from "../../../src/text/wording.js";
import { liesWithin } from "../../model/limits/limit-kinds.js";
import { withoutWords } from "../../model/rules/conditions/within.js";
import { limitDemands } from "../../model/rules/english.js";
import type { Member } from "../../model/fix/fix-model.js";
import { type Finding, type Versions, finding, lacking, mapVersions } from "./change.js";

const NOT_EMPTY = "have at least 1 character";

/** The only values that a member takes; `undefined` where it takes others too. */
export function closedValues({ values, open }: Member): readonly string[] | undefined {
  return open ? undefined : values;
}

function fits(member: Member, limits: Limits): boolean {
  const checks = limitChecks(limits);
  const isListed = closedValues(member)?.every((wire) => checks.every(({ holds }) => holds(wire))) === true;
  return isListed || liesWithin(member.group === undefined ? member.limits : { min: "0", ...member.limits }, limits);
}

export function limitFindings(label: string, members: Versions<Member>): Finding[] {
  const { before, after } = members;
  if (liesWithin(before.limits, after.limits) && liesWithin(after.limits, before.limits)) return [];
  const mayBeEmpty = before.limits.minLength === 0 || after.limits.minLength === 0;
  // A pattern's description is shown only if it changed when the pattern did. Otherwise it would hide the change.
  const areWordsTrue =
    (before.limits.pattern === after.limits.pattern) === (before.limits.patternDemand === after.limits.patternDemand);
  const demands = mapVersions(members, ({ limits }) => [
    ...(mayBeEmpty && limits.minLength === undefined ? [NOT_EMPTY] : []),
    ...limitDemands(areWordsTrue ? limits : withoutWords(limits)),
  ]);
  const gained = listOf(lacking(demands.after, demands.before), "and");
  const lost = listOf(lacking(demands.before, demands.after), "and");
  const subject = after.group === undefined ? label : `The count of ${label}`;
  const text =
    gained === ""
      ? `${subject} need no longer ${lost}`
      : `${subject} must now ${gained}${lost === "" ? "" : ` (it had to ${lost})`}`;
  const effect = { narrows: !fits(before, after.limits), widens: !fits(after, before.limits) };
  return [finding("limits-changed", effect, text)];
}
