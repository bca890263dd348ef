import { deserialize, serialize } from "node:v8";
import { deflateRawSync, inflateRawSync } from "node:zlib";
import { IdTable } from "../../../../../src/orders/id-index.js";
import type { Order } from "../../../../../src/orders/order.js";
import type { Booking } from "./book.js";

const PAGE_ORDERS = 200;

/** Finished orders that the engine has let go of, in a small part of the memory. They can be read, and change no more. */
export class Archive {
  readonly #pages: Uint8Array[] = [];
  /** By an order's number. */
  readonly #pageOf: number[] = [];
  /** Each table gives an order's number plus 1. */
  readonly #byOrderId = new IdTable();
  readonly #byTradeId = new IdTable();
  #byClOrdId = new IdTable();
  /** Orders are mostly asked for in a row. */
  #open: { readonly page: number; readonly bookings: readonly Booking[] } | undefined;

  add(bookings: readonly Booking[]): void {
    for (let start = 0; start < bookings.length; start += PAGE_ORDERS) {
      const page = bookings.slice(start, start + PAGE_ORDERS);
      for (const booking of page) this.#index(booking);
      // A copy, since zlib gives a view of a larger buffer.
      this.#pages.push(new Uint8Array(deflateRawSync(serialize(page.map(archived)), { level: 1 })));
    }
  }

  *[Symbol.iterator](): Iterator<Booking> {
    for (let page = 0; page < this.#pages.length; page++) yield* this.#read(page);
  }

  numbered(number: number): Booking | undefined {
    const page = this.#pageOf[number];
    return page === undefined ? undefined : this.#read(page).find(({ order }) => order.number === number);
  }

  withClOrdId(id: string | undefined): Booking | undefined {
    return this.#find(this.#byClOrdId, id);
  }

  withOrderId(id: string | undefined): Booking | undefined {
    return this.#find(this.#byOrderId, id);
  }

  withTradeId(id: string | undefined): Booking | undefined {
    return this.#find(this.#byTradeId, id);
  }

  freeClOrdIds(): void {
    this.#byClOrdId = new IdTable();
  }

  #index({ order, trades }: Booking): void {
    const note = (table: IdTable, id: string): void => {
      const slot = table.slotOf(id);
      if (slot < 0) table.add(id, order.number + 1);
      else table.setAt(slot, order.number + 1);
    };
    this.#pageOf[order.number] = this.#pages.length;
    for (const id of order.clOrdIds) note(this.#byClOrdId, id);
    for (const { id } of trades) note(this.#byTradeId, id);
    if (order.orderId !== undefined) note(this.#byOrderId, order.orderId);
  }

  #find(table: IdTable, id: string | undefined): Booking | undefined {
    const found = id === undefined ? undefined : table.get(id);
    return found === undefined ? undefined : this.numbered(found - 1);
  }

  #read(page: number): readonly Booking[] {
    if (this.#open?.page !== page) this.#open = { page, bookings: deserialize(inflateRawSync(this.#pages[page]!)) };
    return this.#open.bookings;
  }
}

function archived({ order, route, trades }: Booking): Booking {
  const { number, state, clOrdId, clOrdIds, orderId, ordStatus, terms } = order;
  const { orderQty, cumQty, leavesQty, avgPx, filledQty } = order;
  const totals = { orderQty, cumQty, leavesQty, avgPx, filledQty };
  const copy: Order = { number, state, clOrdId, clOrdIds, orderId, ordStatus, terms, ...totals, pending: [] };
  return { order: copy, route, trades, isWorked: false, keeping: "archived" };
}
