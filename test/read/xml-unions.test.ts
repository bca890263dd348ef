import { describe, expect, it } from "vitest";
import { compileFix, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { frame } from "../support/wire.js";

const newFolder = scratchFolders();

async function validAmong(files: Record<string, string | object>, fields: string[]): Promise<string[]> {
  const { decode } = await compileFix(writeFiles(newFolder(), files));
  return fields.filter((field) => decode(frame(`35=U|49=A|56=B|34=1|52=20260302-14:30:00|${field}`)).ok);
}

describe("a standard tag in QuickFIX XML", () => {
  const quickFix = (rows: [number, string, string][]) =>
    `<fix major="4" minor="4"><messages><message name="M" msgtype="U">` +
    `${rows.map(([tag]) => `<field name="F${tag}"/>`).join("")}</message></messages><fields>` +
    rows
      .map(
        ([tag, type, wire]) => `<field number="${tag}" name="F${tag}" type="${type}"><value enum="${wire}"/></field>`,
      )
      .join("") +
    "</fields></fix>";
  const venue = quickFix([
    [27, "STRING", "S"],
    [63, "STRING", "0"],
    [587, "CHAR", "0"],
    [102, "INT", "1"],
    [9102, "INT", "1"],
  ]);

  it("has the standard's union, where its type can spell that", async () => {
    const valid = ["27=S", "27=100", "63=M3", "102=100", "587=0"];
    const invalid = ["27=M", "63=banana", "102=50", "587=M3", "9102=100"];
    expect(await validAmong({ "venue.xml": venue }, [...valid, ...invalid])).toEqual(valid);
  });

  it("loses it to a JSON dictionary that closes the list", async () => {
    const own = { extends: "./venue.xml", fields: { F27: { values: ["S"] }, F102: { open: false } } };
    expect(await validAmong({ "own.json": own, "venue.xml": venue }, ["27=100", "102=100", "63=M3"])).toEqual([
      "63=M3",
    ]);
  });
});

describe("Orchestra", () => {
  const orchestra = (type: string, attributes: string, presence = "optional") =>
    `<repository name="x" version="FIX.4.4"><codeSets><codeSet name="Codes" type="${type}"><code name="One" value="1"/></codeSet></codeSets>` +
    `<fields><field id="5000" name="F" type="Codes" ${attributes}/></fields><messages><message name="M" msgType="U">` +
    `<structure><fieldRef id="5000" presence="${presence}"/></structure></message></messages></repository>`;

  it.each(["int", "char"])("does not validate an ignored field of %s codes", async (type) => {
    const tried = ["5000=1", "5000=7", "5000=banana"];
    expect(await validAmong({ "venue.xml": orchestra(type, "", "ignored") }, tried)).toEqual(tried);
    expect(await validAmong({ "venue.xml": orchestra(type, "") }, tried)).toEqual(["5000=1"]);
  });

  it.each(["componentRef", "groupRef"])("does not validate the fields of an ignored %s", async (reference) => {
    const blocks =
      '<components><component id="1" name="C"><fieldRef id="5000"/></component></components>' +
      '<groups><group id="1" name="G"><numInGroup id="5001"/><fieldRef id="5000"/></group></groups>';
    const text = orchestra("int", "", "ignored")
      .replace('<fieldRef id="5000" ', `<${reference} id="1" `)
      .replace("</fields>", `<field id="5001" name="NoG" type="NumInGroup"/></fields>${blocks}`);
    const tried = [reference === "groupRef" ? "5001=1|5000=7" : "5000=7"];
    expect(await validAmong({ "venue.xml": text }, tried)).toEqual(tried);
  });

  it.each([
    ["int", "Reserved100Plus", ["100", "1000", "4000"]],
    ["char", "Reserved1000Plus", ["1000", "4000"]],
    ["int", "Reserved4000Plus", ["4000"]],
    ["String", "Tenor", ["M3"]],
    ["String", "Qty", ["50", "100", "1000", "4000", "1.5"]],
    ["char", "int", ["50", "100", "1000", "4000"]],
    ["int", "String", ["50", "100", "1000", "4000", "1.5", "M3", "banana"]],
  ])("checks a union of %s codes with %s", async (type, union, others) => {
    const tried = ["1", "50", "100", "1000", "4000", "1.5", "M3", "banana"].map((value) => `5000=${value}`);
    const valid = await validAmong({ "venue.xml": orchestra(type, `unionDataType="${union}"`) }, tried);
    expect(valid).toEqual(["1", ...others].map((value) => `5000=${value}`));
  });
});
