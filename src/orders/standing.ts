// Where an order stands after the venue's word on it.
import { OrdStatus } from "../fix/tags.js";
import type { Envelope } from "./channel.js";
import type { OrderRecord, OrderState } from "./order.js";
import { isOvernight } from "./read/meanings.js";
import { type Report, isPending } from "./read/report.js";
import { asDecimal, shared, textAt } from "./read/values.js";

/** Whether the venue has said something later of the order, as it has when a gap is filled. */
export function isStale({ heardOn, heardAt }: OrderRecord, { channel, isResent, place }: Envelope): boolean {
  return isResent && heardOn === channel && place < heardAt && place > 0;
}

export function takeWord(order: OrderRecord, envelope: Envelope, report: Report): void {
  const { channel, shape, message, place } = envelope;
  const { orderQty = order.orderQty, cumQty = order.cumQty } = report;
  const leavesQty = textAt(message, shape.at.LeavesQty);
  order.ordStatus = report.ordStatus ?? order.ordStatus;
  if (orderQty !== order.orderQty) order.orderQty = shared(orderQty);
  order.cumQty = shared(cumQty);
  if (leavesQty !== undefined) order.leavesQty = shared(asDecimal(leavesQty));
  order.avgPx = shared(textAt(message, shape.at.AvgPx)) ?? order.avgPx;
  order.heardOn = channel;
  order.heardAt = place;
  order.state = stateOf(order, report.event === "canceled" && !isPending(report.ordStatus));
}

export function stateOf(order: OrderRecord, isCanceled: boolean): OrderState {
  const { ordStatus, orderQty, cumQty = order.filledQty } = order;
  switch (ordStatus) {
    case OrdStatus.Filled:
    case OrdStatus.Canceled:
    case OrdStatus.Rejected:
    case OrdStatus.Expired:
      return "done";
    case OrdStatus.DoneForDay:
    case OrdStatus.Calculated:
      return isOvernight(order.shape, order.terms) && Number(cumQty) < Number(orderQty) ? "open" : "done";
    default: {
      const isComplete = order.legs === undefined && Number(orderQty) > 0 && Number(cumQty) >= Number(orderQty);
      return isCanceled || (isComplete && !isPending(ordStatus)) ? "done" : "open";
    }
  }
}
