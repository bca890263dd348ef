// One message of an order's life in words: what happened, and what it changed.
import { Tag } from "../../../src/fix/tags.js";
import type { Order } from "../../../src/orders/order.js";
import { isSameDecimal } from "../../../src/orders/read/values.js";
import type { OrderEvent, Standing, Step } from "../../../src/orders/step.js";
import type { Trade } from "../../../src/orders/trade.js";
import { standardMasker } from "../../../src/text/secrets.js";
import type { LoggedMessage } from "../logs/logged-message.js";
import type { Wording } from "./wording.js";

export interface Moment {
  readonly isRequest: boolean;
  /** `Fill`, `Cancel request` */
  readonly title: string;
  /** `30 at 10.5, trade E2; CumQty 0 → 30` */
  readonly detail: string;
}

const TITLES: Readonly<Record<OrderEvent, string>> = {
  order: "Order",
  replace: "Replace request",
  cancel: "Cancel request",
  "mass-cancel": "Mass cancel",
  "pending-new": "Pending new",
  new: "Accepted",
  fill: "Fill",
  bust: "Bust",
  correction: "Correction",
  "pending-cancel": "Pending cancel",
  canceled: "Canceled",
  "pending-replace": "Pending replace",
  replaced: "Replaced",
  rejected: "Rejected",
  expired: "Expired",
  "done-for-day": "Done for day",
  stopped: "Stopped",
  suspended: "Suspended",
  restated: "Restated",
  status: "Status",
  other: "Report",
  "request-rejected": "Request refused",
  "trade-report": "Trade report",
  "trade-report-answer": "Answer",
  none: "",
};

/** Call it before the next message is taken, since it reads the order as it stands. */
export function momentOf(step: Step, order: Order, message: LoggedMessage, wording: Wording): Moment {
  const { event, isRepeat, was } = step;
  const isRequest = event === "order" || event === "replace" || event === "cancel";
  const title = TITLES[event];
  if (isRepeat) return { isRequest, title, detail: "seen before" };
  const clOrdId = wording.field(message.body, Tag.ClOrdID);
  if (isRequest) return { isRequest, title, detail: requestDetail(event, clOrdId, order, message, wording) };
  let detail = "";
  for (const trade of step.trades) detail = listed(detail, "; ", tradeDetail(trade));
  if (clOrdId !== undefined && (clOrdId !== order.clOrdId || clOrdId !== was?.clOrdId))
    detail = listed(detail, "; ", clOrdId);
  if (was !== undefined) detail = listed(detail, "; ", changesOf(was, order, wording));
  const text = wording.field(message.body, Tag.Text);
  if (text !== undefined) detail = listed(detail, "; ", `"${standardMasker.value(Tag.Text, text)}"`);
  return { isRequest, title, detail };
}

function requestDetail(
  event: OrderEvent,
  clOrdId = "",
  order: Order,
  { body }: LoggedMessage,
  wording: Wording,
): string {
  if (event === "order") return `${clOrdId}: ${wording.terms(body)}`;
  const { pending, terms } = order;
  const changes =
    event === "cancel" ? [] : wording.changes(pending.at(-2)?.terms ?? terms, pending.at(-1)?.terms ?? terms);
  return changes.length === 0 ? clOrdId : `${clOrdId}: ${changes.join(", ")}`;
}

function tradeDetail({ id, event, quantity, price, previous, multileg, symbol }: Trade): string {
  const before = event === "correction" && previous !== undefined ? `${previous.quantity} at ${previous.price} → ` : "";
  const leg = multileg === "leg" ? ` of the leg ${symbol}` : "";
  return quantity === "" ? `trade ${id}` : `${before}${quantity} at ${price}${leg}, trade ${id}`;
}

function changesOf(was: Standing, order: Order, wording: Wording): string {
  let changes = "";
  for (const change of wording.changes(was.terms, order.terms))
    if (!change.startsWith("OrderQty ")) changes = listed(changes, ", ", change);
  if (was.orderId !== order.orderId) changes = withChange(changes, "OrderID", was.orderId, order.orderId);
  if (was.ordStatus !== order.ordStatus) {
    const before = was.ordStatus && wording.value(Tag.OrdStatus, was.ordStatus);
    changes = withChange(
      changes,
      "OrdStatus",
      before,
      order.ordStatus && wording.value(Tag.OrdStatus, order.ordStatus),
    );
  }
  if (!isSameDecimal(was.orderQty, order.orderQty))
    changes = withChange(changes, "OrderQty", was.orderQty, order.orderQty);
  if (!isSameDecimal(was.cumQty ?? "0", order.cumQty))
    changes = withChange(changes, "CumQty", was.cumQty, order.cumQty);
  if (was.leavesQty !== undefined && !isSameDecimal(was.leavesQty, order.leavesQty))
    changes = withChange(changes, "LeavesQty", was.leavesQty, order.leavesQty);
  return changes;
}

function withChange(changes: string, name: string, before: string | undefined, after: string | undefined): string {
  if (after === undefined) return changes;
  return listed(changes, ", ", before === undefined ? `${name} ${after}` : `${name} ${before} → ${after}`);
}

function listed(list: string, separator: string, item: string): string {
  return list === "" || item === "" ? list + item : list + separator + item;
}
