import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, onTestFinished } from "vitest";
import { simulate } from "../../generator/index.js";
import { systemClock } from "../../src/net/clock.js";
import { scratchFolders } from "../support/environment.js";
import { Random } from "../support/random.js";
import { HANG_GUARD, isSoak, printFigures } from "./support/form.js";
import { Program, bundle } from "./support/programs.js";

const KILLS = isSoak ? 100 : 5;
const SEED = 16;
const newFolder = scratchFolders();

type Fields = Record<string, string>;

it(`agrees with the venue on every order and trade after ${KILLS} kills`, HANG_GUARD, async () => {
  const placer = await bundle("order-placer", newFolder());
  const random = new Random(SEED);
  // The morning of one trading day, whenever the test runs.
  const clockOffset = Date.parse("2026-03-02T08:00:00Z") - Date.now();
  const wire: Record<string, Map<string, Fields>> = { in: new Map(), out: new Map() };
  const simulator = await simulate("a2x", {
    fillSeconds: 0.03,
    cancelOnDisconnect: false,
    clock: { ...systemClock, now: () => Date.now() + clockOffset },
    log({ direction, text }) {
      const fields: Fields = Object.fromEntries(text.split("|").map((field) => field.split("=")));
      // A resend has the number of its first copy, which may never have been written.
      if (/^[DFG8]$/.test(fields[35]!)) wire[direction]!.set(fields[34]!, fields);
    },
  });
  onTestFinished(() => simulator.close());
  const task = { port: simulator.port, folder: newFolder(), clockOffset };
  const runs: Program[] = [];
  for (let kill = 0; kill < KILLS; kill++) {
    const program = new Program(placer, { ...task, seed: SEED + kill, isTrading: true });
    runs.push(program);
    // Three kills in four fall in full flow, and the fourth in the recovery from the last one.
    await (kill % 4 < 3 ? program.says("sent", 5 + random.below(30)) : program.says("started"));
    await sleep(random.below(30));
    await program.kill();
  }
  runs.push(new Program(placer, { ...task, seed: SEED, isTrading: false }));
  await runs.at(-1)!.says("rebuilt");
  const { orders, trades } = await runs.at(-1)!.ask("settled");

  const inOrder = (direction: string) => [...wire[direction]!.values()].sort((a, b) => Number(a[34]) - Number(b[34]));
  const [requests, reports] = [inOrder("in"), inOrder("out")];
  const lastWords = new Map(
    reports.map((report) => [report[37], `${report[37]} ${report[39]} ${report[38]} ${report[14]}`]),
  );
  const fills = reports
    .filter((report) => Number(report[32]) > 0)
    .map((report) => `${report[17]} ${report[32]}@${report[31]}`);
  const ids = requests.map((request) => request[11]!);
  const listed = ids.filter((id) => /^N\d+$/.test(id));
  const notes = (type: string) => runs.flatMap((run) => run.all(type));

  expect(notes("problem")).toEqual([]);
  expect(new Set(ids).size).toBe(ids.length);
  expect(listed).toEqual(listed.map((_, at) => `N${at + 1}`));
  expect(lastWords.size).toBe(requests.filter((request) => request[35] === "D").length);
  expect(
    orders.map((order: Fields) => `${order.orderId} ${order.ordStatus} ${order.orderQty} ${order.filledQty}`),
  ).toEqual([...lastWords.values()]);
  expect(trades.map(({ id, quantity, price }: Fields) => `${id} ${quantity}@${price}`)).toEqual(fills);
  expect(new Set(notes("booked").map(({ id }) => id))).toEqual(new Set(trades.map(({ id }: Fields) => id)));
  expect(new Set(requests.map((request) => request[35]))).toEqual(new Set("DFG"));
  expect(fills.length).toBeGreaterThan(0);
  printFigures(`${KILLS} kills of a trading program`, {
    requests: requests.length,
    orders: orders.length,
    trades: trades.length,
    "trades booked twice": notes("booked").length - trades.length,
    "orders in doubt at a restart": notes("rebuilt").reduce((sum, { inDoubt }) => sum + inDoubt, 0),
  });
});
