import type { Layout, Values } from "../../fix/layout.js";
import type { MessageLayout } from "../../fix/message-layout.js";
import {
  type MessageOrderRules,
  type OrderRole,
  type OrderRules,
  isOfRequest,
  standardRole,
} from "../../fix/order-rules.js";
import { Tag } from "../../fix/tags.js";
import { shared } from "./values.js";

const NAMES = [
  "Account",
  "AvgPx",
  "BusinessRejectRefID",
  "ClOrdID",
  "CumQty",
  "ExecID",
  "ExecInst",
  "ExecRefID",
  "ExecRestatementReason",
  "ExecTransType",
  "ExecType",
  "LastQty",
  "LeavesQty",
  "LegRefID",
  "MsgSeqNum",
  "MultiLegReportingType",
  "NoLegs",
  "NoSides",
  "OrderID",
  "OrderQty",
  "OrdStatus",
  "OrdType",
  "OrigClOrdID",
  "OrigSendingTime",
  "PossDupFlag",
  "PossResend",
  "Price",
  "RefSeqNum",
  "SecurityID",
  "SenderCompID",
  "SenderSubID",
  "SendingTime",
  "Side",
  "Symbol",
  "TargetCompID",
  "TargetSubID",
  "Text",
  "TimeInForce",
  "TradeReportID",
  "TradeReportRefID",
  "TradeReportTransType",
  "TradeReportType",
  "TransactTime",
  "TrdRptStatus",
] as const;

/** The property that holds each standard field in one layout, whatever the dictionary calls it. */
export type Properties = { readonly [Name in (typeof NAMES)[number]]: string | undefined };

export function propertiesOf(layout: Layout): Properties {
  return Object.fromEntries(NAMES.map((name) => [name, layout.byTag(Tag[name])?.property])) as Properties;
}

/** Reads one field of a message or of an entry, wherever its layout has it. */
export type Getter = (values: Values) => unknown;

/** In a group, the field of the first entry that has it. */
export function getterOf(layout: Layout, tag: number): Getter | undefined {
  const owner = layout.ownerOf(tag);
  if (owner === undefined) return undefined;
  const { property, entry } = owner;
  if (owner.tag === tag || entry === undefined) return (values) => values[property];
  const inner = getterOf(entry, tag)!;
  return (values) =>
    entriesOf(values[property])
      .map(inner)
      .find((value) => value !== undefined);
}

export function entriesOf(group: unknown): readonly Values[] {
  return Array.isArray(group) ? (group as Values[]) : [];
}

/** V8 sizes the instances of a class to the fields that they get, and a literal's only to those that it lists. */
class Terms {}

const NO_RULES: MessageOrderRules = {};

/** What the engine knows of one layout. */
export class Shape {
  readonly layout: MessageLayout;
  readonly role: OrderRole;
  readonly rules: MessageOrderRules;
  readonly is: NonNullable<MessageOrderRules["is"]>;
  readonly at: Properties;
  /** The properties that are terms of an order. */
  readonly terms: ReadonlySet<string>;

  constructor(layout: MessageLayout, { messages }: OrderRules) {
    this.layout = layout;
    this.rules = Object.hasOwn(messages, layout.kind) ? messages[layout.kind]! : NO_RULES;
    this.role = this.rules.role ?? standardRole(layout.msgType);
    this.is = this.rules.is ?? {};
    this.at = propertiesOf(layout);
    this.terms = new Set(layout.fields.filter(({ tag }) => !isOfRequest(tag)).map(({ property }) => property));
  }

  /** The fields that the message has, over `terms`. The message itself is too large to keep. */
  termsOf(message: Values, terms: Values = new Terms() as Values, among = this.terms): Values {
    for (const property in message) {
      const value = message[property];
      if (value !== undefined && among.has(property))
        terms[property] = typeof value === "string" ? shared(value) : value;
    }
    return terms;
  }
}
