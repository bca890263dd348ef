import { describe, expect, it } from "vitest";
import { scratchFolders } from "../support/environment.js";
import { lacksPostgres, postgresServer } from "../support/postgres.js";
import { HANG_GUARD, isSoak, printFigures } from "./support/form.js";
import { Market, type Role } from "./support/market.js";
import { bundle } from "./support/programs.js";

/** The long form measures the default. */
const LEASE_SECONDS = isSoak ? 10 : 3;
const newFolder = scratchFolders();
const trader = await bundle("trader", newFolder());

describe.skipIf(lacksPostgres())("failover with PostgreSQL", HANG_GUARD, () => {
  const server = postgresServer();
  const database = (leaseSeconds: number) => ({ url: server.url, schema: server.newSchema(), leaseSeconds });

  /** An owner in full flow and its standby. The other end keeps its state in files. */
  async function ownerAndStandby(role: Role) {
    const files = { folder: newFolder() };
    const market = await Market.open(trader, { client: files, venue: files, [role]: database(LEASE_SECONDS) });
    const [owner, peer] = [market.start(role), market.start(role === "client" ? "venue" : "client")];
    await market.flows([owner, peer]);
    const standby = market.start(role);
    await standby.says(role === "client" ? "started" : "listening");
    return { market, owner, standby, peer };
  }

  it.each(["client", "venue"] as const)("lets a standby take over from a %s that is killed", async (role) => {
    const { market, owner, standby, peer } = await ownerAndStandby(role);
    const killedAt = performance.now();
    await owner.kill();
    await standby.says("sent");
    const seconds = (performance.now() - killedAt) / 1000;
    await market.flows([standby, peer]);
    printFigures(`a ${role} that is killed`, {
      "seconds until the standby sends": seconds,
      ...(await market.closeAndAudit()),
    });
  });

  it.each(["client", "venue"] as const)(
    "closes the session of a paused %s that wakes to find it taken",
    async (role) => {
      const { market, owner, standby, peer } = await ownerAndStandby(role);
      owner.process.kill("SIGSTOP");
      await market.flows([standby, peer]);
      const closings = owner.count("closed");
      owner.process.kill("SIGCONT");
      expect(await owner.says("closed", closings + 1)).toMatchObject({ code: "lease-lost" });
      await market.flows([standby, peer]);
      // The former owner now stands by in its turn.
      await standby.kill();
      await market.flows([owner, peer]);
      printFigures(`a ${role} that is paused`, await market.closeAndAudit());
    },
  );

  it("keeps both ends' sessions open while the database restarts within the lease", async () => {
    const market = await Market.open(trader, { client: database(120), venue: database(120) });
    const ends = [market.start("client"), market.start("venue")];
    const restarts = isSoak ? 20 : 2;
    for (let restart = 0; restart < restarts; restart++) {
      await market.flows(ends);
      await server.stop(restart % 2 === 0 ? "crash" : "clean");
      await server.start();
    }
    await market.flows(ends, 200);
    expect(ends.flatMap((end) => [...end.all("closed"), ...end.all("unsent")])).toEqual([]);
    printFigures(`${restarts} restarts of the database`, await market.closeAndAudit());
  });

  it("closes the sessions while the database is away for longer, and loses nothing", async () => {
    const market = await Market.open(trader, { client: database(3), venue: database(3) });
    const ends = [market.start("client"), market.start("venue")];
    await market.flows(ends);
    const closings = ends.map((end) => end.says("closed", end.count("closed") + 1));
    await server.stop("crash");
    expect(await Promise.all(closings)).toMatchObject([{ code: "lease-lost" }, { code: "lease-lost" }]);
    await server.start();
    await market.flows(ends);
    await market.closeAndAudit();
  });
});
