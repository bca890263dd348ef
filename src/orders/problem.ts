import type { OrderReason } from "../fix/order-rules.js";
import { Tag } from "../fix/tags.js";

/** A breach that only the messages before it show. */
export interface OrderProblem {
  readonly reason: OrderReason;
  readonly tag: number;
  /** A sentence for a person. */
  readonly message: string;
}

export function unreadableTrade(): OrderProblem {
  const message = "The trade has no quantity or no price that can be read, and is not counted";
  return { reason: "unreadable-trade", tag: Tag.LastQty, message };
}
