import type { Values } from "../../fix/layout.js";
import type { Decimal } from "../../text/decimal.js";
import { INSPECT } from "../../text/inspect.js";
import type { Order, OrderRecord, OrderState, PendingRequest } from "../order.js";
import type { OrderSendOptions, TrackedOrder } from "./types.js";

/** What an order asks of its tracker. */
export interface Desk {
  amend(order: OrderRecord, role: "replace" | "cancel", fields: object, options: OrderSendOptions): Promise<void>;
  until(order: OrderRecord, isReached: () => boolean, signal: AbortSignal | undefined): Promise<void>;
}

export class OrderHandle implements TrackedOrder {
  readonly #order: OrderRecord;
  readonly #desk: Desk;

  constructor(order: OrderRecord, desk: Desk) {
    this.#order = order;
    this.#desk = desk;
  }

  get number(): number {
    return this.#order.number;
  }
  get state(): OrderState {
    return this.#order.state;
  }
  get clOrdId(): string | undefined {
    return this.#order.clOrdId;
  }
  get clOrdIds(): readonly string[] {
    return this.#order.clOrdIds;
  }
  get orderId(): string | undefined {
    return this.#order.orderId;
  }
  get ordStatus(): string | undefined {
    return this.#order.ordStatus;
  }
  get orderQty(): Decimal | undefined {
    return this.#order.orderQty;
  }
  get cumQty(): Decimal | undefined {
    return this.#order.cumQty;
  }
  get leavesQty(): Decimal | undefined {
    return this.#order.leavesQty;
  }
  get avgPx(): Decimal | undefined {
    return this.#order.avgPx;
  }
  get filledQty(): Decimal {
    return this.#order.filledQty;
  }
  get terms(): Readonly<Values> {
    return this.#order.terms;
  }

  get pending(): readonly PendingRequest[] {
    return this.#order.pending.map(({ kind, clOrdId, terms }) => ({ kind, clOrdId, terms }));
  }

  replace(changes: object, options: OrderSendOptions = {}): Promise<void> {
    return this.#desk.amend(this.#order, "replace", changes, options);
  }

  cancel(fields: object = {}, options: OrderSendOptions = {}): Promise<void> {
    return this.#desk.amend(this.#order, "cancel", fields, options);
  }

  async answered({ signal }: { readonly signal?: AbortSignal | undefined } = {}): Promise<this> {
    await this.#desk.until(this.#order, () => this.#order.pending.length === 0, signal);
    return this;
  }

  async done({ signal }: { readonly signal?: AbortSignal | undefined } = {}): Promise<this> {
    await this.#desk.until(this.#order, () => hasEnded(this), signal);
    return this;
  }

  toJSON(): Omit<Order, "number" | "clOrdId" | "terms" | "pending"> {
    const { state, clOrdIds, orderId, ordStatus, orderQty, cumQty, leavesQty, avgPx, filledQty } = this;
    return { state, clOrdIds, orderId, ordStatus, orderQty, cumQty, leavesQty, avgPx, filledQty };
  }

  [INSPECT](): object {
    return this.toJSON();
  }
}

export function hasEnded({ state }: Order): boolean {
  return state === "done" || state === "never-sent";
}
