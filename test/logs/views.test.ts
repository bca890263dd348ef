import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { printable } from "../../src/text/printable.js";
import { toJson } from "../../generator/tools/logs/json-view.js";
import { LogDecoder } from "../../generator/tools/logs/log-decoder.js";
import { LogReader } from "../../generator/tools/logs/log-reader.js";
import type { LoggedMessage } from "../../generator/tools/logs/logged-message.js";
import { toText } from "../../generator/tools/logs/text-view.js";
import { instantiate, loadDictionary } from "../../generator/index.js";
import type { FixDictionary } from "../../generator/model/fix/fix-model.js";
import { writeAcme } from "../support/acme.js";
import { root, scratchFolders } from "../support/environment.js";
import { frame, show } from "../support/wire.js";

const newFolder = scratchFolders();

async function viewerFor(changes?: object) {
  const dictionary = loadDictionary(writeAcme(newFolder(), changes)).dictionary as FixDictionary;
  const { venue } = await instantiate(dictionary);
  return (log: string | Uint8Array) => {
    const reader = new LogReader(new LogDecoder(venue, {}, dictionary.fields.values()));
    const [message] = [...reader.push(Buffer.from(log)), ...reader.end()] as LoggedMessage[];
    const text = toText(message!, { escape: printable, heading: String, faint: String, problem: String });
    const jsonText = toJson(message!);
    return { text, jsonText, json: JSON.parse(jsonText) };
  };
}

const view = await viewerFor();
const HEADER = "49=A|56=B|34=2|52=20260302-14:30:00";
const order = (body: string) => frame(`35=D|${HEADER}|${body}`);

describe("the text", () => {
  it("shows names, meanings, indented entries, and each problem at its field", () => {
    const { text } = view("35=D|11=A1|453=3|448=F1|452=2|448=F2|452=3|448=F3|40=2|");
    const lines = text.split("\n").filter((line) => !/Sender|Target|SeqNum|Sending/.test(line));
    expect(lines).toEqual([
      "Line 1: NewOrderSingle (35=D), 10 problems",
      "     35  MsgType      D (NewOrderSingle)",
      "     11  ClOrdID      A1",
      "    453  NoPartyIDs   3",
      "    448  - PartyID    F1",
      expect.stringMatching(/^ {4}452 {4}PartyRole {2}2/),
      expect.stringMatching(/^ {11}! PartyRole \(452\) must be /),
      "    448  - PartyID    F2",
      expect.stringMatching(/^ {4}452 {4}PartyRole {2}3 \(Client/),
      "    448  - PartyID    F3",
      "     40  OrdType      2 (Limit)",
      "  ! The line lacks tags 8, 9 and 10; its fields are shown as they are",
      "  ! Price (44) is required when OrdType (40) is Limit (2)",
      "  ! PartyRole (452) is required, in parties[2]",
      "",
      "",
    ]);
  });

  it("keeps an unknown tag in its entry, and an entry's field without its group outside", () => {
    expect(view(order("11=A1|453=1|448=F1|7001=x|452=1|40=1")).text).toMatch(/7001 {4}\?/);
    expect(view(order("11=A1|627=1|628=HUB|452=1|40=1")).text).toMatch(/452 {2}PartyRole/);
  });

  it("shows the fields of a type that the dictionary lacks", () => {
    const { text, json } = view(frame(`35=ZZ|${HEADER}|55=ACME`));
    expect(text).toMatch(/55 {2}Symbol +ACME/);
    expect(json).toMatchObject({
      type: "ZZ",
      name: null,
      header: { msgSeqNum: 2 },
      unknown: [{ tag: 55, value: "ACME" }],
    });
  });

  it("shows a message over the venue's size limit", async () => {
    const { json } = (await viewerFor({ session: { maxMessageBytes: 100 } }))(order(`11=A1|40=1|58=${"x".repeat(80)}`));
    expect(json).toMatchObject({ body: { clOrdId: "A1" }, problems: [{ reason: "message-too-large" }] });
  });

  it("lets no control character reach the terminal", () => {
    const { text, jsonText } = view(order("11=A1|40=\x1b|58=\x1b[2J\x9b\x07|\x1b=1"));
    expect(text).toContain("\\x1b[2J\\x9b\\x07");
    expect(text.replaceAll("\n", "") + jsonText).not.toMatch(/\p{Cc}/u);
  });
});

describe("the JSON", () => {
  it("has a message's own header fields under header", () => {
    const { json } = view(order("115=FIRM|11=A1|40=1"));
    expect([json.header.onBehalfOfCompId, json.body]).toEqual(["FIRM", { clOrdId: "A1", ordType: "1" }]);
  });

  it("has data as text, and a 64-bit number as a string", () => {
    const { json } = view(order("11=A1|40=1|9001=9223372036854775807|354=3|355=a|b"));
    expect(json).toMatchObject({ body: { reference: "9223372036854775807", encodedText: "a\x01b" }, problems: [] });
  });

  it("gathers the unknown tags of entries", () => {
    const { json } = view(order("11=A1|453=1|448=F1|7001=x|452=1|40=1|7002=y"));
    expect(json.body.parties).toEqual([{ partyId: "F1", partyRole: 1 }]);
    expect(json.unknown).toEqual([
      { tag: 7001, value: "x" },
      { tag: 7002, value: "y" },
    ]);
  });

  it("reports a miscounted group at its count tag", () => {
    expect(view(order("11=A1|453=2|448=F1|452=1|40=1")).json.problems).toMatchObject([{ tag: 453, path: "parties" }]);
  });

  it("reads text in the dictionary's encoding", async () => {
    const message = frame(`35=D|${HEADER}|11=A1|40=1|58=é€|354=2|355=é`, "FIX.4.4", "utf8");
    const { json, text } = (await viewerFor({ encoding: "utf8" }))(message);
    expect(json.body).toMatchObject({ text: "é€", encodedText: "é" });
    expect(text).toContain("é€");
  });
});

it.each([
  ["in a valid Logon", frame(`35=A|${HEADER}|98=0|108=30|554=hunter2`)],
  ["in a message that has no such field", order("11=A1|40=1|925=hunter2")],
  ["in a message of unknown type", frame(`35=ZZ|${HEADER}|554=hunter2`)],
  ["given twice", frame(`35=A|${HEADER}|98=0|108=30|554=hunter1|554=hunter2`)],
  ["in a group entry", order("11=A1|453=1|448=F1|554=hunter2|452=1|40=1")],
  ["in a truncated message", "8=FIX.4.4|9=80|35=A|554=hunter2"],
  ["behind a malformed tag", order("11=A1|0554=hunter2|40=1| 925=hunter3")],
  ["that holds the separator", show(frame(`35=A|${HEADER}|554=a|hunter2|hunter3=x|98=0`))],
  ["that has run into another field", order("11=A1554=hunter2-and-more|40=1")],
  ["that has run into the type", "8=FIX.4.4\x019=80\x0135=A|554=hunter2|98=0\x01"],
  ["that a wrong data length swallows", order("11=A1|40=1|354=13|355=a|554=hunter2")],
  ["that the dictionary names, in the wrong format", order("11=A1|40=1|9002=hunter2")],
])("masks a secret %s", (_, log) => {
  const { text, jsonText } = view(log);
  expect(text).toContain("***");
  expect(text + jsonText).not.toContain("hunter");
});

it("masks a password that its dictionary does not call secret, also in a problem's words", async () => {
  const fields = {
    Password: { secret: false, maxLength: 3 },
    Reference: { tag: 9001, type: "Int" },
    Pin: { tag: 9002, type: "Int" },
  };
  const { text, jsonText, json } = (await viewerFor({ fields }))(frame(`35=A|${HEADER}|98=0|108=30|554=hunter2`));
  expect(json).toMatchObject({ body: { password: "***" }, problems: [{ tag: 554 }] });
  expect(text + jsonText).not.toContain("hunter");
});

it("bundles for a browser", async () => {
  const entryPoints = ["log-reader", "log-decoder", "filter", "json-view", "text-view", "tally"].map(
    (name) => `${root}generator/tools/logs/${name}.ts`,
  );
  const { errors, outputFiles } = await build({
    entryPoints,
    bundle: true,
    write: false,
    outdir: "out",
    platform: "browser",
  });
  expect([errors, outputFiles.length]).toEqual([[], 6]);
});
