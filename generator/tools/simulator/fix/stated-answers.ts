import { Tag } from "../../../../src/fix/tags.js";
import type { Layout } from "../../../model/fix/fix-model.js";
import type { Sending } from "../../../model/history/simulation.js";
import type { BookAnswer } from "../../../source/simulation-source.js";
import { type Fields, only, textOf } from "./build/fields.js";
import { asText, hasValues, worded } from "./build/wording.js";
import type { Line, Request } from "./line.js";
import type { Booking } from "./orders/book.js";
import type { Floor } from "./orders/driven-order.js";
import type { Refusal } from "./orders/refusals.js";
import { withDeal } from "./orders/standing.js";
import type { Subscriptions } from "./subscriptions.js";

/** The answers that a dictionary's "simulation" gives for requests of the venue's own. */
export class StatedAnswers {
  readonly #line: Line;
  readonly #floor: Floor;
  readonly #subscriptions: Subscriptions;

  constructor(line: Line, floor: Floor, subscriptions: Subscriptions) {
    [this.#line, this.#floor, this.#subscriptions] = [line, floor, subscriptions];
  }

  /** Gives the reason where a step cannot be taken. */
  answer(request: Request, steps: readonly (BookAnswer | Sending)[]): Refusal | undefined {
    for (const step of steps) {
      const refusal = this.#take(request, step);
      if (refusal !== undefined) return refusal;
    }
    return undefined;
  }

  send({ fields, route }: Request, { send, fields: wording }: Sending, text?: string): boolean {
    const layout = this.#line.stage.catalogue.fromVenue.find(({ name }) => name === send);
    if (layout === undefined) return false;
    const said = worded([wording], { request: fields, text, named: this.#floor.throttle?.usage });
    const outline = { worded: inGroups(layout, said), preferred: { [Tag.Text]: asText(text) }, echo: fields };
    return this.#line.say([layout], outline, route);
  }

  #take(request: Request, step: BookAnswer | Sending): Refusal | undefined {
    const { book } = this.#floor;
    if (step === "amendTrade") return this.#amendTrade(request);
    if (step === "trades") for (const booking of book.all()) this.#retellTrades(booking);
    else if (step === "orders")
      for (const booking of book.open)
        book.tell(this.#line.stage.reports.status(book.standingOf(booking)), booking.route);
    else if (step.while === undefined) this.send(request, step);
    else return this.#subscribe(request, step);
    return undefined;
  }

  /** Those of this trading day. */
  #retellTrades(booking: Booking): void {
    const { book } = this.#floor;
    const { day, rulebook } = book.channel;
    if (booking.trades.length === 0) return;
    let order = { ...book.standingOf(booking), filled: "0", turnover: "0", ending: undefined as string | undefined };
    for (const fill of book.fillsOf(booking)) {
      const { time } = booking.trades.find(({ id }) => id === fill.id)!;
      order = withDeal(order, fill);
      if (time === undefined || rulebook.calendar.dayOf(time) === day)
        book.tell(this.#line.stage.reports.fill(order, fill, fill.id), booking.route, fill.ids);
    }
  }

  /** Corrects the fill that ExecID names, with the request's Account and Text. */
  #amendTrade({ fields }: Request): Refusal | undefined {
    const { book, executions } = this.#floor;
    const id = textOf(fields, Tag.ExecID);
    const booking = book.withTrade(id);
    const fill = booking && book.fillsOf(booking).find(({ ids }) => ids.includes(id!));
    const meant = fill && { ...fill, ids: fill.ids.map((each) => (each === id ? id : undefined)) };
    if (meant !== undefined && executions.correct(booking!, meant, meant, only(fields, [Tag.Account, Tag.Text])))
      return undefined;
    return { cause: "unknownOrder", text: "Unknown trade" };
  }

  #subscribe(request: Request, step: Sending): Refusal | undefined {
    const kind = `${request.layout.name} `;
    const key = kind + JSON.stringify(step.per.map((tag) => textOf(request.fields, tag)));
    this.#subscriptions.end(key);
    if (!hasValues(request.fields, step.while)) return undefined;
    if (this.#subscriptions.keys.filter((other) => other.startsWith(kind)).length >= step.most)
      return { cause: "brokenRule", text: `At most ${step.most} such subscriptions` };
    this.send(request, step);
    this.#subscriptions.start(key, "connection", () => this.send(request, step));
    return undefined;
  }
}

/** The fields that belong to a group make one entry of it. */
function inGroups({ members }: Layout, fields: Fields): Fields {
  const entries = members.flatMap(({ field, group }) => {
    const entry = only(fields, group?.members.map((member) => member.field.tag) ?? []);
    return Object.keys(entry).length > 0 ? [[field.tag, [entry]]] : [];
  });
  return { ...fields, ...Object.fromEntries(entries) };
}
