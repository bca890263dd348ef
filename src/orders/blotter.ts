import type { Values } from "../fix/layout.js";
import type { Sender } from "../fix/policy.js";
import { isRejection } from "../fix/tags.js";
import type { Venue } from "../fix/venue.js";
import { Channel, type Envelope } from "./channel.js";
import { breachesOf } from "./history.js";
import { OrderList, isOver } from "./order-list.js";
import type { Order, OrderRecord } from "./order.js";
import type { OrderProblem } from "./problem.js";
import { type OrderMeanings, meaningsOf } from "./read/meanings.js";
import { Rulebook } from "./read/rulebook.js";
import { takeCancelReject, takeReject } from "./refusals.js";
import { takeReport } from "./reports.js";
import { isMassCancel, sweptBy, takeRequest, targetOf, tryRequest } from "./requests.js";
import { Step } from "./step.js";
import { type Submission, Submissions } from "./submissions.js";
import { TradeBook } from "./trade-book.js";
import type { Trade } from "./trade.js";

/** What a request would do, were it sent now. */
export interface Trial {
  readonly problems: readonly OrderProblem[];
  /** The order that a replace or a cancel names. */
  readonly order: Order | undefined;
  readonly isMassCancel: boolean;
  /** The open orders that a mass cancel is for, or that an order's instruction cancels. */
  readonly cancels: readonly Order[];
}

const NO_HEADER: Values = {};

/**
 * The orders and trades that the messages of some sessions add up to. It does no I/O and has no clock: the day is
 * that of the latest SendingTime. A message is one of a venue's classes, or the `partial` of a failed decode.
 */
export class Blotter {
  readonly #list = new OrderList();
  readonly #book = new TradeBook();
  readonly #submissions = new Submissions(this.#book);
  readonly #rulebooks = new Map<Venue, Rulebook>();

  /** In order of first appearance. */
  get orders(): Order[] {
    return this.#list.records.filter(({ exists }) => exists);
  }

  /** Those that stand: each once, without busted ones, with corrections applied. */
  get trades(): Trade[] {
    return this.#book.trades;
  }

  get submissions(): readonly Submission[] {
    return this.#submissions.all;
  }

  /** Makes room for one session. A ClOrdID means something only within its session. */
  channel(venue: Venue): Channel {
    const channel = new Channel(this.rulebookOf(venue));
    this.#list.channels.push(channel);
    return channel;
  }

  /** Takes the next message of either side. The header is by default the one that the message was decoded with. */
  take(channel: Channel, from: Sender, message: object, header?: object): Step {
    const envelope = open(channel, from, message, header);
    return envelope === undefined ? new Step() : this.takeEnvelope(envelope);
  }

  /** @internal */
  protected rulebookOf(venue: Venue): Rulebook {
    if (!this.#rulebooks.has(venue)) this.#rulebooks.set(venue, new Rulebook(venue));
    return this.#rulebooks.get(venue)!;
  }

  /** @internal */
  protected takeEnvelope(envelope: Envelope): Step {
    const step = new Step();
    step.sendingTime = envelope.sendingTime;
    const { role, layout } = envelope.shape;
    if (role === "tradeReport") this.#submissions.takeReport(envelope, step);
    else if (envelope.from === "client") {
      if (role === "order" || role === "replace" || role === "cancel" || role === "massCancel")
        takeRequest(this.#list, envelope, step);
      else takeOther(envelope, step);
    } else if (role === "report") takeReport(this.#list, this.#book, envelope, step);
    else if (role === "cancelReject") takeCancelReject(this.#list, envelope, step);
    else if (role === "tradeReportAck") this.#submissions.takeAcknowledgement(envelope, step);
    else if (isRejection(layout.msgType)) takeReject(this.#submissions, envelope, step);
    else takeOther(envelope, step);
    return step;
  }

  /** Asks what a message of the client would do and which rules it would break. Its ids do not count as used. */
  try(channel: Channel, message: object, header?: object): Trial {
    const envelope = open(channel, "client", message, header);
    if (envelope === undefined) return { problems: [], order: undefined, isMassCancel: false, cancels: [] };
    const isMass = isMassCancel(envelope);
    const { role } = envelope.shape;
    const target = !isMass && (role === "replace" || role === "cancel") ? targetOf(this.#list, envelope) : undefined;
    return {
      problems: tryRequest(this.#list, envelope),
      order: target?.exists === true ? target : undefined,
      isMassCancel: isMass,
      cancels: sweptBy(envelope),
    };
  }

  /** The order that has had this id on any request. */
  find(channel: Channel, clOrdId: string): Order | undefined {
    const order = channel.orders.get(clOrdId);
    return order?.exists === true ? order : undefined;
  }

  meaningsOf(order: Order): OrderMeanings {
    const { shape, terms } = order as OrderRecord;
    return meaningsOf(shape, terms);
  }

  /** Whether the client's Logon lets the venue cancel orders when the connection ends. */
  cancelsOnDisconnect(channel: Channel, logon: object): boolean {
    const values = logon as Values;
    const header = (values["header"] ?? NO_HEADER) as Values;
    return channel.rulebook.shapeOf(values)?.is.cancelOnDisconnect?.(values, header) ?? true;
  }

  /**
   * Forgets the orders that an earlier day ended, and gives them. Their trades stay one day more, so that a late repeat or bust is
   * still known. `now` is in milliseconds since 1970.
   */
  letGo(now: number): Order[] {
    const list = this.#list;
    for (const channel of list.channels) channel.reach(channel.rulebook.calendar.dayAt(now));
    const gone = new Set(list.records.filter(hasEnded));
    this.#dropOrders(gone);
    this.#book.letGo((order) => gone.has(order));
    this.#submissions.letGo();
    return [...gone].filter(({ exists }) => exists);
  }

  /** @internal Forgets these orders with their trades, for a caller that keeps them itself. */
  forget(orders: ReadonlySet<Order>): void {
    this.#dropOrders(orders);
    this.#book.keepOnly(({ order }) => order === undefined || !orders.has(order));
  }

  #dropOrders(gone: ReadonlySet<Order>): void {
    const list = this.#list;
    const isKept = (order: OrderRecord): boolean => !gone.has(order);
    list.records = list.records.filter(isKept);
    list.byOrderId.keepOnly(isKept);
    for (const channel of list.channels) channel.keepOnly(isKept);
  }
}

function open(channel: Channel, from: Sender, message: object, header: object | undefined): Envelope | undefined {
  const values = message as Values;
  const shape = channel.rulebook.shapeOf(values);
  return shape && channel.open(from, shape, values, (header ?? values["header"] ?? NO_HEADER) as Values);
}

function takeOther(envelope: Envelope, step: Step): void {
  if (envelope.shape.rules.check !== undefined) step.problems = breachesOf(envelope);
}

/** Where the dictionary does not say when its day ends, midnight UTC may fall within it. */
function hasEnded(order: OrderRecord): boolean {
  const { day, rulebook } = order.channel;
  const isSettled = order.state === "done" || order.state === "never-sent" || rulebook.rules.day !== undefined;
  return isOver(order, isSettled ? day : day - 1);
}
