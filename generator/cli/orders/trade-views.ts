import { Tag } from "../../../src/fix/tags.js";
import type { Trade } from "../../../src/orders/trade.js";
import { printable, printableJson } from "../../../src/text/printable.js";
import { countOf } from "../../../src/text/wording.js";
import type { OrderLog } from "../../tools/orders/order-log.js";
import { Wording } from "../../tools/orders/wording.js";
import { csvHeading, csvRow, csvText } from "../output/csv.js";
import { writeEach, writeOutput } from "../output/standard-output.js";
import { paletteFor } from "../output/palette.js";

/** A trade as the commands show it. `status` is that of its report, where the client submitted it. */
export type Row = Omit<Trade, "event" | "previous" | "reportId"> & {
  readonly corrected?: true;
  readonly status?: string;
};

const COLUMNS = [
  "id",
  "side",
  "quantity",
  "price",
  "symbol",
  "time",
  "account",
  "clOrdId",
  "orderId",
  "tradeDate",
  "currency",
  "matchId",
  "multileg",
  "corrected",
  "status",
] as const;
const HEADINGS = ["Trade", "Time", "Side", "Quantity", "Symbol", "Price", "Account", "ClOrdID", "OrderID", "Note"];
const NUMBERS = new Set(["Quantity", "Price"]);
const MAX_WIDTH = 40;

export function rowOf({ event, previous, reportId, ...trade }: Trade, status?: string): Row {
  return { ...trade, ...(event === "correction" && { corrected: true }), ...(status !== undefined && { status }) };
}

export async function writeTrades(log: OrderLog, format: "json" | "csv" | "text"): Promise<void> {
  const { trades } = log;
  const states = new Map(log.submissions.map(({ trade, state }) => [trade, state]));
  const row = (trade: Trade): Row => rowOf(trade, states.get(trade));
  if (format === "json") return writeEach(trades, (trade) => `${printableJson(row(trade))}\n`);
  if (format === "text") return writeTable(log, row);
  await writeOutput(csvHeading(COLUMNS));
  await writeEach(trades, (trade) => csvLine(row(trade)));
}

function csvLine(row: Row): string {
  return csvRow(
    COLUMNS.map((key) => (key === "quantity" || key === "price" ? row[key] : csvText(String(row[key] ?? "")))),
  );
}

async function writeTable({ trades, venue }: OrderLog, row: (trade: Trade) => Row): Promise<void> {
  if (venue === undefined) return;
  const wording = new Wording(venue);
  const cellsOf = (trade: Trade): string[] => {
    const { id, time, side, quantity, symbol, price, account, clOrdId, orderId, multileg, corrected, status } =
      row(trade);
    const note = [multileg, corrected && "corrected", status].filter(Boolean).join(", ");
    const cells = [id, time, wording.value(Tag.Side, side), quantity, symbol, price, account, clOrdId, orderId, note];
    return cells.map((cell) => printable(cell ?? ""));
  };
  const widths = HEADINGS.map(() => 0);
  for (const trade of trades)
    cellsOf(trade).forEach(({ length }, at) => (widths[at] = Math.max(widths[at]!, Math.min(length, MAX_WIDTH))));
  const lineOf = (cells: readonly string[]): string =>
    cells
      .flatMap((cell, at) => {
        const width = Math.max(widths[at]!, HEADINGS[at]!.length);
        return widths[at] === 0 ? [] : NUMBERS.has(HEADINGS[at]!) ? cell.padStart(width) : cell.padEnd(width);
      })
      .join("  ")
      .trimEnd();
  if (trades.length > 0) await writeOutput(`${paletteFor(process.stdout).bold(lineOf(HEADINGS))}\n`);
  await writeEach(trades, (trade) => `${lineOf(cellsOf(trade))}\n`);
  await writeOutput(`${countOf(trades.length, "trade")}\n`);
}
