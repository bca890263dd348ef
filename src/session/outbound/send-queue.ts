import type { Values } from "../../fix/layout.js";
import { layoutOf } from "../../fix/message-layout.js";
import { InvalidMessageError } from "../../fix/problem.js";
import { Tag, isSessionType } from "../../fix/tags.js";
import { validateMessage } from "../../fix/write/encode.js";
import { SessionError } from "../../net/errors.js";
import type { SessionId } from "../../stores/store.js";
import type { Share } from "../budget.js";
import { NotReadyError } from "../errors.js";
import type { Composer, Stamp } from "../messages/composer.js";
import type { Settings } from "../setup/settings.js";
import { onAbort } from "./on-abort.js";
import type { OutboundSequence, Posting } from "./outbound-sequence.js";
import { RateLimit } from "./rate-limit.js";
import { type Waiting, WaitingList } from "./waiting-list.js";

/** About what a message object and its promise take. */
const WAITING_BYTES = 512;

/** Where messages go once they have a number. */
export interface Route {
  readonly composer: Composer;
  readonly writer: Posting["writer"];
  /** The peer's MaxMessageSize (383). */
  readonly peerMaxBytes: number;
}

export interface SendOwner {
  readonly id: SessionId;
  /** Absent while messages must wait. */
  route(): Route | undefined;
  /** Whether the time that a message waits counts against it. */
  isOffline(): boolean;
  isInHandler(): boolean;
  stamp(composer: Composer, now: number): Stamp;
  sent(message: Values, seqNum: number): void;
}

/** Application messages from `send` until they have a number. Each leaves by being numbered or by being rejected. */
export class SendQueue {
  readonly rateLimit: RateLimit | undefined;
  readonly #settings: Settings;
  readonly #outbound: OutboundSequence;
  readonly #owner: SendOwner;
  readonly #list: WaitingList;
  /** A venue's replies count against the budget, so that a client that does not read them is not read either. */
  readonly #share: Share | undefined;
  #cancelRateWait: (() => void) | undefined;
  #cancelExpiry: (() => void) | undefined;

  constructor(settings: Settings, outbound: OutboundSequence, share: Share, owner: SendOwner) {
    const { role, policy } = settings.profile;
    this.rateLimit = policy.rateLimit !== undefined && role === "client" ? new RateLimit(policy.rateLimit) : undefined;
    this.#settings = settings;
    this.#outbound = outbound;
    this.#owner = owner;
    this.#list = new WaitingList(this.rateLimit !== undefined);
    this.#share = role === "venue" ? share : undefined;
  }

  get length(): number {
    return this.#list.length;
  }

  get messages(): Values[] {
    return this.#list.all().flatMap(({ content }) => ("message" in content ? [content.message] : []));
  }

  /** Throws at once for what could never be sent, so that the caller does not learn of it only at the next logon. */
  check(message: Values): void {
    const { role, venue } = this.#settings.profile;
    const layout = layoutOf(message);
    if (layout?.dialect !== venue.dialect) throw new TypeError(`send takes a message of the dictionary "${venue.id}".`);
    if (isSessionType(layout.msgType)) throw new TypeError(`${layout.kind} is sent by the session itself.`);
    if (!layout.isSentBy(role)) {
      const text = `${layout.kind} (35=${layout.msgType}) is sent only by the ${layout.from}`;
      throw new InvalidMessageError(layout.kind, [
        { reason: "invalid-msg-type", tag: Tag.MsgType, path: "", message: text },
      ]);
    }
    if (this.rateLimit === undefined && !this.#owner.isOffline()) return;
    // A field of both the message and the header may come from the session, so only encoding can judge it.
    const problems = validateMessage(layout, message).filter(({ tag }) =>
      layout.headerFields.every((field) => field.tag !== tag),
    );
    if (problems.length > 0) throw new InvalidMessageError(layout.kind, problems);
  }

  add(
    content: Waiting["content"],
    resolve: Waiting["resolve"],
    reject: Waiting["reject"],
    signal?: AbortSignal,
  ): Waiting {
    const { clock, maxQueuedMessages } = this.#settings;
    // A handler's replies have room of their own, so that a flood from elsewhere does not stop delivery.
    if (this.#list.length >= maxQueuedMessages * (this.#owner.isInHandler() ? 2 : 1)) {
      throw new SessionError("limit", `maxQueuedMessages (${maxQueuedMessages}) messages are already waiting.`);
    }
    const stopListening = signal && onAbort(signal, () => this.reject(waiting, signal.reason));
    const waiting: Waiting = {
      content,
      since: clock.elapsed(),
      sentAt: clock.now(),
      isListed: false,
      previous: undefined,
      next: undefined,
      resolve: (seqNum) => {
        stopListening?.();
        resolve(seqNum);
        if ("message" in content) this.#owner.sent(content.message, seqNum);
      },
      reject(error) {
        stopListening?.();
        reject(error);
      },
    };
    this.#list.push(waiting);
    this.#share?.add(WAITING_BYTES);
    this.release();
    return waiting;
  }

  /** Numbers as many as may go now. */
  release(): void {
    const { clock, maxWait } = this.#settings;
    while (this.#list.length > 0 && !this.#outbound.isFull && this.#cancelRateWait === undefined) {
      const route = this.#owner.route();
      const waiting = this.#list.first;
      if (route === undefined || waiting === undefined) break;
      const delay = this.rateLimit?.delay(clock.elapsed()) ?? 0;
      // The end of each commit brings another call.
      if (delay > 0) return delay === Infinity ? undefined : this.#awaitRateLimit(delay);
      const now = clock.now();
      // The steady clock stands still while a host is suspended.
      const unseen = now - waiting.sentAt - (clock.elapsed() - waiting.since);
      if (unseen > Math.max(maxWait, 1000)) this.#expire(waiting);
      else this.#post(waiting, route, now);
    }
    if (this.#cancelExpiry === undefined && this.#list.length > 0) this.expireOverdue();
  }

  /** Rejects what has waited too long for a logon, and sets a timer for the rest. */
  expireOverdue(isOffline = this.#owner.isOffline()): void {
    const { clock, maxWait } = this.#settings;
    this.#cancelExpiry?.();
    this.#cancelExpiry = undefined;
    if (maxWait === Infinity || !isOffline) return;
    for (let waiting; (waiting = this.#list.oldest) !== undefined; this.#expire(waiting)) {
      const left = waiting.since + maxWait - clock.elapsed();
      if (left > 0) return void (this.#cancelExpiry = clock.after(left, () => this.expireOverdue()));
    }
  }

  withdraw(isMeant: (message: Values) => boolean, error: Error): number {
    const meant = this.#list.all().filter(({ content }) => "message" in content && isMeant(content.message));
    return meant.filter((waiting) => this.reject(waiting, error)).length;
  }

  /** Whether the message was still waiting. */
  reject(waiting: Waiting, error: unknown): boolean {
    if (!waiting.isListed) return false;
    this.#remove(waiting);
    waiting.reject(error);
    return true;
  }

  rejectAll(error: Error): void {
    this.#cancelRateWait?.();
    this.#cancelExpiry?.();
    this.#cancelRateWait = this.#cancelExpiry = undefined;
    for (const waiting of this.#list.all()) this.reject(waiting, error);
  }

  #remove(waiting: Waiting): void {
    this.#list.remove(waiting);
    this.#share?.add(-WAITING_BYTES);
  }

  #expire(waiting: Waiting): void {
    const text = `The message was not sent: it waited maxWaitSeconds (${this.#settings.maxWait / 1000}) for the session to be ready.`;
    this.reject(waiting, new NotReadyError("expired", text, this.#owner.id));
  }

  #awaitRateLimit(delay: number): void {
    this.#cancelRateWait = this.#settings.clock.after(delay, () => {
      this.#cancelRateWait = undefined;
      this.release();
    });
  }

  #post(waiting: Waiting, route: Route, time: number): void {
    const { content } = waiting;
    const stamp = this.#owner.stamp(route.composer, time);
    const isOwn = "message" in content;
    let wire: Uint8Array;
    this.#remove(waiting);
    try {
      wire = isOwn
        ? this.#encode(content.message, content.header, stamp, route)
        : route.composer.compose(content, stamp);
    } catch (error) {
      return waiting.reject(error);
    }
    const { clock, secrets } = this.#settings;
    const msgType = isOwn ? (content.message["msgType"] as string) : content.msgType;
    const hasSecret = isOwn && secrets.areInMessage(content.message, content.header, "header");
    const waiter = this.rateLimit?.reserve(waiting, clock) ?? waiting;
    this.#outbound.post({ wire, msgType, time, hasSecret, writer: route.writer, waiter });
  }

  #encode(message: Values, header: Values | undefined, stamp: Stamp, { composer, peerMaxBytes }: Route): Uint8Array {
    const { maxMessageBytes } = this.#settings.profile;
    const bytes = composer.encode(message, stamp, header);
    if (bytes.length + composer.resendOverhead <= Math.min(maxMessageBytes, peerMaxBytes)) return bytes;
    const limit =
      peerMaxBytes < maxMessageBytes
        ? `the peer's MaxMessageSize (383) is ${peerMaxBytes}`
        : `maxMessageBytes is ${maxMessageBytes}`;
    const resend = bytes.length > peerMaxBytes ? "" : `and could not be resent: that adds ${composer.resendOverhead}, `;
    const text = `The message has ${bytes.length} bytes, ${resend}and ${limit}`;
    throw new InvalidMessageError(message["kind"] as string, [
      { reason: "message-too-large", tag: undefined, path: "", message: text },
    ]);
  }
}
