import type { Values } from "../../fix/layout.js";
import type { Problem } from "../../fix/problem.js";
import { MsgType } from "../../fix/tags.js";
import { SessionError, asError } from "../../net/errors.js";
import { Queue } from "../../net/queue.js";
import type { Journal, StoredMessage } from "../../stores/store.js";
import { latin1Text } from "../../text/ascii.js";
import { MESSAGE_OVERHEAD, type Share } from "../budget.js";
import { INVALID_KIND, Inbound } from "../messages/inbound.js";
import { fitsItsClass, reportsTrade } from "../messages/meanings.js";
import type { Handler, Observer } from "../session.js";
import type { Settings } from "../setup/settings.js";
import { Handlers } from "./handlers.js";

/** A decoded message is many times its size on the wire, so beyond this much they wait as text and are decoded again. */
const MAX_DECODED_BYTES = 1024 * 1024;
/** After handlers have taken this many milliseconds, timers and sockets get their turn. */
const TIME_SLICE = 5;
/** A session is not healthy once messages have waited this long and none has been finished. */
const STALL = 60_000;

interface Item {
  readonly seqNum: number;
  readonly size: number;
  content: Inbound | string;
  /** A `request` has had it. */
  readonly isAnswer: boolean;
  isObserved: boolean;
}

interface Pull {
  resolve(result: IteratorResult<Values>): void;
  reject(error: Error): void;
}

export interface DeliveryOwner {
  handled(): void;
  unhandled(inbound: Inbound): void;
  stopped(seqNum: number, error: Error): void;
}

const problemsByMessage = new WeakMap<object, readonly Problem[]>();

/** What is wrong with a message that a session delivered as its class although it breaks a rule. Empty for a valid one. */
export function problemsOf(message: object): readonly Problem[] {
  return problemsByMessage.get(message) ?? [];
}

/** Stored messages in order, each kept until the application has finished with it. */
export class DeliveryQueue {
  readonly handlers = new Handlers();
  /** How many messages the application has ever finished with. */
  handled: number;
  /** Why delivery has stopped, while it has. */
  stoppedBy: Error | undefined;
  isInHandler = false;
  readonly #settings: Settings;
  readonly #journal: Journal;
  readonly #share: Share;
  readonly #owner: DeliveryOwner;
  readonly #items = new Queue<Item>();
  readonly #pulls = new Queue<Pull>();
  #isIterating = false;
  /** Where the first item is. `lent`: an iterator has it, until the next pull. */
  #head: "waiting" | "handling" | "lent" | "stopped" = "waiting";
  /** Delivery waits for this many callbacks that are due shortly. */
  #holds = 0;
  #startedAt = 0;
  #busyFor = 0;
  /** When the first item became the first. */
  #movedAt = 0;
  #ending: { readonly error: Error | undefined; readonly drains: boolean } | undefined;

  constructor(settings: Settings, journal: Journal, share: Share, owner: DeliveryOwner) {
    this.handled = journal.state.handled;
    this.#settings = settings;
    this.#journal = journal;
    this.#share = share;
    this.#owner = owner;
  }

  get length(): number {
    return this.#items.length;
  }

  /** The number of the message that is being handled, or is next. */
  get firstSeqNum(): number | undefined {
    return this.#items.peek()?.seqNum;
  }

  /** Why messages are not being handled, if they are not. */
  get fault(): Error | undefined {
    if (this.stoppedBy !== undefined) return this.stoppedBy;
    // A loop that was left has had its last message.
    const first = this.#items.peek(this.#head === "lent" && !this.#isIterating ? 1 : 0);
    const isStalled = first !== undefined && this.#settings.clock.elapsed() - this.#movedAt >= STALL;
    const hasConsumer = this.#isIterating || !this.handlers.isEmpty || this.handlers.hasTaker;
    if (!hasConsumer && (isStalled || this.#share.isOver))
      return new SessionError("unhandled", "Messages wait, and nothing takes them.");
    return isStalled
      ? new SessionError(
          "timeout",
          `The application has not finished message ${first.seqNum} in ${STALL / 1000} seconds.`,
        )
      : undefined;
  }

  /** What the application is given. A client takes a message that breaks a rule as its class, if it still fits. */
  messageOf(inbound: Inbound): Values {
    if (inbound.problems.length === 0) return inbound.message!;
    const { role, peerHeader } = this.#settings.profile;
    if (role !== "client" || !fitsItsClass(inbound, peerHeader)) return inbound.asInvalid;
    problemsByMessage.set(inbound.message!, inbound.problems);
    return inbound.message!;
  }

  push(message: Inbound | StoredMessage, isAnswer: boolean): void {
    const { bytes, seqNum } = message;
    const size = bytes.length + MESSAGE_OVERHEAD;
    const content =
      message instanceof Inbound && this.#share.budget.used < MAX_DECODED_BYTES ? message : latin1Text(bytes);
    if (this.#items.length === 0) this.#movedAt = this.#settings.clock.elapsed();
    this.#items.push({ seqNum: seqNum!, size, content, isAnswer, isObserved: false });
    if (this.#ending === undefined) this.#share.add(size);
  }

  addHandler(kinds: readonly string[], handler: Handler<object>): () => void {
    if (typeof handler !== "function") throw new TypeError("A handler must be a function.");
    if (this.#isIterating) throw new TypeError("A session that is being iterated cannot have handlers too.");
    const remove = this.handlers.add(kinds, handler);
    if (this.#head === "lent") this.#finish();
    return this.#noteConsumer(remove);
  }

  addObserver(observer: Observer<Values, Values>): () => void {
    return this.#noteConsumer(this.handlers.addObserver(observer));
  }

  iterator(): AsyncIterator<Values> {
    if (this.#isIterating || !this.handlers.isEmpty) throw new TypeError("The session already has a consumer.");
    this.#isIterating = true;
    return {
      next: () =>
        new Promise((resolve, reject) => {
          this.#pulls.push({ resolve, reject });
          this.deliver();
        }),
      // A loop that throws ends this way too, so its last message does not yet count as handled.
      return: async () => {
        this.#isIterating = false;
        this.#endPulls(undefined);
        return { done: true, value: undefined };
      },
    };
  }

  resume(): void {
    if (this.#head === "stopped") [this.#head, this.stoppedBy] = ["waiting", undefined];
    this.deliver();
  }

  /** `drains`: what waits is still delivered. */
  end(error: Error | undefined, drains: boolean): void {
    this.#ending = { error, drains };
    this.#share.clear();
    this.deliver();
  }

  deliver(): void {
    while (this.#holds === 0 && this.#ending?.drains !== false) {
      if (this.#head === "lent" && this.#pulls.length > 0) this.#finish();
      else if (this.#busyFor > TIME_SLICE) this.#hold(setImmediate);
      else if (this.#items.length === 0 || this.#head !== "waiting") break;
      // Another process may own the session by now, and be handling the same messages.
      else if (this.#ending === undefined && this.#journal.isHeld?.() === false) break;
      else if (!this.#offer(this.#items.peek()!)) break;
    }
    const isBusy = this.#ending?.drains === true && (this.#holds > 0 || this.#head === "handling");
    if (this.#ending !== undefined && !isBusy) this.#endPulls(this.#ending.error);
  }

  /** Consumers that are attached together all count before the first message is given out. */
  #noteConsumer(remove: () => void): () => void {
    this.#hold(queueMicrotask);
    if (this.stoppedBy instanceof SessionError && this.stoppedBy.code === "unhandled") this.resume();
    return remove;
  }

  #hold(until: (callback: () => void) => unknown): void {
    this.#holds++;
    this.#busyFor = 0;
    until(() => {
      this.#holds--;
      this.deliver();
    });
  }

  /** Whether anybody took the item. */
  #offer(item: Item): boolean {
    const { handlers } = this;
    const hasConsumer = this.#isIterating ? this.#pulls.length > 0 : !handlers.isEmpty || handlers.hasTaker;
    if (!hasConsumer && (this.#isIterating || !item.isAnswer)) return false;
    const { profile, clock } = this.#settings;
    if (typeof item.content === "string") {
      const bytes = Buffer.from(item.content, "latin1");
      item.content = new Inbound(profile, bytes, { ...profile.decodeOptions, maxMessageBytes: bytes.length });
    }
    const message = this.messageOf(item.content);
    this.#startedAt = clock.elapsed();
    if (handlers.hasObservers && !item.isObserved) this.#call(handlers.noteReceived, message, this.#noteObserved);
    else if (item.content.msgType === MsgType.Reject) this.#finish();
    else if (this.#isIterating) {
      this.#head = "lent";
      this.#pulls.shift()!.resolve({ done: false, value: message });
    } else this.#dispatch(item, item.content, message);
    return true;
  }

  #dispatch({ isAnswer }: Item, inbound: Inbound, message: Values): void {
    const { handlers } = this;
    const { role, strict } = this.#settings.profile;
    const kind = message["kind"] as string;
    const handler = handlers.find(kind);
    if (handler !== undefined) return this.#call(handler, message, this.#finish);
    const onInvalid = inbound.problems.length > 0 ? handlers.find(INVALID_KIND) : undefined;
    if (onInvalid !== undefined) return this.#call(onInvalid, inbound.asInvalid, this.#finish);
    if (handlers.hasTaker || (isAnswer && (kind !== INVALID_KIND || handlers.isEmpty))) return this.#finish();
    // A venue that rejects the message thereby tells its sender.
    const isRejected = role === "venue" && strict;
    if (!isRejected && kind === INVALID_KIND) {
      const text = `An invalid message arrived, and no onInvalid handler takes it: ${inbound.problems[0]!.message}`;
      return this.#stop(new SessionError("unhandled", text));
    }
    if (!isRejected && reportsTrade(inbound)) {
      const text = `${kind} reports a trade, and no handler takes it. on("${inbound.msgType}", …) takes every layout of its type.`;
      return this.#stop(new SessionError("unhandled", text));
    }
    // Its event may call back into the session, which must not be offered this message again.
    this.#head = "handling";
    this.#owner.unhandled(inbound);
    this.#finish();
  }

  #call(handler: Handler<object>, message: Values, done: () => void): void {
    this.#head = "handling";
    let outcome: unknown;
    try {
      this.isInHandler = true;
      outcome = handler(message);
    } catch (error) {
      return this.#stop(error);
    } finally {
      this.isInHandler = false;
    }
    if (typeof (outcome as PromiseLike<unknown> | undefined)?.then !== "function") return done();
    (outcome as PromiseLike<unknown>).then(
      () => (done(), this.deliver()),
      (error) => (this.#stop(error), this.deliver()),
    );
  }

  readonly #noteObserved = (): void => {
    this.#items.peek()!.isObserved = true;
    this.#head = "waiting";
    this.#busyFor += this.#settings.clock.elapsed() - this.#startedAt;
  };

  readonly #finish = (): void => {
    const { size } = this.#items.shift()!;
    if (this.#ending === undefined) this.#share.add(-size);
    this.#movedAt = this.#settings.clock.elapsed();
    this.#busyFor += this.#movedAt - this.#startedAt;
    this.#head = "waiting";
    this.handled++;
    this.#owner.handled();
  };

  #stop(error: unknown): void {
    this.#head = "stopped";
    this.stoppedBy = asError(error);
    this.#owner.stopped(this.#items.peek()!.seqNum, this.stoppedBy);
  }

  #endPulls(error: Error | undefined): void {
    for (let pull = this.#pulls.shift(); pull !== undefined; pull = this.#pulls.shift()) {
      if (error === undefined) pull.resolve({ done: true, value: undefined });
      else pull.reject(error);
    }
  }
}
