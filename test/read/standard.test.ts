import { describe, expect, it } from "vitest";
import { loadDictionary } from "venuec/generator";
import { builtInIds, builtInPath, standardIdFor } from "../../generator/read/built-in.js";
import { compileFix, loadFix, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { frame, problemsOf } from "../support/wire.js";

const newFolder = scratchFolders();
const HEADER = "49=A|56=B|34=1|52=20260302-14:30:00";

const save = (base: string, members: object, more: object = {}) =>
  writeFiles(newFolder(), {
    "venue.json": { format: 1, extends: `venuec:${base}`, messages: { M: { type: "U1", fields: members } }, ...more },
  });
const messageOf = (path: string, name = "M") => loadFix(path).dictionary.messages.find((each) => each.name === name)!;
const tagsOf = (path: string, name?: string) => messageOf(path, name).members.map(({ field }) => field.tag);
const errorsOf = (path: string) => loadDictionary(path).diagnostics.map((each) => [each.message, each.suggestion]);

/** Which of these fields a message of the dictionary may carry. */
async function validAmong(path: string, fields: string[]): Promise<string[]> {
  const { decode } = await compileFix(path);
  return fields.filter((field) => decode(frame(`35=U1|${HEADER}|${field}`)).ok);
}

describe("a standard field", () => {
  it.each(["fix40", "fix42", "fix44", "fixt11", "fix41-full"])("can be named from %s, whatever its version", (base) => {
    const members = {
      CashOrderQty: "optional",
      EncodedLegIssuer: "optional",
      StreamType: { values: ["PhysicalDelivery"] },
    };
    expect(messageOf(save(base, members)).members).toMatchObject([
      { property: "cashOrderQty", field: { tag: 152 } },
      { field: { tag: 619, lengthField: { tag: 618 } } },
      { field: { tag: 40050 }, values: ["1"] },
    ]);
  });

  it("can be named as an earlier version had it, also in a condition", async () => {
    const path = save("fix44", { LastShares: "optional", LastPx: { required: { LastShares: { above: 0 } } } });
    expect(messageOf(path).members[0]).toMatchObject({ property: "lastQty", field: { tag: 32 } });
    expect(await validAmong(path, ["32=0", "32=5", "32=5|31=1"])).toEqual(["32=0", "32=5|31=1"]);
  });

  it("can be narrowed and renamed without its type", () => {
    const fields = { CashOrderQty: { min: 10 }, Reason: { tag: 127, values: ["WrongSide"] } };
    expect(
      messageOf(save("fix44", { CashOrderQty: "optional", Reason: "optional" }, { fields })).members,
    ).toMatchObject([
      { field: { tag: 152 }, limits: { min: "10" } },
      { field: { name: "Reason", type: "Char" }, values: ["B"] },
    ]);
  });

  it("gives way to a venue's own use of its name or its tag", () => {
    const fields = { BidPx: { tag: 9001, type: "String" }, Mine: { tag: 127, type: "String" } };
    const components = { OfferPx: { fields: { Text: "optional" } } };
    const path = save("fix44", { BidPx: "optional", Mine: "optional", OfferPx: "optional" }, { fields, components });
    expect(messageOf(path).members.map(({ field, values }) => [field.tag, values])).toEqual([
      [9001, undefined],
      [127, undefined],
      [58, undefined],
    ]);
    expect(errorsOf(save("fix44", { DKReason: "optional" }, { fields }))).toEqual([
      ["There is no field DKReason.", "Its tag in the standard, 127, is Mine here."],
    ]);
  });

  it("stays removed, and is suggested for a slip", () => {
    expect(errorsOf(save("fix44", { BidPx: "optional" }, { fields: { BidPx: null } }))[0]![0]).toBe(
      "There is no field BidPx.",
    );
    expect(errorsOf(save("fix44", { CashOrdrQty: "optional" }))[0]![1]).toBe('Did you mean "CashOrderQty"?');
  });
});

describe("a standard value", () => {
  it("can be named where the base's version lacks it", () => {
    const path = save("fix42-full", { Side: { values: ["Buy", "Lend"] }, SettlType: { const: "T1" } });
    expect(messageOf(path).members.map(({ values }) => values)).toEqual([["1", "F"], ["A"]]);
  });

  it("cannot be named where the dictionary has left it out", () => {
    const path = save("fix42-full", { Side: { values: ["Lend"] } }, { fields: { Side: { values: ["Buy"] } } });
    expect(errorsOf(path)[0]![0]).toBe('Side has no value "Lend".');
  });
});

describe("the standard's unions", () => {
  const members = { IOIQty: "optional", SettlType: "optional", CxlRejReason: "optional", PartySubIDType: "optional" };
  const valid = ["27=S", "27=100", "27=1.5", "63=M3", "63=W13", "63=0", "102=1", "102=100", "803=4000"];
  const invalid = ["27=X", "63=banana", "63=M0", "63=M", "102=50", "102=-100", "803=3999"];

  it("hold beside the listed values", async () => {
    expect(await validAmong(save("fix44", members), [...valid, ...invalid])).toEqual(valid);
  });

  it("are named in the problem", async () => {
    const { decode } = await compileFix(save("fix44", members));
    expect(decode(frame(`35=U1|${HEADER}|27=X`)).problems[0].message).toMatch(/\(U\), or a number/);
  });

  it("end where a dictionary lists the values itself, unless it states one", async () => {
    const narrowed = {
      ...members,
      IOIQty: { values: ["Small"] },
      PartySubIDType: { values: [1], open: "Reserved100Plus" },
    };
    const fields = { SettlType: { values: ["Regular"] }, CxlRejReason: { open: false } };
    expect(await validAmong(save("fix44", narrowed, { fields }), valid)).toEqual(["27=S", "63=0", "102=1", "803=4000"]);
  });

  it("are refused on a field that cannot spell them", () => {
    const path = save("fix44", { Side: { open: "Qty" } }, { fields: { OrdRejReason: { open: "Tenor" } } });
    expect(errorsOf(path).map(([message]) => message)).toEqual([
      "Side cannot hold a Qty.",
      "OrdRejReason cannot hold a Tenor.",
    ]);
  });
});

describe("venuec:fixt11", () => {
  it("reads what the session protocol has gained since FIX 5.0", async () => {
    const { decode } = await compileFix("fixt11");
    const bodies = [
      "A|98=0|108=30|384=1|372=D|385=S|1410=Y|1137=9|1600=e|1605=v",
      "5|789=7",
      "4|36=9|1744=1",
      "n|2104=1|2105=a",
    ];
    for (const body of bodies)
      expect(problemsOf(decode(frame(`35=${body.replace("|", `|${HEADER}|`)}`, "FIXT.1.1")))).toEqual([]);
  });

  it("passes on seven messages, and XMLnonFIX only when asked", () => {
    const types = (messages: object) =>
      loadFix(save("fixt11", {}, { messages })).dictionary.messages.map(({ msgType }) => msgType);
    expect(types({}).join("")).toBe("012345A");
    expect(types({ XMLnonFIX: { inherited: true } }).join("")).toBe("012345An");
  });

  it("leaves a venue the tags that it uses for something else", () => {
    const path = save("fixt11", { Mine: "optional" }, { fields: { Mine: { tag: 1744, type: "String" } } });
    expect(messageOf(path).members[0]!.values).toBeUndefined();
    expect(tagsOf(path, "SequenceReset")).toEqual([123, 36]);
  });
});

describe("a whole FIX version", () => {
  it.each([
    ["FIX.4.1", undefined, "fix41-full"],
    ["FIX.4.4", "9", "fix44-full"],
    ["FIXT.1.1", "7", "fix50-full"],
    ["FIXT.1.1", "6", "fix44-full"],
    ["FIXT.1.1", "10", "fix50sp2-full"],
    ["FIXT.1.1", undefined, "fix50sp2-full"],
    ["FIX.3.0", undefined, undefined],
  ])("is found for %s with ApplVerID %s", (beginString, applVerId, id) => {
    expect(standardIdFor(beginString, applVerId)).toBe(id);
  });

  it("is amended under a field's name of that version, or a venue's own", () => {
    const messages = { NewOrderSingle: { fields: { IDSource: { values: ["IsinNumber"] }, Cash: "required" } } };
    const path = save("fix42-full", {}, { messages, fields: { Cash: { tag: 152, type: "Amt" } } });
    const changed = messageOf(path, "NewOrderSingle").members.filter(({ field }) => [22, 152].includes(field.tag));
    expect(changed).toMatchObject([{ values: ["4"] }, { property: "cash", required: true }]);
  });
});

it("every built-in venue fits the schema, which is not checked where it is named by its id", () => {
  expect(builtInIds().flatMap((id) => errorsOf(builtInPath(id)!))).toEqual([]);
});
