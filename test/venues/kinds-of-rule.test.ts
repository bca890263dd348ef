// One rule of each kind, from the prose of the specification that needs it.
import * as apex from "venuec/venues/apex-fs";
import * as chiX from "venuec/venues/chi-x-cccfd";
import * as lch from "venuec/venues/lch-equityclear";
import * as ise from "venuec/venues/nasdaq-ise-order-drop";
import * as polaris from "venuec/venues/polaris";
import * as quoteMtf from "venuec/venues/quote-mtf";
import * as rofex from "venuec/venues/rofex";
import * as tripleCheck from "venuec/venues/triplecheck-equities";
import { describe } from "vitest";
import { caseTable } from "./case-table.js";
import { amend, swap } from "./edits.js";

const NOW = "20260302-09:00:00.000";
const side = (value: number) => `54=${value}|37=O${value}|453=1|448=FIRM|447=D|452=1|15=GBP|528=P`;

describe("Quote MTF", () => {
  const fill =
    "8|6=1.5|11=A1|14=40|17=E1|20=0|22=4|32=40|37=O1|38=100|39=1|44=1.5|48=GB0002634946|54=1|55=BAl|150=1|151=60|9730=Y";
  caseTable(quoteMtf.decode, "FIX.4.2", { client: "ME", venue: "QMTF" })("venue", [
    ["LeavesQty is OrderQty less CumQty", fill],
    ["and nothing else", amend(fill, "151=61"), "value-incorrect 151"],
    ["but for 0 on a cancel", amend(fill, "39=4|150=4|151=0")],
    ["an ISIN has its check digit", amend(fill, "48=GB0002634947"), "value-incorrect 48"],
  ]);
});

describe("LCH EquityClear", () => {
  const trade = (sides: string, changes = "") =>
    `${amend(`AE|50=CERT|57=ECL_XLON|571=R1|487=0|828=0|17=E1|570=N|55=GB0002634946|32=9|31=1.5|30=XLON|75=20260302|60=${NOW}`, changes)}|552=2|${sides}`;
  const sides = `${side(1)}|${side(2)}`;
  caseTable(lch.decode, "FIX.4.4", { client: "ME", venue: "LCH_ECL_XLON" })("client", [
    ["the buyer comes first", trade(sides)],
    ["and not the seller", trade(`${side(2)}|${side(1)}`), "value-incorrect 552", "value-incorrect 552"],
    ["Friday's trade may come on Monday", trade(sides, "75=20260227")],
    ["one that is a week old may not", trade(sides, "75=20260223"), "value-incorrect 75"],
    ["pence are a currency", trade(sides.replaceAll("GBP", "GBp"))],
    ["digits are none", trade(sides.replaceAll("GBP", "826")), "value-incorrect 15", "value-incorrect 15"],
  ]);
});

describe("Chi-X cleared CFDs", () => {
  const sides = [1, 2].map((value) => `54=${value}|37=O${value}|15=GBP|528=P|453=1|448=FIRM|447=D|452=1`).join("|");
  const trade = (id: string) =>
    `AE|571=R1|487=0|828=0|829=1|55=BAl|${id}|32=9|31=1.5|60=${NOW}|75=20260302|552=2|${sides}|852=Y`;
  caseTable(chiX.decode, "FIX.4.4", { client: "ME", venue: "CHIX_CLR1" })("client", [
    ["OrigSendingTime is ignored", "0|122=never"],
    ["source 4 takes an ISIN", trade("48=GB0002634946|22=4|207=XLON")],
    ["and no RIC", trade("48=BAES.L|22=4|207=XLON"), "value-incorrect 48"],
    ["which source 5 takes", trade("48=BAES.L|22=5")],
    ["the exchange is a MIC", trade("48=GB0002634946|22=4|207=L"), "value-incorrect 207"],
  ]);
});

describe("TripleCheck equities", () => {
  const report = `8|1=A|150=0|39=0|37=O1|11=A1|17=E1|76=B|20=0|55=xyz|54=1|38=100|40=1|32=0|31=0|151=100|14=0|6=0|60=${NOW}`;
  caseTable(tripleCheck.decode, "FIX.4.2", { client: "ME", venue: "SSYS" })("venue", [
    ["a rejection repeats a symbol in small letters", amend(report, "150=8|39=8|151=0")],
    ["an accepted order has none", report, "value-incorrect 55"],
  ]);
});

describe("Nasdaq ISE order drop", () => {
  const report = `8|57=ABCD|11=ABCD1|17=E1|20=0|37=O1|38=9|39=0|48=12|54=1|55=IBM|60=${NOW}|77=O|109=G1|150=0|151=9|167=CS|204=0|797=Y`;
  caseTable(ise.decode, "FIX.4.2", { client: "ME", venue: "INET" })("venue", [
    ["TargetSubID is the start of ClOrdID", report],
    ["and not its end", amend(report, "57=BCD1"), "value-incorrect 57"],
  ]);
});

describe("APEX", () => {
  const trade =
    `AE|571=R1|487=0|856=0|150=8|570=N|20009=17|1301=PG1|55=F1|10010=1|20004=1|5475=290228|461=FXXXXX|75=20260302|60=${NOW}|` +
    "555=2|624=1|20005=1|20006=B|624=2|20005=1|20006=S|552=2|54=1|527=H1|37=O1|1=A1|581=1|54=2|527=H2|37=O2|1=A2|581=1";
  caseTable(apex.decode, "FIX.4.4", { client: "ME", venue: "RTC" })("venue", [
    ["a future may expire on a leap day", trade],
    ["but not in another year", amend(trade, "5475=290227"), "value-incorrect 5475"],
    ["the sides have different ids", swap(trade, "527=H2", "527=H1"), "value-incorrect 552"],
  ]);
});

describe("ROFEX", () => {
  const list =
    "y|320=Q1|322=R1|560=0|393=1|893=Y|146=1|55=DO|207=ROFX|107=Dollar|461=FXXXXX|969=1|5023=1|5514=1|7117=1";
  caseTable(rofex.decode, "FIXT.1.1", { client: "ME", venue: "ROFX" })("venue", [
    ["the total is the number of instruments", list],
    ["and no more", amend(list, "393=2"), "value-incorrect 393"],
  ]);
});

describe("Polaris", () => {
  const reject = `9|11=A2|37=O1|39=2|41=A1|60=${NOW}|434=1|20009=${NOW}999999|20010=${NOW}999999`;
  caseTable(polaris.decode, "FIX.4.2", { client: "ME", venue: "POLARIS" })("venue", [
    ["the nanosecond time refines TransactTime", reject],
    ["and is no other moment", amend(reject, "20010=20260302-09:00:00.001000000"), "value-incorrect 20010"],
  ]);
});
