import { ExecType, MsgType, OrdStatus, Subscription, Tag } from "../../../../src/fix/tags.js";
import { tickAt } from "../market.js";
import { FRESH_ID, type Fields, entriesOf, hasTags, oneOf, only, textOf } from "./fields.js";
import type { Line, Request } from "./line.js";
import { newOrder } from "./order.js";
import type { OrderBook } from "./order-book.js";

const [BUY, SELL, LIMIT, DAY, BID, OFFER] = ["1", "2", "2", "0", "0", "1"];
const NEW = 0;

/** What the venue sends of its own accord, or for as long as a subscription lasts. */
export class Flows {
  readonly #line: Line;
  readonly #book: OrderBook;
  readonly #subscriptions = new Map<string, () => void>();
  #step = 0;

  constructor(line: Line, book: OrderBook) {
    this.#line = line;
    this.#book = book;
  }

  /** A venue that takes no orders is a drop copy or a clearing feed, or else wants data from its client. */
  start(): void {
    const { catalogue, settings } = this.#line.stage;
    if (catalogue.takesOrders || settings.reportInterval === Infinity) return;
    const isUnsolicited = catalogue
      .ofType(MsgType.TradeCaptureReport)
      .some(({ members }) => !members.some(({ field, required }) => required && field.tag === Tag.TradeRequestID));
    const steps = [
      ...(catalogue.executionReports.length > 0 ? [() => this.#copyOrder()] : []),
      ...(isUnsolicited ? [() => this.#reportTrade({})] : []),
    ];
    for (const step of steps) {
      step();
      this.#repeat(step);
    }
    const subscription = { [Tag.SubscriptionRequestType]: Subscription.Subscribe };
    this.#line.say(catalogue.ofType(MsgType.MarketDataRequest), { preferred: subscription });
  }

  /** Whether the request is one for trades or market data. */
  answer(request: Request): boolean {
    const { layout, fields, route } = request;
    if (layout.msgType === MsgType.MarketDataRequest) {
      this.#subscribe(request, Tag.MDReqID, () => this.#reportMarket(request));
    } else if (layout.msgType === MsgType.TradeCaptureReportRequest) {
      const isSnapshot = textOf(fields, Tag.SubscriptionRequestType) !== Subscription.Subscribe;
      const asked = { ...only(fields, [Tag.TradeRequestID]), ...(isSnapshot && { [Tag.LastRptRequested]: true }) };
      this.#subscribe(request, Tag.TradeRequestID, () => this.#reportTrade(asked, route));
    } else return false;
    return true;
  }

  #subscribe({ fields }: Request, idTag: number, step: () => void): void {
    const key = `${idTag}=${textOf(fields, idTag)}`;
    const type = textOf(fields, Tag.SubscriptionRequestType);
    this.#subscriptions.get(key)?.();
    this.#subscriptions.delete(key);
    if (type !== Subscription.Unsubscribe) step();
    if (type === Subscription.Subscribe) this.#subscriptions.set(key, this.#repeat(step));
  }

  /** A flow pauses while the client is away, so that nothing piles up for one that never returns. */
  #repeat(step: () => void): () => void {
    const { timers, stage, session } = this.#line;
    return timers.every(stage.settings.reportInterval, () => {
      if (session.state === "ready") step();
    });
  }

  /** A first report, which is not sent, gives a ClOrdID of a form that the dictionary allows. */
  #copyOrder(): void {
    const { executionReports } = this.#line.stage.catalogue;
    const { isBuy, quantity, price } = tickAt(this.#step++);
    const hasSymbol = executionReports.some((layout) => hasTags(layout, Tag.Symbol));
    const terms = {
      ...(hasSymbol ? { [Tag.Symbol]: "ACME" } : { [Tag.SecurityID]: "100234" }),
      [Tag.Side]: isBuy ? BUY : SELL,
      [Tag.OrderQty]: quantity,
      [Tag.OrdType]: LIMIT,
      [Tag.Price]: price,
      [Tag.TimeInForce]: DAY,
    };
    const draft = this.#line.build(executionReports, { preferred: { [Tag.ClOrdID]: FRESH_ID } });
    this.#book.enter(newOrder({ ...terms, ...only(draft?.fields ?? {}, [Tag.ClOrdID]) }));
  }

  #reportTrade(asked: Fields, route?: Fields): void {
    const { quantity, price, amount } = tickAt(this.#step++);
    const preferred = {
      ...asked,
      [Tag.ExecType]: oneOf(ExecType.Trade, OrdStatus.New),
      [Tag.TradeReportTransType]: NEW,
      [Tag.TradeReportID]: FRESH_ID,
      [Tag.ExecID]: FRESH_ID,
      [Tag.PreviouslyReported]: false,
      [Tag.LastQty]: quantity,
      [Tag.LastPx]: price,
    };
    const ifRequired = { [Tag.GrossTradeAmt]: amount, [Tag.NetMoney]: amount, [Tag.LegLastPx]: price };
    this.#line.say(this.#line.stage.catalogue.ofType(MsgType.TradeCaptureReport), { preferred, ifRequired }, route);
  }

  /** A message for each instrument, with an entry for each type that was asked for. */
  #reportMarket(request: Request): void {
    const { catalogue } = this.#line.stage;
    const snapshots = catalogue.ofType(MsgType.MarketDataSnapshot);
    const layouts = snapshots.length > 0 ? snapshots : catalogue.ofType(MsgType.MarketDataIncrementalRefresh);
    const instruments = entriesOf(request.fields, Tag.NoRelatedSym);
    const { quantity, price } = tickAt(this.#step++);
    for (const instrument of instruments.length > 0 ? instruments : [only(request.fields, [Tag.Symbol])]) {
      const entries = entriesOf(request.fields, Tag.NoMDEntryTypes).map((entry) => {
        const type = textOf(entry, Tag.MDEntryType);
        const spread = type === BID ? -0.25 : type === OFFER ? 0.25 : 0;
        const level = { [Tag.MDEntryPx]: Number(price) + spread, [Tag.MDEntrySize]: quantity };
        return { ...(snapshots.length === 0 && instrument), ...entry, ...level, [Tag.MDUpdateAction]: NEW };
      });
      const preferred = {
        ...only(request.fields, [Tag.MDReqID]),
        ...(entries.length > 0 && { [Tag.NoMDEntries]: entries }),
      };
      this.#line.say(layouts, { preferred, echo: instrument }, request.route);
    }
  }
}
