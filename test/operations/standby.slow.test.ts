import { describe, expect, it } from "vitest";
import { lacksPostgres, postgresServer } from "../support/postgres.js";
import { until } from "../support/until.js";
import { DESK, FLOOR, bookOf, logOf, open, order } from "./rig.js";

describe.skipIf(lacksPostgres())("gateways that share a database", () => {
  const server = postgresServer();
  const newStore = () => ({ postgres: server.url, schema: server.newSchema(), leaseSeconds: 5 });

  it("take turns: the standby takes over with the numbers, and again after it has lost its lease", async () => {
    const { transport } = await open({ sessions: { floor: FLOOR } });
    const file = {
      store: newStore(),
      log: "logs",
      sessions: { desk: { ...DESK, maxWaitSeconds: 120, quiet: ["closed", "store-failed"] } },
    };
    const owner = await open(file, { transport });
    const standby = await open(file, { transport });
    const desk = standby.gateway.session("desk");
    const [first, second] = [bookOf(owner.gateway.session("desk")), bookOf(desk)];
    expect(desk.status).toMatchObject({ standby: true, healthy: true, state: "disconnected" });
    await expect(desk.send(order("A0"))).rejects.toThrow("desk is not open in this process");
    await owner.gateway.session("desk").send(order("A1"));
    await until("A1 is booked", () => first.length === 1);

    await owner.gateway.close();
    await standby.ready();
    // After the owner's Logon, order and Logout, and our Logon.
    expect(await desk.send(order("A2"))).toBe(5);
    await until("A2 is booked", () => second.length === 1);

    const events: string[] = [];
    desk.onEvent(({ type }) => events.push(type));
    await server.stop("crash");
    await until("the lease is lost", () => events.includes("closed") && desk.status.stoppedBy !== undefined);
    expect(standby.gateway.healthy).toBe(false);
    await server.start();
    await standby.ready();
    await desk.send(order("A3"));
    await until("A3 is booked", () => second.includes("A3"));
    await standby.gateway.close();
    expect(logOf(standby.folder, "desk")[0]).toContain(" event standby ");
  });

  it("take turns as listeners too", async () => {
    const file = { store: newStore(), sessions: { floor: FLOOR } };
    const owner = await open(file);
    const standby = await open(file);
    expect(standby.gateway.status).toMatchObject([{ name: "floor/ME", standby: true }]);
    await owner.gateway.close();
    await until("it has taken over", () => !standby.gateway.status[0]!.standby);
    const { gateway } = await open(
      { sessions: { desk: { ...DESK, maxWaitSeconds: 120 } } },
      { transport: standby.transport },
    );
    const book = bookOf(gateway.session("desk"));
    await gateway.session("desk").send(order("A1"));
    await until("A1 is booked", () => book.length === 1);
  });

  it("do not wait with standby: false, nor for a database that is not there at the start", async () => {
    const file = { store: { ...newStore(), standby: false }, sessions: { desk: DESK } };
    await open(file);
    await expect(open(file)).rejects.toMatchObject({ code: "locked" });
    await expect(open({ ...file, store: `${server.url}_none` })).rejects.toMatchObject({ code: "unavailable" });
  });
});
