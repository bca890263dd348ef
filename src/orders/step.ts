import type { Order, Request } from "./order.js";
import type { OrderProblem } from "./problem.js";
import type { ReportEvent } from "./read/report.js";
import type { Submission } from "./submissions.js";
import type { Findings } from "./tally.js";
import type { Trade } from "./trade.js";

export type OrderEvent =
  | "order"
  | "replace"
  | "cancel"
  | "mass-cancel"
  | ReportEvent
  /** A replace or a cancel was refused, or an order whose id was in use. The order stays as it was. */
  | "request-rejected"
  | "trade-report"
  | "trade-report-answer"
  /** The message has nothing to do with orders. */
  | "none";

export type Standing = Pick<Order, "clOrdId" | "orderId" | "ordStatus" | "orderQty" | "cumQty" | "leavesQty" | "terms">;

const NONE: readonly never[] = [];

/** What one message did. */
export class Step implements Findings {
  event: OrderEvent = "none";
  order: Order | undefined = undefined;
  /** The order before the venue's message. */
  was: Standing | undefined = undefined;
  sendingTime: string | undefined = undefined;
  /** @internal What the client's message now awaits an answer to. */
  request: Request | undefined = undefined;
  submission: Submission | undefined = undefined;
  /** The message had been seen before, and changed nothing. */
  isRepeat = false;
  /** The fills, corrections and busts that are news. */
  trades: readonly Trade[] = NONE;
  problems: readonly OrderProblem[] = NONE;
  /** Problems of earlier messages that this one explains, such as a missing fill that has now come. */
  retracted: readonly OrderProblem[] = NONE;

  /** @internal */
  concern(order: Order): void {
    const { clOrdId, orderId, ordStatus, orderQty, cumQty, leavesQty, terms } = order;
    this.order = order;
    this.was = { clOrdId, orderId, ordStatus, orderQty, cumQty, leavesQty, terms };
  }

  /** @internal */
  raise(problem: OrderProblem): void {
    this.problems = [...this.problems, problem];
  }

  /** @internal */
  retract(problem: OrderProblem): void {
    this.retracted = [...this.retracted, problem];
  }
}
