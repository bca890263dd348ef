import type { Format } from "../../../src/fix/field.js";
import { compare, compareText } from "../../../src/fix/values/conditions.js";
import { compareTimes } from "../../../src/fix/values/instants.js";
import { isNumber } from "../../source/field-types.js";
import type { Sort } from "./kind.js";

const TIMES = { name: "compareTimes", order: compareTimes };

/** The function of the runtime that orders the values of each sort, and its name there. */
export const ORDERS: Readonly<Record<Sort, typeof TIMES>> = {
  number: { name: "compare", order: compare },
  text: { name: "compareText", order: compareText },
  instant: TIMES,
  clock: TIMES,
};

export function sortOf(format: Format): Sort {
  if (format === "date" || format === "timestamp" || format === "zonedTimestamp") return "instant";
  if (format === "time" || format === "zonedTime") return "clock";
  return isNumber(format) ? "number" : "text";
}

export const FORMAT_OF_SORT: Readonly<Record<Sort, Format>> = {
  number: "decimal",
  text: "text",
  instant: "timestamp",
  clock: "time",
};
