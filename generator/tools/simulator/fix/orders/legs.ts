import { Tag } from "../../../../../src/fix/tags.js";
import { INDIVIDUAL_LEG } from "../../../../../src/orders/read/report.js";
import type { Trade } from "../../../../../src/orders/trade.js";
import { divideDecimals, multiplyDecimals } from "../../../../../src/text/arithmetic.js";
import type { Message } from "../../../../model/fix/fix-model.js";
import type { LegGroup, Simulation } from "../../../../model/history/simulation.js";
import type { SourceSpread } from "../../../../source/simulation-source.js";
import { FRESH_ID, type Fields, entriesOf, only, textOf } from "../build/fields.js";
import type { Fill } from "./book.js";
import type { Report } from "./reports.js";

const [BUY, SELL] = ["1", "2"];
const UNIT_PLACES = 8;
const QUANTITIES = [Tag.OrderQty, Tag.CumQty, Tag.LeavesQty, Tag.LastQty];
/** Symbol, SecurityID and its source, CFICode, SecurityType, maturity, strike, Side and PositionEffect, by a leg's tag. */
const COUNTERPARTS = { 600: 55, 602: 48, 603: 22, 608: 461, 609: 167, 610: 200, 611: 541, 612: 202, 624: 54, 564: 77 };
/** By the start of a CFI code. */
const PUT_OR_CALL: Readonly<Record<string, number>> = { OP: 0, OC: 1 };

export interface Leg {
  /** As a report on the leg alone has them. */
  readonly fields: Fields;
  /** Its lots for each unit of the order. */
  readonly ratio: string;
  /** Absent where it trades at the order's price. */
  readonly price?: string | undefined;
}

export function isForOneLeg({ select }: Message): boolean {
  return select.some(
    ({ member, values }) => member.field.tag === Tag.MultiLegReportingType && values.includes(INDIVIDUAL_LEG),
  );
}

/** Those of the standard's NoLegs. */
export function standardLegs(terms: Fields): Leg[] {
  return entriesOf(terms, Tag.NoLegs).map((leg) => ({
    fields: { ...seriesOf(leg), ...leg, ...asInstrument(leg) },
    ratio: ratioOf(textOf(leg, Tag.LegRatioQty)),
  }));
}

/** Those of the venue's own group, or of a spread's symbol. */
export function statedLegs(terms: Fields, { legs, spreads }: Simulation): Leg[] {
  const entries = legs === undefined ? [] : entriesOf(terms, legs.group);
  if (entries.length > 0) return entries.map((entry) => legOfEntry(entry, legs!));
  const spread = spreads.find(({ form }) => form.length === textOf(terms, Tag.Symbol)?.length);
  return spread === undefined ? [] : legsOfSpread(terms, spread);
}

/**
 * The report as each leg would give it. Only a report that is marked as a leg's has its totals in the leg's lots.
 * `tradeIds` are the legs' trades that it is about, and a leg without one is left out.
 */
export function reportsByLeg(
  report: Report,
  legs: readonly Leg[],
  { isMarked, priceTag }: { readonly isMarked: boolean; readonly priceTag: number },
  tradeIds?: readonly (string | undefined)[],
): Report[] {
  const { worded = {}, essential = {}, preferred = {}, echo = {} } = report;
  const quantities = isMarked ? QUANTITIES : [Tag.LastQty];
  return legs.flatMap(({ fields, ratio, price }, index) => {
    const id = tradeIds?.[index];
    if (tradeIds !== undefined && id === undefined) return [];
    // A fill that is told again has its own id, and so has an amendment where the dictionary words ExecID.
    const isUnderTradeId = id !== undefined && (report.trade === "fill" || Tag.ExecID in worded);
    const ids = {
      ...(index > 0 && { [Tag.ExecID]: FRESH_ID }),
      ...(id !== undefined && report.trade !== "fill" && { [Tag.ExecRefID]: id }),
    };
    const priced = price === undefined ? {} : { [priceTag]: price };
    const mark = { [Tag.MultiLegReportingType]: INDIVIDUAL_LEG };
    return {
      ...report,
      worded: isUnderTradeId ? { ...worded, [Tag.ExecID]: id } : worded,
      essential: { ...scaled(essential, quantities, ratio), ...priced, ...mark },
      preferred: { ...scaled(preferred, quantities, ratio), ...priced, ...ids },
      echo: { ...echo, ...fields },
    };
  });
}

/** The trades of the legs, which come in turn, as fills of the whole order. */
export function fillsOfLegs(trades: readonly Trade[], legs: readonly Leg[]): Fill[] {
  const count = Math.max(legs.length, 1);
  return trades.flatMap(({ id, quantity, price }, index) => {
    if (index % count !== 0) return [];
    const ids = trades.slice(index, index + count).map((trade) => trade.id);
    return [{ id, ids, price, quantity: divideDecimals(quantity, legs[0]?.ratio ?? "1", UNIT_PLACES) }];
  });
}

function legOfEntry(entry: Fields, { ratio, side, buy }: LegGroup): Leg {
  return {
    fields: { ...only(entry, [Tag.Symbol]), [Tag.Side]: textOf(entry, side) === buy ? BUY : SELL },
    ratio: ratioOf(textOf(entry, ratio)),
    price: textOf(entry, Tag.Price),
  };
}

function legsOfSpread(terms: Fields, { form, legs, ratios }: SourceSpread): Leg[] {
  const symbol = textOf(terms, Tag.Symbol)!;
  const spelt = (letters: string): string =>
    [...letters].map((letter) => [...symbol].filter((_, at) => form[at] === letter).join("")).join("");
  const sides = textOf(terms, Tag.Side) === BUY ? [BUY, SELL] : [SELL, BUY];
  return legs.map((letters, index) => ({
    fields: { [Tag.Symbol]: spelt(letters), [Tag.Side]: sides[index % 2] },
    ratio: ratioOf(spelt(ratios?.[index] ?? "")),
  }));
}

function ratioOf(text: string | undefined): string {
  return Number(text) > 0 ? text! : "1";
}

function asInstrument(leg: Fields): Fields {
  const present = Object.entries(COUNTERPARTS).filter(([legTag]) => legTag in leg);
  return Object.fromEntries(present.map(([legTag, tag]) => [tag, leg[Number(legTag)]]));
}

/** An option as FIX 4.2 names it. */
function seriesOf(leg: Fields): Fields {
  const date = textOf(leg, Tag.LegMaturityDate);
  return {
    [Tag.PutOrCall]: PUT_OR_CALL[textOf(leg, Tag.LegCFICode)?.slice(0, 2) ?? ""],
    [Tag.MaturityMonthYear]: date?.slice(0, 6),
    [Tag.MaturityDay]: date && Number(date.slice(6)),
  };
}

function scaled(fields: Fields, tags: readonly number[], ratio: string): Fields {
  const present = tags.filter((tag) => tag in fields);
  const products = present.map((tag) => [tag, multiplyDecimals(textOf(fields, tag)!, ratio)]);
  return { ...fields, ...Object.fromEntries(products) };
}
