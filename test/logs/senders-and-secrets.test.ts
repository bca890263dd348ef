import { describe, expect, it } from "vitest";
import { venue } from "../../generated/apex-fs/index.js";
import { type Filter, passes, toTimeBound } from "../../generator/tools/logs/filter.js";
import type { LoggedMessage } from "../../generator/tools/logs/logged-message.js";
import { framed, read, shown, verdicts } from "./read-log.js";

const header = (type: string, from: string, to: string, time = "20260302-14:30:00.000") => [
  `35=${type}`,
  `49=${from}`,
  `56=${to}`,
  "34=1",
  `52=${time}`,
];
const logon = (from: string, to: string, ...more: string[]) => [...header("A", from, to), "98=0", "108=30", ...more];
const withPassword = (password: string) => logon("FIRM", "APEX", "553=trader1", `554=${password}`);
const lines = (...messages: string[][]) => messages.map((fields) => framed(fields)).join("\n");
const TRADE =
  "571=TRD3001|487=0|856=0|17=EX7001|570=N|1301=PG1|55=ACME|10010=1|20004=1|461=ESVUFR|75=20260302|60=20260302-14:30:00.000|555=2|624=1|20005=1|20006=B|5442=TRD3001|624=2|20005=1|20006=S|5442=TRD3002|552=2|54=1|37=500001|453=1|448=T1|447=D|452=36|1=ACCT1|581=1|5179=14:30:00.000|54=2|37=500001|1=ACCT1|581=2|5179=14:30:00.000".split(
    "|",
  );
const NO_PASSWORD = logon("FIRM", "APEX", "553=trader1");

describe("the sender", () => {
  it.each([
    ["a later message that only the venue sends", [NO_PASSWORD, header("AR", "APEX", "FIRM")], 0],
    ["an earlier one", [header("B", "APEX", "FIRM"), NO_PASSWORD], 1],
    ["a message that fits only the client's layout", [NO_PASSWORD, [...header("AE", "FIRM", "APEX"), ...TRADE]], 0],
    ["the Logout that answers it", [NO_PASSWORD, header("5", "APEX", "FIRM")], 0],
  ])("of a Logon is known from %s", (_, messages, index) => {
    expect(verdicts(venue, lines(...messages))[index]).toEqual(["required-tag-missing 554"]);
    expect(read(venue, lines(...messages)).map(({ line }) => line)).toEqual([1, 2]);
  });

  it("is known for both Logons of a handshake", () => {
    expect(read(venue, lines(withPassword("Hun2Secret"), logon("APEX", "FIRM")))).toMatchObject([
      { from: "client", problems: [], otherwise: undefined },
      { from: "venue", problems: [], otherwise: undefined },
    ]);
  });

  it("leaves two verdicts where nothing tells", () => {
    const entries = read(venue, lines(logon("FIRM", "APEX")));
    expect(entries).toMatchObject([{ from: undefined, problems: [], otherwise: { from: "client" } }]);
    expect(shown(entries)).toMatch(
      /If the client did, it is Logon with 2 problems:\n.*\n +Password \(554\) is required/,
    );
    expect(shown(entries)).toContain('"otherwise":{"from":"client","name":"Logon"');
  });
});

describe("a password", () => {
  it("is masked wherever a wrap falls", () => {
    const line = framed(withPassword("Hun2Secret"));
    for (const log of [line, line.replace("49=FIRM", "49=X"), line.replace(/^.*?(?=35=)|10=\d+\|$/g, "")])
      for (let at = 1; at < log.length; at++) {
        const wrapped = `> ${log.slice(0, at)}\n> ${log.slice(at)}\n`;
        expect(shown(read(venue, wrapped)), wrapped).not.toMatch(/Hun|2Se|cret/);
      }
  });

  it.each([
    [";", "Hun;2=Secret"],
    ["|", "Hun|2=Secret|x"],
    [" ", "Hun 2=Secret word"],
  ])("is masked whole where it holds the separator %j", (separator, password) => {
    const log = framed(withPassword(password), separator);
    expect(verdicts(venue, log)).toEqual([[]]);
    for (const text of [log, log.replace("49=FIRM", "49=X")])
      expect(shown(read(venue, text))).not.toMatch(/Hun|Secret|word\b(?<!assword)/);
  });

  it("is masked where a later message quotes it", () => {
    const text = shown(
      read(venue, lines(withPassword("Hun2Secret"), [...header("5", "APEX", "FIRM"), "58=Bad password 'Hun2Secret'"])),
    );
    expect(text).toContain("Bad password '***'");
    expect(text).not.toContain("Hun2Secret");
  });

  it("that our own log has masked is no problem, and hides no other", () => {
    const masked = framed(withPassword("Hun2Secret"))
      .replace("Hun2Secret", "***")
      .replace(/10=\d+/, "10=***");
    expect(verdicts(venue, `${masked}\n${masked.replace("108=30", "108=xx")}`)).toEqual([
      [],
      ["incorrect-data-format 108"],
    ]);
  });
});

describe("a filter", () => {
  const log = lines(
    withPassword("Hun2Secret"),
    [...header("1", "APEX", "FIRM", "20260302-14:31:05.500"), "112=T1"],
    [...header("0", "FIRM", "APEX", "20260303-09:00:00"), "112=T10"],
  );
  const field = (name: string, value?: string) => ({ field: name, value });

  it.each<[Filter, number[]]>([
    [{ types: ["A", "heartbeat"] }, [1, 3]],
    [{ fields: [field("112", "T1")] }, [2]],
    [{ fields: [field("testreqid")] }, [2, 3]],
    [{ fields: [field("112", "T1"), field("112", "T10"), field("49", "FIRM")] }, [3]],
    [{ fields: [field("554", "Hun2Secret")] }, []],
    [{ since: toTimeBound("14:31") }, [2]],
    [{ until: toTimeBound("2026-03-02") }, [1, 2]],
    [{ since: toTimeBound("20260302-14:31:05.501") }, [3]],
    [{ until: toTimeBound("2026-03-02T16:30+02:00") }, [1]],
  ])("%j keeps the lines %j", (filter, kept) => {
    const messages = read(venue, log) as LoggedMessage[];
    expect(messages.filter((message) => passes(message, filter)).map(({ line }) => line)).toEqual(kept);
  });

  it.each(["", "noon", "25:00", "2026-02-30", "14:30+02:00"])("takes no time such as %j", (text) => {
    expect(toTimeBound(text)).toBeUndefined();
  });
});
