import type { Clock } from "../../net/clock.js";
import type { Waiter } from "./outbound-sequence.js";
import { Queue } from "../../net/queue.js";

/** Allows at most `messages` in any window of `seconds`, wherever the window starts. */
export class RateLimit {
  readonly #messages: number;
  readonly #window: number;
  readonly #sentAt = new Queue<number>();
  /** Messages that are in the store's hands, and may reach the wire at any moment. */
  #reserved = 0;

  constructor({ messages, seconds }: { readonly messages: number; readonly seconds: number }) {
    this.#messages = messages;
    // A little wider than the venue's, since the network may bunch messages up.
    this.#window = seconds * 1010;
  }

  /** Milliseconds until the next message may go; `Infinity` while that depends on one that is reserved. */
  delay(now: number): number {
    const excess = this.#sentAt.length + this.#reserved - Math.ceil(this.#messages);
    return excess < 0 ? 0 : Math.max(0, (this.#sentAt.peek(excess) ?? Infinity) + this.#window - now);
  }

  /** Holds a place until the message has left the store, so that a slow commit cannot bunch messages up. */
  reserve(waiter: Waiter, clock: Clock): Waiter {
    this.#reserved++;
    return {
      resolve: (seqNum) => {
        this.#reserved--;
        this.count(clock.elapsed());
        waiter.resolve(seqNum);
      },
      reject: (error) => {
        this.#reserved--;
        waiter.reject(error);
      },
    };
  }

  count(now: number): void {
    if (this.#sentAt.length >= this.#messages) this.#sentAt.shift();
    this.#sentAt.push(now);
  }
}
