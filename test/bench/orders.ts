import { closeSync, openSync, rmSync, writeSync } from "node:fs";
import { frame } from "../support/wire.js";
import { type Rounds, race } from "./session.js";
import {
  cli,
  driver,
  generated,
  measureProcess,
  printTable,
  scratchPath,
  standardXml,
  thousands,
  times,
} from "./workbench.js";

const ORDERS = Number(process.env.VENUEC_BENCH_ORDERS ?? 1_000_000);

/** What following orders costs: in a log beside `decode --problems`, and live beside a bare session. */
export async function benchOrders(): Promise<void> {
  const log = writeLog();
  const run = (...args: string[]) => measureProcess([cli, args[0]!, standardXml("FIX44"), log, ...args.slice(1)]);
  const decoded = run("decode", "--problems");
  printTable(
    `A log of ${thousands(ORDERS)} orders, each with an acknowledgement and a fill, with FIX44.xml`,
    ["Command", "Seconds", "Times `decode --problems`", "Peak memory, MB"],
    [["decode", "--problems"], ["trace", "--json"], ["trace"], ["trades", "--csv"]].map((args) => {
      const { seconds, megabytes } = args[0] === "decode" ? decoded : run(...args);
      return [`\`${args.join(" ")}\``, seconds.toFixed(1), times(seconds / decoded.seconds), megabytes.toFixed(0)];
    }),
  );
  rmSync(log);
}

export async function benchTracker(): Promise<void> {
  const pair = [process.execPath, driver("venuec-pair.js"), generated("session-fix44", standardXml("FIX44"))];
  const [bare, tracked] = await race([
    [...pair, "never"],
    [...pair, "tracked"],
  ]);
  const row = (label: string, measure: (rounds: Rounds) => number) => [
    label,
    thousands(measure(bare!)),
    thousands(measure(tracked!)),
    times(measure(tracked!) / measure(bare!)),
  ];
  printTable(
    "Tracking: order to acknowledgement, 100 in flight, without fsync",
    ["Measure", "`session.send`", "`orders.place`", "Ratio"],
    [
      row("Orders a second", ({ windowed }) => Math.max(...windowed.map((round) => round.ordersPerSecond))),
      row("Orders a CPU second", ({ windowed }) => Math.max(...windowed.map((round) => 1 / round.cpuPerOrder))),
    ],
  );
}

/** Ids are 16 characters long, and sizes and prices vary. */
function writeLog(): string {
  const path = scratchPath("orders.log");
  const file = openSync(path, "w");
  let lines: Uint8Array[] = [];
  for (let number = 1; number <= ORDERS; number++) {
    const time = `20260302-${new Date(8 * 3_600_000 + number * 25).toISOString().slice(11, 23)}`;
    const id = (prefix: string) => prefix + String(number).padStart(15, "0");
    const [quantity, price] = [100 * (1 + (number % 50)), (100 + (number % 997) / 100).toFixed(2)];
    const terms = `11=${id("C")}|1=ACC${number % 10}|55=SYM${number % 500}|54=${1 + (number % 2)}|38=${quantity}|40=2|44=${price}|59=0|60=${time}`;
    const report = (seqNum: number, fields: string) =>
      `35=8|49=VENUE|56=ME|34=${seqNum}|52=${time}|37=${id("O")}|${terms}|${fields}`;
    for (const body of [
      `35=D|49=ME|56=VENUE|34=${number}|52=${time}|21=1|${terms}`,
      report(2 * number - 1, `17=${id("A")}|150=0|39=0|14=0|151=${quantity}|6=0`),
      report(2 * number, `17=${id("F")}|150=F|39=2|32=${quantity}|31=${price}|14=${quantity}|151=0|6=${price}`),
    ])
      lines.push(frame(body), Uint8Array.of(10));
    if (lines.length < 6000 && number < ORDERS) continue;
    writeSync(file, Buffer.concat(lines));
    lines = [];
  }
  closeSync(file);
  return path;
}
