// All orders, and the search for the one that a report is about.
import type { Values } from "../fix/layout.js";
import type { Channel, Envelope } from "./channel.js";
import { IdIndex } from "./id-index.js";
import { OrderRecord } from "./order.js";
import { directionOf, isOvernight } from "./read/meanings.js";
import type { Report } from "./read/report.js";
import type { Shape } from "./read/shape.js";
import { textAt } from "./read/values.js";

export type Names = Pick<Report, "clOrdId" | "origClOrdId" | "orderId" | "side" | "symbol"> & {
  readonly event: Report["event"] | "request";
};

export class OrderList {
  /** In order of first appearance, with those that only a request has named. */
  records: OrderRecord[] = [];
  readonly channels: Channel[] = [];
  readonly byOrderId = new IdIndex<OrderRecord>();
  #count = 0;

  add(channel: Channel, shape: Shape, terms: Values): OrderRecord {
    const order = new OrderRecord(this.#count++, channel, shape, terms);
    this.records.push(order);
    return order;
  }

  find(envelope: Envelope, names: Names): OrderRecord | undefined {
    const { channel } = envelope;
    const { clOrdId, origClOrdId, orderId } = names;
    const own = current(named(channel, clOrdId), envelope, names);
    if (own !== undefined && (orderId === undefined || own.orderId === orderId) && origClOrdId === undefined)
      return own;
    const earlier = current(named(channel, origClOrdId), envelope, names);
    if (own !== undefined && own === earlier && (own.isPlaced || own.orderId === orderId)) return own;
    // One id may stand on the reports of many orders: a mass cancel's, or one that two clients of a drop copy chose.
    if (own !== undefined && own.orderId === undefined && earlier === undefined) return own;
    return (
      this.#withOrderId(envelope, names) ??
      earlier ??
      (own !== undefined && (own.isPlaced || orderId === undefined || names.event === "replaced") ? own : undefined) ??
      this.#placedElsewhere(envelope, names)
    );
  }

  #withOrderId(envelope: Envelope, names: Names): OrderRecord | undefined {
    if (names.orderId === undefined) return undefined;
    const { clOrdId, origClOrdId, event } = names;
    return this.byOrderId.all(names.orderId).find((order) => {
      if (current(order, envelope, names) === undefined) return false;
      if (named(order.channel, clOrdId) === order || named(order.channel, origClOrdId) === order) return true;
      if (order.channel === envelope.channel) return event !== "new" || !clOrdId || order.clOrdId === undefined;
      return (clOrdId === undefined || order.clOrdId === undefined) && isAlike(order, names);
    });
  }

  /** A drop copy may be ahead of the session that placed the order. */
  #placedElsewhere(envelope: Envelope, names: Names): OrderRecord | undefined {
    if (envelope.channel.hasPlaced || names.event === "request") return undefined;
    for (const channel of this.channels) {
      const order = channel.hasPlaced ? named(channel, names.clOrdId) : undefined;
      if (order === undefined || current(order, envelope, names) === undefined || !isAlike(order, names)) continue;
      if (order.orderId === undefined || names.orderId === undefined || order.pending.length > 0) return order;
    }
    return undefined;
  }
}

function named(channel: Channel, clOrdId: string | undefined): OrderRecord | undefined {
  return clOrdId === undefined ? undefined : channel.orders.get(clOrdId);
}

/** Ids may start again each day, so what starts an order is not about one that an earlier day ended. */
function current(order: OrderRecord | undefined, { isOld }: Envelope, { event }: Names): OrderRecord | undefined {
  if (order === undefined || isOld || !isOver(order)) return order;
  const starts = event === "new" || event === "pending-new" || event === "rejected";
  return order.pending.length === 0 && (starts || (event === "fill" && order.state === "done")) ? undefined : order;
}

export function isOver(order: OrderRecord, today = order.channel.day): boolean {
  return (
    order.day < today &&
    (order.state === "done" || order.state === "never-sent" || !isOvernight(order.shape, order.terms))
  );
}

function isAlike({ shape, terms }: OrderRecord, names: Names): boolean {
  const [side, symbol] = [textAt(terms, shape.at.Side), textAt(terms, shape.at.Symbol)];
  const isSameSide = side === undefined || names.side === undefined || directionOf(side) === directionOf(names.side);
  return isSameSide && (symbol === undefined || names.symbol === undefined || symbol === names.symbol);
}
