import { BusinessRejectReason, isSessionType } from "../fix/tags.js";
import type { Values } from "../fix/layout.js";
import type { MessageClass } from "../fix/message-layout.js";
import type { SessionId } from "../stores/store.js";
import type { Engine } from "./engine.js";
import type { Counters, SessionEvent } from "./events.js";
import { ANY_KIND, INVALID_KIND } from "./handlers.js";
import { wholeNumber } from "./inbound.js";
import type { Handler, Rejection, RequestOptions, SendOptions, SessionState } from "./session.js";
import { applicationHeader } from "./settings.js";
import { positive } from "../text/option-checks.js";
import type { VenueTypes } from "../fix/venue.js";

/** The application's side of an engine. It is the public `Session`, without the types of a dictionary. */
export class OpenSession {
  readonly id: SessionId;
  readonly counters: Readonly<Counters>;
  readonly closed: Promise<Error | undefined>;
  readonly #engine: Engine;

  constructor(engine: Engine) {
    this.#engine = engine;
    this.id = engine.id;
    this.counters = engine.counters;
    this.closed = engine.closed;
  }

  get state(): SessionState {
    return this.#engine.state;
  }

  get nextOutbound(): number {
    return this.#engine.ledger.nextOutbound;
  }

  get nextInbound(): number {
    return this.#engine.expected;
  }

  send(message: Values, options?: SendOptions): Promise<number> {
    return new Promise((resolve, reject) => {
      const { outbox, profile, closing, state, rateLimit } = this.#engine;
      closing.throwIfAborted();
      options?.signal?.throwIfAborted();
      outbox.check(message, state !== "ready" || rateLimit !== undefined);
      const header = options?.header && applicationHeader(profile.header, options.header);
      outbox.add({ message, header }, resolve, reject, options?.signal);
    });
  }

  async request(
    message: Values,
    replyClass: MessageClass<unknown> | readonly MessageClass<unknown>[],
    { where, timeoutSeconds = 30, header, signal }: RequestOptions<VenueTypes, never> = {},
  ): Promise<Values> {
    if (this.#engine.isBackedUp) throw this.#engine.backlogError();
    return this.#engine.requests.ask({
      kinds: [replyClass].flat().map((messageClass) => this.#kindOf(messageClass)),
      where,
      timeout: 1000 * positive("timeoutSeconds", timeoutSeconds),
      signal,
      send: (withdrawal) => this.send(message, { header, signal: withdrawal }),
    });
  }

  reject({ msgType, header }: { msgType: string; header: Values }, { reason, text, tag }: Rejection): Promise<void> {
    const { peerHeader, peerProperties } = this.#engine.profile;
    const headerText = (key: number): string | undefined =>
      header[peerHeader.byTag(key)?.property ?? ""] as string | undefined;
    const referent = { msgType, seqNum: wholeNumber(header[peerProperties.seqNum]), headerText };
    return this.#engine.refuse(referent, reason ?? BusinessRejectReason.Other, text, tag);
  }

  on(messageClass: MessageClass<unknown>, handler: Handler<object>): () => void {
    return this.#engine.inbox.addHandler(this.#kindOf(messageClass), handler);
  }

  onMessage(handler: Handler<object>): () => void {
    return this.#engine.inbox.addHandler(ANY_KIND, handler);
  }

  onInvalid(handler: Handler<object>): () => void {
    return this.#engine.inbox.addHandler(INVALID_KIND, handler);
  }

  onEvent(listener: (event: SessionEvent) => void): () => void {
    this.#engine.listeners.add(listener);
    return () => void this.#engine.listeners.delete(listener);
  }

  resumeDelivery(): void {
    this.#engine.inbox.resume();
  }

  disconnect(): void {
    this.#engine.disconnect();
  }

  logout(text?: string): Promise<void> {
    return this.#engine.logout(text);
  }

  close(): Promise<void> {
    return this.#engine.close(undefined);
  }

  [Symbol.asyncIterator](): AsyncIterator<Values> {
    return this.#engine.inbox.iterator();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.logout();
  }

  #kindOf({ layout }: MessageClass<unknown>): string {
    const { venue, peerRole } = this.#engine.profile;
    if (layout?.dialect !== venue.dialect)
      throw new TypeError(`A message class of the dictionary "${venue.id}" is needed.`);
    if (isSessionType(layout.msgType)) throw new TypeError(`${layout.kind} is handled by the session; see onEvent.`);
    if (!layout.isSentBy(peerRole)) throw new TypeError(`The ${peerRole} never sends ${layout.kind}.`);
    return layout.kind;
  }
}
