import { OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import { Blotter } from "../../../../../src/orders/blotter.js";
import type { Channel } from "../../../../../src/orders/channel.js";
import type { Order } from "../../../../../src/orders/order.js";
import { readReport } from "../../../../../src/orders/read/report.js";
import { asText, realId } from "../../../../../src/orders/read/values.js";
import type { Step } from "../../../../../src/orders/step.js";
import type { Trade } from "../../../../../src/orders/trade.js";
import { addDecimals, multiplyDecimals } from "../../../../../src/text/arithmetic.js";
import { memberWithTag } from "../../../../analysis/samples/draft.js";
import type { SimulatedFill } from "../../options.js";
import type { Built } from "../build/builder.js";
import { type Fields, textOf } from "../build/fields.js";
import { roleOf } from "../catalogue.js";
import type { Line } from "../line.js";
import { Archive } from "./archive.js";
import { type Leg, fillsOfLegs, isForOneLeg, reportsByLeg, standardLegs, statedLegs } from "./legs.js";
import type { Report } from "./reports.js";
import type { Standing } from "./standing.js";

const TRADE_EVENTS: readonly string[] = ["fill", "bust", "correction"];
const NO_TRADES: readonly Trade[] = [];
/** The latest finished orders stay in the engine: at least this many, and at most twice as many. */
export const FINISHED_IN_ENGINE = 2000;

/** What the venue keeps beside the engine's order. */
export interface Booking {
  readonly order: Order;
  /** Absent where the order was not placed on this session. */
  readonly route: Fields | undefined;
  /** Those that stand. */
  trades: readonly Trade[];
  /** Whether it fills by itself. An order that only a script has answered does not. */
  isWorked: boolean;
  /** An order is `held` once a test or a list has it, and is then never archived. */
  keeping: "live" | "finished" | "held" | "archived";
}

/** Whether the venue sees to the order's end. It does not for one that it only copies, or that a script made up. */
export function isOwn({ route, isWorked }: Booking): boolean {
  return isWorked || route !== undefined;
}

/** A report that says PendingNew is no acknowledgement. */
export function isUnacknowledged({ state, pending, ordStatus }: Order): boolean {
  return state !== "done" && (pending[0]?.kind === "order" || ordStatus === OrdStatus.PendingNew);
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
  readonly newsListeners: ((step: Step, built: Built) => void)[] = [];
  /** The ListID of each order that came in a list. */
  readonly listIds = new Map<Booking, string | undefined>();
  readonly #line: Line;
  /** By the order's number. */
  readonly #bookings = new Map<number, Booking>();
  readonly #archive = new Archive();
  /** Oldest first. */
  readonly #finished: Booking[] = [];
  readonly #reportsLegs: boolean;
  #latest: Booking | undefined;
  #day = 0;

  constructor(line: Line) {
    this.#line = line;
    this.channel = this.blotter.channel(line.stage.venue);
    this.#reportsLegs = line.stage.catalogue.executionReports.some(isForOneLeg);
    line.onSend = (message, built) => this.#take(message, built);
    // New sequence numbers stand for a new day, on which old ids may be used again.
    line.session.onEvent(({ type }) => {
      if (type !== "reset") return;
      this.channel.startAgain();
      this.#archive.freeClOrdIds();
    });
  }

  /** Archived ones first. */
  *all(): Iterable<Booking> {
    const inEngine = [...this.#bookings.values()];
    yield* this.#archive;
    yield* inEngine;
  }

  get open(): Booking[] {
    return [...this.#bookings.values()].filter(({ order }) => order.state === "open");
  }

  numbered(number: number): Booking {
    return this.#bookings.get(number) ?? this.#archive.numbered(number)!;
  }

  /** The archived order that has had this id, unless a later order has it. */
  archivedAs(clOrdId: string | undefined): Booking | undefined {
    const archived = this.#archive.withClOrdId(clOrdId);
    return archived && this.blotter.find(this.channel, clOrdId!) === undefined ? archived : undefined;
  }

  withTrade(id: string | undefined): Booking | undefined {
    const hasIt = ({ trades }: Booking): boolean => trades.some((trade) => trade.id === id);
    return [...this.#bookings.values()].find(hasIt) ?? this.#archive.withTradeId(id);
  }

  /** The ids of finished orders become free with a new trading day. */
  reach(day: number): void {
    if (day > this.#day) this.#archive.freeClOrdIds();
    this.#day = day;
    this.channel.reach(day);
  }

  /** The order that the last report was about. */
  get latest(): Booking | undefined {
    return this.#latest;
  }

  bookingOf(order: Order, route?: Fields): Booking {
    let booking = this.#bookings.get(order.number);
    if (booking === undefined)
      this.#bookings.set(
        order.number,
        (booking = { order, route, trades: NO_TRADES, isWorked: false, keeping: "live" }),
      );
    return booking;
  }

  /** The order that a message names by any of its ids. */
  named(fields: Fields): Booking | undefined {
    const byClOrdId = (tag: number): Order | undefined => this.blotter.find(this.channel, textOf(fields, tag) ?? "");
    const [order, orderId] = [byClOrdId(Tag.OrigClOrdID) ?? byClOrdId(Tag.ClOrdID), textOf(fields, Tag.OrderID)];
    if (order !== undefined) return this.bookingOf(order);
    const archived = this.archivedAs(textOf(fields, Tag.OrigClOrdID) ?? textOf(fields, Tag.ClOrdID));
    if (archived !== undefined || orderId === undefined) return archived;
    const hasIt = (booking: Booking): boolean => booking.order.orderId === orderId;
    return [...this.#bookings.values()].find(hasIt) ?? this.#archive.withOrderId(orderId);
  }

  /** `asked` gives the id and the terms of a request that is being accepted. */
  standingOf(booking: Booking, asked: Pick<Order, "clOrdId" | "terms"> = booking.order): Standing {
    const { orderId, clOrdIds, filledQty, state, ordStatus } = booking.order;
    const list = this.listIds.has(booking) && { [Tag.ListID]: this.listIds.get(booking) };
    const terms = { ...this.#line.stage.catalogue.termsByTag(asked.terms), ...list, [Tag.ClOrdID]: asked.clOrdId };
    const fills = this.fillsOf(booking);
    const sum = (parts: readonly string[]): string => parts.reduce((total, part) => addDecimals(total, part), "0");
    const ending = state === "done" && ordStatus !== OrdStatus.Filled ? ordStatus : undefined;
    return {
      terms,
      orderId,
      firstId: clOrdIds[0],
      // The engine knows the ratios of the standard's legs only.
      filled: booking.trades[0]?.multileg === "leg" ? sum(fills.map(({ quantity }) => quantity)) : filledQty,
      turnover: sum(fills.map(({ quantity, price }) => multiplyDecimals(quantity, price))),
      ending,
    };
  }

  fillsOf({ trades, order }: Booking): Fill[] {
    if (trades[0]?.multileg === "leg")
      return fillsOfLegs(trades, this.#legsOf(this.#line.stage.catalogue.termsByTag(order.terms), true));
    return trades.map(({ id, quantity, price }) => ({ id, quantity, price, ids: [id] }));
  }

  /** Sends an execution report, or one for each leg where the venue reports those apart. False where it cannot. */
  tell(report: Report, route: Fields | undefined, tradeIds?: readonly (string | undefined)[]): boolean {
    const { executionReports, tradeTags } = this.#line.stage.catalogue;
    const legs = this.#legsOf(report.echo ?? {}, report.trade !== undefined);
    const form = { isMarked: this.#reportsLegs, priceTag: tradeTags.price };
    const [first = report, ...others] = reportsByLeg(report, legs, form, tradeIds);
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

  /** A venue with a layout for one leg tells everything by leg, and any other only its trades. */
  #legsOf(terms: Fields, isTrade: boolean): Leg[] {
    if (this.#reportsLegs) return standardLegs(terms);
    return isTrade ? statedLegs(terms, this.#line.stage.dictionary.simulation) : [];
  }

  #take(message: object, built: Built): void {
    if (this.#isOfArchivedOrder(built)) return;
    const step = this.blotter.take(this.channel, "venue", message);
    const isAboutOrder = step.order !== undefined && step.event !== "request-rejected";
    const booking = (this.#latest = isAboutOrder ? this.bookingOf(step.order!) : undefined);
    if (booking !== undefined) booking.trades = step.trades.reduce(withTrade, booking.trades);
    if (!step.isRepeat && (isAboutOrder || step.trades.length > 0))
      for (const listener of this.newsListeners) listener(step, built);
    if (booking?.keeping === "live" && booking.order.state === "done") this.#noteFinished(booking);
  }

  /** The engine would take its status, a trade that is told again or a refusal of its id for those of a new order. */
  #isOfArchivedOrder({ layout, body }: Built): boolean {
    if (roleOf(layout) !== "report" && roleOf(layout) !== "cancelReject") return false;
    const textAt = (tag: number): string | undefined => asText(body[memberWithTag(layout, tag)?.property ?? ""]);
    if (this.#archive.withOrderId(realId(textAt(Tag.OrderID))) !== undefined) return true;
    return textAt(Tag.OrdStatus) === OrdStatus.Rejected && this.archivedAs(textAt(Tag.ClOrdID)) !== undefined;
  }

  #noteFinished(booking: Booking): void {
    booking.keeping = "finished";
    if (this.#finished.push(booking) < 2 * FINISHED_IN_ENGINE) return;
    const oldest = this.#finished.splice(0, FINISHED_IN_ENGINE).filter(({ keeping }) => keeping === "finished");
    // A bust may have opened one again.
    for (const each of oldest) if (each.order.state !== "done") each.keeping = "live";
    const gone = oldest.filter(({ keeping }) => keeping === "finished");
    this.#archive.add(gone);
    this.blotter.forget(new Set(gone.map(({ order }) => order)));
    for (const { order } of gone) this.#bookings.delete(order.number);
  }
}

function withTrade(trades: readonly Trade[], news: Trade): readonly Trade[] {
  if (news.event === "fill") return trades.concat(news);
  return trades.flatMap((trade) => (trade !== news.previous ? [trade] : news.event === "bust" ? [] : [news]));
}
