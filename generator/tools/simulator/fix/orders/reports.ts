import { ExecType, OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import type { Trade } from "../../../../../src/orders/trade.js";
import type { FixDictionary } from "../../../../model/fix/fix-model.js";
import type { Cause, Occasion, Simulation } from "../../../../model/history/simulation.js";
import type { Builder, Outline } from "../build/builder.js";
import { type Alternatives, FRESH_ID, type Fields, oneOf } from "../build/fields.js";
import { type Mentions, asText, worded } from "../build/wording.js";
import type { Catalogue } from "../catalogue.js";
import { type Deal, type Standing, isPositive, quantityOf, statusOf, totalsOf } from "./standing.js";

const ExecTransType = { New: "0", Cancel: "1", Correct: "2", Status: "3" } as const;
const NO_TRADE: Fields = { [Tag.LastQty]: 0, [Tag.LastPx]: 0 };
const NO_ORDER_ID = oneOf("NONE", 0);
const BROKER_OPTION = 4;

/** The standard's OrdRejReason (103) and CxlRejReason (102). Older versions have only "broker option" for most. */
const REASONS: Readonly<Record<Cause, readonly [ofOrder: Alternatives, ofCancel: Alternatives]>> = {
  unknownOrder: [oneOf(5), oneOf(1)],
  tooLate: [oneOf(4), oneOf(0)],
  duplicateId: [oneOf(6, 99, 0), oneOf(6, 99, 2)],
  badQuantity: [oneOf(13, 0), oneOf(99, 2)],
  brokenRule: [oneOf(99, 0), oneOf(99, 2)],
  throttled: [oneOf(99, 0), oneOf(99, 2)],
};

export interface Refusal {
  readonly cause: Cause;
  readonly text: string;
}

export interface Report extends Outline {
  /** What the engine must make of it. */
  readonly trade?: Trade["event"] | undefined;
}

interface Details extends Mentions, Pick<Outline, "essential" | "preferred"> {
  readonly occasions: readonly Occasion[];
}

/** The outlines of what a venue says about orders: the standard's, with the dictionary's wording over them. */
export class Reports {
  /** FIX 4.3 changed how fills, busts, replaces and status are told. */
  readonly #isBefore43: boolean;
  readonly #events: Simulation["events"];
  readonly #catalogue: Catalogue;
  readonly #builder: Builder;

  constructor({ beginString, simulation }: FixDictionary, catalogue: Catalogue, builder: Builder) {
    this.#isBefore43 = beginString < "FIX.4.3";
    this.#events = simulation.events;
    this.#catalogue = catalogue;
    this.#builder = builder;
  }

  acknowledgement(order: Standing): Report {
    const essential = { [Tag.ExecType]: OrdStatus.New, [Tag.OrderQty]: quantityOf(order) };
    return this.#report(order, { occasions: ["accepted"], essential });
  }

  rejection(order: Standing, { cause, text }: Refusal): Report {
    const preferred = {
      [Tag.OrderID]: order.orderId ?? oneOf("NONE", FRESH_ID),
      [Tag.OrdRejReason]: REASONS[cause][0],
    };
    const details = { occasions: ["rejected", cause], essential: { [Tag.ExecType]: OrdStatus.Rejected } } as const;
    return this.#report({ ...order, ending: OrdStatus.Rejected }, { ...details, preferred, text });
  }

  /** `order` already counts the deal. One with an id is told again. */
  fill(order: Standing, deal: Deal, id?: string): Report {
    const trade = id ?? this.#builder.freshId(this.#catalogue.executionReports, Tag.ExecID);
    const essential = { [Tag.ExecType]: this.#byVersion(statusOf(order), ExecType.Trade), ...this.#dealt(deal) };
    const occasions: Occasion[] = id === undefined ? ["fill"] : ["fill", "pastTrade"];
    const report = this.#report(order, { occasions, essential, preferred: { [Tag.ExecID]: trade }, trade });
    return { ...report, ifRequired: {}, trade: "fill" };
  }

  /** `order` is as the change leaves it, and `wasFilled` as it found it. A bust has the deal that it takes back. */
  amendment(event: "bust" | "correction", order: Standing, deal: Deal, trade: string, wasFilled: boolean): Report {
    const [transType, execType, partial] =
      event === "bust"
        ? ([ExecTransType.Cancel, ExecType.TradeCancel, "partialBust"] as const)
        : ([ExecTransType.Correct, ExecType.TradeCorrect, "partialCorrection"] as const);
    const essential = {
      [Tag.ExecType]: this.#byVersion(statusOf(order), execType),
      ...(event === "correction" && this.#dealt(deal)),
    };
    const preferred = { [Tag.ExecTransType]: transType, [Tag.ExecRefID]: trade, ...this.#dealt(deal) };
    const occasions = wasFilled ? [event] : [event, partial];
    return { ...this.#report(order, { occasions, essential, preferred, trade }), trade: event };
  }

  /** For a venue whose reports tell of trades, and never of an order's state. */
  bareTrade(terms: Fields, deal: Deal): Report {
    return { essential: this.#dealt(deal), preferred: { [Tag.ExecID]: FRESH_ID }, echo: terms, trade: "fill" };
  }

  /** `order.ending` says how it ends. */
  ending(order: Standing, details: Omit<Details, "essential">): Report {
    return this.#report(order, { ...details, essential: { [Tag.ExecType]: order.ending } });
  }

  replacement(order: Standing, origClOrdId: unknown): Report {
    // Before FIX 4.3 a partial fill outranks "replaced" as the order's status.
    const replaced = isPositive(order.filled) ? statusOf(order) : OrdStatus.Replaced;
    const status = oneOf(...this.#byVersion(replaced, statusOf(order)).values, OrdStatus.Replaced);
    const essential = { [Tag.ExecType]: OrdStatus.Replaced, [Tag.OrdStatus]: status };
    return this.#report(order, { occasions: ["replaced"], essential, preferred: { [Tag.OrigClOrdID]: origClOrdId } });
  }

  /** That an iceberg shows a new part. `undefined` where the venue does not tell. */
  refreshment(order: Standing): Report | undefined {
    const details = {
      essential: { [Tag.ExecType]: ExecType.Restated },
      preferred: { [Tag.ExecRestatementReason]: BROKER_OPTION },
    };
    return this.#events.refreshed && this.#report(order, { occasions: ["refreshed"], ...details });
  }

  status(order: Standing, tally: Fields = {}): Report {
    const essential = { [Tag.ExecType]: this.#byVersion(statusOf(order), ExecType.OrderStatus) };
    const preferred = { ...tally, [Tag.ExecTransType]: ExecTransType.Status };
    return this.#report(order, { occasions: ["status"], essential, preferred });
  }

  /** The order as it stands, for a script that says the rest. */
  plain(order: Standing): Report {
    return this.#report(order, { occasions: [], essential: { [Tag.ExecType]: statusOf(order) } });
  }

  /** The answer to a status request that no order matches. */
  noSuchOrder(request: Fields, text: string): Report {
    return {
      worded: worded([this.#events.noOrders], { request, text }),
      essential: { [Tag.ExecType]: this.#byVersion(OrdStatus.Rejected, ExecType.OrderStatus) },
      preferred: {
        [Tag.OrdStatus]: OrdStatus.Rejected,
        [Tag.ExecTransType]: ExecTransType.Status,
        [Tag.OrdRejReason]: REASONS.unknownOrder[0],
        [Tag.Text]: text,
      },
      echo: request,
      ifRequired: { ...NO_TRADE, [Tag.OrderID]: NO_ORDER_ID, [Tag.CumQty]: 0, [Tag.LeavesQty]: 0, [Tag.AvgPx]: 0 },
    };
  }

  cancelReject(isReplace: boolean, request: Fields, order: Standing | undefined, { cause, text }: Refusal): Outline {
    return {
      worded: worded([this.#events.cancelRejected, this.#events[cause]], { request, text }),
      preferred: {
        [Tag.ClOrdID]: request[Tag.ClOrdID] ?? order?.terms[Tag.ClOrdID],
        [Tag.OrigClOrdID]: request[Tag.OrigClOrdID] ?? order?.terms[Tag.ClOrdID],
        [Tag.CxlRejResponseTo]: isReplace ? 2 : 1,
        [Tag.CxlRejReason]: REASONS[cause][1],
        [Tag.OrdStatus]: order === undefined ? OrdStatus.Rejected : oneOf(statusOf(order), OrdStatus.Rejected),
        [Tag.OrderID]: order?.orderId ?? oneOf("NONE", request[Tag.OrderID], 0),
        [Tag.Text]: asText(text),
      },
      echo: { ...request, ...order?.terms },
      ifRequired: { [Tag.ClOrdID]: NO_ORDER_ID, [Tag.OrigClOrdID]: oneOf("NONE", FRESH_ID) },
    };
  }

  #dealt({ quantity, price }: Deal): Fields {
    const { tradeTags } = this.#catalogue;
    return { [tradeTags.quantity]: quantity, [tradeTags.price]: price };
  }

  /** A venue may keep to the other version's habit, so that is the second choice. */
  #byVersion(before43: string, since43: string): Alternatives {
    return this.#isBefore43 ? oneOf(before43, since43) : oneOf(since43, before43);
  }

  #report(order: Standing, details: Details): Report {
    const { occasions, essential, preferred, text } = details;
    const wordings = occasions.map((occasion) => this.#events[occasion]);
    return {
      worded: worded(wordings, { request: order.terms, ...details }),
      essential: { [Tag.OrdStatus]: statusOf(order), ...essential },
      preferred: {
        [Tag.ExecTransType]: ExecTransType.New,
        [Tag.OrigClOrdID]: undefined,
        ...(text !== undefined && { [Tag.Text]: asText(text) }),
        ...totalsOf(order),
        ...preferred,
      },
      echo: order.terms,
      ifRequired: NO_TRADE,
    };
  }
}
