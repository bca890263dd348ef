import { afterEach, describe, expect, it, vi } from "vitest";
import { fileStore, memoryStore, problemsOf } from "venuec/session";
import { scratchFolders } from "../support/environment.js";
import { until } from "../support/until.js";
import { controlledStore, storedText } from "./support/controlled-store.js";
import { desk, order, report } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { PORT, clientRig, loggedOnClient, stateOf, venueRig } from "./support/rig.js";
import { compile } from "./support/variants.js";

const logon = (seqNum: number, more = "") => `35=A|34=${seqNum}|98=0|108=30${more}`;
const DAY = { timeZone: "UTC", start: "08:00", end: "17:00" };
const failure = (promise: Promise<unknown>) => promise.catch((error) => error);
const idsOf = (events) => events.flatMap(({ messages }) => messages.map(({ message }) => message.clOrdId));
const newFolder = scratchFolders();

async function reconnect(rig: Awaited<ReturnType<typeof loggedOnClient>>) {
  rig.network.cut();
  await rig.clock.advance(1000);
  return rig.peer.take();
}

afterEach(() => vi.restoreAllMocks());

describe("a message that is never numbered", () => {
  it("expires after five seconds of an outage, and does not go out after it", async () => {
    const rig = await loggedOnClient();
    await reconnect(rig);
    const sending = failure(rig.session.send(order("A1")));
    await rig.clock.advance(4999);
    expect(await stateOf(sending)).toBe("pending");
    await rig.clock.advance(1);
    expect(await sending).toMatchObject({ code: "expired" });
    expect(await rig.peer.say(logon(2))).toEqual([]);
  });

  it("expires behind a gap that does not close", async () => {
    const { session, clock } = await loggedOnClient({}, logon(3));
    const sending = failure(session.send(order("A1")));
    await clock.advance(5000);
    expect(await sending).toMatchObject({ code: "expired" });
  });

  it.each([
    ["with a schedule", { schedule: DAY }, "out-of-schedule"],
    ["without one", {}, "expired"],
  ])("is rejected when a suspended host wakes the next day, %s", async (_, options, code) => {
    const policy = { rateLimit: { messages: 1, seconds: 1 } };
    const { session, clock, peer } = await loggedOnClient({ ...options, policy, start: "2026-03-02T16:00:00Z" });
    await session.send(order("A1"));
    const sending = failure(session.send(order("A2")));
    clock.set("2026-03-03T09:00:00Z");
    await clock.advance(2000);
    expect(await sending).toMatchObject({ code });
    expect(peer.heard.join()).not.toContain("A2");
  });

  it("is refused while delivery is stopped, unless it is a cancel", async () => {
    const { session, peer } = await loggedOnClient();
    session.onMessage(() => JSON.parse(""));
    await peer.say("35=8|34=2|11=A1");
    expect(session.status).toMatchObject({
      state: "ready",
      healthy: false,
      undelivered: 1,
      stoppedBy: expect.stringMatching(/JSON/),
    });
    expect(await failure(session.send(order("A2")))).toMatchObject({ code: "delivery-stopped" });
    expect(await session.send(new desk.OrderCancelRequest({ clOrdId: "C1", origClOrdId: "A1" }))).toBe(2);
  });

  it("is refused beyond maxQueuedMessages", async () => {
    const rig = await loggedOnClient({ maxQueuedMessages: 2 });
    await reconnect(rig);
    const sends = ["A1", "A2", "A3"].map((id) => failure(rig.session.send(order(id))));
    await rig.peer.say(logon(2));
    expect(await Promise.all(sends)).toMatchObject([
      3,
      4,
      { code: "limit", message: expect.stringMatching(/maxQueuedMessages \(2\)/) },
    ]);
  });

  it("is refused where it is longer than the peer's MaxMessageSize", async () => {
    const { session } = await loggedOnClient({}, logon(1, "|383=200"));
    await expect(session.send(order("A1", { text: "x".repeat(200) }))).rejects.toThrow("MaxMessageSize (383) is 200");
    expect(await session.send(order("A2"))).toBe(2);
  });
});

describe("a stored message", () => {
  it.each([
    ["NextExpectedMsgSeqNum", async (rig) => (await reconnect(rig), rig.peer.say(logon(2, "|789=3")))],
    ["LastMsgSeqNumProcessed", (rig) => rig.peer.say("35=0|34=2|369=2")],
    ["an answered TestRequest", async (rig) => (await rig.clock.advance(36_000), rig.peer.say("35=0|34=2|112=TEST"))],
    ["the answer to our Logout", (rig) => Promise.all([rig.session.pause(), rig.peer.say("35=5|34=2")])],
    ["the peer's orderly Logout", (rig) => rig.peer.say("35=5|34=2|58=End of day")],
  ])("is confirmed by %s", async (_, prove) => {
    const rig = await loggedOnClient();
    await rig.session.send(order("A1"));
    expect(rig.session.status.unconfirmed).toBe(1);
    await prove(rig);
    expect(rig.session.status.unconfirmed).toBe(0);
  });

  it.each([
    ["a Logout over a fault", (rig) => rig.peer.say("35=5|34=2|58=Heartbeat timeout")],
    [
      "a Logout from a peer that has just asked for it",
      (rig) => Promise.all([rig.session.pause(), rig.peer.say("35=2|34=2|7=2|16=0", "35=5|34=3")]),
    ],
    ["a Heartbeat that answers nothing", (rig) => rig.peer.say("35=0|34=2|112=TEST")],
  ])("is not confirmed by %s", async (_, mislead) => {
    const rig = await loggedOnClient();
    await rig.session.send(order("A1"));
    await mislead(rig);
    expect(rig.session.status.unconfirmed).toBe(1);
  });

  it("is not taken for received by the peer, where we log out with a gap open", async () => {
    const { session, peer } = await loggedOnClient({}, logon(3));
    void session.logout("Bye");
    expect(await peer.say()).toEqual(["35=5|34=3|58=Messages from 1 were not resent. Bye"]);
  });

  it("is reported when the period ends without proof, and only once", async () => {
    const { session, network, clock, eventsOf } = await loggedOnClient({
      schedule: DAY,
      start: "2026-03-02T16:59:59Z",
    });
    await session.send(order("A1"));
    network.cut();
    await clock.advance(2000);
    expect(eventsOf("unconfirmed")).toMatchObject([
      { cause: "reset", messages: [{ seqNum: 2, message: { clOrdId: "A1" } }] },
    ]);
    clock.set("2026-03-03T08:00:00Z");
    await clock.advance(61_000);
    expect([eventsOf("reset").length, eventsOf("unconfirmed").length]).toEqual([1, 1]);
  });

  it.each([
    ["each Logon resets", { reset: "each-logon" }, "reset"],
    ["the venue has no recovery", { policy: { recovery: "none" } }, "no-recovery"],
  ])("is reported when the connection is lost and %s", async (_, options, cause) => {
    const rig = await loggedOnClient(options);
    await rig.session.send(order("A1"));
    await reconnect(rig);
    expect(rig.eventsOf("unconfirmed")).toMatchObject([{ cause, messages: [{ seqNum: 2 }] }]);
  });

  it("is reported by the next run, where that resets, as a warning too", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const { session, store } = await loggedOnClient();
    await session.send(order("A1"));
    await session.close();
    const next = await loggedOnClient({ store, reset: "first-logon", quiet: [] }, logon(1, "|141=Y"));
    await settle();
    expect(idsOf(next.eventsOf("unconfirmed"))).toEqual(["A1"]);
    expect(warn.mock.calls).toEqual([
      [expect.stringContaining("1 message from number 2 may not have arrived"), "SessionWarning"],
    ]);
  });

  it("is reported where shouldResend declines it, or where it ends with a session that has no store", async () => {
    const declining = await loggedOnClient({ shouldResend: () => false });
    await declining.session.send(order("A1"));
    await declining.peer.say("35=2|34=2|7=2|16=0");
    const storeless = await loggedOnClient({ store: undefined });
    await storeless.session.send(order("A2"));
    await storeless.session.close();
    expect([declining, storeless].map(({ eventsOf }) => idsOf(eventsOf("unconfirmed")))).toEqual([["A1"], ["A2"]]);
  });

  it.each(["35=3|34=2|45=2|58=No", "35=j|34=2|45=2|372=D|380=0|58=No", "35=j|34=2|372=D|379=A1|380=0|58=No"])(
    "comes with the event for %s",
    async (rejection) => {
      const { session, peer, eventsOf } = await loggedOnClient();
      await Promise.all([session.send(order("A1")), session.send(order("A2"))]);
      await peer.say(rejection);
      expect(eventsOf("rejected")).toMatchObject([{ refSeqNum: 2, text: "No", message: { clOrdId: "A1" } }]);
    },
  );

  it("is resent validly after the clock has gone back", async () => {
    const { session, peer, clock } = await loggedOnClient();
    await session.send(order("A1"));
    clock.set("2026-03-02T08:59:30Z");
    await peer.say("35=2|34=2|7=2|16=0");
    expect(peer.heard.at(-1)).toContain("|43=Y|52=20260302-08:59:30.000|122=20260302-08:59:30.000|11=A1|");
  });
});

describe("a message that has arrived", () => {
  it("is in the store before its handler runs", async () => {
    const { store, control } = controlledStore();
    const { session, peer } = await loggedOnClient({ store });
    const seen: string[] = [];
    session.onMessage(({ clOrdId }) => seen.push(clOrdId));
    const release = control.hold("beforeCommit");
    await peer.say("35=8|34=2|11=A1");
    expect(seen).toEqual([]);
    release();
    await settle();
    expect(seen).toEqual(["A1"]);
  });

  it("is kept through a full disk, and delivered when there is room", async () => {
    const { store, control } = controlledStore();
    const { session, peer, clock } = await loggedOnClient({ store });
    const seen: string[] = [];
    session.onMessage(({ clOrdId }) => seen.push(clOrdId));
    control.beforeCommit = () => Promise.reject(new Error("ENOSPC"));
    await peer.say("35=8|34=2|11=A1");
    expect([seen, session.status]).toMatchObject([[], { healthy: false, stoppedBy: "ENOSPC" }]);
    control.beforeCommit = () => {};
    await clock.advance(500);
    expect([seen, session.status.healthy]).toEqual([["A1"], true]);
  });

  it("is delivered the next morning, where its handler threw just before the close", async () => {
    const [folder, seen] = [newFolder(), [] as string[]];
    const run = async (start: string) => {
      const rig = await clientRig({ store: fileStore(folder), schedule: DAY, start });
      await until("the Logon is sent", () => rig.peers[0]?.heard.length);
      await rig.peer.say(logon(1));
      return { ...rig, session: await rig.connecting };
    };
    const evening = await run("2026-03-02T16:58:00Z");
    evening.session.onMessage(() => JSON.parse(""));
    await evening.peer.say("35=8|34=2|11=A1", "35=8|34=3|11=A2");
    await evening.session.close();
    const morning = await run("2026-03-03T08:00:00Z");
    morning.session.onMessage(({ clOrdId }) => seen.push(clOrdId));
    await until("both are delivered", () => seen.length === 2);
    expect([seen, morning.session.nextInbound]).toEqual([["A1", "A2"], 2]);
    await morning.session.close();
  });

  it("starts no handler once the lease may have ended", async () => {
    const { store, control } = controlledStore();
    const { session, peer } = await loggedOnClient({ store });
    await peer.say("35=8|34=2|11=A1", "35=8|34=3|11=A2");
    const seen: string[] = [];
    session.onMessage(({ clOrdId }) => seen.push(clOrdId) && (control.isHeld = false));
    await settle();
    control.loss.abort(new Error("The lease has run out"));
    await session.closed;
    expect(seen).toEqual(["A1"]);
  });

  it("reaches its class's handler and its request although it has an unknown tag", async () => {
    const { session, peer } = await loggedOnClient();
    const seen: object[] = [];
    session.on(desk.ExecutionReport, (message) => seen.push(message));
    const reply = session.request(order("A1"), desk.ExecutionReport);
    await peer.say();
    await peer.say("35=8|34=2|11=A1|9999=x");
    expect(seen).toEqual([await reply]);
    expect(problemsOf(seen[0]!)).toMatchObject([{ tag: 9999 }]);
  });

  it("stops delivery where it reports a trade and no handler takes it, until one takes its type", async () => {
    const layout = (ExecType: string) => ({
      type: "8",
      from: "venue",
      select: { ExecType },
      fields: { ExecType: "required" },
    });
    const split = await compile({ messages: { Ack: layout("New"), Fill: layout("Trade") } });
    const { session, peer, eventsOf } = await loggedOnClient({ venue: split.venue });
    const seen: string[] = [];
    session.on(split.Ack, () => {});
    await peer.say("35=8|34=2|150=F", "35=8|34=3|150=0");
    expect(eventsOf("delivery-stopped")).toMatchObject([{ seqNum: 2, error: { code: "unhandled" } }]);
    session.on("8" as never, ({ kind }) => seen.push(kind));
    await settle();
    expect([seen, session.status.healthy]).toEqual([["Fill", "Ack"], true]);
  });

  it("has its secret given to the handler, but neither stored nor given as a mask after a restart", async () => {
    const [store, seen] = [memoryStore(), [] as unknown[]];
    const onSession = (session) =>
      session.onMessage(({ password }) => seen.push(password) === 1 && new Promise(() => {}));
    const first = await venueRig({ store, onSession });
    await (await first.logOn()).say("35=BE|34=2|553=me|554=hunter2");
    const { session } = first;
    await session.close();
    expect(await storedText(store, session.id)).toContain("|553=me|554=***|");
    await (await venueRig({ store, onSession })).logOn(logon(3));
    expect(seen).toEqual(["hunter2", undefined]);
  });
});

describe("a message that is known to exist", () => {
  it("is asked for before a Logout is confirmed, and reported as lost by a later run that resets", async () => {
    const { session, peer, store } = await loggedOnClient();
    expect(await peer.say("35=5|34=5")).toEqual(["35=2|34=2|7=2|16=0"]);
    await session.close();
    const next = await loggedOnClient({ store, reset: "first-logon" }, logon(1, "|141=Y"));
    expect(next.eventsOf("lost")).toEqual([{ type: "lost", from: 2, to: 4 }]);
  });

  it("is asked for by a listener too", async () => {
    const peer = await (await venueRig()).logOn();
    expect(await peer.say("35=5|34=3")).toEqual(["35=2|34=2|7=2|16=0"]);
    expect(await peer.say("35=4|34=2|43=Y|122=NOW|123=Y|36=3")).toEqual(["35=5|34=3"]);
  });

  it("brings `rejected` at once where the venue will not resend it, and at last a stop", async () => {
    const { session, peer, clock, eventsOf } = await loggedOnClient({}, logon(900));
    await peer.say("35=3|34=901|45=2|58=Oldest available is 800");
    expect(eventsOf("rejected")).toMatchObject([{ refSeqNum: 2, text: "Oldest available is 800" }]);
    for (let seqNum = 902; !peer.isClosed; seqNum++)
      await peer.say(`35=0|34=${seqNum}`).then(() => clock.advance(30_000));
    expect(await session.closed).toMatchObject({
      code: "sequence",
      message: expect.stringMatching(/Oldest available is 800/),
    });
  });
});

describe("numbers that the two ends do not agree on", () => {
  it("end a Logon whose reset is not honoured, and stay as they were", async () => {
    const { session, store } = await loggedOnClient();
    await session.close();
    const { peer, connecting, eventsOf } = await clientRig({ store, reset: "first-logon" });
    expect(await peer.say(logon(599))).toEqual([
      logon(1, "|141=Y"),
      expect.stringMatching(/^35=5\|34=2\|58=The reset was not honoured/),
    ]);
    await expect(connecting).rejects.toThrow("not honoured");
    expect([eventsOf("reset"), (await store.open(session.id)).state]).toMatchObject([
      [],
      { nextOutbound: 2, nextInbound: 2 },
    ]);
  });

  it("are refused by a listener that resets at each Logon, which asks for nothing", async () => {
    const peer = await (await venueRig({ reset: "each-logon" })).dial();
    expect([await peer.say(logon(4)), peer.isClosed]).toEqual([
      [expect.stringMatching(/^35=5\|34=1\|.*must be 1, not 4/)],
      true,
    ]);
  });

  it("are an error that names the ways out where no store was given", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const ways = /no store was given.*fileStore.*first-logon.*memoryStore/;
    const client = await clientRig({ store: undefined });
    await client.peer.say(logon(5));
    await expect(client.connecting).rejects.toThrow(ways);
    const peer = await (await venueRig({ store: undefined })).dial();
    expect(await peer.say(logon(5))).toEqual([expect.stringMatching(ways)]);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(ways), "SessionWarning"]]);
  });

  it.each([
    "35=5|34=9|58=MsgSeqNum too low, expecting 7 but received 1",
    "35=5|34=9|1409=9",
    "35=5|34=9|58=Sequence number is less than expected",
  ])("stop the session at %s, and burn no number", async (refusal) => {
    const { peer, connecting, store, clock, peers } = await clientRig({ reconnect: { fromStart: true } });
    await peer.say(refusal);
    await expect(connecting).rejects.toMatchObject({ name: "LogonRefusedError", code: "sequence" });
    await clock.advance(60_000);
    const id = { beginString: "FIX.4.4", senderCompId: "ME", targetCompId: "VENUE", qualifier: "" };
    expect([peers.length, (await store.open(id)).state.nextOutbound]).toEqual([1, 1]);
  });

  it("stop it too where the peer's number is too low, which would otherwise rise until it passed", async () => {
    const rig = await loggedOnClient();
    await reconnect(rig);
    await rig.peer.say(logon(1));
    expect(await rig.session.closed).toMatchObject({
      code: "sequence",
      message: expect.stringMatching(/expecting 2 but received 1/),
    });
  });

  it("rise only so far where the venue refuses without a word", async () => {
    const rig = await clientRig({
      policy: { silentRefusals: ["sequence"] },
      reconnect: { fromStart: true, maxDelaySeconds: 1 },
    });
    for (let attempt = 0; attempt < 6; attempt++) await reconnect(rig as never);
    expect(rig.peers.map(({ heard }) => /\|34=(\d+)/.exec(heard[0]!)![1]).join()).toBe("1,2,3,4,4,4,4");
  });

  it("are tried again, from 1, where the venue's clock is a little behind at the start of a period", async () => {
    const rig = await clientRig({ schedule: DAY, start: "2026-03-02T08:00:00Z", reconnect: { fromStart: true } });
    await rig.peer.say("35=5|34=9|58=MsgSeqNum too low, expecting 7 but received 1");
    await rig.clock.advance(2000);
    expect([rig.peers.length, rig.peer.take()]).toEqual([2, [logon(1)]]);
  });

  it("pause a listener's session, until the client starts again from 1", async () => {
    const rig = await venueRig();
    await (await rig.logOn(logon(40))).say("35=5|34=41|58=MsgSeqNum too low, expecting 30 but received 1");
    expect(rig.session.status).toMatchObject({ state: "paused", stoppedBy: expect.stringMatching(/too low/) });
    expect(await (await rig.dial()).say(logon(42))).toEqual(["35=5|34=1|58=The session is paused"]);
    await rig.logOn(logon(1, "|141=Y"));
    expect(rig.session.status).toMatchObject({ state: "ready", healthy: true });
  });
});

describe("a move to another site", () => {
  it("counts only once its Logon is accepted", async () => {
    const rig = await loggedOnClient({
      endpoints: [
        { host: "venue", port: PORT },
        { host: "venue", port: 2, site: "recovery" },
      ],
    });
    await rig.session.send(order("A1"));
    await Promise.all([rig.server.close(), rig.serve(2)]);
    expect(await reconnect(rig)).toEqual([logon(1)]);
    await rig.serve(PORT);
    rig.peer.connection.destroy();
    await rig.clock.advance(2000);
    expect(await rig.peer.say(logon(2), "35=2|34=3|7=2|16=2")).toEqual([logon(3), "35=D|34=2|43=Y|122=T|11=A1"]);
    expect(rig.eventsOf("reset")).toEqual([]);
  });
});

describe("a venue's reply at the end of a period", () => {
  it("is stored for the next, in which delivery goes on", async () => {
    let finish!: () => void;
    const slow = new Promise<void>((resolve) => (finish = resolve));
    const onSession = (session) => session.onMessage(({ clOrdId }) => slow.then(() => session.send(report(clOrdId))));
    const rig = await venueRig({ schedule: DAY, start: "2026-03-02T16:59:59Z", onSession });
    const evening = await rig.logOn();
    await evening.say("35=D|34=2|11=A1");
    await rig.clock.advance(1000);
    finish();
    await evening.say("35=5|34=3");
    await rig.clock.settle();
    rig.clock.set("2026-03-03T08:00:00Z");
    expect(await (await rig.dial()).say(logon(1), "35=2|34=2|7=1|16=1", "35=D|34=3|11=A2")).toEqual([
      logon(2),
      "35=8|34=1|43=Y|122=T|11=A1",
      "35=8|34=3|11=A2",
    ]);
  });
});

describe("a client's handler that could not send", () => {
  it("gets its message again once the session is ready", async () => {
    const rig = await loggedOnClient();
    await rig.peer.say("35=8|34=2|11=A1");
    await reconnect(rig);
    rig.session.onMessage(() => rig.session.send(order("HEDGE")));
    await rig.clock.advance(5000);
    expect(rig.eventsOf("delivery-stopped")).toMatchObject([{ error: { code: "expired" } }]);
    expect(await rig.peer.say(logon(3))).toEqual(["35=D|34=3|11=HEDGE"]);
  });
});

describe("request", () => {
  it("takes only the reply that echoes its id", async () => {
    const { session, peer } = await loggedOnClient();
    const reply = session.request(order("A1"), desk.ExecutionReport);
    await peer.say();
    await peer.say("35=8|34=2|11=OTHER", "35=8|34=3|11=A1");
    expect(await reply).toMatchObject({ clOrdId: "A1" });
  });

  it("says at a time-out whether it was stored, also where its commit was under way", async () => {
    const { store, control } = controlledStore();
    const { session, clock } = await loggedOnClient({ store, policy: { rateLimit: { messages: 1, seconds: 60 } } });
    const release = control.hold("beforeCommit");
    const outcomes = ["A1", "A2"].map((id) =>
      failure(session.request(order(id), desk.ExecutionReport, { timeoutSeconds: 1 })),
    );
    await clock.advance(1000);
    release();
    expect(await Promise.all(outcomes)).toMatchObject([
      { code: "timeout", seqNum: 2, message: expect.stringMatching(/went out as message 2/) },
      { code: "timeout", seqNum: undefined, message: expect.stringMatching(/was not sent, and never will be/) },
    ]);
    expect(session.waiting).toEqual([]);
  });

  it("carries a reply that is invalid, which still waits for onInvalid", async () => {
    const { session, peer } = await loggedOnClient();
    session.on(desk.ExecutionReport, () => {});
    const outcome = failure(session.request(order("A1"), desk.ExecutionReport));
    await peer.say();
    await peer.say("35=8|34=2|11=A1|58=");
    expect(await outcome).toMatchObject({ code: "invalid-reply", seqNum: 2, reply: { partial: { clOrdId: "A1" } } });
    expect(session.status.undelivered).toBe(1);
  });
});
