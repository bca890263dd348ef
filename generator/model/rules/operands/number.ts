import { sum } from "../../../../src/fix/values/operands.js";
import { locate } from "../../../source/location.js";
import type { OperandKind } from "../kind.js";
import { asText } from "./computed.js";
import type { Operand } from "./index.js";

/** A text read as a number, so that `017` equals 17. */
export interface NumberIn {
  readonly kind: "number";
  readonly sort: "number";
  readonly of: Operand;
}

export const number: OperandKind<NumberIn> = {
  keys: ["number"],
  read(source, reader) {
    const of = reader.operand(source["number"], locate(source, "number"), "text");
    return of && { kind: "number", sort: "number", of };
  },
  references: ({ of }, within) => within.operand(of),
  english: ({ of }, words) => `the number in ${words.noun(of).replace(/^the text in /, "")}`,
  // A sum of one term is that term as a number.
  code: ({ of }, code) => code.call("sum", code.operand(of)),
  value: ({ of }, sample) => asText(sum(sample.value(of))),
  steps: ({ of }, targets, sample) => sample.stepsTo(of, targets),
};
