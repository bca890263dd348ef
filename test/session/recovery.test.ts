import { describe, expect, it } from "vitest";
import { connect, listen, memoryStore } from "venuec/session";
import { desk, order, report } from "./support/desk.js";
import { MemoryTransport, TestClock } from "venuec/testing";
import { clientRig, loggedOnClient, stateOf, venueRig } from "./support/rig.js";

const resent = (seqNum: number) => `35=8|34=${seqNum}|43=Y|122=NOW|11=R${seqNum}`;
const gapFill = (from: number, to: number) => `35=4|34=${from}|43=Y|122=NOW|123=Y|36=${to}`;
const range = (from: number, to: number) => Array.from({ length: to - from + 1 }, (_, index) => from + index);

async function bookingClient(options = {}, reply?: string) {
  const rig = await loggedOnClient(options, reply);
  const booked: string[] = [];
  rig.session.onMessage((message) => booked.push(message.clOrdId));
  return Object.assign(rig, { booked });
}

describe("a gap", () => {
  it("is asked for once, and what came behind it is delivered after it", async () => {
    const { peer, booked } = await bookingClient();
    expect(await peer.say("35=8|34=4|11=R4", "35=8|34=5|11=R5")).toEqual(["35=2|34=2|7=2|16=0"]);
    expect(booked).toEqual([]);
    expect(await peer.say(...range(2, 5).map(resent))).toEqual([]);
    expect(booked).toEqual(["R2", "R3", "R4", "R5"]);
  });

  it("of 5,000 is recovered in chunks of 2,000, with a gap fill that reaches past a chunk's end", async () => {
    const { peer, booked } = await bookingClient({ policy: { resendChunk: 2000 } });
    expect(await peer.say("35=8|34=5002|11=R5002")).toEqual(["35=2|34=2|7=2|16=2001"]);
    expect(await peer.say(...range(2, 1990).map(resent), gapFill(1991, 2101))).toEqual(["35=2|34=3|7=2101|16=4100"]);
    expect(await peer.say(...range(2101, 4100).map(resent))).toEqual(["35=2|34=4|7=4101|16=5001"]);
    expect(await peer.say(...range(4101, 5001).map(resent))).toEqual([]);
    expect(booked).toEqual([...range(2, 1990), ...range(2101, 5002)].map((seqNum) => `R${seqNum}`));
  });

  it("is asked for as a closed range where the venue has no infinity, and a second gap follows it", async () => {
    const { peer } = await bookingClient({ policy: { infinity: "none" } });
    expect(await peer.say("35=0|34=4", "35=0|34=7")).toEqual(["35=2|34=2|7=2|16=3"]);
    expect(await peer.say(gapFill(2, 4))).toEqual(["35=2|34=3|7=5|16=6"]);
  });

  it("does not lose a message in hand when the peer fills over it", async () => {
    const { peer, booked, session } = await bookingClient();
    await peer.say("35=8|34=4|11=R4", gapFill(2, 6));
    expect(booked).toEqual(["R4"]);
    expect(session.nextInbound).toBe(6);
  });

  it("ends the session, with the limit's name, when the peer floods behind it", async () => {
    const { peer, eventsOf } = await bookingClient({ maxWaitingBytes: 100_000 });
    const replies = await peer.say(...range(3, 2000).map((seqNum) => `35=8|34=${seqNum}|11=R${seqNum}`));
    expect(replies).toEqual([
      "35=2|34=2|7=2|16=0",
      "35=5|34=3|58=More than maxWaitingBytes (100000) are waiting for message 2",
    ]);
    expect(peer.isClosed).toBe(true);
    expect(eventsOf("disconnected")).toMatchObject([
      { error: { message: expect.stringContaining("maxWaitingBytes") } },
    ]);
  });

  it("is asked for once more, and then given up, when the peer never fills it", async () => {
    const { peer, clock } = await bookingClient();
    const said = [];
    for (let seqNum = 3; !peer.isClosed && seqNum < 20; seqNum++) {
      said.push(...(await peer.say(`35=0|34=${seqNum}`)));
      await clock.advance(20_000);
    }
    const others = [...said, ...peer.take()].filter((message) => !message.startsWith("35=0"));
    expect(others.map((message) => message.replace(/\|34=\d+/, ""))).toEqual([
      "35=2|7=2|16=0",
      "35=2|7=2|16=0",
      "35=5|58=Messages from 2 were not resent",
    ]);
  });

  it("at logon holds new messages back until it is closed", async () => {
    const { peer, session } = await bookingClient({}, "35=A|34=3|98=0|108=30");
    const sending = session.send(order("A1"));
    expect([session.state, await stateOf(sending)]).toEqual(["synchronising", "pending"]);
    expect(await peer.say(gapFill(1, 3))).toEqual(["35=D|34=3|11=A1"]);
  });

  it("does not deliver again a PossDup message whose number was handled", async () => {
    const { peer, booked, session } = await bookingClient();
    expect(await peer.say("35=8|34=2|11=R2", resent(2))).toEqual([]);
    expect(booked).toEqual(["R2"]);
    expect(session.counters.duplicates).toBe(1);
  });
});

describe("a resend", () => {
  it("repeats the body byte for byte, groups and data too", async () => {
    const { peer, session, clock } = await loggedOnClient();
    const parties = [
      { partyId: "B", partyRole: 3 },
      { partyId: "Aé", partyRole: 1 },
    ];
    await session.send(order("A1", { parties, encodedText: Buffer.from("x\x0152=1\x0143=N\x0110=000") }));
    await clock.advance(5000);
    await peer.say("35=2|34=2|7=2|16=0");
    const body = "11=A1|453=2|448=B|452=3|448=Aé|452=1|354=18|355=x|52=1|43=N|10=000|";
    const [first, second] = peer.heard.slice(1).map((message) => message.replace(/^8=FIX.4.4\|9=\d+\||10=\d+\|$/g, ""));
    expect(first).toBe(`35=D|49=ME|56=VENUE|34=2|52=20260302-09:00:00.000|${body}`);
    expect(second).toBe(`35=D|49=ME|56=VENUE|34=2|43=Y|52=20260302-09:00:05.000|122=20260302-09:00:00.000|${body}`);
    expect(desk.decode(peer.heard[2]!.replaceAll("|", "\x01")).ok).toBe(true);
  });

  it("fills over session messages, and over an order that the application declines", async () => {
    const shouldResend = (_: unknown, sentAt: Date) => sentAt >= new Date("2026-03-02T09:00:10Z");
    const { peer, session, clock } = await loggedOnClient({ shouldResend });
    await session.send(order("STALE"));
    await clock.advance(10_000);
    await session.send(order("FRESH"));
    await peer.say("35=1|34=2|112=T");
    expect(await peer.say("35=2|34=3|7=1|16=0")).toEqual([
      "35=4|34=1|43=Y|122=T|123=Y|36=3",
      "35=D|34=3|43=Y|122=T|11=FRESH",
      "35=4|34=4|43=Y|122=T|123=Y|36=5",
    ]);
  });

  it("rejects a range that ends before it starts", async () => {
    const { peer } = await loggedOnClient();
    expect(await peer.say("35=2|34=2|7=5|16=3")).toEqual([
      expect.stringMatching(/^35=3\|34=2\|45=2\|371=16\|372=2\|373=5/),
    ]);
  });

  it("reads the store no faster than the peer reads, and answers a TestRequest meanwhile", async () => {
    const { peer, session } = await loggedOnClient();
    await Promise.all(range(2, 20_001).map((seqNum) => session.send(order(`A${seqNum}`))));
    await peer.say();
    peer.connection.pause();
    await peer.say("35=2|34=2|7=2|16=0");
    const later = session.send(order("LATER"));
    await peer.say("35=1|34=3|112=ALIVE");
    expect(session.counters.resent).toBeLessThan(1000);
    peer.connection.resume();
    await later;
    const heard = await peer.say();
    expect(heard.indexOf("35=0|34=20002|112=ALIVE")).toBeLessThan(1000);
    expect(heard.filter((message) => message.startsWith("35=D"))).toEqual([
      ...range(2, 20_001).map((seqNum) => `35=D|34=${seqNum}|43=Y|122=T|11=A${seqNum}`),
      "35=D|34=20003|11=LATER",
    ]);
  });

  it("is served at both ends when both ask at once", async () => {
    const clock = new TestClock();
    const transport = new MemoryTransport(clock);
    const [atVenue, atClient, sent]: string[][] = [[], [], []];
    const shared = { port: 1, clock, transport, log: ({ direction, text }) => direction === "out" && sent.push(text) };
    const onSession = (session) => session.onMessage(({ clOrdId }) => atVenue.push(clOrdId));
    const listener = await listen(desk.venue, { ...shared, peers: { ME: {} }, onSession });
    const client = await connect(desk.venue, { ...shared, host: "venue", senderCompId: "ME", targetCompId: "VENUE" });
    client.onMessage(({ clOrdId }) => atClient.push(clOrdId));
    transport.latency = () => 10;
    await Promise.all([client.send(order("A1")), listener.sessions[0]!.send(report("R1"))]);
    transport.cut();
    await clock.advance(2000);
    expect(sent.filter((text) => text.includes("|35=2|"))).toHaveLength(2);
    expect([atVenue, atClient]).toEqual([["A1"], ["R1"]]);
    expect([client.state, listener.sessions[0]!.state]).toEqual(["ready", "ready"]);
  });
});

describe("NextExpectedMsgSeqNum", () => {
  it("brings a Logout with both numbers when it is above anything sent", async () => {
    const { dial } = await venueRig();
    const peer = await dial();
    expect(await peer.say("35=A|34=1|98=0|108=30|789=7")).toEqual([
      "35=5|34=1|58=NextExpectedMsgSeqNum (789) too high, expecting at most 1 but received 7",
    ]);
    expect(peer.isClosed).toBe(true);
  });

  it("does the same in the answer to our Logon", async () => {
    const { peer, connecting } = await clientRig({ policy: { recovery: "next-expected" } });
    expect(await peer.say("35=A|34=1|98=0|108=30|789=7")).toEqual([
      "35=A|34=1|98=0|108=30|789=1",
      "35=5|34=2|58=NextExpectedMsgSeqNum (789) too high, expecting at most 2 but received 7",
    ]);
    await expect(connecting).rejects.toThrow("too high");
  });

  it("recovers both directions without a ResendRequest", async () => {
    const rig = await bookingClient({ policy: { recovery: "next-expected" } }, "35=A|34=1|98=0|108=30|789=2");
    await rig.session.send(order("A1"));
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(await rig.peer.say("35=A|34=3|98=0|108=30|789=2", resent(2), gapFill(3, 4))).toEqual([
      "35=A|34=3|98=0|108=30|789=2",
      "35=D|34=2|43=Y|122=T|11=A1",
      "35=4|34=3|43=Y|122=T|123=Y|36=4",
    ]);
    expect([rig.booked, rig.session.state]).toEqual([["R2"], "ready"]);
  });
});

describe("a reset", () => {
  it("happens once when our flag is answered by the peer's, and never replays old orders", async () => {
    const store = memoryStore();
    const yesterday = await loggedOnClient({ store });
    await yesterday.session.send(order("OLD"));
    await yesterday.session.close();
    const { peer, session, eventsOf } = await loggedOnClient(
      { store, reset: "first-logon" },
      "35=A|34=1|98=0|108=30|141=Y",
    );
    expect(peer.heard).toEqual([expect.stringMatching(/\|35=A\|.*\|34=1\|.*\|141=Y\|/)]);
    expect(await session.send(order("NEW"))).toBe(2);
    expect(eventsOf("reset")).toHaveLength(1);
    expect(await peer.say("35=2|34=2|7=2|16=0")).toEqual(["35=D|34=2|11=NEW", "35=D|34=2|43=Y|122=T|11=NEW"]);
  });

  it("is not repeated at a reconnection, where only the first logon was to reset", async () => {
    const rig = await loggedOnClient({ reset: "first-logon" }, "35=A|34=1|98=0|108=30|141=Y");
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(rig.peer.take()).toEqual(["35=A|34=2|98=0|108=30"]);
  });

  it("is followed, and confirmed, when the venue starts it in its answer", async () => {
    const rig = await loggedOnClient();
    rig.network.cut();
    await rig.clock.advance(1000);
    rig.peer.take();
    expect(await rig.peer.say("35=A|34=1|98=0|108=30|141=Y")).toEqual(["35=A|34=1|98=0|108=30|141=Y"]);
    expect(await rig.peer.say("35=A|34=1|98=0|108=30|141=Y")).toEqual([]);
    expect([rig.session.nextOutbound, rig.session.nextInbound]).toEqual([2, 2]);
  });

  it("still delivers what came before it, without counting that in the new numbers", async () => {
    const { peer, session, store } = await loggedOnClient();
    await peer.say(
      "35=8|34=2|11=R2",
      "35=0|34=3",
      "35=A|34=1|98=0|108=30|141=Y",
      "35=0|34=2",
      "35=0|34=3",
      "35=8|34=4|11=N4",
    );
    expect((await session[Symbol.asyncIterator]().next()).value).toMatchObject({ clOrdId: "R2" });
    await session.close();
    expect((await store.open(session.id)).state).toMatchObject({ nextInbound: 5, arrived: 2, handled: 0 });
  });
});
