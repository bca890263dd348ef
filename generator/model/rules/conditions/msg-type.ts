import { listOf } from "../../../../src/text/wording.js";
import type { ConditionKind } from "../kind.js";

/** Only in the header's rules: the message is of one of these types. */
export interface MsgType {
  readonly kind: "msgType";
  readonly values: readonly string[];
}

export const msgType: ConditionKind<MsgType> = {
  references: () => [],
  english: ({ values }, words) => `MsgType (35) ${words.verb(`be ${listOf(values, "or")}`)}`,
  code: ({ values }, negated, code) => [code.test(negated, "isOneOf", code.msgType, ...values.map(code.literal))],
  holds: ({ values }, sample) => values.includes(sample.msgType),
  steps: () => [],
};
