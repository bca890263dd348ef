import { decimalPlaces, isDecimalText } from "../../../../src/text/decimal.js";
import { ONE, fromUnits, toUnits } from "./arithmetic.js";
import { FRESH_ID, type Fields, oneOf, textOf } from "./fields.js";
import { OrdStatus, Tag } from "./standard.js";

const MARKET_PRICE = "100";
/** For an order that gives an amount of cash and no quantity. */
const USUAL_QUANTITY = "100";
const AVERAGE_PLACES = 8;

/** An order's terms, and what has traded. A change gives a new one, so that its report can be tried first. */
export interface Order {
  readonly terms: Fields;
  /** Absent until a report has given it. */
  readonly orderId: string | undefined;
  readonly filled: bigint;
  /** The sum of quantity times price over the fills. */
  readonly turnover: bigint;
  readonly ending: typeof OrdStatus.Canceled | typeof OrdStatus.Rejected | undefined;
}

export function newOrder(terms: Fields): Order {
  return { terms, orderId: undefined, filled: 0n, turnover: 0n, ending: undefined };
}

export function quantityOf({ terms }: Order): bigint {
  return toUnits(decimalAt(terms, Tag.OrderQty) ?? USUAL_QUANTITY);
}

export function leavesOf(order: Order): bigint {
  return order.ending === undefined ? quantityOf(order) - order.filled : 0n;
}

/** An order trades at its own limit. */
export function priceOf({ terms }: Order): string {
  return decimalAt(terms, Tag.Price) ?? decimalAt(terms, Tag.StopPx) ?? MARKET_PRICE;
}

export function statusOf(order: Order): string {
  if (order.ending !== undefined) return order.ending;
  if (order.filled === 0n) return OrdStatus.New;
  return leavesOf(order) > 0n ? OrdStatus.PartiallyFilled : OrdStatus.Filled;
}

export function withFill(order: Order, quantity: bigint): Order {
  return { ...order, filled: order.filled + quantity, turnover: order.turnover + quantity * toUnits(priceOf(order)) };
}

/** Half of an order that has not traded, in whole units; 0 where there is no such half. */
export function firstHalfOf(order: Order): bigint {
  return order.filled === 0n ? (quantityOf(order) / (2n * ONE)) * ONE : 0n;
}

/** What every execution report says of the order. */
export function standingOf(order: Order): Fields {
  const average = order.filled === 0n ? 0n : order.turnover / order.filled;
  const mostPlaces = Math.min(Math.max(AVERAGE_PLACES, decimalPlaces(priceOf(order))), 2 * AVERAGE_PLACES);
  const roundings = Array.from({ length: mostPlaces + 1 }, (_, fewer) => fromUnits(average, mostPlaces - fewer));
  return {
    [Tag.OrderID]: order.orderId ?? FRESH_ID,
    [Tag.ExecID]: FRESH_ID,
    [Tag.OrderQty]: fromUnits(quantityOf(order)),
    [Tag.CumQty]: fromUnits(order.filled),
    [Tag.LeavesQty]: fromUnits(leavesOf(order)),
    [Tag.AvgPx]: oneOf(...roundings),
  };
}

function decimalAt(fields: Fields, tag: number): string | undefined {
  const text = textOf(fields, tag);
  return text !== undefined && isDecimalText(text) ? text : undefined;
}
