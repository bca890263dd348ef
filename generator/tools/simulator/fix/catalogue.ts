import { type MessageOrderRules, type OrderRole, standardRole } from "../../../../src/fix/order-rules.js";
import type { Sender } from "../../../../src/fix/policy.js";
import { Tag } from "../../../../src/fix/tags.js";
import type { Venue } from "../../../../src/fix/venue.js";
import { memberWithTag } from "../../../analysis/samples/draft.js";
import { allows } from "../../../analysis/samples/wire-values.js";
import type { FixDictionary, Member, Message } from "../../../model/fix/fix-model.js";
import { type Fields, fieldsOf, hasTags } from "./build/fields.js";

/** Which of a dictionary's application messages serve which purpose. */
export class Catalogue {
  readonly fromClient: readonly Message[];
  readonly fromVenue: readonly Message[];
  readonly executionReports: readonly Message[];
  readonly #cancelRejects: readonly Message[];
  readonly takesOrders: boolean;
  /** Where an execution report has the quantity and the price of a trade. */
  readonly tradeTags: { readonly quantity: number; readonly price: number };
  readonly #byName: ReadonlyMap<string, Message>;
  readonly #terms: ReadonlyMap<string, Member>;

  constructor({ messages }: FixDictionary) {
    const sentBy = (sender: Sender): Message[] =>
      messages.filter(({ from, category }) => category === "application" && (from === sender || from === "both"));
    const inRole = (layouts: readonly Message[], role: OrderRole): Message[] =>
      layouts.filter((layout) => roleOf(layout) === role);
    this.fromClient = sentBy("client");
    this.fromVenue = sentBy("venue");
    this.executionReports = inRole(this.fromVenue, "report");
    this.#cancelRejects = inRole(this.fromVenue, "cancelReject");
    const orders = inRole(this.fromClient, "order");
    this.takesOrders = orders.length > 0;
    this.tradeTags = tradeTagsOf(this.executionReports);
    this.#byName = new Map(messages.map((layout) => [layout.name, layout]));
    const holders = [...this.executionReports, ...inRole(this.fromClient, "replace"), ...orders];
    this.#terms = new Map(holders.flatMap(({ members }) => members.map((member) => [member.property, member])));
  }

  named(name: string): Message {
    return this.#byName.get(name)!;
  }

  ofType(msgType: string): Message[] {
    return this.fromVenue.filter((layout) => layout.msgType === msgType);
  }

  /** A venue may refuse a replace with a message of its own, which then has no CxlRejResponseTo. */
  cancelRejectsOf(kind: "cancel" | "replace"): readonly Message[] {
    const responseTo = kind === "cancel" ? "1" : "2";
    const marks = this.#cancelRejects.map((layout) => memberWithTag(layout, Tag.CxlRejResponseTo));
    const named = this.#cancelRejects.filter(
      (_, at) => marks[at] !== undefined && allows(marks[at], responseTo, "latin1"),
    );
    const unmarked = this.#cancelRejects.filter((_, at) => marks[at] === undefined);
    return [named, unmarked].find(({ length }) => length > 0) ?? this.#cancelRejects;
  }

  /** An order's terms, which the engine keeps by property. What was in its header goes back by the route. */
  termsByTag(terms: object): Fields {
    const members = Object.keys(terms).flatMap((property) => this.#terms.get(property) ?? []);
    return fieldsOf({ members: members.filter(({ placement }) => placement === "body"), rules: [] }, terms);
  }

  /** The venue for the order engine, with the roles that only a message's fields show. */
  withRoles(venue: Venue): Venue {
    const messages: Record<string, MessageOrderRules> = { ...venue.orders?.messages };
    for (const layout of [...this.fromClient, ...this.fromVenue].filter(isUserDefined))
      messages[layout.name] = { ...messages[layout.name], role: roleOf(layout) };
    return { ...venue, orders: { ...venue.orders, messages } };
  }

  /** For a request that the simulator does not know: `FooBarRequest` is answered by the first `FooBar…` of the venue. */
  namesakeOf({ name }: Message): Message | undefined {
    const stem = /^(.+)Request$/.exec(name)?.[1];
    if (stem === undefined) return undefined;
    const answers = this.fromVenue.filter((layout) => !/(Request|Reject)$/.test(layout.name));
    // A first word may only qualify the request, as in `FilteredFooBarRequest`.
    const unqualified = /^[A-Z][a-z]+([A-Z][a-z]+[A-Z].*)$/.exec(stem)?.[1] ?? stem;
    const startingWith = (start: string): Message | undefined =>
      answers.find((layout) => layout.name.startsWith(start));
    return startingWith(stem) ?? startingWith(unqualified);
  }
}

export function roleOf(layout: Message): OrderRole {
  const role = layout.orders?.role ?? standardRole(layout.msgType);
  if (role !== "none" || !isUserDefined(layout)) return role;
  if (hasTags(layout, Tag.OrderID, Tag.OrdStatus, Tag.CumQty)) return "report";
  return hasTags(layout, Tag.ClOrdID, Tag.OrderQty, Tag.OrdType) && !hasTags(layout, Tag.OrigClOrdID) ? "order" : role;
}

export function isOrderRequest(layout: Message): boolean {
  return ["order", "cancel", "replace"].includes(roleOf(layout));
}

/** The standard leaves the types that start with U to the venues. */
function isUserDefined({ msgType }: Message): boolean {
  return msgType.startsWith("U");
}

function tradeTagsOf(reports: readonly Message[]): Catalogue["tradeTags"] {
  const stated = reports.find(({ orders }) => orders?.trade !== undefined)?.orders?.trade;
  const hasLastPx = reports.some((layout) => hasTags(layout, Tag.LastPx));
  return { quantity: stated?.quantity ?? Tag.LastQty, price: stated?.price ?? (hasLastPx ? Tag.LastPx : Tag.Price) };
}
