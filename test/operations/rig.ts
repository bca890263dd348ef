import { mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type GatewayOptions, type GatewaySession, openSessions } from "venuec/operations";
import { MemoryTransport } from "venuec/testing";
import * as a2x from "venuec/venues/a2x";
import * as rofex from "venuec/venues/rofex";
import { onTestFinished } from "vitest";
import { writeFiles } from "../support/compile.js";
import { until } from "../support/until.js";

export const venues = { a2x: a2x.venue, rofex: rofex.venue };

export const DESK = { venue: "a2x", host: "127.0.0.1", port: 9878, senderCompId: "ME", targetCompId: "A2X" };
export const FLOOR = { venue: "a2x", port: 9878, senderCompId: "A2X", peers: { ME: {} } };
export const STORE = { folder: "state", fsync: "never" };

/** Outside the checkout, whose path may be too long for a socket. It goes when the test ends. */
export function newFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "venuec-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function order(clOrdId: string, text?: string) {
  const terms = { symbol: "NPNj", side: a2x.Side.Buy, orderQty: 100, transactTime: new Date(), text };
  return new a2x.NewOrderSingle({ ...terms, clOrdId, ordType: a2x.OrdType.Limit, price: "101.25" });
}

/** Makes an A2X listener's session acknowledge each order. */
export function acknowledge(session: GatewaySession<never, never>): void {
  if (session.role !== "venue" || session.venue !== a2x.venue) return;
  session.on(a2x.NewOrderSingle, ({ clOrdId, symbol, side, orderQty, transactTime }) => {
    const state = {
      orderId: `O-${clOrdId}`,
      execId: `E-${clOrdId}`,
      execTransType: "0",
      execType: "0",
      ordStatus: "0",
    };
    const amounts = { orderQty, leavesQty: orderQty, cumQty: 0, avgPx: 0, lastPx: 0, lastQty: 0 };
    return session.send(new a2x.ExecutionReport({ ...state, ...amounts, clOrdId, symbol, side, transactTime }));
  });
}

/** The ClOrdIDs of the reports that reach a session's handler. */
export function bookOf(session: GatewaySession): string[] {
  const book: string[] = [];
  session.on(a2x.ExecutionReport, ({ clOrdId, header }) =>
    book.push(header.possDupFlag ? `${clOrdId} again` : clOrdId),
  );
  return book;
}

/** Opens a file in a new folder, on a network in memory, until the test ends. */
export async function open(
  file: object,
  { folder = newFolder(), ...options }: Partial<GatewayOptions> & { folder?: string } = {},
) {
  const path = writeFiles(folder, { "sessions.json": file });
  const transport = new MemoryTransport(options.clock);
  const gateway = await openSessions(path, { venues, transport, onSession: acknowledge, ...options });
  onTestFinished(() => gateway.close());
  const ready = () => until("all are ready", () => gateway.sessions.every(({ state }) => state === "ready"));
  return { gateway, folder, path, transport, ready };
}

/** All of one session's log, with bars for SOH. */
export function logOf(folder: string, name: string): string[] {
  const files = readdirSync(join(folder, "logs")).filter((file) => file.startsWith(`${name}.`));
  const text = files.map((file) => readFileSync(join(folder, "logs", file), "latin1")).join("");
  return text.replaceAll("\x01", "|").split("\n").slice(0, -1);
}
