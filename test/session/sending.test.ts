import { describe, expect, it } from "vitest";
import { Heartbeat } from "venuec/venues/a2x";
import { controlledStore, storedText } from "./support/controlled-store.js";
import { desk, order, report } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { clientRig, loggedOnClient, stateOf } from "./support/rig.js";

const diskFull = () => Promise.reject(new Error("ENOSPC"));

describe("send", () => {
  it("stores a message before it goes, and commits together those that are sent meanwhile", async () => {
    const { store, control } = controlledStore();
    const { peer, session } = await loggedOnClient({ store });
    let finishCommit!: () => void;
    const commit = new Promise<void>((resolve) => (finishCommit = resolve));
    control.beforeCommit = () => commit;
    const first = session.send(order("A1"));
    expect(await stateOf(first)).toBe("pending");
    const others = [session.send(order("A2")), await settle().then(() => [session.send(order("A3"))])].flat();
    expect(await peer.say()).toEqual([]);
    finishCommit();
    expect(await Promise.all([first, ...others])).toEqual([2, 3, 4]);
    expect(await peer.say()).toEqual(["35=D|34=2|11=A1", "35=D|34=3|11=A2", "35=D|34=4|11=A3"]);
    expect(control.batches.slice(-2).map(({ messages }) => messages.length)).toEqual([1, 2]);
  });

  it("rejects, sends nothing and uses no number when the store's write fails", async () => {
    const { store, control } = controlledStore();
    const { peer, session, eventsOf } = await loggedOnClient({ store });
    control.beforeCommit = diskFull;
    await expect(session.send(order("A1"))).rejects.toThrow("ENOSPC");
    control.beforeCommit = () => undefined;
    expect(await session.send(order("A2"))).toBe(2);
    expect(await peer.say()).toEqual(["35=D|34=2|11=A2"]);
    expect(eventsOf("store-failed")).toHaveLength(1);
  });

  it("gives up the connection when a session message cannot be numbered, and comes back with the disk", async () => {
    const { store, control } = controlledStore();
    const rig = await loggedOnClient({ store });
    control.beforeCommit = diskFull;
    expect(await rig.peer.say("35=1|34=2|112=T")).toEqual([]);
    expect(rig.peer.isClosed).toBe(true);
    control.beforeCommit = () => undefined;
    await rig.clock.advance(1000);
    expect(rig.peer.take()).toEqual(["35=A|34=2|98=0|108=30"]);
  });

  it("closes the session, without a word, when the journal is lost", async () => {
    const { store, control } = controlledStore();
    const { peer, session } = await loggedOnClient({ store });
    control.loss.abort(new Error("The lease has run out"));
    expect(await session.closed).toMatchObject({ message: "The lease has run out" });
    await expect(session.send(order("A1"))).rejects.toMatchObject({ code: "closed" });
    expect([await peer.say(), peer.isClosed]).toEqual([[], true]);
  });

  it.each([
    ["a message that breaks a rule", () => order("A1", { ordType: "2" }), /Price \(44\) is required/],
    ["a value with the delimiter", () => order("A\x0158=x"), /holds the field delimiter/],
    ["what only the venue sends", () => report("A1"), /sent only by the venue/],
    ["a session message", () => new desk.Heartbeat({}), /sent by the session itself/],
    ["a message of another dictionary", () => new Heartbeat({}), /a message of the dictionary "desk"/],
    ["a plain object", () => ({ clOrdId: "A1" }), /a message of the dictionary "desk"/],
  ])("refuses %s before it takes a number, connected or not", async (_, message, error) => {
    const { session, network } = await loggedOnClient();
    await expect(session.send(message())).rejects.toThrow(error);
    network.cut();
    await settle();
    await expect(session.send(message())).rejects.toThrow(error);
    expect(session.nextOutbound).toBe(2);
  });

  it("adds the given header fields, but keeps the session's own", async () => {
    const { peer, session } = await loggedOnClient({ header: { senderSubId: "DESK" } });
    await session.send(order("A1"), {
      header: { possResend: true, msgSeqNum: 99, senderCompId: "X", possDupFlag: true },
    });
    await session.send(order("A2"));
    expect(await peer.say()).toEqual(["35=D|34=2|50=DESK|97=Y|11=A1", "35=D|34=3|50=DESK|11=A2"]);
    expect(peer.heard[1]).toContain("|49=ME|");
    await expect(session.send(order("A3"), { header: { sendrSubId: "X" } })).rejects.toThrow('no field "sendrSubId"');
  });

  it("holds messages while there is no connection, and lets one be withdrawn", async () => {
    const rig = await loggedOnClient();
    rig.network.cut();
    await settle();
    const withdrawal = new AbortController();
    const sends = [rig.session.send(order("A1"), { signal: withdrawal.signal }), rig.session.send(order("A2"))];
    withdrawal.abort(new Error("Too late"));
    await expect(sends[0]).rejects.toThrow("Too late");
    await rig.clock.advance(1000);
    expect(await rig.peer.say("35=A|34=2|98=0|108=30")).toEqual(["35=A|34=2|98=0|108=30", "35=D|34=3|11=A2"]);
  });

  it("waits for a peer that is not reading, and gives up the connection if it never does", async () => {
    const { peer, session, clock, eventsOf } = await loggedOnClient();
    peer.connection.pause();
    const sends = Array.from({ length: 20_000 }, (_, index) => session.send(order(`A${index}`)).catch(() => {}));
    expect(await stateOf(sends.at(-1)!)).toBe("pending");
    expect(session.counters.bytesOut).toBeLessThan(400_000);
    for (let seqNum = 2; seqNum <= 5; seqNum++) {
      peer.write(`35=0|34=${seqNum}`);
      await clock.advance(20_000);
    }
    expect(eventsOf("disconnected")).toMatchObject([{ error: { message: "The peer has not read for 72 seconds" } }]);
  });

  it("gives up a peer that asks and asks without reading", async () => {
    const { peer, eventsOf } = await loggedOnClient({ maxWaitingBytes: 100_000 });
    peer.connection.pause();
    for (let first = 2; first < 3000; first += 100) {
      await peer.say(...Array.from({ length: 100 }, (_, index) => `35=1|34=${first + index}|112=T`));
    }
    expect(eventsOf("disconnected")).toMatchObject([{ error: { code: "limit" } }]);
  });

  it("keeps 100 orders within a rate limit of 10 a second, with heartbeats not held behind them", async () => {
    const { peer, session, clock } = await loggedOnClient({ policy: { rateLimit: { messages: 10, seconds: 1 } } });
    const sends = Promise.all(Array.from({ length: 100 }, (_, index) => session.send(order(`A${index}`))));
    await clock.advance(500);
    expect((await peer.say("35=1|34=2|112=NOW?")).slice(10)).toEqual([expect.stringMatching(/^35=0\|34=12\|/)]);
    await clock.advance(9000);
    await sends;
    const orders = peer.heard.filter((message) => message.includes("|35=D|"));
    expect(orders.map((message) => /\|11=A(\d+)/.exec(message)![1])).toEqual(
      Array.from({ length: 100 }, (_, n) => `${n}`),
    );
    const seconds = orders.map((message) => Number(/\|52=20260302-09:00:([\d.]+)/.exec(message)![1]));
    for (let index = 10; index < 100; index++) expect(seconds[index]! - seconds[index - 10]!).toBeGreaterThanOrEqual(1);
  });
});

describe("secrets", () => {
  it("are masked in the log, in both directions", async () => {
    const lines: string[] = [];
    const logon = { password: "hunter2", newPassword: "hunter3", rawData: Buffer.from("a\x0158=hunter4") };
    const { peer } = await clientRig({ logon, log: ({ text }) => lines.push(text) });
    await peer.say("35=A|34=1|98=0|108=30|554=hunter5|hunter6", "35=B|34=2|148=\x1b[2J");
    expect(peer.heard[0]).toContain("|554=hunter2|");
    expect(lines[0]).toMatch(/\|96=\*\*\*\|.*554=\*\*\*\|.*10=\*\*\*\|$/);
    expect(lines.join()).not.toContain("hunter");
    expect(lines[2]).toContain("|148=\\x1b[2J|");
  });

  it("reach no store, and are resent from memory, but not by a later run, which reports the message", async () => {
    const { peer, session, store } = await loggedOnClient({ logon: { password: "hunter2" } });
    await session.send(new desk.UserRequest({ username: "me", password: "hunter2" }));
    await session.send(new desk.News({ headline: "Kept", rawData: Buffer.from("content") }));
    const news = "35=B|34=3|43=Y|122=T|148=Kept|95=7|96=content";
    expect((await peer.say("35=2|34=2|7=2|16=0")).slice(2)).toEqual(["35=BE|34=2|43=Y|122=T|553=me|554=hunter2", news]);
    await session.close();
    expect(await storedText(store, session.id)).not.toContain("hunter2");
    const next = await loggedOnClient({ store }, "35=A|34=3|98=0|108=30");
    expect(await next.peer.say("35=2|34=4|7=2|16=3")).toEqual(["35=4|34=2|43=Y|122=T|123=Y|36=3", news]);
    expect(next.eventsOf("unconfirmed")).toMatchObject([
      { cause: "gap-fill", messages: [{ seqNum: 2, message: { username: "me" } }] },
    ]);
  });

  it("stay out of the error for an invalid Logon, which is found before dialling", async () => {
    const { connecting, network, clock } = await clientRig({
      logon: { password: "hunter\x012" },
      reconnect: { fromStart: true },
    });
    const error = await connecting.catch((thrown) => thrown);
    expect(error.message).toContain("Password (554)");
    expect(JSON.stringify([error.stack, error])).not.toContain("hunter");
    await clock.advance(60_000);
    expect(network.dialled).toEqual([]);
  });
});
