import { Queue } from "../../../../../src/net/queue.js";
import { type SimulatedOrder, SimulatorError } from "../../options.js";

interface Waiter {
  resolve(order: SimulatedOrder): void;
  reject(error: Error): void;
}

/** The orders that a test has not yet asked for, and the calls that wait for one. */
export class OrderQueue {
  readonly #orders = new Queue<SimulatedOrder>();
  readonly #waiters = new Queue<Waiter>();
  #isClosed = false;

  add(order: SimulatedOrder): void {
    if (this.#waiters.length > 0) this.#waiters.shift()!.resolve(order);
    else this.#orders.push(order);
  }

  next(): Promise<SimulatedOrder> {
    if (this.#orders.length > 0) return Promise.resolve(this.#orders.shift()!);
    const next = new Promise<SimulatedOrder>((resolve, reject) => this.#waiters.push({ resolve, reject }));
    if (this.#isClosed) this.close();
    return next;
  }

  close(): void {
    this.#isClosed = true;
    while (this.#waiters.length > 0) this.#waiters.shift()!.reject(new SimulatorError("The simulator has stopped."));
  }
}
