import type { Values } from "../../../../../src/fix/layout.js";
import { MsgType, OrdStatus, Tag } from "../../../../../src/fix/tags.js";
import type { Step } from "../../../../../src/orders/step.js";
import { memberWithTag } from "../../../../analysis/samples/draft.js";
import { type Fields, entriesOf, oneOf, only, textOf } from "../build/fields.js";
import { asText, worded } from "../build/wording.js";
import { roleOf } from "../catalogue.js";
import type { Line, Request } from "../line.js";
import type { Booking } from "./book.js";
import type { Floor } from "./driven-order.js";
import { type Ticket, refuseOutright } from "./intake.js";
import type { Refusal } from "./refusals.js";
import { totalsOf } from "./standing.js";

const Contingency = { OneCancelsTheOther: "1", OneTriggersTheOther: "2" } as const;
const status = (type: unknown, ofOrders: number): Fields => ({
  [Tag.ListStatusType]: type,
  [Tag.ListOrderStatus]: ofOrders,
});
const Status = { Started: status(oneOf(4, 1), 3), Done: status(5, 6), Rejected: status(2, 7) } as const;
const OTHER = 99;

interface List {
  readonly request: Request;
  readonly id: string | undefined;
  readonly bookings: readonly Booking[];
  /** The orders that wait for the first to fill. */
  held: readonly Booking[];
  /** The orders of which only one may trade. */
  rivals: readonly Booking[];
  /** While the list itself ends orders, their reports are no news to it. */
  isActing: boolean;
}

/** Enters the orders of a NewOrderList, and sees to what its ContingencyType (1385) says. */
export class OrderLists {
  readonly #line: Line;
  readonly #floor: Floor;
  /** By each order of the lists that are not done. */
  readonly #open = new Map<Booking, List>();

  constructor(line: Line, floor: Floor) {
    [this.#line, this.#floor] = [line, floor];
    floor.book.newsListeners.push((step) => this.#note(step));
  }

  /** Whether the request is for a list. One that names no open list is left to be refused as any cancel is. */
  answer(ticket: Ticket): boolean {
    const orders = ticket.layout.msgType === MsgType.NewOrderList ? this.#ordersOf(ticket) : [];
    if (orders.length > 0) this.#enter(ticket, orders);
    const isCancel = roleOf(ticket.layout) === "cancel" || ticket.layout.msgType === MsgType.ListCancelRequest;
    const list = isCancel && !ticket.booking && !ticket.refusal ? this.#named(ticket.fields) : undefined;
    if (list !== undefined) this.#act(list, () => this.#cancel(list.bookings));
    return orders.length > 0 || list !== undefined;
  }

  /** Each entry as a NewOrderSingle. One without a size has that of the first, whose proceeds it is to trade. */
  #ordersOf({ message, layout }: Request): Request["message"][] {
    const single = this.#line.stage.catalogue.fromClient.find(({ msgType }) => msgType === MsgType.NewOrderSingle);
    const entries = (message as unknown as Values)[memberWithTag(layout, Tag.NoOrders)?.property ?? ""];
    if (single === undefined || !Array.isArray(entries)) return [];
    const propertyOf = (tag: number): string => memberWithTag(single, tag)?.property ?? "";
    const [size, cash] = [propertyOf(Tag.OrderQty), propertyOf(Tag.CashOrderQty)];
    return entries.map((entry) => ({
      ...entry,
      [size]: entry[size] ?? (entry[cash] === undefined ? entries[0][size] : undefined),
      ...{ kind: single.name, msgType: single.msgType, header: message.header },
    }));
  }

  #enter(request: Ticket, orders: readonly Request["message"][]): void {
    const { book, intake, executions, working } = this.#floor;
    const refusal =
      request.refusal ?? repeatedId(request.fields) ?? orders.map((order) => intake.judge(order)).find(Boolean);
    if (refusal !== undefined) return this.#refuse(request, refusal);
    const bookings = orders.map((order) => intake.enter(order));
    const { builder, catalogue, dictionary } = this.#line.stage;
    const id =
      dictionary.simulation.lists === undefined
        ? textOf(request.fields, Tag.ListID)
        : builder.freshId(catalogue.ofType(MsgType.ListStatus), Tag.ListID);
    const contingency = textOf(request.fields, Tag.ContingencyType);
    const held = contingency === Contingency.OneTriggersTheOther ? bookings.slice(1) : [];
    const rivals = contingency === Contingency.OneCancelsTheOther ? bookings : held;
    const list = { request, id, bookings, held, rivals, isActing: false };
    for (const booking of bookings) {
      booking.keeping = "held";
      book.listIds.set(booking, id);
      if (held.includes(booking)) executions.hold(booking);
      else executions.acknowledge(booking);
      this.#open.set(booking, list);
    }
    this.#tell(list, Status.Started);
    for (const booking of bookings.filter((each) => !held.includes(each))) working.start(booking);
  }

  #note({ order, event }: Step): void {
    const booking = order && this.#floor.book.bookingOf(order);
    const list = booking && this.#open.get(booking);
    if (list === undefined || list.isActing) return;
    const { listUpdated } = this.#line.stage.dictionary.simulation.events;
    if (event === "replaced" && listUpdated !== undefined) this.#tell(list, Status.Started, worded([listUpdated], {}));
    const isFilled = order!.ordStatus === OrdStatus.Filled;
    const isAbandoned = order!.state === "done" && !isFilled && list.rivals.length > 0;
    const released = isFilled && booking === list.bookings[0] ? list.held : [];
    const hasWon = event === "fill" && list.rivals.includes(booking!);
    const losers = isAbandoned ? list.bookings : hasWon ? list.rivals.filter((rival) => rival !== booking) : [];
    if (released.length > 0) list.held = [];
    this.#act(list, () => this.#cancel(losers));
    for (const each of released) this.#floor.working.start(each);
  }

  #act(list: List, step: () => void): void {
    list.isActing = true;
    step();
    list.isActing = false;
    if (!list.bookings.every(({ order }) => order.state === "done")) return;
    for (const booking of list.bookings) this.#open.delete(booking);
    this.#tell(list, Status.Done);
  }

  #cancel(bookings: readonly Booking[]): void {
    for (const booking of bookings) if (booking.order.state !== "done") this.#floor.executions.cancelUnasked(booking);
  }

  /** A request that gives both ids of a list must give them right. */
  #named(request: Fields): List | undefined {
    const { lists } = this.#line.stage.dictionary.simulation;
    const [id, clientId] = [textOf(request, Tag.ListID), lists && textOf(request, lists.named)];
    if (id === undefined && clientId === undefined) return undefined;
    return [...this.#open.values()].find(
      (list) => (id ?? list.id) === list.id && (clientId === undefined || clientId === list.request.fields[lists!.id]),
    );
  }

  #tell({ request, id, bookings }: List, state: Fields, wording: Fields = {}): boolean {
    const asked = entriesOf(request.fields, Tag.NoOrders);
    const entries = bookings.map((booking, index) => {
      const order = this.#floor.book.standingOf(booking);
      return { ...asked[index], ...order.terms, ...totalsOf(order), [Tag.OrdStatus]: booking.order.ordStatus };
    });
    return this.#say(request, { ...state, [Tag.ListID]: id, [Tag.NoOrders]: entries }, wording);
  }

  #refuse(request: Ticket, refusal: Refusal): void {
    const [text, none] = [asText(refusal.text), { [Tag.CumQty]: 0, [Tag.LeavesQty]: 0, [Tag.AvgPx]: 0 }];
    const entries = entriesOf(request.fields, Tag.NoOrders).map((entry) => ({
      ...entry,
      ...none,
      [Tag.OrdStatus]: OrdStatus.Rejected,
    }));
    const reason = { [Tag.ListRejectReason]: OTHER, [Tag.Text]: text, [Tag.ListStatusText]: text };
    if (!this.#say(request, { ...Status.Rejected, ...reason, [Tag.NoOrders]: entries }, {}))
      refuseOutright(this.#line, request, refusal);
  }

  #say({ fields, route }: Request, preferred: Fields, wording: Fields): boolean {
    const { catalogue, dictionary } = this.#line.stage;
    const { lists } = dictionary.simulation;
    const entries = entriesOf(fields, Tag.NoOrders);
    const echo = { ...only(entries[0]!, [Tag.Symbol]), ...(lists && { [lists.named]: fields[lists.id] }), ...fields };
    const ifRequired = { [Tag.NoRpts]: 1, [Tag.RptSeq]: 1, [Tag.TotNoOrders]: entries.length, [Tag.CxlQty]: 0 };
    return this.#line.say(
      catalogue.ofType(MsgType.ListStatus),
      { worded: wording, preferred, echo, ifRequired },
      route,
    );
  }
}

function repeatedId(request: Fields): Refusal | undefined {
  const ids = entriesOf(request, Tag.NoOrders).map((entry) => textOf(entry, Tag.ClOrdID));
  return new Set(ids).size < ids.length ? { cause: "duplicateId", text: "Duplicate ClOrdID" } : undefined;
}
