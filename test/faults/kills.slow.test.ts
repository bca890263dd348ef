import { setTimeout as sleep } from "node:timers/promises";
import { expect, it } from "vitest";
import { scratchFolders } from "../support/environment.js";
import { describeEachStore, isSoak, printFigures } from "./support/form.js";
import { Market, type Role } from "./support/market.js";
import { bundle } from "./support/programs.js";

const KILLS = isSoak ? 200 : 9;
const trader = await bundle("trader", scratchFolders()());

describeEachStore(1, (newStore, storeName) => {
  it(`loses nothing and reuses no number when either end is killed ${KILLS} times`, async () => {
    const market = await Market.open(trader, { client: newStore(), venue: newStore() });
    const ends = { client: market.start("client"), venue: market.start("venue") };
    let role: Role = "client";
    for (let kill = 0; kill < KILLS; kill++) {
      // Two kills in three fall in full flow, and the third in the recovery from the last one.
      if (kill % 3 < 2) await market.flows([ends.client, ends.venue], 50);
      else await ends[role].says("event");
      await sleep(Math.random() * 20);
      role = kill < 2 ? (["client", "venue"] as const)[kill]! : Math.random() < 0.5 ? "client" : "venue";
      await ends[role].kill();
      ends[role] = market.start(role);
    }
    await market.flows([ends.client, ends.venue]);
    const totals = await market.closeAndAudit();
    expect(totals["resent on the wire"]).toBeGreaterThan(0);
    printFigures(`${KILLS} kills with ${storeName}`, totals);
  });
});
