import type { Problem } from "../../../../../src/fix/problem.js";
import { OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import type { Order } from "../../../../../src/orders/order.js";
import type { InvalidMessage } from "../../../../../src/session/session.js";
import { memberWithTag } from "../../../../analysis/samples/draft.js";
import type { Cause } from "../../../../model/history/simulation.js";
import { isOrderRequest } from "../catalogue.js";
import type { Stage } from "../stage.js";

export interface Refusal {
  readonly cause: Cause;
  readonly text: string;
  /** The field at fault, where it is one. */
  readonly tag?: number | undefined;
}

export const UNKNOWN_ORDER: Refusal = { cause: "unknownOrder", text: "Unknown order" };

const ENDINGS: Readonly<Record<string, string>> = {
  [OrdStatus.Filled]: "filled",
  [OrdStatus.Canceled]: "canceled",
  [OrdStatus.Rejected]: "rejected",
  [OrdStatus.Expired]: "expired",
};

export function tooLate({ state, ordStatus = "" }: Order): Refusal | undefined {
  if (state !== "done") return undefined;
  return { cause: "tooLate", text: `Too late: the order is ${ENDINGS[ordStatus] ?? "done"}` };
}

/** For an order, a cancel or a replace whose only faults lie in the dictionary's "badFields". Any other is the session's. */
export function refusalOfInvalid(
  { dictionary, catalogue }: Stage,
  { partial, problems }: Pick<InvalidMessage, "problems"> & { readonly partial: object | undefined },
): Refusal | undefined {
  const layout = partial && catalogue.named((partial as { kind: string }).kind);
  if (layout === undefined || !isOrderRequest(layout)) return undefined;
  const isOfBusiness = ({ reason, tag = Tag.MsgType }: Problem): boolean =>
    dictionary.simulation.badFields.has(tag) &&
    (reason === "value-incorrect" ||
      (reason === "required-tag-missing" && memberWithTag(layout, tag)?.required === false));
  if (!problems.every(isOfBusiness)) return undefined;
  return { cause: "brokenRule", text: problems[0]!.message, tag: problems[0]!.tag };
}
