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
