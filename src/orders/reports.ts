// What an ExecutionReport does to its order.
import { OrdStatus, Tag } from "../fix/tags.js";
import { quoteValue } from "../text/wording.js";
import type { Channel, Envelope } from "./channel.js";
import { checkTotal, countEntry, isGuarantee, noteOvertaken, tallyOf } from "./fills.js";
import { breachesOf } from "./history.js";
import type { OrderList } from "./order-list.js";
import type { OrderRecord, Request } from "./order.js";
import { type OrderProblem, unreadableTrade } from "./problem.js";
import { type Report, isPending, readReport } from "./read/report.js";
import { kept, mixed, realId, textAt } from "./read/values.js";
import { resume } from "./refusals.js";
import { accept, duplicateClOrdId, refuse } from "./requests.js";
import { isStale, stateOf, takeWord } from "./standing.js";
import type { Step } from "./step.js";
import type { Entry, TradeBook } from "./trade-book.js";

const SCOPES = { open: "trading day", session: "session", day: "trading day", week: "week", ever: "venue's life" };

export function takeReport(list: OrderList, book: TradeBook, envelope: Envelope, step: Step): void {
  let report = readReport(envelope.shape, envelope.message, envelope.header);
  const asked = requestOf(envelope, report);
  const isSecondRefused = asked?.reusesId === true && asked.kind === "order" && report.event === "rejected";
  const found = (isSecondRefused ? undefined : asked?.order) ?? list.find(envelope, report);
  const order = found ?? (showsOrder(report) ? discover(list, envelope, report) : undefined);
  step.event = report.event;
  if (order === undefined) return takeOrderless(book, envelope, report, step);
  step.concern(order);
  if (isUnmarkedLeg(order, report)) report = { ...report, isLeg: true };
  const sighting = sight(order, envelope, report);
  step.isRepeat = sighting === "repeat";
  if (step.isRepeat) return;
  if (isGuarantee(order, envelope, report))
    report = { ...report, event: (step.event = report.ordStatus === OrdStatus.Stopped ? "stopped" : "pending-cancel") };
  const entry = isTrade(report) ? book.take(envelope, report.event, order, report.isLeg) : undefined;
  if (entry?.overtaken !== undefined) noteOvertaken(order, entry.overtaken, step);
  step.isRepeat = entry?.outcome === "repeat" && entry.bookings[0]!.order !== undefined;
  if (step.isRepeat) return;
  if (sighting === "reused" && !isShared(book, report, entry))
    step.raise(reusedId(envelope, Tag.ExecID, report.execId!));
  if (entry !== undefined && entry.outcome !== "repeat") step.trades = entry.bookings.map(({ trade }) => trade);
  order.day = order.channel.day;
  const request = envelope.channel === order.channel ? asked : requestOf(order, report);
  const news = { envelope, report, entry, step };
  if (refusesRequest(order, request, report)) takeRefusal(order, request, news);
  else apply(list, order, request?.order === order ? request : undefined, news);
}

interface News {
  readonly envelope: Envelope;
  readonly report: Report;
  readonly entry: Entry | undefined;
  readonly step: Step;
}

function apply(list: OrderList, order: OrderRecord, request: Request | undefined, news: News): void {
  const { envelope, report, entry, step } = news;
  const tally =
    entry === undefined && report.isLeg && order.legs === undefined ? undefined : tallyOf(order, envelope, report);
  let isOvertaken = isStale(order, envelope) || (entry === undefined && isBehind(order, envelope, report));
  if (entry !== undefined) isOvertaken = countEntry(order, tally, entry, { report, isStale: isOvertaken, step });
  const isCurrent = !isOvertaken && report.isRunningTotal;
  // A refusal with fills is of an id that an order had before the log starts.
  if (report.event === "rejected" && order.heardOn === undefined) order.isAnchored = false;
  if (isCurrent && tally !== undefined) checkTotal(order, tally, envelope, report, step);
  followChain(order, request, envelope, report, step);
  noteOrderId(list, order, envelope, report, step);
  if (isOvertaken) return;
  const isRestated = report.event === "restated" || (report.event === "replaced" && request === undefined);
  if (isRestated && !report.isLeg) restate(order, envelope);
  checkEchoes(order, envelope, report, step);
  if (isCurrent && !(report.isLeg && tally === undefined && order.filledQty !== "0")) takeWord(order, envelope, report);
  else if (order.heardOn === undefined) {
    order.ordStatus = report.ordStatus;
    order.orderQty = kept(report.orderQty);
    order.state = stateOf(order, false);
  }
}

function isTrade(report: Report): report is Report & { event: "fill" | "bust" | "correction" } {
  return report.event === "fill" || report.event === "bust" || report.event === "correction";
}

function isUnmarkedLeg({ shape, terms }: OrderRecord, report: Report): boolean {
  return isTrade(report) && shape.is.byLegs?.(terms, {}) === true && report.symbol !== textAt(terms, shape.at.Symbol);
}

/** The request that the report answers. Where its id was used twice, the report may be about the first use. */
function requestOf({ channel }: { channel: Channel }, { clOrdId, orderId, event }: Report): Request | undefined {
  const request = clOrdId === undefined || channel.awaited.size === 0 ? undefined : channel.awaited.get(clOrdId);
  if (request === undefined || !request.reusesId || event === "rejected") return request;
  if (request.kind !== "order")
    return isPending(event) || event === (request.kind === "cancel" ? "canceled" : "replaced") ? request : undefined;
  const holder = channel.orders.get(request.clOrdId);
  const isAnother = orderId === undefined ? holder?.state === "done" : orderId !== holder?.orderId;
  return isAnother && (event === "new" || event === "pending-new" || event === "fill") ? request : undefined;
}

/** An answer that there is no such order, or that there are none, is no order. */
function showsOrder({ event, ordStatus, clOrdId, orderId }: Report): boolean {
  if (event === "status" && (ordStatus === OrdStatus.Rejected || (clOrdId === undefined && orderId === undefined)))
    return false;
  return orderId !== undefined || clOrdId !== undefined;
}

/** An order that was placed before the log starts, by telephone, or on the session that a drop copy shows. */
function discover(list: OrderList, { channel, shape, message }: Envelope, report: Report): OrderRecord {
  const order = list.add(channel, shape, shape.termsOf(message, undefined, channel.rulebook.orderTerms));
  const { origClOrdId, clOrdId } = report;
  order.clOrdId = kept(realId(origClOrdId) ?? realId(clOrdId));
  if (order.clOrdId !== undefined) channel.orders.set(order.clOrdId, order);
  return order;
}

function takeOrderless(book: TradeBook, envelope: Envelope, report: Report, step: Step): void {
  if (!isTrade(report)) return;
  const { outcome, bookings } = book.take(envelope, report.event, undefined, report.isLeg);
  step.isRepeat = outcome === "repeat";
  if (outcome === "unreadable") step.raise(unreadableTrade());
  if (!step.isRepeat) step.trades = bookings.map(({ trade }) => trade);
}

/** A repeat is known by its id and what it says, never by PossDupFlag: after a crash the first copy may have that. */
function sight(order: OrderRecord, envelope: Envelope, report: Report): "first" | "repeat" | "reused" {
  const { channel, shape, message, isOld } = envelope;
  const { event, ordStatus, cumQty, side, symbol, isLeg } = report;
  const execId = realId(report.execId);
  if (execId === undefined || event === "status") return "first";
  let sum = mixed(mixed(Math.imul(order.number, 16777619) ^ (Number(cumQty) * 1000), event), ordStatus);
  if (isLeg) sum = mixed(mixed(sum, side), symbol);
  // Corrections that have the id of their trade may differ in nothing else.
  if (event === "correction") sum = mixed(sum, textAt(message, shape.at.Account));
  sum ||= 1;
  const days = order.channel.reports;
  const scope = channel.rulebook.rules.unique?.[Tag.ExecID] ?? "day";
  const depth = isOld || scope === "ever" ? days.length : 2;
  const today = days[0]!.get(execId);
  let earlier = today;
  for (let age = 1; earlier === undefined && age < depth; age++) earlier = days[age]?.get(execId);
  if (earlier === sum) return "repeat";
  if (today === undefined) days[0]!.add(execId, sum);
  const isReused = (scope === "ever" ? earlier : today) !== undefined && scope !== false;
  return isReused && !isLeg && order.channel === channel ? "reused" : "first";
}

/** The legs of a trade, its two sides and its bust may all have its id. */
function isShared(book: TradeBook, { execId, event, side }: Report, entry: Entry | undefined): boolean {
  if (entry === undefined) return false;
  const others = book.named(execId!).filter((booking) => booking !== entry.bookings[0]);
  if (event !== "fill") return others.length === 0 && entry.bookings[0]?.trade.id === execId;
  return (
    others.length > 0 &&
    others.every(({ trade }) => trade.side !== side || trade.multileg === "leg" || trade.event === "bust")
  );
}

function reusedId({ channel }: Envelope, tag: number, id: string): OrderProblem {
  const { venue, rules } = channel.rulebook;
  const scope = rules.unique?.[tag] || "day";
  const rule = scope === "ever" ? "must never be used twice" : `must be unique within the ${SCOPES[scope]}`;
  return {
    reason: "duplicate-id",
    tag,
    message: `${venue.tagNames[tag]} (${tag}) ${rule}, and ${quoteValue(id)} has been used`,
  };
}

/** A rejection of a replace, of a cancel, or of a second order with the id of the first. */
function refusesRequest(order: OrderRecord, request: Request | undefined, report: Report): boolean {
  if (report.event !== "rejected") return false;
  if (request !== undefined) return request.kind !== "order" || request.reusesId;
  const { clOrdId, origClOrdId, ordStatus } = report;
  const isOfAnother = clOrdId !== undefined && order.clOrdId !== undefined && !order.hasAccepted(clOrdId);
  return order.exists && (ordStatus !== OrdStatus.Rejected || isOfAnother || origClOrdId !== undefined);
}

function takeRefusal(order: OrderRecord, request: Request | undefined, { envelope, report, step }: News): void {
  const { ordStatus, cumQty } = report;
  step.event = "request-rejected";
  if (request !== undefined) refuse(request, "done");
  if (ordStatus === undefined || ordStatus === OrdStatus.Rejected) return resume(order, false);
  // Its status is that of the order, which goes on. Its other quantities may be those that were asked for.
  if (isStale(order, envelope)) return;
  if (Number(cumQty) > 0 && report.isRunningTotal && order.legs === undefined) {
    checkTotal(order, order, envelope, report, step);
    order.cumQty = kept(cumQty);
  }
  order.ordStatus = ordStatus;
  order.state = stateOf(order, false);
}

/** Of two channels that tell of one order, either may be ahead. */
function isBehind({ heardOn, cumQty, state }: OrderRecord, { channel }: Envelope, report: Report): boolean {
  if (heardOn === undefined || heardOn === channel || report.event === "restated") return false;
  return Number(report.cumQty) < Number(cumQty) || (state === "done" && report.event !== "replaced");
}

function followChain(
  order: OrderRecord,
  request: Request | undefined,
  envelope: Envelope,
  report: Report,
  step: Step,
): void {
  const { event, ordStatus } = report;
  order.exists = true;
  // Whatever the venue says of an order, it has the order.
  const first = order.pending[0];
  if (first?.kind === "order") {
    if (first.reusesId && order.channel.rulebook.rules.unique?.[Tag.ClOrdID] === undefined)
      step.raise(duplicateClOrdId(first.clOrdId));
    if (event !== "pending-new" || first.reusesId) accept(first);
  }
  const isSettled = event === "replaced" || event === "canceled" || !(isPending(event) || isPending(ordStatus));
  if (request === undefined) return adoptId(order, envelope, report, isSettled);
  const isAccepted = request.kind === "cancel" ? event === "canceled" || ordStatus === OrdStatus.Canceled : isSettled;
  if (request.kind !== "order" && isAccepted) accept(request);
}

/** The id of a request that was not seen. */
function adoptId(order: OrderRecord, { channel }: Envelope, report: Report, isSettled: boolean): void {
  const clOrdId = report.clOrdId === order.clOrdId ? undefined : realId(report.clOrdId);
  if (clOrdId === undefined || order.hasAccepted(clOrdId)) return;
  const { orders } = order.channel;
  const isKnown = orders.get(clOrdId) === order;
  const id = kept(clOrdId);
  if (!orders.has(id) || (channel === order.channel && !order.isPlaced)) orders.set(id, order);
  if (report.event === "replaced" || report.event === "canceled" || (isSettled && !(isKnown && order.isPlaced)))
    order.extend(id);
}

function noteOrderId(list: OrderList, order: OrderRecord, envelope: Envelope, report: Report, step: Step): void {
  const { orderId, event } = report;
  if (orderId === undefined || orderId === order.orderId || (report.isLeg && order.orderId !== undefined)) return;
  order.orderId = kept(orderId);
  if (event === "rejected") return;
  const scope = envelope.channel.rulebook.rules.unique?.[Tag.OrderID];
  const isHolder = (other: OrderRecord): boolean =>
    other !== order &&
    other.channel === order.channel &&
    (other.state === "open" || scope === "ever" || (scope !== "open" && other.day === order.day));
  if (scope && list.byOrderId.all(orderId).some(isHolder)) step.raise(reusedId(envelope, Tag.OrderID, orderId));
  list.byOrderId.add(order.orderId, order);
}

/** The venue has changed the order's terms. */
function restate(order: OrderRecord, { shape, message }: Envelope): void {
  const terms = { ...order.terms };
  for (const [key, value] of Object.entries(shape.termsOf(message)))
    if (key in terms && key !== shape.at.Side) terms[key] = value;
  order.terms = terms;
}

/** While a replace is pending, a report may show the order's terms or the new ones. */
function checkEchoes(order: OrderRecord, envelope: Envelope, report: Report, step: Step): void {
  const isUnknown = report.ordStatus === OrdStatus.Rejected && report.event === "status";
  const about = report.isLeg || isUnknown || envelope.channel !== order.channel ? undefined : order;
  let problems = breachesOf(envelope, { about, terms: order.terms });
  for (const { terms } of problems.length === 0 ? [] : order.pending) {
    const others = breachesOf(envelope, { about, terms, isTrial: true });
    if (others.length < problems.length) problems = others;
  }
  for (const problem of problems) step.raise(problem);
}
