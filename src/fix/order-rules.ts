// The rules with history, as generated code states them. What they leave out has the standard's meaning.
import type { Draft, Values } from "./layout.js";
import { MsgType, Tag } from "./tags.js";

/** What a message does to orders and trades. */
export type OrderRole =
  "order" | "replace" | "cancel" | "massCancel" | "report" | "cancelReject" | "tradeReport" | "tradeReportAck" | "none";

export function standardRole(msgType: string): OrderRole {
  switch (msgType) {
    case MsgType.NewOrderSingle:
    case MsgType.NewOrderMultileg:
      return "order";
    case MsgType.OrderCancelReplaceRequest:
    case MsgType.MultilegOrderCancelReplace:
      return "replace";
    case MsgType.OrderCancelRequest:
      return "cancel";
    case MsgType.OrderMassCancelRequest:
      return "massCancel";
    case MsgType.ExecutionReport:
      return "report";
    case MsgType.OrderCancelReject:
      return "cancelReject";
    case MsgType.TradeCaptureReport:
      return "tradeReport";
    case MsgType.TradeCaptureReportAck:
      return "tradeReportAck";
    default:
      return "none";
  }
}

/** Whether the field belongs to one request, and so is no term of the order. */
export function isOfRequest(tag: number): boolean {
  const tags: number[] = [
    Tag.ClOrdID,
    Tag.OrigClOrdID,
    Tag.OrderID,
    Tag.TransactTime,
    Tag.PossDupFlag,
    Tag.PossResend,
    Tag.OrigSendingTime,
  ];
  return tags.includes(tag);
}

/** What a condition of the dictionary can say of a message. */
export type Meaning =
  | "market"
  | "immediate"
  | "allOrNone"
  | "overnight"
  | "byLegs"
  | "cancelOnDisconnect"
  | "massCancel"
  | "cancelsEarlier"
  | "fill"
  | "bust"
  | "correction"
  | "status"
  | "canceled"
  | "leg"
  | "runningTotal"
  | "rejected"
  | "pending";

/** For how long an id is not used again. `open` is while its order is. */
export type IdScope = "open" | "session" | "day" | "week" | "ever";

export type OrderReason =
  | "duplicate-id"
  | "field-changed"
  | "field-not-echoed"
  | "order-not-open"
  | "not-latest-id"
  | "not-today"
  | "order-rule"
  | "missing-fill"
  | "cum-qty-mismatch"
  | "overfill"
  | "unknown-trade"
  | "unreadable-trade";

/** What came before a message, for its generated check. */
export interface History {
  /** The trading day, as `YYYYMMDD`. */
  readonly today: string | undefined;
  /** The terms of the order that the message is about, if its request was seen. */
  readonly order: Values | undefined;
  /** What the order has traded, by the venue's last word. */
  readonly cumQty: string | undefined;
  broken(tag: number, rule: string): void;
  /** Ids of one `pool` must differ from each other. */
  unique(tag: number, id: unknown, pool: number, within: IdScope, rule: string): void;
  isOpen(rule: string): void;
  isLatest(rule: string): void;
  isToday(tag: number, time: unknown, rule: string): void;
  /** A request's field has the order's value, or is left out. */
  same(tag: number, value: unknown, ofOrder: unknown, rule: string): void;
  /** The same, and it is left out only if the order lacks it. */
  repeats(tag: number, value: unknown, ofOrder: unknown, rule: string): void;
  /** A report's field has the order's value, where both have one. */
  echoes(tag: number, value: unknown, ofOrder: unknown, rule: string): void;
  /** The same, and it is there if the order has it. */
  alwaysEchoes(tag: number, value: unknown, ofOrder: unknown, rule: string): void;
}

/** The tags that hold the parts of a trade, in the message or in one of its groups. */
export interface TradeTags {
  readonly id?: number;
  readonly side?: number;
  readonly quantity?: number;
  readonly price?: number;
  readonly symbol?: number;
  readonly legSymbol?: number;
  readonly legSide?: number;
  readonly legQuantity?: number;
  readonly legPrice?: number;
  /** The field of a bust or a correction, and the field of the trade's own report that it repeats. */
  readonly refersBy?: readonly (readonly [tag: number, ofTrade: number])[];
}

export interface MessageOrderRules<M = Values> {
  readonly role?: OrderRole;
  readonly is?: { readonly [Name in Meaning]?: (message: Draft<M>, header: Values) => boolean };
  /** For a replace: a field that it leaves out is taken off the order. */
  readonly removesOmitted?: boolean;
  /** The properties in which the orders that this request cancels are like it. */
  readonly cancelsAlike?: readonly string[];
  readonly trade?: TradeTags;
  /** For a trade report with several sides: which entry is ours. */
  readonly isOurSide?: (entry: Values) => boolean;
  /** The dictionary says how the message must agree with its order, in place of the standard. */
  readonly statesAgreement?: boolean;
  readonly check?: (history: History, message: Draft<M>, header: Values) => void;
}

export interface TradingDay {
  readonly timeZone: string;
  /** `"17:00"`. A day that starts at noon or later has the next date. */
  readonly start?: string;
}

export interface OrderRules {
  readonly day?: TradingDay;
  /** By tag, for the ids that the engine keeps itself: ClOrdID, OrderID and ExecID. */
  readonly unique?: Readonly<Record<number, IdScope | false>>;
  /** By the message's `kind`. */
  readonly messages: Readonly<Record<string, MessageOrderRules>>;
}

export function defineOrderRules<M>(rules: MessageOrderRules<M>): MessageOrderRules {
  return rules as unknown as MessageOrderRules;
}
