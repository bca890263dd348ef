import { decode } from "venuec/venues/chi-x-cccfd";
import { describe, expect, it } from "vitest";
import { frame, problemsOf } from "../support/wire.js";
import { caseTable, eachRequired } from "./case-table.js";
import { amend, swap } from "./edits.js";

const check = caseTable(decode, "FIX.4.4", { client: "FIRM", venue: "CHIX_CLR2" });

const cfd = (side: number): string => `54=${side}|37=O1|15=GBP|528=P|58=Fund7|453=1|448=CUST77|447=D|452=1`;
const equity = (side: number): string => `54=${side}|37=O2|15=GBP|528=A|453=1|448=FIRMGB2L|447=B|452=1`;
const report = (kind: number, ...sides: string[]): string =>
  [
    `AE|571=R1|487=0|828=0|829=3|855=${kind}|55=VODl|32=100|31=1.725|60=20260302-09:00:00|75=20260302`,
    `552=${sides.length}`,
    ...sides,
    "852=Y",
  ].join("|");
const trade = report(1, cfd(1), equity(2));
const ack = "AR|571=R1|487=0|828=0|150=0|939=0|17=E1|55=VODl|60=20260302-09:00:01";

describe("chi-x-cccfd session", () => {
  it.each([
    ["client", "49=FIRM|56=CHIX", 56],
    ["client", `49=FIRM|56=CHIX_CLR${"1".repeat(25)}`, 56],
    ["client", `49=${"F".repeat(33)}|56=CHIX_CLR`, 49],
    ["venue", "49=CHIX|56=FIRM", 49],
  ] as const)("refuses from the %s the CompIDs %s", (from, compIds, tag) => {
    const result = decode(frame(`35=0|${compIds}|34=2|52=20260302-09:00:00`), { from });
    expect(problemsOf(result)).toEqual([`value-incorrect ${tag}`]);
  });

  check("client", [
    ["a logon", "A|98=0|108=30"],
    ["no encryption", "A|98=2|108=30", "value-incorrect 98"],
    ["a heartbeat above zero", "A|98=0|108=0", "value-incorrect 108"],
    ["other header fields are ignored", "0|50=DESK"],
  ]);
});

describe("chi-x-cccfd trades", () => {
  check("client", [
    ["buying a CFD against the equity", trade],
    ["selling a CFD against the equity", report(2, equity(1), cfd(2))],
    ["an allocation", swap(report(0, cfd(1), cfd(2)), "828=0", "828=3")],
    ["a correction of the party", report(0, cfd(1), swap(cfd(2), "448=CUST77", "448=CUST88"))],
    ...eachRequired("a trade", trade, [571, 487, 828, 829, 55, 32, 31, 60, 75, 37, 15, 528, 447, 452, 852]),
    ["fields that the service does not read", swap(trade, "55=VODl", "570=N|55=VODl")],
    [
      "a long price and text, which are cut",
      swap(swap(trade, "31=1.725", "31=1.12345678"), "58=Fund7", `58=${"t".repeat(36)}`),
    ],
    [
      "a side in the standard's order, with a field that the service does not read",
      report(1, "54=1|37=O1|11=C1|453=1|448=CUST77|447=D|452=1|581=1|15=GBP|528=P", equity(2)),
    ],
    ["an id of 32", swap(trade, "571=R1", `571=${"R".repeat(32)}`)],
    ["an id of 33", swap(trade, "571=R1", `571=${"R".repeat(33)}`), "value-incorrect 571"],
    ["new reports only", swap(trade, "487=0", "487=1"), "value-incorrect 487"],
    ["subtypes end at 6", swap(trade, "829=3", "829=7"), "value-incorrect 829"],
    ["always published", swap(trade, "852=Y", "852=N"), "value-incorrect 852"],
    ["a stock by RIC", swap(trade, "55=VODl", "55=X|48=VOD.L|22=5")],
    ["a stock by ISIN", swap(trade, "55=VODl", "55=X|48=GB00BH4HKS39|22=4|207=XLON")],
    ["an ISIN needs its market", swap(trade, "55=VODl", "55=X|48=GB00BH4HKS39|22=4"), "required-tag-missing 207"],
    ["a market is a MIC", swap(trade, "55=VODl", "55=X|48=GB00BH4HKS39|22=4|207=L"), "value-incorrect 207"],
    ["the currency is not read with a symbol", swap(trade, "15=GBP", "15=pounds")],
    ["it is with an ISIN", amend(trade, "15=826|48=GB00BH4HKS39|22=4|207=XLON"), "value-incorrect 15"],
    ["a BIC of ten, as in the scenarios", swap(trade, "448=FIRMGB2L", "448=FIRMGB2LXX")],
    ["no BIC of seven", swap(trade, "448=FIRMGB2L", "448=FIRMGB2"), "value-incorrect 448"],
    ["no BIC in small letters", swap(trade, "448=FIRMGB2L", "448=Customer77"), "value-incorrect 448"],
    ["an id needs its source", swap(trade, "55=VODl", "55=X|48=VOD.L"), "required-tag-missing 22"],
    ["a source needs its id", swap(trade, "55=VODl", "55=X|22=5"), "required-tag-missing 48"],
    ["not one side", report(1, cfd(1)), "incorrect-group-count 552"],
    ["not three sides", report(1, cfd(1), equity(2), equity(2)), "incorrect-group-count 552"],
    ["not two buyers", report(0, cfd(1), cfd(1)), "value-incorrect 552"],
    ["one party a side", swap(trade, "453=1", "453=2|448=CUST88|447=D|452=1"), "incorrect-group-count 453"],
    ["the party is the executing firm", swap(trade, "452=1", "452=4"), "value-incorrect 452"],
    ["a CFD side is principal", swap(trade, "528=P", "528=A"), "value-incorrect 528"],
    ["a bought CFD has no BIC", report(1, equity(1), equity(2)), "value-incorrect 447"],
    ["a sold CFD has no BIC", report(2, equity(1), equity(2)), "value-incorrect 447"],
    ["a sold equity has a BIC", report(1, cfd(1), cfd(2)), "value-incorrect 447"],
    ["a bought equity has a BIC", report(2, cfd(1), cfd(2)), "value-incorrect 447"],
    ["no acknowledgements", ack, "invalid-msg-type 35"],
  ]);

  const refusal = swap(ack, "150=0|939=0", "150=8|939=1|751=4");
  check("venue", [
    ["an acceptance", ack],
    ...eachRequired("an acknowledgement", ack, [571, 487, 828, 150, 939, 17, 55, 60]),
    ["a refusal that repeats the wrong type", swap(refusal, "828=0", "828=2")],
    ["an acceptance does not", amend(ack, "828=2"), "value-incorrect 828"],
    ["a refusal that repeats a cancel", amend(refusal, "487=1")],
    ["no acceptance of one", amend(ack, "487=1"), "value-incorrect 487"],
    ["a refusal that repeats a bad ISIN with no market", amend(refusal, "751=2|48=VOD|22=4")],
    ["no acceptance of a bad ISIN", amend(ack, "48=VOD|22=4|207=XLON"), "value-incorrect 48"],
    ["nor of one with no market", amend(ack, "48=GB00BH4HKS39|22=4"), "required-tag-missing 207"],
    ["an acceptance is New", amend(ack, "150=8"), "value-incorrect 150"],
    ["a refusal is Rejected", amend(refusal, "150=0"), "value-incorrect 150"],
    ["an acceptance has no reason", amend(ack, "751=99"), "tag-forbidden 751"],
    ["a refusal has a reason", swap(refusal, "751=4"), "required-tag-missing 751"],
    ["three reasons", swap(refusal, "751=4", "751=1"), "value-incorrect 751"],
    ["no trades", trade, "invalid-msg-type 35"],
  ]);
});
