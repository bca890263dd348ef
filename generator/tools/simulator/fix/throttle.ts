import type { SessionPolicy } from "../../../../src/fix/policy.js";
import { Queue } from "../../../../src/net/queue.js";

/** The venue's side of a rate limit: at most `messages` in any window of `seconds`. One that is refused does not count. */
export class Throttle {
  readonly text: string;
  readonly #messages: number;
  readonly #window: number;
  readonly #admittedAt = new Queue<number>();

  constructor({ messages, seconds }: NonNullable<SessionPolicy["rateLimit"]>) {
    this.text = `Rate limit exceeded: ${messages} in ${seconds} s`;
    this.#messages = messages;
    this.#window = 1000 * seconds;
  }

  admits(now: number): boolean {
    while ((this.#admittedAt.peek() ?? Infinity) <= now - this.#window) this.#admittedAt.shift();
    if (this.#admittedAt.length >= this.#messages) return false;
    this.#admittedAt.push(now);
    return true;
  }
}
