import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { numberToOrderId, numberToTradeId, orderIdToNumber, tradeIdToNumber } from "../../examples/jse-ids.js";
import { root } from "../support/environment.js";

describe("JSE ids", () => {
  it("converts the specification's order id, which is past 2^53, both ways", () => {
    expect(orderIdToNumber("O04Xj7Wu76ta")).toBe(61512470073704470n);
    expect(numberToOrderId(61512470073704470n)).toBe("O04Xj7Wu76ta");
  });

  it("converts the specification's trade id both ways", () => {
    expect(tradeIdToNumber("T5DIF33YV0")).toBe(1138517709214786n);
    expect(numberToTradeId(1138517709214786n)).toBe("T5DIF33YV0");
  });

  it.each([
    ["T000000000", 0n],
    ["T00000000A", 10n],
    ["T00000000a", 36n],
    ["T00000000z", 61n],
    ["T000000010", 62n],
    ["Tzzzzzzzzz", 13537086546263551n],
  ])("pairs %s with %s", (id, number) => {
    expect(tradeIdToNumber(id)).toBe(number);
    expect(numberToTradeId(number)).toBe(id);
  });

  it.each(["", "04Xj7Wu76ta", "O04Xj7Wu76t", "O04Xj7Wu76taa", "O04Xj7Wu76t-", "T5DIF33YV0"])(
    "refuses %j as an order id",
    (id) => expect(() => orderIdToNumber(id)).toThrow("expected O and 11 letters or digits"),
  );

  it("refuses numbers that the feed or the id cannot hold", () => {
    expect(() => numberToOrderId(-1n)).toThrow("from 0 to 18446744073709551615");
    expect(() => numberToOrderId(2n ** 64n)).toThrow("from 0 to 18446744073709551615");
    expect(() => orderIdToNumber("Ozzzzzzzzzzz")).toThrow("from 0 to 18446744073709551615");
    expect(() => numberToTradeId(62n ** 9n)).toThrow("from 0 to 13537086546263551");
  });
});

describe("as a program", { timeout: 60_000 }, () => {
  const run = (...args: string[]) =>
    spawnSync(process.execPath, ["dist/examples/jse-ids.js", ...args], { cwd: root, encoding: "utf8" });

  it("prints an id's number", () => {
    expect(run("O04Xj7Wu76ta")).toMatchObject({ status: 0, stdout: "61512470073704470\n" });
  });

  it("prints a number's id", () => {
    expect(run("trade", "1138517709214786")).toMatchObject({ status: 0, stdout: "T5DIF33YV0\n" });
  });

  it("explains a bad id", () => {
    expect(run("T5")).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining('"T5" is no trade id') });
  });

  it("asks which kind a bare number is", () => {
    expect(run("62")).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("order <number>") });
  });
});
