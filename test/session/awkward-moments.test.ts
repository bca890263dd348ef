import { afterEach, describe, expect, it, vi } from "vitest";
import { connect, listen } from "venuec/session";
import { frame } from "../support/wire.js";
import { controlledStore, storedText } from "./support/controlled-store.js";
import { desk, order } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { clientRig, loggedOnClient, venueRig } from "./support/rig.js";
import { compile } from "./support/variants.js";

afterEach(() => vi.restoreAllMocks());

const NEWS = { type: "B", fields: { Headline: "required" } };

async function pullAll(session): Promise<string[]> {
  const seen: string[] = [];
  try {
    for await (const { clOrdId } of session) seen.push(clOrdId);
  } catch (error) {
    seen.push((error as Error).message);
  }
  return seen;
}

describe("a Reject", () => {
  it("is heeded when it came behind a gap and the peer then fills over it", async () => {
    const { peer, session, eventsOf } = await loggedOnClient();
    await session.send(order("A1"));
    await peer.say("35=3|34=3|45=2|58=No");
    await peer.say("35=4|34=2|43=Y|122=NOW|123=Y|36=4");
    expect(eventsOf("rejected")).toMatchObject([{ refSeqNum: 2, text: "No" }]);
  });

  it("is resent, unlike other session messages, and is not shown to shouldResend", async () => {
    const peer = await (await venueRig({ shouldResend: () => false })).logOn();
    expect(await peer.say("35=D|34=2")).toEqual([expect.stringMatching(/^35=3\|34=2\|45=2\|/)]);
    expect(await peer.say("35=2|34=3|7=1|16=0")).toEqual([
      expect.stringMatching(/^35=4\|34=1\|.*36=2$/),
      expect.stringMatching(/^35=3\|34=2\|43=Y\|122=T\|45=2\|/),
    ]);
  });
});

describe("a shouldResend that gives no answer", () => {
  it.each([
    ["is async", async () => false],
    ["throws", () => JSON.parse("")],
  ])("is named, and its order neither resent nor filled over, where it %s", async (_, shouldResend) => {
    const { session, peer, eventsOf } = await loggedOnClient({ shouldResend });
    await session.send(order("A1"));
    await peer.say();
    expect(await peer.say("35=2|34=2|7=2|16=0")).toEqual([]);
    expect(eventsOf("disconnected")).toMatchObject([
      { error: { message: expect.stringMatching(/^shouldResend failed/) } },
    ]);
  });
});

describe("a SequenceReset that is no gap fill", () => {
  it("reports the numbers that it passes over as lost, except those in hand", async () => {
    const { peer, session, eventsOf } = await loggedOnClient();
    await peer.say("35=8|34=4|11=A4", "35=4|34=2|36=7");
    expect(eventsOf("lost")).toMatchObject([
      { from: 2, to: 3 },
      { from: 5, to: 6 },
    ]);
    expect(session.nextInbound).toBe(7);
  });
});

describe("a gap that a reset overtakes", () => {
  it("is reported as lost, and what waited behind it is delivered", async () => {
    const { peer, session, eventsOf } = await loggedOnClient();
    const seen: string[] = [];
    session.on(desk.ExecutionReport, (report) => void seen.push(report["clOrdId"]));
    await peer.say("35=8|34=4|11=OLD", "35=A|34=1|98=0|108=30|141=Y", "35=8|34=2|11=NEW");
    expect([seen, eventsOf("lost")]).toMatchObject([["OLD", "NEW"], [{ from: 2, to: 3 }]]);
  });

  it.each([
    ["a Heartbeat", "35=0|34=4", 4],
    ["a Logout", "35=5|34=4", 3],
  ])("is reported as lost on the next connection, where %s showed it", async (_, early, to) => {
    const rig = await loggedOnClient();
    await rig.peer.say(early);
    rig.network.cut();
    await rig.clock.advance(1000);
    await rig.peer.say("35=A|34=1|98=0|108=30|141=Y");
    expect(rig.eventsOf("lost")).toMatchObject([{ from: 2, to }]);
  });

  it("is not reported once it has closed", async () => {
    const { peer, eventsOf } = await loggedOnClient();
    await peer.say("35=8|34=3|11=A3", "35=8|34=2|43=Y|122=NOW|11=A2", "35=A|34=1|98=0|108=30|141=Y");
    expect([eventsOf("reset").length, eventsOf("lost")]).toEqual([1, []]);
  });
});

describe("a Logout behind a gap", () => {
  it.each([
    ["each Logon resets the numbers", { reset: "each-logon" }],
    ["the venue requires a reset", { policy: { resetOnLogon: "required" } }],
    ["the schedule resets them", { schedule: { timeZone: "UTC", start: "08:00", end: "17:00" } }],
  ])("is answered only after the gap has closed, where %s", async (_, options) => {
    const { peer, session } = await loggedOnClient(options);
    const seen: string[] = [];
    session.on(desk.ExecutionReport, (report) => void seen.push(report["clOrdId"]));
    expect(await peer.say("35=5|34=3")).toEqual(["35=2|34=2|7=2|16=0"]);
    expect(await peer.say("35=8|34=2|43=Y|122=NOW|11=A1")).toEqual(["35=5|34=3"]);
    expect(seen).toEqual(["A1"]);
  });
});

describe("messages that wait when the session closes", () => {
  it("are delivered before the error, where no later session could ask for them", async () => {
    const { peer, session } = await loggedOnClient({ reset: "each-logon", reconnect: false });
    await peer.say("35=8|34=2|11=A1", "35=8|34=3|11=A2", "35=5|34=4");
    await session.closed;
    expect(await pullAll(session)).toEqual(["A1", "A2", "The peer logged out"]);
  });

  it("are delivered where no store was given, since their numbers end with the session", async () => {
    const { peer, session } = await loggedOnClient({ store: undefined, reconnect: false });
    await peer.say("35=8|34=2|11=A1", "35=8|34=3|11=A2", "35=5|34=4");
    await session.closed;
    expect(await pullAll(session)).toEqual(["A1", "A2", "The peer logged out"]);
  });

  it("wait in the store for the next run, also from before a reset, and are marked as possible duplicates", async () => {
    const { peer, session, store } = await loggedOnClient();
    await peer.say("35=8|34=2|11=OLD", "35=A|34=1|98=0|108=30|141=Y", "35=8|34=2|11=NEW");
    await session.close();
    expect(await pullAll(session)).toEqual([]);
    const next = await loggedOnClient({ store }, "35=A|34=3|98=0|108=30");
    const seen: unknown[] = [];
    next.session.onMessage(({ clOrdId, header }) => seen.push([clOrdId, header.possDupFlag]));
    expect(await next.peer.say()).toEqual([]);
    expect(seen).toEqual([
      ["OLD", true],
      ["NEW", true],
    ]);
  });
});

describe("a rate limit", () => {
  it("holds on the wire when the store stalls", async () => {
    const { store, control } = controlledStore();
    const { peer, session, clock } = await loggedOnClient({
      store,
      policy: { rateLimit: { messages: 2, seconds: 1 } },
    });
    const release = control.hold("beforeCommit");
    for (const id of "ABCDEF") void session.send(order(id));
    await clock.advance(5000);
    release();
    const counts: number[] = [];
    for (const wait of [999, 101, 1100]) counts.push((await clock.advance(wait), peer.take().length));
    expect(counts).toEqual([2, 2, 2]);
  });
});

describe("a schedule", () => {
  it("keeps the numbers and sends no Logon on a connection that is made just after the end", async () => {
    const rig = await loggedOnClient({
      start: "2026-03-02T16:59:55Z",
      schedule: { timeZone: "UTC", start: "08:00", end: "17:00" },
    });
    const dial = rig.network.dial.bind(rig.network);
    rig.network.dial = (address) => new Promise((resolve) => rig.clock.after(6000, () => resolve(dial(address))));
    rig.network.cut();
    await rig.clock.advance(8000);
    expect(rig.peers.map(({ heard }) => heard.length)).toEqual([1, 0]);
    expect(rig.eventsOf("reset")).toEqual([]);
  });
});

describe("a listener", () => {
  it("opens no session for a peer that was still waiting for the store when it closed", async () => {
    const { store, control } = controlledStore();
    const rig = await venueRig({ store });
    await rig.logOn();
    const release = control.hold("beforeClose");
    void rig.session.close();
    await rig.logOn("35=A|34=2|98=0|108=30");
    const closing = rig.listener.close();
    release();
    await closing;
    await settle();
    expect(rig.listener.sessions).toHaveLength(0);
  });

  it("takes a peer again after the application dropped it in the middle of its Logon", async () => {
    const rig = await venueRig();
    await rig.logOn();
    rig.network.cut();
    await settle();
    const stop = rig.session.onEvent(({ type }) => type === "reset" && rig.session.disconnect());
    await rig.logOn("35=A|34=1|98=0|108=30|141=Y");
    stop();
    expect(rig.session.state).toBe("disconnected");
  });
});

describe("an observer whose promise rejects", () => {
  it("brings a warning, and does not end the process", async () => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const failure = new Error("The log server is down");
    await loggedOnClient({ log: () => Promise.reject(failure) });
    expect(warn).toHaveBeenCalledWith(failure);
  });
});

describe("secrets", () => {
  it("stay changed when the logon function offers the new password only once", async () => {
    const rig = await clientRig({
      logon: ({ seqNum }) => ({ password: "old", newPassword: seqNum === 1 ? "new" : undefined }),
    });
    for (const seqNum of [1, 2]) {
      await rig.peer.say(`35=A|34=${seqNum}|98=0|108=30`);
      rig.network.cut();
      await rig.clock.advance(1000);
      expect(rig.peer.take()).toEqual([`35=A|34=${seqNum + 1}|98=0|108=30|554=new`]);
    }
  });

  it("stay as they were when the venue takes the Logon but not its new password", async () => {
    const { venue } = await compile({
      messages: { Logon: { fields: { NewPassword: "optional", SessionStatus: "optional" } } },
    });
    const rig = await loggedOnClient(
      { venue, logon: { password: "old", newPassword: "weak" } },
      "35=A|34=1|98=0|108=30|1409=3",
    );
    rig.network.cut();
    await rig.clock.advance(1000);
    expect(rig.peer.take()).toEqual(["35=A|34=2|98=0|108=30|554=old|925=weak"]);
  });

  it("are not left out of a Logon because the logon function is async", async () => {
    const { connecting, peers } = await clientRig({ logon: async () => ({ password: "hush" }) });
    expect(peers).toEqual([]);
    await expect(connecting).rejects.toThrow("not as a promise");
  });

  it("in the session's header are resent, but not stored", async () => {
    const vault = await compile({ header: { Password: "optional" }, messages: { News: NEWS } });
    const header = { password: "hush", secureData: Buffer.from("a\x0134=b") };
    const { session, peer, store } = await loggedOnClient({ venue: vault.venue, header });
    await session.send(new vault.News({ headline: "Up" }));
    await peer.say();
    const [resent] = await peer.say("35=2|34=2|7=2|16=0");
    expect(resent).toMatch(/^35=B\|34=2\|43=Y\|122=T\|.*\|148=Up$/);
    for (const secret of ["|554=hush|", "|90=6|91=a|34=b|"]) expect(resent).toContain(secret);
    await session.close();
    const [stored] = await (await store.open(session.id)).read(1, 2);
    const { message } = vault.decode(stored!.bytes);
    expect([message.headline, message.header.password, message.header.secureData]).toEqual([
      "Up",
      undefined,
      undefined,
    ]);
  });

  it("are not stored from one message's header, nor from a tag that the message does not list", async () => {
    const session = { unknownTags: "keep" };
    const vault = await compile({ session, header: { Password: "optional" }, messages: { News: NEWS } });
    const rig = await loggedOnClient({ venue: vault.venue });
    await rig.session.send(new vault.News({ headline: "A" }), { header: { password: "hush" } });
    const relayed = frame("35=B|49=A|56=B|34=9|52=20260302-09:00:00|148=B|925=hush", "FIX.4.4");
    await rig.session.send(vault.decode(relayed).message);
    expect(await rig.peer.say()).toEqual([expect.stringContaining("554=hush"), expect.stringContaining("925=hush")]);
    await rig.session.close();
    expect(await storedText(rig.store, rig.session.id)).toMatch(/\|554=\*\*\*\|148=A\|.*\|148=B\|925=\*\*\*\|/);
  });

  it("are not stored from inside a group", async () => {
    const fields = { NoPartyIDs: { fields: { PartyID: "required", Password: "optional" } } };
    const messages = { UserRequest: { type: "BE", from: "client", fields } };
    const vault = await compile({ messages });
    const { session, store } = await loggedOnClient({ venue: vault.venue });
    const { property } = vault.UserRequest.layout.byTag(453);
    await session.send(new vault.UserRequest({ [property]: [{ partyId: "A" }, { partyId: "B", password: "hush" }] }));
    await session.send(new vault.UserRequest({ [property]: [{ partyId: "C" }] }));
    await session.close();
    expect(await storedText(store, session.id)).toMatch(/\|448=B\|554=\*\*\*\|10=.*\|448=C\|10=/);
  });
});

describe("a host with several addresses, none of which answers", () => {
  it("gives an error that says why", async () => {
    const { port, close } = await listen(desk.venue, { port: 0, peers: {}, onSession() {} });
    await close();
    const addresses = [
      { address: "127.0.0.1", family: 4 },
      { address: "::1", family: 6 },
    ];
    const tls = { lookup: (_host, _options, found) => found(null, addresses) };
    const connecting = connect(desk.venue, { host: "localhost", port, tls, senderCompId: "ME", targetCompId: "V" });
    await expect(connecting).rejects.toThrow(`ECONNREFUSED 127.0.0.1:${port}`);
  });
});
