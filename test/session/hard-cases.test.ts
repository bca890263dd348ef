import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { afterEach, describe, expect, it, vi } from "vitest";
import { memoryStore } from "venuec/session";
import { controlledStore } from "./support/controlled-store.js";
import { desk, order } from "./support/desk.js";
import { clientRig, loggedOnClient, venueRig } from "./support/rig.js";
import { settle } from "./support/settle.js";
import { compile } from "./support/variants.js";

const logon = (seqNum: number, more = "") => `35=A|34=${seqNum}|98=0|108=30${more}`;
const DAY = { timeZone: "UTC", start: "08:00", end: "17:00" };
const failure = (promise: Promise<unknown>) => promise.catch((error) => error);

type Rig = Awaited<ReturnType<typeof loggedOnClient>>;

async function reconnect(rig: Rig) {
  rig.network.cut();
  await rig.clock.advance(1000);
  return rig.peer.take();
}

function booked({ session }: Rig): string[] {
  const seen: string[] = [];
  session.on(desk.ExecutionReport, ({ clOrdId }) => seen.push(clOrdId));
  return seen;
}

afterEach(() => vi.restoreAllMocks());

describe("a fill that waited behind a gap when its connection ended", () => {
  const resent = (seqNum: number) => `35=8|34=${seqNum}|43=Y|122=NOW|11=A${seqNum}`;

  it.each([
    ["resends it", [logon(5), resent(2), resent(3), resent(4)], ["A2", "A3", "A4"], []],
    ["fills over it", [logon(5), "35=4|34=2|43=Y|122=NOW|123=Y|36=6"], ["A4"], []],
    ["starts again from 1", [logon(1, "|141=Y"), "35=8|34=2|11=NEW"], ["A4", "NEW"], [{ from: 2, to: 3 }]],
  ])("is delivered once where the peer then %s", async (_, next, delivered, lost) => {
    const rig = await loggedOnClient();
    const seen = booked(rig);
    await rig.peer.say("35=8|34=4|11=A4");
    await reconnect(rig);
    await rig.peer.say(...next);
    expect([seen, rig.eventsOf("lost"), rig.session.state]).toMatchObject([delivered, lost, "ready"]);
  });

  it.each([
    ["the period ends", { schedule: DAY, start: "2026-03-02T16:59:59Z" }, (rig) => rig.clock.advance(12_000)],
    ["a session without a store closes", { store: undefined }, (rig) => rig.session.close()],
    [
      "an operator goes past the gap",
      {},
      async ({ session, clock }) => (await clock.advanceUntil(session.pause()), session.setNumbers({ nextInbound: 9 })),
    ],
  ])("is delivered where %s", async (_, options, end) => {
    const rig = await loggedOnClient(options);
    const seen = booked(rig);
    await rig.peer.say("35=8|34=4|11=A4");
    await end(rig);
    expect([seen, rig.eventsOf("lost")]).toEqual([["A4"], [{ type: "lost", from: 2, to: 3 }]]);
  });

  it("is not kept by a venue, since a client withdraws an order by filling over it", async () => {
    const rig = await venueRig();
    await (await rig.logOn()).say("35=D|34=3|11=STALE");
    rig.network.cut();
    await (await rig.logOn(logon(4))).say("35=4|34=2|43=Y|122=NOW|123=Y|36=5");
    expect([rig.received, rig.session.state]).toEqual([[], "ready"]);
  });
});

describe("a gap that does not close", () => {
  it("makes the session unhealthy as soon as the peer refuses it, and healthy when it closes", async () => {
    const { session, peer } = await loggedOnClient();
    await peer.say("35=0|34=3");
    expect(session.status.healthy).toBe(true);
    await peer.say("35=3|34=4|45=2|58=Not kept");
    expect(session.status).toMatchObject({
      healthy: false,
      stoppedBy: 'Messages from 2 were not resent: the peer says "Not kept"',
    });
    await peer.say("35=4|34=2|43=Y|122=NOW|123=Y|36=3");
    expect(session.status.healthy).toBe(true);
  });

  it("makes it unhealthy once the request has had to be repeated", async () => {
    const { session, peer, clock } = await loggedOnClient();
    for (const seqNum of [3, 4, 5]) await peer.say(`35=0|34=${seqNum}`).then(() => clock.advance(25_000));
    expect(session.status).toMatchObject({ state: "ready", healthy: false });
  });
});

describe("what follows the peer's Logout", () => {
  it("takes its proof back, where that is a ResendRequest", async () => {
    const { session, peer } = await loggedOnClient();
    await session.send(order("A1"));
    await peer.say("35=5|34=2", "35=2|34=3|7=2|16=0");
    expect([session.state, session.status.unconfirmed]).toEqual(["disconnected", 1]);
  });

  it("is reported as lost, where that is a fill and the next Logon resets", async () => {
    const { peer, eventsOf } = await loggedOnClient({ reset: "each-logon" });
    await peer.say("35=5|34=2", "35=8|34=3|11=LATE");
    expect(eventsOf("lost")).toEqual([{ type: "lost", from: 3, to: 3 }]);
  });
});

describe("a store that is behind", () => {
  it("leaves an order unconfirmed that goes out only after the peer's Logout", async () => {
    const { store, control } = controlledStore();
    const { session, peer } = await loggedOnClient({ store });
    await session.send(order("A1"));
    const release = control.hold("beforeCommit");
    void session.send(order("A2"));
    await peer.say("35=5|34=2");
    release();
    expect([await peer.say(), session.status.unconfirmed]).toEqual([["35=D|34=3|11=A2", "35=5|34=4"], 1]);
  });

  it("holds back a Logon that resets, until it has taken the fills from before", async () => {
    const { store, control } = controlledStore();
    const rig = await loggedOnClient({ store, reset: "each-logon" });
    control.beforeCommit = () => Promise.reject(new Error("ENOSPC"));
    await rig.peer.say("35=8|34=2|11=A1");
    expect(await reconnect(rig)).toEqual([]);
    control.beforeCommit = () => {};
    await rig.clock.advance(2000);
    expect([rig.peer.take(), rig.session.status.undelivered]).toEqual([[logon(1, "|141=Y")], 1]);
  });
});

describe("the answer to our Logout", () => {
  it("confirms our orders although the peer closes while the store is still busy", async () => {
    const { store, control } = controlledStore();
    const { session, peer } = await loggedOnClient({ store });
    await session.send(order("A1"));
    void session.pause();
    await peer.say();
    control.hold("beforeCommit");
    await peer.say("35=8|34=2|11=A1", "35=5|34=3");
    peer.connection.end();
    await settle();
    expect([session.state, session.status.unconfirmed]).toEqual(["paused", 0]);
  });
});

describe("a close in answer to our Logout", () => {
  it.each([
    [false, 0],
    [true, 1],
  ])("with confirmsLogout %s leaves %i unconfirmed", async (confirmsLogout, unconfirmed) => {
    const { session, peer } = await loggedOnClient({ policy: { confirmsLogout } });
    await session.send(order("A1"));
    await Promise.all([session.pause(), peer.say().then(() => peer.connection.end())]);
    expect(session.status.unconfirmed).toBe(unconfirmed);
  });
});

describe("a stop of delivery", () => {
  it("rejects the orders that still wait, and lets cancels go", async () => {
    const { session, peer, clock } = await loggedOnClient({ policy: { rateLimit: { messages: 1, seconds: 1 } } });
    session.onMessage(() => JSON.parse(""));
    const cancel = new desk.OrderCancelRequest({ clOrdId: "C1", origClOrdId: "A1" });
    const sends = [order("A1"), order("A2"), cancel].map((message) => failure(session.send(message)));
    await peer.say("35=8|34=2|11=A1");
    await clock.advance(3000);
    expect(await Promise.all(sends)).toMatchObject([2, { code: "delivery-stopped" }, 3]);
  });

  it("lasts where another session refused the handler's message, so that its first order is not repeated", async () => {
    const closed = await loggedOnClient({ schedule: DAY });
    closed.clock.set("2026-03-02T18:00:00Z");
    const { session, peer, clock } = await loggedOnClient();
    session.onMessage(async () => {
      await session.send(order("HEDGE"));
      await closed.session.send(order("ELSEWHERE"));
    });
    await peer.say("35=8|34=2|11=A1");
    await clock.advance(31_000);
    expect(peer.heard.filter((message) => message.includes("HEDGE"))).toHaveLength(1);
    expect(session.status.healthy).toBe(false);
  });
});

describe("messages that have waited a minute for the application", () => {
  async function minutePasses({ peer, clock, session }: Rig) {
    await clock.advance(30_000);
    await peer.say(`35=0|34=${session.nextInbound}`);
    await clock.advance(29_999);
    const before = session.status.healthy;
    await clock.advance(1);
    return [before, session.status.stoppedBy];
  }

  it("make the session unhealthy where a handler hangs", async () => {
    const rig = await loggedOnClient();
    rig.session.onMessage(() => new Promise(() => {}));
    await rig.peer.say("35=8|34=2|11=A1");
    expect(await minutePasses(rig)).toEqual([true, "The application has not finished message 2 in 60 seconds."]);
  });

  it.each([
    [["35=8|34=2|11=A1", "35=8|34=3|11=A2"], "Messages wait, and nothing takes them."],
    [["35=8|34=2|11=A1"], undefined],
  ])("do so after a loop was left only if it left some: %j", async (messages, stoppedBy) => {
    const rig = await loggedOnClient();
    await rig.peer.say(...messages);
    for await (const { clOrdId } of rig.session) if (clOrdId === "A1") break;
    expect(await minutePasses(rig)).toEqual([true, stoppedBy]);
  });
});

describe("an application that steers the session from an event", () => {
  it("loses no message by pausing at `unhandled`", async () => {
    const rig = await loggedOnClient();
    await rig.peer.say("35=B|34=2|148=Halt", "35=8|34=3|11=A1");
    rig.session.onEvent(({ type }) => type === "unhandled" && rig.session.pause());
    const seen = booked(rig);
    await settle();
    expect([seen, rig.eventsOf("unhandled").length]).toEqual([["A1"], 1]);
  });

  it("stays paused where it pauses a listener's session at `logon`", async () => {
    const rig = await venueRig({
      onSession: (session) => session.onEvent(({ type }) => type === "logon" && session.pause()),
    });
    await (await rig.logOn()).say("35=5|34=2");
    expect(rig.session.state).toBe("paused");
  });

  it("leaves no timer where it closes the session as the period ends", async () => {
    const rig = await loggedOnClient({ schedule: DAY, start: "2026-03-02T16:59:55Z" });
    await reconnect(rig);
    rig.session.onEvent(({ type }) => type === "disconnected" && rig.session.close());
    await rig.clock.advance(5000);
    expect([rig.session.state, rig.clock.pendingTimers]).toEqual(["closed", 0]);
  });
});

describe("an order that has waited too long", () => {
  it("expires although the Logon is read before its timer runs, as after a stall", async () => {
    const rig = await loggedOnClient();
    await reconnect(rig);
    const sending = failure(rig.session.send(order("A1")));
    const stalledUntil = rig.clock.elapsed() + 8000;
    vi.spyOn(rig.clock, "elapsed").mockReturnValue(stalledUntil);
    expect([await rig.peer.say(logon(2)), await sending]).toMatchObject([[], { code: "expired" }]);
  });

  it("is let go, as are a request that timed out and one that was withdrawn", async () => {
    setFlagsFromString("--expose-gc");
    const collect = runInNewContext("gc") as () => void;
    const rig = await loggedOnClient({ maxWaitSeconds: 2 });
    const { session, clock } = rig;
    await rig.server.close();
    await settle();
    const { signal } = new AbortController();
    const refs = ["TIMED-OUT", "EXPIRED", "WITHDRAWN"].map((id) => {
      const message = order(id);
      const timeoutSeconds = id === "TIMED-OUT" ? 1 : 3600;
      session.request(message, desk.ExecutionReport, { timeoutSeconds, signal }).catch(() => {});
      return new WeakRef(message);
    });
    const alive = async () => (await settle(), collect(), refs.flatMap((ref) => ref.deref()?.clOrdId ?? []));
    session.withdraw(({ clOrdId }) => clOrdId === "WITHDRAWN");
    expect(await alive()).toEqual(["TIMED-OUT", "EXPIRED"]);
    await clock.advance(1000);
    expect(await alive()).toEqual(["EXPIRED"]);
    await clock.advance(1000);
    expect([await alive(), signal.aborted]).toEqual([[], false]);
  });
});

describe("the peer's words about numbers", () => {
  it.each(["Invalid sequence number", "MsgSeqNum(34) mismatch", "Expected 40 but received 1", "Bad value in tag 34"])(
    "stop the session, and burn no number, where a Logon is refused with %j",
    async (text) => {
      const { peer, connecting, clock, peers } = await clientRig({ reconnect: { fromStart: true } });
      await peer.say(`35=5|34=1|58=${text}`);
      await clock.advance(60_000);
      expect(peers).toHaveLength(1);
      await expect(connecting).rejects.toMatchObject({ code: "sequence" });
    },
  );

  it("stop it where a Logout gives the two numbers", async () => {
    const { peer, session } = await loggedOnClient();
    await peer.say("35=5|34=2|58=Wrong MsgSeqNum: expected 40, got 1");
    expect(session.state).toBe("closed");
  });

  it.each(["58=Price 34 is too low", "371=44|58=The sequence of prices is lower than allowed", "58=EndSeqNo too low"])(
    "are not read into a Reject with %j",
    async (fields) => {
      const { peer, session } = await loggedOnClient();
      await session.send(order("A1"));
      await peer.say(`35=3|34=2|45=2|${fields}`);
      expect(session.state).toBe("ready");
    },
  );

  it("are not read into the refusal of a replay", async () => {
    const { peer, session } = await loggedOnClient();
    await session.requestResend(1);
    await peer.say("35=3|34=2|45=2|58=Sequence number is lower than the oldest that is kept");
    expect(session.state).toBe("ready");
  });
});

describe("a rejection with a reset right behind it", () => {
  it("carries the message from before the reset", async () => {
    const { store, control } = controlledStore();
    const { session, peer, eventsOf } = await loggedOnClient({ store });
    await Promise.all([session.send(order("A1")), session.send(order("A2"))]);
    const release = control.hold("beforeCommit");
    await peer.say("35=j|34=2|45=3|372=D|380=0", logon(1, "|141=Y"));
    release();
    await settle();
    expect(eventsOf("rejected")).toMatchObject([{ message: { clOrdId: "A2" } }]);
  });
});

describe("a rejection", () => {
  it("does not fail a request that had the same number before a reset", async () => {
    const rig = await loggedOnClient({ reset: "each-logon" });
    const ask = (id: string) => failure(rig.session.request(order(id), desk.ExecutionReport, { timeoutSeconds: 5 }));
    const first = ask("A1");
    await settle();
    await reconnect(rig);
    const second = ask("A2");
    await rig.peer.say(logon(1, "|141=Y"));
    await rig.peer.say("35=3|34=2|45=2|58=No");
    await rig.clock.advance(5000);
    expect([await first, await second]).toMatchObject([
      { code: "timeout", seqNum: 2 },
      { code: "rejected", seqNum: 2 },
    ]);
  });

  it("that the last run stored and did not finish is reported by the next", async () => {
    const { session, peer, store } = await loggedOnClient();
    await session.send(order("A1"));
    await peer.say("35=8|34=2|11=WAITS", "35=3|34=3|45=2|58=No");
    await session.close();
    const next = await loggedOnClient({ store }, logon(4));
    expect(next.eventsOf("rejected")).toMatchObject([{ text: "No", message: { clOrdId: "A1" } }]);
  });
});

describe("a venue's refusal", () => {
  it("of an invalid order is sent although answersInvalid throws", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const peer = await (await venueRig({ answersInvalid: () => JSON.parse("") })).logOn();
    expect(await peer.say("35=D|34=2")).toEqual([expect.stringMatching(/^35=3\|34=2\|45=2\|/)]);
    expect(warn).toHaveBeenCalledWith(expect.any(SyntaxError));
  });

  it("reaches a client that was away, also where it is a Reject", async () => {
    const { venue } = await compile({ messages: { News: { type: "B", fields: { Headline: "required" } } } });
    const rig = await venueRig({ venue });
    await (await rig.logOn()).say("35=B|34=2|148=Up");
    rig.network.cut();
    await settle();
    await rig.session.reject(rig.received[0] as never, { text: "No" });
    expect(await (await rig.logOn(logon(3))).say("35=2|34=4|7=2|16=2")).toEqual([
      expect.stringMatching(/^35=3\|34=2\|43=Y\|122=T\|45=2\|.*58=No$/),
    ]);
  });

  it.each(["in one run", "across a restart"])("of an order from before a reset has no number, %s", async (when) => {
    const store = memoryStore();
    let rig = await venueRig({ store, onSession() {} });
    let peer = await rig.logOn();
    await peer.say("35=D|34=2|11=OLD");
    await rig.clock.advance(1000);
    await peer.say(logon(1, "|141=Y"), "35=D|34=2|11=NEW");
    if (when === "across a restart") {
      await rig.session.close();
      rig = await venueRig({ store, onSession() {} });
      peer = await rig.logOn(logon(3));
    }
    rig.session.onMessage((message) => rig.session.reject(message, { text: "No" }));
    expect((await peer.say()).map((message) => message.replace(/\|34=\d/, ""))).toEqual([
      "35=j|372=D|379=OLD|380=0|58=No",
      "35=j|45=2|372=D|379=NEW|380=0|58=No",
    ]);
  });

  it("that cannot be stored fails its handler, so that the order does not count as answered", async () => {
    const { store, control } = controlledStore();
    const onSession = (session) =>
      session.onMessage((message) => {
        control.beforeCommit = () => Promise.reject(new Error("ENOSPC"));
        return session.reject(message, { text: "No" });
      });
    const rig = await venueRig({ store, onSession });
    await (await rig.logOn()).say("35=D|34=2|11=A1");
    expect(rig.eventsOf("delivery-stopped")).toMatchObject([{ seqNum: 2, error: { message: "ENOSPC" } }]);
  });

  it("answers a stored message that lacks its secret after a restart, and delivery goes on", async () => {
    const [store, seen] = [memoryStore(), [] as string[]];
    const { venue } = await compile({
      messages: {
        UserRequest: { type: "BE", from: "client", fields: { Password: "required" } },
        News: { type: "B", fields: { Headline: "required" } },
      },
    });
    const first = await venueRig({ venue, store, onSession() {} });
    await (await first.logOn()).say("35=BE|34=2|554=hunter2", "35=B|34=3|148=Up");
    await first.session.close();
    const onSession = (session) => session.onMessage(({ kind }) => seen.push(kind));
    const next = await venueRig({ venue, store, onSession });
    const peer = await next.logOn(logon(4));
    expect([seen, await peer.say("35=2|34=5|7=2|16=2")]).toEqual([
      ["News"],
      [expect.stringMatching(/^35=3\|34=2\|43=Y\|122=T\|45=2\|.*372=BE\|.*Password \(554\)/)],
    ]);
  });
});

describe("an operator", () => {
  it("who pauses a listener's session that has stopped keeps out a client that starts again from 1", async () => {
    const rig = await venueRig();
    await (await rig.logOn()).say("35=5|34=2|58=MsgSeqNum too low, expecting 30 but received 1");
    await rig.session.pause();
    expect(await (await rig.dial()).say(logon(1, "|141=Y"))).toEqual(["35=5|34=1|58=The session is paused"]);
  });

  it("cannot reset one end alone by asking just after the line has dropped", async () => {
    const { session, network } = await loggedOnClient();
    network.cut();
    await settle();
    await expect(session.reset()).rejects.toThrow("Pause it");
    expect(session.nextOutbound).toBe(2);
    await session.pause();
    await session.reset();
    expect(session.nextOutbound).toBe(1);
  });

  it("who sets the outbound number back is told only of the messages that can no longer be resent", async () => {
    const rig = await loggedOnClient();
    await Promise.all(["A1", "A2"].map((id) => rig.session.send(order(id))));
    await rig.clock.advanceUntil(rig.session.pause());
    await rig.session.setNumbers({ nextOutbound: 3 });
    expect([rig.eventsOf("unconfirmed"), rig.session.status.unconfirmed]).toMatchObject([
      [{ messages: [{ seqNum: 3 }] }],
      1,
    ]);
  });

  it("gets both of two replays that overlap in time", async () => {
    const rig = await loggedOnClient();
    await rig.peer.say("35=8|34=2|11=A2", "35=8|34=3|11=A3");
    const seen = booked(rig);
    await Promise.all([rig.session.requestResend(2, 2), rig.session.requestResend(3, 3)]);
    await rig.peer.say("35=8|34=2|43=Y|122=NOW|11=A2", "35=8|34=3|43=Y|122=NOW|11=A3");
    expect(seen).toEqual(["A2", "A3", "A2", "A3"]);
  });

  it("who has set the inbound number needs no store to go on from it", async () => {
    const rig = await venueRig({ store: undefined, senderCompId: "VENUE" });
    await (await rig.listener.open("ME")).setNumbers({ nextInbound: 7 });
    expect(await (await rig.dial()).say(logon(9))).toEqual([logon(1), "35=2|34=2|7=7|16=0"]);
  });
});

describe("a logon function", () => {
  it("has its fields checked before dialling", async () => {
    const { connecting, network } = await clientRig({ logon: () => ({ username: "a\x01" }) });
    expect(network.dialled).toEqual([]);
    await expect(connecting).rejects.toThrow("Username (553)");
  });

  it.each([
    [300, ["09:00:00.000"]],
    [3000, ["09:00:00.000", "09:00:03.000"]],
  ])("signs the SendingTime that is sent, where dialling takes %i ms", async (delay, calls) => {
    const signed: string[] = [];
    const logon = ({ sendingTime }) => (signed.push(sendingTime.slice(9)), { username: sendingTime });
    const transport = {
      serve() {},
      dial: (address) => settle().then(() => rig.clock.advance(delay).then(() => rig.network.dial(address))),
    };
    const rig = await clientRig({ logon, transport });
    await vi.waitUntil(() => rig.peers[0]?.heard.length);
    expect(signed).toEqual(calls);
    expect(rig.peer.heard[0]).toMatch(new RegExp(`\\|52=20260302-${calls.at(-1)}\\|.*553=20260302-${calls.at(-1)}`));
  });

  it("that fails at a later Logon stops the session with a warning", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const rig = await loggedOnClient({ quiet: [], logon: ({ seqNum }) => ({ username: seqNum > 1 ? "\x01" : "me" }) });
    await reconnect(rig);
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/has stopped.*Username/s), "SessionWarning"]]);
  });
});
