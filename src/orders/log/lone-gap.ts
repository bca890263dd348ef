// A fill that is missing from a log, where no later CumQty shows it.
import { MsgType, Tag } from "../../fix/tags.js";
import { secondsBetween } from "../../fix/values/instants.js";
import { countOf, quoteValue } from "../../text/wording.js";
import type { Envelope } from "../channel.js";
import type { Order } from "../order.js";
import type { OrderProblem } from "../problem.js";
import { textAt } from "../read/values.js";
import type { Step } from "../step.js";

/** After a longer silence, the missing message may be a heartbeat that was not logged. */
const MAX_SILENCE_SECONDS = 10;

/**
 * Logs are often filtered, so gaps in their numbers mean nothing in general. It is different where a session is
 * logged whole from number 1, but for one message of the venue: that may be a fill of any order that was open.
 */
export class LoneGap {
  readonly #openOrders: () => Order[];
  #client = 0;
  #venue = 0;
  #time: string | undefined;
  #isRuledOut = false;
  /** The orders are those whose CumQty has not been seen since. */
  #doubt: { readonly problem: OrderProblem; readonly orders: Set<Order> } | undefined;

  constructor(openOrders: () => Order[]) {
    this.#openOrders = openOrders;
  }

  /** Follows the engine's own step for the message. */
  take({ from, seqNum, sendingTime, shape, message }: Envelope, step: Step): void {
    if (this.#isRuledOut) return;
    const expected = from === "client" ? ++this.#client : ++this.#venue;
    const isGap = from === "venue" && seqNum === expected + 1 && this.#doubt === undefined;
    const isLone = isGap && Number(secondsBetween(this.#time, sendingTime)) < MAX_SILENCE_SECONDS;
    if ((seqNum !== expected && !isLone) || shape.layout.msgType === MsgType.SequenceReset) return this.ruleOut(step);
    if (from === "venue") this.#time = sendingTime;
    const orders = isLone ? new Set(this.#openOrders()) : this.#doubt?.orders;
    if (orders === undefined) return;
    if (shape.role === "report" && textAt(message, shape.at.CumQty) !== undefined) orders.delete(step.order!);
    if (orders.size === 0) return this.ruleOut(step);
    if (!isLone) return;
    this.#doubt = { problem: missing(this.#venue++, [...orders]), orders };
    step.raise(this.#doubt.problem);
  }

  ruleOut(step: Step): void {
    if (this.#doubt !== undefined) step.retract(this.#doubt.problem);
    this.#doubt = undefined;
    this.#isRuledOut = true;
  }
}

function missing(seqNum: number, orders: readonly Order[]): OrderProblem {
  const order = orders.length === 1 ? orders[0] : undefined;
  const whose = order ? quoteValue(order.clOrdId ?? order.orderId) : `one of ${countOf(orders.length, "open order")}`;
  const message = `The venue's message ${seqNum} is missing, and may be a fill of ${whose}`;
  return { reason: "missing-fill", tag: Tag.MsgSeqNum, message, order };
}
