import { exactDecimal } from "../../text/decimal.js";
import type { Field } from "../field.js";
import type { Layout, Values } from "../layout.js";
import type { MessageLayout } from "../message-layout.js";
import { formatTime } from "../../text/time.js";

/** Given to a constructor by the decoder, which fills in nothing. */
export const blank = /* @__PURE__ */ Symbol("blank") as never;

/** Copies a constructor's input into a message. From a message of the same kind, the unknown tags come along. */
export function fill(message: object, layout: MessageLayout, input: unknown): void {
  if (input === blank) return;
  const given = (input ?? {}) as Values;
  fillValues(message as Values, layout, given);
  if (given["kind"] === layout.kind) copyUnknownFields(message as Values, layout, given);
}

export function filled(layout: Layout, input: object): Values {
  const target = layout.create();
  fillValues(target, layout, input);
  return target;
}

/** A value in the form that messages hold. What cannot be converted is kept as it is, for `validate` to report. */
export function held<Value>(field: Field, value: unknown): Value {
  return (typeof value === "string" ? value : converted(field, value)) as Value;
}

function fillValues(target: Values, layout: Layout, input: object): void {
  layout.fill(input, target);
  if (layout.constants.length === 0) return;
  for (const { property, format, spec } of layout.constants) {
    target[property] ??= format === "list" || format === "charList" ? [spec.constant] : spec.constant;
  }
}

function converted(field: Field, value: unknown): unknown {
  if (typeof value === "number") {
    if (field.format === "decimal") return exactDecimal(value) ?? value;
    return field.format === "bigint" && Number.isSafeInteger(value) ? BigInt(value) : value;
  }
  if (value instanceof Date && field.spec.local !== true && !Number.isNaN(value.getTime())) {
    return formatTime(value, field.format, field.spec.precision?.[0] ?? 3) ?? value;
  }
  if (!Array.isArray(value)) return value;
  const { entry } = field;
  return entry === undefined
    ? [...(value as unknown[])]
    : value.map((item: unknown) => (isObject(item) ? filled(entry, item) : item));
}

function copyUnknownFields(target: Values, layout: Layout, input: Values): void {
  if (input["unknownFields"] != null) target["unknownFields"] = input["unknownFields"];
  for (const { property, entry } of layout.fields) {
    const given = entry && input[property];
    if (!Array.isArray(given)) continue;
    for (const [index, item] of given.entries())
      if (isObject(item)) copyUnknownFields((target[property] as Values[])[index]!, entry!, item);
  }
}

function isObject(value: unknown): value is Values {
  return typeof value === "object" && value !== null;
}
