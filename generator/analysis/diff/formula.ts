// Conditions by tag and wire value, so that those of two dictionaries can be set side by side.
import { withoutWords } from "../../model/rules/conditions/within.js";
import type { Limits } from "../../../src/fix/values/limits.js";
import type { Condition, Reference, Rule } from "../../model/fix/fix-model.js";
import { isNode } from "../../model/merge.js";
import type { Operand } from "../../model/rules/operands/index.js";

/** `scope:tag` */
export type Slot = string;

export type Formula =
  | { readonly kind: "present"; readonly slot: Slot }
  | { readonly kind: "is"; readonly slot: Slot; readonly values: readonly string[] }
  /** A test of a field that is present, known only by its name. */
  | { readonly kind: "test"; readonly slot: Slot; readonly name: string; readonly limits?: Limits }
  | { readonly kind: "count"; readonly of: readonly Formula[]; readonly min: number; readonly max: number }
  | { readonly kind: "not"; readonly of: readonly [Formula] };

export type Atom = Extract<Formula, { slot: Slot }>;

export const MSG_TYPE_SLOT = "header:35";

export function every(of: readonly Formula[]): Formula {
  return { kind: "count", of, min: of.length, max: of.length };
}

function some(of: readonly Formula[]): Formula {
  return { kind: "count", of, min: 1, max: of.length };
}

export function negated(formula: Formula): Formula {
  return { kind: "not", of: [formula] };
}

function slotOf({ scope, member }: Reference): Slot {
  return `${scope}:${member.field.tag}`;
}

function test(ref: Reference, ...details: unknown[]): Atom & { kind: "test" } {
  return { kind: "test", slot: slotOf(ref), name: JSON.stringify([slotOf(ref), ...details]) };
}

function formulaOf(condition: Condition): Formula {
  switch (condition.kind) {
    case "present":
      return { kind: "present", slot: slotOf(condition.ref) };
    case "is":
      return { kind: "is", slot: slotOf(condition.ref), values: condition.values.toSorted() };
    case "msgType":
      return { kind: "is", slot: MSG_TYPE_SLOT, values: condition.values.toSorted() };
    case "contains":
      return some(condition.values.toSorted().map((value) => test(condition.ref, "contains", value)));
    case "entry":
      return test(condition.ref, "entry", formulaOf(condition.where));
    case "within":
      return {
        ...test(condition.ref, Object.entries(withoutWords(condition.limits)).sort()),
        limits: condition.limits,
      };
    case "count": {
      const of = condition.refs.map((ref) => formulaOf({ kind: "present", ref }));
      return { kind: "count", of, min: condition.min, max: condition.max };
    }
    case "not":
      return negated(formulaOf(condition.of));
    case "all":
      return every(condition.of.map(formulaOf));
    case "any":
      return some(condition.of.map(formulaOf));
    default: {
      // Other tests are compared by their structure alone. A test on a field is false where the field is absent.
      const subject = condition.kind === "compare" && condition.left.kind === "field" ? condition.left : condition;
      return {
        kind: "test",
        slot: "ref" in subject ? slotOf(subject.ref) : MSG_TYPE_SLOT,
        name: identityOf(condition),
      };
    }
  }
}

/** A key that is equal for two conditions or operands that say the same of the same tags, in any dictionary. */
export function identityOf(node: Condition | Operand): string {
  return JSON.stringify(node, (key, value: unknown) =>
    key === "patternDemand"
      ? undefined
      : isNode(value) && "member" in value
        ? slotOf(value as unknown as Reference)
        : value,
  );
}

/** True of a message that breaks the rule. */
export function breachOf({ when, expect }: Rule): Formula {
  return every([negated(formulaOf(expect)), ...(when === undefined ? [] : [formulaOf(when)])]);
}

export function atomsOf(formula: Formula): Atom[] {
  return "slot" in formula ? [formula] : formula.of.flatMap(atomsOf);
}
