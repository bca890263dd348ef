import { decode } from "venuec/venues/nasdaq-ise-order-drop";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";
import { type Case, caseTable, eachRequired } from "./case-table.js";
import { swap } from "./edits.js";

const check = caseTable(decode, "FIX.4.2", { client: "FIRM01", venue: "ISED" });

const report = (fields: string): string =>
  [
    `8|17=E1|${fields}|48=7001|54=1|55=IBM|60=20260302-14:30:00.000|77=O|109=551`,
    "167=OPT|200=202606|201=1|202=150|541=20260619|204=0|797=Y",
  ].join("|");
const accepted = report("11=ABCD0001|20=0|37=O1|38=10|39=0|40=2|44=1.25|59=0|150=0|151=10");
const cancelled = swap(swap(accepted, "39=0", "39=4"), "150=0|151=10", "150=4|151=0");
const lasting = report("11=ABCD0001|14=5|20=0|37=O1|38=10|39=1|59=1|150=0|151=5|425=2");
const manual = report("6=0|14=0|20=0|31=1.25|32=4|38=0|39=0|150=0|151=0");
const bust = report("11=ABCD0001|19=E0|20=1|37=O1|38=10|39=0|150=0");

describe("nasdaq-ise-order-drop", () => {
  it("refuses a CompID of seven characters", () => {
    const result = decode(frame("35=0|49=FIRM001|56=ISED|34=2|52=20260302-14:30:00", "FIX.4.2"), { from: "client" });
    expect(problemsOf(result)).toEqual(["value-incorrect 49"]);
  });

  it.each([
    ["client", []],
    ["venue", ["incorrect-data-format 52", "incorrect-data-format 122"]],
  ] as const)("judges times that are none from the %s", (from, problems) => {
    const result = decode(frame("35=0|49=FIRM01|56=ISED|34=2|52=now|43=Y|122=then", "FIX.4.2"), { from });
    expect(problemsOf(result)).toEqual(problems);
  });

  check("venue", [
    ["an accepted order", accepted],
    ...eachRequired("an order", accepted, [11, 17, 20, 37, 38, 39, 109, 150, 151, 204, 797]),
    ["a routed fill", report("6=1.25|11=A1|14=4|20=0|30=P|31=1.25|32=4|37=O1|38=10|39=1|150=1|151=6|9730=10")],
    ["a cancel", cancelled],
    ["a cancel leaves nothing", swap(cancelled, "151=0", "151=10"), "value-incorrect 151"],
    ["no rejected status", swap(accepted, "39=0", "39=8"), "value-incorrect 39"],
    ["always a copy", swap(accepted, "797=Y", "797=N"), "value-incorrect 797"],
    ["fill or kill", swap(accepted, "59=0", "59=3|18=G")],
    ["add liquidity only, not routed", `${accepted}|18=1 6 h`],
    ["no other instructions", `${accepted}|18=M`, "value-incorrect 18"],
    ["a qualified contingent cross", `${accepted}|100=XNYS|810=151.2|879=1000|9811=0.5|9043=2|9044=1.3`],
    ["day totals on a lasting order", swap(accepted, "59=0", "59=1|424=10|425=0|426=0")],
    [
      "no day totals on a day order",
      `${accepted}|424=10|425=0|426=0`,
      "tag-forbidden 424",
      "tag-forbidden 425",
      "tag-forbidden 426",
    ],
    ["a trade entered by market operations", manual],
    ["a report with a status is of an order", swap(manual, "39=0", "39=2"), "required-tag-missing 11"],
    ["a report with a quantity left is of an order", swap(manual, "151=0", "151=6"), "required-tag-missing 11"],
    ["a report with a total is of an order", swap(manual, "14=0", "14=4"), "required-tag-missing 11"],
    ["a report with an average price is of an order", swap(manual, "6=0", "6=1.25"), "required-tag-missing 11"],
    ["a bust without totals", bust],
    [
      "a bust has no totals but zero",
      `${bust}|6=1|14=4|425=4|426=1`,
      "value-incorrect 6",
      "value-incorrect 14",
      "value-incorrect 425",
      "value-incorrect 426",
    ],
    ["the new trade of an allocation", swap(bust, "20=1", "20=0")],
    ["an allocation shows no order status", swap(swap(bust, "20=1", "20=0"), "39=0", "39=2"), "value-incorrect 39"],
    ["an allocation is no fill", swap(swap(bust, "20=1", "20=0"), "150=0", "150=2"), "value-incorrect 150"],
    ["a correction names its trade", swap(bust, "19=E0|20=1", "20=2"), "required-tag-missing 19"],
    ["fill or kill has no time in force of its own", swap(accepted, "59=0", "59=4"), "value-incorrect 59"],
    ["repricing is for orders that only add liquidity", `${accepted}|18=1`, "value-incorrect 18"],
    ["what is left is what has not traded", `${accepted}|14=4`, "value-incorrect 151"],
    ["a cancel leaves nothing, whatever has traded", `${cancelled}|14=4`],
    ["a bust may leave zero", `${bust}|151=0`],
    ["a bust leaves no more", `${bust}|151=7`, "value-incorrect 151"],
    ["the day's quantity is less the three of earlier days", `${lasting}|424=7`],
    ["and not less today's two", `${lasting}|424=5`, "value-incorrect 424"],
    ["an option trades on no stock market", `${accepted}|30=4`, "value-incorrect 30"],
    ["a stock trades on no options market", `${swap(accepted, "167=OPT", "167=CS")}|30=C`, "value-incorrect 30"],
    ["a stop order that was replaced", `${accepted}|41=ABCD0000|99=1.2|111=2`],
    ...[
      "18=G",
      "41=ABCD0000",
      "99=1.2",
      "100=XNYS",
      "111=2",
      "810=1",
      "879=1",
      "1092=2",
      "8601=1",
      "9043=1",
      "9044=1",
      "9202=1",
      "9811=1",
    ].map((field): Case => [
      `market operations enter no ${field}`,
      `${manual}|${field}`,
      `tag-forbidden ${field.split("=")[0]}`,
    ]),
  ]);
  check("client", [["no reports", accepted, "invalid-msg-type 35"]]);
});
