import { type Limits, isWithinLimits } from "../../../../src/fix/values/limits.js";
import type { Reference } from "../../fix/fix-model.js";
import type { ConditionKind, Words } from "../kind.js";
import { limitDemands, referenceLabel } from "../labels.js";

/** A field's value, or a group's count, keeps the limits. */
export interface Within {
  readonly kind: "within";
  readonly ref: Reference;
  readonly limits: Limits;
}

export const within: ConditionKind<Within> = {
  references: ({ ref }) => [ref],
  english: ({ ref, limits }, words) => `${referenceLabel(ref)} ${limitsInWords(limits, words)}`,
  code: ({ ref, limits }, negated, code) => [
    code.test(
      negated,
      ref.member.group === undefined ? limitsTest(limits) : "hasCountWithin",
      code.field(ref),
      code.literal(withoutWords(limits)),
    ),
  ],
  holds({ ref, limits }, sample) {
    const text = sample.text(ref);
    return text !== undefined && isWithinLimits(text, limits);
  },
  steps: ({ ref, limits }, _wanted, sample) => [{ change: ref, in: sample, limits }],
};

/** The function of the runtime that tests a value against these limits. */
export function limitsTest({ min, max, above, below, ...others }: Limits): string {
  return Object.keys(others).length === 0 ? "isInRange" : "isWithin";
}

/** Only what is tested. */
export function withoutWords({ patternDemand, ...limits }: Limits): Limits {
  return limits;
}

export function limitsInWords(limits: Limits, words: Words): string {
  const { min, max, ...others } = limits;
  const isRange = min !== undefined && max !== undefined && min !== max;
  return (isRange ? [`be from ${min} to ${max}`, ...limitDemands(others)] : limitDemands(limits))
    .map(words.verb)
    .join(words.negated ? " or " : " and ");
}

export function hasAtLeast(count: number, ref: Reference): Within {
  return { kind: "within", ref, limits: { min: String(count) } };
}
