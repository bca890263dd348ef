import type { ConditionKind } from "../kind.js";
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
  english: ({ kind, of }, words) =>
    of
      .map((part) => (isCompound(part) ? `(${words.clause(part)})` : words.clause(part)))
      .join((kind === "all") === words.negated ? " or " : " and "),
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

export function isCompound(condition: Condition): boolean {
  return condition.kind === "not" ? isCompound(condition.of) : condition.kind === "all" || condition.kind === "any";
}
