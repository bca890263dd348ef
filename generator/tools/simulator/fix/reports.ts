import { ExecType, MsgType, OrdStatus, Tag } from "../../../../src/fix/tags.js";
import type { Outline } from "./builder.js";
import { type Alternatives, FRESH_ID, type Fields, oneOf } from "./fields.js";
import { type Order, priceOf, quantityOf, standingOf, statusOf } from "./order.js";

const ExecTransType = { New: "0", Status: "3" } as const;
const NO_TRADE: Fields = { [Tag.LastQty]: 0, [Tag.LastPx]: 0 };
const NO_ORDER_ID = oneOf("NONE", 0);

export interface Refusal {
  /** OrdRejReason (103) or CxlRejReason (102). */
  readonly reason: number | Alternatives;
  readonly text: string;
}

/** The outlines of what a venue says about orders. FIX 4.3 changed how fills, replaces and status are told. */
export class Reports {
  readonly #isBefore43: boolean;

  constructor(beginString: string) {
    this.#isBefore43 = beginString < "FIX.4.3";
  }

  acknowledgement(order: Order): Outline {
    return report(order, { [Tag.ExecType]: OrdStatus.New, [Tag.OrderQty]: quantityOf(order) });
  }

  rejection(order: Order, { reason, text }: Refusal): Outline {
    return report(order, { [Tag.ExecType]: OrdStatus.Rejected }, { [Tag.OrdRejReason]: reason, [Tag.Text]: text });
  }

  /** `order` already counts the fill. */
  fill(order: Order, quantity: string): Outline {
    const essential = {
      [Tag.ExecType]: this.#byVersion(statusOf(order), ExecType.Trade),
      [Tag.LastQty]: quantity,
    };
    return { ...report(order, essential, { [Tag.LastPx]: priceOf(order) }), ifRequired: {} };
  }

  /** For a venue whose reports tell of trades, and never of an order's state. */
  bareTrade(order: Order): Outline {
    const essential = { [Tag.LastQty]: quantityOf(order) };
    return { essential, preferred: { [Tag.ExecID]: FRESH_ID, [Tag.LastPx]: priceOf(order) }, echo: order.terms };
  }

  cancellation(order: Order, origClOrdId: unknown): Outline {
    return report(order, { [Tag.ExecType]: OrdStatus.Canceled }, { [Tag.OrigClOrdID]: origClOrdId });
  }

  replacement(order: Order, origClOrdId: unknown): Outline {
    // Before FIX 4.3 a partial fill outranks "replaced" as the order's status.
    const replaced = order.filled === "0" ? OrdStatus.Replaced : statusOf(order);
    const status = oneOf(...this.#byVersion(replaced, statusOf(order)).values, OrdStatus.Replaced);
    const essential = { [Tag.ExecType]: OrdStatus.Replaced, [Tag.OrdStatus]: status };
    return report(order, essential, { [Tag.OrigClOrdID]: origClOrdId });
  }

  status(order: Order, request: Fields): Outline {
    const essential = { [Tag.ExecType]: this.#byVersion(statusOf(order), ExecType.OrderStatus) };
    return report(order, essential, { ...request, [Tag.ExecTransType]: ExecTransType.Status });
  }

  /** The answer to a status request that no order matches. */
  noSuchOrder(request: Fields, { reason, text }: Refusal): Outline {
    return {
      essential: { [Tag.ExecType]: this.#byVersion(OrdStatus.Rejected, ExecType.OrderStatus) },
      preferred: {
        [Tag.OrdStatus]: OrdStatus.Rejected,
        [Tag.ExecTransType]: ExecTransType.Status,
        [Tag.OrdRejReason]: reason,
        [Tag.Text]: text,
      },
      echo: request,
      ifRequired: { ...NO_TRADE, [Tag.OrderID]: NO_ORDER_ID, [Tag.CumQty]: 0, [Tag.LeavesQty]: 0, [Tag.AvgPx]: 0 },
    };
  }

  cancelReject(msgType: string, request: Fields, order: Order | undefined, { reason, text }: Refusal): Outline {
    return {
      preferred: {
        [Tag.CxlRejResponseTo]: msgType === MsgType.OrderCancelRequest ? 1 : 2,
        [Tag.CxlRejReason]: reason,
        [Tag.OrdStatus]: order === undefined ? OrdStatus.Rejected : statusOf(order),
        [Tag.OrderID]: order?.orderId ?? oneOf("NONE", request[Tag.OrderID], 0),
        [Tag.Text]: text,
      },
      echo: { ...order?.terms, ...request },
      ifRequired: { [Tag.OrigClOrdID]: order?.terms[Tag.ClOrdID] ?? oneOf("NONE", FRESH_ID) },
    };
  }

  /** A venue may keep to the other version's habit, so that is the second choice. */
  #byVersion(before43: string, since43: string): Alternatives {
    return this.#isBefore43 ? oneOf(before43, since43) : oneOf(since43, before43);
  }
}

function report(order: Order, essential: Fields, preferred: Fields = {}): Outline {
  return {
    essential: { [Tag.OrdStatus]: statusOf(order), ...essential },
    preferred: {
      [Tag.ExecTransType]: ExecTransType.New,
      [Tag.OrigClOrdID]: undefined,
      ...standingOf(order),
      ...preferred,
    },
    echo: order.terms,
    ifRequired: NO_TRADE,
  };
}
