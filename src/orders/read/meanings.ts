// What an order's terms mean: as the dictionary says, or else as the standard does.
import type { Values } from "../../fix/layout.js";
import type { Shape } from "./shape.js";
import { textAt } from "./values.js";

export interface OrderMeanings {
  /** It has no limit, and trades at once. */
  readonly market: boolean;
  /** What does not trade at once is canceled. */
  readonly immediate: boolean;
  /** It trades whole or not at all. */
  readonly allOrNone: boolean;
  /** It outlives the trading day. */
  readonly overnight: boolean;
  /** The venue cancels it when the connection ends, if the Logon asked for that too. */
  readonly cancelOnDisconnect: boolean;
}

const MARKET = "1";
const ALL_OR_NONE = "G";
const TimeInForce = { GoodTillCancel: "1", ImmediateOrCancel: "3", FillOrKill: "4", GoodTillDate: "6" } as const;

export function meaningsOf(shape: Shape, terms: Values): OrderMeanings {
  const { is, at } = shape;
  const timeInForce = textAt(terms, at.TimeInForce);
  const isFillOrKill = timeInForce === TimeInForce.FillOrKill;
  const instructions = [at.ExecInst && terms[at.ExecInst]].flat();
  return {
    market: is.market?.(terms, {}) ?? textAt(terms, at.OrdType) === MARKET,
    immediate: is.immediate?.(terms, {}) ?? (isFillOrKill || timeInForce === TimeInForce.ImmediateOrCancel),
    allOrNone: is.allOrNone?.(terms, {}) ?? (isFillOrKill || instructions.includes(ALL_OR_NONE)),
    overnight: isOvernight(shape, terms),
    cancelOnDisconnect: is.cancelOnDisconnect?.(terms, {}) ?? false,
  };
}

export function isOvernight({ is, at }: Shape, terms: Values): boolean {
  const timeInForce = textAt(terms, at.TimeInForce);
  return (
    is.overnight?.(terms, {}) ??
    (timeInForce === TimeInForce.GoodTillCancel || timeInForce === TimeInForce.GoodTillDate)
  );
}

/** The standard lets Buy and BuyMinus stand for each other, and likewise the kinds of Sell. */
export function directionOf(side: string): string {
  return side === "3" ? "1" : side === "4" || side === "5" || side === "6" ? "2" : side;
}
