import type { Message as MessageInstance } from "../../../../src/fix/message.js";
import { asError } from "../../../../src/net/errors.js";
import type { Rejection } from "../../../../src/session/session.js";
import type { SessionId } from "../../../../src/stores/store.js";
import type { Message } from "../../../model/fix/fix-model.js";
import { didYouMean } from "../../../../src/text/suggest.js";
import type { FieldValues, SimulatedSession } from "../options.js";
import { fieldsOf } from "./fields.js";
import { Flows } from "./flows.js";
import type { Line, Request } from "./line.js";
import { OrderBook } from "./order-book.js";
import { OrderDesk } from "./order-desk.js";
import { repliesTo } from "./replies.js";

/** Plays the venue to one client, by the user's answers or else by its own. */
export class VenueSession implements SimulatedSession {
  readonly id: SessionId;
  readonly #line: Line;
  readonly #desk: OrderDesk;
  readonly #flows: Flows;

  constructor(line: Line) {
    const book = new OrderBook(line);
    this.id = line.session.id;
    this.#line = line;
    this.#desk = new OrderDesk(line, book);
    this.#flows = new Flows(line, book);
    line.session.onMessage((message) => this.#receive(message));
    this.#whenReady(() => void this.#open().catch(line.fail));
  }

  send(message: string | MessageInstance<object, never>, values: FieldValues = {}): Promise<number> {
    return this.#send(message, values, undefined);
  }

  reply(request: Request["message"], kind: string, values: FieldValues = {}): Promise<number> {
    return this.#send(kind, values, this.#line.read(request));
  }

  reject(request: Request["message"], rejection: Rejection): Promise<void> {
    return this.#line.session.reject(request, rejection);
  }

  answer(message: Request["message"]): void {
    const { catalogue } = this.#line.stage;
    const request = this.#line.read(message);
    const { layout, fields: echo, route } = request;
    if (this.#desk.answer(request)) return;
    const replies = repliesTo(layout.msgType, echo);
    for (const reply of replies ?? []) this.#line.say(catalogue.ofType(reply.msgType), { ...reply, echo }, route);
    if (this.#flows.answer(request) || replies !== undefined) return;
    const namesake = catalogue.namesakeOf(layout);
    if (namesake !== undefined) this.#line.say([namesake], { echo }, route);
    else this.#line.stage.settings.notice(`${this.id.targetCompId}: ${layout.name} is accepted, and gets no answer`);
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
    await (answers?.onSession === undefined ? this.#flows.start() : answers.onSession(this));
  }

  /** An answer that fails must not stop the session's delivery, nor leave the client waiting. */
  async #receive(message: Request["message"]): Promise<void> {
    const { answers } = this.#line.stage.settings;
    try {
      await (answers?.onMessage === undefined ? this.answer(message) : answers.onMessage(message, this));
    } catch (error) {
      this.#line.fail(error);
      const text = `The simulator's answer failed: ${asError(error).message.replace(/\s+/g, " ")}`;
      this.#line.reject(this.#line.read(message), text);
    }
  }

  /** A message may come from another copy of the generated code, so it is built again from its fields. */
  async #send(message: string | { kind: string }, values: FieldValues, request: Request | undefined): Promise<number> {
    const layout = this.#layoutNamed(typeof message === "string" ? message : message.kind);
    if (typeof message !== "string") return this.#line.send(layout.name, message);
    const properties = layout.members.map(({ property }) => property);
    const stray = Object.keys(values).find((key) => !properties.includes(key));
    if (stray !== undefined) {
      throw new TypeError(`${layout.name} has no field "${stray}". ${didYouMean(stray, properties) ?? ""}`.trim());
    }
    const outline = { preferred: fieldsOf(layout, values), echo: request?.fields ?? {} };
    const { body, header } = this.#line.build([layout], outline, request?.route)!;
    return this.#line.send(layout.name, overlaid(body, values) as object, header);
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
