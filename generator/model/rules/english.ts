// Conditions in words, for problems, hover text and docs.
import { type Limits, limitChecks } from "../../../src/fix/values/limits.js";
import { listOf } from "../../../src/text/wording.js";
import type { Comparison, Condition, Field, Member, Reference } from "../fix/fix-model.js";
import { valueOnWire } from "../fix/lookup.js";

/** "is" for a condition, "must be" for a demand. */
type Mood = "states" | "demands";

const COMPARISONS: Readonly<Record<Comparison, string>> = {
  equals: "be equal to",
  min: "be at least",
  max: "be at most",
  above: "be above",
  below: "be below",
};

/** `Price (44)` */
export function labelOf({ name, tag }: Field): string {
  return `${name} (${tag})`;
}

/** `Limit (2)`, or the wire value where it has no name. */
export function valueLabel(field: Field, wire: string): string {
  const name = valueOnWire(field.values, wire)?.name;
  return name === undefined || name === wire ? wire : `${name} (${wire})`;
}

export function valuesLabel(field: Field, wires: readonly string[]): string {
  return listOf(
    wires.map((wire) => valueLabel(field, wire)),
    "or",
  );
}

/** Each completes "must …". */
export function limitDemands(limits: Limits): string[] {
  return limitChecks(limits).map(({ demand }) => demand);
}

/** `OrdType (40) is Limit (2)` */
export function describeCondition(condition: Condition): string {
  return describe(condition, "states", false);
}

/** `OrdType (40) must be Limit (2)` */
export function describeDemand(condition: Condition): string {
  return describe(condition, "demands", false);
}

export function whenClause(condition: Condition | undefined): string {
  return condition === undefined ? "" : ` when ${describeCondition(condition)}`;
}

export function membersLabel(members: readonly Member[], conjunction: "and" | "or"): string {
  return listOf(
    members.map(({ field }) => labelOf(field)),
    conjunction,
  );
}

function describe(condition: Condition, mood: Mood, negated: boolean): string {
  const says = (ref: Reference, predicate: string): string =>
    `${labelOf(ref.member.field)} ${conjugated(predicate, mood, negated)}`;
  switch (condition.kind) {
    case "not":
      return describe(condition.of, mood, !negated);
    case "all":
    case "any": {
      const parts = condition.of.map((part) =>
        isCompound(part) ? `(${describe(part, mood, negated)})` : describe(part, mood, negated),
      );
      return parts.join((condition.kind === "all") === negated ? " or " : " and ");
    }
    case "present":
      return `${labelOf(condition.ref.member.field)} ${conjugated(negated ? "be absent" : "be present", mood, false)}`;
    case "is":
      return says(condition.ref, `be ${valuesLabel(condition.ref.member.field, condition.values)}`);
    case "contains":
      return says(condition.ref, `contain ${valuesLabel(condition.ref.member.field, condition.values)}`);
    case "entry":
      return says(condition.ref, `have an entry in which ${describeCondition(condition.where)}`);
    case "within": {
      const parts = limitDemands(condition.limits).map((demand) => conjugated(demand, mood, negated));
      return `${labelOf(condition.ref.member.field)} ${parts.join(negated ? " or " : " and ")}`;
    }
    case "compare":
      return says(condition.ref, `${COMPARISONS[condition.comparison]} ${labelOf(condition.other.member.field)}`);
    case "msgType":
      return `MsgType (35) ${conjugated(`be ${listOf(condition.values, "or")}`, mood, negated)}`;
    case "count": {
      const { component, refs, min, max } = condition;
      const quantity = max >= refs.length ? "any" : min === 0 ? "at most one" : "exactly one";
      const subject =
        component === undefined
          ? `of ${membersLabel(
              refs.map(({ member }) => member),
              "and",
            )}`
          : `field of ${component}`;
      return `${quantity} ${subject} ${conjugated("be present", mood, negated)}`;
    }
  }
}

function isCompound(condition: Condition): boolean {
  return condition.kind === "not" ? isCompound(condition.of) : condition.kind === "all" || condition.kind === "any";
}

/** `predicate` starts with a verb in its plain form. */
function conjugated(predicate: string, mood: Mood, negated: boolean): string {
  if (mood === "demands") return `must ${negated ? "not " : ""}${predicate}`;
  if (predicate.startsWith("be ")) return `is ${negated ? "not " : ""}${predicate.slice(3)}`;
  if (negated) return `does not ${predicate}`;
  return predicate.replace(/^\w+/, (verb) => (verb === "have" ? "has" : verb === "match" ? "matches" : `${verb}s`));
}
