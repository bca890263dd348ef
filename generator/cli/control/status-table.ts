import type { GatewayStatus } from "../../../src/operations.js";
import { printable } from "../../../src/text/printable.js";

const COLUMNS: Readonly<Record<string, (status: GatewayStatus) => string | number>> = {
  session: ({ name }) => name,
  state: ({ state, standby, inSchedule }) => {
    if (standby) return state === "paused" ? "standby, paused" : "standby";
    return state === "disconnected" && !inSchedule ? "out of schedule" : state;
  },
  healthy: ({ healthy }) => (healthy ? "yes" : "NO"),
  "next in": ({ nextInbound }) => nextInbound || "-",
  "next out": ({ nextOutbound }) => nextOutbound || "-",
  waiting: ({ waiting }) => waiting,
  undelivered: ({ undelivered }) => undelivered,
  unconfirmed: ({ unconfirmed }) => unconfirmed,
  "last received": ({ lastReceivedAt }) => lastReceivedAt?.replace(/\.\d+/, "") ?? "-",
};

/** A row for each session, and under them why any is not healthy. */
export function statusTable(sessions: readonly GatewayStatus[]): string {
  const cells = sessions.map((status) => Object.values(COLUMNS).map((cellOf) => printable(String(cellOf(status)))));
  const rows = [Object.keys(COLUMNS), ...cells];
  const widths = rows[0]!.map((_, column) => Math.max(...rows.map((row) => row[column]!.length)));
  const lines = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]!))
      .join("  ")
      .trimEnd(),
  );
  const stops = sessions.flatMap(({ name, healthy, stoppedBy, connectionError }) => {
    const reason = stoppedBy ?? connectionError;
    return healthy || reason === undefined ? [] : printable(`${name}: ${reason}`);
  });
  return [...lines, ...(stops.length > 0 ? ["", ...stops] : [])].join("\n");
}
