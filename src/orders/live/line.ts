import type { Values } from "../../fix/layout.js";
import type { Message } from "../../fix/message.js";
import { Tag } from "../../fix/tags.js";
import { toTimestamp } from "../../text/time.js";
import type { Blotter } from "../blotter.js";
import type { Channel } from "../channel.js";
import type { OrderRecord, Request } from "../order.js";
import type { Shape } from "../read/shape.js";
import { textAt } from "../read/values.js";
import { refuse } from "../requests.js";
import type { Step } from "../step.js";
import { ClientOrderIds } from "./client-order-ids.js";
import type { Stamp } from "./compose.js";
import { OrderRuleError } from "./errors.js";
import type { TrackableSession } from "./session.js";
import type { OrderSendOptions } from "./types.js";

/** One tracked session, and its channel in the engine. */
export class Line {
  readonly session: TrackableSession;
  readonly channel: Channel;
  /** For each inbound number that is yet to be delivered, the count of trades that must be handled by then. */
  readonly tickets = new Map<number, number>();
  isClosed = false;
  /** When the engine last took a message that this process stored, or the time of the last that it read from the store. */
  seenUntil = 0;
  readonly #blotter: Blotter;
  readonly #ids: ClientOrderIds;
  readonly #newClOrdId: (shape: Shape) => string;
  /** Taken by the engine and waiting for their numbers, like a request's `unsent`: mass cancels, and those with no id. */
  readonly #unsent = new WeakSet<object>();
  #lastReplayed = 0;

  constructor(session: TrackableSession, blotter: Blotter, newClOrdId: (() => string) | undefined) {
    this.session = session;
    this.channel = blotter.channel(session.venue);
    this.#blotter = blotter;
    this.#ids = new ClientOrderIds(this.channel, session.clock.now());
    this.#newClOrdId = (shape) => newClOrdId?.() ?? this.#ids.next(shape.layout.byTag(Tag.ClOrdID)!);
  }

  get placesOrders(): boolean {
    return this.channel.rulebook.shapes.some(({ role }) => role === "order");
  }

  stamp(): Stamp {
    return { clOrdId: this.#newClOrdId, now: new Date(this.session.clock.now()) };
  }

  seqNumOf(message: object): number {
    const { header } = message as { header?: Values };
    return header?.[this.channel.rulebook.headers.venue.MsgSeqNum ?? ""] as number;
  }

  /** A stored message, or one that has arrived. An invalid one counts for what could be read of it. */
  take(direction: "in" | "out", message: object, header?: object): Step {
    const { kind, partial, header: own } = message as Values;
    const from = (direction === "out") === (this.session.role === "client") ? "client" : "venue";
    const body = kind === "invalid" ? ((partial as object | undefined) ?? {}) : message;
    const step = this.#blotter.take(this.channel, from, body, header ?? (own as object | undefined));
    this.#ids.note(step.request?.clOrdId ?? step.order?.clOrdId);
    return step;
  }

  /** A number that falls shows a reset, after which the requests before it cannot be resent. */
  replay(direction: "in" | "out", message: object, seqNum: number): Step {
    if (direction === "out") {
      if (seqNum <= this.#lastReplayed) [...this.channel.awaited.values()].forEach(doubt);
      this.#lastReplayed = seqNum;
    }
    return this.take(direction, message);
  }

  /** `undefined` for a request of the tracker's own, which the engine already has. */
  noteSent(message: object, seqNum: number, mayBeKnown: boolean): Step | undefined {
    const request = this.#release(message);
    if (request !== undefined) request.seqNum = seqNum;
    else if (!this.#unsent.delete(message))
      return this.take("out", message, this.#header(undefined, seqNum, mayBeKnown));
    return undefined;
  }

  /** Refuses a breach. A request is taken at once, so that the next may build on it before it is stored. */
  admit(message: Message, { force, header }: OrderSendOptions): Step | undefined {
    const fields = this.#header(header);
    const role = this.channel.rulebook.shapeOf(message as unknown as Values)?.role;
    const isCancel = role === "cancel" || role === "massCancel";
    const problems = force === true || isCancel ? [] : this.#blotter.try(this.channel, message, fields).problems;
    if (problems.length > 0) throw new OrderRuleError(message.kind, problems);
    if (role !== "order" && role !== "replace" && role !== "cancel") return undefined;
    const step = this.take("out", message, fields);
    if (step.request === undefined) this.#unsent.add(message);
    else step.request.unsent = message;
    return step;
  }

  /** The send has failed. Only a store in doubt may have kept the message all the same. */
  withdraw(message: Message, error: unknown): OrderRecord | undefined {
    const request = this.#release(message);
    this.#unsent.delete(message);
    if (request === undefined) return undefined;
    if ((error as { code?: unknown } | undefined)?.code === "in-doubt") doubt(request);
    else {
      refuse(request, "never-sent");
      if (!request.reusesId) this.channel.release(request, message as unknown as Values);
    }
    return request.order;
  }

  /** These were stored, and can no longer be resent. */
  doubt(messages: readonly { readonly message: object }[]): OrderRecord[] {
    return messages.flatMap(({ message }) => {
      const request = this.#awaitedWithIdOf(message);
      if (request !== undefined) doubt(request);
      return request?.order ?? [];
    });
  }

  #awaitedWithIdOf(message: object): Request | undefined {
    const clOrdId = textAt(message as Values, this.channel.rulebook.shapeOf(message as Values)?.at.ClOrdID);
    return this.channel.awaited.get(clOrdId ?? "");
  }

  /** The request that was waiting for this message to be numbered. */
  #release(message: object): Request | undefined {
    let request = this.#awaitedWithIdOf(message);
    while (request !== undefined && request.unsent !== message) request = request.twin;
    if (request !== undefined) request.unsent = undefined;
    return request;
  }

  #header(given: object | undefined, seqNum?: number, mayBeKnown = false): Values {
    const { SendingTime = "", MsgSeqNum = "", PossDupFlag = "" } = this.channel.rulebook.headers[this.session.role];
    const header: Values = given === undefined ? {} : { ...given };
    header[SendingTime] = toTimestamp(new Date(this.session.clock.now()));
    if (seqNum !== undefined) header[MsgSeqNum] = seqNum;
    if (mayBeKnown) header[PossDupFlag] = true;
    return header;
  }
}

/** No later request should build on a replace that may have been lost. Should it be answered, the report tells all. */
function doubt(request: Request): void {
  const { order, kind } = request;
  if (kind !== "order") order.channel.settle(request);
  else if (order.state === "pending") order.state = "in-doubt";
}
