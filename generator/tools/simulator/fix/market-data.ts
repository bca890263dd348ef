import { MsgType, Subscription, Tag } from "../../../../src/fix/tags.js";
import { type Level, levelsAt, tickAt } from "../market.js";
import { type Fields, entriesOf, only, textOf } from "./build/fields.js";
import type { Line, Request } from "./line.js";
import type { Refusal } from "./orders/refusals.js";
import type { Subscriptions } from "./subscriptions.js";

const [BID, OFFER, TRADE] = ["0", "1", "2"];
const Action = { New: "0", Change: "1", Delete: "2" } as const;
const FULL_REFRESH = "0";

interface Entry extends Level {
  readonly type: string;
  readonly id: string;
}

/** Answers a MarketDataRequest with a snapshot of each instrument, and then with what changes. */
export class MarketData {
  readonly #line: Line;
  readonly #subscriptions: Subscriptions;

  constructor(line: Line, subscriptions: Subscriptions) {
    this.#line = line;
    this.#subscriptions = subscriptions;
  }

  answer(request: Request): Refusal | undefined {
    const { fields } = request;
    const [key, type] = [`market ${textOf(fields, Tag.MDReqID)}`, textOf(fields, Tag.SubscriptionRequestType)];
    if (type === Subscription.Unsubscribe) return void this.#subscriptions.end(key);
    if (this.#subscriptions.keys.includes(key)) return { cause: "duplicateId", text: "Duplicate MDReqID" };
    const has = (msgType: string): boolean => this.#line.stage.catalogue.ofType(msgType).length > 0;
    const hasSnapshots = has(MsgType.MarketDataSnapshot);
    const isFull =
      !has(MsgType.MarketDataIncrementalRefresh) || (hasSnapshots && textOf(fields, Tag.MDUpdateType) === FULL_REFRESH);
    let known: readonly Entry[] = [];
    const update = (asSnapshot: boolean): void => {
      const entries = entriesAt(this.#subscriptions.beat, fields);
      if (asSnapshot) this.#sendSnapshots(request, entries);
      else this.#sendIncrements(request, changesBetween(known, entries));
      known = entries;
    };
    update(hasSnapshots);
    if (type === Subscription.Subscribe) this.#subscriptions.start(key, "connection", () => update(isFull));
    return undefined;
  }

  #sendSnapshots(request: Request, entries: readonly Entry[]): void {
    for (const instrument of instrumentsOf(request.fields))
      this.#send(MsgType.MarketDataSnapshot, request, instrument, entries.map(fieldsOfEntry));
  }

  #sendIncrements(request: Request, changes: readonly Fields[]): void {
    for (const instrument of changes.length > 0 ? instrumentsOf(request.fields) : []) {
      const entries = changes.map((change) => ({ ...instrument, ...change }));
      this.#send(MsgType.MarketDataIncrementalRefresh, request, instrument, entries);
    }
  }

  #send(msgType: string, { fields, route }: Request, instrument: Fields, entries: readonly Fields[]): void {
    const preferred = { ...only(fields, [Tag.MDReqID]), ...(entries.length > 0 && { [Tag.NoMDEntries]: entries }) };
    this.#line.say(this.#line.stage.catalogue.ofType(msgType), { preferred, echo: instrument }, route);
  }
}

function instrumentsOf(request: Fields): readonly Fields[] {
  const instruments = entriesOf(request, Tag.NoRelatedSym);
  return instruments.length > 0 ? instruments : [only(request, [Tag.Symbol])];
}

/** The levels of each side that was asked for, and one entry of each other type. */
function entriesAt(beat: number, request: Fields): Entry[] {
  const depth = Number(textOf(request, Tag.MarketDepth) ?? 1) || Infinity;
  const types = new Set(entriesOf(request, Tag.NoMDEntryTypes).map((entry) => textOf(entry, Tag.MDEntryType)!));
  return [...types].flatMap((type) => {
    if (type !== BID && type !== OFFER)
      return [{ ...tickAt(beat), type, id: type === TRADE ? `${type}T${beat}` : type }];
    const levels = levelsAt(beat, type === BID).slice(0, depth);
    return levels.map((level) => ({ ...level, type, id: type + level.price.replace(".", "") }));
  });
}

function fieldsOfEntry({ type, id, price, quantity }: Entry): Fields {
  return { [Tag.MDEntryType]: type, [Tag.MDEntryID]: id, [Tag.MDEntryPx]: price, [Tag.MDEntrySize]: quantity };
}

/** Deletions come first, so that the book is never crossed on the way. A trade is never taken back. */
function changesBetween(before: readonly Entry[], after: readonly Entry[]): Fields[] {
  const change = (action: string, entry: Entry): Fields => ({ [Tag.MDUpdateAction]: action, ...fieldsOfEntry(entry) });
  const gone = before.filter(({ id, type }) => type !== TRADE && !after.some((entry) => entry.id === id));
  const news = after.flatMap((entry) => {
    const old = before.find(({ id }) => id === entry.id);
    if (old === undefined) return [change(Action.New, entry)];
    return old.price === entry.price && old.quantity === entry.quantity ? [] : [change(Action.Change, entry)];
  });
  return [...gone.map((entry) => change(Action.Delete, entry)), ...news];
}
