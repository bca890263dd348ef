import type { Values } from "../../fix/layout.js";
import { MsgType, Tag } from "../../fix/tags.js";
import type { Outline } from "../messages/composer.js";
import { textOf } from "../messages/meanings.js";
import type { Waiter } from "./outbound-sequence.js";

/** An application message without a number: the application's, or a refusal that the session builds. */
export interface Waiting extends Waiter {
  readonly content: { readonly message: Values; readonly header: Values | undefined } | Outline;
  /** When it was sent, by the steady clock and by the time of day. */
  readonly since: number;
  readonly sentAt: number;
  isListed: boolean;
  previous: Waiting | undefined;
  next: Waiting | undefined;
}

/** The messages that wait, in the order in which they were sent. Any one can be taken out in constant time. */
export class WaitingList {
  length = 0;
  oldest: Waiting | undefined;
  #newest: Waiting | undefined;
  readonly #cancelsGoFirst: boolean;
  /** The cancels that may go ahead. */
  readonly #cancels = new Set<Waiting>();
  /** By ClOrdID: the last order that has it, and the cancels that name it and so must follow. */
  readonly #orders = new Map<string, { order: Waiting; readonly cancels: Waiting[] }>();

  constructor(cancelsGoFirst: boolean) {
    this.#cancelsGoFirst = cancelsGoFirst;
  }

  /** The one whose turn it is. */
  get first(): Waiting | undefined {
    return this.#cancels.size > 0 ? this.#cancels.values().next().value : this.oldest;
  }

  push(waiting: Waiting): void {
    waiting.isListed = true;
    waiting.previous = this.#newest;
    if (this.#newest === undefined) this.oldest = waiting;
    else this.#newest.next = waiting;
    this.#newest = waiting;
    this.length++;
    if (this.#cancelsGoFirst) this.#rank(waiting);
  }

  remove(waiting: Waiting): void {
    const { previous, next } = waiting;
    if (previous === undefined) this.oldest = next;
    else previous.next = next;
    if (next === undefined) this.#newest = previous;
    else next.previous = previous;
    waiting.isListed = false;
    waiting.previous = waiting.next = undefined;
    this.length--;
    if (this.#cancelsGoFirst) this.#unrank(waiting);
  }

  all(): Waiting[] {
    const all: Waiting[] = [];
    for (let waiting = this.oldest; waiting !== undefined; waiting = waiting.next) all.push(waiting);
    return all;
  }

  /** A mass cancel keeps its place, since it names every order before it. */
  #rank(waiting: Waiting): void {
    if (!("message" in waiting.content)) return;
    const { message } = waiting.content;
    if (message["msgType"] === MsgType.OrderCancelRequest) {
      const named = textOf(message, Tag.OrigClOrdID) ?? textOf(message, Tag.ClOrdID);
      const holder = this.#orders.get(named ?? "");
      if (holder !== undefined) holder.cancels.push(waiting);
      else if (!this.#orders.has(UNNAMED)) this.#cancels.add(waiting);
    } else {
      const id = idOf(message);
      if (id !== undefined) this.#orders.set(id, { order: waiting, cancels: this.#orders.get(id)?.cancels ?? [] });
    }
  }

  #unrank(waiting: Waiting): void {
    if (this.#cancels.delete(waiting) || !("message" in waiting.content)) return;
    const id = idOf(waiting.content.message) ?? "";
    const holder = this.#orders.get(id);
    if (holder?.order !== waiting) return;
    this.#orders.delete(id);
    for (const cancel of holder.cancels) if (cancel.isListed) this.#cancels.add(cancel);
  }
}

/** Stands for a list or a cross, whose orders lie in a group. No cancel goes ahead of one, since it may name any. */
const UNNAMED = "\x01";

function idOf(message: Values): string | undefined {
  return ["E", "s", "t"].includes(message["msgType"] as string) ? UNNAMED : textOf(message, Tag.ClOrdID);
}
