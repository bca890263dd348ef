import { afterEach, describe, expect, it, vi } from "vitest";
import { memoryStore, secretsEqual } from "venuec/session";
import { report } from "./support/desk.js";
import { settle } from "./support/settle.js";
import { venueRig } from "./support/rig.js";

const LOGON = "35=A|34=1|98=0|108=30";

afterEach(() => vi.restoreAllMocks());

describe("authentication", () => {
  it("must be chosen", async () => {
    await expect(venueRig({ authenticate: undefined })).rejects.toThrow("peers or authenticate");
  });

  it.each([
    ["a wrong password", { username: "me", password: "right" }, "|553=me|554=wrong"],
    ["a wrong username", { username: "me", password: "right" }, "|553=you|554=right"],
    ["no password", { password: "right" }, ""],
    ["no password, where the wanted one is unset", { password: undefined }, ""],
  ])("refuses %s by a Logout numbered 1, and opens no store", async (_, credentials, fields) => {
    const store = memoryStore();
    const open = vi.spyOn(store, "open");
    const { dial, received } = await venueRig({ store, peers: { ME: credentials } });
    const peer = await dial();
    expect(await peer.say(LOGON + fields, "35=D|34=2|11=A1")).toEqual(["35=5|34=1|58=Invalid username or password"]);
    expect([peer.isClosed, received, open.mock.calls]).toEqual([true, [], []]);
  });

  it.each([[undefined], [null], ["hunter2"], [{ passwd: "hunter2" }], [[]]])(
    "refuses to start with the peer %j",
    async (entry) => {
      const message = expect.stringMatching(/^(?!.*hunter2).*peers\.ME/);
      await expect(venueRig({ authenticate: undefined, peers: { ME: entry } })).rejects.toMatchObject({ message });
    },
  );

  it.each([[null], [["ME"]], [new Map()]])("refuses to start with the peers %j", async (peers) => {
    await expect(venueRig({ authenticate: undefined, peers })).rejects.toThrow("a key for each CompID");
  });

  it.each(["OTHER", "__proto__", "constructor"])("drops the unknown CompID %s without a word", async (compId) => {
    const { dial, refusals } = await venueRig({ peers: { ME: {} } });
    const peer = await dial(`49=${compId}|56=VENUE`);
    expect([await peer.say(LOGON), peer.isClosed]).toEqual([[], true]);
    expect(refusals).toEqual([`SenderCompID (49) "${compId}" is not known`]);
  });

  it("keeps back what follows the Logon until the verdict", async () => {
    let decide!: (verdict: boolean) => void;
    const { dial, received } = await venueRig({ authenticate: () => new Promise((resolve) => (decide = resolve)) });
    const peer = await dial();
    expect([await peer.say(LOGON, "35=D|34=2|11=A1"), received]).toEqual([[], []]);
    decide(true);
    expect([await peer.say(), received]).toMatchObject([[LOGON], [{ clOrdId: "A1" }]]);
  });

  it.each([
    ["gives a reason", () => ({ text: "Suspended" }), ["35=5|34=1|58=Suspended"]],
    ["gives nothing", () => undefined, ["35=5|34=1|58=Invalid username or password"]],
    ["throws", () => Promise.reject(new Error("No database")), []],
  ])("refuses where the hook %s", async (_, authenticate, answer) => {
    const { dial, listener } = await venueRig({ authenticate });
    const peer = await dial();
    expect([await peer.say(LOGON), peer.isClosed, listener.sessions]).toEqual([answer, true, []]);
  });

  it("masks the password of a refused Logon in the log", async () => {
    const lines: string[] = [];
    const { logOn } = await venueRig({ authenticate: () => false, log: ({ text }) => lines.push(text) });
    await logOn(`${LOGON}|554=hunter2`);
    expect(lines[0]).toContain("|554=***|");
  });

  it("compares secrets of any length, and no absent ones", () => {
    const pairs = [
      ["a", "a"],
      ["a", Buffer.from("a")],
      ["a", "ab"],
      ["", undefined],
      [undefined, undefined],
    ] as const;
    expect(pairs.map(([one, other]) => secretsEqual(one, other))).toEqual([true, true, false, false, false]);
  });
});

describe("a client's certificate", () => {
  const ALICE = { subject: { CN: "ALICE" }, subjectaltname: "DNS:alice.example", fingerprint256: "AB:CD" };

  it.each([
    ["ALICE", {}, true, true],
    ["BOB", {}, true, false],
    ["BOB", { certificate: "alice.example" }, true, true],
    ["ALICE", {}, false, false],
    ["BOB", { certificate: "abcd" }, false, true],
    ["ALICE", { certificate: undefined }, true, false],
  ])(
    "with the name ALICE, for %s with %j and verified: %s, is taken: %s",
    async (compId, entry, isVerified, isTaken) => {
      const peer = await (
        await venueRig({ peers: { [compId]: entry }, authenticate: undefined })
      ).dial(`49=${compId}|56=VENUE`);
      Object.assign(Reflect.get(peer.connection, "other"), { certificate: ALICE, isVerified });
      expect(await peer.say(LOGON)).toEqual(isTaken ? [LOGON] : []);
    },
  );

  it("is given to authenticate although nobody vouches for it, so that it can be pinned", async () => {
    const authenticate = vi.fn(() => true);
    const peer = await (await venueRig({ authenticate })).dial();
    Object.assign(Reflect.get(peer.connection, "other"), { certificate: ALICE, isVerified: false });
    await peer.say(LOGON);
    expect(authenticate.mock.calls).toMatchObject([[{}, { certificate: ALICE, isVerified: false }]]);
  });
});

describe("a NewPassword", () => {
  const change = `${LOGON}|554=old|925=new`;
  const peers = { ME: { password: "old" } };

  it("is refused where the application has no way to keep it", async () => {
    const peer = await (await venueRig({ peers })).dial();
    expect(await peer.say(change)).toEqual(["35=5|34=1|58=The password cannot be changed by a Logon"]);
  });

  it("is kept before the Logon is answered, and does not count if that fails", async () => {
    const onNewPassword = vi.fn().mockRejectedValueOnce(new Error("No database"));
    const { dial, refusals } = await venueRig({ peers, onNewPassword });
    expect([await (await dial()).say(change), refusals]).toEqual([[], ["No database"]]);
    expect([await (await dial()).say(change), onNewPassword.mock.lastCall]).toEqual([[LOGON], ["ME", "new"]]);
  });
});

describe("a connection that does not log on", () => {
  it("is dropped after the time-out, however it dribbles", async () => {
    const { dial, clock, refusals } = await venueRig();
    const peer = await dial();
    for (const letter of "8=FIX.4.4\x01") {
      expect(peer.isClosed).toBe(false);
      peer.connection.write(Buffer.from(letter));
      await clock.advance(1000);
    }
    expect([peer.isClosed, refusals]).toEqual([true, ["No logon within 10 seconds"]]);
  });

  it("is dropped once it has sent 64 KB", async () => {
    const { dial, refusals } = await venueRig();
    const peer = await dial();
    peer.connection.write(Buffer.from(`8=FIX.4.4\x019=9000000\x0135=A\x0158=${"x".repeat(70_000)}`));
    await settle();
    expect([peer.isClosed, refusals]).toEqual([true, ["No Logon in the first 65536 bytes"]]);
  });
});

describe("a listener", () => {
  it("keeps several sessions apart on one port, and logs them all out when it closes", async () => {
    const { dial, listener, clock } = await venueRig();
    const [one, other] = [await dial("49=ONE|56=VENUE"), await dial("49=OTHER|56=VENUE")];
    await one.say(LOGON, "35=1|34=2|112=T");
    await other.say(LOGON);
    const closing = listener.close();
    expect([await one.say(), await other.say()]).toEqual([["35=5|34=3"], ["35=5|34=2"]]);
    await Promise.all([one.say("35=5|34=3"), other.say("35=5|34=2"), closing]);
    expect([listener.sessions, clock.pendingTimers]).toEqual([[], 0]);
  });

  it("lets one of two simultaneous connections have a session", async () => {
    const { dial } = await venueRig();
    const peers = [await dial(), await dial()];
    expect(await Promise.all(peers.map((peer) => peer.say(LOGON)))).toEqual([[LOGON], []]);
    expect(peers.map(({ isClosed }) => isClosed)).toEqual([false, true]);
  });

  it("keeps a session, and what was sent to it, from one connection to the next", async () => {
    const rig = await venueRig();
    await (await rig.logOn()).say("35=5|34=2");
    expect(await rig.session.send(report("R1"))).toBe(3);
    expect(await (await rig.dial()).say("35=A|34=3|98=0|108=30", "35=2|34=4|7=3|16=3")).toEqual([
      "35=A|34=4|98=0|108=30",
      "35=8|34=3|43=Y|122=T|11=R1",
    ]);
    expect(rig.listener.sessions).toHaveLength(1);
  });

  it("closes a session whose callback fails, and opens it again at the next Logon", async () => {
    const onSession = vi.fn().mockRejectedValueOnce(new Error("Broken"));
    const rig = await venueRig({ onSession });
    expect((await rig.logOn()).isClosed).toBe(true);
    expect(rig.refusals).toEqual(["Broken"]);
    expect(rig.eventsOf("closed")).toMatchObject([{ error: { message: "Broken" } }]);
    expect((await rig.logOn("35=A|34=2|98=0|108=30")).isClosed).toBe(false);
    expect(onSession).toHaveBeenCalledTimes(2);
  });

  it.each([
    ["the store", { store: { open: () => Promise.reject(new Error("Broken")) } }],
    ["authenticate", { authenticate: () => Promise.reject(new Error("Broken")) }],
    ["onSession", { onSession: () => Promise.reject(new Error("Broken")) }],
  ])("warns where %s fails and nobody listens", async (_, options) => {
    const warn = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
    const rig = await venueRig({ ...options, onEvent: undefined, onRefusal: undefined });
    expect((await rig.logOn()).isClosed).toBe(true);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("Broken"), "SessionWarning"]]);
  });

  it("logs out over a message that is too large, without waiting for it", async () => {
    const peer = await (await venueRig()).logOn();
    peer.connection.write(Buffer.from("8=FIX.4.4\x019=99999999999\x0135=D\x01"));
    expect(await peer.say()).toEqual([expect.stringMatching(/^35=5.*maxMessageBytes is 16777216/)]);
  });
});
