// What the venue makes of a request, before anybody answers it.
import { BusinessRejectReason, Tag } from "../../../../../src/fix/tags.js";
import type { Order, Request as Awaited } from "../../../../../src/orders/order.js";
import type { OrderProblem } from "../../../../../src/orders/problem.js";
import { realId } from "../../../../../src/orders/read/values.js";
import { refuse } from "../../../../../src/orders/requests.js";
import type { Rejection } from "../../../../../src/session/session.js";
import { textOf } from "../build/fields.js";
import { roleOf } from "../catalogue.js";
import type { Line, Request } from "../line.js";
import { Throttle } from "../throttle.js";
import type { Booking, OrderBook } from "./book.js";
import type { Refusal } from "./reports.js";
import { isPositive, newStanding, quantityOf } from "./standing.js";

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
}

export class Intake {
  /** What a test has asked to refuse: the next requests of the session, or of one order. */
  readonly #refusals = new Map<Booking | undefined, string[]>();
  readonly #throttled = new WeakMap<object, Refusal>();
  readonly #line: Line;
  readonly #book: OrderBook;

  constructor(line: Line, book: OrderBook) {
    this.#line = line;
    this.#book = book;
    const { settings, dictionary } = line.stage;
    const rateLimit = settings.policy?.rateLimit ?? dictionary.policy.rateLimit;
    if (rateLimit === undefined) return;
    const throttle = new Throttle(rateLimit);
    // Counted as they arrive, since a slow answer would spread them out.
    line.session.observe({
      arrived: (message) => {
        if (throttle.admits(settings.clock.elapsed())) return;
        this.#throttled.set(message, { cause: "throttled", text: throttle.text });
      },
    });
  }

  refuseNext(booking: Booking | undefined, text: string): void {
    this.#refusals.set(booking, [...(this.#refusals.get(booking) ?? []), text]);
  }

  take(message: Request["message"]): Ticket {
    const { blotter, channel } = this.#book;
    const request = this.#line.read(message);
    const role = roleOf(request.layout);
    const header = this.#asFirstSent(request);
    const { problems, order: target, isMassCancel, cancels } = blotter.try(channel, message, header);
    const clOrdId = textOf(request.fields, Tag.ClOrdID) ?? "";
    const none = { booking: undefined, pending: undefined, refusal: undefined, isRefusedUnseen: false };
    if (this.#isRepeat(request, problems)) {
      const first = role === "order" ? blotter.find(channel, clOrdId) : undefined;
      return {
        ...request,
        ...none,
        booking: first && this.#book.bookingOf(first),
        isRepeat: true,
        isMassCancel,
        cancels,
      };
    }
    const { order, request: pending } = blotter.take(channel, "client", message, header);
    const named = target && this.#book.bookingOf(target);
    const imposed = this.#throttled.get(message) ?? this.#scripted(undefined) ?? (named && this.#scripted(named));
    const refusal =
      imposed ??
      wrongOrderId(target, request) ??
      refusalOf(problems[0]) ??
      (role === "order" ? badQuantity(request) : undefined);
    const booking = role !== "order" ? named : refusal ? undefined : this.#book.bookingOf(order!, request.route);
    const isRefusedUnseen = imposed !== undefined;
    return { ...request, booking, pending, refusal, isRefusedUnseen, isRepeat: false, isMassCancel, cancels };
  }

  /** The engine excuses a resent message's ids. Here it is the venue that decides. */
  #asFirstSent({ message, header }: Request): object {
    if (!isResent(header)) return message.header;
    const { PossDupFlag = "", PossResend = "" } = this.#book.channel.rulebook.headers.client;
    return { ...message.header, [PossDupFlag]: undefined, [PossResend]: undefined };
  }

  #isRepeat({ header }: Request, problems: readonly OrderProblem[]): boolean {
    const { resent } = this.#line.stage.dictionary.simulation;
    return resent !== "new" && isResent(header) && problems.some(({ reason }) => reason === "duplicate-id");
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
function wrongOrderId(order: Order | undefined, { fields }: Request): Refusal | undefined {
  const given = realId(textOf(fields, Tag.OrderID));
  if (given === undefined || order?.orderId === undefined || given === order.orderId) return undefined;
  return { cause: "unknownOrder", text: "OrderID is not that of the order" };
}

function refusalOf(problem: OrderProblem | undefined): Refusal | undefined {
  if (problem === undefined) return undefined;
  const { reason, tag, message: text } = problem;
  if (reason === "duplicate-id")
    return { cause: "duplicateId", text: tag === Tag.ClOrdID ? "Duplicate ClOrdID" : text };
  return { cause: reason === "not-latest-id" ? "unknownOrder" : "brokenRule", text };
}

function badQuantity({ fields }: Request): Refusal | undefined {
  return isPositive(quantityOf(newStanding(fields)))
    ? undefined
    : { cause: "badQuantity", text: "OrderQty must be above 0" };
}
