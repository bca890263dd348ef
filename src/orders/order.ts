import type { Values } from "../fix/layout.js";
import type { Decimal } from "../text/decimal.js";
import type { Channel } from "./channel.js";
import type { Shape } from "./read/shape.js";
import type { Difference, Tally } from "./tally.js";

/**
 * `pending` has had no answer yet. `in-doubt` has had none either, and may never have reached the venue. `done` is
 * filled, canceled, expired or refused.
 */
export type OrderState = "pending" | "open" | "done" | "never-sent" | "in-doubt";

export interface Order {
  /** Its place among all orders, by first appearance. */
  readonly number: number;
  readonly state: OrderState;
  /** The id of the last request that was accepted. */
  readonly clOrdId: string | undefined;
  /** The chain of accepted requests, a cancel's too. An order that was refused or never answered has its own id. */
  readonly clOrdIds: readonly string[];
  readonly orderId: string | undefined;
  /** This and the next four are the venue's last word, as on the wire. */
  readonly ordStatus: string | undefined;
  readonly orderQty: Decimal | undefined;
  readonly cumQty: Decimal | undefined;
  readonly leavesQty: Decimal | undefined;
  readonly avgPx: Decimal | undefined;
  /** Our own sum of the fills, net of busts and corrections. */
  readonly filledQty: Decimal;
  /** The order's fields by property, with accepted replaces and restatements applied. */
  readonly terms: Readonly<Values>;
  /** The requests that the venue has not yet accepted or refused, oldest first. */
  readonly pending: readonly PendingRequest[];
}

export interface PendingRequest {
  readonly kind: "order" | "replace" | "cancel";
  readonly clOrdId: string;
  /** The order's terms, should this be accepted. */
  readonly terms: Readonly<Values>;
}

export interface Request extends PendingRequest {
  readonly order: OrderRecord;
  /** Its id belongs to an earlier request too, so a report with that id may be about either. */
  readonly reusesId: boolean;
  seqNum: number | undefined;
  /** A tracker's own message, until it has its number. */
  unsent: object | undefined;
  /** The next request that awaits an answer under the same id. */
  twin: Request | undefined;
}

const NO_REQUESTS: readonly Request[] = [];

/** An order as the engine keeps it. A million of them are held at once, so what is rare lies behind a pointer. */
export class OrderRecord implements Order, Tally {
  state: OrderState = "pending";
  clOrdId: string | undefined = undefined;
  orderId: string | undefined = undefined;
  ordStatus: string | undefined = undefined;
  orderQty: Decimal | undefined = undefined;
  cumQty: Decimal | undefined = undefined;
  leavesQty: Decimal | undefined = undefined;
  avgPx: Decimal | undefined = undefined;
  filledQty: Decimal = "0";
  terms: Values;
  pending: readonly Request[] = NO_REQUESTS;
  isAnchored = false;
  difference: Difference | undefined = undefined;
  /** Where legs are reported one by one and the whole is not. */
  legs: Map<string, Tally> | undefined = undefined;
  readonly number: number;
  readonly channel: Channel;
  /** The layout that its terms are of: an order's if it was seen to be placed, or else a report's or a request's. */
  shape: Shape;
  /** The trading day of its last message. */
  day: number;
  /** Where the venue's last word came from: a channel, and a place in it. */
  heardOn: Channel | undefined = undefined;
  heardAt = 0;
  /** A request may name an order that never was. */
  exists = false;
  /** What a tracker gives out for it. */
  handle: object | undefined = undefined;
  #earlierIds: string[] | undefined = undefined;

  constructor(number: number, channel: Channel, shape: Shape, terms: Values) {
    this.number = number;
    this.channel = channel;
    this.shape = shape;
    this.terms = terms;
    this.day = channel.day;
  }

  get clOrdIds(): readonly string[] {
    return this.clOrdId === undefined ? [] : [...(this.#earlierIds ?? []), this.clOrdId];
  }

  get isPlaced(): boolean {
    return this.shape.role === "order";
  }

  /** The terms that a new request starts from: those of the last that was sent. */
  get latestTerms(): Values {
    return this.pending.at(-1)?.terms ?? this.terms;
  }

  /** Puts the id of an accepted request at the end of the chain. */
  extend(clOrdId: string): void {
    if (clOrdId === this.clOrdId) return;
    if (this.clOrdId !== undefined) (this.#earlierIds ??= []).push(this.clOrdId);
    this.clOrdId = clOrdId;
  }

  hasAccepted(clOrdId: string): boolean {
    return clOrdId === this.clOrdId || this.#earlierIds?.includes(clOrdId) === true;
  }

  settle(request: Request): void {
    this.pending = this.pending.length === 1 ? NO_REQUESTS : this.pending.filter((other) => other !== request);
  }
}
