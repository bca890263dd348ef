import { decode } from "venuec/venues/nasdaq-ise-trade-drop";
import { describe } from "vitest";
import { caseTable, eachRequired } from "./case-table.js";
import { swap } from "./edits.js";

const check = caseTable(decode, "FIX.4.2", { client: "FIRM01", venue: "ISED" });

const order = "11=ABCD0001|37=O1|40=2|44=1.25|59=0";
const option = "167=OPT|200=202606|201=1|202=150|541=20260619";
const trade = [
  `8|50=INET|57=ABCD|6=0|14=0|17=E1|20=0|31=1.25|32=10|${order}|38=0|39=0|48=7001|54=1|55=IBM`,
  `60=20260302-14:30:00.000|77=O|150=0|151=0|${option}|204=0`,
].join("|");
const bare = swap(swap(trade, "6=0|14=0"), "151=0");

describe("nasdaq-ise-trade-drop", () => {
  check("venue", [
    ["a trade", trade],
    ...eachRequired("a trade", trade, [6, 11, 14, 17, 20, 37, 38, 39, 48, 54, 55, 60, 77, 150, 151, 167, 204]),
    ...eachRequired("an option", trade, [200, 201, 202, 541]),
    ...eachRequired("an option leg", swap(trade, "167=OPT", "167=MLEG"), [200, 201, 202, 541]),
    ["a stock leg shown as multileg", swap(trade, option, "167=MLEG|442=2")],
    ["a stock leg", swap(trade, option, "167=CS|442=2|30=12|9076=0501")],
    ["a trade entered by market operations", swap(trade, order)],
    ["a bust without totals", swap(bare, "20=0", "20=1|19=E0")],
    ["a bust with totals of zero", swap(trade, "20=0", "20=1|19=E0")],
    ["the new trade of an allocation", swap(bare, "20=0", "20=0|19=E0")],
    ["a bust names its trade", swap(trade, "20=0", "20=1"), "required-tag-missing 19"],
    ["no corrections in one step", swap(trade, "20=0", "20=2|19=E0"), "value-incorrect 20"],
    ["no average price", swap(trade, "6=0", "6=1.25"), "value-incorrect 6"],
    ["no cumulative quantity", swap(trade, "14=0", "14=10"), "value-incorrect 14"],
    ["no order quantity", swap(trade, "38=0", "38=10"), "value-incorrect 38"],
    ["no quantity left", swap(trade, "151=0", "151=5"), "value-incorrect 151"],
    ["no order status", swap(trade, "39=0", "39=2"), "value-incorrect 39"],
    ["no fill type", swap(trade, "150=0", "150=2"), "value-incorrect 150"],
    ["a joint back office", swap(trade, "204=0", "204=9")],
    ["the tags that are printed in two parts", `${trade}|1092=2|1506=S1|8601=1|9202=1|9439=792|9176=551|9861=B1`],
    ["the last liquidity code", `${trade}|9730=52|9404=8`],
    ["no liquidity code 7", `${trade}|9730=7`, "value-incorrect 9730"],
    ["no retail counterparty", `${trade}|9404=6`, "value-incorrect 9404"],
    ["a quote id in hexadecimal", `${trade}|117=00000000000A5E01`],
    ["a quote id has 16 digits", `${trade}|117=5E`, "value-incorrect 117"],
    ["nothing of the order mode", `${trade}|9044=1.3`, "tag-not-defined-for-message 9044"],
    ["reports come from INET", swap(trade, "50=INET", "50=OTHER"), "value-incorrect 50"],
    ["fill or kill has no time in force of its own", swap(trade, "59=0", "59=4"), "value-incorrect 59"],
    ["market operations enter no stop price", `${swap(trade, order)}|99=1.2`, "tag-forbidden 99"],
  ]);
  check("client", [
    ["a logon whose encryption is ignored", "A|98=99|108=1"],
    ["a resent message has its first time", "4|43=Y|123=Y|36=9", "required-tag-missing 122"],
    ["no reports", trade, "invalid-msg-type 35"],
  ]);
});
