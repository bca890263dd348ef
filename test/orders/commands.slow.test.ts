import { venue } from "venuec/venues/a2x";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec } from "../support/run-venuec.js";
import { framed } from "./day.js";

const newFolder = scratchFolders();
const TIME = "60=20260302-09:00:00.000";
const report = (fields: string) => `< 8|37=1001|55=NPNj|54=1|6=0|${TIME}|${fields}`;
const fill = (id: string, quantity: number, total: number) =>
  report(`11=A2|17=${id}|20=0|150=1|39=1|38=200|31=10.5|32=${quantity}|14=${total}|151=${200 - total}`);
const DAY = [
  `> D|11=A1|55=NPNj|54=1|38=100|40=2|44=10.5|${TIME}`,
  report("11=A1|17=E0|20=0|150=0|39=0|38=100|31=0|32=0|14=0|151=100"),
  `> G|11=A2|41=A1|55=NPNj|54=1|38=200|40=2|44=10.5|${TIME}`,
  report("11=A2|41=A1|17=E1|20=0|150=5|39=5|38=200|31=0|32=0|14=0|151=200"),
  fill("=T1", 30, 30),
  fill("T2", 20, 50),
  fill("T3", 40, 90),
  report("11=A2|17=E2|19=T2|20=1|150=1|39=1|38=200|31=10.5|32=20|14=70|151=130"),
];
const logOf = (lines: readonly string[]) =>
  framed(venue, lines)
    .map((bytes) => `${Buffer.from(bytes).toString("latin1")}\n`)
    .join("");
const fileOf = (lines: readonly string[]) => writeFiles(newFolder(), { "fix.log": logOf(lines) });
const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

describe("venuec trace", () => {
  it("gives a JSON line for each order, and one for the problems of none", () => {
    const lines = [...DAY.toSpliced(5, 1), `> D|11=B|55=NPNj|54=7|38=1|40=2|44=1|${TIME}`, "> 0|9999=X"];
    const { status, stdout } = runVenuec(["trace", "a2x", "--json"], logOf(lines));
    const none = { orderId: null, ordStatus: null, orderQty: null, cumQty: null, leavesQty: null };
    const problem = (reason: string, line: number, tag: number) => [{ reason, line, tag, message: expect.any(String) }];
    expect(status).toBe(1);
    expect(jsonLines(stdout)).toEqual([
      {
        ...{ clOrdIds: ["A1", "A2"], orderId: "1001", ordStatus: "1", orderQty: "200", cumQty: "70", leavesQty: "130" },
        ...{ filledQty: "70", problems: problem("missing-fill", 6, 14) },
      },
      { clOrdIds: ["B"], ...none, filledQty: "0", problems: problem("value-incorrect", 8, 54) },
      { clOrdIds: [], ...none, filledQty: null, problems: problem("undefined-tag", 9, 9999) },
    ]);
  });

  it("shows a person what changed at each step", () => {
    const other = `> D|11=B|55=NPNj|54=2|38=1|40=2|44=1|${TIME}`;
    const { status, stdout } = runVenuec(["trace", "a2x", fileOf([...DAY, other]), "--order", "1001"]);
    expect(status).toBe(0);
    expect(stdout.replaceAll("  20260302-09:00:00.000 ", "").split("\n")).toEqual([
      "A1 → A2 (order 1001): Buy 200 NPNj at 10.5, Limit: PartiallyFilled, 70 of 200",
      "      1 > Order            A1: Buy 100 NPNj at 10.5, Limit",
      "      2 < Accepted         OrderID 1001, OrdStatus New, OrderQty 100",
      "      3 > Replace request  A2: OrderQty 100 → 200",
      "      4 < Replaced         A2; OrdStatus New → Replaced, OrderQty 100 → 200, LeavesQty 100 → 200",
      "      5 < Fill             30 at 10.5, trade =T1; OrdStatus Replaced → PartiallyFilled, CumQty 0 → 30, LeavesQty 200 → 170",
      "      6 < Fill             20 at 10.5, trade T2; CumQty 30 → 50, LeavesQty 170 → 150",
      "      7 < Fill             40 at 10.5, trade T3; CumQty 50 → 90, LeavesQty 150 → 110",
      "      8 < Bust             20 at 10.5, trade T2; CumQty 90 → 70, LeavesQty 110 → 130",
      "",
      "1 order in 9 messages, no problems",
      "",
    ]);
  });

  it("reads logs that overlap as one", () => {
    const { status, stdout } = runVenuec(["trace", "a2x", "--json", fileOf(DAY.slice(0, 6)), fileOf(DAY)]);
    expect([status, jsonLines(stdout)]).toMatchObject([0, [{ clOrdIds: ["A1", "A2"], filledQty: "70" }]]);
  });

  it.each([
    [["a2x", "--order", "Z"], logOf(DAY), 1, 'No order has the ClOrdID or OrderID "Z"'],
    [["a2x"], "Nothing here", 1, "No FIX message was found in the standard input"],
    [["mgex-trx"], "", 2, "mgex-trx is a record format"],
  ])("says what is wrong with %j", (args, input, code, text) => {
    expect(runVenuec(["trace", ...args], input)).toMatchObject({ status: code, stderr: expect.stringContaining(text) });
  });
});

describe("venuec trades", () => {
  it("gives the trades that stand, as JSON and as CSV in which text stays text", () => {
    const json = runVenuec(["trades", "a2x", "--json"], logOf(DAY));
    expect([json.status, jsonLines(json.stdout)]).toMatchObject([
      0,
      [
        { id: "=T1", side: "1", quantity: "30", price: "10.5", symbol: "NPNj", clOrdId: "A2" },
        { id: "T3", quantity: "40" },
      ],
    ]);
    expect(runVenuec(["trades", "a2x", "--csv"], logOf(DAY)).stdout.split("\r\n").slice(0, 2)).toEqual([
      "\ufeffid,side,quantity,price,symbol,time,account,clOrdId,orderId,tradeDate,currency,matchId,multileg,corrected,status",
      "'=T1,1,30,10.5,NPNj,20260302-09:00:00.000,,A2,1001,,,,,,",
    ]);
  });

  it("fails where the list has a hole", () => {
    expect(runVenuec(["trades", "a2x"], logOf(DAY.toSpliced(4, 1)))).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^Trade .*\nT3 .* Buy .*\n1 trade\n$/),
      stderr: expect.stringContaining("line 5: CumQty (14) is 50, but the fills add up to 20: fills of 30 are missing"),
    });
  });
});

describe("venuec reconcile", () => {
  const reconcile = (other: readonly string[], ...flags: string[]) =>
    runVenuec(["reconcile", "a2x", fileOf(DAY), "a2x", fileOf(other), ...flags]);

  it("passes a drop copy that spells a price otherwise", () => {
    const copy = DAY.slice(4).map((line) => line.replace("31=10.5", "31=10.500"));
    expect(reconcile(copy)).toMatchObject({ status: 0, stdout: "2 trades alike, no differences\n" });
  });

  it("names each trade that is missing or differs", () => {
    const { status, stdout } = reconcile(DAY.slice(5, 7).map((line) => line.replace("10.5|32=40", "10.6|32=40")));
    expect([status, ...stdout.split("\n")]).toEqual([
      1,
      "Only in the first:  =T1, Buy 30 NPNj at 10.5",
      "Different price:",
      "  first:  T3, Buy 40 NPNj at 10.5",
      "  second: T3, Buy 40 NPNj at 10.6",
      "Only in the second: T2, Buy 20 NPNj at 10.5",
      "0 trades alike, 3 differences",
      "",
    ]);
  });

  it("pairs by terms only when it is asked to", () => {
    const renamed = DAY.map((line) => line.replace(/(1[79]==?)T/g, "$1U"));
    expect(reconcile(renamed)).toMatchObject({ status: 1, stderr: expect.stringContaining("--by terms") });
    expect(reconcile(renamed, "--by", "terms").status).toBe(0);
  });
});
