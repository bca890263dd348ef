import { latin1Text } from "../text/ascii.js";
import type { Values } from "../fix/layout.js";
import { SessionError, asError } from "../net/errors.js";
import { Handlers, INVALID_KIND } from "./handlers.js";
import { Inbound } from "./inbound.js";
import type { Profile } from "./profile.js";
import { Queue } from "../net/queue.js";
import type { Handler } from "./session.js";

/** A decoded message is many times its size on the wire, so those further back wait as text and are decoded again. */
const MAX_DECODED = 1000;

interface Item {
  readonly seqNum: number;
  readonly size: number;
  content: Inbound | string;
  /** A `request` has seen it. */
  readonly isAnswer: boolean;
}

interface Pull {
  resolve(result: IteratorResult<Values>): void;
  reject(error: Error): void;
}

export interface InboxOwner {
  received(): void;
  unhandled(inbound: Inbound): void;
  stopped(seqNum: number, error: Error): void;
}

/** What the application is given for a message. */
function deliverable({ problems, message, msgType, header, bytes }: Inbound): Values {
  return problems.length === 0 ? message! : { kind: INVALID_KIND, msgType, header, partial: message, problems, bytes };
}

/** Application messages in order, each kept until a consumer has finished with it. */
export class Inbox {
  waitingBytes = 0;
  readonly #profile: Profile;
  readonly #owner: InboxOwner;
  readonly #items = new Queue<Item>();
  readonly #handlers = new Handlers();
  readonly #pulls = new Queue<Pull>();
  #isIterating = false;
  /** Where the first item is. `lent`: an iterator has it, until the next pull. */
  #head: "waiting" | "handling" | "lent" | "stopped" = "waiting";
  #isAttaching = false;
  /** How many items, from the first, came before the last reset. */
  #outdated = 0;
  #ending: { readonly error: Error | undefined; readonly drains: boolean } | undefined;

  constructor(profile: Profile, owner: InboxOwner) {
    this.#profile = profile;
    this.#owner = owner;
  }

  /** The number from which a restart must ask again. */
  get firstUnfinished(): number | undefined {
    return this.#items.peek(this.#outdated)?.seqNum;
  }

  push(inbound: Inbound, isAnswer: boolean): void {
    const { bytes } = inbound;
    const content = this.#items.length < MAX_DECODED ? inbound : latin1Text(bytes);
    this.#items.push({ seqNum: inbound.seqNum!, size: bytes.length, content, isAnswer });
    this.waitingBytes += bytes.length;
    this.#deliver();
  }

  noteReset(): void {
    this.#outdated = this.#items.length;
  }

  addHandler(kind: string, handler: Handler<object>): () => void {
    if (this.#isIterating) throw new TypeError("A session that is being iterated cannot have handlers too.");
    const remove = this.#handlers.add(kind, handler);
    if (this.#head === "lent") this.#finish();
    if (this.#head === "stopped" && kind === INVALID_KIND) this.#head = "waiting";
    // Handlers that are attached together all count before the first message is given out.
    this.#isAttaching = true;
    queueMicrotask(() => {
      this.#isAttaching = false;
      this.#deliver();
    });
    return remove;
  }

  iterator(): AsyncIterator<Values> {
    if (this.#isIterating || !this.#handlers.isEmpty) throw new TypeError("The session already has a consumer.");
    this.#isIterating = true;
    return {
      next: () =>
        new Promise((resolve, reject) => {
          this.#pulls.push({ resolve, reject });
          this.#deliver();
        }),
      // A loop that throws ends this way too, so its last message does not yet count as received.
      return: async () => {
        this.#isIterating = false;
        this.#endPulls(undefined);
        return { done: true, value: undefined };
      },
    };
  }

  resume(): void {
    if (this.#head === "stopped") this.#head = "waiting";
    this.#deliver();
  }

  /** `drains`: no later session could ask for what waits, so it is delivered. What came before a reset always is. */
  end(error: Error | undefined, drains: boolean): void {
    this.#ending = { error, drains };
    this.#deliver();
  }

  #deliver(): void {
    while (!this.#isAttaching && (this.#ending?.drains !== false || this.#outdated > 0)) {
      if (this.#head === "lent" && this.#pulls.length > 0) this.#finish();
      else if (this.#items.length === 0 || this.#head !== "waiting" || !this.#offer(this.#items.peek()!)) break;
    }
    if (this.#ending !== undefined) this.#endPulls(this.#ending.error);
  }

  /** Whether anybody took the item. */
  #offer(item: Item): boolean {
    if (this.#pulls.length > 0) {
      this.#head = "lent";
      this.#pulls.shift()!.resolve({ done: false, value: deliverable(this.#open(item)) });
      return true;
    }
    if (this.#isIterating || (this.#handlers.isEmpty && !item.isAnswer)) return false;
    const inbound = this.#open(item);
    const message = deliverable(inbound);
    const handler = this.#handlers.find(message["kind"] as string);
    if (handler !== undefined) this.#handle(handler, message);
    else if (inbound.problems.length > 0 && !item.isAnswer) {
      const fault = `An invalid message arrived, and no onInvalid handler takes it: ${inbound.problems[0]!.message}`;
      this.#stop(new SessionError("unhandled", fault));
    } else {
      this.#finish();
      if (!item.isAnswer) this.#owner.unhandled(inbound);
    }
    return true;
  }

  #handle(handler: Handler<object>, message: Values): void {
    this.#head = "handling";
    let outcome: unknown;
    try {
      outcome = handler(message);
    } catch (error) {
      return this.#stop(error);
    }
    if (typeof (outcome as PromiseLike<unknown> | undefined)?.then !== "function") this.#finish();
    else (outcome as PromiseLike<unknown>).then(this.#finishAndGoOn, this.#stop);
  }

  #open(item: Item): Inbound {
    if (typeof item.content === "string")
      item.content = new Inbound(this.#profile, Buffer.from(item.content, "latin1"));
    return item.content;
  }

  #finish(): void {
    this.waitingBytes -= this.#items.shift()!.size;
    if (this.#outdated > 0) this.#outdated--;
    this.#head = "waiting";
    this.#owner.received();
  }

  readonly #finishAndGoOn = (): void => {
    this.#finish();
    this.#deliver();
  };

  readonly #stop = (error: unknown): void => {
    this.#head = "stopped";
    this.#owner.stopped(this.#items.peek()!.seqNum, asError(error));
  };

  #endPulls(error: Error | undefined): void {
    for (let pull = this.#pulls.shift(); pull !== undefined; pull = this.#pulls.shift()) {
      if (error === undefined) pull.resolve({ done: true, value: undefined });
      else pull.reject(error);
    }
  }
}
