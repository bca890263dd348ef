import { MsgType } from "../../../../src/fix/tags.js";
import { Flows } from "./flows.js";
import type { Line } from "./line.js";
import { MarketData } from "./market-data.js";
import { OrderDesk } from "./orders/desk.js";
import type { Floor } from "./orders/driven-order.js";
import { type Ticket, refuseOutright } from "./orders/intake.js";
import { OrderLists } from "./orders/lists.js";
import type { Refusal } from "./orders/refusals.js";
import { refusalOf, repliesTo } from "./replies.js";
import { StatedAnswers } from "./stated-answers.js";
import { Subscriptions } from "./subscriptions.js";

/** The simulator's own answer to each request. */
export class Responder {
  readonly flows: Flows;
  readonly #line: Line;
  readonly #desk: OrderDesk;
  readonly #lists: OrderLists;
  readonly #marketData: MarketData;
  readonly #stated: StatedAnswers;

  constructor(line: Line, floor: Floor) {
    const subscriptions = new Subscriptions(line);
    this.#line = line;
    this.#desk = new OrderDesk(line, floor.book, floor.executions, floor.working);
    this.#lists = new OrderLists(line, floor);
    this.#marketData = new MarketData(line, subscriptions);
    this.#stated = new StatedAnswers(line, floor, subscriptions);
    this.flows = new Flows(line, floor, subscriptions);
  }

  answer(ticket: Ticket): void {
    if (ticket.isRepeat) return this.#desk.answerRepeat(ticket);
    if (this.#lists.answer(ticket) || this.#desk.answer(ticket)) return;
    const refusal = ticket.refusal ?? this.#grant(ticket);
    if (refusal !== undefined) this.#refuse(ticket, refusal);
  }

  #grant(ticket: Ticket): Refusal | undefined {
    const { catalogue, dictionary, settings } = this.#line.stage;
    const { layout, fields: echo, route } = ticket;
    const steps = dictionary.simulation.answers.get(layout.name);
    if (steps !== undefined) return this.#stated.answer(ticket, steps);
    if (layout.msgType === MsgType.MarketDataRequest) return this.#marketData.answer(ticket);
    const replies = repliesTo(layout.msgType, echo);
    for (const reply of replies ?? []) this.#line.say(catalogue.ofType(reply.msgType), { ...reply, echo }, route);
    if (layout.msgType === MsgType.TradeCaptureReportRequest) this.flows.answerTradeRequest(ticket);
    if (replies !== undefined) return undefined;
    const namesake = catalogue.namesakeOf(layout);
    if (namesake !== undefined) this.#line.say([namesake], { echo }, route);
    else settings.notice(`${this.#line.session.id.targetCompId}: ${layout.name} is accepted, and gets no answer`);
    return undefined;
  }

  #refuse(ticket: Ticket, refusal: Refusal): void {
    const { catalogue, dictionary } = this.#line.stage;
    const { layout, fields: echo, route } = ticket;
    const { answers, refusal: stated } = dictionary.simulation;
    if (stated !== undefined && answers.has(layout.name) && this.#stated.send(ticket, stated, refusal.text)) return;
    const reply = refusalOf(layout.msgType, refusal);
    if (reply !== undefined && this.#line.say(catalogue.ofType(reply.msgType), { ...reply, echo }, route)) return;
    refuseOutright(this.#line, ticket, refusal);
  }
}
