// A script gives a few fields of a report. The book gives the rest, so that the totals add up.
import { ExecType, OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import { divideDecimals, subtractDecimals } from "../../../../../src/text/arithmetic.js";
import type { Decimal } from "../../../../../src/text/decimal.js";
import { type Fields, decimalAt, textOf } from "../build/fields.js";
import type { Stage } from "../stage.js";
import type { Booking, OrderBook } from "./book.js";
import type { Ticket } from "./intake.js";
import type { Report } from "./reports.js";
import { type Standing, isPositive, leavesOf, priceOf, statusOf, withDeal, withoutDeal } from "./standing.js";

const FILLS: readonly string[] = [OrdStatus.PartiallyFilled, OrdStatus.Filled, ExecType.Trade];
const ENDINGS: readonly string[] = [OrdStatus.Canceled, OrdStatus.Expired, OrdStatus.DoneForDay];
const AMENDMENTS: Readonly<Record<string, "bust" | "correction">> = {
  1: "bust",
  2: "correction",
  [ExecType.TradeCancel]: "bust",
  [ExecType.TradeCorrect]: "correction",
};

export interface Script {
  readonly given: Fields;
  readonly booking: Booking;
  /** The request that it answers. */
  readonly ticket: Ticket | undefined;
}

/** The report that the simulator itself would send for the event that the script's fields show. */
export function reportFor(stage: Stage, book: OrderBook, script: Script): Report {
  const { reports, catalogue } = stage;
  const { given, booking, ticket } = script;
  const type = textOf(given, Tag.ExecType) ?? textOf(given, Tag.OrdStatus) ?? "";
  const order = book.standingOf(booking);
  const asked = book.standingOf(booking, ticket?.pending);
  const origClOrdId =
    ticket?.pending === undefined || ticket.pending.kind === "order" ? undefined : booking.order.clOrdId;
  const amended = amendmentFor(stage, book, script, order);
  if (amended !== undefined) return amended;
  const lastQty = decimalAt(given, catalogue.tradeTags.quantity);
  if (lastQty === undefined ? FILLS.includes(type) : isPositive(lastQty)) {
    const price = decimalAt(given, catalogue.tradeTags.price) ?? priceOf(order);
    const deal = { quantity: lastQty ?? impliedQuantity(given, order), price };
    if (isPositive(deal.quantity)) return reports.fill(withDeal(order, deal), deal);
  }
  const preferred = { [Tag.OrigClOrdID]: origClOrdId };
  const occasions = type === OrdStatus.Canceled ? (["canceled"] as const) : [];
  if (ENDINGS.includes(type)) return reports.ending({ ...asked, ending: type }, { occasions, preferred });
  if (type === OrdStatus.Replaced) return reports.replacement(asked, origClOrdId);
  if (type === OrdStatus.Rejected) return reports.rejection(asked, { cause: "brokenRule", text: "Rejected" });
  // While a request is pending, the order has its old terms.
  const plain = reports.plain({ ...order, terms: { ...order.terms, [Tag.ClOrdID]: asked.terms[Tag.ClOrdID] } });
  const isPending = ([OrdStatus.PendingNew, OrdStatus.PendingCancel, OrdStatus.PendingReplace] as string[]).includes(
    type,
  );
  const status = isPending ? { [Tag.ExecType]: type, [Tag.OrdStatus]: type } : {};
  return { ...plain, essential: { ...plain.essential, ...status }, preferred: { ...plain.preferred, ...preferred } };
}

function amendmentFor(
  { reports, catalogue }: Stage,
  book: OrderBook,
  { given, booking }: Script,
  order: Standing,
): Report | undefined {
  const execType = textOf(given, Tag.ExecType) ?? "";
  const event = AMENDMENTS[textOf(given, Tag.ExecTransType) ?? (FILLS.includes(execType) ? "" : execType)];
  const [fills, id] = [book.fillsOf(booking), textOf(given, Tag.ExecRefID)];
  const fill = id === undefined ? fills.at(-1) : fills.find((each) => each.id === id);
  if (event === undefined || fill === undefined) return undefined;
  const { quantity, price } = catalogue.tradeTags;
  const deal = { quantity: decimalAt(given, quantity) ?? fill.quantity, price: decimalAt(given, price) ?? fill.price };
  const after = event === "bust" ? withoutDeal(order, fill) : withDeal(withoutDeal(order, fill), deal);
  return reports.amendment(event, after, deal, fill.id, statusOf(order) === OrdStatus.Filled);
}

/** What a script that gives no quantity means: what its totals show, or else half or all of the rest. */
function impliedQuantity(given: Fields, order: Standing): Decimal {
  const [cumQty, leavesQty] = [decimalAt(given, Tag.CumQty), decimalAt(given, Tag.LeavesQty)];
  if (cumQty !== undefined) return subtractDecimals(cumQty, order.filled);
  if (leavesQty !== undefined) return subtractDecimals(leavesOf(order), leavesQty);
  const isPartial = [Tag.ExecType, Tag.OrdStatus].some((tag) => textOf(given, tag) === OrdStatus.PartiallyFilled);
  return isPartial ? divideDecimals(leavesOf(order), 2, 0, "trunc") : leavesOf(order);
}
