import { ExecType, OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import type { Trade } from "../../../../../src/orders/trade.js";
import type { FixDictionary } from "../../../../model/fix/fix-model.js";
import type { Cause, Occasion, Simulation } from "../../../../model/history/simulation.js";
import type { Builder, Outline } from "../build/builder.js";
import { type Alternatives, FRESH_ID, type Fields, hasTags, oneOf, only } from "../build/fields.js";
import { type Mentions, asText, worded } from "../build/wording.js";
import type { Catalogue } from "../catalogue.js";
import type { Refusal } from "./refusals.js";
import {
  type Deal,
  type Standing,
  isForAuction,
  isPositive,
  priceOf,
  quantityOf,
  statusOf,
  totalsOf,
} from "./standing.js";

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

export interface Report extends Outline {
  /** What the engine must make of it. */
  readonly trade?: Trade["event"] | undefined;
}

interface Details extends Pick<Mentions, "request" | "text">, Pick<Outline, "essential" | "preferred" | "ifRequired"> {
  readonly occasions: readonly Occasion[];
  /** The ExecID of the trade. */
  readonly trade?: string | undefined;
  readonly badField?: number | undefined;
}

/** The outlines of what a venue says about orders: the standard's, with the dictionary's wording over them. */
export class Reports {
  /** FIX 4.3 changed how fills, busts, replaces and status are told. */
  readonly #isBefore43: boolean;
  readonly #events: Simulation["events"];
  readonly #badFields: Simulation["badFields"];
  readonly #tradesHaveFirstId: boolean;
  readonly #catalogue: Catalogue;
  readonly #builder: Builder;

  constructor({ beginString, simulation }: FixDictionary, catalogue: Catalogue, builder: Builder) {
    this.#isBefore43 = beginString < "FIX.4.3";
    this.#events = simulation.events;
    this.#badFields = simulation.badFields;
    this.#tradesHaveFirstId = simulation.tradesHaveFirstId;
    this.#catalogue = catalogue;
    this.#builder = builder;
  }

  acknowledgement(order: Standing): Report {
    const essential = { [Tag.ExecType]: OrdStatus.New, [Tag.OrderQty]: quantityOf(order) };
    return this.#report(order, { occasions: ["accepted"], essential });
  }

  /** That an order, or a request with this id, has been received and awaits its answer. */
  pending(order: Standing, status: string, clOrdId?: unknown): Report {
    const hasExecType = this.#catalogue.executionReports.some((layout) => hasTags(layout, Tag.ExecType));
    const essential = {
      [Tag.ExecType]: status,
      [Tag.OrdStatus]: hasExecType ? oneOf(status, statusOf(order)) : status,
    };
    const ids = clOrdId === undefined ? {} : { [Tag.ClOrdID]: clOrdId, [Tag.OrigClOrdID]: order.terms[Tag.ClOrdID] };
    return this.#report(order, { occasions: [], essential, preferred: ids });
  }

  /** That an order of a list is accepted, and waits for another to fill. */
  held(order: Standing): Report {
    const { PendingNew, New } = OrdStatus;
    const essential = { [Tag.ExecType]: oneOf(PendingNew, New), [Tag.OrdStatus]: oneOf(PendingNew, New) };
    return this.#report(order, { occasions: [], essential });
  }

  rejection(order: Standing, { cause, text, tag: badField }: Refusal): Report {
    const preferred = {
      [Tag.OrderID]: order.orderId ?? oneOf("NONE", FRESH_ID),
      [Tag.OrdRejReason]: REASONS[cause][0],
    };
    const details = { occasions: ["rejected", cause], essential: { [Tag.ExecType]: OrdStatus.Rejected } } as const;
    return this.#report({ ...order, ending: OrdStatus.Rejected }, { ...details, preferred, text, badField });
  }

  /** `order` already counts the deal. One with an id is told again. */
  fill(order: Standing, deal: Deal, id?: string): Report {
    const trade = id ?? this.#builder.freshId(this.#catalogue.executionReports, Tag.ExecID);
    const essential = { [Tag.ExecType]: this.#byVersion(statusOf(order), ExecType.Trade), ...this.#dealt(deal) };
    const occasions: Occasion[] = ["fill"];
    if (isForAuction(order)) occasions.push("auctionFill");
    if (id !== undefined) occasions.push("pastTrade");
    const details = { occasions, essential, preferred: { [Tag.ExecID]: trade }, ifRequired: {}, trade };
    return { ...this.#report(order, details), trade: "fill" };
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
    const preferred = {
      [Tag.ExecTransType]: transType,
      [Tag.ExecRefID]: trade,
      [Tag.Text]: undefined,
      ...this.#dealt(deal),
    };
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

  /** That an iceberg shows a new part, or that an auction has matched the order. `undefined` where the venue does not tell. */
  restatement(order: Standing, occasion: "refreshed" | "locked"): Report | undefined {
    const details = {
      essential: { [Tag.ExecType]: ExecType.Restated },
      preferred: { [Tag.ExecRestatementReason]: BROKER_OPTION },
    };
    return this.#events[occasion] && this.#report(order, { occasions: [occasion], ...details });
  }

  status(order: Standing, tally: Fields = {}): Report {
    // The OrderID rules out a layout that says that there is no order.
    const essential = {
      [Tag.ExecType]: this.#byVersion(statusOf(order), ExecType.OrderStatus),
      [Tag.OrderID]: order.orderId,
    };
    const preferred = { ...tally, [Tag.ExecTransType]: ExecTransType.Status };
    const ifRequired = {
      ...NO_TRADE,
      [Tag.Price]: priceOf(order),
      [Tag.TotNumReports]: 1,
      [Tag.LastRptRequested]: true,
    };
    return this.#report(order, { occasions: ["status"], essential: definedIn(essential), preferred, ifRequired });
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

  /** `noOrders` is a mass cancel that found none. */
  cancelReject(
    kind: "cancel" | "replace" | "noOrders",
    request: Fields,
    order: Standing | undefined,
    refusal: Refusal,
  ): Outline {
    const { cause, text, tag } = refusal;
    const { cancelRejected, replaceRejected, noOrders, [cause]: byCause } = this.#events;
    const isReplace = kind === "replace";
    const byKind = isReplace ? replaceRejected : kind === "noOrders" ? noOrders : undefined;
    const wordings = [cancelRejected, byCause, byKind, this.#badFields.get(tag!)];
    return {
      worded: worded(wordings, { request, order: order?.terms, text }),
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
    const { occasions, essential, preferred, ifRequired = NO_TRADE, request = order.terms, text, trade } = details;
    const wordings = [...occasions.map((occasion) => this.#events[occasion]), this.#badFields.get(details.badField!)];
    const named = { trade, turnover: order.turnover };
    const mentions = { request, order: order.terms, text, named };
    return {
      worded: worded(wordings, mentions),
      essential: { [Tag.OrdStatus]: statusOf(order), ...essential },
      preferred: {
        ...worded([this.#events.report], mentions),
        [Tag.ExecTransType]: ExecTransType.New,
        [Tag.OrigClOrdID]: undefined,
        ...(text !== undefined && { [Tag.Text]: asText(text) }),
        ...totalsOf(order),
        ...preferred,
      },
      echo:
        trade !== undefined && this.#tradesHaveFirstId ? { ...order.terms, [Tag.ClOrdID]: order.firstId } : order.terms,
      ifRequired: { ...ifRequired, ...worded([this.#events.required], mentions) },
    };
  }
}

function definedIn(fields: Fields): Fields {
  return only(fields, Object.keys(fields).map(Number));
}
