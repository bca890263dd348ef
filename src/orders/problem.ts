import type { OrderReason } from "../fix/order-rules.js";

/** A breach that only the messages before it show. */
export interface OrderProblem {
  readonly reason: OrderReason;
  readonly tag: number;
  /** A sentence for a person. */
  readonly message: string;
}
