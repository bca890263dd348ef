import { labelOf, limitDemands, valueLabel } from "../../../model/rules/english.js";
import type { Field, Layout, Member, Message, Prose, Rule } from "../../../model/fix/fix-model.js";
import type { HistoryRule } from "../../../model/history/history-model.js";
import { referencesOf } from "../../../model/rules/references.js";
import { isList } from "../../../source/field-types.js";
import { groupBy } from "../../../source/group-by.js";
import { type Outline, explained } from "../outline.js";
import { CONDITIONAL, OPTIONAL, type Presence, REQUIRED, type ShownValue, mergedProse } from "../page.js";

/** What one layout asks of one of its fields. */
export interface Usage extends Prose {
  readonly presence: Presence;
  /** Limits and defaults, in sentences. */
  readonly facts: readonly string[];
  /** The rules that concern the field, without its name. */
  readonly conditions: readonly (readonly Outline[])[];
  readonly values: readonly ShownValue[];
  /** In place of `values`, the length of a long list that the field's own page has in full. */
  readonly valueCount: number | undefined;
}

const MOST_VALUES_REPEATED = 16;

const usages = new WeakMap<Layout, ReadonlyMap<Member, Usage>>();

export function usageOf(layout: Layout, member: Member): Usage {
  if (!usages.has(layout)) {
    const concerns = layout.rules.flatMap((rule) => concernedBy(rule).map((target) => ({ target, rule })));
    const byMember = groupBy(concerns, ({ target }) => target);
    const rulesOf = (each: Member): Rule[] => byMember.get(each)?.map(({ rule }) => rule) ?? [];
    usages.set(
      layout,
      new Map(layout.members.map((each) => [each, describe(each, rulesOf(each), historyOf(layout, each))])),
    );
  }
  return usages.get(layout)!.get(member)!;
}

/** A rule on a header field is kept with some member of the message, which it does not concern. */
function concernedBy({ kind, when, expect, member }: Rule): Member[] {
  const demanded = referencesOf(expect).map((ref) => ref.member);
  if (kind === "choice") return demanded;
  const isNamed = demanded.includes(member) || referencesOf(when).some((ref) => ref.member === member);
  return kind !== "must" || isNamed ? [member] : [];
}

/** Rules with history that the order engine enforces, and not those that only tell it what a message means. */
export function isDemand({ kind, member }: HistoryRule): boolean {
  return kind === "setting" ? member !== undefined : kind !== "meaning" && kind !== "ourSide";
}

function historyOf(layout: Layout | Message, member: Member): Outline[][] {
  const rules = "msgType" in layout ? (layout.orders?.rules ?? []) : [];
  return rules
    .filter((rule) => rule.member === member && isDemand(rule))
    .map(({ text }) => [{ text: `${withoutSubject(text, member.field)}.`, items: [] }]);
}

function describe(member: Member, rules: readonly Rule[], history: readonly Outline[][]): Usage {
  const { field, values = field.booleanValues?.map(({ wire }) => wire) ?? [] } = member;
  const mayBeRequired = rules.some(({ reason }) => reason === "required-tag-missing");
  const isLong = values.length > MOST_VALUES_REPEATED && isWholeList(field, values);
  return {
    ...mergedProse(member, field),
    presence: member.required ? REQUIRED : mayBeRequired ? CONDITIONAL : OPTIONAL,
    facts: factsOf(member),
    conditions: [...rules.map((rule) => explained(rule, (words) => withoutSubject(words, field))), ...history],
    values: isLong ? [] : values.map((wire) => shownValue(field, wire)),
    valueCount: isLong ? values.length : undefined,
  };
}

function isWholeList(field: Field, values: readonly string[]): boolean {
  const listed = new Set(values);
  return listed.size === field.values.length && field.values.every(({ wire }) => listed.has(wire));
}

export function shownValue({ values, booleanValues = values }: Field, wire: string): ShownValue {
  const name = booleanValues.find((value) => value.wire === wire)?.name;
  return { wire, name: name === wire ? undefined : name };
}

function factsOf({ field, limits, group, values, open, constant, default: fallback }: Member): string[] {
  const demands = limitDemands(limits);
  return [
    values !== undefined && open && "Other values are valid too.",
    isList(field.format) && "Takes several values, with spaces between them.",
    constant !== undefined && "The constructor fills it in.",
    demands.length > 0 &&
      `${group === undefined ? "Must" : "The count must"} ${demands.length > 1 ? `${demands.slice(0, -1).join(", ")}, and ${demands.at(-1)}` : demands[0]}.`,
    fallback !== undefined && `Taken as ${valueLabel(field, fallback)} when absent.`,
    field.lengthField !== undefined && `${labelOf(field.lengthField)} comes just before it, and gives its length.`,
    group?.detached === true && "The entries come after the counts of the neighbouring groups.",
    field.secret && "A secret: masked in logs and in the decoder.",
  ].filter((fact) => fact !== false);
}

function withoutSubject(text: string, field: Field): string {
  const subject = `${labelOf(field)} `;
  const rest = text.startsWith(subject) ? text.slice(subject.length).replace(/^is /, "") : undefined;
  return rest === undefined ? text : rest.charAt(0).toUpperCase() + rest.slice(1);
}
