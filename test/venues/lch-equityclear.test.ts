import { decode } from "venuec/venues/lch-equityclear";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";
import { amend } from "./edits.js";

const TIME = "20260302-09:00:00";
const compIds = {
  client: "49=XMTF_LCH|56=LCH_ECL_XMTF|50=CERT|57=ECL_XMTF",
  venue: "49=LCH_ECL_XMTF|56=XMTF_LCH|50=ECL_XMTF|57=CERT",
};
type Sender = keyof typeof compIds;

function read(from: Sender, message: string, ids = compIds[from]) {
  return decode(frame(message.replace("|", `|${ids}|34=2|52=${TIME}|`), "FIX.4.4"), { from });
}

const terms = `35=AE|571=R1|487=0|828=0|17=T1|570=N|55=GB0002634946|32=500|31=123.5|30=XMTF|75=20260302|60=${TIME}|`;
const buyer = "54=1|37=N|11=B1|453=1|448=AAAAGB2L|447=B|452=1|1=ACC1|581=1|15=GBp|528=A|";
const seller = "54=2|37=N|453=1|448=FIRM2|447=D|452=1|15=GBp|528=P|";
const trade = `${terms}552=2|${buyer}${seller}`;
const ack = "35=AR|571=R1|150=F|939=0|17=T1|460=5|58=ACK|";

describe("LCH EquityClear", () => {
  it.each<[string, Sender, string]>([
    ["Logon", "client", "35=A|98=0|108=30|"],
    ["Logon", "client", "35=A|98=9|108=30|"],
    ["SequenceReset", "client", "35=4|36=9|"],
    ["SequenceReset", "venue", `35=4|43=Y|122=${TIME}|123=Y|36=9|`],
    ["ResendRequest", "client", "35=2|7=5|16=5|"],
    ["ResendRequest", "venue", "35=2|7=5|16=0|"],
    ["TradeCaptureReport", "client", trade],
    ["TradeCaptureReportAck", "venue", ack],
  ])("reads a %s", (kind, from, message) => {
    expect(read(from, message)).toMatchObject({ ok: true, message: { kind } });
  });

  it("keeps a currency's minor unit as sent", () => {
    expect(read("client", trade)).toMatchObject({ message: { sides: [{ currency: "GBp" }, { currency: "GBp" }] } });
  });

  it.each([
    ["a cancel with the original trade's id", "487=1|527=T0", []],
    ["a cancel without it", "487=1", ["required-tag-missing 527"]],
    ["a contra trade with it", "487=4|527=T0", []],
    ["a contra trade without it", "487=4", []],
    ["a new trade with it", "487=0|527=T0", ["tag-forbidden 527"]],
  ])("judges %s", (_, fields, problems) => {
    expect(problemsOf(read("client", trade.replace("487=0", fields)))).toEqual(problems);
  });

  // Each is sent on Monday, 2 March.
  it.each([
    ["a reference market", "207=XLON", []],
    ["one that is no MIC", "207=L", ["value-incorrect 207"]],
    ["a symbol that is no ISIN", "55=BAl", ["value-incorrect 55"]],
    ["a trade of two weeks ago", "75=20260216", ["value-incorrect 75"]],
    ["the cancel of one", "75=20260216|487=1|527=T0", []],
    ["settlement two days on", "64=20260304", []],
    ["settlement before the trade", "64=20260227", ["value-incorrect 64"]],
    ["an OTC trade that settles tomorrow", "828=1|75=20260227|64=20260303", []],
    ["one that settles on the day of receipt", "828=1|75=20260227|64=20260302", ["value-incorrect 64"]],
  ])("judges %s", (_, changes, problems) => {
    const message = `${amend(terms.slice(0, -1), changes)}|552=2|${buyer}${seller}`;
    expect(problemsOf(read("client", message))).toEqual(problems);
  });

  it.each([
    ["487=0", "487=2", "value-incorrect 487"],
    ["828=0", "828=2", "value-incorrect 828"],
    ["570=N", "570=Y", "value-incorrect 570"],
    ["571=R1", `571=${"R".repeat(17)}`, "value-incorrect 571"],
    ["17=T1", `17=${"T".repeat(17)}`, "value-incorrect 17"],
    ["30=XMTF", `30=${"X".repeat(31)}`, "value-incorrect 30"],
    ["11=B1", `11=${"B".repeat(36)}`, "value-incorrect 11"],
    ["448=FIRM2", `448=${"F".repeat(35)}`, "value-incorrect 448"],
    ["448=AAAAGB2L", "448=FIRM1", "value-incorrect 448"],
    ["15=GBp", "15=GBP", "value-incorrect 552"],
    ["447=D", "447=C", "value-incorrect 447"],
    ["452=1", "452=4", "value-incorrect 452"],
    ["581=1", "581=2", "value-incorrect 581"],
    ["528=P", "528=G", "value-incorrect 528"],
    ["15=GBp|528=P", "528=P", "required-tag-missing 15"],
    ["453=1|448=FIRM2", "453=2|448=FIRM3|447=D|452=1|448=FIRM2", "incorrect-group-count 453"],
  ])("refuses a trade with %s changed to %s", (field, changed, problem) => {
    expect(problemsOf(read("client", trade.replace(field, changed)))).toEqual([problem]);
  });

  it.each([
    ["an accepted cancel", "150=H|939=0|58=OK|", []],
    ["a refused cancel", "150=H|939=1|58=No such trade|", []],
    ["a pending trade", "150=F|939=0|58=Unknown dealing firm|", []],
    ["a refused trade that says ACK", "150=F|939=1|58=ACK|", ["value-incorrect 58"]],
    ["a refused cancel that says OK", "150=H|939=1|58=OK|", ["value-incorrect 58"]],
    ["an accepted trade that says OK", "150=F|939=0|58=OK|", ["value-incorrect 58"]],
    ["an accepted cancel that does not say OK", "150=H|939=0|58=No such trade|", ["value-incorrect 58"]],
  ])("judges the acknowledgement of %s", (_, fields, problems) => {
    expect(problemsOf(read("venue", `35=AR|571=R1|17=T1|460=5|${fields}`))).toEqual(problems);
  });

  it("wants one buyer and one seller", () => {
    expect(problemsOf(read("client", `${terms}552=1|${buyer}`))).toContain("incorrect-group-count 552");
    expect(problemsOf(read("client", `${terms}552=2|${buyer}${buyer}`))).toEqual(["value-incorrect 552"]);
    expect(problemsOf(read("client", `${terms}552=2|${seller}${seller}`))).toEqual(["value-incorrect 552"]);
  });

  it.each<[string, Sender, string, string]>([
    ["a trade from LCH", "venue", trade, "invalid-msg-type 35"],
    ["an acknowledgement from the trade source", "client", ack, "invalid-msg-type 35"],
    ["an acknowledgement without a text", "venue", ack.replace("58=ACK|", ""), "required-tag-missing 58"],
    ["a product other than equity", "venue", ack.replace("460=5", "460=4"), "value-incorrect 460"],
    ["a resend from before the first message", "client", "35=2|7=0|16=0|", "value-incorrect 7"],
    ["a resend whose range runs backwards", "client", "35=2|7=5|16=4|", "value-incorrect 16"],
    ["a gap fill that is not marked as resent", "client", "35=4|43=N|123=Y|36=9|", "value-incorrect 123"],
    ["a heartbeat interval other than 30", "client", "35=A|98=0|108=60|", "value-incorrect 108"],
  ])("refuses %s", (_, from, message, problem) => {
    expect(problemsOf(read(from, message))).toEqual([problem]);
  });

  it.each<[Sender, string, string]>([
    ["client", "49=XMTF_LCH|56=LCH_ECL_XMTF|57=ECL_XMTF", "required-tag-missing 50"],
    ["client", "49=XMTF_LCH|56=LCH_ECL_XMTF|50=PROD", "required-tag-missing 57"],
    ["client", "49=XMTF_LCH|56=LCH_ECL_XMTF|50=TEST|57=ECL_XMTF", "value-incorrect 50"],
    ["venue", "49=LCH_ECL_XMTF|56=XMTF_LCH|50=ECL_XMTF|57=TEST", "value-incorrect 57"],
    ["client", "49=XMTF_LCH|56=LCH|50=CERT|57=ECL_XMTF", "value-incorrect 56"],
    ["client", "49=ANY|56=LCH_ECL_XMTF|50=CERT|57=XMTF", "value-incorrect 57"],
    ["venue", "49=LCH|56=XMTF_LCH|50=ECL_XMTF|57=CERT", "value-incorrect 49"],
    ["venue", "49=LCH_ECL_XMTF|56=ANY|50=XMTF|57=CERT", "value-incorrect 50"],
  ])("checks the ids on a heartbeat from the %s with %s", (from, ids, problem) => {
    expect(problemsOf(read(from, "35=0|", ids))).toEqual([problem]);
  });
});

it("judges a header anew after one that was valid", () => {
  const heartbeat = (target: string) => frame(`35=0|49=XTST|56=${target}|34=2|50=CERT|57=ECL_X|52=20260302-14:30:00`);
  const targets = ["LCH_ECL_X", "LCH_ECL", "LCH_ECL", "LCH_ECL_X", "LCH_EC"];
  expect(targets.map((target) => decode(heartbeat(target), { from: "client" }).ok)).toEqual([
    true,
    false,
    false,
    true,
    false,
  ]);
});
