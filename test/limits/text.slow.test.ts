import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadDictionary, simulate } from "../../generator/index.js";
import { desk, order } from "../session/support/desk.js";
import { clientRig, loggedOnClient, venueRig } from "../session/support/rig.js";
import { writeAcme } from "../support/acme.js";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec } from "../support/run-venuec.js";

const scratch = scratchFolders();
const CLEAR_SCREEN = "\x1b[2J\x9b2J\u202e";
const OBEYED = /[^\P{Cc}\n]|\u202e/u;

describe("a dictionary's id", () => {
  it.each(["../out", "..", "/etc", "a/b", "a\\b", "C:", ""])("cannot be the path %j", (id) => {
    const { dictionary, diagnostics } = loadDictionary(writeAcme(scratch(), { id }));
    expect([dictionary, diagnostics.map(({ code }) => code)]).toEqual([undefined, ["invalid-value"]]);
  });

  it.each([
    ["...json", "dictionary"],
    ["..\\up.json", "up"],
  ])("that comes from the file name %s is no path either", (name, id) => {
    expect(loadDictionary(writeFiles(scratch(), { [name]: { extends: "venuec:fix44" } })).dictionary?.id).toBe(id);
  });

  it("is not put beside the config where the config's out is empty", () => {
    const folder = scratch();
    const config = writeFiles(folder, { "venuec.config.json": { dictionaries: ["txse"], out: "" } });
    expect(runVenuec(["generate", "--config", config]).status).toBe(2);
    expect(readdirSync(folder)).toEqual(["venuec.config.json"]);
  });
});

describe("a dictionary's control characters", () => {
  const odd = (more: object = {}) => ({
    extends: "venuec:fix44",
    title: CLEAR_SCREEN,
    version: CLEAR_SCREEN,
    fields: { [`Odd${CLEAR_SCREEN}`]: { tag: 9001, type: "String", values: { [CLEAR_SCREEN]: "1" } } },
    messages: { [`Note${CLEAR_SCREEN}`]: { type: "U", fields: { [`Odd${CLEAR_SCREEN}`]: "required" } } },
    ...more,
  });
  const folder = scratch();
  writeFiles(folder, {
    "odd.json": odd(),
    "bare.json": odd({ messages: { [`Note${CLEAR_SCREEN}`]: { type: "U", fields: { Text: "optional" } } } }),
    "wrong.json": JSON.stringify(odd({ [CLEAR_SCREEN]: 1 })).replace("{", `{/*${CLEAR_SCREEN}*/"typo":1,`),
  });

  it.each([
    ["check", ["wrong.json"]],
    ["decode", ["odd.json"]],
    ["diff", ["bare.json", "odd.json"]],
  ])("are shown by %s, and not obeyed", (command, files) => {
    const log = "8=FIX.4.4|9=5|35=U|9001=1|10=000|\n8=FIX.4.4|9=5|35=U|10=000|\n";
    const { stdout, stderr } = runVenuec([command, ...files.map((file) => join(folder, file))], log);
    expect(stdout + stderr).toContain("\\x1b[2J");
    expect(stdout + stderr).not.toMatch(OBEYED);
  });
});

describe("a value with SOH", () => {
  const forged = "A\x0140=1";

  it("is refused in the body, in an entry and in the header", () => {
    const header = { senderCompId: "ME", targetCompId: "VENUE", msgSeqNum: 1, sendingTime: new Date() };
    expect(() => order("A").encode(header)).not.toThrow();
    expect(() => order(forged).encode(header)).toThrow(/ClOrdID \(11\)/);
    expect(() => order("A", { parties: [{ partyId: forged }] }).encode(header)).toThrow(/PartyID \(448\)/);
    expect(() => order("A").encode({ ...header, senderCompId: forged })).toThrow(/SenderCompID \(49\)/);
  });

  it("does not reach the wire from send, or from a Logout's text", async () => {
    const { session, peer } = await loggedOnClient();
    await expect(session.send(order(forged))).rejects.toThrow(/ClOrdID \(11\)/);
    void session.logout(forged).catch(() => {});
    expect((await peer.say()).join()).toContain("35=5");
    expect(peer.heard.join()).not.toContain("|40=1");
  });

  it("does not reach the wire from a CompID", async () => {
    const { connecting, peers } = await clientRig({ senderCompId: forged });
    await expect(connecting).rejects.toThrow(/senderCompId|SenderCompID/);
    expect(peers.flatMap(({ heard }) => heard)).toEqual([]);
  });
});

describe("a password", () => {
  it.each([
    ["a wrong one", "35=A|34=1|98=0|108=30|554=hunter2"],
    ["one given twice", "35=A|34=1|98=0|108=30|554=hunter2|554=hunter2"],
    ["one in a message that is no Logon", "35=0|34=1|554=hunter2"],
    ["one whose separator is lost", "35=A|34=1|98=0|108=30554=hunter2"],
    ["one with a blank after its tag", "35=A|34=1|98=0|108=30|554 =hunter2"],
  ])("reaches no log, refusal or reply: %s", async (_, logon) => {
    const lines: string[] = [];
    const log = ({ text }: { text: string }) => lines.push(text);
    const { logOn, refusals, events } = await venueRig({ venue: desk.venue, authenticate: () => false, log });
    const peer = await logOn(logon);
    expect(refusals).toHaveLength(1);
    expect(JSON.stringify([lines, refusals, events, peer.heard])).not.toContain("hunter2");
  });
});

it.each([undefined, ""])("the simulator listens on loopback where its host is %j", async (host) => {
  const simulator = await simulate(writeAcme(scratch()), { host });
  onTestFinished(() => simulator.close());
  expect(simulator.host).toBe("127.0.0.1");
});
