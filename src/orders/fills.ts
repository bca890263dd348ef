// What a fill, a bust or a correction does to its order's sums.
import { OrdStatus, Tag } from "../fix/tags.js";
import { divideDecimals, subtractDecimals } from "../text/arithmetic.js";
import { type Decimal, compareDecimals } from "../text/decimal.js";
import { quoteValue } from "../text/wording.js";
import type { Envelope } from "./channel.js";
import type { OrderRecord } from "./order.js";
import { unreadableTrade } from "./problem.js";
import type { Report } from "./read/report.js";
import { entriesOf, getterOf } from "./read/shape.js";
import { asDecimal, asText, isSameDecimal, textAt } from "./read/values.js";
import type { Step } from "./step.js";
import { type Tally, balance, closeHole, count, countLate, differenceOf, expectedOf, isLate } from "./tally.js";
import { type Entry, standingQuantity } from "./trade-book.js";
import type { Trade } from "./trade.js";

const CORPORATE_ACTION = "0";
const UNIT_SCALE = 8;

/** Before FIX 4.3 the guarantee of a price looks like a fill, but for its status and a CumQty that stays. */
export function isGuarantee(order: OrderRecord, { shape, message }: Envelope, report: Report): boolean {
  const hasNoExecType = textAt(message, shape.at.ExecType) === undefined;
  const mayBeNone =
    report.ordStatus === OrdStatus.Stopped || (hasNoExecType && report.ordStatus === OrdStatus.PendingCancel);
  return mayBeNone && report.event === "fill" && isSameDecimal(report.cumQty, expectedOf(order));
}

/** `undefined` for the leg of an order that is reported as a whole too. */
export function tallyOf(order: OrderRecord, { shape, message }: Envelope, report: Report): Tally | undefined {
  if (!report.isLeg) {
    if (report.event !== "fill" && order.legs !== undefined) return undefined;
    // The legs came first. From here on the whole counts.
    if (order.legs !== undefined) Object.assign(order, { legs: undefined, filledQty: "0" });
    return order;
  }
  if (order.legs === undefined && order.filledQty !== "0") return undefined;
  const key = textAt(message, shape.at.LegRefID) ?? `${report.symbol} ${report.side}`;
  const legs = (order.legs ??= new Map<string, Tally>());
  if (!legs.has(key)) legs.set(key, { filledQty: "0", isAnchored: order.isAnchored, difference: undefined });
  return legs.get(key);
}

/** Counts what the book made of the report. Gives whether the report is one that later ones have overtaken. */
export function countEntry(
  order: OrderRecord,
  tally: Tally | undefined,
  { outcome, bookings: [booking], change }: Entry,
  { report, isStale, step }: { report: Report; isStale: boolean; step: Step },
): boolean {
  if (booking === undefined) {
    step.raise(unreadableTrade());
    if (tally !== undefined) tally.isAnchored = false;
    return isStale;
  }
  // A trade report on a drop copy may have brought the trade before its order heard of it.
  const added = booking.order === undefined ? standingQuantity(booking.trade) : change;
  booking.order ??= order;
  if (tally === undefined) return isStale;
  if (outcome === "unknown") noteUnknown(tally, booking.trade.id, step);
  const isOvertaken = isStale || (report.event === "fill" && isLate(tally, added, report.cumQty));
  if (isOvertaken) countLate(tally, added, step);
  else count(tally, added);
  if (!report.isRunningTotal && report.event !== "fill")
    differenceOf(tally).slack = subtractDecimals(differenceOf(tally).slack, added);
  if (tally !== order) order.filledQty = unitsFilled(order);
  return isOvertaken;
}

/** Holds the report's CumQty against the fills. */
export function checkTotal(order: OrderRecord, tally: Tally, envelope: Envelope, report: Report, step: Step): void {
  const { cumQty, orderQty, event } = report;
  if (cumQty === undefined) return;
  balance(tally, cumQty, step, (missing) => {
    // A leg's CumQty may count strategies, which is never more than the leg's own lots.
    if (report.isLeg) return missing.startsWith("-");
    return (event === "restated" || event === "replaced" || event === "status") && isSplit(order, envelope, report);
  });
  if (tally !== order && event === "fill") noteRatio(order, tally, cumQty);
  if (event !== "fill" || report.isLeg || orderQty === undefined || hasPendingReplace(order)) return;
  if (cumQty !== orderQty && Number(orderQty) > 0 && compareDecimals(cumQty, orderQty) > 0) {
    const message = `CumQty (14) is ${cumQty}, which is more than the order's ${orderQty}`;
    step.raise({ reason: "overfill", tag: Tag.CumQty, message });
  }
}

/** An order by a spread's symbol has no LegRatioQty, but a CumQty that counts strategies shows the ratio. */
function noteRatio(order: OrderRecord, leg: Tally, cumQty: Decimal): void {
  if (leg.ratio !== undefined || !(Number(cumQty) > 0) || compareDecimals(leg.filledQty, cumQty) < 0) return;
  leg.ratio = divideDecimals(leg.filledQty, cumQty, UNIT_SCALE);
  order.filledQty = unitsFilled(order);
}

/** A corporate action changes CumQty with no fill, in step with OrderQty. */
function isSplit(order: OrderRecord, { shape, message }: Envelope, { event, cumQty, orderQty }: Report): boolean {
  const [traded, size] = [Number(order.cumQty), Number(order.orderQty)];
  if (!(traded > 0) || (event === "replaced" && hasPendingReplace(order))) return false;
  if (size !== Number(orderQty)) return Math.abs((traded * Number(orderQty)) / size - Number(cumQty)) <= 1;
  return textAt(message, shape.at.ExecRestatementReason) === CORPORATE_ACTION;
}

function hasPendingReplace({ pending }: OrderRecord): boolean {
  return pending.some(({ kind }) => kind === "replace");
}

/** A fill has come after its own bust or correction, and is missing no longer. */
export function noteOvertaken(order: OrderRecord, { id, quantity }: Trade, step: Step): void {
  const hole = order.difference?.holes.find(({ tradeId }) => tradeId === id);
  if (hole === undefined) closeHole(order, quantity, step);
  else step.retract(hole.problem);
}

function noteUnknown(tally: Tally, id: string, step: Step): void {
  // With an offset, the trade may be among those that were before the log or are already reported as missing.
  if (tally.isAnchored && Number(tally.difference?.offset ?? 0) === 0) {
    const message = `ExecRefID (19) names the trade ${quoteValue(id)}, which is missing`;
    const problem = { reason: "unknown-trade", tag: Tag.ExecRefID, message } as const;
    differenceOf(tally).holes.push({ problem, missing: "0", tradeId: id });
    step.raise(problem);
  }
  tally.isAnchored = false;
}

/** How many whole strategies the legs add up to. */
function unitsFilled({ legs, shape, terms }: OrderRecord): Decimal {
  const entry = shape.layout.byTag(Tag.NoLegs)?.entry;
  const [refId, ratio] = [Tag.LegRefID, Tag.LegRatioQty].map((tag) => entry && getterOf(entry, tag));
  const ordered = entriesOf(shape.at.NoLegs && terms[shape.at.NoLegs]);
  const ratios = new Map(ordered.map((leg) => [asText(refId?.(leg)), asDecimal(ratio?.(leg))]));
  if (legs!.size < ordered.length) return "0";
  return [...legs!]
    .map(([key, { filledQty, ratio: shown = "1" }]) =>
      divideDecimals(filledQty, Number(ratios.get(key)) > 0 ? ratios.get(key)! : shown, UNIT_SCALE),
    )
    .reduce((least, units) => (compareDecimals(units, least) < 0 ? units : least));
}
