import type { Message } from "../../fix/message.js";
import { type MessageClass, type MessageLayout, layoutOf } from "../../fix/message-layout.js";
import type { Problem } from "../../fix/problem.js";
import { Blotter } from "../blotter.js";
import type { Order, OrderRecord, OrderState } from "../order.js";
import type { OrderProblem } from "../problem.js";
import type { OrderEvent, Step } from "../step.js";
import type { Submission } from "../submissions.js";
import type { Trade } from "../trade.js";
import { composeOrder, composeRequest, needsOrderId, shapeFor } from "./compose.js";
import { EndedIds } from "./ended-ids.js";
import { Listeners } from "./listeners.js";
import { Line } from "./line.js";
import { type TrackableSession, mergedHistory } from "./session.js";
import { type Desk, OrderHandle, hasEnded } from "./tracked-order.js";
import { type TradeHandler, TradeQueue } from "./trade-queue.js";
import type { OrderSendOptions, PlaceOptions, TrackOptions, TrackedOrder } from "./types.js";
import { Waits } from "./waits.js";

/** How often an idle tracker looks whether the day has ended. */
const DAY_CHECK_MS = 15 * 60_000;
const DAY_MS = 86_400_000;

export class Tracker implements Desk {
  readonly #blotter = new Blotter();
  readonly #lines: readonly Line[];
  readonly #queue = new TradeQueue();
  readonly #ended = new EndedIds();
  readonly #waits = new Waits();
  readonly #listeners = new Listeners();
  readonly #removers: (() => void)[] = [];
  /** What has happened while the journals are read. */
  #meanwhile: (() => void)[] | undefined = [];
  /** Holds deliveries back until the caller has the tracker. */
  #hold: Promise<unknown> | undefined;
  /** How many reads of the journals are under way. */
  #reads = 0;
  #days = 0;
  #stopTimer = (): void => {};

  constructor(sessions: readonly TrackableSession[], { newClOrdId }: TrackOptions) {
    const lines = sessions.map((session) => new Line(session, this.#blotter, newClOrdId));
    // An order is stored before any report of it, also within one millisecond.
    this.#lines = lines.toSorted((a, b) => Number(b.placesOrders) - Number(a.placesOrders));
  }

  start(since: Date): Promise<this> {
    for (const line of this.#lines) this.#attach(line);
    for (const line of this.#lines) line.seenUntil = since.getTime() - 1;
    const started = this.#read(this.#lines, since).then(
      () => (this.#watchDay(), this),
      (error: unknown) => {
        this.close();
        throw error;
      },
    );
    // Two steps behind the caller's `await`, so that a handler which is added straight after it misses nothing.
    this.#hold = started.then(() => {}).then(() => (this.#hold = undefined));
    this.#hold.catch(() => {});
    return started;
  }

  get all(): TrackedOrder[] {
    return this.#blotter.orders.map((order) => this.#handleOf(order));
  }

  get open(): TrackedOrder[] {
    return this.#blotter.orders.filter((order) => !hasEnded(order)).map((order) => this.#handleOf(order));
  }

  get trades(): Trade[] {
    return this.#blotter.trades;
  }

  get submissions(): readonly Submission[] {
    return this.#blotter.submissions;
  }

  get(clOrdId: string): TrackedOrder | undefined {
    const order = this.#lines.map(({ channel }) => this.#blotter.find(channel, clOrdId)).find((found) => found);
    return order && this.#handleOf(order);
  }

  stateOf(clOrdId: string): OrderState {
    return this.get(clOrdId)?.state ?? (this.#ended.has(clOrdId) ? "done" : "never-sent");
  }

  async place({ layout }: MessageClass<unknown>, terms: object, options: PlaceOptions = {}): Promise<TrackedOrder> {
    const line = this.#lineFor(layout, options.session);
    const shape = line.channel.rulebook.shapeOf({ kind: layout.kind })!;
    if (shape.role !== "order") throw new TypeError(`${layout.kind} enters no order. Use send for it.`);
    const message = composeOrder(shape, terms, line.stamp());
    const step = line.admit(message, options)!;
    await this.#send(line, message, step, options);
    return this.#handleOf(step.request?.order ?? step.order!);
  }

  async send(message: Message, options: PlaceOptions = {}): Promise<number> {
    const line = this.#lineFor(layoutOf(message), options.session);
    return this.#send(line, message, line.admit(message, options), options);
  }

  async amend(
    order: OrderRecord,
    role: "replace" | "cancel",
    fields: object,
    options: OrderSendOptions,
  ): Promise<void> {
    const line = this.#lineOf(order);
    const shape = shapeFor(order, role);
    if (needsOrderId(shape) && order.orderId === undefined) {
      await this.until(order, () => order.orderId !== undefined || hasEnded(order), options.signal);
      if (order.orderId === undefined) throw new Error(`The order has ended with no OrderID to ${role} it by.`);
    }
    const message = composeRequest(shape, order, fields, line.stamp());
    await this.#send(line, message, line.admit(message, options), options);
  }

  async until(order: OrderRecord, isReached: () => boolean, signal: AbortSignal | undefined): Promise<void> {
    if (isReached()) return;
    if (this.#lineOf(order).isClosed) throw new Error("The order's session is no longer tracked.");
    await this.#waits.until(order, isReached, signal);
  }

  onTrade(handler: TradeHandler): () => void {
    const queue = this.#queue;
    queue.handlers = [...queue.handlers, handler];
    // It gets the trades that found no handler. If it throws, the next delivery tries again, and stops.
    void Promise.resolve()
      .then(() => queue.deliver())
      .catch(() => {});
    return () => void (queue.handlers = queue.handlers.filter((other) => other !== handler));
  }

  onOrder(listener: (order: TrackedOrder, event: OrderEvent) => void): () => void {
    return this.#listeners.addForOrders(listener);
  }

  onProblem(listener: (problem: OrderProblem | Problem, order: TrackedOrder | undefined) => void): () => void {
    return this.#listeners.addForProblems(listener);
  }

  close(): void {
    for (const remove of this.#removers.splice(0)) remove();
    for (const line of this.#lines) this.#end(line);
  }

  #attach(line: Line): void {
    const { session } = line;
    const whenBuilt = (action: (wasLate: boolean) => void): void => {
      if (this.#meanwhile !== undefined) return void this.#meanwhile.push(() => whenBuilt(() => action(true)));
      line.seenUntil = Math.max(line.seenUntil, session.clock.now());
      action(false);
    };
    const observer = {
      takes: true,
      reopened: () => this.#catchUp(line),
      sent: (message: object, seqNum: number) =>
        whenBuilt((wasLate) => this.#tell(line.noteSent(message, seqNum, wasLate))),
      arrived: (message: object) => whenBuilt(() => this.#arrived(line, message)),
      received: (message: object) =>
        this.#hold?.then(() => this.#received(line, message)) ?? this.#received(line, message),
    };
    const onEvent = (event: { type: string; messages?: readonly { message: object }[] }): void => {
      if (event.type === "unconfirmed")
        whenBuilt(() => line.doubt(event.messages!).forEach((order) => this.#waits.check(order)));
    };
    this.#removers.push(session.observe(observer), session.onEvent(onEvent));
    void session.closed.then(() => this.#end(line));
  }

  /** Another host may have had the session since this one last stored a message. Deliveries wait for what it did. */
  #catchUp(line: Line): void {
    const reading = this.#read([line], new Date(line.seenUntil + 1), (step) => this.#tell(step));
    const hold = Promise.all([this.#hold?.catch(() => {}), reading]).then(() => {
      if (this.#hold === hold) this.#hold = undefined;
    });
    (this.#hold = hold).catch(() => {});
  }

  async #read(lines: readonly Line[], since: Date, tell?: (step: Step) => void): Promise<void> {
    this.#reads++;
    this.#meanwhile ??= [];
    try {
      for await (const [line, { direction, message, seqNum, time, handled }] of mergedHistory(lines, since)) {
        const step = line.replay(direction, message, seqNum);
        line.seenUntil = Math.max(line.seenUntil, time.getTime());
        if (direction === "in" && !handled) this.#expect(line, seqNum, step);
        tell?.(step);
        if (this.#isNewDay()) this.#letGo(time.getTime());
      }
    } finally {
      this.#reads--;
    }
    for (const order of this.#blotter.orders as OrderRecord[])
      if (order.state === "pending" && lines.includes(this.#lineOf(order))) order.state = "in-doubt";
    if (this.#reads > 0) return;
    const meanwhile = this.#meanwhile;
    this.#meanwhile = undefined;
    for (const action of meanwhile) action();
  }

  #arrived(line: Line, message: object): void {
    const step = line.take("in", message);
    const { kind, problems } = message as { kind: string; problems: readonly Problem[] };
    this.#expect(line, line.seqNumOf(message), step);
    this.#tell(step, kind === "invalid" ? problems : undefined);
    if (this.#isNewDay()) this.#letGo(line.session.clock.now());
  }

  #expect(line: Line, seqNum: number, { trades, isRepeat }: Step): void {
    if (trades.length > 0 || isRepeat) line.tickets.set(seqNum, this.#queue.add(trades));
  }

  #received(line: Line, message: object): unknown {
    const seqNum = line.seqNumOf(message);
    const ticket = line.tickets.get(seqNum);
    line.tickets.delete(seqNum);
    return this.#queue.deliver(ticket);
  }

  async #send(
    line: Line,
    message: Message,
    step: Step | undefined,
    { header, signal }: OrderSendOptions,
  ): Promise<number> {
    try {
      const sent = line.session.send(message as never, (header ?? signal) && ({ header, signal } as never));
      this.#tell(step);
      return await sent;
    } catch (error) {
      const order = line.withdraw(message, error);
      if (order !== undefined) this.#waits.check(order);
      throw error;
    }
  }

  #tell(step: Step | undefined, ofMessage?: readonly Problem[]): void {
    if (step === undefined) return;
    const { order, isRepeat, event } = step;
    const problems = ofMessage === undefined ? step.problems : [...ofMessage, ...step.problems];
    if (order !== undefined) this.#waits.check(order);
    if (order !== undefined && !isRepeat && this.#listeners.wantOrders)
      this.#listeners.tellOrder(this.#handleOf(order), event);
    for (const problem of problems) this.#listeners.tellProblem(problem, order && this.#handleOf(order));
  }

  #handleOf(order: Order): TrackedOrder {
    const record = order as OrderRecord;
    return (record.handle ??= new OrderHandle(record, this)) as TrackedOrder;
  }

  #lineOf({ channel }: OrderRecord): Line {
    return this.#lines.find((line) => line.channel === channel)!;
  }

  #lineFor(layout: MessageLayout, session: TrackableSession | undefined): Line {
    const fits = (line: Line): boolean =>
      line.session.venue.dialect === layout.dialect &&
      line.session.role === "client" &&
      (session ?? line.session) === line.session;
    const lines = this.#lines.filter(fits);
    if (lines.length > 1)
      throw new TypeError(`Several sessions can send this ${layout.kind}. Name one in the option session.`);
    if (lines.length === 0)
      throw new TypeError(`No tracked session can send the ${layout.kind} of ${layout.dialect.id}.`);
    return lines[0]!;
  }

  #isNewDay(): boolean {
    let days = 0;
    for (const { channel } of this.#lines) days += channel.day;
    return days !== this.#days;
  }

  #letGo(now: number): void {
    this.#ended.add(Math.floor(now / DAY_MS), this.#blotter.letGo(now));
    this.#queue.letGo();
    this.#days = this.#lines.reduce((sum, { channel }) => sum + channel.day, 0);
    const isGone = (order: OrderRecord): boolean =>
      order.channel.orders.get(order.clOrdId ?? "") !== order && order.day < order.channel.day;
    this.#waits.fail(isGone, "The order's day has ended with no last word on it.");
  }

  #watchDay(): void {
    const open = this.#lines.find(({ isClosed }) => !isClosed);
    if (open === undefined) return;
    const { clock } = open.session;
    for (const { channel } of this.#lines) channel.reach(channel.rulebook.calendar.dayAt(clock.now()));
    if (this.#isNewDay()) this.#letGo(clock.now());
    this.#stopTimer = clock.after(DAY_CHECK_MS, () => this.#watchDay());
  }

  #end(line: Line): void {
    line.isClosed = true;
    this.#waits.fail(({ channel }) => channel === line.channel, "The order's session is no longer tracked.");
    if (this.#lines.every(({ isClosed }) => isClosed)) this.#stopTimer();
  }
}
