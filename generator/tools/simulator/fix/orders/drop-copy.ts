import { ExecType, MsgType, OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import { Queue } from "../../../../../src/net/queue.js";
import type { Step } from "../../../../../src/orders/step.js";
import type { Trade } from "../../../../../src/orders/trade.js";
import type { Built, Outline } from "../build/builder.js";
import { FRESH_ID, type Fields, fieldsOf, hasTags, oneOf, only } from "../build/fields.js";
import type { Line } from "../line.js";
import type { Stage } from "../stage.js";
import type { OrderBook } from "./book.js";
import type { Report } from "./reports.js";
import { type Standing, statusOf } from "./standing.js";

const SHARED = [Tag.ExecID, Tag.OrderID, Tag.ClOrdID, Tag.OrigClOrdID, Tag.TransactTime, Tag.TrdMatchID];
const TRANS_TYPES = { fill: 0, bust: 1, correction: 2 } as const;
const EXEC_TYPES = { fill: ExecType.Trade, bust: ExecType.TradeCancel, correction: ExecType.TradeCorrect } as const;
const ENDS: readonly Step["event"][] = ["canceled", "expired", "done-for-day"];

export interface Listener {
  readonly line: Line;
  readonly book: OrderBook;
}

/** One report of order entry. */
interface News {
  readonly built: Built;
  readonly event: Step["event"];
  readonly trade: Trade | undefined;
  /** As the report left it. Only a copy in another dictionary needs it. */
  readonly order: Standing | undefined;
}

/** Tells the sessions of a second port what order entry was told. The first of them also gets all that came before it. */
export class DropCopy {
  readonly #isVerbatim: boolean;
  readonly #listeners: Listener[] = [];
  readonly #backlog = new Queue<News>();

  constructor(isVerbatim: boolean) {
    this.#isVerbatim = isVerbatim;
  }

  async add(listener: Listener): Promise<void> {
    while (this.#backlog.length > 0) {
      this.#tell(listener, this.#backlog.shift()!);
      await listener.line.congestion;
    }
    this.#listeners.push(listener);
  }

  copy(book: OrderBook, { event, trades: [trade] }: Step, built: Built): void {
    if (event === "status") return;
    const order = this.#isVerbatim || book.latest === undefined ? undefined : book.standingOf(book.latest);
    const news = { built, event, trade, order };
    if (this.#listeners.length === 0) this.#backlog.push(news);
    for (const listener of this.#listeners) this.#tell(listener, news);
  }

  #tell({ line, book }: Listener, news: News): void {
    const { built, trade, order } = news;
    if (this.#isVerbatim) return void line.send({ ...built, time: undefined }).catch(line.fail);
    const fields = fieldsOf(built.layout, built.body);
    const ids = Object.fromEntries(Object.entries(only(fields, SHARED)).map(([tag, id]) => [tag, oneOf(id, FRESH_ID)]));
    const ifRequired = { [Tag.SecurityID]: fields[Tag.Symbol], [Tag.Symbol]: fields[Tag.SecurityID] };
    const withIds = <Draft extends Outline>(draft: Draft): Draft => ({
      ...draft,
      preferred: { ...draft.preferred, ...ids },
      ifRequired: { ...draft.ifRequired, ...ifRequired },
    });
    // The report's own side and instrument are those of its leg.
    const terms = { ...order?.terms, [Tag.NoLegs]: undefined, ...only(fields, [Tag.Side, Tag.Symbol, Tag.SecurityID]) };
    const report = order && reportOf(line.stage, { ...order, terms }, news);
    if ((report !== undefined && book.tell(withIds(report), undefined)) || trade === undefined) return;
    if (trade.event === "fill" && book.tell(withIds(line.stage.reports.bareTrade(terms, trade)), undefined)) return;
    const { catalogue, dictionary, settings } = line.stage;
    const layouts = catalogue
      .ofType(MsgType.TradeCaptureReport)
      .filter((layout) => trade.event === "fill" || hasTags(layout, Tag.TradeReportTransType));
    if (line.say(layouts, tradeReportOf(trade, terms, ifRequired))) return;
    settings.notice(`drop copy: ${dictionary.id} has no report for the ${trade.event} of ${trade.id}`);
  }
}

function reportOf({ reports }: Stage, order: Standing, { event, trade, built }: News): Report | undefined {
  if (trade?.event === "fill") return reports.fill(order, trade);
  if (trade !== undefined)
    return reports.amendment(trade.event, order, trade, trade.id, statusOf(order) === OrdStatus.Filled);
  if (event === "new") return reports.acknowledgement(order);
  if (event === "replaced") return reports.replacement(order, undefined);
  if (ENDS.includes(event))
    return reports.ending(order, { occasions: [event === "canceled" ? "canceled" : "expired"] });
  const text = String(fieldsOf(built.layout, built.body)[Tag.Text] ?? "Rejected");
  return event === "rejected" ? reports.rejection(order, { cause: "brokenRule", text }) : undefined;
}

/** The trade's own id stands wherever a reader may look for it. */
function tradeReportOf(trade: Trade, terms: Fields, ifRequired: Fields): Outline {
  const { id, event, quantity, price, side, orderId, clOrdId, account } = trade;
  const ours = { [Tag.Side]: side, [Tag.OrderID]: orderId, [Tag.ClOrdID]: clOrdId, [Tag.Account]: account };
  const isFill = event === "fill";
  return {
    essential: { [Tag.LastQty]: quantity, [Tag.LastPx]: price, [Tag.TradeReportTransType]: TRANS_TYPES[event] },
    preferred: {
      [Tag.ExecType]: EXEC_TYPES[event],
      [Tag.ExecID]: id,
      [Tag.TradeID]: id,
      [Tag.TradeReportID]: isFill ? oneOf(id, FRESH_ID) : FRESH_ID,
      [Tag.TradeReportRefID]: isFill ? undefined : id,
      [Tag.PreviouslyReported]: false,
      [Tag.NoSides]: [ours],
    },
    echo: terms,
    ifRequired,
  };
}
