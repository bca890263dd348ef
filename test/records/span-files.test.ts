import * as cme from "venuec/venues/cme-span-expanded";
import * as ice from "venuec/venues/ice-span-csv";
import { describe, expect, it } from "vitest";

const reasonsOf = (results: { ok: boolean; problems?: readonly { reason: string }[] }[]) =>
  results.flatMap(({ problems = [] }) => problems.map(({ reason }) => reason));

describe("an ICE array file", () => {
  it.each([
    ["a date, a month number or an open end", ["31,3,1,0,20121200,2,13,24,3,20150100,99999999"], []],
    ["a null date", ['31,1,1,20140400,""'], []],
    ["no thirteenth month and nothing negative", ["31,1,1,20121399,-5"], ["value-incorrect", "value-incorrect"]],
  ])("bounds a tier by %s", (_name, [line], reasons) => {
    expect(reasonsOf([ice.decode(line!)])).toEqual(reasons);
  });

  it("has no series without an expiry above it", () => {
    expect(reasonsOf(ice.readAll(`60,100,"F",1,400,1.0${",5".repeat(16)}\n`))).toEqual([
      "out-of-order",
      "header-missing",
    ]);
  });
});

describe("a CME SPAN file", () => {
  const header = (who: string) => `0 CME   20270315SFC1700202703151800U2NN           ${who}\n`;

  it("may have a record of a new type, which is kept", () => {
    const file = `${header("A CLR")}Q7CME something new\n`;
    const results = cme.readAll(file);
    expect(results[1]).toMatchObject({
      ok: true,
      message: { kind: "OtherRecord", recordType: "Q7", rest: "CME something new" },
    });
    expect(Buffer.from(cme.writeAll(results)).toString()).toBe(file);
  });

  it.each([" 1 CME", "<html>", "Q7"])("does not take %j for one", (line) => {
    expect(reasonsOf(cme.readAll(`${header("A CLR")}${line}\n`))).toEqual(["unknown-type"]);
  });

  it("is not made of such records alone", () => {
    expect(reasonsOf(cme.readAll("QQ one\nQR two\n"))).toEqual(["wrong-format"]);
  });
});
