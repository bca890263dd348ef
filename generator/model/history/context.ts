import type { OrderRole } from "../../../src/fix/order-rules.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type Location, locate } from "../../source/location.js";
import type { Member, Message } from "../fix/fix-model.js";
import { ConditionReader } from "../rules/condition-reader.js";
import { describeCondition } from "../rules/english.js";
import type { Outcome } from "../rules/logic.js";
import type { Vocabulary } from "../rules/vocabulary.js";
import type { Case } from "./history-model.js";

/** What the rules of one message are read with. */
export interface Context {
  readonly message: Message;
  readonly role: OrderRole;
  readonly diagnostics: Diagnostics;
  readonly vocabulary: Vocabulary;
  /** For the message's own rules, which may name only what it has or forbids. */
  readonly own: ConditionReader;
  /** For what is said of many messages, and for meanings: a field that this one lacks counts as absent. */
  readonly shared: ConditionReader;
  /** For conditions on the order's terms. */
  readonly order: ConditionReader;
}

export function readersOf(
  { members, forbiddenTags = [] }: Message,
  header: readonly Member[],
  orderMembers: readonly Member[],
  { vocabulary, diagnostics }: Pick<Context, "vocabulary" | "diagnostics">,
): Pick<Context, "own" | "shared" | "order"> {
  const order = new ConditionReader({ ...vocabulary, holder: "dictionary's orders" }, diagnostics, {
    layouts: [orderMembers],
    header: [],
    mayLack: () => false,
  });
  const scope = { layouts: [members], header };
  return {
    order,
    own: new ConditionReader(vocabulary, diagnostics, {
      ...scope,
      order,
      mayLack: (tag) => forbiddenTags.includes(tag),
    }),
    shared: new ConditionReader(vocabulary, diagnostics, { ...scope, mayLack: () => true }),
  };
}

/** The condition under `key`; true where there is none. */
export function conditionAt<Source extends object>(
  reader: ConditionReader,
  source: Source,
  key: keyof Source & string,
): Outcome {
  const given = source[key];
  return given == null ? true : typeof given === "boolean" ? given : reader.read(given, locate(source, key));
}

/** Reports a key that the message's role has no use for. */
export function needsRole(
  { message, role, diagnostics }: Context,
  key: string,
  at: Location,
  ...roles: OrderRole[]
): boolean {
  if (roles.includes(role)) return true;
  const fault = `"${key}" is for a message whose role is ${roles.join(" or ")}, and that of ${message.name} is ${role}.`;
  diagnostics.error(at, "invalid-rule", fault, 'A message of the venue\'s own gets one with "role".');
  return false;
}

/** `X is 1 and, on the order, Y is 2`; empty where it always holds. */
export function describeCase({ when, ifOrder }: Case): string {
  const own = typeof when === "boolean" ? "" : describeCondition(when);
  if (typeof ifOrder === "boolean") return own;
  return own === ""
    ? `the order's ${describeCondition(ifOrder)}`
    : `${own} and, on the order, ${describeCondition(ifOrder)}`;
}

export function caseClause(given: Case, word = "when"): string {
  const text = describeCase(given);
  return text === "" ? "" : ` ${word} ${text}`;
}
