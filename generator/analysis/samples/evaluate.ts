import { compare, compareText } from "../../../src/fix/values/conditions.js";
import { type Limits, limitChecks } from "../../../src/fix/values/limits.js";
import { isNumber } from "../../source/field-types.js";
import type { Comparison, Condition, Member, Reference, Rule } from "../../model/fix/fix-model.js";
import { type Content, type Place, holderOf, searchedEntries } from "./draft.js";

const ORDERS: Readonly<Record<Comparison, (order: number) => boolean>> = {
  equals: (order) => order === 0,
  min: (order) => order >= 0,
  max: (order) => order <= 0,
  above: (order) => order > 0,
  below: (order) => order < 0,
};

export function obeys({ when, expect }: Rule, place: Place): boolean {
  return (when !== undefined && !holds(when, place)) || holds(expect, place);
}

export function holds(condition: Condition, place: Place): boolean {
  switch (condition.kind) {
    case "all":
      return condition.of.every((part) => holds(part, place));
    case "any":
      return condition.of.some((part) => holds(part, place));
    case "not":
      return !holds(condition.of, place);
    case "count": {
      const count = condition.refs.filter((ref) => contentOf(ref, place) !== undefined).length;
      return count >= condition.min && count <= condition.max;
    }
    case "entry":
      return searchedEntries(condition.ref, place).some((entry) => holds(condition.where, entry));
    case "msgType":
      return condition.values.includes(place.draft.body.msgType);
    case "present":
      return contentOf(condition.ref, place) !== undefined;
    default: {
      const text = textOf(condition.ref, place);
      return text !== undefined && valueHolds(condition, text, place);
    }
  }
}

type ValueTest = Extract<Condition, { kind: "is" | "contains" | "within" | "compare" }>;

function valueHolds(test: ValueTest, text: string, place: Place): boolean {
  switch (test.kind) {
    case "is":
      return test.values.some((value) => value === text || orderOf(test.ref.member, text, value) === 0);
    case "contains":
      return text.split(" ").some((item) => test.values.includes(item));
    case "within":
      return meetsLimits(text, test.limits);
    case "compare":
      return ORDERS[test.comparison](orderOf(test.ref.member, text, textOf(test.other, place)));
  }
}

function orderOf(member: Member, a: string, b: string | undefined): number {
  return isNumber(member.field.format) ? compare(a, b) : compareText(a, b);
}

export function meetsLimits(text: string, limits: Limits): boolean {
  return limitChecks(limits).every((check) => check.holds(text));
}

export function contentOf(ref: Reference, place: Place): Content | undefined {
  return holderOf(ref, place).contents.get(ref.member.field.tag);
}

/** A field's value, or a group's count. */
export function textOf(ref: Reference, place: Place): string | undefined {
  const content = contentOf(ref, place);
  return typeof content === "object" ? String(content.length) : content;
}
