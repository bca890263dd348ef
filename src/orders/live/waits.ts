import type { Order, OrderRecord } from "../order.js";

interface Wait {
  readonly isReached: () => boolean;
  readonly end: (error?: unknown) => void;
}

/** The promises that await some state of an order. */
export class Waits {
  readonly #byOrder = new Map<Order, Set<Wait>>();

  until(order: Order, isReached: () => boolean, signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      const waits = this.#byOrder.get(order) ?? new Set();
      const abort = (): void => wait.end(signal!.reason);
      const wait: Wait = {
        isReached,
        end: (error) => {
          signal?.removeEventListener("abort", abort);
          if (waits.delete(wait) && waits.size === 0) this.#byOrder.delete(order);
          if (error === undefined) resolve();
          else reject(error as Error);
        },
      };
      this.#byOrder.set(order, waits.add(wait));
      signal?.addEventListener("abort", abort);
    });
  }

  check(order: Order): void {
    if (this.#byOrder.size === 0) return;
    for (const wait of this.#byOrder.get(order) ?? []) if (wait.isReached()) wait.end();
  }

  /** Nothing more will be heard of these orders. */
  fail(isMeant: (order: OrderRecord) => boolean, text: string): void {
    for (const [order, waits] of this.#byOrder)
      if (isMeant(order as OrderRecord)) for (const wait of waits) wait.end(new Error(text));
  }
}
