import type { Format } from "../../src/fix/field.js";
import { UNIONS, type Union } from "../../src/fix/values/unions.js";
import { isWholeNumber } from "./field-types.js";

/** Whether this names a union whose values a field of this format can spell. */
export function unionFits(name: unknown, format: Format): name is Union {
  if (typeof name !== "string" || !Object.hasOwn(UNIONS, name)) return false;
  return format === "text" || (name !== "Tenor" && isWholeNumber(format));
}
