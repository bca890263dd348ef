// The body of a layout's `check`: presence, and the rules as code.
import type { Layout, Rule } from "../../../model/fix/fix-model.js";
import { referencesOf } from "../../../model/rules/references.js";
import { groupBy } from "../../../source/group-by.js";
import { type Target, breachCode, conditionCode, ifLines } from "../condition-code.js";
import { bracketed } from "../module.js";
import { quote } from "../quote.js";
import type { Subject } from "./codec.js";
import { valueExpression, wireLiteral } from "./value-code.js";

export function checkLines({ members, rules }: Layout, subject: Subject): string[] {
  const { object, table } = subject;
  const waivers = rules.filter(({ kind }) => kind === "waiver");
  return [
    // A field's other problems are hidden while its value has one, so that one is taken back first.
    ...waiverLines(
      waivers.filter(({ member }) => member.group === undefined),
      subject,
    ),
    ...members.flatMap(({ property, required }) =>
      required ? [`if (${object}.${property} === undefined) report.missing(${table}.${property});`] : [],
    ),
    ...rules.flatMap((rule) => (rule.kind === "waiver" ? [] : ruleLines(rule, subject))),
    ...members.flatMap(({ property, group }) =>
      group === undefined
        ? []
        : [`if (${object}.${property} !== undefined) report.entries(${table}.${property}, ${object}.${property});`],
    ),
    ...waiverLines(
      waivers.filter(({ member }) => member.group !== undefined),
      subject,
    ),
  ];
}

function targetOf(object: string): Target {
  return {
    runtime: "fix",
    object,
    outer: (levels) => `report.outer(${levels})`,
    header: "report.header",
    msgType: "report.msgType",
    value: (member, wire, isOwn) => (isOwn ? valueExpression(member, wire) : wireLiteral(member.field, wire)),
  };
}

function ruleLines(rule: Rule, { object, table }: Subject): string[] {
  const { member, reason, text } = rule;
  const needsHeader = [rule.when, rule.expect].flatMap(referencesOf).some(({ scope }) => scope === "header");
  const report = bracketed("    report.broken(", [quote(reason), `${table}.${member.property}`, quote(text)], ");");
  return ifLines(
    [...(needsHeader ? ["report.header !== undefined"] : []), ...breachCode(rule, targetOf(object))],
    report.trimStart().split("\n"),
  );
}

function waiverLines(waivers: readonly Rule[], { object, table }: Subject): string[] {
  const testsOf = ({ when }: Rule): string[] =>
    when === undefined ? [] : conditionCode(when, false, targetOf(object));
  return [...groupBy(waivers, (rule) => testsOf(rule).join()).values()].flatMap((alike) => {
    const fields = alike.map(({ member }) => `${table}.${member.property}`);
    const excuse = bracketed("    report.excuse(", fields, ");").trimStart().split("\n");
    return ifLines(["report.problems.length > 0", ...testsOf(alike[0]!)], excuse);
  });
}
