import { Tag } from "../../../../../src/fix/tags.js";
import { Queue } from "../../../../../src/net/queue.js";
import { divideDecimals } from "../../../../../src/text/arithmetic.js";
import { compareDecimals } from "../../../../../src/text/decimal.js";
import { decimalAt } from "../build/fields.js";
import type { Line } from "../line.js";
import { type Booking, type OrderBook, isOwn, isUnacknowledged } from "./book.js";
import type { Executions } from "./executions.js";
import { Expiries } from "./expiries.js";
import { isForAuction, isPositive, leavesOf, priceOf } from "./standing.js";

/** What happens to orders by itself: they fill, expire, and are canceled when the line drops. */
export class Working {
  readonly expiries: Expiries;
  readonly #line: Line;
  readonly #book: OrderBook;
  readonly #executions: Executions;
  /** All rest equally long, so the first is due first and one timer serves them. */
  readonly #resting = new Queue<{ readonly booking: Booking; readonly due: number }>();
  readonly #isResting = new Set<Booking>();
  #hasTimer = false;

  constructor(line: Line, book: OrderBook, executions: Executions) {
    this.#line = line;
    this.#book = book;
    this.#executions = executions;
    this.expiries = new Expiries(line, book, executions);
    line.session.onEvent(({ type }) => {
      if (type === "disconnected") for (const booking of book.open) this.#cancelIfAway(booking);
    });
  }

  /** Acknowledges the order, unless a script has, and sees to its fills. */
  start(booking: Booking): void {
    const { order } = booking;
    const isAcknowledged = !isUnacknowledged(order) || this.#executions.acknowledge(booking);
    const { market, immediate } = this.#book.blotter.meaningsOf(order);
    booking.isWorked = true;
    if (order.state === "done") return;
    const isAtOnce = immediate || (market && !isForAuction(this.#book.standingOf(booking)));
    if (isAtOnce || !isAcknowledged) this.#fill(booking, true);
    if (order.state === "open" && immediate) this.#executions.cancelUnasked(booking);
    // A message may be handled after the connection that brought it has gone.
    if (this.#line.session.state === "disconnected") this.#cancelIfAway(booking);
    this.expiries.watch(booking);
    this.rest(booking);
  }

  /** An open order fills once it has rested. */
  rest(booking: Booking): void {
    const { fillDelay, clock } = this.#line.stage.settings;
    if (fillDelay === Infinity || !booking.isWorked || booking.order.state !== "open" || this.#isResting.has(booking))
      return;
    this.#isResting.add(booking);
    this.#resting.push({ booking, due: clock.elapsed() + fillDelay });
    this.#setTimer();
  }

  #setTimer(): void {
    const first = this.#resting.peek();
    if (this.#hasTimer || first === undefined) return;
    this.#hasTimer = true;
    const delay = Math.max(0, first.due - this.#line.stage.settings.clock.elapsed());
    this.#line.timers.after(delay, () => void this.#fillThoseDue(first.due));
  }

  async #fillThoseDue(due: number): Promise<void> {
    const now = Math.max(due, this.#line.stage.settings.clock.elapsed());
    while ((this.#resting.peek()?.due ?? Infinity) <= now && this.#line.session.state !== "closed") {
      const { booking } = this.#resting.shift()!;
      this.#isResting.delete(booking);
      try {
        if (booking.order.state === "open" && this.#fill(booking, false)) this.rest(booking);
      } catch (error) {
        this.#line.fail(error);
      }
      if (this.#line.congestion !== undefined) await this.#line.congestion;
    }
    this.#hasTimer = false;
    this.#setTimer();
  }

  /** Half of an order that has not traded, in whole units, where the order and the venue allow it. Else the rest. */
  #fill(booking: Booking, isWhole: boolean): boolean {
    const order = this.#book.standingOf(booking);
    const leaves = leavesOf(order);
    const half = divideDecimals(leaves, 2, 0, "trunc");
    const isLocked = isForAuction(order) && this.#executions.restate(booking, "locked");
    const mayBeHalved =
      !isWhole &&
      !isLocked &&
      !isPositive(order.filled) &&
      !this.#book.blotter.meaningsOf(booking.order).allOrNone &&
      compareDecimals(half, decimalAt(order.terms, Tag.MinQty) ?? "0") >= 0;
    return (mayBeHalved ? [half, leaves] : [leaves])
      .filter(isPositive)
      .some((quantity) => this.#executions.fill(booking, { quantity, price: priceOf(order) }, order));
  }

  #cancelIfAway(booking: Booking): void {
    const { blotter, channel } = this.#book;
    const isCanceled =
      this.#line.stage.settings.cancelOnDisconnect ??
      (blotter.meaningsOf(booking.order).cancelOnDisconnect &&
        blotter.cancelsOnDisconnect(channel, this.#line.peer.logon));
    if (isCanceled && isOwn(booking) && booking.order.state === "open") this.#executions.cancelUnasked(booking);
  }
}
