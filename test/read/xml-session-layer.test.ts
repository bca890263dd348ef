import { describe, expect, it } from "vitest";
import { compileFix, loadFix, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { frame, problemsOf } from "../support/wire.js";

const newFolder = scratchFolders();

const field = (tag: number, name: string, type = "STRING", values: string[] = []) =>
  `<field number="${tag}" name="${name}" type="${type}">${values.map((wire) => `<value enum="${wire}"/>`).join("")}</field>`;
const uses = (...names: string[]) =>
  names.map((name) => `<field name="${name.replace("!", "")}" required="${name.endsWith("!") ? "Y" : "N"}"/>`).join("");
const message = (name: string, type: string, members = "") =>
  `<message name="${name}" msgtype="${type}">${members}</message>`;
const xml = (root: string, header: string, messages: string, fields: string) =>
  `<fix ${root}><header>${header}</header><messages>${messages}</messages><fields>${fields}</fields></fix>`;
const outline = ({ members }) => members.map(({ field: { tag }, required }) => `${tag}${required ? "!" : ""}`);

describe("a transport file and an application file", () => {
  const files = {
    "transport.xml": xml(
      'type="FIXT" major="1" minor="1"',
      uses("SenderCompID!", "SenderSubID!", "PossDupFlag", "OrigSendingTime"),
      message("Logon", "A", uses("Username!", "EncryptMethod")),
      field(49, "SenderCompID") +
        field(50, "SenderSubID") +
        field(553, "Username") +
        field(98, "EncryptMethod", "INT", ["0"]),
    ),
    "application.xml": xml(
      'major="5" minor="0"',
      "",
      message("Order", "D", uses("Account")) + message("SignOn", "A"),
      field(1, "Account") + field(98, "EncryptMethod", "INT", ["1"]),
    ),
    "transport.json": { extends: "./transport.xml" },
  };

  it.each([
    ["./transport.xml", "./application.xml"],
    ["./application.xml", "./transport.xml"],
    ["./transport.json", "./application.xml"],
  ])("keep the transport's header and session messages, as %s and %s", (...bases) => {
    const { dictionary } = loadFix(writeFiles(newFolder(), { "pair.json": { extends: bases }, ...files }));
    expect(outline(dictionary.headers.client)).toEqual(["49!", "50!", "43", "122"]);
    expect(dictionary.messages.map((each) => [each.name, ...outline(each)])).toEqual([
      ["Order", "1"],
      ["Logon", "553!", "98"],
    ]);
    expect(dictionary.messages[1]!.members[1]!.values).toEqual(["0"]);
    expect([dictionary.beginString, dictionary.policy.applVerId]).toEqual(["FIXT.1.1", "7"]);
  });

  it("keep a JSON file's changes to the header, where no file has a whole one", () => {
    const own = { "pair.json": { extends: ["./rules.json", "./application.xml"] } };
    const rules = { "rules.json": { header: { SenderSubID: "required" } } };
    const { dictionary } = loadFix(writeFiles(newFolder(), { ...own, ...rules, ...files }));
    expect(outline(dictionary.headers.client)).toEqual(expect.arrayContaining(["49!", "50!", "34!"]));
  });
});

describe("a header in XML without PossDupFlag and OrigSendingTime", () => {
  const venue = (fields = "") =>
    xml('major="4" minor="4"', uses("SenderCompID"), message("Order", "D"), field(49, "SenderCompID") + fields);
  const resent = frame("35=D|49=A|43=Y|122=20260302-14:30:00");

  it.each([
    ["does not define", ""],
    ["has its own names for", field(43, "PossDup", "BOOLEAN") + field(122, "FirstSent", "UTCTIMESTAMP")],
    ["gives other tags the names of", field(9043, "PossDupFlag") + field(9122, "OrigSendingTime")],
  ])("gains them, where the file %s them", async (_, fields) => {
    const { decode } = await compileFix(writeFiles(newFolder(), { "venue.xml": venue(fields) }));
    expect(problemsOf(decode(resent))).toEqual([]);
  });

  it("loses them again where a JSON dictionary says so", () => {
    const own = { extends: "./venue.xml", header: { PossDupFlag: null, OrigSendingTime: null } };
    const { dictionary } = loadFix(writeFiles(newFolder(), { "own.json": own, "venue.xml": venue() }));
    expect(outline(dictionary.headers.client)).toEqual(["49"]);
  });
});

describe("FIX Latest", () => {
  const orchestra = (version: string) =>
    `<repository name="x" version="${version}"><messages><message name="M" msgType="U"/></messages></repository>`;

  it.each([
    [xml('major="Latest" minor="0"', "", message("M", "U"), ""), "10"],
    [xml('type="FIX" major="latest"', "", message("M", "U"), ""), "10"],
    [orchestra("FIX.Latest_EP300"), "10"],
    [orchestra("FIX.5.0SP2_EP254"), "9"],
  ])("is told from %s", (text, applVerId) => {
    const { dictionary } = loadFix(writeFiles(newFolder(), { "venue.xml": text }));
    expect([dictionary.beginString, dictionary.policy.applVerId]).toEqual(["FIXT.1.1", applVerId]);
  });
});
