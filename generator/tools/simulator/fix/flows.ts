import { ExecType, MsgType, OrdStatus, Subscription, Tag } from "../../../../src/fix/tags.js";
import { memberWithTag } from "../../../analysis/samples/draft.js";
import type { Message } from "../../../model/fix/fix-model.js";
import { tickAt } from "../market.js";
import { FRESH_ID, type Fields, hasTags, oneOf, only, textOf } from "./build/fields.js";
import type { Line, Request } from "./line.js";
import type { Floor } from "./orders/driven-order.js";
import { newStanding, withDeal } from "./orders/standing.js";
import type { Subscriptions } from "./subscriptions.js";

const [BUY, SELL, LIMIT, DAY] = ["1", "2", "2", "0"];
const NEW = 0;

/** Made-up orders and trades, which the venue sends of its own accord or under a subscription. */
export class Flows {
  readonly #line: Line;
  readonly #floor: Floor;
  readonly #subscriptions: Subscriptions;
  #step = 0;

  constructor(line: Line, floor: Floor, subscriptions: Subscriptions) {
    [this.#line, this.#floor, this.#subscriptions] = [line, floor, subscriptions];
  }

  /** A venue that takes no orders is a drop copy or a clearing feed, or else wants data from its client. */
  start(): void {
    const { catalogue, settings } = this.#line.stage;
    if (catalogue.takesOrders || settings.reportInterval === Infinity) return;
    const isUnsolicited = catalogue
      .ofType(MsgType.TradeCaptureReport)
      .some(({ members }) => !members.some(({ field, required }) => required && field.tag === Tag.TradeRequestID));
    const step = (): void => {
      if (catalogue.executionReports.length > 0) this.#copyOrder();
      if (isUnsolicited) this.#reportTrade({});
    };
    step();
    this.#subscriptions.start("flow", "session", step);
    const subscription = { [Tag.SubscriptionRequestType]: Subscription.Subscribe };
    this.#line.say(catalogue.ofType(MsgType.MarketDataRequest), { preferred: subscription });
  }

  answerTradeRequest({ fields, route }: Request): void {
    const [key, type] = [`trades ${textOf(fields, Tag.TradeRequestID)}`, textOf(fields, Tag.SubscriptionRequestType)];
    const isSnapshot = type !== Subscription.Subscribe;
    const asked = { ...only(fields, [Tag.TradeRequestID]), ...(isSnapshot && { [Tag.LastRptRequested]: true }) };
    const step = (): void => this.#reportTrade(asked, route);
    this.#subscriptions.end(key);
    if (type !== Subscription.Unsubscribe) step();
    if (!isSnapshot) this.#subscriptions.start(key, "session", step);
  }

  #copyOrder(): void {
    const { catalogue, builder, reports } = this.#line.stage;
    const { book, working } = this.#floor;
    const { isBuy, quantity, price } = tickAt(this.#step++);
    const hasSymbol = catalogue.executionReports.some((layout) => hasTags(layout, Tag.Symbol));
    const order = newStanding({
      ...(hasSymbol ? { [Tag.Symbol]: "ACME" } : { [Tag.SecurityID]: "100234" }),
      [Tag.ClOrdID]: builder.freshId(catalogue.executionReports, Tag.ClOrdID),
      [Tag.Side]: isBuy ? BUY : SELL,
      [Tag.OrderQty]: quantity,
      [Tag.OrdType]: LIMIT,
      [Tag.Price]: price,
      [Tag.TimeInForce]: DAY,
    });
    const deal = { quantity: String(quantity), price };
    if (book.tell(reports.acknowledgement(order), undefined)) return book.latest && working.start(book.latest);
    if (!book.tell(reports.fill(withDeal(order, deal), deal), undefined))
      book.tell(reports.bareTrade(order.terms, deal), undefined);
  }

  #reportTrade(asked: Fields, route?: Fields): void {
    const { quantity, price, amount } = tickAt(this.#step++);
    const layouts = this.#line.stage.catalogue.ofType(MsgType.TradeCaptureReport);
    const preferred = {
      ...asked,
      [Tag.ExecType]: oneOf(ExecType.Trade, OrdStatus.New),
      [Tag.TradeReportTransType]: NEW,
      [Tag.TradeReportID]: FRESH_ID,
      [Tag.ExecID]: FRESH_ID,
      [Tag.PreviouslyReported]: false,
      [Tag.LastQty]: quantity,
      [Tag.LastPx]: price,
      ...legsOf(layouts[0], quantity, price),
    };
    const ifRequired = { [Tag.GrossTradeAmt]: amount, [Tag.NetMoney]: amount, [Tag.LegLastPx]: price };
    this.#line.say(layouts, { preferred, ifRequired }, route);
  }
}

/** Where the dictionary has a trade's quantity in its legs, as few legs as a report may have. */
function legsOf(report: Message | undefined, quantity: number, price: string): Fields {
  const { quantity: quantityTag, price: priceTag = Tag.LegLastPx } = report?.orders?.trade ?? {};
  const legs = report && memberWithTag(report, Tag.NoLegs);
  if (quantityTag === undefined || legs?.group === undefined || !hasTags(legs.group, quantityTag)) return {};
  const length = Math.max(Number(legs.limits.min ?? 1), 1);
  return { [Tag.NoLegs]: Array.from({ length }, () => ({ [quantityTag]: quantity, [priceTag]: price })) };
}
