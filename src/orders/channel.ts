import type { Values } from "../fix/layout.js";
import type { IdScope, OrderRules } from "../fix/order-rules.js";
import type { Sender } from "../fix/policy.js";
import { Tag } from "../fix/tags.js";
import type { Venue } from "../fix/venue.js";
import { Calendar, weekOf } from "./calendar.js";
import type { OrderRecord, Request } from "./order.js";
import { type Properties, Shape, propertiesOf } from "./read/shape.js";
import { TradeReader } from "./read/trade-reader.js";
import { mixed, textAt } from "./read/values.js";

const STANDARD: OrderRules = { messages: {} };
const BASIC_TERMS = [
  Tag.Account,
  Tag.Side,
  Tag.Symbol,
  Tag.SecurityID,
  Tag.OrderQty,
  Tag.OrdType,
  Tag.Price,
  Tag.TimeInForce,
];

/** What the engine knows of one dictionary. */
export class Rulebook {
  readonly venue: Venue;
  readonly rules: OrderRules;
  readonly calendar: Calendar;
  readonly headers: Readonly<Record<Sender, Properties>>;
  /** The properties of a report that are kept as the terms of an order which was not seen to be placed. */
  readonly orderTerms: ReadonlySet<string>;
  readonly #shapes: ReadonlyMap<unknown, Shape>;
  readonly #tradeReaders = new Map<Shape, TradeReader>();

  constructor(venue: Venue) {
    const { client, venue: ofVenue } = venue.dialect.headers;
    this.venue = venue;
    this.rules = venue.orders ?? STANDARD;
    this.calendar = new Calendar(this.rules.day);
    this.headers = { client: propertiesOf(client), venue: propertiesOf(ofVenue) };
    this.#shapes = new Map(venue.layouts.map((layout) => [layout.kind, new Shape(layout, this.rules)]));
    this.orderTerms = new Set(
      this.shapes.flatMap(({ role, terms, layout }) => {
        if (role === "order") return [...terms];
        return role === "report" ? BASIC_TERMS.flatMap((tag) => layout.byTag(tag)?.property ?? []) : [];
      }),
    );
  }

  get shapes(): Shape[] {
    return [...this.#shapes.values()];
  }

  shapeOf(message: Values): Shape | undefined {
    return this.#shapes.get(message["kind"]);
  }

  tradeReaderOf(shape: Shape): TradeReader {
    let reader = this.#tradeReaders.get(shape);
    if (reader === undefined) this.#tradeReaders.set(shape, (reader = new TradeReader(shape)));
    return reader;
  }
}

/** One message on its way through the engine. */
export interface Envelope {
  readonly channel: Channel;
  readonly from: Sender;
  readonly shape: Shape;
  readonly message: Values;
  readonly header: Values;
  readonly seqNum: number | undefined;
  readonly sendingTime: string | undefined;
  /** PossDupFlag or PossResend. */
  readonly isResent: boolean;
  /** Its place in the venue's stream, across resets; 0 where that is not known. */
  readonly place: number;
}

/** The same for two copies of one transmission, as where logs overlap. */
export function stampOf({ seqNum, sendingTime }: Envelope): number | undefined {
  return seqNum === undefined ? undefined : mixed(seqNum, sendingTime);
}

interface Pool {
  readonly within: IdScope;
  readonly period: number;
  readonly ids: Map<string, number | undefined>;
}

/** The state of one FIX session: the ids that its client has used, and the requests that await an answer. */
export class Channel {
  readonly rulebook: Rulebook;
  /** By every ClOrdID that named them. */
  readonly orders = new Map<string, OrderRecord>();
  readonly awaited = new Map<string, Request>();
  /** For each trading day, latest first: a checksum of each report, by its ExecID. */
  readonly reports = [new Map<string, number>()];
  /** The trading day of the latest message; 0 before the first. */
  day = 0;
  hasPlaced = false;
  /** By tag, which is negative for the venue's ids. */
  readonly #pools = new Map<number, Pool>();
  #series = 0;
  #placesBefore = 0;
  #lastSeqNum = 0;

  constructor(rulebook: Rulebook) {
    this.rulebook = rulebook;
  }

  /** Reads the header, and moves on to the message's day. */
  open(from: Sender, shape: Shape, message: Values, header: Values): Envelope {
    const { headers, calendar } = this.rulebook;
    const at = headers[from];
    const number = at.MsgSeqNum && header[at.MsgSeqNum];
    const seqNum = typeof number === "number" ? number : undefined;
    const sendingTime = textAt(header, at.SendingTime);
    const isDuplicate = isSet(header, at.PossDupFlag) || isSet(message, shape.at.PossDupFlag);
    const isResent = isDuplicate || isSet(header, at.PossResend) || isSet(message, shape.at.PossResend);
    if (sendingTime !== undefined) this.reach(calendar.dayOf(sendingTime) ?? 0);
    const place = from === "venue" && seqNum !== undefined ? this.#placeOf(seqNum, isDuplicate) : 0;
    return { channel: this, from, shape, message, header, seqNum, sendingTime, isResent, place };
  }

  reach(day: number): void {
    if (day <= this.day) return;
    if (this.day > 0) this.reports.unshift(new Map());
    this.day = day;
  }

  /** The ids used in the present period, each with the stamp of its message. */
  pool(name: number, within: IdScope): Map<string, number | undefined> {
    const { day } = this;
    const period = within === "day" ? day : within === "week" ? weekOf(day) : within === "session" ? this.#series : 0;
    const pool = this.#pools.get(name);
    if (pool?.period === period) return pool.ids;
    const ids = new Map<string, number | undefined>();
    this.#pools.set(name, { period, within, ids });
    return ids;
  }

  /** The ids of a message that never went are free again. */
  releaseIdsOf(message: Values): void {
    const layout = this.rulebook.shapeOf(message)?.layout;
    for (const [tag, { ids }] of this.#pools) ids.delete(textAt(message, layout?.byTag(tag)?.property) ?? "");
  }

  keepOnly(isKept: (order: OrderRecord) => boolean): void {
    for (const [id, order] of this.orders) if (!isKept(order)) this.orders.delete(id);
    for (const [id, { order }] of this.awaited) if (!isKept(order)) this.awaited.delete(id);
    for (const [name, { within }] of this.#pools) this.pool(name, within);
    this.reports.length = Math.min(this.reports.length, 2);
  }

  await(request: Request): void {
    let last = this.awaited.get(request.clOrdId);
    if (last === undefined) this.awaited.set(request.clOrdId, request);
    else {
      while (last.twin !== undefined) last = last.twin;
      last.twin = request;
    }
    request.order.pending = [...request.order.pending, request];
  }

  /** The request has had its answer, or will get none. */
  settle(request: Request): void {
    const { clOrdId, twin } = request;
    let before = this.awaited.get(clOrdId);
    if (before !== request) {
      while (before !== undefined && before.twin !== request) before = before.twin;
      if (before === undefined) return;
      before.twin = twin;
    } else if (twin === undefined) this.awaited.delete(clOrdId);
    else this.awaited.set(clOrdId, twin);
    request.order.settle(request);
  }

  /** The latest request that went under this number. */
  awaitedAt(seqNum: number): Request | undefined {
    let found: Request | undefined;
    for (const first of this.awaited.values()) {
      for (let request: Request | undefined = first; request !== undefined; request = request.twin)
        if (request.seqNum === seqNum) found = request;
      if (found !== undefined && this.#series === 0) break;
    }
    return found;
  }

  /** A number that falls, and is no resend, starts a new series. */
  #placeOf(seqNum: number, isDuplicate: boolean): number {
    if (!isDuplicate) {
      if (seqNum < this.#lastSeqNum) {
        this.#placesBefore += this.#lastSeqNum;
        this.#series++;
      }
      this.#lastSeqNum = seqNum;
    }
    return this.#placesBefore + seqNum;
  }
}

function isSet(values: Values, property: string | undefined): boolean {
  const flag = property && values[property];
  return flag === true || flag === "Y";
}
