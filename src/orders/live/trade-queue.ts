import type { Trade } from "../trade.js";

export type TradeHandler = (trade: Trade) => unknown;

/**
 * The trades that the engine has and the handlers have not. A message counts as received only once they have had all
 * that came up to it, so a repeat on another session waits for the first copy too.
 */
export class TradeQueue {
  handlers: readonly TradeHandler[] = [];
  #trades: Trade[] = [];
  #head = 0;
  /** How many trades left the list before its first. */
  #base = 0;
  #due = 0;
  #running: Promise<void> | undefined;

  /** Gives the count of all trades so far, which `deliver` takes. */
  add(trades: readonly Trade[]): number {
    for (const trade of trades) this.#trades.push(trade);
    return this.#base + this.#trades.length;
  }

  /** Without a handler the trades wait for one. A trade whose handler throws is given again by the next call. */
  deliver(count = 0): Promise<void> | undefined {
    this.#due = Math.max(this.#due, count);
    if (this.#running !== undefined) return this.#running.then(() => this.deliver());
    while (this.handlers.length > 0 && this.#base + this.#head < this.#due) {
      const result = this.#hand(this.#trades[this.#head]!, this.handlers);
      if (result === undefined) this.#advance();
      else {
        this.#running = result.then(() => this.#advance()).finally(() => (this.#running = undefined));
        return this.deliver();
      }
    }
    return undefined;
  }

  /** With no handler in a whole day, none is waiting for these. */
  letGo(): void {
    if (this.handlers.length > 0 || this.#running !== undefined) return;
    this.#trades = this.#trades.slice(this.#due - this.#base);
    [this.#base, this.#head] = [this.#due, 0];
  }

  #hand(trade: Trade, [handler, ...others]: readonly TradeHandler[]): Promise<unknown> | undefined {
    const result = handler!(trade);
    const rest = (): Promise<unknown> | undefined => (others.length === 0 ? undefined : this.#hand(trade, others));
    return typeof (result as Promise<unknown> | undefined)?.then === "function"
      ? Promise.resolve(result).then(rest)
      : rest();
  }

  #advance(): void {
    if (2 * ++this.#head < this.#trades.length) return;
    this.#trades = this.#trades.slice(this.#head);
    this.#base += this.#head;
    this.#head = 0;
  }
}
