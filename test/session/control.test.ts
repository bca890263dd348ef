import { describe, expect, it } from "vitest";
import { createSession, memoryStore } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import { desk, order, report } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { QUIET, loggedOnClient, venueRig } from "./support/rig.js";
import { ScriptedPeer } from "./support/scripted-peer.js";

const logon = (seqNum: number, more = "") => `35=A|34=${seqNum}|98=0|108=30${more}`;
const DAY = { timeZone: "UTC", start: "08:00", end: "17:00" };

async function created(options = {}, start?: string) {
  const clock = new TestClock(start);
  const [transport, peers] = [new MemoryTransport(clock), [] as ScriptedPeer[]];
  const header = { beginString: "FIX.4.4", names: "49=VENUE|56=ME" };
  await transport.serve({ port: 1 }, (connection) => peers.push(new ScriptedPeer(connection, clock, header)));
  const names = { host: "venue", port: 1, senderCompId: "ME", targetCompId: "VENUE" };
  const session = await createSession(desk.venue, {
    ...names,
    clock,
    transport,
    store: memoryStore(),
    quiet: QUIET,
    ...options,
  });
  return { session, clock, peers };
}

async function history(session, options?: object) {
  const lines: string[] = [];
  for await (const { direction, seqNum, message, handled } of session.history(options)) {
    lines.push(`${direction} ${seqNum} ${message.clOrdId}${handled ? "" : " waits"}`);
  }
  return lines;
}

describe("createSession", () => {
  it("gives a session that is healthy while it waits for its schedule, and not while its Logon is unanswered", async () => {
    const { session, clock, peers } = await created({ schedule: DAY }, "2026-03-02T07:59:00Z");
    expect(session.status).toMatchObject({ state: "paused", healthy: false, inSchedule: false });
    await session.setNumbers({ nextOutbound: 12, nextInbound: 34 });
    session.resume();
    expect(session.status).toMatchObject({ state: "disconnected", healthy: true });
    await clock.advance(60_000);
    expect(session.status).toMatchObject({ state: "logging-on", healthy: false, inSchedule: true });
    expect(await peers[0]!.say(logon(34))).toEqual([logon(12)]);
    const at = "2026-03-02T08:00:00.000Z";
    expect(session.status).toEqual({
      ...{ state: "ready", healthy: true, inSchedule: true, nextInbound: 35, nextOutbound: 13 },
      ...{ waiting: 0, undelivered: 0, unconfirmed: 0, lastReceivedAt: at, lastSentAt: at, lastLogonAt: at },
    });
  });

  it("pauses where its number is too low, and goes on once that is set", async () => {
    const { session, clock, peers } = await created();
    session.resume();
    await clock.settle();
    await peers[0]!.say("35=5|34=1|58=MsgSeqNum too low, expecting 7 but received 1");
    expect(session.status).toMatchObject({ state: "paused", stoppedBy: expect.stringContaining("expecting 7") });
    await session.setNumbers({ nextOutbound: 7 });
    session.resume();
    await clock.settle();
    expect([await peers[1]!.say(logon(1)), session.status.healthy]).toEqual([[logon(7)], true]);
  });
});

describe("pause", () => {
  it("logs out and stays out, and after the inbound number is set back the replay is delivered", async () => {
    const rig = await loggedOnClient();
    const { session, clock } = rig;
    const seen: string[] = [];
    session.onMessage(({ clOrdId }) => seen.push(clOrdId));
    await rig.peer.say("35=8|34=2|11=A1");
    await expect(session.setNumbers({ nextInbound: 2 })).rejects.toMatchObject({ code: "connected" });
    await Promise.all([session.pause(), rig.peer.say("35=5|34=3")]);
    await clock.advance(60_000);
    expect([session.state, rig.peers.length]).toEqual(["paused", 1]);
    await expect(session.setNumbers({ nextInbound: 0 })).rejects.toThrow("nextInbound must be a whole number from 1");
    await session.setNumbers({ nextInbound: 2 });
    session.resume();
    await settle();
    expect(await rig.peer.say(logon(4))).toEqual([logon(3), "35=2|34=4|7=2|16=0"]);
    await rig.peer.say("35=8|34=2|43=Y|122=NOW|11=A1", "35=4|34=3|43=Y|122=NOW|123=Y|36=5");
    expect([seen, session.state, session.counters.logons]).toEqual([["A1", "A1"], "ready", 2]);
  });

  it("makes a listener refuse the peer, and setting the outbound number back reports what was unconfirmed", async () => {
    const rig = await venueRig({ senderCompId: "VENUE" });
    const session = await rig.listener.open("ME");
    await Promise.all([session.pause(), session.send(report("R1"))]);
    expect(await (await rig.dial()).say(logon(1))).toEqual(["35=5|34=1|58=The session is paused"]);
    await session.setNumbers({ nextOutbound: 1 });
    expect(rig.eventsOf("unconfirmed")).toMatchObject([{ cause: "numbers-set", messages: [{ seqNum: 1 }] }]);
    session.resume();
    expect(await (await rig.dial()).say(logon(1))).toEqual([logon(1)]);
  });
});

describe("reset", () => {
  async function asked() {
    const rig = await loggedOnClient();
    await rig.session.send(order("A1"));
    const outcome = rig.session.reset().catch((error) => error);
    const later = rig.session.send(order("A2")).catch(({ code }) => code);
    expect(await rig.peer.say()).toEqual(["35=D|34=2|11=A1", "35=1|34=3|112=RESET"]);
    expect(await rig.peer.say("35=0|34=2|112=RESET")).toEqual([logon(1, "|141=Y")]);
    return Object.assign(rig, { outcome, later });
  }

  it("has everything confirmed first, and takes messages with the old numbers until the answer", async () => {
    const { peer, session, outcome, eventsOf } = await asked();
    expect(await peer.say("35=8|34=3|11=OLD", logon(1, "|141=Y"))).toEqual(["35=D|34=2|11=A2"]);
    expect([await outcome, eventsOf("unconfirmed"), session.status]).toMatchObject([
      undefined,
      [],
      { nextInbound: 2, undelivered: 1 },
    ]);
  });

  it("leaves the numbers alone where the peer rejects it", async () => {
    const { peer, outcome } = await asked();
    expect(await peer.say("35=3|34=3|45=1|372=A|58=No")).toEqual(["35=D|34=4|11=A2"]);
    expect(await outcome).toMatchObject({ code: "refused" });
  });

  it("is made by the next Logon, also after a restart, where no answer came", async () => {
    const { clock, outcome, later, session, store } = await asked();
    await clock.advance(10_000);
    expect([await outcome, await later]).toMatchObject([{ code: "refused" }, "expired"]);
    await session.close();
    const next = await loggedOnClient({ store }, logon(1, "|141=Y"));
    expect([next.peer.heard, next.session.state]).toEqual([[expect.stringMatching(/\|34=1\|.*\|141=Y\|/)], "ready"]);
  });

  it("is given up, and the old numbers go on, where the peer ignores that too", async () => {
    const rig = await asked();
    await rig.clock.advance(11_000);
    await rig.peer.say(logon(3));
    await rig.clock.advance(2000);
    expect([await rig.peer.say(logon(4)), rig.eventsOf("reset")]).toEqual([[logon(4), "35=2|34=5|7=3|16=0"], []]);
  });

  it("is refused where the venue forbids it", async () => {
    const { session } = await loggedOnClient({ policy: { resetOnLogon: "forbidden" } });
    await expect(session.reset()).rejects.toThrow("does not let a Logon reset");
  });
});

describe("a running session", () => {
  it("measures a ping, and fails one that the connection's end overtakes", async () => {
    const { session, peer, clock, network } = await loggedOnClient();
    const ping = session.ping();
    await clock.advance(40);
    expect([await peer.say("35=0|34=2|112=PING1"), await ping]).toEqual([["35=1|34=2|112=PING1"], 40]);
    const second = session.ping();
    network.cut();
    await expect(second).rejects.toMatchObject({ code: "disconnected" });
    await expect(session.ping()).rejects.toThrow("not ready");
  });

  it("delivers again, once, what it is told to ask for", async () => {
    const { session, peer } = await loggedOnClient();
    const seen: string[] = [];
    session.onMessage(({ clOrdId }) => seen.push(clOrdId));
    await peer.say("35=8|34=2|11=A1", "35=8|34=3|11=A2");
    await expect(session.requestResend(4)).rejects.toThrow("from must be a whole number from 1 to 3");
    await session.requestResend(3);
    const again = (seqNum: number) => `35=8|34=${seqNum}|43=Y|122=NOW|11=A${seqNum - 1}`;
    expect(await peer.say(again(2), again(3), again(3))).toEqual(["35=2|34=2|7=3|16=3"]);
    expect([seen, session.nextInbound]).toEqual([["A1", "A2", "A2"], 4]);
  });

  it("shows the messages that wait, and withdraws those that are meant", async () => {
    const { session } = await loggedOnClient({ policy: { rateLimit: { messages: 1, seconds: 60 } } });
    const sends = ["A1", "A2", "A3"].map((id) => session.send(order(id)).catch(({ code }) => code));
    expect(session.withdraw(({ clOrdId }) => clOrdId !== "A3")).toBe(1);
    expect([await sends[0], await sends[1], session.waiting]).toMatchObject([2, "withdrawn", [{ clOrdId: "A3" }]]);
  });

  it("has a history of both directions, which reaches before a reset if asked", async () => {
    const { session, peer } = await loggedOnClient();
    await session.send(order("A1"));
    await peer.say("35=8|34=2|11=R1");
    expect(await history(session)).toEqual(["out 2 A1", "in 2 R1 waits"]);
    session.onMessage(() => {});
    await peer.say(logon(1, "|141=Y"), "35=8|34=2|11=R2");
    expect(await history(session)).toEqual(["in 2 R2"]);
    expect((await history(session, { since: new Date(0) })).at(-1)).toBe("in 2 R2");
  });

  it("shows each message to an observer, and awaits it before the handlers", async () => {
    const { session, peer } = await loggedOnClient();
    const seen: string[] = [];
    const note =
      (step: string) =>
      ({ clOrdId }) =>
        void seen.push(`${step} ${clOrdId}`);
    session.observe({
      sent: note("sent"),
      arrived: note("arrived"),
      received: (message) => Promise.resolve(message).then(note("received")),
    } as never);
    await session.send(order("A1"));
    await peer.say("35=8|34=2|11=R1");
    expect(seen).toEqual(["sent A1", "arrived R1"]);
    session.onMessage(note("handled"));
    await settle();
    expect(seen.slice(2)).toEqual(["received R1", "handled R1"]);
  });

  it("gives notice of the close, and tells it from a failure", async () => {
    const rig = await loggedOnClient({ schedule: DAY, closingNoticeSeconds: 10, start: "2026-03-02T16:59:40Z" });
    rig.network.cut();
    await rig.clock.advance(1000);
    await rig.peer.say(logon(2));
    await rig.clock.advance(8999);
    expect(rig.eventsOf("closing-soon")).toEqual([]);
    await rig.clock.advance(10_001);
    await rig.peer.say("35=5|34=3");
    expect(rig.eventsOf("closing-soon")).toMatchObject([{ closesAt: new Date("2026-03-02T17:00:00Z") }]);
    expect(rig.eventsOf("disconnected")).toMatchObject([{ scheduled: false }, { scheduled: true }]);
    expect(rig.session.status).toMatchObject({ healthy: true, inSchedule: false });
  });
});

describe("a listener's peers", () => {
  it("are added and removed while the others go on", async () => {
    const { listener, dial, logOn, refusals } = await venueRig({ peers: { ME: {} } });
    const me = await logOn();
    listener.addPeer("YOU", { password: "secret" });
    const you = await dial("49=YOU|56=VENUE");
    expect(await you.say(logon(1, "|554=secret"))).toEqual([logon(1)]);
    await Promise.all([listener.removePeer("YOU"), you.say("35=5|34=2")]);
    await (await dial("49=YOU|56=VENUE")).say(logon(3, "|554=secret"));
    expect([refusals, me.isClosed, listener.sessions.length]).toEqual([
      ['SenderCompID (49) "YOU" is not known'],
      false,
      1,
    ]);
  });
});
