import { MsgType, OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import type { Order } from "../../../../../src/orders/order.js";
import { FRESH_ID, type Fields, oneOf, only, textOf } from "../build/fields.js";
import { asText, hasValues } from "../build/wording.js";
import { roleOf } from "../catalogue.js";
import type { Line } from "../line.js";
import type { Booking, OrderBook } from "./book.js";
import type { Executions } from "./executions.js";
import { type Ticket, refuseOutright } from "./intake.js";
import type { Refusal } from "./reports.js";
import { isPositive, leavesOf, newStanding } from "./standing.js";
import type { Working } from "./working.js";

const UNKNOWN_ORDER: Refusal = { cause: "unknownOrder", text: "Unknown order" };
const MassCancel = { Refused: "0", BySecurity: "1" } as const;
const ENDINGS: Readonly<Record<string, string>> = {
  [OrdStatus.Filled]: "filled",
  [OrdStatus.Canceled]: "canceled",
  [OrdStatus.Rejected]: "rejected",
  [OrdStatus.Expired]: "expired",
};

/** Answers the requests of order entry. */
export class OrderDesk {
  readonly #line: Line;
  readonly #book: OrderBook;
  readonly #executions: Executions;
  readonly #working: Working;

  constructor(line: Line, book: OrderBook, executions: Executions, working: Working) {
    [this.#line, this.#book, this.#executions, this.#working] = [line, book, executions, working];
  }

  /** Whether the request is one of this desk's. */
  answer(ticket: Ticket): boolean {
    const { msgType } = ticket.layout;
    const role = roleOf(ticket.layout);
    if (ticket.isMassCancel) this.#cancelMany(ticket);
    else if (role === "order") this.#enter(ticket);
    else if (role === "cancel" || role === "replace") this.#amend(ticket, role);
    else if (ticket.refusal !== undefined) return false;
    else if (msgType === MsgType.OrderStatusRequest)
      this.#reportStatus(ticket, [this.#book.named(ticket.fields) ?? []].flat());
    else if (msgType === MsgType.OrderMassStatusRequest) this.#reportStatus(ticket, this.#matching(ticket.fields));
    else return false;
    return true;
  }

  /** A request that came before, and is marked as resent. */
  answerRepeat({ booking, route }: Ticket): void {
    const { dictionary, reports } = this.#line.stage;
    if (booking === undefined || dictionary.simulation.resent !== "acknowledged") return;
    const order = this.#book.standingOf(booking);
    this.#book.tell(reports.acknowledgement({ ...order, filled: "0", ending: undefined }), route);
  }

  #enter(ticket: Ticket): void {
    const { reports, settings } = this.#line.stage;
    const { refusal, booking, fields, route } = ticket;
    if (refusal === undefined) {
      for (const earlier of this.#stillOpen(ticket.cancels)) this.#executions.cancelUnasked(earlier);
      if (settings.acknowledge !== false) this.#working.start(booking!);
    } else if (!this.#book.tell(reports.rejection(newStanding(fields), refusal), route)) {
      refuseOutright(this.#line, ticket, refusal);
    }
  }

  #amend(ticket: Ticket, role: "cancel" | "replace"): void {
    const { booking, fields } = ticket;
    const refusal =
      booking === undefined
        ? ticket.isRefusedUnseen
          ? ticket.refusal!
          : UNKNOWN_ORDER
        : (tooLate(booking.order) ??
          ticket.refusal ??
          (role === "cancel" ? this.#cancel(booking, fields) : this.#replace(booking, ticket)));
    if (refusal === undefined) return;
    this.#refuse(ticket, booking, refusal);
    const { cancelsIfRefused } = this.#line.stage.dictionary.simulation;
    const isCanceled = role === "replace" && cancelsIfRefused !== undefined && hasValues(fields, cancelsIfRefused);
    if (isCanceled && booking?.order.state === "open") this.#executions.cancelUnasked(booking);
  }

  #cancel(booking: Booking, request: Fields): Refusal | undefined {
    return this.#executions.cancel(booking, request)
      ? undefined
      : { cause: "brokenRule", text: "Orders cannot be canceled" };
  }

  #replace(booking: Booking, { pending, fields }: Ticket): Refusal | undefined {
    const { reports, dictionary } = this.#line.stage;
    const order = this.#book.standingOf(booking, pending);
    if (!isPositive(leavesOf(order))) {
      if (dictionary.simulation.cancelsBelowFilled) return this.#cancel(booking, fields);
      return { cause: "badQuantity", text: `OrderQty must be above the ${order.filled} filled` };
    }
    if (!this.#book.tell(reports.replacement(order, booking.order.clOrdId), booking.route)) {
      return { cause: "brokenRule", text: "Orders cannot be replaced" };
    }
    // A replace may make it an order that trades at once.
    if (booking.isWorked) this.#working.start(booking);
    return undefined;
  }

  #refuse(ticket: Ticket, booking: Booking | undefined, refusal: Refusal): void {
    const { reports, catalogue } = this.#line.stage;
    const order = booking && this.#book.standingOf(booking);
    const outline = reports.cancelReject(roleOf(ticket.layout) === "replace", ticket.fields, order, refusal);
    if (!this.#line.say(catalogue.cancelRejects, outline, ticket.route)) refuseOutright(this.#line, ticket, refusal);
  }

  #reportStatus(ticket: Ticket, bookings: readonly Booking[]): void {
    const { reports } = this.#line.stage;
    const isMass = ticket.layout.msgType === MsgType.OrderMassStatusRequest;
    const tally = (isLast: boolean): Fields => ({
      ...only(ticket.fields, [Tag.OrdStatusReqID, Tag.MassStatusReqID]),
      ...(isMass && { [Tag.TotNumReports]: bookings.length, [Tag.LastRptRequested]: isLast }),
    });
    const text = bookings.length > 0 ? "Status is not available" : isMass ? "No open orders" : UNKNOWN_ORDER.text;
    const outlines = bookings.map((booking, index) =>
      reports.status(this.#book.standingOf(booking), tally(index === bookings.length - 1)),
    );
    if (outlines.length === 0) outlines.push(reports.noSuchOrder({ ...ticket.fields, ...tally(true) }, text));
    const sent = outlines.filter((outline) => this.#book.tell(outline, ticket.route));
    if (sent.length === 0) refuseOutright(this.#line, ticket, { cause: "unknownOrder", text });
  }

  #cancelMany(ticket: Ticket): void {
    const { fields, route, layout } = ticket;
    const bookings = this.#stillOpen(ticket.cancels);
    const refusal = ticket.refusal ?? lacksSecurity(fields);
    const preferred = {
      [Tag.OrderID]: FRESH_ID,
      ...(refusal === undefined
        ? { [Tag.MassCancelResponse]: fields[Tag.MassCancelRequestType], [Tag.TotalAffectedOrders]: bookings.length }
        : {
            [Tag.MassCancelResponse]: MassCancel.Refused,
            [Tag.MassCancelRejectReason]: oneOf(99, 0),
            [Tag.Text]: asText(refusal.text),
          }),
    };
    const isStandard = layout.msgType === MsgType.OrderMassCancelRequest;
    const layouts = isStandard ? this.#line.stage.catalogue.ofType(MsgType.OrderMassCancelReport) : [];
    const isAnswered = this.#line.say(layouts, { preferred, echo: fields }, route);
    if (refusal === undefined) for (const booking of bookings) this.#executions.cancelAmongMany(booking, fields);
    if (!isAnswered && (refusal !== undefined || bookings.length === 0))
      this.#refuse(ticket, undefined, refusal ?? { cause: "unknownOrder", text: "No open orders" });
  }

  #stillOpen(orders: readonly Order[]): Booking[] {
    return orders.filter(({ state }) => state === "open").map((order) => this.#book.bookingOf(order));
  }

  #matching(request: Fields): Booking[] {
    const criteria = [Tag.Account, Tag.Symbol, Tag.SecurityID, Tag.Side].filter((tag) => tag in request);
    return this.#book.open.filter((booking) => {
      const { terms } = this.#book.standingOf(booking);
      return criteria.every((tag) => !(tag in terms) || textOf(request, tag) === textOf(terms, tag));
    });
  }
}

function tooLate({ state, ordStatus = "" }: Order): Refusal | undefined {
  if (state !== "done") return undefined;
  return { cause: "tooLate", text: `Too late: the order is ${ENDINGS[ordStatus] ?? "done"}` };
}

/** It would otherwise cancel every order. */
function lacksSecurity(request: Fields): Refusal | undefined {
  const isBySecurity = textOf(request, Tag.MassCancelRequestType) === MassCancel.BySecurity;
  if (!isBySecurity || Tag.Symbol in request || Tag.SecurityID in request) return undefined;
  return { cause: "brokenRule", text: "No security is named" };
}
