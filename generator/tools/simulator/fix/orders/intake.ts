// What the venue makes of a request, before anybody answers it.
import { BusinessRejectReason, Tag } from "../../../../../src/fix/tags.js";
import type { Trial } from "../../../../../src/orders/blotter.js";
import type { Order, Request as Awaited } from "../../../../../src/orders/order.js";
import type { OrderProblem } from "../../../../../src/orders/problem.js";
import { isSameValue, realId } from "../../../../../src/orders/read/values.js";
import { duplicateClOrdId, refuse } from "../../../../../src/orders/requests.js";
import type { Rejection } from "../../../../../src/session/session.js";
import { type Fields, only, textOf } from "../build/fields.js";
import { hasValues } from "../build/wording.js";
import { isOrderRequest, roleOf } from "../catalogue.js";
import type { Line, Request } from "../line.js";
import type { Booking, OrderBook } from "./book.js";
import { type Refusal, UNKNOWN_ORDER, tooLate } from "./refusals.js";
import { isPositive, newStanding, quantityOf } from "./standing.js";

/** The cancel that comes ahead of a new order in one message. */
export interface FirstCancel {
  /** As a cancel of its own would have them. */
  readonly fields: Fields;
  readonly booking: Booking | undefined;
  readonly refusal: Refusal | undefined;
}

/** A request, with the engine's view of it at its arrival. */
export interface Ticket extends Request {
  /** The order that it enters or names. An order that is to be refused has none. */
  readonly booking: Booking | undefined;
  readonly pending: Awaited | undefined;
  readonly refusal: Refusal | undefined;
  /** It is refused whatever it says, and a user's answers are not asked. */
  readonly isRefusedUnseen: boolean;
  /** It is marked as resent, and changes nothing. */
  readonly isRepeat: boolean;
  readonly isMassCancel: boolean;
  readonly cancels: readonly Order[];
  readonly firstCancel?: FirstCancel | undefined;
}

/** What a resent order must share with the first. A replace may have changed the last two since. */
const PARAMETERS = [Tag.Side, Tag.Symbol, Tag.SecurityID, Tag.OrderQty, Tag.Price];

export class Intake {
  /** Told of each new order that is not to be refused. */
  onOrder: ((booking: Booking) => void) | undefined;
  /** What a test has asked to refuse: the next requests of the session, or of one order. */
  readonly #refusals = new Map<Booking | undefined, string[]>();
  readonly #line: Line;
  readonly #book: OrderBook;

  constructor(line: Line, book: OrderBook) {
    this.#line = line;
    this.#book = book;
  }

  refuseNext(booking: Booking | undefined, text: string): void {
    this.#refusals.set(booking, [...(this.#refusals.get(booking) ?? []), text]);
  }

  /** Why an order would be refused. Nothing changes. */
  judge(message: Request["message"]): Refusal | undefined {
    const request = this.#line.read(message);
    return this.#breachOf(this.#try(request, message.header).problems) ?? badQuantity(request);
  }

  /** Books an order that has been judged. */
  enter(message: Request["message"]): Booking {
    const { order, request } = this.#book.blotter.take(this.#book.channel, "client", message);
    const booking = this.#book.bookingOf(request?.order ?? order!, this.#line.read(message).route);
    this.onOrder?.(booking);
    return booking;
  }

  /** `given` is a refusal that is already decided. */
  take(message: Request["message"], given?: Refusal): Ticket {
    const { blotter, channel } = this.#book;
    const request = this.#line.read(message);
    const role = roleOf(request.layout);
    const isOrder = role === "order";
    const header = this.#asFirstSent(request);
    const { problems, order: target, isMassCancel, cancels } = this.#try(request, header);
    const first =
      isOrder && isResent(request.header) ? this.#book.named(only(request.fields, [Tag.ClOrdID])) : undefined;
    if (given === undefined && this.#isRepeat(request, problems, first?.order)) {
      const none = { pending: undefined, refusal: undefined, isRefusedUnseen: false };
      return { ...request, ...none, booking: first, isRepeat: true, isMassCancel, cancels };
    }
    const namesOrder = (role === "cancel" || role === "replace") && !isMassCancel;
    const named = target
      ? this.#book.bookingOf(target)
      : namesOrder
        ? this.#book.named(only(request.fields, [Tag.OrigClOrdID, Tag.OrderID]))
        : undefined;
    const imposed = given ?? this.#scripted(undefined) ?? (named && this.#scripted(named));
    const objection = imposed ?? wrongId(named?.order, request.fields) ?? this.#breachOf(problems);
    const ownRefusal = objection ?? (isOrder ? badQuantity(request) : named && this.#outOfScope(named, request.fields));
    const firstCancel = isOrder && imposed === undefined ? this.#firstCancelOf(request.fields) : undefined;
    const refusal = ownRefusal ?? this.#stoppedBy(firstCancel, request.fields);
    // The engine would give an archived order's id to the request that is refused, or presume a new order behind it.
    const isOfArchivedId =
      refusal !== undefined && this.#book.archivedAs(textOf(request.fields, Tag.ClOrdID)) !== undefined;
    const step =
      isOfArchivedId || named?.keeping === "archived" ? undefined : blotter.take(channel, "client", message, header);
    const pending = step?.request;
    const entered =
      isOrder && !refusal ? this.#book.bookingOf(pending?.order ?? step!.order!, request.route) : undefined;
    if (entered !== undefined && pending !== undefined) this.onOrder?.(entered);
    const verdict = {
      booking: entered ?? named,
      pending,
      refusal,
      isRefusedUnseen: imposed !== undefined,
      firstCancel,
    };
    return { ...request, ...verdict, isRepeat: false, isMassCancel, cancels };
  }

  /** Where the dictionary has no rule on ClOrdID, the engine knows a used one by its order, which may be archived. */
  #try({ message, fields, layout }: Request, header: object): Trial {
    const { blotter, channel } = this.#book;
    const trial = blotter.try(channel, message, header);
    const hasRule = channel.rulebook.rules.unique?.[Tag.ClOrdID] !== undefined;
    const clOrdId = isOrderRequest(layout) ? textOf(fields, Tag.ClOrdID) : undefined;
    if (hasRule || this.#book.archivedAs(clOrdId) === undefined) return trial;
    return { ...trial, problems: [duplicateClOrdId(clOrdId!), ...trial.problems] };
  }

  /** The engine excuses a resent message's ids. Here it is the venue that decides. */
  #asFirstSent({ message, header }: Request): object {
    if (!isResent(header)) return message.header;
    const { PossDupFlag = "", PossResend = "" } = this.#book.channel.rulebook.headers.client;
    return { ...message.header, [PossDupFlag]: undefined, [PossResend]: undefined };
  }

  #isRepeat({ header, fields }: Request, problems: readonly OrderProblem[], first: Order | undefined): boolean {
    const { dictionary, catalogue } = this.#line.stage;
    const isKnown = problems.some(({ reason }) => reason === "duplicate-id");
    if (dictionary.simulation.resent === "new" || !isResent(header) || !isKnown) return false;
    if (first === undefined) return true;
    const terms = catalogue.termsByTag(first.terms);
    const parameters = first.clOrdIds.length > 1 ? PARAMETERS.slice(0, -2) : PARAMETERS;
    return parameters.every((tag) => isSameValue(fields[tag], terms[tag], tag === Tag.OrderQty || tag === Tag.Price));
  }

  #breachOf(problems: readonly OrderProblem[]): Refusal | undefined {
    const { unchecked } = this.#line.stage.dictionary.simulation;
    return refusalOf(problems.find(({ tag }) => !unchecked.includes(tag!)));
  }

  /** A cancel may be only for an order that has traded, or only for one that has not. */
  #outOfScope({ order }: Booking, fields: Fields): Refusal | undefined {
    const { traded, untraded } = this.#line.stage.dictionary.simulation.cancelsOnly;
    const hasTraded = isPositive(order.filledQty);
    if (!hasValues(fields, hasTraded ? untraded : traded)) return undefined;
    return { cause: "brokenRule", text: hasTraded ? "The order has traded" : "The order has not traded" };
  }

  #firstCancelOf(request: Fields): FirstCancel | undefined {
    const { cancelsFirst } = this.#line.stage.dictionary.simulation;
    if (cancelsFirst === undefined || !(Tag.OrigClOrdID in request || Tag.OrderID in request)) return undefined;
    const booking = this.#book.named(only(request, [Tag.OrigClOrdID, Tag.OrderID]));
    const fields = { ...request, [Tag.ClOrdID]: request[cancelsFirst.id!] ?? booking?.order.clOrdId };
    if (booking === undefined) return { fields, booking, refusal: UNKNOWN_ORDER };
    const { order } = booking;
    const refusal =
      this.#scripted(booking) ?? wrongId(order, fields) ?? tooLate(order) ?? this.#outOfScope(booking, fields);
    return { fields, booking, refusal };
  }

  #stoppedBy(cancel: FirstCancel | undefined, fields: Fields): Refusal | undefined {
    const { cancelsFirst } = this.#line.stage.dictionary.simulation;
    const isStopped = cancel?.refusal !== undefined && hasValues(fields, cancelsFirst?.stopsIf);
    return isStopped ? { cause: "brokenRule", text: "The cancel failed" } : undefined;
  }

  #scripted(booking: Booking | undefined): Refusal | undefined {
    const text = this.#refusals.get(booking)?.shift();
    return text === undefined ? undefined : { cause: "brokenRule", text };
  }
}

/** By a BusinessMessageReject or what stands for it. The session sends that itself, so the engine is told here. */
export function rejectTicket(line: Line, { message, pending }: Ticket, rejection: Rejection): Promise<void> {
  if (pending?.order.pending.includes(pending) === true) refuse(pending, "done");
  return line.session.reject(message, rejection);
}

/** For a request that the venue has no message of its own to refuse. */
export function refuseOutright(line: Line, ticket: Ticket, { cause, text }: Refusal): void {
  const reason = cause === "throttled" ? BusinessRejectReason.ThrottleLimitExceeded : undefined;
  rejectTicket(line, ticket, { text, reason }).catch(line.fail);
}

function isResent(header: Request["header"]): boolean {
  return header[Tag.PossResend] === true || header[Tag.PossDupFlag] === true;
}

/** A request that gives both ids of its order must give them right. */
function wrongId(order: Order | undefined, fields: Fields): Refusal | undefined {
  const [orderId, origClOrdId] = [realId(textOf(fields, Tag.OrderID)), realId(textOf(fields, Tag.OrigClOrdID))];
  if (order?.orderId === undefined || orderId === undefined) return undefined;
  if (orderId !== order.orderId) return { cause: "unknownOrder", text: "OrderID is not that of the order" };
  const ids = [...order.clOrdIds, ...order.pending.map(({ clOrdId }) => clOrdId)];
  if (origClOrdId === undefined || ids.includes(origClOrdId)) return undefined;
  return { cause: "unknownOrder", text: "OrigClOrdID is not that of the order" };
}

function refusalOf(problem: OrderProblem | undefined): Refusal | undefined {
  if (problem === undefined) return undefined;
  const { reason, tag, message: text } = problem;
  if (reason === "duplicate-id")
    return { cause: "duplicateId", text: tag === Tag.ClOrdID ? "Duplicate ClOrdID" : text };
  return { cause: reason === "not-latest-id" ? "unknownOrder" : "brokenRule", text, tag };
}

function badQuantity({ fields }: Request): Refusal | undefined {
  return isPositive(quantityOf(newStanding(fields)))
    ? undefined
    : { cause: "badQuantity", text: "OrderQty must be above 0" };
}
