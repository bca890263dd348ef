import { locate } from "../../../source/location.js";
import type { Reference } from "../../fix/fix-model.js";
import type { OperandKind, Sort } from "../kind.js";
import { referenceLabel } from "../labels.js";
import { sortOf } from "../sorts.js";

export interface FieldValue {
  readonly kind: "field";
  readonly sort: Sort;
  readonly ref: Reference;
}

export const field: OperandKind<FieldValue> = {
  keys: ["field"],
  read(source, reader) {
    const [name, at] = [source["field"], locate(source, "field")];
    if (typeof name === "string") return reader.fieldNamed(name, at);
    return void reader.refuse(at, 'Another field is named as { "field": "OrderQty" }.');
  },
  references: ({ ref }) => [ref],
  english: ({ ref }) => referenceLabel(ref),
  code: ({ ref }, code) => code.field(ref),
  value: ({ ref }, sample) => sample.text(ref),
  steps: ({ ref }, texts, sample) => [
    sample.text(ref) === undefined
      ? { reach: { kind: "present", ref }, wanted: true, in: sample }
      : { change: ref, in: sample, texts },
  ],
};

export function valueOfField(ref: Reference): FieldValue {
  return { kind: "field", sort: sortOf(ref.member.field.format), ref };
}
