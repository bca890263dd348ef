import { addDecimals, divideDecimals, multiplyDecimals, subtractDecimals } from "../../../../src/text/arithmetic.js";
import { OrdStatus, Tag } from "../../../../src/fix/tags.js";
import { type Decimal, compareDecimals, decimalPlaces, isDecimalText } from "../../../../src/text/decimal.js";
import { FRESH_ID, type Fields, oneOf, textOf } from "./fields.js";

const MARKET_PRICE = "100";
/** For an order that gives an amount of cash and no quantity. */
const USUAL_QUANTITY = "100";
const AVERAGE_PLACES = 8;

/** An order's terms, and what has traded. A change gives a new one, so that its report can be tried first. */
export interface Order {
  readonly terms: Fields;
  /** Absent until a report has given it. */
  readonly orderId: string | undefined;
  readonly filled: Decimal;
  /** The sum of quantity times price over the fills. */
  readonly turnover: Decimal;
  readonly ending: typeof OrdStatus.Canceled | typeof OrdStatus.Rejected | undefined;
}

export function newOrder(terms: Fields): Order {
  return { terms, orderId: undefined, filled: "0", turnover: "0", ending: undefined };
}

export function quantityOf({ terms }: Order): Decimal {
  return addDecimals(decimalAt(terms, Tag.OrderQty) ?? USUAL_QUANTITY, "0");
}

export function leavesOf(order: Order): Decimal {
  return order.ending === undefined ? subtractDecimals(quantityOf(order), order.filled) : "0";
}

/** An order trades at its own limit. */
export function priceOf({ terms }: Order): string {
  return decimalAt(terms, Tag.Price) ?? decimalAt(terms, Tag.StopPx) ?? MARKET_PRICE;
}

export function statusOf(order: Order): string {
  if (order.ending !== undefined) return order.ending;
  if (order.filled === "0") return OrdStatus.New;
  return isPositive(leavesOf(order)) ? OrdStatus.PartiallyFilled : OrdStatus.Filled;
}

export function withFill(order: Order, quantity: Decimal): Order {
  const turnover = addDecimals(order.turnover, multiplyDecimals(quantity, priceOf(order)));
  return { ...order, filled: addDecimals(order.filled, quantity), turnover };
}

/** Half of an order that has not traded, in whole units; 0 where there is no such half. */
export function firstHalfOf(order: Order): Decimal {
  return order.filled === "0" ? divideDecimals(quantityOf(order), 2, 0, "trunc") : "0";
}

/** What every execution report says of the order. */
export function standingOf(order: Order): Fields {
  const average = (places: number): Decimal =>
    order.filled === "0" ? "0" : divideDecimals(order.turnover, order.filled, places);
  const mostPlaces = Math.min(Math.max(AVERAGE_PLACES, decimalPlaces(priceOf(order))), 2 * AVERAGE_PLACES);
  const roundings = Array.from({ length: mostPlaces + 1 }, (_, fewer) => average(mostPlaces - fewer));
  return {
    [Tag.OrderID]: order.orderId ?? FRESH_ID,
    [Tag.ExecID]: FRESH_ID,
    [Tag.OrderQty]: quantityOf(order),
    [Tag.CumQty]: order.filled,
    [Tag.LeavesQty]: leavesOf(order),
    [Tag.AvgPx]: oneOf(...roundings),
  };
}

export function isPositive(quantity: Decimal): boolean {
  return compareDecimals(quantity, "0") > 0;
}

function decimalAt(fields: Fields, tag: number): string | undefined {
  const text = textOf(fields, tag);
  return text !== undefined && isDecimalText(text) ? text : undefined;
}
