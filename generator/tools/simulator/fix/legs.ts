import { multiplyDecimals } from "../../../../src/text/arithmetic.js";
import { Tag } from "../../../../src/fix/tags.js";
import type { Message } from "../../../model/fix/fix-model.js";
import type { Outline } from "./builder.js";
import { type Fields, entriesOf, textOf } from "./fields.js";

const INDIVIDUAL_LEG = "2";
const QUANTITIES = [Tag.OrderQty, Tag.CumQty, Tag.LeavesQty, Tag.LastQty];
/** Symbol, SecurityID and its source, CFICode, SecurityType, maturity, strike, Side and PositionEffect, by a leg's tag. */
const COUNTERPARTS = { 600: 55, 602: 48, 603: 22, 608: 461, 609: 167, 610: 200, 611: 541, 612: 202, 624: 54, 564: 77 };

export function isForOneLeg({ select }: Message): boolean {
  return select.some(
    ({ member, values }) => member.field.tag === Tag.MultiLegReportingType && values.includes(INDIVIDUAL_LEG),
  );
}

/** The report as each leg of its order would give it; none for an order without legs. */
export function reportsByLeg(report: Outline): Outline[] {
  const { essential = {}, preferred = {}, echo = {} } = report;
  return entriesOf(echo, Tag.NoLegs).map((leg) => {
    const ratio = textOf(leg, Tag.LegRatioQty) ?? "1";
    return {
      ...report,
      essential: { ...scaled(essential, ratio), [Tag.MultiLegReportingType]: INDIVIDUAL_LEG },
      preferred: scaled(preferred, ratio),
      echo: { ...echo, ...leg, ...asInstrument(leg) },
    };
  });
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
