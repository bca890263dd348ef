import type { Values } from "../../../../src/fix/layout.js";
import type { Message as MessageInstance } from "../../../../src/fix/message.js";
import { MsgType } from "../../../../src/fix/tags.js";
import { asError } from "../../../../src/net/errors.js";
import type { Rejection } from "../../../../src/session/session.js";
import type { SessionId } from "../../../../src/stores/store.js";
import { didYouMean } from "../../../../src/text/suggest.js";
import type { Message } from "../../../model/fix/fix-model.js";
import { type FieldValues, type SimulatedOrder, type SimulatedSession, SimulatorError } from "../options.js";
import type { Outline } from "./build/builder.js";
import { type Fields, fieldsOf } from "./build/fields.js";
import { roleOf } from "./catalogue.js";
import type { Line, Request } from "./line.js";
import { OrderBook } from "./orders/book.js";
import { DrivenOrder, type Floor, REFUSED } from "./orders/driven-order.js";
import type { DropCopy } from "./orders/drop-copy.js";
import { Executions } from "./orders/executions.js";
import { Intake, type Ticket, refuseOutright, rejectTicket } from "./orders/intake.js";
import type { OrderQueue } from "./orders/order-queue.js";
import { type Refusal, refusalOfInvalid } from "./orders/refusals.js";
import { reportFor } from "./orders/scripted.js";
import { Working } from "./orders/working.js";
import { Responder } from "./responder.js";
import { Throttle } from "./throttle.js";

/** What a session has to do with the others. */
export type Part =
  | { readonly role: "venue"; readonly orders: OrderQueue; readonly dropCopy: DropCopy | undefined }
  | { readonly role: "drop-copy"; readonly dropCopy: DropCopy };

/** Plays the venue to one client, by the user's answers or else by its own. */
export class VenueSession implements SimulatedSession {
  readonly id: SessionId;
  readonly #line: Line;
  readonly #part: Part;
  readonly #floor: Floor;
  readonly #responder: Responder;
  readonly #tickets = new WeakMap<object, Ticket>();

  constructor(line: Line, part: Part) {
    const book = new OrderBook(line);
    const executions = new Executions(book, line.stage.reports);
    const [working, intake] = [new Working(line, book, executions), new Intake(line, book)];
    const { dictionary, settings } = line.stage;
    const rateLimit = settings.policy?.rateLimit ?? dictionary.policy.rateLimit;
    const throttle = rateLimit && new Throttle(line, rateLimit);
    this.id = line.session.id;
    this.#line = line;
    this.#part = part;
    this.#floor = { session: this, dictionaryId: dictionary.id, book, executions, working, intake, throttle };
    if (part.role === "venue") {
      book.newsListeners.push((step, built) => part.dropCopy?.copy(book, step, built));
      intake.onOrder = ({ order }) => part.orders.add({ floor: this.#floor, number: order.number });
    }
    this.#responder = new Responder(line, this.#floor);
    line.session.onMessage((message) => this.#receive(message));
    line.session.onInvalid((invalid) =>
      this.#receive(invalid.partial as Request["message"], refusalOfInvalid(line.stage, invalid)),
    );
    this.#whenReady(() => void this.#open().catch(line.fail));
  }

  get orders(): SimulatedOrder[] {
    const bookings = [...this.#floor.book.all()].sort((a, b) => a.order.number - b.order.number);
    return bookings.map((booking) => new DrivenOrder(this.#floor, booking));
  }

  send(message: string | MessageInstance<object, never>, values: FieldValues = {}): Promise<number> {
    return this.#send(message, values, undefined);
  }

  reply(request: Request["message"], kind: string, values: FieldValues = {}): Promise<number> {
    return this.#send(kind, values, this.#ticketOf(request));
  }

  reject(request: Request["message"], rejection: Rejection): Promise<void> {
    return rejectTicket(this.#line, this.#ticketOf(request), rejection);
  }

  answer(message: Request["message"]): void {
    this.#responder.answer(this.#ticketOf(message));
  }

  refuseNextRequest(text = REFUSED): void {
    this.#floor.intake.refuseNext(undefined, text);
  }

  dropNext(count = 1): void {
    if (!Number.isInteger(count) || count < 0) throw new SimulatorError(`dropNext takes a whole number, not ${count}.`);
    this.#line.peer.faults.toDrop += count;
  }

  goSilent(): void {
    this.#line.peer.faults.isSilent = this.#line.session.state !== "disconnected";
  }

  disconnect(): void {
    this.#line.session.disconnect();
  }

  #whenReady(start: () => void): void {
    const { session } = this.#line;
    if (session.state === "ready") return start();
    const stopListening = session.onEvent(({ type }) => {
      if (type !== "ready") return;
      stopListening();
      queueMicrotask(start);
    });
  }

  async #open(): Promise<void> {
    const { answers } = this.#line.stage.settings;
    if (this.#part.role === "drop-copy") return this.#part.dropCopy.add({ line: this.#line, book: this.#floor.book });
    await (answers?.onSession === undefined ? this.#responder.flows.start() : answers.onSession(this));
  }

  #ticketOf(message: Request["message"]): Ticket {
    return this.#tickets.get(message) ?? this.#floor.intake.take(message);
  }

  /** An answer that fails must not stop the session's delivery, nor leave the client waiting. */
  async #receive(message: Request["message"], badField?: Refusal): Promise<void> {
    const { settings, dictionary } = this.#line.stage;
    const { answers } = settings;
    const { intake, working, throttle } = this.#floor;
    const excess = throttle?.refusalOf(message);
    if (excess !== undefined && dictionary.simulation.logsOutOverRateLimit) return throttle!.logOut(excess);
    working.expiries.keepDay();
    const ticket = intake.take(message, excess ?? badField ?? this.#outOfPlace(message));
    try {
      if (answers?.onMessage === undefined || ticket.isRefusedUnseen) this.#responder.answer(ticket);
      else {
        this.#tickets.set(message, ticket);
        await answers.onMessage(message, this);
      }
    } catch (error) {
      this.#line.fail(error);
      const text = `The simulator's answer failed: ${asError(error).message.replace(/\s+/g, " ")}`;
      refuseOutright(this.#line, ticket, { cause: "brokenRule", text });
    }
    await this.#line.congestion;
  }

  #outOfPlace({ kind, msgType }: Request["message"]): Refusal | undefined {
    const role = roleOf(this.#line.stage.catalogue.named(kind));
    const isOrderEntry =
      ["order", "replace", "cancel", "massCancel"].includes(role) || msgType === MsgType.NewOrderList;
    return this.#part.role === "drop-copy" && isOrderEntry
      ? { cause: "brokenRule", text: "This is a drop copy" }
      : undefined;
  }

  /** A message may come from another copy of the generated code, so it is built again from its fields. */
  async #send(message: string | { kind: string }, values: FieldValues, ticket: Ticket | undefined): Promise<number> {
    const layout = this.#layoutNamed(typeof message === "string" ? message : message.kind);
    if (typeof message !== "string") return this.#line.send({ layout, body: message, header: {} });
    const properties = layout.members.map(({ property }) => property);
    const stray = Object.keys(values).find((key) => !properties.includes(key));
    if (stray !== undefined) {
      throw new TypeError(`${layout.name} has no field "${stray}". ${didYouMean(stray, properties) ?? ""}`.trim());
    }
    const given = fieldsOf(layout, values);
    const { outline, route = ticket?.route } = this.#fromBook(layout, given, ticket);
    // Nothing is essential, so that the message is sent as the script has it, or fails with the reason.
    const { worded, essential, preferred, ...rest } = outline;
    const lenient = { ...rest, worded: given, preferred: { ...preferred, ...essential, ...worded } };
    const built = this.#line.build([layout], lenient, route)!;
    return this.#line.send({ ...built, body: overlaid(built.body, values) as Values });
  }

  /** What the book adds to a script's message about one of its orders. */
  #fromBook(
    layout: Message,
    given: Fields,
    ticket: Ticket | undefined,
  ): { outline: Outline; route?: Fields | undefined } {
    const { book } = this.#floor;
    const { stage } = this.#line;
    const booking = ticket === undefined ? book.named(given) : (ticket.booking ?? book.named(given));
    if (booking !== undefined && roleOf(layout) === "report")
      return { outline: reportFor(stage, book, { given, booking, ticket }), route: booking.route };
    if (ticket === undefined || roleOf(layout) !== "cancelReject") return { outline: { echo: ticket?.fields ?? {} } };
    const kind = roleOf(ticket.layout) === "replace" ? "replace" : "cancel";
    const order = booking && book.standingOf(booking);
    return {
      outline: stage.reports.cancelReject(kind, ticket.fields, order, { cause: "brokenRule", text: REFUSED }),
    };
  }

  #layoutNamed(kind: string): Message {
    const { fromVenue } = this.#line.stage.catalogue;
    const layout = fromVenue.find(({ name }) => name === kind);
    if (layout !== undefined) return layout;
    const hint =
      didYouMean(
        String(kind),
        fromVenue.map(({ name }) => name),
      ) ?? "";
    throw new TypeError(`The venue sends no application message "${kind}". ${hint}`.trim());
  }
}

/** The sampler passes over a value that is not allowed. Put back, it makes the message fail with the reason. */
function overlaid(sampled: unknown, given: unknown): unknown {
  if (given === undefined) return sampled;
  if (Array.isArray(given) && Array.isArray(sampled) && typeof given[0] === "object") {
    return Array.from({ length: Math.max(given.length, sampled.length) }, (_, at) => overlaid(sampled[at], given[at]));
  }
  if (typeof sampled !== "object" || given?.constructor !== Object) return given;
  const pairs = Object.entries(given).map(([key, value]) => [key, overlaid((sampled as FieldValues)[key], value)]);
  return { ...sampled, ...Object.fromEntries(pairs) };
}
