import { sum } from "../../../../src/fix/values/operands.js";
import type { ConditionKind, Sort } from "../kind.js";
import { asText } from "../operands/computed.js";
import type { Operand } from "../operands/index.js";
import { ORDERS } from "../sorts.js";

export type Comparison = "equals" | "not" | "min" | "max" | "above" | "below";

/** Both sides have a value, and they compare so. */
export interface Compare {
  readonly kind: "compare";
  readonly left: Operand;
  readonly comparison: Comparison;
  readonly right: Operand;
}

interface Relation {
  readonly words: string;
  readonly ofTimes?: string;
  /** An order of `NaN` must fail it. */
  readonly code: (order: string) => string;
  readonly holds: (order: number) => boolean;
}

export const COMPARISONS: Readonly<Record<Comparison, Relation>> = {
  equals: { words: "be equal to", code: (order) => `${order} === 0`, holds: (order) => order === 0 },
  not: { words: "differ from", code: (order) => `Math.abs(${order}) > 0`, holds: (order) => Math.abs(order) > 0 },
  min: {
    words: "be at least",
    ofTimes: "be no earlier than",
    code: (order) => `${order} >= 0`,
    holds: (order) => order >= 0,
  },
  max: {
    words: "be at most",
    ofTimes: "be no later than",
    code: (order) => `${order} <= 0`,
    holds: (order) => order <= 0,
  },
  above: { words: "be above", ofTimes: "be after", code: (order) => `${order} > 0`, holds: (order) => order > 0 },
  below: { words: "be below", ofTimes: "be before", code: (order) => `${order} < 0`, holds: (order) => order < 0 },
};

export const compare: ConditionKind<Compare> = {
  references: ({ left, right }, within) => [...within.operand(left), ...within.operand(right)],
  english(condition, words) {
    const { left, comparison, right } = condition;
    const relation = COMPARISONS[comparison];
    const isTime = ORDERS[sortOf(condition)] === ORDERS.instant;
    const plain = comparison === "equals" && right.kind === "literal" ? "be" : relation.words;
    return `${words.noun(left)} ${words.verb(`${(isTime && relation.ofTimes) || plain} ${words.noun(right)}`)}`;
  },
  code(condition, negated, code) {
    const order = code.call(
      ORDERS[sortOf(condition)].name,
      code.operand(condition.left),
      code.operand(condition.right),
    );
    const test = COMPARISONS[condition.comparison].code(order);
    return [negated ? `!(${test})` : test];
  },
  holds: (condition, sample) =>
    COMPARISONS[condition.comparison].holds(
      ORDERS[sortOf(condition)].order(sample.value(condition.left), sample.value(condition.right)),
    ),
  steps({ left, right }, _wanted, sample) {
    const near = (operand: Operand): string[] => {
      const value = sample.value(operand);
      if (value === undefined) return [];
      return [
        value,
        ...(operand.sort === "number" ? ["1", "-1"].flatMap((step) => asText(sum(value, step)) ?? []) : []),
      ];
    };
    return [...sample.stepsTo(left, near(right)), ...sample.stepsTo(right, near(left))];
  },
};

/** A time beside a text is compared as text. */
function sortOf({ left, right }: Compare): Sort {
  return left.sort === right.sort ? left.sort : "text";
}
