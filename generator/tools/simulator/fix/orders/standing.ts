import { OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import { addDecimals, divideDecimals, multiplyDecimals, subtractDecimals } from "../../../../../src/text/arithmetic.js";
import { type Decimal, compareDecimals, decimalPlaces } from "../../../../../src/text/decimal.js";
import { FRESH_ID, type Fields, decimalAt, oneOf, textOf } from "../build/fields.js";

const MARKET_PRICE = "100";
/** For an order that gives neither a quantity nor an amount of cash. */
const USUAL_QUANTITY = "100";
const AVERAGE_PLACES = 8;
const FRACTION_PLACES = 8;
/** TimeInForce AtTheOpening and AtTheClose, and OrdType MarketOnClose and LimitOnClose. */
const AUCTIONS = { timesInForce: ["2", "7"], types: ["5", "B"] };

/** An order as a report is to show it. It is made from the engine's order for each report, and never kept. */
export interface Standing {
  readonly terms: Fields;
  /** Absent until a report has given it. */
  readonly orderId: string | undefined;
  /** The ClOrdID with which it was placed. */
  readonly firstId: string | undefined;
  readonly filled: Decimal;
  /** The sum of quantity times price over the fills. */
  readonly turnover: Decimal;
  /** The OrdStatus of an order that has ended otherwise than by filling. */
  readonly ending: string | undefined;
}

export interface Deal {
  readonly quantity: Decimal;
  readonly price: Decimal;
}

export function newStanding(terms: Fields): Standing {
  return {
    terms,
    orderId: undefined,
    firstId: textOf(terms, Tag.ClOrdID),
    filled: "0",
    turnover: "0",
    ending: undefined,
  };
}

/** An amount of cash buys as many whole units as it can, or else a part of one. */
export function quantityOf(order: Standing): Decimal {
  const [quantity, cash] = [decimalAt(order.terms, Tag.OrderQty), decimalAt(order.terms, Tag.CashOrderQty)];
  if (quantity !== undefined || cash === undefined) return addDecimals(quantity ?? USUAL_QUANTITY, "0");
  if (!isPositive(priceOf(order))) return "0";
  const whole = divideDecimals(cash, priceOf(order), 0, "trunc");
  return isPositive(whole) ? whole : divideDecimals(cash, priceOf(order), FRACTION_PLACES, "trunc");
}

export function isForAuction({ terms }: Pick<Standing, "terms">): boolean {
  const [timeInForce = "", type = ""] = [textOf(terms, Tag.TimeInForce), textOf(terms, Tag.OrdType)];
  return AUCTIONS.timesInForce.includes(timeInForce) || AUCTIONS.types.includes(type);
}

export function leavesOf(order: Standing): Decimal {
  const leaves = order.ending === undefined ? subtractDecimals(quantityOf(order), order.filled) : "0";
  return isPositive(leaves) ? leaves : "0";
}

/** An order trades at its own limit. */
export function priceOf({ terms }: Standing): Decimal {
  return decimalAt(terms, Tag.Price) ?? decimalAt(terms, Tag.StopPx) ?? MARKET_PRICE;
}

export function statusOf(order: Standing): string {
  if (order.ending !== undefined) return order.ending;
  if (!isPositive(order.filled)) return OrdStatus.New;
  return isPositive(leavesOf(order)) ? OrdStatus.PartiallyFilled : OrdStatus.Filled;
}

export function withDeal(order: Standing, { quantity, price }: Deal): Standing {
  const turnover = addDecimals(order.turnover, multiplyDecimals(quantity, price));
  return { ...order, filled: addDecimals(order.filled, quantity), turnover };
}

export function withoutDeal(order: Standing, { quantity, price }: Deal): Standing {
  return withDeal(order, { quantity: subtractDecimals("0", quantity), price });
}

/** What every execution report says of the order. */
export function totalsOf(order: Standing): Fields {
  return {
    [Tag.OrderID]: order.orderId ?? FRESH_ID,
    [Tag.ExecID]: FRESH_ID,
    [Tag.OrderQty]: quantityOf(order),
    [Tag.CumQty]: order.filled,
    [Tag.LeavesQty]: leavesOf(order),
    [Tag.AvgPx]: isPositive(order.filled) ? oneOf(...averagesOf(order)) : "0",
  };
}

/** The most exact first, since a venue may allow few decimals. */
function averagesOf(order: Standing): Decimal[] {
  const mostPlaces = Math.min(Math.max(AVERAGE_PLACES, decimalPlaces(priceOf(order))), 2 * AVERAGE_PLACES);
  const average = (places: number): Decimal => divideDecimals(order.turnover, order.filled, places);
  const exact = average(mostPlaces);
  const places = decimalPlaces(exact);
  return [exact, ...Array.from({ length: places }, (_, fewer) => average(places - fewer - 1))];
}

export function isPositive(quantity: Decimal): boolean {
  return compareDecimals(quantity, "0") > 0;
}
