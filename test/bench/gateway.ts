import { type Rounds, race } from "./session.js";
import { driver, generated, printTable, runJson, scratchPath, standardXml, thousands, times } from "./workbench.js";

const SESSIONS = 200;
const ORDERS_EACH = 100;

/** What logs on disk cost the pair of the session benchmark, and what many sessions from one file take. */
export async function benchGateway(): Promise<void> {
  const pair = [process.execPath, driver("venuec-pair.js"), generated("session-fix44", standardXml("FIX44"))];
  const [plain, logged] = await race([
    [...pair, "never"],
    [...pair, "logged"],
  ]);
  const row = (label: string, measure: (rounds: Rounds) => number) => [
    label,
    thousands(measure(plain!)),
    thousands(measure(logged!)),
    times(measure(logged!) / measure(plain!)),
  ];
  printTable(
    "Logs: order to acknowledgement, without fsync",
    ["Measure", "No logs", "A sessions file with logs, at both ends", "Ratio"],
    [
      row("100 in flight: orders a second", ({ windowed }) =>
        Math.max(...windowed.map((round) => round.ordersPerSecond)),
      ),
      row("100 in flight: orders a CPU second", ({ windowed }) =>
        Math.max(...windowed.map((round) => 1 / round.cpuPerOrder)),
      ),
      row("One at a time: median µs", ({ single }) => 1e6 * Math.min(...single.map((round) => round.median))),
    ],
  );

  const many = (log: string) => {
    const args = [driver("many-sessions.js"), scratchPath(`many-${log}`), `${SESSIONS}`, `${ORDERS_EACH}`, log];
    const { logonSeconds, tradingSeconds, megabytes } = runJson(process.execPath, args);
    return [log, logonSeconds.toFixed(1), thousands((SESSIONS * ORDERS_EACH) / tradingSeconds), thousands(megabytes)];
  };
  printTable(
    `${SESSIONS} initiators and their listener from one file, with synced stores, ${ORDERS_EACH} orders each`,
    ["Logs", "Seconds until all are ready", "Orders a second", "Peak MB"],
    [many("off"), many("on")],
  );
}
