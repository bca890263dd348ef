import type { Values } from "../fix/layout.js";
import type { MessageClass, MessageLayout } from "../fix/message-layout.js";
import type { Sender } from "../fix/policy.js";
import { BusinessRejectReason, MsgType, Tag, isSessionType } from "../fix/tags.js";
import type { Venue, VenueTypes } from "../fix/venue.js";
import type { Clock } from "../net/clock.js";
import { SessionError } from "../net/errors.js";
import type { SessionId } from "../stores/store.js";
import { checkOptions, isKind, isWhole, required } from "../text/option-checks.js";
import { quoteValue } from "../text/wording.js";
import type { InSession } from "./connection/in-session.js";
import type { SessionConnection } from "./connection/session-connection.js";
import type { Engine } from "./engine.js";
import { NotReadyError, RequestError, deliveryStopped, disconnection, sessionClosed } from "./errors.js";
import type { Counters, SessionEvent } from "./events.js";
import { ANY_KIND } from "./inbound/handlers.js";
import { INVALID_KIND, wholeNumber } from "./messages/inbound.js";
import { idsOf, isCancel } from "./messages/meanings.js";
import { decodeStored } from "./messages/stored.js";
import type { Waiting } from "./outbound/waiting-list.js";
import type {
  Handler,
  Observer,
  Rejection,
  RequestOptions,
  SendOptions,
  SessionState,
  SessionStatus,
} from "./session.js";
import { REQUEST_CHECKS, SEND_CHECKS } from "./setup/check-options.js";
import { applicationHeader } from "./setup/settings.js";

/** The application's side of an engine. It is the public `Session`, without the types of a dictionary. */
export class OpenSession {
  readonly id: SessionId;
  readonly role: Sender;
  readonly counters: Readonly<Counters>;
  readonly closed: Promise<Error | undefined>;
  readonly #engine: Engine;
  #pings = 0;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.id = engine.id;
    this.role = engine.parts.settings.profile.role;
    this.counters = engine.parts.reporter.counters;
    this.closed = engine.closed;
  }

  get venue(): Venue {
    return this.#engine.parts.settings.profile.venue;
  }

  get clock(): Clock {
    return this.#engine.parts.settings.clock;
  }

  get state(): SessionState {
    return this.#engine.state;
  }

  get nextOutbound(): number {
    return this.#engine.parts.outbound.next;
  }

  get nextInbound(): number {
    return this.#engine.parts.inbound.expected;
  }

  get waiting(): Values[] {
    return this.#engine.sendQueue.messages;
  }

  get status(): SessionStatus {
    const { schedule, life, delivery, sendQueue, connection, parts } = this.#engine;
    const inSchedule = schedule.isOpen;
    const { state, nextInbound, nextOutbound } = this;
    const fault =
      ("error" in life ? life.error : undefined) ??
      delivery.fault ??
      parts.commits.failure ??
      connection?.inSession?.resendRequests.fault;
    const [lastReceivedAt, lastSentAt, lastLogonAt] = (["in", "out", "logon"] as const).map((key) => {
      const time = parts.reporter.lastAt[key];
      return time === undefined ? undefined : new Date(time).toISOString();
    });
    return {
      state,
      healthy: fault === undefined && life.name === "running" && (state === "ready" || !inSchedule),
      ...{ inSchedule, nextInbound, nextOutbound },
      waiting: sendQueue.length,
      undelivered: delivery.length,
      unconfirmed: parts.outbound.unconfirmedCount,
      ...{ lastReceivedAt, lastSentAt, lastLogonAt },
      stoppedBy: fault?.message,
    };
  }

  send(message: Values, options?: SendOptions): Promise<number> {
    return new Promise((resolve, reject) => {
      if (options !== undefined) checkOptions(options, SEND_CHECKS);
      options?.signal?.throwIfAborted();
      this.#engine.sendQueue.add(this.#contentOf(message, options), resolve, reject, options?.signal);
    });
  }

  async request(
    message: Values,
    replyClass: MessageClass<unknown> | readonly MessageClass<unknown>[],
    options: RequestOptions<VenueTypes, never> = {},
  ): Promise<Values> {
    checkOptions(options, REQUEST_CHECKS);
    const { sendQueue, requests, isBackedUp } = this.#engine;
    const { where, timeoutSeconds = 30, signal } = options;
    const replies = [replyClass].flat().map((messageClass) => this.#layoutOf(messageClass));
    const content = this.#contentOf(message, options);
    if (isBackedUp) throw new RequestError("limit", this.#engine.backlogError.message, undefined);
    return requests.ask({
      ...{ message, replies, where, signal, timeout: 1000 * timeoutSeconds },
      send({ resolve, reject }) {
        const waiting = sendQueue.add(content, resolve, reject);
        return (error) => sendQueue.reject(waiting, error);
      },
    });
  }

  reject(message: Values & { msgType: string; header: Values }, { reason, text, tag }: Rejection): Promise<void> {
    const { peerHeader, peerProperties } = this.#engine.parts.settings.profile;
    const { msgType, header } = message;
    const headerText = (key: number): string | undefined =>
      header[peerHeader.byTag(key)?.property ?? ""] as string | undefined;
    const [id] = idsOf((message["partial"] as Values | undefined) ?? message);
    const referent = { msgType, seqNum: wholeNumber(header[peerProperties.seqNum]), id: id?.value, headerText };
    const refusing = this.#engine.refuse(referent, reason ?? BusinessRejectReason.Other, text, tag);
    // Only a caller that awaits the refusal is told of its failure.
    refusing.catch(() => {});
    return refusing;
  }

  withdraw(isMeant: (message: Values) => boolean): number {
    const error = new SessionError("withdrawn", "The message was withdrawn before it was sent.");
    return this.#engine.sendQueue.withdraw(isMeant, error);
  }

  on(type: MessageClass<unknown> | string, handler: Handler<object>): () => void {
    const { venue, peerRole } = this.#engine.parts.settings.profile;
    const classes =
      typeof type !== "string"
        ? [type]
        : venue.layouts
            .filter((layout) => layout.msgType === type && layout.isSentBy(peerRole))
            .map((layout) => ({ layout }));
    if (classes.length === 0)
      throw new TypeError(`The ${peerRole} sends no message of the MsgType ${quoteValue(type)}.`);
    return this.#engine.delivery.addHandler(
      classes.map((each) => this.#layoutOf(each).kind),
      handler,
    );
  }

  onMessage(handler: Handler<object>): () => void {
    return this.#engine.delivery.addHandler([ANY_KIND], handler);
  }

  onInvalid(handler: Handler<object>): () => void {
    return this.#engine.delivery.addHandler([INVALID_KIND], handler);
  }

  onEvent(listener: (event: SessionEvent) => void): () => void {
    const { listeners } = this.#engine.parts.reporter;
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }

  observe(observer: Observer<Values, Values>): () => void {
    return this.#engine.delivery.addObserver(observer);
  }

  async *history(options: { readonly since?: Date | undefined } = {}): AsyncIterable<object> {
    checkOptions(options, {
      since: isKind("a Date", (value) => value instanceof Date && !Number.isNaN(value.getTime())),
    });
    const { settings, journal, commits } = this.#engine.parts;
    await commits.settled();
    for await (const stored of journal.history(options.since?.getTime())) {
      const { direction, seqNum, time, bytes, arrival } = stored;
      const message = decodeStored(settings.profile, stored);
      const handled = arrival <= this.#engine.delivery.handled;
      yield { direction, seqNum, time: new Date(time), message, bytes, handled };
    }
  }

  resumeDelivery(): void {
    this.#engine.delivery.resume();
  }

  pause(text?: string): Promise<void> {
    return this.#engine.pause(text);
  }

  resume(): void {
    this.#refuseIfClosed();
    this.#engine.resume();
  }

  async setNumbers(numbers: { readonly nextInbound?: number; readonly nextOutbound?: number }): Promise<void> {
    checkOptions(numbers, { nextInbound: isWhole(1), nextOutbound: isWhole(1) });
    this.#refuseIfClosed();
    if (this.#engine.connection !== undefined)
      throw new SessionError("connected", "Pause the session before setting its numbers.");
    const { series, inbound, outbound, commits, reporter } = this.#engine.parts;
    // The new period's reset comes first, or the next Logon would make it and undo these numbers.
    if (series.isOutdated) series.restart();
    const { nextInbound = inbound.expected, nextOutbound = outbound.next } = numbers;
    outbound.set(nextOutbound);
    inbound.set(nextInbound);
    series.isInDoubt = false;
    await commits.commit();
    reporter.emit({ type: "numbers-set", nextInbound, nextOutbound });
  }

  async reset(): Promise<void> {
    this.#refuseIfClosed();
    const { life, schedule, connection, parts } = this.#engine;
    if (connection !== undefined) await this.#resetBothEnds();
    // A reset that is meant for both ends must not become a one-sided one because the line has just dropped.
    else if (parts.settings.isInitiator && life.name === "running" && schedule.isOpen)
      throw disconnection("The session is disconnected. Pause it to reset its own numbers alone.");
    else parts.series.restart();
    await parts.commits.commit();
  }

  async ping(): Promise<number> {
    const { connection, inSession } = this.#ready(MsgType.TestRequest);
    const [{ clock }, { heartbeats }] = [this, inSession];
    const startedAt = clock.elapsed();
    let cancelTimer: (() => void) | undefined;
    const answer = new Promise<number>((resolve, reject) => {
      const text = `No answer to the TestRequest came within ${heartbeats.peerTimeout / 1000} seconds.`;
      cancelTimer = clock.after(heartbeats.peerTimeout, () => reject(new SessionError("timeout", text)));
      void connection.ended.then(reject);
      heartbeats.sendTestRequest(`PING${++this.#pings}`, () => resolve(clock.elapsed() - startedAt));
    });
    return answer.finally(cancelTimer);
  }

  async requestResend(from: number, to?: number): Promise<void> {
    const { inbound, commits, settings } = this.#engine.parts;
    const last = inbound.expected - 1;
    const { inSession } = this.#ready(MsgType.ResendRequest);
    checkOptions({ from, to }, { from: required(isWhole(1, last)), to: isWhole(0) });
    const end = Math.min(to || last, last);
    if (end < from) throw new RangeError(`to must not be below from, ${from}.`);
    inbound.expectReplay(from, end);
    const { resendChunk = Infinity } = settings.profile.policy;
    for (let first = from; first <= end; first += resendChunk)
      inSession.resendRequests.send(first, Math.min(end, first + resendChunk - 1));
    await commits.commit();
  }

  disconnect(): void {
    this.#engine.connection?.drop(disconnection("The application dropped the connection"));
  }

  logout(text?: string): Promise<void> {
    return this.#engine.logout(text);
  }

  close(): Promise<void> {
    return this.#engine.close(undefined);
  }

  [Symbol.asyncIterator](): AsyncIterator<Values> {
    return this.#engine.delivery.iterator();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.logout();
  }

  /** Throws for a message that may not be sent. */
  #contentOf(message: Values, options: SendOptions | undefined): Waiting["content"] {
    const { sendQueue, schedule, delivery, parts } = this.#engine;
    this.#refuseIfClosed();
    sendQueue.check(message);
    if (this.role === "client" && !schedule.isOpen) {
      const text = `The message was not sent: the session next opens at ${new Date(schedule.start).toISOString()}.`;
      throw new NotReadyError("out-of-schedule", text, this.id);
    }
    // The fills of a new order would not be booked.
    if (this.role === "client" && delivery.stoppedBy !== undefined && !isCancel(message))
      throw deliveryStopped(delivery.stoppedBy);
    return { message, header: options?.header && applicationHeader(parts.settings.profile.header, options.header) };
  }

  async #resetBothEnds(): Promise<void> {
    const { settings, outbound } = this.#engine.parts;
    const [{ profile }, { connection, inSession }] = [settings, this.#ready()];
    if (profile.policy.resetOnLogon === "forbidden" || !profile.layoutOf(MsgType.Logon)!.byTag(Tag.ResetSeqNumFlag))
      throw new SessionError("refused", `"${profile.venue.id}" does not let a Logon reset the sequence numbers.`);
    const before = outbound.series;
    const why = (await connection.runUntilReady(() => inSession.reset()))?.message ?? "the peer rejected the Logon";
    if (outbound.series === before) throw new SessionError("refused", `The numbers were not reset: ${why}.`);
  }

  #refuseIfClosed(): void {
    const { isOpen, life } = this.#engine;
    if (!isOpen) throw sessionClosed("error" in life ? life.error : undefined);
  }

  #ready(msgType: string = MsgType.Logon): { connection: SessionConnection; inSession: InSession } {
    const { connection, state, parts } = this.#engine;
    this.#refuseIfClosed();
    if (!parts.settings.profile.maySend(msgType))
      throw new SessionError("refused", `The ${this.role} may not send the MsgType ${msgType}.`);
    if (state !== "ready") throw disconnection(`The session is ${state}, not ready.`);
    return { connection: connection!, inSession: connection!.inSession! };
  }

  #layoutOf({ layout }: MessageClass<unknown>): MessageLayout {
    const { venue, peerRole } = this.#engine.parts.settings.profile;
    if (layout?.dialect !== venue.dialect)
      throw new TypeError(`A message class of the dictionary "${venue.id}" is needed.`);
    if (isSessionType(layout.msgType)) throw new TypeError(`${layout.kind} is handled by the session; see onEvent.`);
    if (!layout.isSentBy(peerRole)) throw new TypeError(`The ${peerRole} never sends ${layout.kind}.`);
    return layout;
  }
}
