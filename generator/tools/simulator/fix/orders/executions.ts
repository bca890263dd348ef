import { OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import { divideDecimals } from "../../../../../src/text/arithmetic.js";
import type { Decimal } from "../../../../../src/text/decimal.js";
import { type Fields, decimalAt } from "../build/fields.js";
import type { Booking, Fill, OrderBook } from "./book.js";
import type { Refusal } from "./refusals.js";
import type { Reports } from "./reports.js";
import { type Deal, type Standing, isPositive, statusOf, withDeal, withoutDeal } from "./standing.js";

/** A fill, of which only the legs that keep their id are meant. */
type Amended = Omit<Fill, "ids"> & { readonly ids: readonly (string | undefined)[] };
type Ending = Parameters<Reports["ending"]>[1];

/** What the venue can do to an order. Each gives false where the dictionary has no way to report it. */
export class Executions {
  readonly #book: OrderBook;
  readonly #reports: Reports;

  constructor(book: OrderBook, reports: Reports) {
    this.#book = book;
    this.#reports = reports;
  }

  acknowledge(booking: Booking): boolean {
    return this.#book.tell(this.#reports.acknowledgement(this.#book.standingOf(booking)), booking.route);
  }

  /** `request` is a cancel or a replace. */
  notePending(booking: Booking, status: string, request?: Fields): boolean {
    const report = this.#reports.pending(this.#book.standingOf(booking), status, request?.[Tag.ClOrdID]);
    return this.#book.tell(report, booking.route);
  }

  hold(booking: Booking): boolean {
    return this.#book.tell(this.#reports.held(this.#book.standingOf(booking)), booking.route);
  }

  /** False also where the venue does not tell of it. */
  restate(booking: Booking, occasion: "refreshed" | "locked"): boolean {
    const report = this.#reports.restatement(this.#book.standingOf(booking), occasion);
    return report !== undefined && this.#book.tell(report, booking.route);
  }

  reject(booking: Booking, refusal: Refusal): boolean {
    return this.#book.tell(this.#reports.rejection(this.#book.standingOf(booking), refusal), booking.route);
  }

  fill(booking: Booking, deal: Deal, before = this.#book.standingOf(booking)): boolean {
    const after = withDeal(before, deal);
    if (!this.#book.tell(this.#reports.fill(after, deal), booking.route)) return false;
    if (booking.order.state === "open" && shownParts(after) !== shownParts(before)) this.restate(booking, "refreshed");
    return true;
  }

  /** At the client's request, which may have no id of its own. */
  cancel(booking: Booking, request: Fields): boolean {
    const { clOrdId, terms } = booking.order;
    const asked = { clOrdId: (request[Tag.ClOrdID] as string | undefined) ?? clOrdId, terms };
    const details = { occasions: ["canceled"], preferred: { [Tag.OrigClOrdID]: clOrdId }, request } as const;
    return this.#end(booking, [OrdStatus.Canceled], details, this.#book.standingOf(booking, asked));
  }

  cancelUnasked(booking: Booking, text?: string): boolean {
    return this.#end(booking, [OrdStatus.Canceled], { occasions: ["canceled", "unsolicited"], text });
  }

  cancelAmongMany(booking: Booking, request: Fields): boolean {
    return this.#end(booking, [OrdStatus.Canceled], { occasions: ["canceled", "massCanceled"], request });
  }

  /** A venue without the status says the nearest that it has. */
  expire(booking: Booking, isEndOfDay: boolean): boolean {
    const endings = isEndOfDay ? [OrdStatus.Expired, OrdStatus.DoneForDay] : [OrdStatus.Expired];
    return this.#end(booking, endings, { occasions: ["expired"] }) || this.cancelUnasked(booking, "Expired");
  }

  bust(booking: Booking, fill: Fill): boolean {
    return this.#amend(booking, fill, undefined);
  }

  /** `changes` are other fields that the correction gives. */
  correct(booking: Booking, fill: Amended, deal: Deal, changes?: Fields): boolean {
    return this.#amend(booking, fill, deal, changes);
  }

  #amend(booking: Booking, fill: Amended, deal: Deal | undefined, changes?: Fields): boolean {
    const before = this.#book.standingOf(booking);
    const after = deal === undefined ? withoutDeal(before, fill) : withDeal(withoutDeal(before, fill), deal);
    const wasFilled = statusOf(before) === OrdStatus.Filled;
    const report = this.#reports.amendment(deal ? "correction" : "bust", after, deal ?? fill, fill.id, wasFilled);
    return this.#book.tell({ ...report, preferred: { ...report.preferred, ...changes } }, booking.route, fill.ids);
  }

  #end(booking: Booking, endings: readonly string[], details: Ending, order = this.#book.standingOf(booking)): boolean {
    return endings.some((ending) =>
      this.#book.tell(this.#reports.ending({ ...order, ending }, details), booking.route),
    );
  }
}

/** How many times an iceberg's shown quantity has traded. */
function shownParts({ terms, filled }: Standing): Decimal {
  const shown = decimalAt(terms, Tag.MaxFloor) ?? "0";
  return isPositive(shown) ? divideDecimals(filled, shown, 0, "trunc") : "0";
}
