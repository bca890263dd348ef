import type { Computed } from "../../../../src/fix/values/operands.js";
import { digitsText } from "../../../../src/fix/values/short-numbers.js";

/** A sample holds every value as text. */
export function asText(value: Computed): string | undefined {
  return value === undefined ? undefined : digitsText(value);
}
