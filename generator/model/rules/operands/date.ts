import { dateOf } from "../../../../src/fix/values/instants.js";
import { locate } from "../../../source/location.js";
import type { OperandKind } from "../kind.js";
import type { Operand } from "./index.js";

/** The day of a timestamp, as it is written. */
export interface DateOf {
  readonly kind: "date";
  readonly sort: "instant";
  readonly of: Operand;
}

export const date: OperandKind<DateOf> = {
  keys: ["date"],
  read(source, reader) {
    const of = reader.operand(source["date"], locate(source, "date"), "instant");
    return of && { kind: "date", sort: "instant", of };
  },
  references: ({ of }, within) => within.operand(of),
  english: ({ of }, words) => `the date of ${words.noun(of)}`,
  code: ({ of }, code) => code.call("dateOf", code.operand(of)),
  value: ({ of }, sample) => dateOf(sample.value(of)),
  steps: ({ of }, targets, sample) =>
    sample.stepsTo(
      of,
      targets.map((target) => target.slice(0, 8) + (sample.value(of)?.slice(8) ?? "")),
    ),
};
