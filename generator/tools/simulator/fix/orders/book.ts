import { OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import { Blotter } from "../../../../../src/orders/blotter.js";
import type { Channel } from "../../../../../src/orders/channel.js";
import type { Order } from "../../../../../src/orders/order.js";
import { readReport } from "../../../../../src/orders/read/report.js";
import type { Step } from "../../../../../src/orders/step.js";
import type { Trade } from "../../../../../src/orders/trade.js";
import { addDecimals, multiplyDecimals } from "../../../../../src/text/arithmetic.js";
import type { SimulatedFill } from "../../options.js";
import type { Built } from "../build/builder.js";
import { type Fields, textOf } from "../build/fields.js";
import type { Line } from "../line.js";
import { fillsOfLegs, isForOneLeg, reportsByLeg } from "./legs.js";
import type { Report } from "./reports.js";
import type { Standing } from "./standing.js";

const TRADE_EVENTS: readonly string[] = ["fill", "bust", "correction"];
const NO_TRADES: readonly Trade[] = [];

/** What the venue keeps beside the engine's order. */
export interface Booking {
  readonly order: Order;
  /** Absent where the order was not placed on this session. */
  readonly route: Fields | undefined;
  /** Those that stand. */
  trades: readonly Trade[];
  /** Whether it fills by itself. An order that only a script has answered does not. */
  isWorked: boolean;
}

/** Whether the venue sees to the order's end. It does not for one that it only copies, or that a script made up. */
export function isOwn({ route, isWorked }: Booking): boolean {
  return isWorked || route !== undefined;
}

/** A fill with the id of each leg's trade, or else of its only one. */
export interface Fill extends SimulatedFill {
  readonly ids: readonly string[];
}

/** One session's orders. They change only as the engine reads what is sent, so no two events can disagree. */
export class OrderBook {
  readonly blotter = new Blotter();
  readonly channel: Channel;
  /** Told of each message that was news of an order or a trade. */
  onNews: ((step: Step, built: Built) => void) | undefined;
  readonly #line: Line;
  readonly #bookings = new Map<Order, Booking>();
  readonly #reportsLegs: boolean;
  #latest: Booking | undefined;

  constructor(line: Line) {
    this.#line = line;
    this.channel = this.blotter.channel(line.stage.venue);
    this.#reportsLegs = line.stage.catalogue.executionReports.some(isForOneLeg);
    line.onSend = (message, built) => this.#take(message, built);
    // New sequence numbers stand for a new day, on which old ids may be used again.
    line.session.onEvent(({ type }) => type === "reset" && this.channel.startAgain());
  }

  get all(): Booking[] {
    return [...this.#bookings.values()];
  }

  get open(): Booking[] {
    return this.all.filter(({ order }) => order.state === "open");
  }

  /** The order that the last report was about. */
  get latest(): Booking | undefined {
    return this.#latest;
  }

  bookingOf(order: Order, route?: Fields): Booking {
    let booking = this.#bookings.get(order);
    if (booking === undefined)
      this.#bookings.set(order, (booking = { order, route, trades: NO_TRADES, isWorked: false }));
    return booking;
  }

  /** The order that a message names by any of its ids. */
  named(fields: Fields): Booking | undefined {
    const byClOrdId = (tag: number): Order | undefined => this.blotter.find(this.channel, textOf(fields, tag) ?? "");
    const [order, orderId] = [byClOrdId(Tag.OrigClOrdID) ?? byClOrdId(Tag.ClOrdID), textOf(fields, Tag.OrderID)];
    if (order !== undefined) return this.bookingOf(order);
    return orderId === undefined ? undefined : this.all.find((booking) => booking.order.orderId === orderId);
  }

  /** `asked` gives the id and the terms of a request that is being accepted. */
  standingOf(booking: Booking, asked: Pick<Order, "clOrdId" | "terms"> = booking.order): Standing {
    const { orderId, filledQty, state, ordStatus } = booking.order;
    const terms = { ...this.#line.stage.catalogue.termsByTag(asked.terms), [Tag.ClOrdID]: asked.clOrdId };
    const amounts = this.fillsOf(booking).map(({ quantity, price }) => multiplyDecimals(quantity, price));
    const ending = state === "done" && ordStatus !== OrdStatus.Filled ? ordStatus : undefined;
    return {
      terms,
      orderId,
      filled: filledQty,
      turnover: amounts.reduce((sum, each) => addDecimals(sum, each), "0"),
      ending,
    };
  }

  fillsOf({ trades, order }: Booking): Fill[] {
    if (trades[0]?.multileg === "leg") return fillsOfLegs(trades, this.#line.stage.catalogue.termsByTag(order.terms));
    return trades.map(({ id, quantity, price }) => ({ id, quantity, price, ids: [id] }));
  }

  /** Sends an execution report, or one for each leg where the venue reports those apart. False where it cannot. */
  tell(report: Report, route: Fields | undefined, tradeIds?: readonly string[]): boolean {
    const { executionReports } = this.#line.stage.catalogue;
    const [first = report, ...others] = this.#reportsLegs ? reportsByLeg(report, tradeIds) : [];
    const isMeant = ({ layout, body }: Built): boolean => {
      const { event } = readReport(this.channel.rulebook.shapeOf({ kind: layout.name })!, body, {});
      return TRADE_EVENTS.includes(event) ? event === report.trade : report.trade === undefined;
    };
    if (!this.#line.say(executionReports, first, route, isMeant)) return false;
    for (const other of others) {
      const preferred = {
        ...other.preferred,
        [Tag.OrderID]: this.#latest?.order.orderId ?? other.preferred?.[Tag.OrderID],
      };
      this.#line.say(executionReports, { ...other, preferred }, route, isMeant);
    }
    return true;
  }

  #take(message: object, built: Built): void {
    const step = this.blotter.take(this.channel, "venue", message);
    const isAboutOrder = step.order !== undefined && step.event !== "request-rejected";
    const booking = (this.#latest = isAboutOrder ? this.bookingOf(step.order!) : undefined);
    if (booking !== undefined) booking.trades = step.trades.reduce(withTrade, booking.trades);
    if (!step.isRepeat && (isAboutOrder || step.trades.length > 0)) this.onNews?.(step, built);
  }
}

function withTrade(trades: readonly Trade[], news: Trade): readonly Trade[] {
  if (news.event === "fill") return trades.concat(news);
  return trades.flatMap((trade) => (trade !== news.previous ? [trade] : news.event === "bust" ? [] : [news]));
}
