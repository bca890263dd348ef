// What the client asks for: orders, replaces and cancels.
import type { Values } from "../fix/layout.js";
import { OrdStatus, Tag } from "../fix/tags.js";
import { quoteValue } from "../text/wording.js";
import type { Envelope } from "./channel.js";
import { breachesOf } from "./history.js";
import { type OrderList, isOver } from "./order-list.js";
import type { OrderRecord, Request } from "./order.js";
import type { OrderProblem } from "./problem.js";
import { isSameValue, kept, realId, textAt } from "./read/values.js";
import type { Step } from "./step.js";

export function takeRequest(list: OrderList, envelope: Envelope, step: Step): void {
  const { channel, shape, message } = envelope;
  const isMass = isMassCancel(envelope);
  const kind = shape.role as Request["kind"];
  const clOrdId = kept(textAt(message, shape.at.ClOrdID));
  const holder = holderOf(envelope, clOrdId);
  step.event = isMass ? "mass-cancel" : kind;
  if (holder !== undefined && envelope.isResent) {
    step.order = holder;
    step.isRepeat = true;
    return;
  }
  const target = kind === "order" || isMass ? undefined : targetOf(list, envelope);
  step.problems = breachesOf(envelope, { about: target, terms: target?.latestTerms });
  if (isMass) return;
  const order = kind === "order" ? place(list, envelope, clOrdId, holder) : (target ?? presume(list, envelope));
  step.order = kind === "order" && holder !== undefined ? holder : order;
  order.day = channel.day;
  if (clOrdId === undefined) return;
  if (holder === undefined) channel.orders.set(clOrdId, order);
  const terms = kind === "replace" ? replacedTerms(order, envelope) : order.latestTerms;
  const { seqNum } = envelope;
  step.request = {
    kind,
    clOrdId,
    terms,
    order,
    reusesId: holder !== undefined,
    seqNum,
    unsent: undefined,
    twin: undefined,
  };
  channel.await(step.request);
}

/** The rules that a request would break. Nothing changes. */
export function tryRequest(list: OrderList, envelope: Envelope): OrderProblem[] {
  const { channel, shape, message } = envelope;
  const isAboutOrder = (shape.role === "replace" || shape.role === "cancel") && !isMassCancel(envelope);
  const about = isAboutOrder ? targetOf(list, envelope) : undefined;
  const problems = breachesOf(envelope, { about, terms: about?.latestTerms, isTrial: true });
  const clOrdId = isAboutOrder || shape.role === "order" ? textAt(message, shape.at.ClOrdID) : undefined;
  if (channel.rulebook.rules.unique?.[Tag.ClOrdID] !== undefined || envelope.isResent) return problems;
  return holderOf(envelope, clOrdId) === undefined ? problems : [duplicateClOrdId(clOrdId!), ...problems];
}

export function duplicateClOrdId(clOrdId: string): OrderProblem {
  const message = `ClOrdID (11) must be unique within the trading day, and ${quoteValue(clOrdId)} has been used`;
  return { reason: "duplicate-id", tag: Tag.ClOrdID, message };
}

/** The order that a replace or a cancel names. */
export function targetOf(list: OrderList, envelope: Envelope): OrderRecord | undefined {
  const { channel, shape, message } = envelope;
  const origClOrdId = textAt(message, shape.at.OrigClOrdID);
  const orderId = realId(textAt(message, shape.at.OrderID));
  return (
    (origClOrdId === undefined ? undefined : channel.orders.get(origClOrdId)) ??
    (orderId === undefined ? undefined : list.byOrderId.all(orderId).find((order) => order.channel === channel))
  );
}

export function isMassCancel({ shape, message, header }: Envelope): boolean {
  return shape.role === "massCancel" || shape.is.massCancel?.(message, header) === true;
}

/** The open orders that a mass cancel is for, or that an order's instruction cancels. */
export function sweptBy(envelope: Envelope): OrderRecord[] {
  const { channel, shape, message, header } = envelope;
  const isMass = isMassCancel(envelope);
  if (!isMass && shape.is.cancelsEarlier?.(message, header) !== true) return [];
  const { at } = shape;
  const alike = shape.rules.cancelsAlike ?? [at.Symbol, at.SecurityID, at.Side].flatMap((property) => property ?? []);
  const own = channel.orders.get(textAt(message, at.ClOrdID) ?? "");
  // A mass cancel that leaves a field out is for any value of it. An order without an account is of no other's.
  const isLike = ({ terms }: OrderRecord): boolean =>
    alike.every((key) => (isMass && message[key] === undefined) || isSameValue(message[key], terms[key], false));
  const isInScope = (about: OrderRecord): boolean =>
    breachesOf(envelope, { about, terms: about.terms, isTrial: true }).every(({ reason }) => reason !== "order-rule");
  return [...new Set(channel.orders.values())].filter(
    (order) => order.state === "open" && order !== own && isLike(order) && isInScope(order),
  );
}

/** The venue has refused the request, or it never went. */
export function refuse(request: Request, state: "done" | "never-sent"): void {
  const { order } = request;
  order.channel.settle(request);
  if (request.kind !== "order") return;
  order.state = state;
  if (state === "done") order.ordStatus = OrdStatus.Rejected;
}

export function accept(request: Request): void {
  const { order, clOrdId } = request;
  order.channel.settle(request);
  order.extend(clOrdId);
  order.exists = true;
  if (request.kind === "replace") order.terms = request.terms;
  if (request.reusesId) order.channel.orders.set(clOrdId, order);
}

/** The order that still has a claim on the id. */
function holderOf({ channel, isOld }: Envelope, clOrdId: string | undefined): OrderRecord | undefined {
  const holder = clOrdId === undefined ? undefined : channel.orders.get(clOrdId);
  if (holder === undefined || (isOver(holder) && !isOld) || holder.state === "never-sent" || !holder.exists)
    return undefined;
  return holder;
}

function place(list: OrderList, envelope: Envelope, clOrdId: string | undefined, holder?: OrderRecord): OrderRecord {
  const { channel, shape, message } = envelope;
  const order = list.add(channel, shape, shape.termsOf(message));
  channel.hasPlaced = true;
  order.clOrdId = clOrdId;
  // A second order with one id is listed only if the venue takes it.
  order.exists = holder === undefined;
  // One that is sent again may have traded before the log starts.
  order.isAnchored = !envelope.isResent;
  return order;
}

/** A log may start after the order that a request names. Whether there is one, the answer will show. */
function presume(list: OrderList, { channel, shape, message }: Envelope): OrderRecord {
  const order = list.add(channel, shape, shape.termsOf(message));
  order.clOrdId = kept(textAt(message, shape.at.OrigClOrdID));
  order.orderId = kept(realId(textAt(message, shape.at.OrderID)));
  if (order.clOrdId !== undefined) channel.orders.set(order.clOrdId, order);
  if (order.orderId !== undefined) list.byOrderId.add(order.orderId, order);
  return order;
}

function replacedTerms({ latestTerms }: OrderRecord, { shape, message }: Envelope): Values {
  const stay = Object.entries(latestTerms).filter(([key]) => !shape.rules.removesOmitted || !shape.terms.has(key));
  return shape.termsOf(message, Object.fromEntries(stay));
}
