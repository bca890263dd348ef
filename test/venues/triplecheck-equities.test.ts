import { decode } from "venuec/venues/triplecheck-equities";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";
import { amend } from "./edits.js";

const time = "20260302-15:00:00.000";
const client = `49=ME|56=SSYS|115=MPID|34=2|52=${time}`;
const venue = `49=SSYS|56=ME|128=MPID|34=2|52=${time}`;
const report = `35=8|${venue}|1=ACC1|37=O1|11=A1|17=E1|76=ARCA|20=0|55=ABC|54=1|38=100|40=2|44=10.5|60=${time}`;

const examples = {
  logon: ["Logon", `35=A|${client}|98=0|108=30|141=Y|6867=Y`],
  heartbeat: ["Heartbeat", `35=0|${venue}|369=1`],
  testRequest: ["TestRequest", `35=1|${client}|112=T1`],
  resendRequest: ["ResendRequest", `35=2|${client}|7=7|16=0`],
  reject: ["Reject", `35=3|${venue}|11=A1|45=2|371=35|372=D|373=19|58=Bad`],
  gapFill: ["SequenceReset", `35=4|${client}|43=Y|123=Y|36=8`],
  logout: ["Logout", `35=5|${client}|58=Bye`],
  order: ["NewOrderSingle", `35=D|${client}|1=ACC1|11=A1|55=ABC|54=1|38=100|40=2|44=10.5|100=ARCA`],
  cancel: ["OrderCancelRequest", `35=F|${client}|11=A2|41=A1|55=ABC|54=1`],
  replace: ["OrderCancelReplaceRequest", `35=G|${client}|11=A2|41=A1|55=ABC|54=1|44=10.6|9619=Y`],
  cancelReject: ["OrderCancelReject", `35=9|${venue}|1=ACC1|11=<none>|41=A1|39=2|102=6|434=2|5789=desk|6396=12`],
  accepted: ["ExecutionReport", `${report}|150=0|39=0|32=0|31=0.00|151=100|14=0|6=0`],
  fill: ["ExecutionReport", `${report}|150=1|39=1|32=40|31=10.5|151=60|14=40|6=10.5|30=ARCA|29=1|9730=A`],
  rejected: ["ExecutionReport", `${report}|150=8|39=8|32=0|31=0|151=0|14=0|6=0`],
} as const;

type Example = keyof typeof examples;

function read(example: Example, changes = "") {
  const fields = examples[example][1];
  return decode(frame(amend(fields, changes), "FIX.4.2"), { from: fields.includes(client) ? "client" : "venue" });
}

describe("triplecheck-equities", () => {
  it.each(Object.keys(examples) as Example[])("reads %s", (example) => {
    const result = read(example);
    expect(problemsOf(result)).toEqual([]);
    expect(result.ok && result.message.kind).toBe(examples[example][0]);
  });

  it.each<[Example, string]>([
    ["logon", "56=SSYSUAT"],
    ["heartbeat", "49=SSYSUAT"],
    ["gapFill", "-123"],
    ["order", "40=1|-44"],
    ["order", "40=3|-44|99=10"],
    ["order", "40=4|99=10"],
    ["order", "40=P|-44|18=M f|211=-0.01"],
    ["order", "54=5"],
    ["order", "54=5|114=Y"],
    ["order", "54=5|114=N|5700=LEND"],
    ["order", "114=N"],
    ["order", "440=CLR|48=US0000000001|22=ISIN|47=R|59=5|110=10|111=0|389=0.02|5789=desk|6232=0|7928=B|7948=Y"],
    ["order", `11=${"A".repeat(32)}|1=${"A".repeat(256)}`],
    ["order", "21=1|9999=ignored"],
    ["cancel", "1=ACC1|37=O1|1373=2"],
    ["replace", "40=1|-44"],
    ["accepted", "150=A|39=A"],
    ["accepted", "150=4|39=4|151=0|11=<none>"],
    ["fill", "20=2|19=E0"],
    ["resendRequest", "16=7"],
    ["gapFill", "36=3"],
    ["gapFill", "123=N|36=1"],
    ["order", "18=f"],
    ["order", "40=P|18=R"],
    ["accepted", "150=3|39=3"],
    ["fill", "150=2|39=2|14=100|151=0"],
    ["fill", "20=1|19=E0|150=0|39=0|32=0|31=0|14=0|151=100"],
    ["rejected", "55=abc|65=pref|54=9|40=Z|38=many|22=CUSIP"],
    ["rejected", "6396=12|58=TripleCheck: over the limit"],
    ["rejected", "58=Halted"],
    ["cancelReject", "58=TripleCheck: over the limit"],
  ])("accepts %s with %s", (example, changes) => {
    expect(problemsOf(read(example, changes))).toEqual([]);
  });

  it.each<[Example, string, string]>([
    ["logon", "56=OTHER", "value-incorrect 56"],
    ["logon", "-115", "required-tag-missing 115"],
    ["logon", "98=1", "value-incorrect 98"],
    ["heartbeat", "49=OTHER", "value-incorrect 49"],
    ["heartbeat", "115=MPID", "tag-not-defined-for-message 115"],
    ["heartbeat", "9999=extra", "undefined-tag 9999"],
    ["reject", "373=12", "value-incorrect 373"],
    ["order", "-115", "required-tag-missing 115"],
    ["order", "-1", "required-tag-missing 1"],
    ["order", "-100", "required-tag-missing 100"],
    ["order", "-44", "required-tag-missing 44"],
    ["order", "40=4|-44|99=10", "required-tag-missing 44"],
    ["order", "40=4", "required-tag-missing 99"],
    ["order", "40=3|-44", "required-tag-missing 99"],
    ["order", "54=5|114=N", "required-tag-missing 5700"],
    ["order", "54=6", "value-incorrect 54"],
    ["order", "59=1", "value-incorrect 59"],
    ["order", "47=I", "value-incorrect 47"],
    ["order", "18=G", "value-incorrect 18"],
    ["order", "7928=X", "value-incorrect 7928"],
    ["order", "55=abc", "value-incorrect 55"],
    ["order", "65=PREF", "value-incorrect 65"],
    ["order", `11=${"A".repeat(33)}`, "value-incorrect 11"],
    ["order", `48=${"1".repeat(17)}`, "value-incorrect 48"],
    ["order", "22=CUSIP", "value-incorrect 22"],
    ["order", `5789=${"x".repeat(65)}`, "value-incorrect 5789"],
    ["order", `1=${"A".repeat(257)}`, "value-incorrect 1"],
    ["order", `18=${"f ".repeat(128)}M`, "value-incorrect 18"],
    ["cancel", "-41", "required-tag-missing 41"],
    ["cancel", "-55", "required-tag-missing 55"],
    ["cancel", "1373=3", "value-incorrect 1373"],
    ["replace", "40=1", "tag-forbidden 44"],
    ["replace", "54=5|114=N", "required-tag-missing 5700"],
    ["cancelReject", "102=4", "value-incorrect 102"],
    ["accepted", "32=5", "value-incorrect 32"],
    ["accepted", "31=10.5", "value-incorrect 31"],
    ["accepted", "150=4|39=4", "value-incorrect 151"],
    ["accepted", "150=8|39=8", "value-incorrect 151"],
    ["accepted", "39=A", "value-incorrect 39"],
    ["accepted", "150=C", "value-incorrect 150"],
    ["fill", "20=1", "required-tag-missing 19"],
    ["fill", "20=3", "value-incorrect 20"],
    ["fill", "-76", "required-tag-missing 76"],
    ["fill", `17=${"E".repeat(81)}`, "value-incorrect 17"],
    ["resendRequest", "16=6", "value-incorrect 16"],
    ["gapFill", "36=2", "value-incorrect 36"],
    ["order", "6232=-1", "value-incorrect 6232"],
    ["order", "55=ABC/B", "value-incorrect 55"],
    ["order", "55=ABC.A|65=WI", "value-incorrect 55"],
    ["cancel", "55=ABC.A|65=WI", "value-incorrect 55"],
    ["replace", "55=ABC.A|65=WI", "value-incorrect 55"],
    ["order", "40=P", "required-tag-missing 18"],
    ["order", "40=P|18=f", "value-incorrect 18"],
    ["order", "40=P|18=R M", "value-incorrect 18"],
    ["order", "40=P|18=P M", "value-incorrect 18"],
    ["order", "18=M", "value-incorrect 18"],
    ["order", "211=0.01", "tag-forbidden 211"],
    ["accepted", "55=abc", "value-incorrect 55"],
    ["accepted", "54=9", "value-incorrect 54"],
    ["accepted", "6396=12", "tag-forbidden 6396"],
    ["accepted", "9730=A", "tag-forbidden 9730"],
    ["fill", "151=61", "value-incorrect 151"],
    ["fill", "150=2|39=2", "value-incorrect 151"],
    ["rejected", "6396=12|58=Over the limit", "value-incorrect 58"],
    ["cancelReject", "58=Over the limit", "value-incorrect 58"],
  ])("refuses %s with %s: %s", (example, changes, problem) => {
    expect(problemsOf(read(example, changes))).toEqual([problem]);
  });

  const cms = "PR PRA PRB A B WS WSA WD PRWD PRAWD CL ACL PRCL PRACL EC PP CV CVCL ACV PRACV RT U WI RTWI PRWI PRAWI";
  it.each([...cms.split(" "), "AWI", "WSWI", "TEST"])("accepts the CMS suffix %s", (suffix) => {
    expect(problemsOf(read("order", `65=${suffix}`))).toEqual([]);
  });

  const nasdaq = "- -A .A + +A $ -$ -A$ * .A* -* -A* ! @ % %* .A% -A% ^ = # ^# -# -A# .A# +# ~";
  it.each(nasdaq.split(" "))("accepts the NASDAQ symbol ABC%s", (suffix) => {
    expect(problemsOf(read("order", `55=ABC${suffix}`))).toEqual([]);
  });

  it("refuses a message of more than 4096 bytes", () => {
    const padding = Array.from({ length: 20 }, (_, index) => `${9000 + index}=${"x".repeat(200)}`).join("|");
    const result = read("order", padding);
    expect(result.ok ? [] : result.problems.map(({ reason }) => reason)).toEqual(["message-too-large"]);
  });

  it("has no multileg order", () => {
    expect(problemsOf(read("order", "35=AB"))).toEqual(["invalid-msg-type 35"]);
  });

  it("refuses an order from the venue and a report from the client", () => {
    const order = frame(examples.order[1].replace(client, venue), "FIX.4.2");
    const fill = frame(examples.fill[1].replace(venue, client), "FIX.4.2");
    expect(problemsOf(decode(order, { from: "venue" }))).toEqual(["invalid-msg-type 35"]);
    expect(problemsOf(decode(fill, { from: "client" }))).toEqual(["invalid-msg-type 35"]);
  });
});
