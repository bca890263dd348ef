import type { Layout, Values } from "../../fix/layout.js";
import { Tag } from "../../fix/tags.js";
import type { Order } from "../order.js";
import type { Trade, TradeLeg, TradeSide } from "../trade.js";
import { type Getter, type Shape, entriesOf, getterOf } from "./shape.js";
import { asDecimal, asText, kept, realId, shared, textAt } from "./values.js";

/** A trade as one message gives it. What the message lacks or garbles is empty. */
export type Stated = { -readonly [Key in keyof Trade]: Trade[Key] };

type Pair = readonly [tag: number, ofTrade: number];

const MULTILEG_SECURITY = "3";
const BY_EXEC_ID: readonly Pair[] = [[Tag.ExecRefID, Tag.ExecID]];
const BY_ANY_ID: readonly Pair[] = [
  [Tag.TradeReportRefID, Tag.TradeReportID],
  ...BY_EXEC_ID,
  [Tag.OrigTradeID, Tag.TradeID],
  [Tag.SecondaryTradeReportRefID, Tag.SecondaryTradeReportID],
  [Tag.TradeID, Tag.TradeID],
  [Tag.ExecID, Tag.ExecID],
  [Tag.TradeReportID, Tag.TradeReportID],
];

const NOTHING: Getter = () => undefined;

/** The first of these fields that the message has. */
function firstOf(layout: Layout | undefined, ...tags: (number | undefined)[]): Getter {
  const getters = tags.flatMap((tag) =>
    tag === undefined || layout === undefined ? [] : (getterOf(layout, tag) ?? []),
  );
  return getters.length < 2 ? (getters[0] ?? NOTHING) : (values) => firstValue(getters, values);
}

function firstValue(getters: readonly Getter[], values: Values): unknown {
  for (const get of getters) {
    const value = get(values);
    if (value !== undefined) return value;
  }
  return undefined;
}

const keptText = (value: unknown): string | undefined => kept(asText(value));

/** The order's own string, where it has the same. */
const keptOnce = (id: string | undefined, ofOrder: string | undefined): string | undefined =>
  id === ofOrder ? ofOrder : kept(id);

/** An id of a field other than ExecID has its tag in front, since two fields may count alike. */
export function nameOf(tag: number, id: string): string {
  return tag === Tag.ExecID ? id : `${tag}\x01${id}`;
}

export function idIn(name: string): string {
  return name.slice(name.indexOf("\x01") + 1);
}

/** Reads the trade in the messages of one layout. */
export class TradeReader {
  readonly #shape: Shape;
  readonly #get: ReturnType<typeof gettersOf>;
  readonly #names: readonly (readonly [number, Getter])[];
  readonly #references: readonly (readonly [number, Getter])[];

  constructor(shape: Shape) {
    const { layout, role, rules } = shape;
    const pairs = rules.trade?.refersBy ?? (role === "report" ? BY_EXEC_ID : BY_ANY_ID);
    const ids = role === "report" ? [Tag.ExecID] : [Tag.ExecID, Tag.TradeID, Tag.TradeReportID];
    const found = ([tag, ofTrade]: Pair): [number, Getter][] => {
      const get = getterOf(layout, tag);
      return get === undefined ? [] : [[ofTrade, get]];
    };
    const referred = pairs.map(([, ofTrade]) => ofTrade);
    const { id, refersBy } = rules.trade ?? {};
    // Where the venue's own id is missing, what its busts go by is a better one than the standard's.
    const own = id === undefined ? [] : refersBy === undefined ? [id] : [id, ...referred];
    const named = new Set([...own, ...ids, ...referred]);
    this.#shape = shape;
    this.#get = gettersOf(shape);
    this.#names = [...named].flatMap((tag) => found([tag, tag]));
    this.#references = pairs.flatMap(found);
  }

  /** Every id by which a later message may name this one, the trade's own first. */
  names(message: Values): string[] {
    return namesIn(this.#names, message);
  }

  /** The names of the trade that a bust or a correction is of, best first. */
  references(message: Values): string[] {
    return namesIn(this.#references, message);
  }

  read(message: Values, event: Trade["event"], id: string, isLeg: boolean, order?: Order): Stated {
    const get = this.#get;
    const sides = this.#sides(message);
    const [ours] = sides;
    const trade: Stated = {
      id,
      event,
      side: ours?.side ?? asText(get.side(message)) ?? "",
      quantity: shared(asDecimal(get.quantity(message))) ?? "",
      price: shared(asDecimal(get.price(message))) ?? "",
      symbol: shared(asText(get.symbol(message))),
      time: keptText(get.time(message)),
      account: ours === undefined ? shared(asText(get.account(message))) : ours.account,
      clOrdId: ours?.clOrdId ?? keptOnce(asText(get.clOrdId(message)), order?.clOrdId),
      orderId: ours?.orderId ?? keptOnce(realId(asText(get.orderId(message))), order?.orderId),
    };
    if (sides.length > 1) trade.sides = sides;
    this.#addDetails(trade, message, isLeg);
    return trade;
  }

  #addDetails(trade: Stated, message: Values, isLeg: boolean): void {
    const get = this.#get;
    const { at } = this.#shape;
    const tradeDate = shared(asText(get.tradeDate(message)));
    const currency = shared(asText(get.currency(message)));
    const matchId = keptText(get.matchId(message));
    if (tradeDate !== undefined) trade.tradeDate = tradeDate;
    if (currency !== undefined) trade.currency = currency;
    if (matchId !== undefined) trade.matchId = matchId;
    if (isLeg) trade.multileg = "leg";
    else if (textAt(message, at.MultiLegReportingType) === MULTILEG_SECURITY) trade.multileg = "strategy";
    if (at.NoLegs === undefined || message[at.NoLegs] === undefined) return;
    trade.legs = entriesOf(message[at.NoLegs]).map((entry): TradeLeg => ({
      symbol: keptText(get.legSymbol(entry)),
      side: asText(get.legSide(entry)),
      quantity: asDecimal(get.legQuantity(entry)),
      price: asDecimal(get.legPrice(entry)),
    }));
  }

  /** Ours first. */
  #sides(message: Values): TradeSide[] {
    const { at, rules } = this.#shape;
    if (at.NoSides === undefined) return [];
    const get = this.#get;
    const entries = entriesOf(message[at.NoSides]);
    const ours = rules.isOurSide && entries.find(rules.isOurSide);
    return (ours === undefined ? entries : [ours, ...entries.filter((entry) => entry !== ours)]).map((entry) => ({
      side: asText(get.sideSide(entry)),
      account: keptText(get.sideAccount(entry)),
      clOrdId: keptText(get.sideClOrdId(entry)),
      orderId: kept(realId(asText(get.sideOrderId(entry)))),
    }));
  }
}

function namesIn(fields: readonly (readonly [number, Getter])[], message: Values): string[] {
  const names: string[] = [];
  for (const [tag, get] of fields) {
    const id = asText(get(message));
    if (id !== undefined) names.push(kept(nameOf(tag, id)));
  }
  return names;
}

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- A getter for each key.
function gettersOf({ layout, role, rules: { trade = {} } }: Shape) {
  const [sides, legs] = [layout.byTag(Tag.NoSides)?.entry, layout.byTag(Tag.NoLegs)?.entry];
  const own = (tag: number): Getter => firstOf(layout.byTag(tag) && layout, tag);
  // FIX 4.0 lets a report give the price of a trade as Price.
  const price = role === "report" && layout.byTag(Tag.LastPx) === undefined ? Tag.Price : Tag.LastPx;
  return {
    side: firstOf(layout, trade.side ?? Tag.Side),
    quantity: firstOf(layout, trade.quantity, Tag.LastQty),
    price: firstOf(layout, trade.price, price),
    symbol: firstOf(layout, trade.symbol, Tag.Symbol, Tag.SecurityID),
    time: own(Tag.TransactTime),
    account: own(Tag.Account),
    clOrdId: own(Tag.ClOrdID),
    orderId: own(Tag.OrderID),
    tradeDate: own(Tag.TradeDate),
    currency: firstOf(layout, Tag.Currency),
    matchId: own(Tag.TrdMatchID),
    sideSide: firstOf(sides, trade.side ?? Tag.Side),
    sideAccount: firstOf(sides, Tag.Account),
    sideClOrdId: firstOf(sides, Tag.ClOrdID),
    sideOrderId: firstOf(sides, Tag.OrderID),
    legSymbol: firstOf(legs, trade.legSymbol, Tag.LegSymbol, Tag.LegSecurityID),
    legSide: firstOf(legs, trade.legSide ?? Tag.LegSide),
    legQuantity: firstOf(legs, trade.legQuantity, Tag.LegLastQty, Tag.LegQty),
    legPrice: firstOf(legs, trade.legPrice ?? Tag.LegLastPx),
  };
}
