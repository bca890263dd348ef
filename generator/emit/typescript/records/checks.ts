// The body of a record's `check`: its rules as code.
import type { RecordReason } from "../../../../src/records/problem.js";
import type { Reference, Rule } from "../../../model/fix/fix-model.js";
import { ITEM, type RuleView, type ViewMember, isBlock } from "../../../model/records/rule-view.js";
import { type Target, breachCode, ifLines } from "../condition-code.js";
import { wireLiteral } from "../fix/value-code.js";
import { bracketed, indented } from "../module.js";
import { quote } from "../quote.js";

const REASONS: Partial<Record<Rule["reason"], RecordReason>> = {
  "required-tag-missing": "required-field-missing",
  "tag-forbidden": "field-forbidden",
  "incorrect-group-count": "incorrect-entry-count",
};

export function checkLines({ members, rules }: RuleView): string[] {
  const ofEntries = members.flatMap(({ group, property }) => {
    const lines = (group?.rules ?? []).flatMap((rule) => ruleLines(rule, "entry"));
    if (lines.length === 0) return [];
    const entry = lines.some((line) => /\bentry\b/.test(line.replace(/"(?:[^"\\]|\\.)*"/g, "")));
    const loop = `for (let index = 0; index < record.${property}.length; index++) {`;
    return [loop, ...indented([...(entry ? [`const entry = record.${property}[index]!;`] : []), ...lines]), "}"];
  });
  return [...rules.flatMap((rule) => ruleLines(rule, "record")), ...ofEntries];
}

function ruleLines(rule: Rule, object: "record" | "entry"): string[] {
  const { origin, owner } = rule.member as ViewMember;
  const member = `member.${owner?.kind === "group" ? `${owner.property}.fields.` : ""}${origin.property}`;
  const place = owner === undefined ? [] : [`member.${owner.property}`, ...(object === "entry" ? ["index"] : [])];
  const args = [quote(REASONS[rule.reason] ?? "value-incorrect"), member, quote(rule.text), ...place];
  return ifLines(
    breachCode(rule, targetOf(object)),
    bracketed("    report.broken(", args, ");").trimStart().split("\n"),
  );
}

function targetOf(object: string): Target {
  return {
    runtime: "records",
    object,
    outer: () => "record",
    header: "undefined",
    msgType: "undefined",
    value: ({ field }, wire) => wireLiteral(field, wire),
    access(ref: Reference, isOwn) {
      const { origin, owner, group, property } = ref.member as ViewMember;
      if (owner === origin) return isOwn ? object : undefined;
      if (isBlock(owner)) return `record.${owner.property}?.${property}`;
      if (owner !== undefined) return undefined;
      const isList = group !== undefined && origin.kind === "field";
      return `record.${property}${isList ? `.map((${ITEM}) => ({ ${ITEM} }))` : ""}`;
    },
  };
}
