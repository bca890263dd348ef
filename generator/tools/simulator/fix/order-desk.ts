import { MsgType, OrdStatus, Tag } from "../../../../src/fix/tags.js";
import { isOrder } from "./catalogue.js";
import { FRESH_ID, type Fields, oneOf, only, textOf } from "./fields.js";
import type { Line, Request } from "./line.js";
import { type Order, isPositive, leavesOf, newOrder, quantityOf, statusOf } from "./order.js";
import type { Booking, OrderBook } from "./order-book.js";
import type { Refusal } from "./reports.js";

const OrdRejReason = { UnknownOrder: 5, Duplicate: 6, IncorrectQuantity: oneOf(13, 0) } as const;
const CxlRejReason = { TooLate: 0, UnknownOrder: 1, Duplicate: oneOf(6, 2), Other: oneOf(99, 2) } as const;
const UNKNOWN_ORDER = "Unknown order";

/** Answers the requests of order entry. */
export class OrderDesk {
  readonly #line: Line;
  readonly #book: OrderBook;

  constructor(line: Line, book: OrderBook) {
    this.#line = line;
    this.#book = book;
  }

  /** Whether the request is one of this desk's. */
  answer(request: Request): boolean {
    const { msgType } = request.layout;
    if (isOrder(request.layout)) this.#enter(request);
    else if (msgType === MsgType.OrderCancelRequest) this.#cancel(request);
    else if (msgType === MsgType.OrderCancelReplaceRequest) this.#replace(request);
    else if (msgType === MsgType.MultilegOrderCancelReplace) this.#replace(request);
    else if (msgType === MsgType.OrderStatusRequest)
      this.#reportStatus(request, [this.#find(request.fields) ?? []].flat());
    else if (msgType === MsgType.OrderMassStatusRequest) this.#reportStatus(request, this.#matching(request.fields));
    else if (msgType === MsgType.OrderMassCancelRequest) this.#cancelAll(request);
    else return false;
    return true;
  }

  #enter(request: Request): void {
    const order = newOrder(request.fields);
    const twin = this.#book.withClOrdId(textOf(request.fields, Tag.ClOrdID));
    // A client that is unsure whether its order arrived sends it again with PossResend.
    if (twin !== undefined && request.header[Tag.PossResend] === true) return;
    if (twin === undefined && isPositive(quantityOf(order))) return this.#book.enter(order, request.route);
    const refusal =
      twin === undefined
        ? { reason: OrdRejReason.IncorrectQuantity, text: "OrderQty must be above 0" }
        : { reason: OrdRejReason.Duplicate, text: "Duplicate ClOrdID" };
    const report = this.#book.reports.rejection({ ...order, ending: OrdStatus.Rejected }, refusal);
    if (!this.#book.tell(report, request.route)) this.#line.reject(request, refusal.text);
  }

  #cancel(request: Request): void {
    const booking = this.#amendable(request);
    if (booking === undefined) return;
    const { terms } = booking.order;
    const renamed = { ...terms, ...only(request.fields, [Tag.ClOrdID]) };
    const order: Order = { ...booking.order, terms: renamed, ending: OrdStatus.Canceled };
    if (!this.#book.change(booking, order, this.#book.reports.cancellation(order, terms[Tag.ClOrdID]))) {
      this.#refuse(request, booking, { reason: CxlRejReason.Other, text: "Orders cannot be canceled" });
    }
  }

  #replace(request: Request): void {
    const booking = this.#amendable(request);
    if (booking === undefined) return;
    const { terms, filled } = booking.order;
    const order = { ...booking.order, terms: { ...terms, ...request.fields } };
    const refuse = (text: string): void => this.#refuse(request, booking, { reason: CxlRejReason.Other, text });
    if (!isPositive(leavesOf(order))) refuse(`OrderQty must be above the ${filled} filled`);
    else if (!this.#book.change(booking, order, this.#book.reports.replacement(order, terms[Tag.ClOrdID]))) {
      refuse("Orders cannot be replaced");
    }
  }

  /** The order that a cancel or a replace may change. Otherwise the request is refused. */
  #amendable(request: Request): Booking | undefined {
    const booking = this.#find(request.fields);
    const refusal = booking ? this.#obstacle(request.fields, booking.order) : undefined;
    if (booking !== undefined && refusal === undefined) return booking;
    this.#refuse(request, booking, refusal ?? { reason: CxlRejReason.UnknownOrder, text: UNKNOWN_ORDER });
    return undefined;
  }

  #obstacle(request: Fields, order: Order): Refusal | undefined {
    if (leavesOf(order) === "0") {
      const text = `Too late: the order is ${statusOf(order) === OrdStatus.Filled ? "filled" : "canceled"}`;
      return { reason: CxlRejReason.TooLate, text };
    }
    if (Tag.OrigClOrdID in request && this.#book.withClOrdId(textOf(request, Tag.ClOrdID)) !== undefined) {
      return { reason: CxlRejReason.Duplicate, text: "Duplicate ClOrdID" };
    }
    if (!agrees(request, order, Tag.Symbol)) return { reason: CxlRejReason.Other, text: "Symbol is not the order's" };
    return undefined;
  }

  #refuse(request: Request, booking: Booking | undefined, refusal: Refusal): void {
    const outline = this.#book.reports.cancelReject(request.layout.msgType, request.fields, booking?.order, refusal);
    const layouts = this.#line.stage.catalogue.ofType(MsgType.OrderCancelReject);
    if (!this.#line.say(layouts, outline, request.route)) this.#line.reject(request, refusal.text);
  }

  #reportStatus(request: Request, bookings: readonly Booking[]): void {
    const { reports } = this.#book;
    const isMass = request.layout.msgType === MsgType.OrderMassStatusRequest;
    const tally = (isLast: boolean): Fields => ({
      ...only(request.fields, [Tag.OrdStatusReqID, Tag.MassStatusReqID]),
      ...(isMass && { [Tag.TotNumReports]: bookings.length, [Tag.LastRptRequested]: isLast }),
    });
    const refusal = { reason: OrdRejReason.UnknownOrder, text: isMass ? "No open orders" : UNKNOWN_ORDER };
    const outlines = bookings.map(({ order }, index) => reports.status(order, tally(index === bookings.length - 1)));
    if (outlines.length === 0) outlines.push(reports.noSuchOrder({ ...request.fields, ...tally(true) }, refusal));
    const sent = outlines.filter((outline) => this.#book.tell(outline, request.route));
    if (sent.length === 0) this.#line.reject(request, bookings.length === 0 ? refusal.text : "Status is not available");
  }

  #cancelAll({ fields, route }: Request): void {
    const bookings = this.#matching(fields);
    const preferred = {
      [Tag.OrderID]: FRESH_ID,
      [Tag.MassCancelResponse]: fields[Tag.MassCancelRequestType],
      [Tag.TotalAffectedOrders]: bookings.length,
    };
    this.#line.say(
      this.#line.stage.catalogue.ofType(MsgType.OrderMassCancelReport),
      { preferred, echo: fields },
      route,
    );
    for (const booking of bookings) {
      const order: Order = { ...booking.order, ending: OrdStatus.Canceled };
      this.#book.change(booking, order, this.#book.reports.cancellation(order, undefined));
    }
  }

  /** Where a request has no OrigClOrdID and no OrderID, its ClOrdID is the order's. */
  #find(request: Fields): Booking | undefined {
    const [origClOrdId, orderId] = [textOf(request, Tag.OrigClOrdID), textOf(request, Tag.OrderID)];
    if (origClOrdId === undefined && orderId === undefined) return this.#book.withClOrdId(textOf(request, Tag.ClOrdID));
    return this.#book.withClOrdId(origClOrdId) ?? this.#book.withOrderId(orderId);
  }

  #matching(request: Fields): Booking[] {
    const criteria = [Tag.Symbol, Tag.SecurityID, Tag.Side];
    return this.#book.open.filter(({ order }) => criteria.every((tag) => agrees(request, order, tag)));
  }
}

function agrees(request: Fields, { terms }: Order, tag: number): boolean {
  return !(tag in request && tag in terms) || textOf(request, tag) === textOf(terms, tag);
}
