import type { ConditionKind } from "../kind.js";
import { referenceLabel } from "../labels.js";
import type { Condition } from "./index.js";

export interface Junction {
  readonly kind: "all" | "any";
  readonly of: readonly Condition[];
}

export interface Not {
  readonly kind: "not";
  readonly of: Condition;
}

export const junction: ConditionKind<Junction> = {
  references: ({ of }, within) => of.flatMap(within.condition),
  english(condition, words) {
    const { kind, of } = condition;
    const clauses = of.map((part) => (isCompound(part) ? `(${words.clause(part)})` : words.clause(part)));
    const subject = soleSubject(condition);
    if (subject !== undefined) clauses[1] = clauses[1]!.slice(subject.length + 1);
    return clauses.join((kind === "all") === words.negated ? " or " : " and ");
  },
  code({ kind, of }, negated, code) {
    const parts = of.map((part) => code.conjuncts(part, negated));
    if ((kind === "all") !== negated) return parts.flat();
    return [`(${parts.map((tests) => (tests.length === 1 ? tests[0] : `(${tests.join(" && ")})`)).join(" || ")})`];
  },
  holds: ({ kind, of }, sample) => (kind === "all" ? of.every(sample.holds) : of.some(sample.holds)),
  steps({ kind, of }, wanted, sample) {
    const steps = of.filter((part) => sample.holds(part) !== wanted).map((reach) => ({ reach, wanted, in: sample }));
    return (kind === "all") === wanted ? [{ each: steps }] : steps;
  },
};

export const not: ConditionKind<Not> = {
  references: ({ of }, within) => within.condition(of),
  english: ({ of }, words) => words.opposite().clause(of),
  code: ({ of }, negated, code) => code.conjuncts(of, !negated),
  holds: ({ of }, sample) => !sample.holds(of),
  steps: ({ of }, wanted, sample) => [{ reach: of, wanted: !wanted, in: sample }],
};

/** A value and the field's presence share their subject: `Side (54) is Buy (1) or is absent`. */
function soleSubject({ of }: Junction): string | undefined {
  const [value, presence] = of.map((part) => (part.kind === "not" ? part.of : part));
  if (of.length !== 2 || value?.kind !== "is" || presence?.kind !== "present") return undefined;
  const label = referenceLabel(value.ref);
  return label === referenceLabel(presence.ref) ? label : undefined;
}

export function isCompound(condition: Condition): boolean {
  return condition.kind === "not" ? isCompound(condition.of) : condition.kind === "all" || condition.kind === "any";
}
