// The orders, trades and problems of a log. This folder runs in a browser too.
import { MsgType } from "../../../src/fix/tags.js";
import type { Venue } from "../../../src/fix/venue.js";
import { LogBlotter } from "../../../src/orders/log/log-blotter.js";
import type { Order } from "../../../src/orders/order.js";
import type { Step } from "../../../src/orders/step.js";
import type { Submission } from "../../../src/orders/submissions.js";
import type { Trade } from "../../../src/orders/trade.js";
import type { LogEntry } from "../logs/log-reader.js";
import type { LoggedMessage } from "../logs/logged-message.js";

export interface LoggedProblem {
  readonly reason: string;
  readonly line: number;
  readonly tag: number | null;
  readonly message: string;
  /** Where several logs are read. */
  readonly file?: string;
}

/** After these, the list of trades may be wrong. */
const DOUBTS = new Set(["missing-fill", "cum-qty-mismatch", "unknown-trade", "unreadable-trade", "unreadable"]);

export class OrderLog {
  messages = 0;
  /** Known from the first message. */
  venue: Venue | undefined;
  #blotter: LogBlotter | undefined;
  /** In the log's order. The key is the problem as the engine or the decoder gave it. */
  readonly #problems = new Map<object, { readonly order: Order | undefined; readonly problem: LoggedProblem }>();
  readonly #unread = new Set<LoggedProblem>();

  get orders(): Order[] {
    return this.#blotter?.orders ?? [];
  }

  get trades(): Trade[] {
    return this.#blotter?.trades ?? [];
  }

  get submissions(): readonly Submission[] {
    return this.#blotter?.submissions ?? [];
  }

  get problems(): LoggedProblem[] {
    return [...this.#problems.values()].map(({ problem }) => problem);
  }

  /** The problems that may hide a trade, or count one wrongly. */
  get doubts(): LoggedProblem[] {
    return this.problems.filter((problem) => DOUBTS.has(problem.reason) || this.#unread.has(problem));
  }

  /** `undefined` for a stretch that could not be read. */
  take(entry: LogEntry): Step | undefined {
    if (entry.kind === "unreadable") {
      this.#note({}, undefined, entry, { reason: "unreadable", tag: undefined, message: entry.cause });
      return undefined;
    }
    this.messages++;
    this.#blotter ??= new LogBlotter((this.venue = entry.decoder.venue));
    const step = this.#blotter.read(entry.body, entry.header, entry.from);
    for (const problem of entry.problems) this.#noteOwn(entry, step.order, problem);
    for (const problem of step.problems)
      this.#note(problem, "order" in problem ? problem.order : step.order, entry, problem);
    for (const problem of step.retracted) this.#problems.delete(problem);
    return step;
  }

  /** The key `undefined` has the problems of no order, and those of requests for an order that is not listed. */
  problemsByOrder(orders: readonly Order[]): Map<Order | undefined, LoggedProblem[]> {
    const byOrder = new Map<Order | undefined, LoggedProblem[]>();
    const listed = new Set(this.#problems.size === 0 ? [] : orders);
    for (const { order, problem } of this.#problems.values()) {
      const key = order !== undefined && listed.has(order) ? order : undefined;
      if (byOrder.has(key)) byOrder.get(key)!.push(problem);
      else byOrder.set(key, [problem]);
    }
    return byOrder;
  }

  #noteOwn(entry: LoggedMessage, order: Order | undefined, fault: Fault): void {
    const problem = this.#note({}, order, entry, fault);
    const mayBeTrade = entry.msgType === MsgType.ExecutionReport || entry.msgType === MsgType.TradeCaptureReport;
    if (entry.layout === undefined && (mayBeTrade || entry.msgType === undefined)) this.#unread.add(problem);
  }

  #note(key: object, order: Order | undefined, { line, source }: LogEntry, fault: Fault): LoggedProblem {
    const { reason, tag = null, message } = fault;
    const problem = { reason, line, tag, message, ...(source !== undefined && { file: source }) };
    this.#problems.set(key, { order, problem });
    return problem;
  }
}

interface Fault {
  readonly reason: string;
  readonly tag: number | undefined;
  readonly message: string;
}
