// The refusals that are no ExecutionReport: OrderCancelReject, Reject and BusinessMessageReject.
import { OrdStatus, Tag } from "../fix/tags.js";
import { compareDecimals } from "../text/decimal.js";
import type { Envelope } from "./channel.js";
import { breachesOf } from "./history.js";
import type { OrderList } from "./order-list.js";
import type { OrderRecord, Request } from "./order.js";
import { isPending } from "./read/report.js";
import { kept, realId, textAt } from "./read/values.js";
import { refuse } from "./requests.js";
import { isStale, stateOf } from "./standing.js";
import type { Step } from "./step.js";
import type { Submissions } from "./submissions.js";
import { differenceOf } from "./tally.js";

export function takeCancelReject(list: OrderList, envelope: Envelope, step: Step): void {
  const { channel, shape, message } = envelope;
  const clOrdId = textAt(message, shape.at.ClOrdID);
  const origClOrdId = textAt(message, shape.at.OrigClOrdID);
  const orderId = realId(textAt(message, shape.at.OrderID));
  let request = clOrdId === undefined ? undefined : channel.awaited.get(clOrdId);
  while (request?.kind === "order") request = request.twin;
  const names = { event: "request", clOrdId, origClOrdId, orderId, side: undefined, symbol: undefined } as const;
  const order = request?.order ?? list.find(envelope, names);
  step.event = "request-rejected";
  if (order !== undefined) step.concern(order);
  step.isRepeat = request === undefined && order !== undefined && isAnswered(order, envelope, clOrdId);
  if (step.isRepeat) return;
  step.problems = breachesOf(envelope, { about: order, terms: order?.terms });
  if (request !== undefined) refuse(request, "done");
  if (order === undefined || isStale(order, envelope)) return;
  const ordStatus = textAt(message, shape.at.OrdStatus);
  if (ordStatus === undefined || ordStatus === OrdStatus.Rejected) return resume(order, ordStatus !== undefined);
  order.exists = true;
  order.orderId ??= kept(orderId);
  order.ordStatus = ordStatus;
  order.state = stateOf(order, false);
  suspectHole(order, step);
}

export function takeReject(submissions: Submissions, envelope: Envelope, step: Step): void {
  const { channel, shape, message } = envelope;
  const number = textAt(message, shape.at.RefSeqNum);
  const seqNum = number === undefined ? undefined : Number(number);
  const id = textAt(message, shape.at.BusinessRejectRefID);
  const request: Request | undefined =
    (seqNum === undefined ? undefined : channel.awaitedAt(seqNum)) ??
    (id === undefined ? undefined : channel.awaited.get(id));
  if (request === undefined) return submissions.refuse(envelope, seqNum, id, step);
  refuse(request, "done");
  const isOfOrder = request.kind === "order" && !request.reusesId;
  step.event = isOfOrder ? "rejected" : "request-rejected";
  step.order = request.kind === "order" ? (channel.orders.get(request.clOrdId) ?? request.order) : request.order;
  if (request.kind !== "order") resume(request.order, false);
}

/** The request is one that we saw, and it awaits nothing. */
function isAnswered(order: OrderRecord, { channel, isResent }: Envelope, clOrdId: string | undefined): boolean {
  const isOurs = order.isPlaced && clOrdId !== undefined && order.channel.orders.get(clOrdId) === order;
  return isOurs && (isResent || channel !== order.channel);
}

/**
 * After a refusal that gives no status of the order. Rejected there means "unknown order", which venues also say of
 * one that has ended, so it ends only an order that was never acknowledged.
 */
export function resume(order: OrderRecord, isUnknown: boolean): void {
  if (isUnknown && order.state === "in-doubt") {
    for (const request of order.pending) refuse(request, "done");
  } else if (isPending(order.ordStatus) && order.pending.length === 0) {
    order.ordStatus = Number(order.cumQty ?? 0) > 0 ? OrdStatus.PartiallyFilled : OrdStatus.New;
    order.state = stateOf(order, false);
  }
}

/** A refusal has no CumQty, but its status may show a fill that was not seen. */
function suspectHole(order: OrderRecord, step: Step): void {
  const { ordStatus, orderQty, cumQty = "0", isAnchored, legs } = order;
  if (!isAnchored || legs !== undefined || order.difference?.suspicion !== undefined) return;
  const isFilled = ordStatus === OrdStatus.Filled;
  const total = orderQty ?? textAt(order.terms, order.shape.at.OrderQty) ?? "0";
  const isShort = isFilled ? compareDecimals(cumQty, total) < 0 : Number(cumQty) === 0;
  if (!isShort || (!isFilled && ordStatus !== OrdStatus.PartiallyFilled)) return;
  const status = isFilled ? "Filled (2)" : "PartiallyFilled (1)";
  const message = `OrdStatus (39) is ${status}, but the fills add up to ${cumQty}: a fill is missing`;
  step.raise((differenceOf(order).suspicion = { reason: "missing-fill", tag: Tag.OrdStatus, message }));
}
