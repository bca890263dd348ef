import { decode } from "venuec/venues/solid-fx";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";

const TIME = "20260302-09:00:00.000";
const compIds = { client: "49=ME|56=SFX", venue: "49=SFX|56=ME" };
type Sender = keyof typeof compIds;

function read(from: Sender, message: string) {
  return decode(frame(message.replace("|", `|${compIds[from]}|34=2|52=${TIME}|`), "FIX.4.4"), { from });
}

const request = "35=AD|568=Q1|569=1|263=1|55=*|";
const ack = "35=AQ|568=Q1|569=1|749=0|750=1|";
const trade =
  `35=AE|568=Q1|571=R1|17=E1|570=N|31=1.0852|32=1000000|60=${TIME}|64=20260304|75=20260302|` +
  "8008=U1|8102=E2|8103=CCP|8104=Y|";
const side = "552=1|54=1|37=O1|";
const party = "453=1|448=Acme Bank|452=1|";
const coreTrade = `${trade}55=EUR/USD|${side}1=ACC1|`;
const clientTrade = `${trade}55=EUR/USD|6674=1.0852|`;

describe("Solid FX", () => {
  it.each<[string, Sender, string]>([
    ["Logon", "client", "35=A|98=0|108=30|141=Y|554=secret|"],
    ["VenueLogon", "venue", "35=A|98=0|108=30|"],
    ["BusinessMessageReject", "venue", "35=j|372=AE|380=2|58=No such pair|"],
    ["TradeCaptureReportRequestAck", "venue", ack],
    ["TradeCaptureReportRequestAck", "venue", "35=AQ|568=Q1|569=9|749=8|750=2|"],
    ["ResendRequest", "client", "35=2|7=5|16=5|"],
    ["VenueTradeCaptureReport", "venue", coreTrade],
    ["TradeCaptureReport", "client", clientTrade + side + party],
  ])("reads a %s", (kind, from, message) => {
    expect(read(from, message)).toMatchObject({ ok: true, message: { kind } });
  });

  it.each([
    ["580=0|", []],
    ["580=1|75=20260225|", [{ tradeDate: "20260225" }]],
    ["580=2|75=20260225|75=20260227|", [{ tradeDate: "20260225" }, { tradeDate: "20260227" }]],
  ])("reads a request with the dates %s", (fields, dates) => {
    expect(read("client", request + fields)).toMatchObject({ ok: true, message: { dates } });
  });

  it.each([
    ["EUR/USD", "6674=1.0852|"],
    ["USD/JPY", "6675=0.0067|"],
    ["EUR/GBP", "6674=1.0852|6675=1.27|"],
  ])("takes a trade in %s with the reference prices %j", (symbol, rates) => {
    expect(problemsOf(read("client", `${trade}55=${symbol}|${side}${party}${rates}`))).toEqual([]);
  });

  it.each([
    ["a logon without a password", "35=A|98=0|108=30|", "required-tag-missing 554"],
    ["a request's acknowledgement", ack, "invalid-msg-type 35"],
    ["a request without a count of dates", request, "required-tag-missing 580"],
    ["three dates", `${request}580=3|75=20260225|75=20260226|75=20260227|`, "incorrect-group-count 580"],
    ["a snapshot alone", `${request.replace("263=1", "263=0")}580=0|`, "value-incorrect 263"],
    ["a trade without a party", clientTrade + side, "required-tag-missing 453"],
    ["two sides", `${clientTrade}552=2|54=1|37=O1|54=2|37=O2|${party}`, "incorrect-group-count 552"],
    ["two parties", `${clientTrade}${side}453=2|448=A|452=1|448=B|452=1|`, "incorrect-group-count 453"],
    ["a clearing firm as the party", `${clientTrade}${side}453=1|448=A|452=4|`, "value-incorrect 452"],
    ["an account", `${clientTrade}${side}1=ACC1|${party}`, "tag-not-defined-for-message 1"],
    ["a range that ends before it starts", "35=2|7=5|16=4|", "value-incorrect 16"],
    ["the later date first", `${request}580=2|75=20260227|75=20260225|`, "value-incorrect 580"],
    ["a base currency without its rate", `${trade}55=EUR/USD|${side}${party}`, "required-tag-missing 6674"],
    ["a terms currency without its rate", `${trade}55=USD/JPY|${side}${party}`, "required-tag-missing 6675"],
  ])("refuses from the client %s", (_, message, problem) => {
    expect(problemsOf(read("client", message))).toEqual([problem]);
  });

  it.each([
    ["a request", `${request}580=0|`, "invalid-msg-type 35"],
    ["a result that is not listed", ack.replace("749=0", "749=9"), "value-incorrect 749"],
    ["a reason that FIX 4.4 lacks", "35=j|372=AE|380=18|", "value-incorrect 380"],
    ["a side that FIX 4.4 lacks", coreTrade.replace("54=1", "54=H"), "value-incorrect 54"],
    ["a trade reported before", coreTrade.replace("570=N", "570=Y"), "value-incorrect 570"],
    ["a reference price", `${coreTrade}6674=1.0852|`, "tag-not-defined-for-message 6674"],
    ["the acceptance of a type that no request has", ack.replace("569=1", "569=2"), "value-incorrect 569"],
  ])("refuses from the core %s", (_, message, problem) => {
    expect(problemsOf(read("venue", message))).toEqual([problem]);
  });
});
