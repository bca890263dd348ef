// Every trade once, with its busts and corrections.
import { Tag } from "../fix/tags.js";
import { subtractDecimals } from "../text/arithmetic.js";
import type { Decimal } from "../text/decimal.js";
import type { Channel, Envelope } from "./channel.js";
import { IdIndex } from "./id-index.js";
import type { OrderRecord } from "./order.js";
import { directionOf } from "./read/meanings.js";
import { type Stated, idIn, nameOf } from "./read/trade-reader.js";
import { isSameDecimal, textAt } from "./read/values.js";
import type { Trade } from "./trade.js";

export interface Booking {
  /** The latest version. The earlier ones hang on its `previous`. */
  trade: Trade;
  /** The order whose sum holds it. */
  order: OrderRecord | undefined;
  readonly channel: Channel;
  day: number;
  /** The report of it that we submitted was refused. */
  isRefused: boolean;
}

/** What a report did to the book. */
export interface Entry {
  /** `unknown` is a bust or a correction of a trade that was not seen. `unreadable` lacks a quantity or a price. */
  readonly outcome: "booked" | "repeat" | "unknown" | "unreadable";
  /** The fill itself, where its bust or correction came first. That holds, so the fill counts as a repeat. */
  readonly overtaken?: Trade;
  readonly bookings: readonly Booking[];
  /** What it adds to the traded quantity. */
  readonly change: Decimal;
}

const UNREADABLE: Entry = { outcome: "unreadable", bookings: [], change: "0" };

export function standingQuantity({ event, quantity }: Trade): Decimal {
  return event === "bust" ? "0" : quantity;
}

export class TradeBook {
  #bookings: Booking[] = [];
  readonly #byName = new IdIndex<Booking>();

  /** The trades that stand, in order of first appearance. */
  get trades(): Trade[] {
    return this.#bookings.filter(stands).map(({ trade }) => trade);
  }

  named(name: string): readonly Booking[] {
    return this.#byName.all(name);
  }

  take(envelope: Envelope, event: Trade["event"], order: OrderRecord | undefined, isLeg: boolean): Entry {
    const { channel, shape, message } = envelope;
    const reader = channel.rulebook.tradeReaderOf(shape);
    const names = reader.names(message);
    // Without an id, a fill is known by where it left its order.
    if (names.length === 0 && order !== undefined)
      names.push(`${order.orderId ?? order.clOrdId}/${textAt(message, shape.at.CumQty) ?? envelope.seqNum}`);
    const stated = reader.read(message, event, idIn(names[0] ?? ""), isLeg, order);
    if (event !== "bust" && (stated.quantity === "" || stated.price === "")) return UNREADABLE;
    const references = event === "fill" && shape.role !== "report" ? [] : reader.references(message);
    const entry =
      event === "fill"
        ? this.#fill(envelope, stated, names, references, order)
        : this.#amend(envelope, stated, names, references, order);
    for (const booking of entry.bookings) this.addNames(booking, names);
    return entry;
  }

  addNames(booking: Booking, names: readonly string[]): void {
    for (const name of names) this.#byName.add(name, booking);
  }

  /** Forgets the trades of before yesterday, and the orders that are gone. */
  letGo(isGone: (order: OrderRecord) => boolean): void {
    this.keepOnly(({ channel, day }) => day >= channel.day - 1);
    for (const booking of this.#bookings) if (booking.order && isGone(booking.order)) booking.order = undefined;
  }

  keepOnly(isKept: (booking: Booking) => boolean): void {
    this.#bookings = this.#bookings.filter(isKept);
    this.#byName.keepOnly(isKept);
  }

  #fill(envelope: Envelope, stated: Stated, names: string[], references: string[], order?: OrderRecord): Entry {
    // Some venues correct a trade by a bust and a new trade that names the old, and may even keep its id.
    if (references[0] !== undefined) stated.reportId = `${stated.id}/${idIn(references[0])}`;
    for (const name of names) {
      for (const booking of this.#byName.all(name)) {
        const first = firstVersion(booking.trade);
        if (booking.isRefused || !isOfSameOrder(booking, envelope, stated, order)) continue;
        if (hasAnotherId(booking, envelope, stated)) continue;
        if (!envelope.isOld && !isSameDay(booking, envelope.channel, stated)) continue;
        const repeat = { outcome: "repeat", bookings: [booking], change: "0" } as const;
        if (first.event === "fill" && isSameTrade(first, stated)) return repeat;
        if (first.event === "fill" || stated.reportId !== undefined) continue;
        (first as Stated).previous = stated;
        return { ...repeat, overtaken: stated };
      }
    }
    return { outcome: "booked", bookings: [this.#add(envelope, stated)], change: stated.quantity };
  }

  #amend(envelope: Envelope, stated: Stated, names: string[], references: string[], order?: OrderRecord): Entry {
    const reportId = textAt(envelope.message, envelope.shape.at.TradeReportID) ?? stated.id;
    const targets = this.#targets(envelope, stated, references, order);
    stated.reportId = reportId;
    if (Number(stated.quantity) === 0 && stated.event === "correction") stated.event = "bust";
    if (targets.length === 0) {
      const [name = names[0] ?? nameOf(Tag.ExecID, "")] = references;
      const booking = this.#add(envelope, Object.assign(stated, { id: idIn(name) }));
      this.addNames(booking, references);
      return { outcome: "unknown", bookings: [booking], change: standingQuantity(stated) };
    }
    const news = targets.filter(({ trade }) => trade.event !== "bust" && !hasVersion(trade, stated));
    if (news.length === 0) return { outcome: "repeat", bookings: targets, change: "0" };
    const before = news[0]!.trade;
    for (const booking of news) {
      booking.trade = amended(booking.trade, stated);
      booking.day = envelope.channel.day;
    }
    return { outcome: "booked", bookings: news, change: subtractDecimals(standingQuantity(stated), before.quantity) };
  }

  /** Legs and sides may share an id. The report's own side and symbol pick among them. */
  #targets(envelope: Envelope, stated: Trade, references: readonly string[], order?: OrderRecord): Booking[] {
    for (const name of references) {
      const named = this.#byName
        .all(name)
        .filter((booking) => !booking.isRefused && mayBeOf(booking, envelope.channel, stated, order));
      if (named.length === 0) continue;
      const alike = named.filter(({ trade }) => isSameSide(trade, stated) && agrees(trade.symbol, stated.symbol));
      const candidates = alike.length > 0 ? alike : named;
      const isEverySide = stated.event === "bust" && stated.side === "";
      return isEverySide ? candidates.filter(({ day }) => day === candidates[0]!.day) : [candidates[0]!];
    }
    return [];
  }

  #add({ channel }: Envelope, trade: Trade): Booking {
    const booking = { trade, order: undefined, channel, day: channel.day, isRefused: false };
    this.#bookings.push(booking);
    return booking;
  }
}

function stands({ trade, isRefused }: Booking): boolean {
  return !isRefused && trade.event !== "bust";
}

function firstVersion(trade: Trade): Trade {
  while (trade.previous !== undefined) trade = trade.previous;
  return trade;
}

function hasVersion(trade: Trade | undefined, stated: Trade): boolean {
  for (; trade !== undefined; trade = trade.previous)
    if (trade.event === stated.event && isSameTrade(trade, stated) && agrees(trade.account, stated.account))
      return true;
  return false;
}

function amended(previous: Trade, stated: Stated): Trade {
  const { event, reportId = "", time = previous.time } = stated;
  if (event === "bust") return { ...previous, event, time, reportId, previous };
  const given = Object.entries(stated).filter(([, value]) => value !== undefined && value !== "");
  return { ...previous, ...Object.fromEntries(given), id: previous.id, previous };
}

function agrees(a: string | undefined, b: string | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}

function isSameSide(a: Trade, b: Trade): boolean {
  return a.side === "" || b.side === "" || directionOf(a.side) === directionOf(b.side);
}

function isSameTrade(a: Trade, b: Trade): boolean {
  return (
    isSameDecimal(a.quantity, b.quantity) &&
    isSameDecimal(a.price, b.price) &&
    isSameSide(a, b) &&
    a.reportId === b.reportId &&
    (a.multileg === "leg") === (b.multileg === "leg") &&
    (a.multileg !== "leg" || a.symbol === b.symbol)
  );
}

/** Ids may start again each day. A trade of an earlier day comes again with its own time. */
function isSameDay({ day, channel, trade }: Booking, now: Channel, stated: Trade): boolean {
  const first = firstVersion(trade);
  if (!agrees(first.tradeDate, stated.tradeDate)) return false;
  return day === channel.day || channel !== now || agrees(first.time, stated.time);
}

/** Where the dictionary says which field of a trade report is the id, trades may share any of the others. */
function hasAnotherId({ channel, order, trade }: Booking, envelope: Envelope, stated: Trade): boolean {
  const { role, rules } = envelope.shape;
  const isOfSameKind = role === "tradeReport" && order === undefined && channel.rulebook === envelope.channel.rulebook;
  const id = rules.trade?.id;
  if (!isOfSameKind || id === undefined || trade.id === stated.id) return false;
  // A bust of a trade that was not seen has the id by which it names that trade, which may be of another field.
  return firstVersion(trade).event === "fill" || rules.trade?.refersBy?.[0]?.[1] === id;
}

function isOfSameOrder(booking: Booking, { channel }: Envelope, stated: Trade, order?: OrderRecord): boolean {
  if (order !== undefined && booking.order === order) return true;
  const { trade } = booking;
  return mayBeOf(booking, channel, stated, order) && agrees(trade.orderId, stated.orderId);
}

/** Two venues count their ids apart, so on another channel more than the id must agree. */
function mayBeOf(booking: Booking, channel: Channel, stated: Trade, order?: OrderRecord): boolean {
  const { trade, order: booked } = booking;
  if (order !== undefined && booked !== undefined) {
    if (order === booked) return true;
    // A venue may count its ids for each symbol apart.
    if (booking.channel === channel && !agrees(trade.symbol, stated.symbol)) return false;
    if (booking.channel === channel ? order.isPlaced && booked.isPlaced : order.isPlaced === booked.isPlaced)
      return false;
  }
  return booking.channel === channel || (agrees(trade.orderId, stated.orderId) && isSameSide(trade, stated));
}
