import { Queue } from "../../../../../src/net/queue.js";
import { type SimulatedOrder, SimulatorError } from "../../options.js";
import { DrivenOrder, type Floor } from "./driven-order.js";

interface Waiter {
  resolve(order: SimulatedOrder): void;
  reject(error: Error): void;
}

/** Only a number is kept, so that an order which nobody asks for can be archived. */
interface Arrival {
  readonly floor: Floor;
  readonly number: number;
}

/** The orders that a test has not yet asked for, and the calls that wait for one. */
export class OrderQueue {
  readonly #orders = new Queue<Arrival>();
  readonly #waiters = new Queue<Waiter>();
  #isClosed = false;

  add(arrival: Arrival): void {
    if (this.#waiters.length > 0) this.#waiters.shift()!.resolve(driven(arrival));
    else this.#orders.push(arrival);
  }

  next(): Promise<SimulatedOrder> {
    if (this.#orders.length > 0) return Promise.resolve(driven(this.#orders.shift()!));
    const next = new Promise<SimulatedOrder>((resolve, reject) => this.#waiters.push({ resolve, reject }));
    if (this.#isClosed) this.close();
    return next;
  }

  close(): void {
    this.#isClosed = true;
    while (this.#waiters.length > 0) this.#waiters.shift()!.reject(new SimulatorError("The simulator has stopped."));
  }
}

function driven({ floor, number }: Arrival): SimulatedOrder {
  return new DrivenOrder(floor, floor.book.numbered(number));
}
