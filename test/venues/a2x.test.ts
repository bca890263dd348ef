import { decode } from "venuec/venues/a2x";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";
import { caseTable } from "./case-table.js";
import { amend, swap } from "./edits.js";

const TIME = "20260302-09:00:00.000";
const compIds = { client: "49=ME|56=A2X", venue: "49=A2X|56=ME" };
type Sender = keyof typeof compIds;

function read(from: Sender, message: string) {
  return decode(frame(message.replace("|", `|${compIds[from]}|34=2|52=${TIME}|`), "FIX.4.2"), { from });
}

const order = `35=D|11=A1|38=100|54=1|60=${TIME}|`;
const limitOrder = `${order}40=2|44=2500|`;
const replace = `35=G|11=A2|38=200|41=A1|54=1|60=${TIME}|`;
const cancel = `35=F|11=A3|41=A2|54=1|60=${TIME}|`;
const report = `35=8|6=0|11=A1|14=0|17=E1|37=71|38=100|54=1|55=NPNj|60=${TIME}|151=100|`;
const accepted = `${report}20=0|39=0|150=0|31=0|32=0|`;
const filled = `${report}20=0|39=2|150=2|31=2500|32=100|`;
const cross = `35=AE|571=T1|31=2500|32=90000|60=${TIME}|75=20260302|`;
const crossAck = `35=AR|571=T1|829=0|60=${TIME}|75=20260302|`;
const isin = "22=4|48=ZAE000015889|";

describe("A2X", () => {
  it.each<[string, Sender, string]>([
    ["Logon", "client", "35=A|"],
    ["Logon", "venue", "35=A|98=0|108=120|"],
    ["SequenceReset", "venue", "35=4|43=Y|123=Y|36=9|"],
    ["NewOrderSingle", "client", `${limitOrder}55=NPNj|1=H|21=1|47=A|111=10|27010=1|`],
    ["OrderCancelReplaceRequest", "client", `${replace}40=2|44=2510|`],
    ["OrderCancelRequest", "client", `${cancel}${isin}15=ZAC|`],
    ["ExecutionReport", "venue", accepted],
    ["OrderCancelReject", "venue", "35=9|11=A3|37=0|39=8|41=A2|58=Unknown order|434=1|"],
    ["TradeCaptureReport", "client", `${cross}55=NPNj|828=1|829=0|552=2|54=1|1=C1|528=A|54=2|528=A|`],
    ["TradeCaptureReportAck", "venue", `${crossAck}17=M1|31=2500|32=90000|128=MEMBER|150=F|552=2|54=1|54=2|`],
  ])("reads a %s from the %s", (kind, from, message) => {
    expect(read(from, message)).toMatchObject({ ok: true, message: { kind } });
  });

  it.each<[string, Sender, string, string]>([
    ["an order from the venue", "venue", `${limitOrder}55=NPNj|`, "invalid-msg-type 35"],
    ["a report from the client", "client", accepted, "invalid-msg-type 35"],
    ["OnBehalfOfCompID from the venue", "venue", "35=0|115=MEMBER|", "tag-not-defined-for-message 115"],
    ["DeliverToCompID from the client", "client", "35=0|128=MEMBER|", "tag-not-defined-for-message 128"],
    ["PossResend from the venue", "venue", "35=0|97=Y|", "tag-not-defined-for-message 97"],
    ["a member id of 17 characters", "client", `35=0|115=${"M".repeat(17)}|`, "value-incorrect 115"],
    ["a heartbeat interval of 4", "client", "35=A|108=4|", "value-incorrect 108"],
    ["a heartbeat interval of 121", "client", "35=A|108=121|", "value-incorrect 108"],
    ["an outright sequence reset", "client", "35=4|123=N|36=9|", "value-incorrect 123"],
    ["a live status for an unknown order", "venue", "35=9|11=A3|37=0|39=0|41=A2|434=1|", "value-incorrect 39"],
    ["a refused cross with a price", "venue", `${crossAck}150=8|31=2500|32=0|`, "value-incorrect 31"],
    ["a refused cross with a quantity", "venue", `${crossAck}150=8|31=0|32=5|`, "value-incorrect 32"],
  ])("refuses %s", (_, from, message, problem) => {
    expect(problemsOf(read(from, message))).toEqual([problem]);
  });

  it.each([
    ["a limit order without a price", "40=2|", ["required-tag-missing 44"]],
    ["a market at close order", "40=5|59=0|", []],
    ["a market at close order with a price", "40=5|44=2500|", ["tag-forbidden 44"]],
    ["a market at close order that is not for the day", "40=5|59=3|", ["value-incorrect 59"]],
    ["a market order", "40=1|", ["value-incorrect 40"]],
    ["an auction order for one auction", "40=2|44=2500|59=8|27010=3|", []],
    ["an auction order for the day", "40=2|44=2500|59=0|27010=4|", []],
    ["an auction order to fill or kill", "40=2|44=2500|59=4|27010=3|", ["value-incorrect 59"]],
    ["an auction order whose attribute overrides its type", "40=5|44=2500|27010=3|", []],
    ["the same without a price", "40=5|27010=4|", ["required-tag-missing 44"]],
    ["good for auction in the continuous book", "40=2|44=2500|59=8|", ["value-incorrect 59"]],
    ["good till date", "40=2|44=2500|59=6|126=20260302-14:00:00|", []],
    ["good till date without a time", "40=2|44=2500|59=6|", ["required-tag-missing 126"]],
    ["an account of 17 characters", `40=5|1=${"C".repeat(17)}|`, ["value-incorrect 1"]],
  ])("judges %s", (_, fields, problems) => {
    expect(problemsOf(read("client", `${order}55=NPNj|${fields}`))).toEqual(problems);
  });

  it.each([
    ["nothing", "", ["required-tag-missing 55"]],
    ["a RIC", "22=5|48=NPNJ.J|", []],
    ["an ISIN, a currency and a market", `${isin}15=ZAC|207=4AXE|`, []],
    ["an ISIN without a currency", `${isin}207=XJSE|`, ["required-tag-missing 15"]],
    ["an ISIN without a market", `${isin}15=ZAC|`, ["required-tag-missing 207"]],
    ["an ISIN in rand", `${isin}15=ZAR|207=XJSE|`, ["value-incorrect 15"]],
    ["a source without an id", "22=5|", ["required-tag-missing 48"]],
    ["an id without a source", "55=NPNj|48=NPNJ.J|", ["required-tag-missing 22"]],
  ])("judges an order whose security is named by %s", (_, fields, problems) => {
    expect(problemsOf(read("client", limitOrder + fields))).toEqual(problems);
  });

  it.each([
    ["a new capacity at the close", `${replace}40=5|47=A|`, []],
    ["a replace by ISIN", `${replace}40=2|44=2510|${isin}15=ZAC|207=XJSE|`, []],
    ["a limit replace without a price", `${replace}40=2|`, ["required-tag-missing 44"]],
    ["a replace at the close with a price", `${replace}40=5|44=2510|`, ["tag-forbidden 44"]],
    ["a replace at the close that is not for the day", `${replace}40=5|59=3|`, ["value-incorrect 59"]],
    ["an auction replace to fill or kill", `${replace}40=2|44=2510|59=4|27010=3|`, ["value-incorrect 59"]],
    ["an auction replace for one auction", `${replace}40=2|44=2510|59=8|27010=4|`, []],
    ["an auction replace whose attribute overrides its type", `${replace}40=5|44=2510|27010=4|`, []],
    ["the same without a price", `${replace}40=5|27010=3|`, ["required-tag-missing 44"]],
    ["a continuous replace for one auction", `${replace}40=2|44=2510|59=8|`, ["value-incorrect 59"]],
    ["a replace with an id and no source", `${replace}40=5|48=NPNJ.J|`, ["required-tag-missing 22"]],
    ["a cancel with an id and no source", `${cancel}48=NPNJ.J|`, ["required-tag-missing 22"]],
    ["a replace with a source and no id", `${replace}40=5|22=5|`, ["required-tag-missing 48"]],
    ["a cancel with a source and no id", `${cancel}22=5|`, ["required-tag-missing 48"]],
  ])("judges %s", (_, message, problems) => {
    expect(problemsOf(read("client", message))).toEqual(problems);
  });

  it.each([
    ["a trade at the close", `${filled}40=5|30=A2XX|382=1|375=SELF|851=4|880=M1|`, []],
    ["a restatement", `${report}20=0|39=0|150=D|31=0|32=0|198=72|378=5|`, []],
    ["a post-only order canceled on entry", `${report}20=0|39=4|150=4|31=0|32=0|58=PO|`, []],
    ["a bust of no trade", `${report}20=1|39=0|150=2|31=2500|32=100|`, ["required-tag-missing 19"]],
    ["a last price without a trade", `${report}20=0|39=0|150=0|31=2500|32=0|`, ["value-incorrect 31"]],
    ["a last quantity without a trade", `${report}20=0|39=0|150=0|31=0|32=5|`, ["value-incorrect 32"]],
    ["a contra broker without a trade", `${accepted}382=1|375=CCP|`, ["tag-forbidden 382"]],
    ["two contra brokers", `${filled}382=2|375=CCP|375=SELF|`, ["incorrect-group-count 382"]],
    ["liquidity without a trade", `${accepted}851=1|`, ["tag-forbidden 851"]],
    ["OrigClOrdID on a trade", `${filled}41=A0|`, ["tag-forbidden 41"]],
    ["the order's attribute", `${accepted}27010=1|`, ["tag-not-defined-for-message 27010"]],
  ])("judges a report of %s", (_, message, problems) => {
    expect(problemsOf(read("venue", message))).toEqual(problems);
  });

  it.each([
    ["a benchmark cross", "55=NPNj|828=6|829=2|", []],
    ["a matched principal trade", "55=NPNj|828=6|829=4|552=2|54=1|528=P|54=2|528=P|", []],
    ["a block trade at an average price", "55=NPNj|828=1|829=2|", ["value-incorrect 829"]],
    ["a benchmark cross cleared as a block", "55=NPNj|828=6|829=0|", ["value-incorrect 829"]],
    ["a matched principal leg as agent", "55=NPNj|829=4|552=2|54=1|528=P|54=2|528=A|", ["value-incorrect 528"]],
    ["a matched principal leg without capacity", "55=NPNj|829=4|552=2|54=1|528=P|54=2|", ["required-tag-missing 528"]],
    ["a matched principal trade without legs", "55=NPNj|829=4|", ["required-tag-missing 552"]],
    ["a matched principal trade with one leg", "55=NPNj|829=4|552=1|54=1|528=P|", ["incorrect-group-count 552"]],
    ["a cross in no security", "829=0|", ["required-tag-missing 55"]],
    ["a cross by RIC without a currency", "829=0|22=5|48=NPNJ.J|207=XJSE|", ["required-tag-missing 15"]],
    ["a cross by RIC without a market", "829=0|22=5|48=NPNJ.J|15=ZAC|", ["required-tag-missing 207"]],
    ["a cross with a source and no id", "829=0|22=5|15=ZAC|207=XJSE|", ["required-tag-missing 48"]],
    ["a cross with an id and no source", "829=0|55=NPNj|48=NPNJ.J|", ["required-tag-missing 22"]],
  ])("judges %s", (_, fields, problems) => {
    expect(problemsOf(read("client", cross + fields))).toEqual(problems);
  });
});

describe("A2X's prose", () => {
  const check = caseTable(decode, "FIX.4.2", { client: "ME", venue: "A2X" });
  const on = (message: string, changes: string) => amend(message.slice("35=".length, -1), changes);
  const byIsin = "22=4|48=ZAE000015889|15=ZAC|207=XJSE";
  const notIsin = `${byIsin}|48=ZAE000015880`;
  const limit = `${limitOrder}55=NPNj|`;
  const change = `${replace}40=2|44=2510|`;
  const block = `${cross}55=NPNj|829=0|`;
  const taken = `${crossAck}150=F|31=2500|32=90000|`;

  check("client", [
    ["a resend of one message", "2|7=5|16=5"],
    ["a resend to the end", "2|7=5|16=0"],
    ["a resend that ends before it starts", "2|7=5|16=4", "value-incorrect 16"],
    ["an order whose ISIN has a wrong check digit", on(limit, notIsin), "value-incorrect 48"],
    ["a replace with such an ISIN", on(change, notIsin), "value-incorrect 48"],
    ["a cancel with such an ISIN", on(cancel, notIsin), "value-incorrect 48"],
    ["a cross with such an ISIN", on(block, notIsin), "value-incorrect 48"],
    ["a cross by ISIN", on(block, byIsin)],
    ["a replace by ISIN without a currency", on(change, `${byIsin}|-15`), "required-tag-missing 15"],
    ["a replace by ISIN without a market", on(change, `${byIsin}|-207`), "required-tag-missing 207"],
    ["a cancel by ISIN without a currency", on(cancel, `${byIsin}|-15`), "required-tag-missing 15"],
    ["a cancel of an id of 21 characters", on(cancel, `41=${"A".repeat(21)}`), "value-incorrect 41"],
    ["a post-only attribute, which overrides the type", on(limit, "40=5|27010=1|59=3")],
    ["the same without a price", on(limit, "40=5|27010=1|-44"), "required-tag-missing 44"],
    ["an expiry on a day order", on(limit, "126=20260302-14:00:00"), "tag-forbidden 126"],
    ["an expiry tomorrow", on(limit, "59=6|126=20260303-08:00:00"), "value-incorrect 126"],
    ["an order marked as a possible resend", swap(on(limit, ""), "11=A1", "97=Y|11=A1"), "value-incorrect 11"],
    ["a replace marked so", swap(on(change, ""), "11=A2", "97=Y|11=A2"), "value-incorrect 11"],
    ["a cancel marked so", swap(on(cancel, ""), "11=A3", "97=Y|11=A3")],
    ["a cross of yesterday", on(block, "75=20260301"), "value-incorrect 75"],
    ["a cross of the next date, from midnight in Johannesburg", on(block, "60=20260302-22:00:00|75=20260303")],
    ["a cross of two buyers", `${on(block, "")}|552=2|54=1|54=1`, "value-incorrect 552"],
  ]);
  check("venue", [
    ["a member id of 17 characters", `0|128=${"M".repeat(17)}`, "value-incorrect 128"],
    [
      "a rejection that repeats bad terms",
      on(accepted, `39=8|150=8|11=${"A".repeat(21)}|54=5|40=1|59=1|15=ZAR|22=4|48=X`),
    ],
    ["an accepted order with no ISIN in it", on(accepted, notIsin), "value-incorrect 48"],
    ["a refusal that repeats long ids", `9|11=${"A".repeat(21)}|37=0|39=8|41=${"B".repeat(21)}|434=1`],
    ["a bust", on(filled, "20=1|19=E0")],
    ["ExecRefID without a bust", on(filled, "19=E0"), "tag-forbidden 19"],
    ["a trade of no shares", on(filled, "32=0"), "value-incorrect 32"],
    ["a market data id without a restatement", on(accepted, "198=72"), "tag-forbidden 198"],
    ["a restatement's reason on a trade", on(filled, "378=4"), "tag-forbidden 378"],
    ["a trade at the close that adds liquidity", on(filled, "40=5|30=A2XX|851=1"), "value-incorrect 851"],
    ["a trade at the close in the other book", on(filled, "40=5|30=A2XA|851=4"), "value-incorrect 30"],
    [
      "a trade at the close with neither mark",
      on(filled, "40=5"),
      "required-tag-missing 30",
      "required-tag-missing 851",
    ],
    ["a refused cross that repeats bad terms", `${on(taken, "150=8|31=0|32=0|15=ZAR|828=1|829=2")}|552=2|54=1|54=1`],
    ["an accepted block trade at an average price", on(taken, "828=1|829=2"), "value-incorrect 829"],
    ["an accepted cross with no ISIN in it", on(taken, notIsin), "value-incorrect 48"],
    ["an accepted cross of two sellers", `${on(taken, "")}|552=2|54=2|54=2`, "value-incorrect 552"],
    ["an accepted matched principal leg as agent", `${on(taken, "829=4")}|552=1|54=1|528=A`, "value-incorrect 528"],
  ]);
});
