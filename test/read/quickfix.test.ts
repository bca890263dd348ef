import { describe, expect, it } from "vitest";
import { loadDictionary } from "venuec/generator";
import { field, group, message, use, xml } from "./quickfix-xml.js";
import { compileFix, loadFix, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { frame, problemsOf, show } from "../support/wire.js";

const newFolder = scratchFolders();

const save = (content: string | Uint8Array) => writeFiles(newFolder(), { "venue.xml": content });
const compile = (parts: Parameters<typeof xml>[0]) => compileFix(save(xml(parts)));

describe("names", () => {
  it("makes prose into legal, distinct, readable names", async () => {
    const values = { a: "30/360 (ISDA)", b: "Buy &amp; hold", c: "", d: "1ST", e: "Café", "*": "" };
    const { Basis } = await compile({
      fields: field(9000, "Basis", "CHAR", values),
      messages: message("M", "D", use("Basis")),
    });
    expect(Basis).toEqual({
      Value30_360Isda: "a",
      BuyAndHold: "b",
      Valuec: "c",
      Value1st: "d",
      Cafe: "e",
      Valuex2a: "*",
    });
  });

  it.each([[{ A: "GOOD_TILL", B: "Good till" }], [{ B: "Good till", A: "GOOD_TILL" }]])(
    "settles a collision by wire value, not by order",
    async (values) => {
      const { Life, warnings } = await compile({
        fields: field(9000, "Life", "CHAR", values),
        messages: message("M", "D", use("Life")),
      });
      expect([Life, warnings]).toEqual([{ GoodTill: "A", GoodTill_B: "B" }, ["name-collision"]]);
    },
  );

  it("keeps a value apart from a field that is named like it", async () => {
    const { Side, SideBuy } = await compile({
      fields: field(54, "Side", "CHAR", { 1: "BUY" }) + field(9000, "SideBuy", "CHAR", { X: "YES" }),
      messages: message("M", "D", use("Side") + use("SideBuy")),
    });
    expect([Side.Buy, SideBuy.Yes]).toEqual(["1", "X"]);
  });
});

describe("structure", () => {
  it("lets two venues give one tag different meanings", async () => {
    const a = await compile({ fields: field(9001, "Lots", "INT"), messages: message("M", "D", use("Lots")) });
    const b = await compile({ fields: field(9001, "Desk"), messages: message("M", "D", use("Desk")) });
    expect([a.decode(frame("35=D|9001=7")).message.lots, b.decode(frame("35=D|9001=7")).message.desk]).toEqual([
      7,
      "7",
    ]);
  });

  it("makes one property of a field that comes directly and through a component", async () => {
    const { M, warnings } = await compile({
      components: `<component name="C">${use("Account")}</component>`,
      messages: message("M", "D", use("Account") + use("C", "N", "component")),
    });
    expect([new M({ account: "A" }).encode({}), warnings]).toEqual([frame("35=D|1=A"), ["duplicate-member"]]);
  });

  it("asks for an optional component's required field only when the component is in use", async () => {
    const { decode } = await compile({
      components: `<component name="C">${use("Account", "Y")}${use("AdvId")}</component>`,
      messages: message("M", "D", use("C", "N", "component")),
    });
    expect(["35=D", "35=D|1=A", "35=D|2=X"].map((body) => problemsOf(decode(frame(body))))).toEqual([
      [],
      [],
      ["required-tag-missing 1"],
    ]);
  });

  it("starts an entry at the first field after expansion", async () => {
    const { decode } = await compile({
      components: `<component name="C">${use("AdvId")}</component>`,
      messages:
        message("M", "D", group("NoOrders", use("C", "N", "component") + use("Account"))) +
        message("N", "E", group("NoOrders", group("NoAllocs", use("AdvId")) + use("Account"))),
    });
    expect(decode(frame("35=D|73=2|2=X|1=A|2=Y")).message.orders).toEqual([
      { advId: "X", account: "A" },
      { advId: "Y" },
    ]);
    expect(decode(frame("35=E|73=2|78=1|2=X|78=0|1=A")).message.orders).toEqual([
      { allocs: [{ advId: "X" }] },
      { allocs: [], account: "A" },
    ]);
  });

  it("gives each message its own members under one count tag", async () => {
    const { decode } = await compile({
      messages:
        message("M", "D", group("NoOrders", use("Account"))) + message("N", "E", group("NoOrders", use("AdvId"))),
    });
    expect(["35=D|73=1|1=A", "35=E|73=1|2=X", "35=E|73=1|1=A"].map((body) => decode(frame(body)).ok)).toEqual([
      true,
      true,
      false,
    ]);
  });

  it("gives a file with an empty header the session layer of its version", async () => {
    const { Logon } = await compile({
      root: 'major="5" minor="0" servicepack="2"',
      header: "",
      messages: message("M", "D", use("Account")),
    });
    const header = { senderCompId: "A", targetCompId: "B", msgSeqNum: 1, sendingTime: "20260302-14:30:00" };
    expect(show(new Logon({ encryptMethod: 0, heartBtInt: 30, defaultApplVerId: "9" }).encode(header))).toMatch(
      /^8=FIXT\.1\.1\|.*\|1137=9\|/,
    );
  });
});

describe("an untidy file", () => {
  const one = (fields: string, members = use("X")) => ({ fields, messages: message("M", "D", members) });

  it.each([
    ["an unknown type", one(field(9000, "X", "MONEY")), "9000=any", "unknown-type"],
    [
      "a value that does not fit the type",
      one(field(9000, "X", "INT", { A: "FIRST" })),
      "9000=A",
      "value-type-mismatch",
    ],
    [
      "a field defined twice",
      one(field(9000, "X", "CHAR", { A: "A" }) + field(9000, "X", "CHAR", { B: "B" })),
      "9000=B",
      "duplicate-field",
    ],
    ["a name with two tags", one(field(9000, "X") + field(9001, "X")), "9001=B", "duplicate-name"],
    ["a tag with two names", one(field(9000, "Y") + field(9000, "X", "INT")), "9000=1", "duplicate-tag"],
    ["a standard field that it never defines", one("", use("ClOrdID")), "11=A", "undefined-field"],
    ["a field that nobody defines", one("", use("Account") + use("Nowhere")), "1=A", "unknown-field"],
    [
      "a component that it never defines",
      one("", use("Account") + use("Nowhere", "Y", "component")),
      "1=A",
      "unknown-component",
    ],
    ["an empty group", one("", group("NoOrders", "")), "73=0", "empty-group"],
    ["data without a length", one(field(9000, "X", "DATA")), "9000=abc", "unpaired-data"],
  ])("with %s compiles, with a warning", async (_, parts, fields, code) => {
    const { decode, warnings } = await compile(parts);
    expect([problemsOf(decode(frame(`35=D|${fields}`))), warnings]).toEqual([[], [code]]);
  });

  it("takes CHAR for any text before FIX 4.2", async () => {
    const { decode } = await compile({ ...one(field(9000, "X", "CHAR")), root: 'major="4" minor="1"' });
    expect(decode(frame("35=D|9000=text", "FIX.4.1")).message.x).toBe("text");
  });

  it("takes BeginString from tag 8 where the root has the document's version, and otherwise reads any", async () => {
    const parts = { ...one("", use("Account")), root: 'major="14" minor="1"' };
    const told = await compile({ ...parts, fields: field(8, "BeginString", "STRING", { "FIX.4.2": "" }) });
    const untold = await compile(parts);
    expect([told.venue.dialect.beginString, told.warnings, untold.warnings]).toEqual([
      "FIX.4.2",
      [],
      ["unknown-begin-string"],
    ]);
    expect(untold.decode(frame("35=D", "FIX.4.3")).message.encode()).toEqual(frame("35=D", "FIX.4.3"));
  });

  const clean = xml(one(field(9000, "X", "CHAR", { A: "Café crème" }), use("X", "Y")));

  it.each([
    ["a BOM and CRLF", `\ufeff${clean.replaceAll("\n", "\r\n\r\n")}`],
    [
      "Latin-1 and a comment before the declaration",
      Buffer.from(`<!-- é -->\n<?xml version="1.0" encoding="ISO-8859-1"?>\n${clean}`, "latin1"),
    ],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    [
      "other letter case",
      clean.replaceAll("field", "Field").replace('"Y"', '"y"').replace("CHAR", "char").replace("msgtype", "MsgType"),
    ],
    ["character references", clean.replace("é", "&#233;").replace("è", "&#xE8;")],
  ])("with %s reads like a clean one", (_, content) => {
    expect(loadFix(save(content))).toEqual(loadFix(save(clean)));
  });

  it("leaves declared entities as text", () => {
    const { dictionary } = loadFix(
      save(`<!DOCTYPE fix [<!ENTITY a "expanded">]>\n${clean.replace("Café crème", "x &a;")}`),
    );
    expect(dictionary.fields.get(9000).values[0].doc).toBe("x &a;");
  });

  it.each([
    ["a missing end tag", clean.replace("</messages>", ""), "syntax", 6],
    [
      "a component that holds itself",
      xml({
        components: `<component name="C">${use("C", "N", "component")}</component>`,
        messages: message("M", "D", use("C", "N", "component")),
      }),
      "component-cycle",
      4,
    ],
    ["another kind of XML", "\n<html></html>", "unknown-format", 2],
  ])("with %s is refused at its line", (_, content, code, line) => {
    expect(loadDictionary(save(content))).toMatchObject({
      dictionary: undefined,
      diagnostics: [{ severity: "error", code, line }],
    });
  });
});
