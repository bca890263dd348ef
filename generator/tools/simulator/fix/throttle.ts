import type { Values } from "../../../../src/fix/layout.js";
import type { SessionPolicy } from "../../../../src/fix/policy.js";
import { Tag } from "../../../../src/fix/tags.js";
import { Queue } from "../../../../src/net/queue.js";
import { memberWithTag } from "../../../analysis/samples/draft.js";
import type { Line } from "./line.js";
import type { Refusal } from "./orders/refusals.js";

type Received = { readonly header: object };
type RateLimit = NonNullable<SessionPolicy["rateLimit"]>;

/** The venue's side of a rate limit: at most `messages` in any window of `seconds`. One that is refused does not count. */
export class Throttle {
  readonly #line: Line;
  readonly #limit: RateLimit;
  /** By MsgSeqNum: a message that has waited long is decoded again, and is then another object. */
  readonly #excess = new Set<unknown>();
  #admittedAt = new Queue<number>();
  #isLoggingOut = false;

  constructor(line: Line, limit: RateLimit) {
    this.#line = line;
    this.#limit = limit;
    // Counted as they arrive, since a slow answer would spread them out.
    line.session.observe({ arrived: (message) => this.#count(message) });
  }

  /** For the placeholders of a dictionary's answers. */
  get usage(): { used: number; limit: number; seconds: number } {
    return { used: this.#admittedAt.length, limit: this.#limit.messages, seconds: this.#limit.seconds };
  }

  refusalOf(message: Received): Refusal | undefined {
    if (!this.#excess.delete(this.#numberOf(message))) return undefined;
    return { cause: "throttled", text: `Rate limit exceeded: ${this.#limit.messages} in ${this.#limit.seconds} s` };
  }

  /** The client may log on again, and starts with a clean count. */
  logOut({ text }: Refusal): void {
    const { session, fail } = this.#line;
    if (this.#isLoggingOut || session.state !== "ready") return;
    this.#isLoggingOut = true;
    const reopen = (): void => {
      [this.#isLoggingOut, this.#admittedAt] = [false, new Queue()];
      session.resume();
    };
    session.pause(text).then(reopen).catch(fail);
  }

  #numberOf({ header }: Received): unknown {
    return (header as Values)[memberWithTag(this.#line.stage.dictionary.headers.client, Tag.MsgSeqNum)!.property];
  }

  #count(message: Received): void {
    this.#excess.delete(this.#numberOf(message));
    const now = this.#line.stage.settings.clock.elapsed();
    while ((this.#admittedAt.peek() ?? Infinity) <= now - 1000 * this.#limit.seconds) this.#admittedAt.shift();
    if (this.#isLoggingOut || this.#admittedAt.length >= this.#limit.messages)
      this.#excess.add(this.#numberOf(message));
    else this.#admittedAt.push(now);
  }
}
