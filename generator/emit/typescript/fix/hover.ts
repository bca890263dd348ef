import { labelOf, limitDemands, valueLabel, valuesLabel } from "../../../model/rules/english.js";
import { referencesOf } from "../../../model/rules/references.js";
import type { Layout, Member, Message } from "../../../model/fix/fix-model.js";
import { proseSentences, sentence } from "../prose.js";
import { usesWholeEnum } from "./value-code.js";

const MAX_VALUES_NAMED = 10;

/** The hover text of each member: its tag, its doc and its rules in English. */
export function hoverTexts({ members, rules, orders }: Layout & Pick<Message, "orders">): Map<Member, string[]> {
  const ruleTexts = new Map<Member, string[]>();
  for (const { kind, member, expect, text } of rules) {
    const concerned = kind === "choice" ? referencesOf(expect).map((ref) => ref.member) : [member];
    for (const target of concerned) ruleTexts.set(target, [...(ruleTexts.get(target) ?? []), text]);
  }
  for (const { member, text } of orders?.rules ?? [])
    if (member !== undefined) ruleTexts.set(member, [...(ruleTexts.get(member) ?? []), text]);
  return new Map(members.map((member) => [member, hoverText(member, ruleTexts.get(member) ?? [])]));
}

function hoverText(member: Member, rules: readonly string[]): string[] {
  const { field, values, constant, group } = member;
  const label = labelOf(field);
  const demands = limitDemands(member.limits);
  const namesValues =
    values !== undefined && constant === undefined && values.length <= MAX_VALUES_NAMED && !usesWholeEnum(member);
  const facts = [
    ...(constant === undefined ? [] : [`Always ${valueLabel(field, constant)}`]),
    ...(namesValues && !member.open ? [`Takes ${valuesLabel(field, values)}`] : []),
    ...(demands.length === 0 ? [] : [`${group === undefined ? "Must" : "The count must"} ${demands.join(" and ")}`]),
    ...(member.default === undefined ? [] : [`Taken as ${valueLabel(field, member.default)} when absent`]),
    ...rules.map((text) => (text.startsWith(`${label} `) ? text.slice(label.length + 1).replace(/^is /, "") : text)),
  ].map((fact) => `${fact.charAt(0).toUpperCase()}${fact.slice(1)}.`);
  const doc = member.doc ?? field.doc;
  const cautions = proseSentences({
    notes: [...field.notes, ...member.notes],
    errata: [...field.errata, ...member.errata],
  });
  return [`${label}.`, ...(doc === undefined ? [] : [sentence(doc)]), ...facts, ...cautions];
}
