import { compareDecimals, isMultiple } from "../../../src/text/decimal.js";
import { type Limits, limitChecks, wholeValueExpression } from "../../../src/fix/values/limits.js";
import { listOf } from "../../../src/text/wording.js";
import { limitDemands } from "../../model/rules/english.js";
import type { Member } from "../../model/fix/fix-model.js";
import { type Finding, type Versions, finding, lacking, mapVersions } from "./change.js";

const USUAL_PRECISION = [0, 3, 6, 9, 12];
const NOT_EMPTY = "have at least 1 character";

/** Whether every value within `inner` is sure to be within `outer`. */
export function liesWithin(inner: Limits, outer: Limits): boolean {
  const { multipleOf, charset, pattern } = outer;
  return (
    keepsBound(inner.min, inner.above, outer.min, outer.above, 1) &&
    keepsBound(inner.max, inner.below, outer.max, outer.below, -1) &&
    (multipleOf === undefined || (inner.multipleOf !== undefined && isMultiple(inner.multipleOf, multipleOf))) &&
    (inner.decimals ?? Infinity) <= (outer.decimals ?? Infinity) &&
    (inner.minLength ?? 1) >= (outer.minLength ?? 1) &&
    (inner.maxLength ?? Infinity) <= (outer.maxLength ?? Infinity) &&
    (charset === undefined || (inner.charset !== undefined && isSubset(inner.charset, charset))) &&
    (pattern === undefined || pattern === inner.pattern) &&
    lacking(inner.precision ?? USUAL_PRECISION, outer.precision ?? USUAL_PRECISION).length === 0
  );
}

type Bound = string | undefined;

/** `inwards` is 1 for a lower bound and -1 for an upper one. */
function keepsBound(closed: Bound, open: Bound, outerClosed: Bound, outerOpen: Bound, inwards: number): boolean {
  const reaches = (bound: Bound, outer: string, margin: number): boolean =>
    bound !== undefined && Math.sign(compareDecimals(bound, outer)) * inwards >= margin;
  return (
    (outerClosed === undefined || reaches(closed, outerClosed, 0) || reaches(open, outerClosed, 0)) &&
    (outerOpen === undefined || reaches(closed, outerOpen, 1) || reaches(open, outerOpen, 0))
  );
}

const subsets = new Map<string, boolean>();

function isSubset(charset: string, other: string): boolean {
  if (charset === other) return true;
  const key = JSON.stringify([charset, other]);
  if (!subsets.has(key)) {
    const everything = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).join("");
    const allowed = everything.match(new RegExp(`[${charset}]`, "g")) ?? [];
    subsets.set(key, wholeValueExpression(`[${other}]*`).test(allowed.join("")));
  }
  return subsets.get(key)!;
}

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
  const demands = mapVersions(members, ({ limits }) => [
    ...(mayBeEmpty && limits.minLength === undefined ? [NOT_EMPTY] : []),
    ...limitDemands(limits),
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
