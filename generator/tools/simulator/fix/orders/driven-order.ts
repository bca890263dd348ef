import { addDecimals, subtractDecimals } from "../../../../../src/text/arithmetic.js";
import { type Decimal, type DecimalInput, compareDecimals } from "../../../../../src/text/decimal.js";
import {
  type FieldValues,
  type SimulatedFill,
  type SimulatedOrder,
  type SimulatedSession,
  SimulatorError,
} from "../../options.js";
import type { Throttle } from "../throttle.js";
import { type Booking, FINISHED_IN_ENGINE, type Fill, type OrderBook, isUnacknowledged } from "./book.js";
import type { Executions } from "./executions.js";
import type { Intake } from "./intake.js";
import { type Deal, isPositive, leavesOf, priceOf, quantityOf } from "./standing.js";
import type { Working } from "./working.js";

export const REFUSED = "Refused by the simulator";

/** The parts of a session that work on its orders. */
export interface Floor {
  readonly session: SimulatedSession;
  readonly dictionaryId: string;
  readonly book: OrderBook;
  readonly executions: Executions;
  readonly working: Working;
  readonly intake: Intake;
  /** Absent where the venue has no rate limit. */
  readonly throttle: Throttle | undefined;
}

/** An order in a test's hands. */
export class DrivenOrder implements SimulatedOrder {
  readonly #floor: Floor;
  readonly #booking: Booking;

  constructor(floor: Floor, booking: Booking) {
    this.#floor = floor;
    this.#booking = booking;
    if (booking.keeping !== "archived") booking.keeping = "held";
  }

  get session(): SimulatedSession {
    return this.#floor.session;
  }

  get state(): SimulatedOrder["state"] {
    const { order } = this.#booking;
    return isUnacknowledged(order) ? "pending" : (order.state as SimulatedOrder["state"]);
  }

  get clOrdId(): string | undefined {
    return this.#booking.order.clOrdId;
  }

  get orderId(): string | undefined {
    return this.#booking.order.orderId;
  }

  get terms(): FieldValues {
    return this.#booking.order.terms;
  }

  get filledQty(): Decimal {
    return this.#floor.book.standingOf(this.#booking).filled;
  }

  get leavesQty(): Decimal {
    return this.state === "done" ? "0" : leavesOf(this.#floor.book.standingOf(this.#booking));
  }

  get fills(): SimulatedFill[] {
    return this.#floor.book.fillsOf(this.#booking).map(({ id, quantity, price }) => ({ id, quantity, price }));
  }

  accept(): void {
    if (this.state !== "pending") this.#fail("has been answered already");
    this.#floor.working.start(this.#booking);
  }

  reject(text = REFUSED): void {
    this.#requireLive();
    if (isPositive(this.filledQty)) this.#fail("has traded, so it can be canceled but not rejected");
    this.#report("a rejection", this.#floor.executions.reject(this.#booking, { cause: "brokenRule", text }));
  }

  fill(quantity: DecimalInput = this.leavesQty, price?: DecimalInput): SimulatedFill {
    this.#requireLive();
    const deal = this.#deal(quantity, price ?? priceOf(this.#floor.book.standingOf(this.#booking)), this.leavesQty);
    if (this.state === "pending") this.#floor.executions.acknowledge(this.#booking);
    this.#report(`a fill of ${deal.quantity} at ${deal.price}`, this.#floor.executions.fill(this.#booking, deal));
    return this.fills.at(-1)!;
  }

  cancel(text?: string): void {
    this.#requireLive();
    this.#report("a cancel", this.#floor.executions.cancelUnasked(this.#booking, text));
  }

  expire(): void {
    this.#requireLive();
    this.#report("an expiry", this.#floor.executions.expire(this.#booking, false));
  }

  bust(fill: SimulatedFill): void {
    this.#report("a bust", this.#floor.executions.bust(this.#booking, this.#standing(fill)));
  }

  correct(fill: SimulatedFill, to: { quantity?: DecimalInput; price?: DecimalInput }): SimulatedFill {
    const old = this.#standing(fill);
    const others = subtractDecimals(this.filledQty, old.quantity);
    const room = subtractDecimals(quantityOf(this.#floor.book.standingOf(this.#booking)), others);
    const deal = this.#deal(to.quantity ?? old.quantity, to.price ?? old.price, room);
    this.#report("a correction", this.#floor.executions.correct(this.#booking, old, deal));
    return { id: old.id, ...deal };
  }

  refuseNextRequest(text = REFUSED): void {
    this.#floor.intake.refuseNext(this.#booking, text);
  }

  #deal(quantity: DecimalInput, price: DecimalInput, room: Decimal): Deal {
    const exact = (value: DecimalInput): Decimal => addDecimals(value, "0");
    const deal = { quantity: exact(quantity), price: exact(price) };
    if (!isPositive(deal.quantity) || compareDecimals(deal.quantity, room) > 0)
      this.#fail(`can trade above 0 and up to ${room}, not ${deal.quantity}`);
    // A price keeps its trailing zeros.
    return typeof price === "string" ? { ...deal, price } : deal;
  }

  #standing({ id }: SimulatedFill): Fill {
    if (this.#booking.keeping === "archived")
      this.#fail(`was first asked for after ${FINISHED_IN_ENGINE} later orders had finished, and can no longer change`);
    return (
      this.#floor.book.fillsOf(this.#booking).find((fill) => fill.id === id) ??
      this.#fail(`has no fill ${id} that stands`)
    );
  }

  #requireLive(): void {
    if (this.state === "done") this.#fail("is done");
  }

  /** A bust or a correction may open the order again. */
  #report(what: string, wasReported: boolean): void {
    if (!wasReported) throw new SimulatorError(`${this.#floor.dictionaryId} has no valid report for ${what}.`);
    this.#floor.working.rest(this.#booking);
  }

  #fail(fault: string): never {
    throw new SimulatorError(`The order ${this.clOrdId ?? this.orderId} ${fault}.`);
  }
}
