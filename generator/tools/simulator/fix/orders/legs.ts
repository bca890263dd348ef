import type { Trade } from "../../../../../src/orders/trade.js";
import { divideDecimals, multiplyDecimals } from "../../../../../src/text/arithmetic.js";
import { Tag } from "../../../../../src/fix/tags.js";
import type { Message } from "../../../../model/fix/fix-model.js";
import type { Outline } from "../build/builder.js";
import { FRESH_ID, type Fields, entriesOf, textOf } from "../build/fields.js";
import type { Fill } from "./book.js";

const INDIVIDUAL_LEG = "2";
const UNIT_PLACES = 8;
const QUANTITIES = [Tag.OrderQty, Tag.CumQty, Tag.LeavesQty, Tag.LastQty];
/** Symbol, SecurityID and its source, CFICode, SecurityType, maturity, strike, Side and PositionEffect, by a leg's tag. */
const COUNTERPARTS = { 600: 55, 602: 48, 603: 22, 608: 461, 609: 167, 610: 200, 611: 541, 612: 202, 624: 54, 564: 77 };

export function isForOneLeg({ select }: Message): boolean {
  return select.some(
    ({ member, values }) => member.field.tag === Tag.MultiLegReportingType && values.includes(INDIVIDUAL_LEG),
  );
}

/** The report as each leg of its order would give it; none for an order without legs. `tradeIds` are those that it amends. */
export function reportsByLeg(report: Outline, tradeIds?: readonly string[]): Outline[] {
  const { essential = {}, preferred = {}, echo = {} } = report;
  return entriesOf(echo, Tag.NoLegs).map((leg, index) => {
    const ratio = ratioOf(leg);
    const ids = { ...(index > 0 && { [Tag.ExecID]: FRESH_ID }), ...(tradeIds && { [Tag.ExecRefID]: tradeIds[index] }) };
    return {
      ...report,
      essential: { ...scaled(essential, ratio), [Tag.MultiLegReportingType]: INDIVIDUAL_LEG },
      preferred: { ...scaled(preferred, ratio), ...ids },
      echo: { ...echo, ...leg, ...asInstrument(leg) },
    };
  });
}

/** The trades of the legs, which come in turn, as fills of the whole order. */
export function fillsOfLegs(trades: readonly Trade[], terms: Fields): Fill[] {
  const legs = entriesOf(terms, Tag.NoLegs);
  const count = Math.max(legs.length, 1);
  return trades.flatMap(({ id, quantity, price }, index) => {
    if (index % count !== 0) return [];
    const ids = trades.slice(index, index + count).map((trade) => trade.id);
    return [{ id, ids, price, quantity: divideDecimals(quantity, ratioOf(legs[0] ?? {}), UNIT_PLACES) }];
  });
}

function ratioOf(leg: Fields): string {
  const ratio = textOf(leg, Tag.LegRatioQty);
  return Number(ratio) > 0 ? ratio! : "1";
}

function asInstrument(leg: Fields): Fields {
  const present = Object.entries(COUNTERPARTS).filter(([legTag]) => legTag in leg);
  return Object.fromEntries(present.map(([legTag, tag]) => [tag, leg[Number(legTag)]]));
}

function scaled(fields: Fields, ratio: string): Fields {
  const present = QUANTITIES.filter((tag) => tag in fields);
  const products = present.map((tag) => [tag, multiplyDecimals(textOf(fields, tag)!, ratio)]);
  return { ...fields, ...Object.fromEntries(products) };
}
