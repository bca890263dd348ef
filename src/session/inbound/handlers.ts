import type { Values } from "../../fix/layout.js";
import { observe } from "../../net/observe.js";
import { INVALID_KIND } from "../messages/inbound.js";
import type { Handler, Observer } from "../session.js";

/** Stands for every valid message whose kind has no handler. */
export const ANY_KIND = "*";

/** The handlers of one session, by the kind of message, and its observers. */
export class Handlers {
  readonly #byKind = new Map<string, readonly Handler<object>[]>();
  #observers: readonly Observer<Values, Values>[] = [];

  get isEmpty(): boolean {
    return this.#byKind.size === 0;
  }

  get hasObservers(): boolean {
    return this.#observers.length > 0;
  }

  /** An observer takes every message, so none needs a handler. */
  get hasTaker(): boolean {
    return this.#observers.some(({ takes }) => takes === true);
  }

  add(kinds: readonly string[], handler: Handler<object>): () => void {
    for (const kind of kinds) this.#byKind.set(kind, [...(this.#byKind.get(kind) ?? []), handler]);
    return () => {
      for (const kind of kinds) {
        const others = (this.#byKind.get(kind) ?? []).filter((known) => known !== handler);
        if (others.length > 0) this.#byKind.set(kind, others);
        else this.#byKind.delete(kind);
      }
    };
  }

  addObserver(observer: Observer<Values, Values>): () => void {
    this.#observers = [...this.#observers, observer];
    return () => void (this.#observers = this.#observers.filter((known) => known !== observer));
  }

  find(kind: string): Handler<object> | undefined {
    const handlers = this.#byKind.get(kind) ?? (kind === INVALID_KIND ? undefined : this.#byKind.get(ANY_KIND));
    if (handlers === undefined || handlers.length === 1) return handlers?.[0];
    return async (message) => {
      for (const handler of handlers) await handler(message);
    };
  }

  noteSent(message: Values, seqNum: number): void {
    for (const observer of this.#observers) observe(() => observer.sent?.(message, seqNum));
  }

  noteArrived(message: Values): void {
    for (const observer of this.#observers) observe(() => observer.arrived?.(message));
  }

  readonly noteReceived = (message: object): unknown => {
    const observers = this.#observers;
    if (observers.length === 1) return observers[0]!.received?.(message as Values);
    return observers.reduce<Promise<unknown>>(
      (last, next) => last.then(() => next.received?.(message as Values)),
      Promise.resolve(),
    );
  };
}
