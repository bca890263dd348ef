import { IdTable } from "../id-index.js";
import type { Order } from "../order.js";

/** Only days with orders count, so a holiday uses none up. */
const DAYS_KEPT = 5;

/** The ids of orders that have been let go, so that a restart after the day's end does not take them for unsent. */
export class EndedIds {
  /** Latest first. */
  readonly #days: { readonly day: number; readonly ids: IdTable }[] = [];

  add(day: number, orders: readonly Order[]): void {
    for (const { clOrdIds, state } of orders) {
      if (state === "never-sent") continue;
      if (this.#days[0]?.day !== day) this.#days.unshift({ day, ids: new IdTable() });
      for (const id of clOrdIds) this.#days[0]!.ids.add(id, 1);
    }
    this.#days.splice(DAYS_KEPT);
  }

  has(clOrdId: string): boolean {
    return this.#days.some(({ ids }) => ids.get(clOrdId) !== undefined);
  }
}
