import { describe, expect, it } from "vitest";
import { simulate } from "venuec/generator";
import { connect, connectFeed, listen, listenFeed, memoryStore } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import { venue as a2x } from "venuec/venues/a2x";
import { TradeCancel, codec } from "venuec/venues/equiduct-itchmd";
import { desk } from "../session/support/desk.js";

describe("a test's clock", () => {
  it("runs timers in order, each at its own time, but for those cancelled", async () => {
    const clock = new TestClock("2027-01-04T00:00:00Z");
    const fired: string[] = [];
    const note = (name: string) => () => fired.push(`${name} ${clock.now() - Date.UTC(2027, 0, 4)}`);
    clock.after(30, note("late"));
    clock.after(10, () => void Promise.resolve().then(() => clock.after(5, note("chained"))));
    clock.after(30, note("later"));
    clock.after(20, note("cancelled"))();
    clock.after(41, note("not yet"));
    await clock.advance(40);
    expect([fired, clock.elapsed(), clock.pendingTimers]).toEqual([["chained 15", "late 30", "later 30"], 40, 1]);
  });

  it("advances as far as a promise needs, and says so if it never settles", async () => {
    const clock = new TestClock();
    clock.after(9000, () => {});
    expect(await clock.advanceUntil(new Promise((resolve) => clock.after(700, () => resolve("done"))))).toBe("done");
    expect(clock.elapsed()).toBe(700);
    await expect(clock.advanceUntil(new Promise(() => {}), 5000)).rejects.toThrow("did not settle within 5 seconds");
  });

  it("refuses a time without a zone, and one in the past", async () => {
    expect(() => new TestClock("2027-01-04T09:00")).toThrow('be like "2026-03-02T09:00:00Z"');
    await expect(new TestClock().advanceTo("2026-03-02T08:59:59Z")).rejects.toThrow("cannot advance by -1000");
  });
});

describe("a transport in memory", () => {
  it("gives out ports, and fails as TCP does where one is taken or closed", async () => {
    const transport = new MemoryTransport();
    const [first, second] = [
      await transport.serve({ port: 0 }, () => {}),
      await transport.serve({ port: 0 }, () => {}),
    ];
    expect(first.port).not.toBe(second.port);
    await expect(transport.serve(first, () => {})).rejects.toMatchObject({ code: "EADDRINUSE" });
    const near = await transport.dial(first);
    await first.close();
    expect(near.other.isClosed).toBe(true);
    await expect(transport.dial(first)).rejects.toMatchObject({ code: "ECONNREFUSED" });
  });

  it("keeps the order of writes whatever their latency, and loses them at a cut", async () => {
    const clock = new TestClock();
    const transport = new MemoryTransport(clock);
    const [delays, heard] = [[30, 10, 50], [] as (number | string)[]];
    transport.latency = () => delays.shift()!;
    const receiver = { data: ([byte]: Uint8Array) => heard.push(byte!), drain() {}, close: () => heard.push("closed") };
    const near = await transport.dial(await transport.serve({ port: 0 }, (far) => far.attach(receiver)));
    for (const byte of [1, 2, 3]) near.write(Uint8Array.of(byte));
    await clock.advance(40);
    transport.cut();
    await clock.advance(40);
    expect(heard).toEqual([1, 2, "closed"]);
  });

  it("serves a simulator, to which a client returns after a cut", async () => {
    const clock = new TestClock();
    const shared = { clock, transport: new MemoryTransport(clock) };
    const simulator = await simulate("a2x", shared);
    const ids = { senderCompId: "ME", targetCompId: "A2X", store: memoryStore() };
    const session = await connect(a2x, { ...shared, ...ids, host: simulator.host, port: simulator.port });
    shared.transport.cut();
    await clock.advance(60_000);
    expect([session.state, session.counters.logons]).toEqual(["ready", 2]);
    await session.logout();
    await simulator.close();
    expect(clock.pendingTimers).toBe(0);
  });

  it("serves a feed, which resumes after a cut", async () => {
    const clock = new TestClock();
    const shared = { clock, transport: new MemoryTransport(clock) };
    const server = await listenFeed(codec, { ...shared, port: 0, sessionId: "DAY1", authenticate: () => true });
    const feed = await connectFeed(codec, {
      ...shared,
      host: server.host,
      port: server.port,
      username: "ME",
      password: "x",
    });
    shared.transport.cut();
    server.publish(new TradeCancel({ timestamp: 1, executionId: "E1" }));
    const { value } = await clock.advanceUntil(feed[Symbol.asyncIterator]().next());
    expect([value.message.executionId, clock.elapsed()]).toEqual(["E1", 1000]);
    await feed.logout();
    await server.close();
  });

  it("takes both ends of a session through a weekend", async () => {
    const clock = new TestClock("2027-03-12T16:00:00Z");
    const schedule = { timeZone: "UTC", start: "08:00", end: "17:00", holidays: ["2027-03-13", "2027-03-14"] };
    const shared = { clock, transport: new MemoryTransport(clock), schedule, store: memoryStore() };
    const listener = await listen(desk.venue, { ...shared, port: 0, authenticate: () => true, onSession() {} });
    const logons: string[] = [];
    const session = await connect(desk.venue, {
      ...{ ...shared, host: "127.0.0.1", port: listener.port, senderCompId: "ME", targetCompId: "VENUE" },
      onEvent: ({ type }) => type === "logon" && logons.push(new Date(clock.now()).toISOString()),
    });
    await clock.advanceTo("2027-03-15T09:00:00Z");
    expect([logons, session.state]).toEqual([["2027-03-12T16:00:00.000Z", "2027-03-15T08:00:00.000Z"], "ready"]);
    await session.logout();
    await listener.close();
  });
});
