import { describe, expect, it } from "vitest";
import { emitQuickFix } from "../../generator/emit/quickfix/index.js";
import { loadFix, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";

const scratch = scratchFolders();

function exported(source: object) {
  const result = emitQuickFix(
    loadFix(writeFiles(scratch(), { "acme.json": { extends: "venuec:fix44", ...source } })).dictionary,
  );
  const { dictionary, warnings } = loadFix(writeFiles(scratch(), { "acme.xml": result.xml }));
  expect(warnings).toEqual([]);
  return { ...result, copy: dictionary, members: dictionary.messages.find(({ msgType }) => msgType === "8")!.members };
}

describe("export to QuickFIX XML", () => {
  it("merges the layouts of a type, and lists what each one alone demanded", () => {
    const report = (ExecType: string, fields: object) => ({
      type: "8",
      select: { ExecType },
      fields: { ExecType: {}, ...fields },
    });
    const { members, losses } = exported({
      messages: { Ack: report("New", { Text: {} }), Fill: report("Trade", { LastPx: "required" }) },
    });
    expect(members.map(({ field, required, values }) => [field.tag, required, values])).toEqual([
      [150, true, ["0", "F"]],
      [31, false, undefined],
      [58, false, undefined],
    ]);
    expect(losses).toEqual([
      { rule: "35=8 has several layouts, each with only its own fields", places: ["Ack", "Fill"] },
      { rule: "ExecType (150) must be New (0)", places: ["Ack"] },
      { rule: "ExecType (150) must be Trade (F)", places: ["Fill"] },
      { rule: "LastPx (31) is required", places: ["Fill"] },
    ]);
  });

  it("moves a header field of one message to the header, as an optional one", () => {
    const { copy, members, losses } = exported({
      fields: { Desk: { tag: 5000, type: "String" } },
      messages: { Report: { type: "8", header: { Desk: "required" }, fields: { Text: {} } } },
    });
    expect(members.map(({ field }) => field.tag)).toEqual([58]);
    expect(copy.headers.client.members.find(({ field }) => field.tag === 5000)).toMatchObject({ required: false });
    expect(losses).toEqual([{ rule: "Desk (5000) is required", places: ["Report"] }]);
  });

  it("keeps markup in names and values as text", () => {
    const name = `A"/><b>&amp;`;
    const { members } = exported({
      fields: { [name]: { tag: 5000, type: "String", values: { Odd: `<"&'>` } } },
      messages: { Report: { type: "8", fields: { [name]: {} } } },
    });
    expect(members).toMatchObject([{ field: { name }, values: [`<"&'>`] }]);
  });
});

describe("what the export cannot carry", () => {
  const report = (members: object, more: object = {}) =>
    exported({ messages: { Report: { type: "8", fields: members } }, ...more });
  const town = { fields: { Town: { tag: 9001, type: "String", values: { Zurich: "Zürich" } } } };

  it("is listed for a secret that its name does not give away", () => {
    const { losses } = report({ Pin: {}, Password: {} }, { fields: { Pin: { tag: 9001, type: "Int", secret: true } } });
    expect(losses).toEqual([{ rule: "Pin (9001) is secret, and masked in logs", places: ["Report"] }]);
  });

  it("includes a list with a Latin-1 letter, which an engine would compare in UTF-8", () => {
    const { members, losses } = report({ Town: {} }, town);
    expect([members[0]!.values, losses[0]!.rule]).toEqual([undefined, "Town (9001) must be Zurich (Zürich)"]);
    const utf8 = report({ Town: {} }, { ...town, encoding: "utf8" });
    expect([utf8.members[0]!.values, utf8.losses[0]!.rule]).toEqual([["Zürich"], "Text is in UTF-8"]);
  });

  it("includes a list beside a quantity, but not one beside a reserved range", () => {
    const { members, losses, obstacles } = report({ IOIQty: {}, CxlRejReason: {} });
    expect(members.map(({ values }) => values !== undefined)).toEqual([false, true]);
    expect(losses).toMatchObject([{ rule: expect.stringMatching(/^IOIQty \(27\) must be .*, or a number$/) }]);
    expect(obstacles).toEqual([expect.stringContaining("CxlRejReason (102) may be a whole number from 100")]);
  });

  it("is told of quickfixgo too", () => {
    const party = { PartyID: {}, NoPartySubIDs: { fields: { PartySubID: {} } }, PartyRole: {} };
    expect(report({ ExecInst: {}, NoPartyIDs: { fields: party } }).obstacles).toEqual([
      "An entry of NoPartyIDs (453) has fields after the group NoPartySubIDs (802), which quickfixgo refuses.",
      "ExecInst (18) may hold several values, and quickfixgo looks for them in its list as one.",
    ]);
  });
});
