import type { Reference } from "../../fix/fix-model.js";
import type { ConditionKind } from "../kind.js";
import { referenceLabel, valuesLabel } from "../labels.js";
import { ORDERS, sortOf } from "../sorts.js";

/** The field has one of the values. */
export interface Is {
  readonly kind: "is";
  readonly ref: Reference;
  readonly values: readonly string[];
}

/** The multiple-value field holds one of the values. */
export interface Contains {
  readonly kind: "contains";
  readonly ref: Reference;
  readonly values: readonly string[];
}

export const is: ConditionKind<Is> = {
  references: ({ ref }) => [ref],
  english: ({ ref, values }, words) =>
    `${referenceLabel(ref)} ${words.verb(`be ${valuesLabel(ref.member.field, values)}`)}`,
  code({ ref, values }, negated, code) {
    const { field, values: allowed } = ref.member;
    const value = code.field(ref);
    // Decimals and times have many spellings.
    if (field.format === "decimal") return [code.test(negated, "equalsOneOf", value, ...values.map(code.literal))];
    if (ORDERS[sortOf(field.format)] === ORDERS.instant)
      return [code.test(negated, "isOneOfTimes", value, ...values.map(code.literal))];
    const written = values.map((wire) => code.fieldValue(ref, wire));
    return values.length === 1 && code.isPlainlyComparable(ref) && (allowed?.includes(values[0]!) ?? true)
      ? [`${value} ${negated ? "!==" : "==="} ${written[0]}`]
      : [code.test(negated, "isOneOf", value, ...written)];
  },
  holds({ ref, values }, sample) {
    const { order } = ORDERS[sortOf(ref.member.field.format)];
    const text = sample.text(ref);
    return values.some((value) => value === text || order(text, value) === 0);
  },
  steps: ({ ref, values }, _wanted, sample) => [{ change: ref, in: sample, texts: values }],
};

export const contains: ConditionKind<Contains> = {
  tests: { contains: (ref, given, at, reader) => reader.contains(ref, given, at) },
  references: ({ ref }) => [ref],
  english: ({ ref, values }, words) =>
    `${referenceLabel(ref)} ${words.verb(`contain ${valuesLabel(ref.member.field, values)}`)}`,
  code: ({ ref, values }, negated, code) => [
    code.test(negated, "contains", code.field(ref), ...values.map((wire) => code.fieldValue(ref, wire))),
  ],
  holds: ({ ref, values }, sample) => (sample.text(ref)?.split(" ") ?? []).some((item) => values.includes(item)),
  steps: ({ ref, values }, _wanted, sample) => [{ change: ref, in: sample, texts: values }],
};
