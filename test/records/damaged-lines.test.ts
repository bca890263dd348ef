import { describe, expect, it } from "vitest";
import { codec as itch } from "../../generated/equiduct-itchmd/index.js";
import { codec as trx } from "../../generated/mgex-trx/index.js";
import { LineInspector } from "../../generator/tools/logs/decoded-line.js";
import type { RecordCodec } from "../../src/records/codec.js";

const HEADER = "03052027 140330 00001 F";
const TRADE =
  "MGE 14033000        0184A120270305MGEX CF        T BCC   20270300C000001.5 OM   OB   000000000001.5 00001   AID       " +
  "101COID      T      O000001TEM  ST     C      GO O00001140330RTH  ";

const problemsOf = (file: string) => trx.readAll(file).flatMap((result) => (result.ok ? [] : result.problems));

describe("a trade", () => {
  it("is valid as it stands", () => expect(problemsOf(`${HEADER}\n${TRADE}\n`)).toEqual([]));

  it.each([
    ["one column short", 15, TRADE.slice(0, 14) + TRADE.slice(15)],
    ["one column short", 49, TRADE.slice(0, 48) + TRADE.slice(49)],
    ["one column short", 83, TRADE.slice(0, 82) + TRADE.slice(83)],
    ["one column too long", 49, `${TRADE.slice(0, 48)} ${TRADE.slice(48)}`],
  ])("that is %s at column %i has that one problem", (words, column, line) => {
    const problems = problemsOf(`${HEADER}\n${line}\n`);
    expect(problems).toMatchObject([{ reason: "columns-shifted", message: expect.stringContaining(words) }]);
    expect(problems[0]!.columns!.from).toBeLessThanOrEqual(column);
    expect(problems[0]!.columns!.to).toBeGreaterThanOrEqual(column);
  });

  it.each(["", "Trades of 5 March\n"])("that is one column short under %j is still of its format", (title) => {
    const reasons = problemsOf(`${title}${TRADE.slice(0, 14)}${TRADE.slice(15)}\n`).map(({ reason }) => reason);
    expect(reasons).toContain("columns-shifted");
    expect(reasons).not.toContain("wrong-format");
  });
});

function shown(codec: RecordCodec, line: string): string {
  const inspector = new LineInspector(codec);
  const lines = codec.readAll(`${line}\n`).map((result) => inspector.decoded(result));
  return JSON.stringify(
    lines.map((each) => [each.values, each.problems, inspector.unread(each), inspector.typeOf(each)]),
  );
}

const LOGIN = "Ljoe   hunter2                      1";
const LOGON = "8=FIX.4.4|9=30|35=A|553=joe|554=hunter2|10=000|";

it.each<[string, RecordCodec, string]>([
  ["of a FIX Logon under a record dictionary", trx, LOGON],
  ["of a FIX Logon that is not the first line", trx, `${HEADER}\n${LOGON}`],
  ["of a FIX Logon in a debug line", itch, `+${LOGON}`],
  ["behind a leading space", itch, ` ${LOGIN}`],
  ["behind a time", itch, `12:00:01 > ${LOGIN}`],
  ["behind a prefix that starts like another record", itch, `OUT ${LOGIN}`],
  ["after a user name that is not padded", itch, LOGIN.replace("joe   ", "joe")],
  ["after a user name with one blank", itch, LOGIN.replace("joe   hunter2", "joe hunter2  ")],
])("shows no part of a password %s", (_, codec, line) => {
  expect(shown(codec, line)).toContain("***");
  expect(shown(codec, line)).not.toMatch(/hu|ter2/);
});

it("shows the user name of a sound login", () => {
  expect(shown(itch, LOGIN)).toContain('"username":"joe","password":"***"');
});
