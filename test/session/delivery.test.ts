import { describe, expect, it, vi } from "vitest";
import type { InvalidMessage } from "venuec/session";
import { desk, order } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { loggedOnClient, stateOf, venueRig } from "./support/rig.js";

const reports = (from: number, count: number) =>
  Array.from({ length: count }, (_, index) => `35=8|34=${from + index}|11=R${from + index}`);

/** The numbers of the messages that a restart would deliver. */
async function unhandled({ session, store }: Awaited<ReturnType<typeof loggedOnClient>>) {
  await session.close();
  const numbers: number[] = [];
  for await (const { seqNum } of (await store.open(session.id)).unhandled()) numbers.push(seqNum);
  return numbers;
}

describe("handlers", () => {
  it("get the messages that came before they were attached, in order", async () => {
    const { peer, session } = await loggedOnClient();
    await peer.say("35=B|34=2|148=Open", ...reports(3, 1500));
    const seen: string[] = [];
    session.on(desk.ExecutionReport, ({ clOrdId }) => seen.push(clOrdId));
    session.on(desk.News, ({ headline }) => seen.push(headline));
    await settle();
    expect(seen).toEqual(["Open", ...Array.from({ length: 1500 }, (_, index) => `R${index + 3}`)]);
  });

  it("count a message as received only when they have finished, while session messages keep flowing", async () => {
    const rig = await loggedOnClient();
    const seen: string[] = [];
    rig.session.on(desk.ExecutionReport, ({ clOrdId }) => seen.push(clOrdId) > 1 && new Promise(() => {}));
    expect(await rig.peer.say(...reports(2, 3), "35=1|34=5|112=T")).toEqual(["35=0|34=2|112=T"]);
    expect(seen).toEqual(["R2", "R3"]);
    expect(await unhandled(rig)).toEqual([3, 4]);
  });

  it.each([
    [
      "throws",
      (error: Error) => {
        throw error;
      },
    ],
    ["rejects", (error: Error) => Promise.reject(error)],
  ])("stop delivery when one %s, and go on from the same message", async (_, fail) => {
    const { peer, session, eventsOf } = await loggedOnClient();
    const seen: string[] = [];
    session.on(desk.ExecutionReport, ({ clOrdId }) => seen.push(clOrdId) === 1 && fail(new Error("No database")));
    expect(await peer.say(...reports(2, 2), "35=1|34=4|112=T")).toEqual(["35=0|34=2|112=T"]);
    expect(seen).toEqual(["R2"]);
    expect(eventsOf("delivery-stopped")).toMatchObject([{ seqNum: 2, error: { message: "No database" } }]);
    session.resumeDelivery();
    expect(seen).toEqual(["R2", "R2", "R3"]);
  });

  it("pass over a class that none takes, with a warning", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const { peer, session } = await loggedOnClient({ quiet: [] });
    const seen: string[] = [];
    session.on(desk.ExecutionReport, ({ clOrdId }) => seen.push(clOrdId));
    expect(await peer.say("35=B|34=2|148=Open", ...reports(3, 1), "35=B|34=4|148=Close")).toEqual([]);
    expect(seen).toEqual(["R3"]);
    expect(warn.mock.calls).toEqual([["FIX.4.4:ME->VENUE: no handler takes News", "SessionWarning"]]);
    warn.mockRestore();
  });

  it("cannot be attached for what the peer never sends", async () => {
    const { session } = await loggedOnClient();
    expect(() => session.on(desk.NewOrderSingle, () => {})).toThrow("The venue never sends NewOrderSingle");
  });

  it("pause reading when too much waits for them, without taking the peer for silent or late", async () => {
    const { peer, session, clock, eventsOf } = await loggedOnClient({ maxWaitingBytes: 10_000 });
    await peer.say(...reports(2, 1000));
    expect(session.counters.messagesIn).toBeLessThan(200);
    await expect(session.request(order("A1"), desk.ExecutionReport)).rejects.toThrow("maxWaitingBytes (10000)");
    await clock.advance(200_000);
    expect(peer.take()).toEqual([2, 3, 4, 5, 6, 7].map((seqNum) => `35=0|34=${seqNum}`));
    session.onMessage(async () => {});
    await settle();
    expect([session.counters.delivered, eventsOf("disconnected")]).toEqual([1000, []]);
  });

  it("may await send while a gap at logon is too long to be read without them", async () => {
    const { peer, session } = await loggedOnClient({ maxWaitingBytes: 10_000 }, "35=A|34=1001|98=0|108=30");
    session.on(desk.ExecutionReport, ({ clOrdId }) => session.send(order(clOrdId)));
    await peer.say(...reports(1, 1000));
    expect(session.counters.delivered).toBe(1000);
  });
});

describe("an iterator", () => {
  it("counts a message as received at the next pull", async () => {
    const rig = await loggedOnClient();
    await rig.peer.say(...reports(2, 3));
    for await (const message of rig.session) if (message.clOrdId === "R3") break;
    expect(await unhandled(rig)).toEqual([3, 4]);
  });

  it("is followed by another from where it was left", async () => {
    const { peer, session } = await loggedOnClient();
    await peer.say(...reports(2, 2));
    const seen: string[] = [];
    for await (const message of session) if (seen.push(message.clOrdId)) break;
    for await (const message of session) if (seen.push(message.clOrdId)) break;
    expect(seen).toEqual(["R2", "R3"]);
  });

  it("ends when the session closes, and throws what ended it", async () => {
    const calm = await loggedOnClient();
    const pull = calm.session[Symbol.asyncIterator]().next();
    await calm.session.close();
    expect(await pull).toEqual({ done: true, value: undefined });

    const rough = await loggedOnClient({ reconnect: false });
    rough.network.cut();
    await expect(rough.session[Symbol.asyncIterator]().next()).rejects.toMatchObject({ code: "disconnected" });
  });
});

describe("an invalid application message", () => {
  it("reaches a client's application with its problems and bytes, and is not rejected", async () => {
    const { peer, session } = await loggedOnClient();
    expect(await peer.say("35=8|34=2|58=R2|9999=x", "35=ZZ|34=3")).toEqual([]);
    const iterator = session[Symbol.asyncIterator]();
    const { value } = await iterator.next();
    expect(value).toMatchObject({ kind: "invalid", partial: { text: "R2" }, problems: [{ tag: 9999 }, { tag: 11 }] });
    expect(Buffer.from(value.bytes).toString()).toContain("9999=x");
    expect((await iterator.next()).value).toMatchObject({ kind: "invalid", msgType: "ZZ", header: { msgSeqNum: 3 } });
  });

  it("waits, and says so, until there is a handler for it", async () => {
    const { peer, session, eventsOf } = await loggedOnClient();
    const seen: string[] = [];
    session.onMessage(({ clOrdId }) => seen.push(clOrdId));
    await peer.say("35=8|34=2|58=R2", ...reports(3, 1));
    expect([seen, eventsOf("delivery-stopped").length]).toEqual([[], 1]);
    session.onInvalid(({ partial }) => seen.push(`invalid ${partial.text}`));
    await settle();
    expect(seen).toEqual(["invalid R2", "R3"]);
  });

  it("is rejected by a client that asks for it", async () => {
    const { peer } = await loggedOnClient({ invalidMessages: "reject" });
    expect(await peer.say("35=8|34=2")).toEqual(["35=3|34=2|45=2|371=11|372=8|373=1|58=ClOrdID (11) is required"]);
  });

  it("is rejected by a listener, as a business matter where a conditional field is missing", async () => {
    const { logOn, received } = await venueRig();
    const peer = await logOn();
    expect(await peer.say("35=D|34=2|11=A1|40=7", "35=D|34=3|11=A2|40=2", "35=8|34=4|11=A3")).toEqual([
      expect.stringMatching(/^35=3\|34=2\|45=2\|371=40\|372=D\|373=5\|58=OrdType/),
      expect.stringMatching(/^35=j\|34=3\|45=3\|372=D\|380=5\|58=Price \(44\) is required when/),
      expect.stringMatching(/^35=3\|34=4\|45=4\|372=8\|373=11\|58=.*only by the venue/),
    ]);
    expect(received).toEqual([]);
  });

  it("goes to onInvalid in place of a Reject where the listener answers it itself", async () => {
    const rig = await venueRig({ answersInvalid: ({ problems }: InvalidMessage) => problems[0]!.tag === 40 });
    const peer = await rig.logOn();
    const tags: unknown[] = [];
    rig.session.onInvalid(({ problems }) => tags.push(problems[0]!.tag));
    expect(await peer.say("35=D|34=2|11=A1|40=7", "35=D|34=3|11=A2|40=2")).toEqual([
      expect.stringMatching(/^35=j\|34=2\|45=3/),
    ]);
    expect(tags).toEqual([40]);
  });

  it("is not counted by a client that logs out over the clock, so that it comes again", async () => {
    const { peer, session } = await loggedOnClient();
    expect(await peer.say("35=8|34=2|52=20260302-08:00:00|11=R2")).toEqual([
      expect.stringMatching(/^35=5.*3600 seconds/),
    ]);
    expect(session.nextInbound).toBe(2);
  });
});

describe("reject", () => {
  it("sends a Reject for a side that has no BusinessMessageReject", async () => {
    const { peer, session } = await loggedOnClient();
    session.onMessage((message) => session.reject(message, { text: "Not ours\x01", tag: 11 }));
    expect(await peer.say("35=8|34=2|115=BROKER|11=R2")).toEqual([
      "35=3|128=BROKER|34=2|45=2|371=11|372=8|373=99|58=Not ours?",
    ]);
  });
});

describe("request", () => {
  it("can be awaited inside a handler, and its reply is still delivered in turn", async () => {
    const { peer, session } = await loggedOnClient();
    const seen: string[] = [];
    session.on(desk.ExecutionReport, ({ clOrdId }) => seen.push(clOrdId));
    session.on(desk.News, async () => {
      const reply = await session.request(order("A1"), desk.ExecutionReport, {
        where: ({ clOrdId }) => clOrdId === "A1",
      });
      seen.push(`reply ${reply.clOrdId}`);
    });
    expect(await peer.say("35=B|34=2|148=Open")).toEqual(["35=D|34=2|11=A1"]);
    await peer.say("35=8|34=3|11=OTHER", "35=8|34=4|11=A1");
    expect(seen).toEqual(["reply A1", "OTHER", "A1"]);
  });

  it("counts its reply as received where there is no other consumer", async () => {
    const rig = await loggedOnClient();
    const reply = rig.session.request(order("A1"), [desk.ExecutionReport, desk.News]);
    await rig.peer.say();
    await rig.peer.say("35=8|34=2|11=A1");
    expect(await reply).toMatchObject({ clOrdId: "A1" });
    expect(await unhandled(rig)).toEqual([]);
  });

  it.each([
    ["a Reject", "35=3|34=2|45=2|58=No", /rejected the request: "No"/],
    ["a BusinessMessageReject", "35=j|34=2|45=2|372=D|380=0|58=Closed", /rejected the request: "Closed"/],
    ["a BusinessMessageReject that names its id", "35=j|34=2|372=D|379=A1|380=0|58=Closed", /request: "Closed"/],
    ["an invalid reply", "35=8|34=2|11=A1|58=", /ExecutionReport, is not valid.*went out as message 2/],
  ])("fails at %s", async (_, answer, error) => {
    const { peer, session } = await loggedOnClient();
    const outcome = session.request(order("A1"), desk.ExecutionReport).catch(({ message }) => message);
    await peer.say();
    await peer.say(answer);
    expect(await outcome).toMatch(error);
  });

  it("times out, and then withdraws a request that has not gone", async () => {
    const rig = await loggedOnClient();
    rig.network.cut();
    await settle();
    const reply = rig.session.request(order("A1"), desk.ExecutionReport, { timeoutSeconds: 0.5 });
    expect(await stateOf(reply)).toBe("pending");
    await rig.clock.advance(1000);
    await expect(reply).rejects.toMatchObject({ code: "timeout" });
    expect(await rig.peer.say("35=A|34=2|98=0|108=30")).toEqual(["35=A|34=2|98=0|108=30"]);
  });
});
