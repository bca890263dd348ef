import { existsSync } from "node:fs";
import { join } from "node:path";
import { trackOrders } from "venuec/orders";
import { type Store, StoreError, connect, memoryStore } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import { ExecutionReport, NewOrderSingle } from "venuec/venues/a2x";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { writeFiles } from "../support/compile.js";
import { until } from "../support/until.js";
import { DESK, FLOOR, STORE, bookOf, open, order, venues } from "./rig.js";

const PAIR = { store: STORE, sessions: { desk: DESK, floor: FLOOR } };

/** A store whose sessions can be taken away, as a database takes a lease. */
function revocableStore() {
  const inner = memoryStore();
  let lease = new AbortController();
  const store: Store = {
    open: async (id) => Object.assign(await inner.open(id), { lost: (lease = new AbortController()).signal }),
  };
  return { store, revoke: () => lease.abort(new StoreError("lease-lost", "The lease has ended.")) };
}

describe("a gateway", () => {
  it("runs initiators and listeners, and goes on with their numbers after a restart", async () => {
    const first = await open(PAIR);
    const book = bookOf(first.gateway.session("desk"));
    expect(await first.gateway.session("desk").send(order("A1"))).toBe(2);
    await until("A1 is booked", () => book.length === 1);
    expect(first.gateway.status.map(({ name, healthy }) => [name, healthy])).toEqual([
      ["desk", true],
      ["floor/ME", true],
    ]);
    await first.gateway.close();
    expect([first.gateway.healthy, await first.gateway.session("desk").closed]).toEqual([false, undefined]);

    // A Logon, an order or its report, and a Logout have gone each way.
    const { gateway } = await open({ store: STORE, sessions: { desk: DESK } }, { folder: first.folder });
    expect(gateway.session("desk").status).toMatchObject({ nextInbound: 4, nextOutbound: 4, healthy: false });
  });

  it("gives a session before its schedule opens, and keeps trying until the venue is there", async () => {
    const clock = new TestClock("2026-03-02T07:00:00Z");
    const schedule = { timeZone: "UTC", start: "08:00", end: "17:00" };
    const { gateway, transport } = await open({ sessions: { desk: { ...DESK, schedule } } }, { clock });
    const desk = gateway.session("desk");
    expect([desk.status.inSchedule, gateway.healthy, transport.dialled]).toEqual([false, true, []]);
    await clock.advanceTo("2026-03-02T08:10:00Z");
    expect(desk.status).toMatchObject({ healthy: false, connectionError: "Nothing listens on port 9878" });
    await gateway.add("floor", FLOOR);
    await clock.advance(31_000);
    expect([desk.state, gateway.healthy, desk.status.connectionError]).toEqual(["ready", true, undefined]);
  });

  it("opens a session again that has lost its store, with the same handlers", async () => {
    const [clock, { store, revoke }] = [new TestClock(), revocableStore()];
    const sessions = { desk: { store, quiet: ["closed"] } };
    const { gateway } = await open({ sessions: PAIR.sessions }, { clock, sessions });
    const desk = gateway.session("desk");
    const book = bookOf(desk);
    await clock.advanceUntil(desk.send(order("A1")));
    await clock.advance(100);
    revoke();
    await clock.settle();
    expect(desk.status).toMatchObject({ healthy: false, stoppedBy: "The lease has ended." });
    await expect(desk.send(order("A2"))).rejects.toThrow("desk is not open in this process. The lease has ended.");
    await clock.advance(2000);
    await clock.advanceUntil(desk.send(order("A3")));
    await clock.settle();
    expect(book.at(-1)).toBe("A3");

    await clock.advanceUntil(desk.pause());
    revoke();
    await clock.advance(60_000);
    expect(desk.status).toMatchObject({ state: "paused", stoppedBy: undefined });
  });

  it("keeps a loop over a session going through that, and ends it at the close", async () => {
    const [clock, { store, revoke }] = [new TestClock(), revocableStore()];
    const { gateway } = await open(
      { sessions: PAIR.sessions },
      { clock, sessions: { desk: { store, quiet: ["closed"] } } },
    );
    const desk = gateway.session("desk");
    const seen = new Set<string>();
    const loop = (async () => {
      for await (const { clOrdId } of desk) seen.add(clOrdId);
    })();
    for (const id of ["A1", "A2"]) {
      await clock.advanceUntil(desk.send(order(id)));
      await clock.advance(100);
      revoke();
      await clock.advance(2000);
    }
    await clock.advanceUntil(Promise.all([gateway.close(), loop]));
    expect([...seen]).toEqual(["A1", "A2"]);
  });

  it("adds and removes sessions and peers without disturbing the others", async () => {
    const { gateway, folder, ready } = await open(PAIR);
    await ready();
    await gateway.add("floor/OPS", {});
    writeFiles(folder, { "sessions.json": { ...PAIR, sessions: { ops: { ...DESK, senderCompId: "OPS" } } } });
    await gateway.add("ops");
    const book = bookOf(gateway.session("ops"));
    await gateway.session("ops").send(order("B1"));
    await until("B1 is booked", () => book.length === 1);
    expect(gateway.sessions.map(({ name }) => name)).toEqual(["desk", "floor/ME", "floor/OPS", "ops"]);

    await expect(gateway.add("twin", DESK)).rejects.toThrow('"desk" has the same CompIDs in the same store');
    await expect(gateway.add("ops")).rejects.toThrow('The name is taken by "ops"');
    await expect(gateway.add("none")).rejects.toThrow("has no sessions.none");
    await gateway.remove("ops");
    await gateway.remove("floor/OPS");
    expect(gateway.sessions.map(({ name, state, counters }) => [name, state, counters.logons])).toEqual([
      ["desk", "ready", 1],
      ["floor/ME", "ready", 1],
    ]);
    await gateway.add("ops");
    expect(gateway.session("ops").nextInbound).toBe(4);
  });

  it("gives a listener's session before its peer logs on, so that its numbers can be set", async () => {
    const { gateway, ready } = await open({ store: STORE, sessions: { floor: { ...FLOOR, port: 0 } } });
    const floor = gateway.session("floor/ME", venues.a2x, "venue");
    await floor.setNumbers({ nextOutbound: 50 });
    await gateway.add("desk", { ...DESK, ...gateway.address("floor") });
    await ready();
    expect(gateway.session("desk").nextInbound).toBeGreaterThanOrEqual(51);
    expect(gateway.session("floor")).toBe(floor);
  });

  it("names the sessions of a listener that learns of its peers as they log on", async () => {
    const floor = { venue: "a2x", port: 9878 };
    const { gateway } = await open(
      { sessions: { floor, desk: DESK } },
      { sessions: { floor: { authenticate: () => true } } },
    );
    await until("the desk is ready", () => gateway.session("desk").state === "ready");
    expect(gateway.sessions.map(({ name }) => name)).toEqual(["floor/ME/A2X", "desk"]);
  });

  it("opens all of its sessions or none", async () => {
    const { folder } = await open({ store: STORE, sessions: { desk: DESK } });
    const transport = new MemoryTransport();
    const sessions = { ops: { ...DESK, senderCompId: "OPS" }, floor: FLOOR };
    const second = open(
      { store: STORE, control: "control.sock", sessions: { ...sessions, desk: DESK } },
      { folder, transport },
    );
    await expect(second).rejects.toThrow(/is in use/);
    expect([transport.dialled, existsSync(join(folder, "control.sock"))]).toEqual([[], false]);
    const { gateway } = await open({ store: STORE, sessions }, { folder, transport });
    expect(gateway.sessions).toHaveLength(2);
  });

  it("gives sessions whose orders can be tracked", async () => {
    const { gateway } = await open(PAIR);
    const orders = await trackOrders(gateway.session("desk", venues.a2x));
    const terms = { clOrdId: "A1", symbol: "NPNj", side: "1", orderQty: 100, ordType: "2", price: "101.25" };
    const placed = await orders.place(NewOrderSingle, terms);
    await until("it is acknowledged", () => placed.orderId !== undefined);
    expect(placed.orderId).toBe("O-A1");
  });

  it("tells a tracker what another host did while that had the session", async () => {
    const [clock, { store, revoke }] = [new TestClock(), revocableStore()];
    const sessions = { desk: { store, quiet: ["closed"] } };
    const { gateway, transport } = await open({ sessions: PAIR.sessions }, { clock, sessions });
    const orders = await trackOrders(gateway.session("desk", venues.a2x));
    await clock.advanceUntil(gateway.session("desk").send(order("MINE")));
    await clock.advance(100);
    revoke();
    await clock.advance(100);
    const { venue: _, ...address } = PAIR.sessions.desk;
    const other = await connect(venues.a2x, { ...address, store, clock, transport });
    await other.request(order("THEIRS"), ExecutionReport);
    await other.logout();
    await clock.advance(2000);
    expect(gateway.session("desk").state).toBe("ready");
    expect(orders.all.map(({ clOrdId, orderId }) => [clOrdId, orderId])).toEqual([
      ["MINE", "O-MINE"],
      ["THEIRS", "O-THEIRS"],
    ]);
  });

  it("says which session or venue was meant", async () => {
    const { gateway } = await open(PAIR);
    expect(() => gateway.session("dsek")).toThrow('There is no session "dsek". Did you mean "desk"?');
    expect(() => gateway.session("desk", venues.rofex)).toThrow(
      'desk is the client of "a2x", not the client of "rofex".',
    );
  });

  it("closes a session whose onSession rejects, and no other", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    const onSession = async ({ name }) => name === "desk" && Promise.reject(new Error("No book"));
    const { gateway } = await open(PAIR, { onSession });
    await gateway.session("desk").closed;
    expect(gateway.status.map(({ state }) => state === "closed")).toEqual([true, false]);
    expect(warn).toHaveBeenCalledWith(
      expect.stringMatching(/^desk: onSession failed: Error: No book/),
      "SessionWarning",
    );
  });

  it("closes when its signal aborts", async () => {
    const stop = new AbortController();
    const { gateway, ready } = await open(PAIR, { signal: stop.signal });
    await ready();
    stop.abort();
    await gateway.closed;
    expect(gateway.status.map(({ state }) => state)).toEqual(["closed", "closed"]);
    await expect(gateway.add("ops", DESK)).rejects.toThrow("The gateway is closed.");
  });
});
