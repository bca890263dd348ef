import { getEventListeners } from "node:events";
import { describe, expect, it } from "vitest";
import { connect, listen, memoryStore } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import { desk, order, report } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { loggedOnClient, venueRig } from "./support/rig.js";

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);
const LOGON = "35=A|34=1|98=0|108=30";

describe("a backlog", () => {
  it("is delivered a few milliseconds at a time", async () => {
    const { session, peer, clock } = await loggedOnClient();
    await peer.say(...upTo(100).map((n) => `35=8|34=${n + 1}|11=R${n}`));
    // Each handler takes two milliseconds without awaiting.
    session.onMessage(() => void (clock.after(2, () => {}), clock.step(clock.elapsed() + 2)));
    await Promise.resolve();
    expect(session.counters.delivered).toBeOneOf([3, 4]);
    await clock.settle();
    expect(session.counters.delivered).toBe(100);
  });

  it("that nothing takes is not healthy, and does not keep the next run from logging on", async () => {
    const { session, peer, store } = await loggedOnClient({ maxWaitingBytes: 1000 });
    await peer.say(...upTo(20).map((n) => `35=8|34=${n + 1}|11=R${n}`));
    expect(session.status).toMatchObject({ healthy: false, stoppedBy: expect.stringContaining("nothing takes them") });
    await session.close();
    const next = await loggedOnClient({ store, maxWaitingBytes: 1000 }, `35=A|34=${session.nextInbound}|98=0|108=30`);
    next.session.onMessage(() => {});
    await settle();
    expect(next.session.status).toMatchObject({ healthy: true, undelivered: 0 });
  });

  it("at both ends, whose handlers await their sends, is worked off in order", async () => {
    const clock = new TestClock();
    const shared = { port: 1, clock, transport: new MemoryTransport(clock), maxWaitingBytes: 20_000 };
    const onSession = (session) => session.onMessage(({ clOrdId }) => session.send(report(clOrdId)));
    await listen(desk.venue, { ...shared, peers: { ME: {} }, onSession });
    const client = await connect(desk.venue, { ...shared, host: "venue", senderCompId: "ME", targetCompId: "VENUE" });
    const seen: string[] = [];
    client.onMessage(({ clOrdId }) => seen.push(clOrdId) === 10 && client.send(order("LAST")));
    const ids = upTo(15_000).map((n) => `A${n}`);
    for (const id of ids) void client.send(order(id));
    await clock.settle();
    expect(seen).toEqual([...ids, "LAST"]);
    expect(client.counters).toMatchObject({ logons: 1, resent: 0 });
  });

  it("of all a listener's clients shares one budget, and leaves a quiet client its turn", async () => {
    const onSession = (session) =>
      session.onMessage(() => session.id.targetCompId !== "QUIET" && new Promise(() => {}));
    const { dial, listener } = await venueRig({ maxWaitingBytes: 1_000_000, onSession });
    const text = "x".repeat(10_000);
    for (const client of upTo(5)) {
      const peer = await dial(`49=C${client}|56=VENUE`);
      await peer.say(LOGON);
      for (const n of upTo(150)) await peer.say(`35=D|34=${n + 1}|11=A${n}|58=${text}`);
    }
    const waiting = listener.sessions.reduce((sum, { status }) => sum + status.undelivered, 0);
    expect(waiting * 10_000).toBeLessThan(1_000_000 + 5 * 80_000);
    await (await dial("49=QUIET|56=VENUE")).say(LOGON, "35=D|34=2|11=A1", "35=D|34=3|11=A2");
    expect(listener.sessions.at(-1)!.counters.delivered).toBe(2);
  });
});

describe("a peer that reads slowly", () => {
  it("is not dropped while it makes any progress", async () => {
    const { session, peer, clock, eventsOf } = await loggedOnClient();
    peer.connection.pause();
    for (const n of upTo(100)) session.send(order(`A${n}`, { text: "x".repeat(10_000) })).catch(() => {});
    const ours = (peer.connection as unknown as { other: { unsentBytes: number } }).other;
    for (const n of upTo(10)) {
      await clock.advance(20_000);
      ours.unsentBytes -= 1000;
      peer.write(`35=0|34=${n + 1}`);
    }
    expect(eventsOf("disconnected")).toEqual([]);
  });
});

describe("under a rate limit, a cancel", () => {
  const cancel = (origClOrdId: string) => new desk.OrderCancelRequest({ clOrdId: `X${origClOrdId}`, origClOrdId });

  it("goes ahead of orders, but not of the order that it names", async () => {
    const { session, peer, clock } = await loggedOnClient({ policy: { rateLimit: { messages: 1, seconds: 1 } } });
    const sends = [...upTo(5).map((n) => order(`A${n}`)), cancel("A3"), cancel("A1")].map((message) =>
      session.send(message),
    );
    await clock.advance(7000);
    await Promise.all(sends);
    expect(
      peer
        .take()
        .map((message) => /11=(\w+)/.exec(message)![1])
        .join(),
    ).toBe("A1,XA1,A2,A3,XA3,A4,A5");
  });
});

describe("messages that wait", () => {
  it("add one listener to a signal that they share, and are let go when it aborts", async () => {
    const { session, network } = await loggedOnClient({ store: memoryStore() });
    network.cut();
    await settle();
    const withdrawal = new AbortController();
    const { signal } = withdrawal;
    const outcomes = upTo(100).flatMap((n) => [
      session.send(order(`A${n}`), { signal }),
      session.request(order(`B${n}`), desk.ExecutionReport, { signal }),
    ]);
    expect([getEventListeners(signal, "abort").length, session.status.waiting]).toEqual([1, 200]);
    withdrawal.abort("Enough");
    expect(session.status.waiting).toBe(0);
    expect(new Set((await Promise.allSettled(outcomes)).map((outcome) => Reflect.get(outcome, "reason")))).toEqual(
      new Set(["Enough"]),
    );
  });
});

describe("connections that await a Logon", () => {
  it("are capped, the oldest going first, and do not disturb a session", async () => {
    const { dial, logOn, refusals } = await venueRig({ maxPendingLogons: 2 });
    const [known, first] = [await logOn(), await dial()];
    const others = [await dial(), await dial()];
    await settle();
    expect([known, first, ...others].map(({ isClosed }) => isClosed)).toEqual([false, true, false, false]);
    expect(refusals).toEqual(["More than maxPendingLogons (2) connections await a Logon"]);
  });

  it("are dropped for a whole Logon of more than 64 KB", async () => {
    const { logOn, refusals } = await venueRig();
    await logOn(`${LOGON}|95=130000|96=${"x".repeat(130_000)}`);
    expect(refusals).toEqual(["No Logon in the first 65536 bytes"]);
  });
});
