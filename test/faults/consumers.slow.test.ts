import { describe, expect, it, onTestFinished } from "vitest";
import { type Clock, type Session, type SessionEvent, connect, fileStore, listen } from "venuec/session";
import { desk, order, report } from "../session/support/desk.js";
import { scratchFolders } from "../support/environment.js";
import { until } from "../support/until.js";
import { plainPeer } from "./support/plain-peer.js";

const newFolder = scratchFolders();

/** A venue that answers each order with a report. */
async function openVenue(options = {}) {
  const events: SessionEvent[] = [];
  const listener = await listen(desk.venue, {
    port: 0,
    senderCompId: "VENUE",
    authenticate: () => true,
    store: fileStore(newFolder(), { fsync: "never" }),
    onEvent: (event) => events.push(event),
    onSession: (session) => session.onMessage(({ clOrdId }) => session.send(report(clOrdId))),
    ...options,
  });
  onTestFinished(async () => {
    await Promise.all(listener.sessions.map((session) => session.close()));
    await listener.close();
  });
  const address = { host: "127.0.0.1", port: listener.port, senderCompId: "ME", targetCompId: "VENUE" };
  return { listener, events, address };
}

describe("a peer that stops reading", () => {
  const [COUNT, TEXT] = [4000, "x".repeat(16_000)];

  /** Sends 64 MB, which is far more than the sockets hold. */
  function flood(session: Session) {
    const progress = { stored: 0 };
    for (let index = 1; index <= COUNT; index++) {
      session.send(report(`${index}`, { text: TEXT })).then(
        () => progress.stored++,
        () => {},
      );
    }
    return progress;
  }

  it("holds up only its own session, and gets everything in order when it reads again", async () => {
    const { listener, address } = await openVenue();
    const peer = await plainPeer(listener.port, "SLOW", 60);
    peer.socket.pause();
    const progress = flood(listener.sessions[0]!);
    const other = await connect(desk.venue, address);
    // Each round trip takes turns of the event loop, in which the flood would go on if it could.
    for (let calm = 0; calm < 50; calm++) {
      const { stored } = progress;
      expect(await other.request(order("other"), desk.ExecutionReport)).toMatchObject({ clOrdId: "other" });
      if (progress.stored > stored) calm = 0;
    }
    await other.logout();
    expect(progress.stored).toBeLessThan(COUNT / 2);

    peer.socket.resume();
    const ids = () => peer.received.flatMap(({ fields }) => fields[11] ?? []);
    await until("all has arrived", () => ids().length >= COUNT);
    expect(ids()).toEqual(Array.from({ length: COUNT }, (_, index) => `${index + 1}`));
  });

  it("is dropped, with the reason, if it never does", async () => {
    const SPEED = 20;
    const clock: Clock = {
      now: Date.now,
      elapsed: () => SPEED * performance.now(),
      after(delay, callback) {
        const timer = setTimeout(callback, delay / SPEED);
        return () => clearTimeout(timer);
      },
    };
    const { listener, events } = await openVenue({
      clock,
      logonTimeoutSeconds: 3600,
      policy: { heartbeat: { min: 0 } },
    });
    (await plainPeer(listener.port, "SLOW", 0)).socket.pause();
    flood(listener.sessions[0]!);
    const disconnection = () => events.find((event) => event.type === "disconnected");
    await until("the peer is dropped", disconnection);
    expect(disconnection()!.error).toMatchObject({ code: "limit", message: "The peer has not read for 30 seconds" });
  });
});

describe("a handler that throws", () => {
  it("stops delivery but not the session, and its message comes again after a restart", async () => {
    const { address } = await openVenue();
    const [store, events, handled] = [fileStore(newFolder()), [] as SessionEvent[], [] as string[]];
    const first = await connect(desk.venue, { ...address, store, onEvent: (event) => events.push(event) });
    first.onMessage(({ clOrdId }) => {
      if (clOrdId === "B") throw new Error("no such order");
      handled.push(clOrdId);
    });
    await Promise.all(["A", "B", "C"].map((clOrdId) => first.send(order(clOrdId))));
    await until("the last two reports wait", () => handled.length === 1 && first.status.undelivered === 2);
    expect(events.at(-1)).toMatchObject({ type: "delivery-stopped", seqNum: 3, error: { message: "no such order" } });
    expect([first.state, handled]).toEqual(["ready", ["A"]]);
    await first.logout();

    const second = await connect(desk.venue, { ...address, store, reconnect: { fromStart: true, delaySeconds: 0.05 } });
    second.onMessage(({ clOrdId, header }) => handled.push(`${clOrdId} ${header.possDupFlag ? "again" : "new"}`));
    await second.send(order("D"));
    await until("the last report is handled", () => handled.length === 4);
    expect(handled).toEqual(["A", "B again", "C again", "D new"]);
    await second.logout();
  });
});
