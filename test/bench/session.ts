import { execFileSync } from "node:child_process";
import { Pair, type Round } from "./session-pair.js";
import { driver, generated, runJson, scratchPath, standardXml, thousands } from "./workbench.js";

const WINDOW = 100;
const ROUNDS = 5;
const ROUND_SECONDS = 0.5;
const WARM_UP_SECONDS = 1.5;
const STORED_MESSAGES = [100_000, 1_000_000];

let pairs = 0;

const dictionary = standardXml("FIX44");

/** Times orders and their acknowledgements between two processes, beside QuickFIX C++, and then a store's restart. */
export async function benchSession(): Promise<void> {
  const venuec = [process.execPath, driver("venuec-pair.js"), generated("session-fix44", dictionary)];
  const quickfix = [buildQuickFix(), dictionary];
  const [ours, theirs, synced] = await race([[...venuec, "never"], quickfix, [...venuec, "always"]]);
  printRace(ours!, theirs!, synced!);
  printRestart();
}

function buildQuickFix(): string {
  const program = scratchPath("quickfix-pair");
  const flags = ["-O2", "-std=c++14", "-Wno-deprecated", "-pthread"];
  execFileSync("g++", [...flags, driver("quickfix-pair.cpp"), "-lquickfix", "-o", program]);
  return program;
}

export interface Rounds {
  readonly windowed: Round[];
  readonly single: Round[];
}

/** The pairs take turns, so that a busy spell of the machine falls on them all. */
export async function race(commands: string[][]): Promise<Rounds[]> {
  const entrants = commands.map(() => ({ pair: new Pair(), windowed: [] as Round[], single: [] as Round[] }));
  try {
    for (const [index, { pair }] of entrants.entries()) {
      await pair.start(commands[index]!, scratchPath(`stores-${++pairs}`));
      for (const window of [WINDOW, 1]) await pair.run(WARM_UP_SECONDS, window);
    }
    for (let round = 0; round < ROUNDS; round++) {
      for (const { pair, windowed, single } of entrants) {
        windowed.push(await pair.run(ROUND_SECONDS, WINDOW));
        single.push(await pair.run(ROUND_SECONDS, 1));
      }
    }
    return entrants;
  } finally {
    await Promise.all(entrants.map(({ pair }) => pair.stop()));
  }
}

function printRace(ours: Rounds, theirs: Rounds, synced: Rounds): void {
  console.log("Sessions: order to acknowledgement over loopback, with file stores and validation at both ends\n");
  console.log("| Measure | venuec, no fsync | QuickFIX C++, no fsync | venuec is better by | venuec, with fsync |");
  console.log("|---|---|---|---|---|");
  const row = (label: string, mode: keyof Rounds, measure: keyof Round) => {
    const isRate = measure === "ordersPerSecond";
    const best = (rounds: Rounds) => (isRate ? Math.max : Math.min)(...rounds[mode].map((round) => round[measure]));
    const cell = (rounds: Rounds) => (isRate ? thousands(best(rounds)) : (best(rounds) * 1e6).toFixed(1));
    const ratio = isRate ? best(ours) / best(theirs) : best(theirs) / best(ours);
    console.log(`| ${label} | ${cell(ours)} | ${cell(theirs)} | ${ratio.toFixed(2)}x | ${cell(synced)} |`);
  };
  row(`${WINDOW} in flight: orders a second`, "windowed", "ordersPerSecond");
  row(`${WINDOW} in flight: CPU µs an order, both ends`, "windowed", "cpuPerOrder");
  row("One at a time: median µs", "single", "median");
  row("One at a time: 99th percentile µs", "single", "p99");
  row("One at a time: CPU µs an order, both ends", "single", "cpuPerOrder");
}

function printRestart(): void {
  const args = [driver("restart.js"), scratchPath("restart"), ...STORED_MESSAGES.map(String)];
  const times: number[] = runJson(process.execPath, args);
  console.log("\n| Stored messages at restart | CPU ms | Times the size | Times the time |\n|---|---|---|---|");
  for (const [index, size] of STORED_MESSAGES.entries()) {
    const growth = `${size / STORED_MESSAGES[0]!}x | ${(times[index]! / times[0]!).toFixed(1)}x`;
    console.log(`| ${thousands(size)} | ${(times[index]! * 1000).toFixed(0)} | ${growth} |`);
  }
}
