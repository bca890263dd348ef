import { exactDecimal } from "../../text/decimal.js";
import type { Field } from "../field.js";
import type { Layout, Values } from "../layout.js";
import { formatTime } from "../../text/time.js";

/** Given to a constructor by the decoder, which fills in nothing. */
export const blank = /* @__PURE__ */ Symbol("blank") as never;

/**
 * Copies a constructor's input into a message, in the form that messages hold. What cannot be converted is copied as it
 * is, for `validate` to report. The cost follows the fields given, not the hundreds that a message may have.
 */
export function fill(target: object, layout: Layout, input: unknown): void {
  if (input === blank) return;
  const kind = (target as Values)["kind"];
  fillValues(
    target as Values,
    layout,
    (input ?? {}) as Values,
    kind !== undefined && (input as Values)?.["kind"] === kind,
  );
}

/** `isCopy`: the input is a message of the same kind, so the unknown tags that it kept still belong. */
function fillValues(target: Values, layout: Layout, input: Values, isCopy: boolean): void {
  for (const property in input) {
    const value = input[property];
    if (value === undefined || value === null) continue;
    const field = layout.byProperty(property);
    if (field !== undefined) target[property] = converted(field, value, isCopy);
    else if (isCopy && property === "unknownFields") target[property] = value;
  }
  for (const { property, format, spec } of layout.constants) {
    target[property] ??= format === "list" || format === "charList" ? [spec.constant] : spec.constant;
  }
}

function converted(field: Field, value: unknown, isCopy: boolean): unknown {
  if (typeof value === "string") return value;
  if (typeof value === "number") {
    if (field.format === "decimal") return exactDecimal(value) ?? value;
    return field.format === "bigint" && Number.isSafeInteger(value) ? BigInt(value) : value;
  }
  if (value instanceof Date && field.spec.local !== true && !Number.isNaN(value.getTime())) {
    return formatTime(value, field.format, field.spec.precision?.[0] ?? 3) ?? value;
  }
  const { entry: entryLayout } = field;
  if (!Array.isArray(value)) return value;
  if (entryLayout === undefined) return [...(value as unknown[])];
  return value.map((given: unknown) => {
    if (typeof given !== "object" || given === null) return given;
    const entry = entryLayout.create();
    fillValues(entry, entryLayout, given as Values, isCopy);
    return entry;
  });
}
