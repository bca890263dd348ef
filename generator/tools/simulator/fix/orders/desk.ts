import { MsgType, OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import type { Order } from "../../../../../src/orders/order.js";
import { type Fields, only, textOf } from "../build/fields.js";
import { hasValues } from "../build/wording.js";
import { roleOf } from "../catalogue.js";
import type { Line } from "../line.js";
import type { Booking, OrderBook } from "./book.js";
import type { Executions } from "./executions.js";
import { type Ticket, refuseOutright } from "./intake.js";
import { UNSUPPORTED, acceptance, isSelected, massCancelRefusal, unclearSelection } from "./mass-cancels.js";
import { type Refusal, UNKNOWN_ORDER, tooLate } from "./refusals.js";
import { isPositive, leavesOf, newStanding } from "./standing.js";
import type { Working } from "./working.js";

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
    const { refusal, booking, fields, route, firstCancel } = ticket;
    if (firstCancel?.refusal !== undefined)
      this.#refuse(
        { ...ticket, fields: firstCancel.fields, pending: undefined },
        firstCancel.booking,
        firstCancel.refusal,
      );
    else if (firstCancel !== undefined) this.#cancel(firstCancel.booking!, firstCancel.fields);
    if (refusal === undefined) {
      for (const earlier of this.#stillOpen(ticket.cancels)) this.#executions.cancelUnasked(earlier);
      this.#notePending(booking!, OrdStatus.PendingNew);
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
    const isCanceled = role === "replace" && hasValues(fields, cancelsIfRefused);
    if (isCanceled && booking?.order.state === "open") this.#executions.cancelUnasked(booking);
  }

  #notePending(booking: Booking, status: string, request?: Fields): void {
    if (this.#line.stage.settings.pendingReports === true) this.#executions.notePending(booking, status, request);
  }

  #cancel(booking: Booking, request: Fields): Refusal | undefined {
    this.#notePending(booking, OrdStatus.PendingCancel, request);
    return this.#executions.cancel(booking, request)
      ? undefined
      : { cause: "brokenRule", text: "Orders cannot be canceled" };
  }

  #replace(booking: Booking, { pending, fields }: Ticket): Refusal | undefined {
    const { reports, dictionary } = this.#line.stage;
    const order = this.#book.standingOf(booking, pending);
    if (!isPositive(leavesOf(order))) {
      if (dictionary.simulation.cancelsBelowFilled && isPositive(order.filled)) return this.#cancel(booking, fields);
      return { cause: "badQuantity", text: `OrderQty must be above the ${order.filled} filled` };
    }
    this.#notePending(booking, OrdStatus.PendingReplace, fields);
    if (!this.#book.tell(reports.replacement(order, booking.order.clOrdId), booking.route)) {
      return { cause: "brokenRule", text: "Orders cannot be replaced" };
    }
    // A replace may make it an order that trades at once.
    if (booking.isWorked) this.#working.start(booking);
    return undefined;
  }

  #refuse(ticket: Ticket, booking: Booking | undefined, refusal: Refusal, noOrders?: "noOrders"): void {
    const { reports, catalogue } = this.#line.stage;
    const kind = roleOf(ticket.layout) === "replace" ? "replace" : "cancel";
    const order = booking && this.#book.standingOf(booking);
    const outline = reports.cancelReject(noOrders ?? kind, ticket.fields, order, refusal);
    if (!this.#line.say(catalogue.cancelRejectsOf(kind), outline, ticket.route))
      refuseOutright(this.#line, ticket, refusal);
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
    const isStandard = layout.msgType === MsgType.OrderMassCancelRequest;
    const layouts = isStandard ? this.#line.stage.catalogue.ofType(MsgType.OrderMassCancelReport) : [];
    const bookings = this.#stillOpen(ticket.cancels).filter((booking) =>
      isSelected(this.#book.standingOf(booking).terms, fields),
    );
    const objection = ticket.refusal ?? unclearSelection(fields);
    const isAccepted = objection === undefined && this.#line.say(layouts, acceptance(fields, bookings.length), route);
    const refusal = isAccepted ? undefined : (objection ?? (layouts.length > 0 ? UNSUPPORTED : undefined));
    if (refusal !== undefined) {
      if (!this.#line.say(layouts, massCancelRefusal(fields, refusal), route)) this.#refuse(ticket, undefined, refusal);
    } else if (!isAccepted && bookings.length === 0) {
      this.#refuse(ticket, undefined, { cause: "unknownOrder", text: "No open orders" }, "noOrders");
    } else {
      // An order of a list may have gone with another.
      for (const booking of bookings)
        if (booking.order.state === "open") this.#executions.cancelAmongMany(booking, fields);
    }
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
