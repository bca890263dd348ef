import { decode } from "venuec/venues/triplecheck-options";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";
import { amend } from "./edits.js";

const time = "20260302-15:00:00.000";
const client = `49=ME|56=SSYS|115=MPID|34=2|52=${time}`;
const venue = `49=SSYS|56=ME|128=MPID|34=2|52=${time}`;
const series = "55=ABC|200=202603|201=1|202=45|205=20";
const multileg = `35=AB|${client}|1=ACC1|11=M1|38=2|40=2|44=-1.25|100=CBOE|167=MLEG`;
const optionLeg = "600=ABC|608=OC|611=20260320|612=45|623=1|624=1|564=O|654=L1";
const stockLeg = "600=ABC|608=ES|623=100|624=5|654=L2";
const rejected = "150=8|39=8|32=0|31=0|14=0";
const fill = `35=8|${venue}|1=ACC1|150=2|39=2|37=O1|11=A1|17=E1|76=CBOE|20=0|38=2|40=2|32=2|31=1.5|151=0|14=2|6=1.5|60=${time}`;
const exerciseReport = `35=AM|${venue}|1=ACC1|721=R1|710=X1|${series}|167=OPT`;

const examples = {
  logon: ["Logon", `35=A|${client}|98=0|108=30`],
  order: ["NewOrderSingle", `35=D|${client}|1=ACC1|11=A1|${series}|77=O|167=OPT|54=1|38=2|40=2|44=1.5|100=CBOE`],
  cancel: ["OrderCancelRequest", `35=F|${client}|11=A2|41=A1|55=ABC|54=1`],
  multilegCancel: ["OrderCancelRequest", `35=F|${client}|11=M2|41=M1`],
  replace: ["OrderCancelReplaceRequest", `35=G|${client}|11=A2|41=A1|38=3|44=1.6|9619=N`],
  buyWrite: ["NewOrderMultileg", `${multileg}|555=2|${optionLeg}|${stockLeg}|5789=desk`],
  exercise: ["PositionMaintenanceRequest", `35=AL|${client}|1=ACC1|710=X1|${series}|167=OPT|702=1|703=EX|704=2`],
  cancelReject: ["OrderCancelReject", `35=9|${venue}|1=ACC1|11=A2|41=A1|39=2`],
  fill: ["ExecutionReport", `${fill}|${series}|77=O|167=OPT|54=1|204=8`],
  optionLegFill: ["MultilegExecutionReport", `${fill}|${series}|77=O|167=MLEG|54=1|442=2|654=L1`],
  stockLegFill: ["MultilegExecutionReport", `${fill}|55=ABC|167=MLEG|54=5|442=2|654=L2`],
  exerciseAccepted: ["PositionMaintenanceReport", `${exerciseReport}|722=0|702=1|703=EX|704=2`],
  exercised: ["PositionMaintenanceReport", `${exerciseReport}|722=3|723=0|702=2|703=EX|704=2|703=TX|705=200`],
} as const;

type Example = keyof typeof examples;

function read(example: Example, changes = "") {
  const fields = examples[example][1];
  return decode(frame(amend(fields, changes), "FIX.4.2"), { from: fields.includes(client) ? "client" : "venue" });
}

function legProblems(leg: string) {
  return problemsOf(
    decode(frame(`${multileg}|555=2|${amend(optionLeg, "654=L0")}|${leg}`, "FIX.4.2"), { from: "client" }),
  );
}

describe("triplecheck-options", () => {
  it.each(Object.keys(examples) as Example[])("reads %s by its own layout", (example) => {
    const result = read(example);
    expect(problemsOf(result)).toEqual([]);
    expect(result.ok && result.message.kind).toBe(examples[example][0]);
  });

  it.each<[Example, string]>([
    ["order", "40=1|-44"],
    ["order", "55=ABCD260320C00045000"],
    ["order", "55=ABCD  260320C00045000"],
    ["order", "47=P|59=4|204=5|110=1|111=1|389=0|5789=desk|6232=500|7928=O|7948=N"],
    ["multilegCancel", "1=ACC1|1373=2"],
    ["replace", "40=1|-44"],
    ["buyWrite", "44=0"],
    ["buyWrite", "40=1|-44"],
    ["fill", "150=6|39=6|32=0|31=0"],
    ["optionLegFill", "167=OPT|5789=desk"],
    ["stockLegFill", "167=CS"],
    ["exerciseAccepted", "722=2|723=4003|58=Disabled"],
    ["fill", `${rejected}|55=abc|77=X|200=2026|201=2|205=32|167=FUT|54=5|40=3|204=3`],
    ["optionLegFill", `${rejected}|55=abc|54=5|654=${"L".repeat(33)}|6396=12`],
    ["optionLegFill", "150=1|39=1|38=6|151=4|9730=A"],
    ["exerciseAccepted", "722=2|723=4000|55=abc|201=2|205=32"],
  ])("accepts %s with %s", (example, changes) => {
    expect(problemsOf(read(example, changes))).toEqual([]);
  });

  it.each<[Example, string, string]>([
    ["order", "-115", "required-tag-missing 115"],
    ["order", "-44", "required-tag-missing 44"],
    ["order", "-77", "required-tag-missing 77"],
    ["order", "-202", "required-tag-missing 202"],
    ["order", "40=3", "value-incorrect 40"],
    ["order", "54=5", "value-incorrect 54"],
    ["order", "47=R", "value-incorrect 47"],
    ["order", "59=5", "value-incorrect 59"],
    ["order", "167=MLEG", "value-incorrect 167"],
    ["order", "200=20260320", "value-incorrect 200"],
    ["order", "201=2", "value-incorrect 201"],
    ["order", "204=3", "value-incorrect 204"],
    ["order", "55=abc", "value-incorrect 55"],
    ["cancel", "-54", "required-tag-missing 54"],
    ["cancel", "-55", "required-tag-missing 55"],
    ["cancel", "-55|65=A", "required-tag-missing 55"],
    ["cancel", "54=5", "value-incorrect 54"],
    ["multilegCancel", "-41", "required-tag-missing 41"],
    ["replace", "40=1", "tag-forbidden 44"],
    ["buyWrite", "-44", "required-tag-missing 44"],
    ["buyWrite", "167=OPT", "value-incorrect 167"],
    ["exercise", "703=TX", "value-incorrect 703"],
    ["exercise", "-704", "required-tag-missing 704"],
    ["fill", "-205", "required-tag-missing 205"],
    ["fill", "20=1", "required-tag-missing 19"],
    ["fill", "150=0|39=0|31=0", "value-incorrect 32"],
    ["fill", "150=4|39=4|32=0|31=0|151=1", "value-incorrect 151"],
    ["optionLegFill", "-654", "required-tag-missing 654"],
    ["optionLegFill", "-202", "required-tag-missing 202"],
    ["optionLegFill", "-77", "required-tag-missing 77"],
    ["optionLegFill", "54=5", "value-incorrect 54"],
    ["exerciseAccepted", "723=0", "tag-forbidden 723"],
    ["exerciseAccepted", "722=1", "value-incorrect 722"],
    ["exerciseAccepted", "-704", "required-tag-missing 704"],
    ["exercised", "723=1", "value-incorrect 723"],
    ["exercised", "705=-200", "value-incorrect 705"],
    ["order", "55=ABCDEFG", "value-incorrect 55"],
    ["order", "55=ABCD260320X00045000", "value-incorrect 55"],
    ["order", "55=ABCD261320C00045000", "value-incorrect 55"],
    ["buyWrite", "654=L2", "value-incorrect 555"],
    ["buyWrite", "654=M1", "value-incorrect 654"],
    ["exercise", "55=ABCD260320C00045000", "value-incorrect 55"],
    ["fill", "150=1|39=1|38=6|151=3", "value-incorrect 151"],
    ["fill", "6396=12", "tag-forbidden 6396"],
    ["fill", `${rejected}|9730=A`, "tag-forbidden 9730"],
    ["optionLegFill", "150=1|39=1|38=6|151=3", "value-incorrect 151"],
    ["optionLegFill", "6396=12", "tag-forbidden 6396"],
    ["optionLegFill", `${rejected}|9730=A`, "tag-forbidden 9730"],
    ["exerciseAccepted", "722=2|723=0", "value-incorrect 723"],
    ["exercised", "723=4001", "value-incorrect 723"],
  ])("refuses %s with %s: %s", (example, changes, problem) => {
    expect(problemsOf(read(example, changes))).toEqual([problem]);
  });

  it.each([
    [optionLeg, "-611", "required-tag-missing 611"],
    [optionLeg, "608=OP|-612", "required-tag-missing 612"],
    [optionLeg, "-564", "required-tag-missing 564"],
    [optionLeg, "624=5", "value-incorrect 624"],
    [optionLeg, "600=abc", "value-incorrect 600"],
    [optionLeg, `654=${"L".repeat(33)}`, "value-incorrect 654"],
    [stockLeg, "611=20260320", "tag-forbidden 611"],
    [stockLeg, "612=45", "tag-forbidden 612"],
    [stockLeg, "564=O", "tag-forbidden 564"],
    [stockLeg, "608=FF", "value-incorrect 608"],
  ])("refuses the leg %s with %s: %s", (leg, changes, problem) => {
    expect(legProblems(amend(leg, changes))).toEqual([problem]);
  });

  it("takes a leg's fields in any order after LegSymbol", () => {
    expect(legProblems("600=ABC|654=L2|564=C|624=2|623=1|612=50|611=20260320|608=OP")).toEqual([]);
  });

  it("ties the option fields of a leg's report to its security type", () => {
    expect(problemsOf(read("stockLegFill", "167=OPT|54=2"))).toContain("required-tag-missing 77");
    expect(problemsOf(read("optionLegFill", "167=CS"))).toContain("tag-forbidden 77");
  });

  it("refuses a day that no month has", () => {
    const result = read("order", "205=32");
    expect(result.ok ? [] : result.problems.map(({ tag }) => tag)).toEqual([205]);
  });

  it("exercises exactly one position", () => {
    const twice = `${amend(examples.exercise[1], "702=2")}|703=EX|704=1`;
    expect(problemsOf(decode(frame(twice, "FIX.4.2"), { from: "client" }))).toEqual(["incorrect-group-count 702"]);
  });

  it("refuses an exercise from the venue and its report from the client", () => {
    const request = frame(examples.exercise[1].replace(client, venue), "FIX.4.2");
    const report = frame(examples.exercised[1].replace(venue, client), "FIX.4.2");
    expect(problemsOf(decode(request, { from: "venue" }))).toEqual(["invalid-msg-type 35"]);
    expect(problemsOf(decode(report, { from: "client" }))).toEqual(["invalid-msg-type 35"]);
  });
});
