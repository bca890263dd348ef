import { decode } from "venuec/venues/rofex";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";
import { amend } from "./edits.js";

const time = "20260302-14:00:00.000";
const client = `49=MEMBER|56=ROFX|34=2|52=${time}|115=MEMBER`;
const venue = `49=ROFX|56=MEMBER|34=2|52=${time}`;
const dollar = "55=DOMar26|207=ROFX";
const report = `35=8|${venue}|1=ACC1|11=A1|17=E1|37=O1|38=10|40=2|44=905.5|54=1|${dollar}|60=${time}`;
const list = `35=y|${venue}|320=L1|322=R1|560=0|1301=ROFX|1300=DDF|393=1|893=Y|146=1|${dollar}|15=ARS|107=Dollar`;
const steps = "969=0.5|5023=1|1148=800|1149=1000|5514=1|7117=0|1140=500|562=1|231=1000";
const tradingRules = "711=1|311=DO|1234=1|1093=3|1231=50|1309=1|336=[N/A]|1239=1|59=0|1232=1|1308=G|1237=2|40=1|40=2";

const examples = {
  logon: ["Logon", `35=A|${client}|98=0|108=10|553=user|554=word|1137=9`],
  heartbeat: ["Heartbeat", `35=0|${client}`],
  testRequest: ["TestRequest", `35=1|${venue}|112=T1`],
  resendRequest: ["ResendRequest", `35=2|${client}|7=3|16=0`],
  reject: ["Reject", `35=3|${venue}|45=2|371=44|372=D|373=17|58=Bad`],
  gapFill: ["SequenceReset", `35=4|${client}|43=Y|122=${time}|36=9|123=Y`],
  logout: ["Logout", `35=5|${venue}|58=Bye`],
  news: ["News", `35=B|${venue}|61=1|42=${time}|148=Holiday|33=2|58=Closed|58=on Friday|149=notices/12`],
  businessReject: ["BusinessMessageReject", `35=j|${venue}|372=D|380=18|58=Tick`],
  sessionStatus: ["TradingSessionStatus", `35=h|${venue}|336=MAIN|625=0|340=2|1301=ROFX|1300=DDA|325=Y`],
  order: ["NewOrderSingle", `35=D|${client}|1=ACC1|11=A1|38=10|40=2|44=905.5|54=1|18=Z|${dollar}`],
  cancel: ["OrderCancelRequest", `35=F|${client}|11=A2|37=O1|41=A1|54=1|${dollar}`],
  replace: ["OrderCancelReplaceRequest", `35=G|${client}|11=A2|41=A1|37=O1|38=5|40=2|60=${time}|54=1|${dollar}`],
  cancelReject: ["OrderCancelReject", `35=9|${venue}|11=A2|41=A1|37=O1|39=2|434=1|102=0`],
  statusRequest: ["OrderStatusRequest", `35=H|${client}|790=S1|11=A1|37=O1|55=DOMar26|54=1`],
  massStatus: ["OrderMassStatusRequest", `35=AF|${client}|584=MASS000001|585=7`],
  massCancel: ["OrderMassCancelRequest", `35=q|${client}|530=1|11=M1|${dollar}|453=1|448=M|447=D|452=24|109=C1`],
  massReport: ["OrderMassCancelReport", `35=r|${venue}|11=M1|37=O9|530=7|1369=R1|531=7`],
  accepted: ["ExecutionReportNew", `${report}|150=0|39=0|6=0|14=0|31=0|32=0|151=10`],
  canceled: ["ExecutionReportCanceled", `${report}|150=4|39=4|6=0|14=0|31=0|32=0|151=0|41=A0|58=Canceled`],
  replaced: ["ExecutionReportReplaced", `${report}|150=5|39=1|6=905|14=2|31=0|32=0|151=8|41=A0`],
  fill: ["ExecutionReportTrade", `${report}|150=F|39=2|6=905|14=10|31=905|32=10|151=0|59=0`],
  rejected: ["ExecutionReportRejected", amend(report, "37=NONE|150=8|39=8|6=0|14=0|31=0|32=0|151=0")],
  status: ["ExecutionReportOrderStatus", amend(report, "17=0|150=I|39=5|6=0|14=0|31=0|32=0|151=10|911=2|912=N|584=M")],
  noOrders: [
    "ExecutionReportNoOrders",
    `35=8|${venue}|911=0|584=M|912=Y|6=0|14=0|17=0|37=0|39=4|54=1|55=N/A|60=${time}|150=I|151=0`,
  ],
  subscribe: ["MarketDataRequest", `35=V|${client}|262=D1|263=1|264=5|265=0|266=Y|267=2|269=0|269=C|146=1|${dollar}`],
  snapshot: [
    "MarketDataSnapshotFullRefresh",
    `35=W|${venue}|262=D1|${dollar}|268=1|269=2|270=905|271=3|272=20260302|273=14:00:00|277=U|7201=1`,
  ],
  dataReject: ["MarketDataRequestReject", `35=Y|${venue}|262=D1|281=8`],
  listRequest: ["SecurityListRequest", `35=x|${client}|320=L1|559=0|1301=ROFX|1300=DDF|${dollar}|263=1`],
  futureList: ["SecurityList", `${list}|461=FXXXX|200=202603|541=20260331|${steps}|${tradingRules}`],
  optionList: ["SecurityList", `${list}|461=OCXXXX|202=900|947=USD|${steps}`],
  emptyList: ["SecurityList", `35=y|${venue}|320=L1|322=R1|560=2|393=0|893=Y`],
} as const;

type Example = keyof typeof examples;

function read(example: Example, changes = "") {
  const fields = examples[example][1];
  return decode(frame(amend(fields, changes), "FIXT.1.1"), { from: fields.includes(client) ? "client" : "venue" });
}

describe("rofex", () => {
  it.each(Object.keys(examples) as Example[])("reads %s by its own layout", (example) => {
    const result = read(example);
    expect(problemsOf(result)).toEqual([]);
    expect(result.ok && result.message.kind).toBe(examples[example][0]);
  });

  it.each<[Example, string]>([
    ["heartbeat", "-115"],
    ["order", "40=1|-44|59=3"],
    ["order", "40=K|-44"],
    ["order", "18=x G|59=4"],
    ["order", "59=6"],
    ["order", "-207|-1"],
    ["cancel", "-37|-11"],
    ["cancel", "-41"],
    ["replace", `-37|1=${"A".repeat(45)}`],
    ["replace", "-41"],
    ["cancelReject", "434=2"],
    ["cancelReject", "102=1|37=NONE|39=8"],
    ["statusRequest", "-11"],
    ["statusRequest", "-115"],
    ["massStatus", "-115"],
    ["statusRequest", "-37"],
    ["massCancel", "530=4|-55|-207|461=ESXXXX"],
    ["massReport", "530=6|531=6"],
    ["massReport", "530=A|531=0|532=0"],
    ["accepted", "6=0.00|31=0.0"],
    ["accepted", "40=1|-44"],
    ["accepted", "151=10.0"],
    ["canceled", "-58"],
    ["status", "40=1|-44"],
    ["subscribe", "263=0|-265|264=0"],
    ["snapshot", "269=C|-270|-277|-7201"],
    ["snapshot", "269=6|-271|-277|-7201"],
    ["snapshot", "336=MAIN|1093=3|1231=50"],
    ["listRequest", "559=4|-55|-207"],
    ["listRequest", "559=1|-55|-207|461=FMXXX"],
    ["futureList", "461=FXXXXX"],
    ["futureList", "461=FMXXS"],
    ["emptyList", "560=5"],
    ["heartbeat", "56=TEST"],
    ["logout", "49=TEST"],
    ["resendRequest", "16=3"],
    ["gapFill", "36=2"],
    ["news", "33=0|-58|-58"],
    ["snapshot", "268=0|-269|-270|-271|-272|-273|-277|-7201"],
    ["massCancel", "530=7|-55|-207"],
    ["massReport", "531=0|532=99|54=5|55=DO|207=XNYS"],
    ["rejected", `11=${"A".repeat(40)}|207=XNYS|54=5|40=3|59=2|38=many`],
    ["status", "39=4|151=0"],
    ["fill", "39=1|14=4|32=4|151=6"],
  ])("accepts %s with %s", (example, changes) => {
    expect(problemsOf(read(example, changes))).toEqual([]);
  });

  it.each<[Example, string, string]>([
    ["heartbeat", "1128=8", "value-incorrect 1128"],
    ["heartbeat", `116=${"U".repeat(33)}`, "value-incorrect 116"],
    ["gapFill", "-122", "required-tag-missing 122"],
    ["logon", "108=9", "value-incorrect 108"],
    ["logon", "98=1", "value-incorrect 98"],
    ["logon", "1137=8", "value-incorrect 1137"],
    ["logon", "141=Y", "undefined-tag 141"],
    ["reject", "373=18", "value-incorrect 373"],
    ["news", "-33|-58|-58", "required-tag-missing 33"],
    ["businessReject", "380=8", "value-incorrect 380"],
    ["sessionStatus", "625=5", "value-incorrect 625"],
    ["sessionStatus", "340=1", "value-incorrect 340"],
    ["sessionStatus", "1300=DDX", "value-incorrect 1300"],
    ["order", "-115", "required-tag-missing 115"],
    ["order", "-44", "required-tag-missing 44"],
    ["order", "-38", "required-tag-missing 38"],
    ["order", "-18", "required-tag-missing 18"],
    ["order", "-55", "required-tag-missing 55"],
    ["order", "40=1|-44", "required-tag-missing 59"],
    ["order", "40=1|-44|59=0", "value-incorrect 59"],
    ["order", "18=Z G|59=6", "value-incorrect 18"],
    ["order", "18=Z 1", "value-incorrect 18"],
    ["order", "40=3", "value-incorrect 40"],
    ["order", "54=5", "value-incorrect 54"],
    ["order", "207=XNYS", "value-incorrect 207"],
    ["order", "146=1", "tag-not-defined-for-message 146"],
    ["cancel", "-37|-41", "required-tag-missing 37"],
    ["cancel", "-207", "required-tag-missing 207"],
    ["cancel", "-115", "required-tag-missing 115"],
    ["replace", "-37|-41", "required-tag-missing 37"],
    ["replace", "-207", "required-tag-missing 207"],
    ["replace", "-60", "required-tag-missing 60"],
    ["replace", "-115", "required-tag-missing 115"],
    ["replace", "40=1", "value-incorrect 40"],
    ["replace", `1=${"A".repeat(46)}`, "value-incorrect 1"],
    ["cancelReject", "102=1", "value-incorrect 37"],
    ["cancelReject", "102=2", "value-incorrect 102"],
    ["statusRequest", "-11|-37", "required-tag-missing 11"],
    ["massStatus", "584=MASS0000001", "value-incorrect 584"],
    ["massStatus", "585=1", "value-incorrect 585"],
    ["massCancel", "-115", "required-tag-missing 115"],
    ["massCancel", "530=7|-55", "required-tag-missing 55"],
    ["massCancel", "-447", "required-tag-missing 447"],
    ["massCancel", "-452", "required-tag-missing 452"],
    ["massCancel", "452=1", "value-incorrect 452"],
    ["massCancel", "453=0|-448|-447|-452|-109", "incorrect-group-count 453"],
    ["massReport", "531=0", "required-tag-missing 532"],
    ["massReport", "530=A", "value-incorrect 530"],
    ["accepted", "-44", "required-tag-missing 44"],
    ["accepted", "6=905", "value-incorrect 6"],
    ["accepted", "32=1", "value-incorrect 32"],
    ["accepted", "39=1", "value-incorrect 39"],
    ["accepted", "38=1234567890|151=1234567890", "value-incorrect 151"],
    ["accepted", "151=9", "value-incorrect 151"],
    ["accepted", "-151", "required-tag-missing 151"],
    ["accepted", "-38", "required-tag-missing 38"],
    ["accepted", "150=C", "value-incorrect 150"],
    ["canceled", "40=1", "value-incorrect 40"],
    ["canceled", "58=Expired", "value-incorrect 58"],
    ["replaced", "59=0", "tag-not-defined-for-message 59"],
    ["fill", "39=0", "value-incorrect 39"],
    ["fill", "-207", "required-tag-missing 207"],
    ["fill", `11=${"A".repeat(33)}`, "value-incorrect 11"],
    ["rejected", "14=1", "value-incorrect 14"],
    ["rejected", "37=O1", "value-incorrect 37"],
    ["status", "-44", "required-tag-missing 44"],
    ["status", "17=E1", "value-incorrect 17"],
    ["noOrders", "207=ROFX", "tag-not-defined-for-message 207"],
    ["noOrders", "55=DOMar26", "value-incorrect 55"],
    ["noOrders", "912=N", "value-incorrect 912"],
    ["subscribe", "-265", "required-tag-missing 265"],
    ["subscribe", "265=1", "value-incorrect 265"],
    ["subscribe", "264=6", "value-incorrect 264"],
    ["subscribe", "269=3", "value-incorrect 269"],
    ["snapshot", "-270", "required-tag-missing 270"],
    ["snapshot", "269=B|-270|-271|-277", "required-tag-missing 271"],
    ["dataReject", "281=9", "value-incorrect 281"],
    ["listRequest", "-55", "required-tag-missing 55"],
    ["listRequest", "-207", "required-tag-missing 207"],
    ["listRequest", "559=1|-55|-207", "required-tag-missing 461"],
    ["listRequest", "559=3", "value-incorrect 559"],
    ["futureList", "-541", "required-tag-missing 541"],
    ["futureList", "200=20260331", "value-incorrect 200"],
    ["futureList", "5023=0", "value-incorrect 5023"],
    ["futureList", "15=EUR", "value-incorrect 15"],
    ["futureList", "560=2", "tag-forbidden 146"],
    ["optionList", "-202", "required-tag-missing 202"],
    ["optionList", "461=OPXXXX|-947", "required-tag-missing 947"],
    ["emptyList", "560=0|393=1", "required-tag-missing 146"],
    ["resendRequest", "16=2", "value-incorrect 16"],
    ["gapFill", "36=1", "value-incorrect 36"],
    ["massCancel", "-55|-207", "required-tag-missing 55"],
    ["massCancel", "530=4", "required-tag-missing 461"],
    ["massReport", "532=99", "tag-forbidden 532"],
    ["massReport", "55=DO|207=XNYS", "value-incorrect 207"],
    ["replaced", "151=10", "value-incorrect 151"],
    ["fill", "39=1|14=4|32=4|151=5", "value-incorrect 151"],
    ["status", "151=9", "value-incorrect 151"],
    ["snapshot", "269=0", "tag-forbidden 277"],
  ])("refuses %s with %s: %s", (example, changes, problem) => {
    expect(problemsOf(read(example, changes))).toEqual([problem]);
  });

  it("takes at most two parties", () => {
    const parties = "453=3|448=A|447=D|452=3|448=B|447=D|452=24|448=C|447=D|452=24";
    const result = decode(frame(`35=q|${client}|530=7|11=M1|${parties}`, "FIXT.1.1"), { from: "client" });
    expect(problemsOf(result)).toEqual(["incorrect-group-count 453"]);
  });

  it.each([
    ["3", []],
    ["24", ["value-incorrect 453"]],
  ])("judges an account's id that comes again in role %s", (role, problems) => {
    const parties = `453=2|448=A|447=D|452=24|448=A|447=D|452=${role}`;
    const result = decode(frame(`35=q|${client}|530=7|11=M1|${parties}`, "FIXT.1.1"), { from: "client" });
    expect(problemsOf(result)).toEqual(problems);
  });

  it("takes news from the client too", () => {
    const result = decode(frame(`35=B|${client}|148=Hello|33=1|58=Text`, "FIXT.1.1"), { from: "client" });
    expect(problemsOf(result)).toEqual([]);
  });

  it("refuses an order from the exchange and a report from the client", () => {
    const order = frame(examples.order[1].replace(client, venue), "FIXT.1.1");
    const fill = frame(examples.fill[1].replace(venue, client), "FIXT.1.1");
    expect(problemsOf(decode(order, { from: "venue" }))).toEqual(["invalid-msg-type 35"]);
    expect(problemsOf(decode(fill, { from: "client" }))).toEqual(["invalid-msg-type 35"]);
  });
});
