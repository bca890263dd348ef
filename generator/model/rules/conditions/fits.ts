import { type Limits, isWithinLimits } from "../../../../src/fix/values/limits.js";
import type { ConditionKind } from "../kind.js";
import type { Operand } from "../operands/index.js";
import { limitsInWords, limitsTest, withoutWords } from "./within.js";

/** A computed value keeps the limits. */
export interface Fits {
  readonly kind: "fits";
  readonly operand: Operand;
  readonly limits: Limits;
}

export const fits: ConditionKind<Fits> = {
  references: ({ operand }, within) => within.operand(operand),
  english: ({ operand, limits }, words) => `${words.noun(operand)} ${limitsInWords(limits, words)}`,
  code: ({ operand, limits }, negated, code) => [
    code.test(negated, limitsTest(limits), code.operand(operand), code.literal(withoutWords(limits))),
  ],
  holds({ operand, limits }, sample) {
    const text = sample.value(operand);
    return text !== undefined && isWithinLimits(text, limits);
  },
  steps({ operand, limits }, wanted, sample) {
    const texts = sample.textsAround(limits, operand.sort, sample.value(operand) ?? "1");
    return sample.stepsTo(
      operand,
      texts.filter((text) => isWithinLimits(text, limits) === wanted),
    );
  },
};
