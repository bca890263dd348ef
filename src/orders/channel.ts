import type { Values } from "../fix/layout.js";
import type { IdScope } from "../fix/order-rules.js";
import type { Sender } from "../fix/policy.js";
import { IdIndex, IdTable } from "./id-index.js";
import type { OrderRecord, Request } from "./order.js";
import { weekOf } from "./read/calendar.js";
import type { Rulebook } from "./read/rulebook.js";
import type { Shape } from "./read/shape.js";
import { asText, mixed, textAt } from "./read/values.js";

/** One message on its way through the engine. */
export interface Envelope {
  readonly channel: Channel;
  readonly from: Sender;
  readonly shape: Shape;
  readonly message: Values;
  readonly header: Values;
  readonly seqNum: number | undefined;
  readonly sendingTime: string | undefined;
  /** It may have come before: it has PossDupFlag or PossResend, or the log has gone back. */
  readonly isResent: boolean;
  /** It was first sent on an earlier day. */
  readonly isOld: boolean;
  /** Its place in its sender's stream, across resets; 0 where that is not known. */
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
  readonly orders = new IdIndex<OrderRecord>();
  awaited = new Map<string, Request>();
  /** For each trading day, latest first: a checksum of each report, by its ExecID. */
  readonly reports = [new IdTable()];
  /** The trading day of the latest message; 0 before the first. */
  day = 0;
  hasPlaced = false;
  /** By tag, which is negative for the venue's ids. */
  readonly #pools = new Map<number, Pool>();
  readonly #progress = { client: new Progress(), venue: new Progress() };

  constructor(rulebook: Rulebook) {
    this.rulebook = rulebook;
  }

  /** Reads the header, and moves on to the message's day. */
  open(from: Sender, shape: Shape, message: Values, header: Values): Envelope {
    const { headers, calendar } = this.rulebook;
    const at = headers[from];
    const number = at.MsgSeqNum && header[at.MsgSeqNum];
    const seqNum = typeof number === "number" ? number : undefined;
    const sendingTime = asText(header[at.SendingTime ?? ""]);
    const progress = this.#progress[from];
    const isFlagged = isSet(header[at.PossDupFlag ?? ""]) || isSetIn(message, shape.at.PossDupFlag);
    const isDuplicate = isFlagged || (seqNum !== undefined && progress.isPast(seqNum, sendingTime));
    const isResent = isDuplicate || isSet(header[at.PossResend ?? ""]) || isSetIn(message, shape.at.PossResend);
    if (sendingTime !== undefined) this.reach(calendar.dayOf(sendingTime) ?? 0);
    if (seqNum !== undefined && !isDuplicate) progress.advance(seqNum, sendingTime);
    const firstSent = isResent ? (asText(header[at.OrigSendingTime ?? ""]) ?? sendingTime) : undefined;
    const isOld = firstSent !== undefined && (calendar.dayOf(firstSent) ?? this.day) < this.day;
    const place = seqNum === undefined ? 0 : progress.before + seqNum;
    return { channel: this, from, shape, message, header, seqNum, sendingTime, isResent, isOld, place };
  }

  reach(day: number): void {
    if (day <= this.day) return;
    if (this.day > 0) this.reports.unshift(new IdTable());
    this.day = day;
  }

  /** The ids used in the present period, each with the stamp of its message. */
  pool(name: number, within: IdScope): Map<string, number | undefined> {
    const { day } = this;
    const period =
      within === "day" ? day : within === "week" ? weekOf(day) : within === "session" ? this.#progress.venue.series : 0;
    const pool = this.#pools.get(name);
    if (pool?.period === period) return pool.ids;
    const ids = new Map<string, number | undefined>();
    this.#pools.set(name, { period, within, ids });
    return ids;
  }

  /** The ids of a message that never went are free again. */
  release({ kind, clOrdId }: Request, message: Values): void {
    if (kind !== "order") this.orders.delete(clOrdId);
    const layout = this.rulebook.shapeOf(message)?.layout;
    for (const [tag, { ids }] of this.#pools) ids.delete(textAt(message, layout?.byTag(tag)?.property) ?? "");
  }

  /** Frees every id but those of the orders that go on. */
  startAgain(): void {
    this.orders.keepOnly(({ state }) => state !== "done");
    for (const { ids } of this.#pools.values()) for (const id of ids.keys()) if (!this.orders.has(id)) ids.delete(id);
  }

  keepOnly(isKept: (order: OrderRecord) => boolean): void {
    this.orders.keepOnly(isKept);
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
    const { order } = request;
    order.pending = order.pending.length === 0 ? [request] : [...order.pending, request];
  }

  /** The request has had its answer, or will get none. */
  settle(request: Request): void {
    const { clOrdId, twin } = request;
    let before = this.awaited.get(clOrdId);
    if (before !== request) {
      while (before !== undefined && before.twin !== request) before = before.twin;
      if (before === undefined) return;
      before.twin = twin;
    } else if (twin !== undefined) this.awaited.set(clOrdId, twin);
    // A Map that has lived long leaves its outgrown tables where only a full collection finds them.
    else if (this.awaited.size === 1) this.awaited = new Map();
    else this.awaited.delete(clOrdId);
    request.order.settle(request);
  }

  /** The latest request that went under this number. */
  awaitedAt(seqNum: number): Request | undefined {
    let found: Request | undefined;
    for (const first of this.awaited.values()) {
      for (let request: Request | undefined = first; request !== undefined; request = request.twin)
        if (request.seqNum === seqNum) found = request;
      if (found !== undefined && this.#progress.venue.series === 0) break;
    }
    return found;
  }
}

/** How far one side's messages have come. */
class Progress {
  series = 0;
  /** The numbers that earlier series used. */
  before = 0;
  #seqNum = 0;
  #time = "";

  /** Its number and its time both lie behind, as where two logs overlap. */
  isPast(seqNum: number, time: string | undefined): boolean {
    if (seqNum > this.#seqNum || time === undefined) return false;
    return seqNum < this.#seqNum ? time <= this.#time : time < this.#time;
  }

  /** A number that falls starts a new series. */
  advance(seqNum: number, time = ""): void {
    if (seqNum < this.#seqNum) {
      this.before += this.#seqNum;
      this.series++;
    }
    this.#seqNum = seqNum;
    this.#time = time;
  }
}

function isSet(flag: unknown): boolean {
  return flag === true || flag === "Y";
}

/** FIX 4.0 and some venues have the flags in the body. */
function isSetIn(body: Values, property: string | undefined): boolean {
  return property !== undefined && isSet(body[property]);
}
