import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { loadDictionary } from "../../generator/index.js";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { writeFiles } from "../support/compile.js";
import { root, scratchFolders } from "../support/environment.js";

const scratch = scratchFolders();

function load(source: object) {
  const { dictionary, diagnostics } = loadDictionary(writeFiles(scratch(), { "acme.json": source }));
  if (dictionary === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return dictionary;
}

const changesOf = (before: object, after: object) => diffDictionaries(load(before), load(after));

/** Each sentence, with `!` before those that break. */
const linesOf = (before: object, after: object) =>
  changesOf(before, after).map(({ breaking, message }) => (breaking ? "! " : "") + message);

const fix = (messages: object, rest = {}) => ({ extends: "venuec:fix44", messages, ...rest });
const sentBy = (from: string, fields: object, rest = {}) => fix({ Deal: { type: "U1", from, fields } }, rest);

const types = (...values: string[]) => ({ OrdType: { required: true, values } });
const threeTypes = types("Market", "Limit", "StopLimit");
const priceWhen = (condition: object) => ({ Price: { required: condition } });
const parties = (fields: object, rest = {}) => ({ NoPartyIDs: { fields, ...rest } });

type Case = [sentence: string, breaks: "client" | "venue" | "both" | "neither", before: object, after: object];

// prettier-ignore
const cases: Case[] = [
  ["OrdType (40) now also takes Limit (2)", "venue", types("Market"), types("Market", "Limit")],
  ["OrdType (40) no longer takes Limit (2)", "client", types("Market", "Limit"), types("Market")],
  ["Account (1) now takes only A and B", "client", { Account: {} }, { Account: { values: ["A", "B"] } }],
  ["Account (1) is no longer limited to A", "venue", { Account: { const: "A" } }, { Account: {} }],
  ["Side (54) now also names Sell (2)", "neither", { Side: { values: ["Buy"], open: true } }, { Side: { values: ["Buy", "Sell"], open: true } }],
  ["Account (1) is now required", "client", { Account: "optional" }, { Account: "required" }],
  ["Account (1) is no longer required", "venue", { Account: "required" }, { Account: "optional" }],
  ["Account (1) is a new optional field", "venue", {}, { Account: "optional" }],
  ["Account (1) is a new required field", "both", {}, { Account: "required" }],
  ["Account (1) is gone", "both", { Account: "optional" }, {}],
  ["SenderSubID (50) is now required", "client", { SenderSubID: {} }, { SenderSubID: "required" }],
  ["Account (1) must now have at most 8 characters (it had to have at most 10 characters)", "client", { Account: { maxLength: 10 } }, { Account: { maxLength: 8 } }],
  ["Account (1) need no longer have at most 10 characters", "venue", { Account: { maxLength: 10 } }, { Account: {} }],
  ["Account (1) need no longer have at least 1 character", "venue", { Account: {} }, { Account: { minLength: 0 } }],
  ["Account (1) must now have only capital letters and digits (it had to have only A to F)", "venue", { Account: { charset: "A-F" } }, { Account: { charset: "A-Z0-9" } }],
  ['Account (1) must now start with "B" (it had to start with "A")', "both", { Account: { pattern: "A.*" } }, { Account: { pattern: "B.*" } }],
  ["Account (1) must now have at most 2 characters", "neither", { Account: { const: "AB" } }, { Account: { const: "AB", maxLength: 2 } }],
  ["OrderQty (38) must now be above 0 (it had to be at least 0)", "client", { OrderQty: { min: 0 } }, { OrderQty: { above: 0 } }],
  ["OrderQty (38) must now be at most 100 (it had to be at most 99)", "venue", { OrderQty: { max: 99 } }, { OrderQty: { max: 100 } }],
  ["OrderQty (38) must now be a multiple of 50 (it had to be a multiple of 100)", "venue", { OrderQty: { multipleOf: 100 } }, { OrderQty: { multipleOf: 50 } }],
  ["The default of Account (1) is now B (was A)", "both", { Account: { default: "A" } }, { Account: { default: "B" } }],
  ["Account (1) has a new note: Agreed in writing.", "neither", { Account: {} }, { Account: { notes: "Agreed in writing." } }],
  ["Price (44) is now required when OrdType (40) is Limit (2)", "client", { ...threeTypes, Price: {} }, { ...threeTypes, ...priceWhen({ OrdType: "Limit" }) }],
  ["Price (44) is no longer required when OrdType (40) is Limit (2)", "venue", { ...threeTypes, ...priceWhen({ OrdType: "Limit" }) }, { ...threeTypes, Price: {} }],
  ["Price (44) is now required", "client", { ...threeTypes, ...priceWhen({ OrdType: "Limit" }) }, { ...threeTypes, Price: "required" }],
  ["Price (44) is no longer allowed when OrdType (40) is Market (1)", "client", { ...threeTypes, Price: {} }, { ...threeTypes, Price: { forbidden: { OrdType: "Market" } } }],
  ["Price (44) is now required when OrdType (40) is Limit (2) (was: Price (44) is required when OrdType (40) is not Market (1))", "venue", { ...threeTypes, ...priceWhen({ OrdType: { not: "Market" } }) }, { ...threeTypes, ...priceWhen({ OrdType: "Limit" }) }],
  ["Price (44) is now required when OrderQty (38) is above 5 (was: Price (44) is required when OrderQty (38) is above 10)", "client", { OrderQty: {}, ...priceWhen({ OrderQty: { above: 10 } }) }, { OrderQty: {}, ...priceWhen({ OrderQty: { above: 5 } }) }],
  ["The count of NoPartyIDs (453) must now be at most 2", "client", parties({ PartyID: {} }), parties({ PartyID: {} }, { entries: { max: 2 } })],
  ["In NoPartyIDs: PartyRole (452) is now required", "client", parties({ PartyID: {}, PartyRole: {} }), parties({ PartyID: {}, PartyRole: "required" })],
  ["In NoPartyIDs: The first field is now Text (58) (was PartyID (448))", "both", parties({ PartyID: {}, Text: "required" }), parties({ Text: {}, PartyID: "required" })],
  ["In NoPartyIDs: The fields come in a new order: PartyID, Account, Text", "both", parties({ PartyID: {}, Text: {}, Account: {} }), parties({ PartyID: {}, Account: {}, Text: {} })],
  ["NoPartyIDs (453) is now a repeating group", "both", { NoPartyIDs: {} }, parties({ PartyID: {} })],
];

describe("a change to a field", () => {
  it.each(cases)("%s: breaks in what is sent by %s", (sentence, breaks, before, after) => {
    for (const from of ["client", "venue"]) {
      const mark = breaks === from || breaks === "both" ? "! " : "";
      expect(linesOf(sentBy(from, before), sentBy(from, after)), from).toEqual([mark + sentence]);
    }
  });

  it("is harmless where only a new value brings the new rule into play", () => {
    const before = { ...types("Market", "Limit"), ...priceWhen({ OrdType: "Limit" }) };
    const after = {
      ...threeTypes,
      ...priceWhen({ OrdType: ["Limit", "StopLimit"] }),
      StopPx: { required: { OrdType: "StopLimit" } },
    };
    const changes = changesOf(sentBy("client", before), sentBy("client", after));
    expect(changes.map(({ kind, breaking }) => [kind, breaking])).toEqual([
      ["field-added", false],
      ["values-added", false],
      ["rule-added", false],
      ["rule-changed", false],
    ]);
  });

  it("is none where a rule or a limit is only put another way, or the body is in another order", () => {
    const before = { ...threeTypes, ...priceWhen({ OrdType: { not: "Market" } }), OrderQty: { max: "10.0" } };
    const after = { OrderQty: { max: 10 }, ...priceWhen({ OrdType: ["StopLimit", "Limit"] }), ...threeTypes };
    expect(linesOf(sentBy("client", before), sentBy("client", after))).toEqual([]);
  });

  it("lets the venue add a field where the client keeps unknown tags", () => {
    const rest = { session: { unknownTags: { venue: "keep" } } };
    expect(linesOf(sentBy("venue", {}, rest), sentBy("venue", { Text: {} }, rest))).toEqual([
      "Text (58) is a new optional field",
    ]);
  });

  it("takes a wider type as harmless in what the client sends", () => {
    const typed = (type: string) => sentBy("client", { Lot: {} }, { fields: { Lot: { tag: 5000, type } } });
    expect(linesOf(typed("Int"), typed("Qty"))).toEqual(["The type of Lot (5000) is now Qty (was Int)"]);
    expect(linesOf(typed("Qty"), typed("Int"))).toEqual(["! The type of Lot (5000) is now Int (was Qty)"]);
  });

  it("follows tags and wire values through new names", () => {
    const before = sentBy("client", { Side: { const: "1" } });
    const after = sentBy("client", { Way: { const: "1" } }, { fields: { Way: { tag: 54, addValues: { Bid: "1" } } } });
    expect(linesOf(before, after)).toEqual([
      "Tag 54 is now called Way (was Side)",
      "The value 1 of Way (54) is now called Bid (was Buy)",
    ]);
  });

  it("is one change in a message that both sides send", () => {
    const directed = (fields: object) => fix({ Deal: { type: "D", fields }, Logout: { from: "venue" } });
    expect(changesOf(directed(types("Market")), directed(types("Market", "Limit")))).toMatchObject([
      { from: "both", breaking: true },
    ]);
  });

  it("goes by the usual sender where neither dictionary names any", () => {
    const undirected = (fields: object) => fix({ Order: { type: "D", fields }, Report: { type: "8", fields } });
    expect(changesOf(undirected(types("Market")), undirected(types("Market", "Limit")))).toMatchObject([
      { name: "Report", from: "venue", breaking: true },
      { name: "Order", from: "client", breaking: false },
    ]);
  });
});

describe("a change to the messages or the session", () => {
  const deal = (from: string) => fix({ Deal: { type: "U1", from }, Other: { type: "U2", from: "client" } });
  const none = fix({ Other: { type: "U2", from: "client" } });

  it("minds who sends a new message, and who sent one that is gone", () => {
    expect(linesOf(none, deal("client"))).toEqual(["This message is new"]);
    expect(linesOf(none, deal("venue"))).toEqual(["! This message is new"]);
    expect(linesOf(deal("client"), none)).toEqual(["! This message is gone"]);
    expect(linesOf(deal("both"), deal("venue"))).toEqual(["! The client no longer sends this message"]);
    expect(linesOf(deal("client"), deal("both"))).toEqual(["! The venue may now send this message"]);
  });

  it("compares each part of a layout that was split with the whole", () => {
    const report = (LastPx: string, rest = {}) => ({
      type: "8",
      from: "venue",
      fields: { ExecType: { required: true, values: ["New", "Trade"] }, LastPx },
      ...rest,
    });
    const after = fix({
      Report: report("optional", { select: { ExecType: "New" } }),
      Fill: report("required", { select: { ExecType: "Trade" } }),
    });
    expect(
      changesOf(fix({ Report: report("optional") }), after).map(({ name, message, breaking }) => [
        name,
        message,
        breaking,
      ]),
    ).toEqual([
      ["Fill", "This message is now called Fill (was Report)", false],
      ["Fill", "LastPx (31) is now required", false],
    ]);
  });

  it("sets a header field of one message against the general header", () => {
    const order = (header: object) => fix({ Order: { type: "D", from: "client", header } });
    expect(linesOf(order({}), order({ SenderSubID: "required" }))).toEqual(["! SenderSubID (50) is now required"]);
  });

  it("reports the header for the side that it changes for", () => {
    const header = { SenderSubID: { from: { client: "required" } } };
    expect(changesOf(fix({}), fix({}, { header }))).toMatchObject([
      { part: "header", from: "client", tag: 50, breaking: true },
    ]);
  });

  it("takes a tighter session rule as a break, and a default that is written out as no change", () => {
    const before = fix({}, { session: { heartbeat: { min: 5, max: 60 } } });
    const after = fix({}, { session: { heartbeat: { min: 1, max: 30 }, recovery: "resend" } });
    expect(linesOf(before, after)).toEqual(["! heartbeat.max is now 30 (was 60)", "heartbeat.min is now 1 (was 5)"]);
  });

  it("knows every default that the manual gives for the session policy", () => {
    const sections = readFileSync(join(root, "docs/session-policy.md"), "utf8").split("\n## ");
    const defaultsIn = (text: string) =>
      [...text.matchAll(/^\| `(\w+)`(?: †)? \| `([^`]+)` \|/gm)].map(([, key, value]) => [key, JSON.parse(value!)]);
    const [heartbeat, others] = [true, false].map((wanted) =>
      Object.fromEntries(sections.filter((text) => text.startsWith("Heartbeats") === wanted).flatMap(defaultsIn)),
    );
    expect([heartbeat.graceSeconds, others.onGap]).toEqual([0, "queue"]);
    expect(linesOf(fix({}), fix({}, { session: { ...others, heartbeat } }))).toEqual([]);
  });

  it.each([
    [{ heartbeat: { graceSeconds: 2 } }, "heartbeat.graceSeconds is now 2 (was 0)"],
    [{ checksPossDup: false }, "checksPossDup is now false (was true)"],
    [{ reconnectSeconds: 5 }, "! reconnectSeconds is now 5 (was 1)"],
    [{ neverResent: ["W"] }, "! neverResent is now W (was empty)"],
  ])("judges %j by the room that it leaves the client", (session, line) => {
    expect(linesOf(fix({}), fix({}, { session }))).toEqual([line]);
  });
});

describe("a change to records", () => {
  const file = (from: string, fields: object, rest = {}) => ({
    protocol: "records",
    enums: { Two: { Long: "L", Short: "S" }, Three: { Long: "L", Short: "S", Flat: "F" } },
    records: { Position: { type: "P", from, length: 20, fields, ...rest } },
  });
  const at = (from: number, to: number, rest = {}) => ({ from, to, ...rest });
  const price = (decimals: number) => ({ Price: at(2, 8, { type: "decimal", decimals }) });

  // prettier-ignore
  it.each<Case>([
    ["Side now also takes Flat (F)", "venue", { Side: at(2, 2, { enum: "Two" }) }, { Side: at(2, 2, { enum: "Three" }) }],
    ["Account is now at columns 3-6 (was at columns 2-5)", "both", { Account: at(2, 5) }, { Account: at(3, 6) }],
    ["The field at columns 2-5 is now called Book (was Account)", "neither", { Account: at(2, 5) }, { Book: at(2, 5) }],
    ["Account is now required", "client", { Account: at(2, 5) }, { Account: at(2, 5, { required: true }) }],
    ["Book is a new optional field at columns 6-9", "neither", { Account: at(2, 5) }, { Account: at(2, 5), Book: at(6, 9) }],
    ["Book is gone from columns 6-9", "both", { Account: at(2, 5), Book: at(6, 9) }, { Account: at(2, 5) }],
    ["The number of implied decimals of Price is now 4 (was 2)", "both", price(2), price(4)],
    ["The number of entries of Code is now 0 to 3 (was 0 to 2)", "venue", { Code: at(2, 3, { repeat: 2 }) }, { Code: at(2, 3, { repeat: 3 }) }],
  ])("%s: breaks in what is sent by %s", (sentence, breaks, before, after) => {
    for (const from of ["client", "venue"]) {
      const mark = breaks === from || breaks === "both" ? "! " : "";
      expect(linesOf(file(from, before), file(from, after)), from).toEqual([mark + sentence]);
    }
  });

  it("compares the rules of a feed", () => {
    const feed = (session: object | null) => ({ extends: "venuec:equiduct-itchmd", session });
    const usual = feed({ heartbeatSeconds: 5, timeoutSeconds: 15 });
    const linesTo = (session: object | null) => linesOf(usual, feed(session && { ...usual.session, ...session }));
    expect(linesTo({ timeoutSeconds: 10 })).toEqual(["timeoutSeconds is now 10 (was 15)"]);
    expect(linesTo({ heartbeatSeconds: 1, timeoutSeconds: 3 })).toEqual([
      "! heartbeatSeconds is now 1 (was 5)",
      "! timeoutSeconds is now 3 (was 15)",
    ]);
    expect(linesTo({ refusals: { credentials: "S", session: "A" } })).toEqual([
      "! refusals.credentials is now S (was A)",
      "! refusals.session is now A (was S)",
    ]);
    expect(linesTo(null)).toEqual(["! The records no longer travel as a feed, with a login"]);
  });

  it("takes a longer record as a break for a reader, unless the format is extensible", () => {
    const [before, after] = [file("venue", price(2)), file("venue", price(2), { length: 30 })];
    expect(linesOf(before, after)).toEqual(["! The length is now 30 (was 20)"]);
    expect(linesOf({ ...before, extensible: true }, { ...after, extensible: true })).toEqual([
      "The length is now 30 (was 20)",
    ]);
  });
});
