import type { Problem } from "../../fix/problem.js";
import { printable } from "../../text/printable.js";
import type { OrderProblem } from "../problem.js";
import type { OrderEvent } from "../step.js";
import { warn } from "./errors.js";
import type { TrackedOrder } from "./types.js";

type OrderListener = (order: TrackedOrder, event: OrderEvent) => void;
type ProblemListener = (problem: OrderProblem | Problem, order: TrackedOrder | undefined) => void;

/** Those who watch. One that throws disturbs neither the tracker nor the others. */
export class Listeners {
  readonly #ofOrders = new Set<OrderListener>();
  readonly #ofProblems = new Set<ProblemListener>();
  readonly #warned = new Set<string>();

  get wantOrders(): boolean {
    return this.#ofOrders.size > 0;
  }

  addForOrders(listener: OrderListener): () => void {
    this.#ofOrders.add(listener);
    return () => void this.#ofOrders.delete(listener);
  }

  addForProblems(listener: ProblemListener): () => void {
    this.#ofProblems.add(listener);
    return () => void this.#ofProblems.delete(listener);
  }

  tellOrder(order: TrackedOrder, event: OrderEvent): void {
    for (const listener of this.#ofOrders) call(() => listener(order, event));
  }

  tellProblem(problem: OrderProblem | Problem, order: TrackedOrder | undefined): void {
    for (const listener of this.#ofProblems) call(() => listener(problem, order));
    if (this.#ofProblems.size > 0 || this.#warned.has(problem.reason)) return;
    this.#warned.add(problem.reason);
    const subject = order?.clOrdId === undefined ? "" : `Order ${order.clOrdId}: `;
    warn(printable(`${subject}${problem.message}. Only onProblem hears of more of this kind.`));
  }
}

function call(listener: () => unknown): void {
  const failed = (error: unknown): void => warn(`A listener of the order tracker failed: ${String(error)}`);
  try {
    const result = listener();
    if (result instanceof Promise) result.catch(failed);
  } catch (error) {
    failed(error);
  }
}
