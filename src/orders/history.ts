// Runs the generated checks of one message against what came before it.
import type { Values } from "../fix/layout.js";
import type { History, IdScope, OrderReason } from "../fix/order-rules.js";
import { Tag } from "../fix/tags.js";
import { compareTimes } from "../fix/values/instants.js";
import { quoteValue } from "../text/wording.js";
import { type Envelope, stampOf } from "./channel.js";
import type { OrderRecord } from "./order.js";
import type { OrderProblem } from "./problem.js";
import { dateOf } from "./read/calendar.js";
import { directionOf } from "./read/meanings.js";
import { asText, isSameValue, kept, textAt } from "./read/values.js";

const DATE_LENGTH = 8;

export interface Circumstances {
  /** The order that the message is about. */
  readonly about: OrderRecord | undefined;
  readonly terms: Values | undefined;
  /** Only asks: the message's ids do not count as used. */
  readonly isTrial?: boolean;
}

const NO_ORDER: Circumstances = { about: undefined, terms: undefined };

export function breachesOf(envelope: Envelope, circumstances = NO_ORDER): OrderProblem[] {
  const { shape, message, header } = envelope;
  const history = new Inquiry(envelope, circumstances);
  shape.rules.check?.(history, message, header);
  if (shape.rules.statesAgreement !== true) history.holdToStandard();
  return history.problems;
}

class Inquiry implements History {
  readonly problems: OrderProblem[] = [];
  readonly order: Values | undefined;
  readonly #envelope: Envelope;
  readonly #circumstances: Circumstances;

  constructor(envelope: Envelope, circumstances: Circumstances) {
    this.#envelope = envelope;
    this.#circumstances = circumstances;
    this.order = circumstances.about?.isPlaced === true ? circumstances.terms : undefined;
  }

  get today(): string | undefined {
    const { day } = this.#envelope.channel;
    return day === 0 ? undefined : dateOf(day);
  }

  get cumQty(): string | undefined {
    return this.#circumstances.about?.cumQty;
  }

  broken(tag: number, rule: string): void {
    this.#add("order-rule", tag, rule);
  }

  unique(tag: number, value: unknown, pool: number, within: IdScope, rule: string): void {
    const id = asText(value);
    if (id !== undefined && this.#isUsed(id, pool, within))
      this.#add("duplicate-id", tag, `${rule}, and ${quoteValue(id)} has been used`);
  }

  isOpen(rule: string): void {
    const { about } = this.#circumstances;
    if (about?.state === "done" || about?.state === "never-sent") this.#add("order-not-open", Tag.OrigClOrdID, rule);
  }

  isLatest(rule: string): void {
    const { about } = this.#circumstances;
    const named = textAt(this.#envelope.message, this.#envelope.shape.at.OrigClOrdID);
    if (about?.clOrdId === undefined || named === undefined || named === about.clOrdId) return;
    if (!about.pending.some(({ clOrdId, kind }) => clOrdId === named && kind !== "cancel"))
      this.#add("not-latest-id", Tag.OrigClOrdID, `${rule}, which is ${quoteValue(about.clOrdId)}`);
  }

  isToday(tag: number, value: unknown, rule: string): void {
    const { today } = this;
    if (typeof value !== "string" || today === undefined || this.#envelope.isResent) return;
    const day = value.length > DATE_LENGTH ? this.#envelope.channel.rulebook.calendar.dayOf(value) : undefined;
    if ((day === undefined ? value.slice(0, DATE_LENGTH) : dateOf(day)) !== today)
      this.#add("not-today", tag, `${rule}, which is ${today}`);
  }

  same(tag: number, value: unknown, ofOrder: unknown, rule: string): void {
    if (value !== undefined) this.repeats(tag, value, ofOrder, rule);
  }

  repeats(tag: number, value: unknown, ofOrder: unknown, rule: string): void {
    this.#compare("field-changed", tag, value, ofOrder, rule);
  }

  echoes(tag: number, value: unknown, ofOrder: unknown, rule: string): void {
    if (value !== undefined) this.alwaysEchoes(tag, value, ofOrder, rule);
  }

  alwaysEchoes(tag: number, value: unknown, ofOrder: unknown, rule: string): void {
    if (ofOrder !== undefined) this.#compare("field-not-echoed", tag, value, ofOrder, rule);
  }

  /** The standard has a request and a report keep to the order's side and symbol. */
  holdToStandard(): void {
    const { order } = this;
    const { shape, message } = this.#envelope;
    if (order === undefined || shape.role === "order") return;
    const { at } = this.#circumstances.about!.shape;
    if (at.NoLegs !== undefined && order[at.NoLegs] !== undefined) return;
    const reason = shape.role === "report" ? "field-not-echoed" : "field-changed";
    const [side, placedSide] = [textAt(message, shape.at.Side), textAt(order, at.Side)];
    if (side !== undefined && placedSide !== undefined && directionOf(side) !== directionOf(placedSide))
      this.#compare(reason, Tag.Side, side, placedSide, "Side (54) must be that of the order");
    // A venue may answer an order that gave a SecurityID with its own symbol.
    if (shape.role === "report" && textAt(order, at.SecurityID) !== undefined) return;
    const [symbol, placedSymbol] = [textAt(message, shape.at.Symbol), textAt(order, at.Symbol)];
    if (symbol !== undefined && placedSymbol !== undefined)
      this.#compare(reason, Tag.Symbol, symbol, placedSymbol, "Symbol (55) must be that of the order");
  }

  #isUsed(id: string, pool: number, within: IdScope): boolean {
    const { channel, from, isResent } = this.#envelope;
    if (within === "open") {
      const state = channel.orders.get(id)?.state;
      return !isResent && state !== undefined && state !== "done" && state !== "never-sent";
    }
    const ids = channel.pool(from === "client" ? pool : -pool, within);
    const stamp = stampOf(this.#envelope);
    if (ids.has(id)) return !isResent && (stamp === undefined || stamp !== ids.get(id));
    if (this.#circumstances.isTrial !== true) ids.set(kept(id), stamp);
    return false;
  }

  #compare(reason: OrderReason, tag: number, value: unknown, ofOrder: unknown, rule: string): void {
    if (value === ofOrder) return;
    const field = this.#envelope.shape.layout.byTag(tag);
    const format = field?.format;
    if (isSameValue(value, ofOrder, format === "decimal" || format === "int" || format === "unsigned")) return;
    if (format === "timestamp" && compareTimes(value, ofOrder) === 0) return;
    const shown = (item: unknown): string =>
      item === undefined ? "none" : quoteValue(Array.isArray(item) ? item.join(" ") : item);
    const isShown = field?.spec.secret !== true && format !== "group" && format !== "data";
    this.#add(reason, tag, isShown ? `${rule}: the order has ${shown(ofOrder)}, and this has ${shown(value)}` : rule);
  }

  #add(reason: OrderReason, tag: number, message: string): void {
    this.problems.push({ reason, tag, message });
  }
}
