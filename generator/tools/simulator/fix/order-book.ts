import { Tag } from "../../../../src/fix/tags.js";
import type { Built, Outline } from "./builder.js";
import { type Fields, only, textOf } from "./fields.js";
import { isForOneLeg, reportsByLeg } from "./legs.js";
import type { Line } from "./line.js";
import { type Order, firstHalfOf, isPositive, leavesOf, withFill } from "./order.js";
import { Reports } from "./reports.js";

const MARKET = "1";
const IMMEDIATE_OR_CANCEL = "3";
const FILL_OR_KILL = "4";

/** An order's place in the book, through all its changes. */
export interface Booking {
  order: Order;
  readonly route: Fields | undefined;
}

/** One session's orders, and their fills. */
export class OrderBook {
  readonly reports: Reports;
  readonly #line: Line;
  readonly #open = new Set<Booking>();
  readonly #byClOrdId = new Map<string | undefined, Booking>();
  readonly #byOrderId = new Map<string | undefined, Booking>();

  constructor(line: Line) {
    this.#line = line;
    this.reports = new Reports(line.stage.dictionary.beginString);
    line.session.onEvent(({ type }) => type === "reset" && this.#forgetFinished());
  }

  get open(): Booking[] {
    return [...this.#open];
  }

  withClOrdId(id: string | undefined): Booking | undefined {
    return this.#byClOrdId.get(id);
  }

  withOrderId(id: string | undefined): Booking | undefined {
    return this.#byOrderId.get(id);
  }

  /** Acknowledges the order, and sees to its fills. */
  enter(order: Order, route?: Fields): void {
    const booking = { order, route };
    const isAcknowledged = this.change(booking, order, this.reports.acknowledgement(order));
    const [ordType, timeInForce] = [textOf(order.terms, Tag.OrdType), textOf(order.terms, Tag.TimeInForce)];
    const isImmediate = ordType === MARKET || timeInForce === IMMEDIATE_OR_CANCEL || timeInForce === FILL_OR_KILL;
    if (isAcknowledged && !isImmediate) this.#rest(booking);
    else if (!this.#fill(booking, leavesOf(order)) && !isAcknowledged) this.tell(this.reports.bareTrade(order), route);
  }

  /** Reports the order's new state and keeps it. Where the dictionary cannot report it, nothing changes. */
  change(booking: Booking, order: Order, report: Outline): boolean {
    const built = this.tell(report, booking.route);
    if (built === undefined) return false;
    booking.order = { ...order, orderId: order.orderId ?? textOf(built.fields, Tag.OrderID) };
    const clOrdId = textOf(order.terms, Tag.ClOrdID);
    if (clOrdId !== undefined) this.#byClOrdId.set(clOrdId, booking);
    if (booking.order.orderId !== undefined) this.#byOrderId.set(booking.order.orderId, booking);
    if (isPositive(leavesOf(order))) this.#open.add(booking);
    else this.#open.delete(booking);
    return true;
  }

  /** Sends an execution report, or one for each leg where the venue reports those apart. Gives the first. */
  tell(report: Outline, route: Fields | undefined): Built | undefined {
    const { executionReports } = this.#line.stage.catalogue;
    const [first = report, ...others] = executionReports.some(isForOneLeg) ? reportsByLeg(report) : [];
    const built = this.#line.say(executionReports, first, route);
    for (const other of built === undefined ? [] : others) {
      const preferred = { ...other.preferred, ...only(built!.fields, [Tag.OrderID]) };
      this.#line.say(executionReports, { ...other, preferred }, route);
    }
    return built;
  }

  /** New sequence numbers stand for a new day, on which old ClOrdIDs may be used again. */
  #forgetFinished(): void {
    for (const index of [this.#byClOrdId, this.#byOrderId]) {
      for (const [id, booking] of index) if (!this.#open.has(booking)) index.delete(id);
    }
  }

  #rest(booking: Booking): void {
    this.#line.timers.after(this.#line.stage.settings.fillDelay, () => {
      if (!this.#open.has(booking)) return;
      if (this.#fill(booking, firstHalfOf(booking.order))) this.#rest(booking);
      else this.#fill(booking, leavesOf(booking.order));
    });
  }

  #fill(booking: Booking, quantity: string): boolean {
    if (!isPositive(quantity)) return false;
    const order = withFill(booking.order, quantity);
    return this.change(booking, order, this.reports.fill(order, quantity));
  }
}
