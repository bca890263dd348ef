import { Tag } from "../../../src/fix/tags.js";
import type { Order } from "../../../src/orders/order.js";
import type { Step } from "../../../src/orders/step.js";
import type { Submission } from "../../../src/orders/submissions.js";
import { printable, printableJson } from "../../../src/text/printable.js";
import { countOf, quoteValue } from "../../../src/text/wording.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import type { LoggedMessage } from "../../tools/logs/logged-message.js";
import type { LoggedProblem, OrderLog } from "../../tools/orders/order-log.js";
import { momentOf } from "../../tools/orders/timeline.js";
import { Wording } from "../../tools/orders/wording.js";
import { writeEach, writeOutput } from "../output/standard-output.js";
import { paletteFor } from "../output/palette.js";
import { type ReadOptions, placeOf, readOrders } from "./read-orders.js";
import { Timelines } from "./timelines.js";

export interface TraceOptions extends ReadOptions {
  readonly order?: string;
  readonly json?: boolean;
  readonly problems?: boolean;
}

const NONE: readonly LoggedProblem[] = [];
const TITLE_WIDTH = 15;

export async function trace(
  dictionary: FixDictionary,
  inputs: readonly string[],
  options: TraceOptions,
): Promise<void> {
  const view = options.json === true ? undefined : new TextView();
  const named = new Set<Order>();
  const log = await readOrders(dictionary, inputs, options, (step, message) => {
    if (step.order === undefined) return;
    view?.note(step, step.order, message);
    if (options.order !== undefined && names(message, options.order)) named.add(step.order);
  });
  const all = log.orders;
  const problems = log.problemsByOrder(all);
  const asked = options.order === undefined ? all : all.filter((order) => named.has(order));
  const shown = options.problems === true ? asked.filter((order) => problems.has(order)) : asked;
  const others = (options.order === undefined && problems.get(undefined)) || NONE;
  const count = asked.reduce((sum, order) => sum + (problems.get(order)?.length ?? 0), others.length);
  if (options.order !== undefined && asked.length === 0)
    console.error(`venuec: No order has the ClOrdID or OrderID ${quoteValue(options.order)}.`);
  // Set now, since a reader that closes the pipe ends the process.
  if (count > 0 || (options.order !== undefined && asked.length === 0)) process.exitCode = 1;
  await writeEach(shown, (order) => (view?.order ?? jsonLine)(order, problems.get(order) ?? NONE));
  if (view === undefined) return writeOutput(others.length === 0 ? "" : jsonLine(undefined, others));
  if (options.order === undefined && options.problems !== true) await writeEach(log.submissions, view.submission);
  if (log.messages > 0 || count > 0) await writeOutput(view.end(log, asked.length, others, count));
}

/** The id of a refused request finds its order too. */
function names({ layout, body }: LoggedMessage, id: string): boolean {
  return [Tag.ClOrdID, Tag.OrigClOrdID, Tag.OrderID].some((tag) => {
    const value = body[layout?.byTag(tag)?.property ?? ""];
    return value !== undefined && String(value) === id;
  });
}

function jsonLine(order: Order | undefined, problems: readonly LoggedProblem[]): string {
  return `${printableJson({
    clOrdIds: order?.clOrdIds ?? [],
    orderId: order?.orderId ?? null,
    ordStatus: order?.ordStatus ?? null,
    orderQty: order?.orderQty ?? null,
    cumQty: order?.cumQty ?? null,
    leavesQty: order?.leavesQty ?? null,
    filledQty: order?.filledQty ?? null,
    problems,
  })}\n`;
}

class TextView {
  readonly #timelines = new Timelines();
  readonly #palette = paletteFor(process.stdout);
  #wording: Wording | undefined;

  note(step: Step, order: Order, message: LoggedMessage): void {
    this.#wording ??= new Wording(message.decoder.venue);
    const { isRequest, title, detail } = momentOf(step, order, message, this.#wording);
    const { line, source } = message;
    const place = `${source === undefined ? "" : `${source}:`}${line}`.padStart(7);
    const what = detail === "" ? title : `${title.padEnd(TITLE_WIDTH)}  ${detail}`;
    this.#timelines.add(
      order.number,
      printable(`${place}  ${step.sendingTime ?? ""}  ${isRequest ? ">" : "<"} ${what}`),
    );
  }

  readonly order = (order: Order, problems: readonly LoggedProblem[]): string => {
    const ids = order.clOrdIds.join(" → ") || "No ClOrdID";
    const name = order.orderId === undefined ? ids : `${ids} (order ${order.orderId})`;
    const heading = printable(`${name}: ${this.#wording!.terms(order.terms)}: ${this.#wording!.standing(order)}`);
    return `${this.#palette.bold(heading)}\n${this.#timelines.of(order.number)}${this.#problems(problems)}\n`;
  };

  readonly submission = ({ tradeReportId, trade, state, text }: Submission): string => {
    const what =
      trade.event === "fill"
        ? `${trade.quantity} ${trade.symbol ?? ""} at ${trade.price}`
        : `${trade.event} of ${trade.id}`;
    return `${printable(`Trade report ${tradeReportId}: ${what}: ${state}${text === undefined ? "" : `, "${text}"`}`)}\n`;
  };

  end(log: OrderLog, orders: number, others: readonly LoggedProblem[], problems: number): string {
    const section = others.length === 0 ? "" : `${this.#palette.bold("Of no order")}\n${this.#problems(others)}\n`;
    const verdict = problems === 0 ? "no problems" : countOf(problems, "problem");
    return `${section}${countOf(orders, "order")} in ${countOf(log.messages, "message")}, ${verdict}\n`;
  }

  #problems(problems: readonly LoggedProblem[]): string {
    return problems
      .map((problem) => `${this.#palette.red(printable(`  ! ${placeOf(problem)}: ${problem.message}`))}\n`)
      .join("");
  }
}
