import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { Random } from "../support/random.js";
import { scratchFolders } from "../support/environment.js";
import { describeEachStore, isSoak, printFigures } from "./support/form.js";
import { Market, type Role } from "./support/market.js";
import { bundle } from "./support/programs.js";

const KILLS = isSoak ? 200 : 9;
/** Decides whom each kill hits and when, and what the programs send. The machine's own timing still differs. */
const SEED = Number(process.env["SEED"] ?? (isSoak ? Date.now() % 1_000_000 : 1));
const trader = await bundle("trader", scratchFolders()());

describeEachStore(1, (newStore, storeName) => {
  it(`loses nothing and reuses no number when either end is killed ${KILLS} times (SEED=${SEED})`, async () => {
    const random = new Random(SEED);
    const market = await Market.open(trader, { client: newStore(), venue: newStore() }, SEED);
    const ends = { client: market.start("client"), venue: market.start("venue") };
    let role: Role = "client";
    for (let kill = 0; kill < KILLS; kill++) {
      // Two kills in three fall in full flow, and the third in the recovery from the last one.
      if (kill % 3 < 2) await market.flows([ends.client, ends.venue], 50);
      else await ends[role].says("event");
      await sleep(random.below(20));
      role = (["client", "venue"] as const)[kill < 2 ? kill : random.below(2)]!;
      await ends[role].kill();
      ends[role] = market.start(role);
    }
    await market.flows([ends.client, ends.venue]);
    const totals = await market.closeAndAudit();
    expect(totals["resent on the wire"]).toBeGreaterThan(0);
    printFigures(`${KILLS} kills with ${storeName}`, totals);
  });
});
