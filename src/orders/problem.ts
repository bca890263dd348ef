import type { OrderReason } from "../fix/order-rules.js";
import { Tag } from "../fix/tags.js";
import type { Order } from "./order.js";

/** A breach that only the messages before it show. */
export interface OrderProblem {
  readonly reason: OrderReason;
  readonly tag: number;
  /** A sentence for a person. */
  readonly message: string;
  /** Only where it may be another than that of the message which showed the problem. */
  readonly order?: Order | undefined;
}

export function unreadableTrade(): OrderProblem {
  const message = "The trade has no quantity or no price that can be read, and is not counted";
  return { reason: "unreadable-trade", tag: Tag.LastQty, message };
}
