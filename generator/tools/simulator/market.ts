import type { Decimal } from "../../../src/text/decimal.js";

export interface Tick {
  readonly isBuy: boolean;
  readonly quantity: number;
  readonly price: Decimal;
  /** Quantity times price. */
  readonly amount: Decimal;
}

/** The made-up trading of a flow: the same on every run, in round lots and near 100. */
export function tickAt(step: number): Tick {
  const quantity = 100 * (1 + (step % 5));
  // Quarters are exact in binary.
  const price = 100 + ((step * 3) % 8) / 4;
  return { isBuy: step % 2 === 0, quantity, price: price.toFixed(2), amount: (quantity * price).toFixed(2) };
}

export type Level = Pick<Tick, "price" | "quantity">;

const DEPTH = 5;
/** The middle of the book, in quarters from 100. It moves at every other step. */
const SWING = [0, 1, 2, 1, 0, -1, -2, -1];

/** One side of a made-up book, best first. Each step changes some of its sizes. */
export function levelsAt(step: number, isBid: boolean): Level[] {
  const middle = 400 + SWING[Math.floor(step / 2) % SWING.length]!;
  return Array.from({ length: DEPTH }, (_, index) => {
    const quarters = middle + (isBid ? -1 : 1) * (index + 1);
    return { price: (quarters / 4).toFixed(2), quantity: 100 * (1 + (Math.floor((step + quarters) / 2) % 5)) };
  });
}
