import type { Values } from "../../fix/layout.js";
import type { OrderRules } from "../../fix/order-rules.js";
import type { Sender } from "../../fix/policy.js";
import { Tag } from "../../fix/tags.js";
import type { Venue } from "../../fix/venue.js";
import { Calendar } from "./calendar.js";
import { type Properties, Shape, propertiesOf } from "./shape.js";
import { TradeReader } from "./trade-reader.js";

const STANDARD: OrderRules = { messages: {} };
const BASIC_TERMS = [
  Tag.Account,
  Tag.Side,
  Tag.Symbol,
  Tag.SecurityID,
  Tag.OrderQty,
  Tag.OrdType,
  Tag.Price,
  Tag.TimeInForce,
];

/** What the engine knows of one dictionary. */
export class Rulebook {
  readonly venue: Venue;
  readonly rules: OrderRules;
  readonly calendar: Calendar;
  readonly headers: Readonly<Record<Sender, Properties>>;
  /** The properties of a report that are kept as the terms of an order which was not seen to be placed. */
  readonly orderTerms: ReadonlySet<string>;
  readonly #shapes: ReadonlyMap<unknown, Shape>;
  readonly #tradeReaders = new Map<Shape, TradeReader>();

  constructor(venue: Venue) {
    const { client, venue: ofVenue } = venue.dialect.headers;
    this.venue = venue;
    this.rules = venue.orders ?? STANDARD;
    this.calendar = new Calendar(this.rules.day);
    this.headers = { client: propertiesOf(client), venue: propertiesOf(ofVenue) };
    this.#shapes = new Map(venue.layouts.map((layout) => [layout.kind, new Shape(layout, this.rules)]));
    this.orderTerms = new Set(
      this.shapes.flatMap(({ role, terms, layout }) => {
        if (role === "order") return [...terms];
        return role === "report" ? BASIC_TERMS.flatMap((tag) => layout.byTag(tag)?.property ?? []) : [];
      }),
    );
  }

  get shapes(): Shape[] {
    return [...this.#shapes.values()];
  }

  shapeOf(message: Values): Shape | undefined {
    return this.#shapes.get(message["kind"]);
  }

  tradeReaderOf(shape: Shape): TradeReader {
    let reader = this.#tradeReaders.get(shape);
    if (reader === undefined) this.#tradeReaders.set(shape, (reader = new TradeReader(shape)));
    return reader;
  }
}
