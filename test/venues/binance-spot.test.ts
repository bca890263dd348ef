import * as orderEntry from "venuec/venues/binance-spot";
import * as dropCopy from "venuec/venues/binance-spot-drop-copy";
import * as marketData from "venuec/venues/binance-spot-market-data";
import { describe } from "vitest";
import { caseTable, eachRequired } from "./case-table.js";
import { swap } from "./edits.js";

const ids = { client: "DESK", venue: "SPOT" };
const logon = "A|98=0|108=30|95=4|96=c2ln|141=Y|553=key|25035=2";
const report = "8|17=9|11=A1|37=7|38=5|40=2|54=1|55=ETHBTC|150=F|14=2|32=2|31=0.05|39=1";

describe("binance-spot", () => {
  const check = caseTable(orderEntry.decode, "FIX.4.4", ids);
  const limit = "D|11=A_1-b|38=5|40=2|44=0.05|54=1|55=ETHBTC|59=1";
  const stop = "D|11=A1|38=5|40=3|54=2|55=ETHBTC|1100=4|1101=1|1102=0.04|1107=2|1109=D";
  const leg = (id: string, side: number, terms = "38=1|40=2|44=1|59=1") => `11=${id}|${terms}|54=${side}|55=ETHBTC`;
  const list = (kind: string, ...legs: string[]) => `E|25014=L1|${kind}|73=${legs.length}|${legs.join("|")}`;

  check("client", [
    ["a Logon", logon],
    ...eachRequired("a Logon", logon, [141, 553, 25035]),
    ["a Logon always resets", swap(logon, "141=Y", "141=N"), "value-incorrect 141"],
    ["heartbeats are at least 5 seconds apart", swap(logon, "108=30", "108=4"), "value-incorrect 108"],
    ["a window of a minute", "0|25000=60000"],
    ["no longer window", "0|25000=60000.001", "value-incorrect 25000"],
    ["a limit order", limit],
    ...eachRequired("a limit order", limit, [38, 44, 59]),
    ["a maker's order needs no time in force", swap(limit, "59=1", "18=6")],
    ["an id has no dot", swap(limit, "11=A_1-b", "11=A.1"), "value-incorrect 11"],
    ["an id has at most 36 characters", swap(limit, "11=A_1-b", `11=${"a".repeat(37)}`), "value-incorrect 11"],
    ["a strategy type from a million", `${limit}|847=1000000`],
    ["none below", `${limit}|847=999999`, "value-incorrect 847"],
    ["a market order by cash", "D|11=A1|40=1|54=1|55=ETHBTC|152=2"],
    ["a market order needs an amount", "D|11=A1|40=1|54=1|55=ETHBTC", "required-tag-missing 38"],
    ["a stop", stop],
    ...eachRequired("a stop", stop, [38, 1100, 1101, 1102, 1107, 1109]),
    ["a trailing stop needs no price or direction", swap(swap(stop, "1102=0.04", "25009=50"), "1109=D")],
    ["a stop limit needs a price and a time in force", swap(stop, "40=3", "40=4"), "required-tag-missing 44", "required-tag-missing 59"],
    ["a pegged order", "D|11=A1|38=5|40=P|54=1|55=ETHBTC|1094=5|835=1"],
    ["a peg is fixed", "D|11=A1|38=5|40=P|54=1|55=ETHBTC|1094=5", "required-tag-missing 835"],
    ["a cancel of a list", "F|11=C1|66=4|55=ETHBTC"],
    ["a cancel names something", "F|11=C1|55=ETHBTC", "required-tag-missing 41"],
    ["a cancel and a new order", `${limit.replace("D", "XCN")}|25033=1|37=7`],
    ["it names the old order", `${limit.replace("D", "XCN")}|25033=1`, "required-tag-missing 41"],
    ["an amendment names its order", "XAK|11=A2|55=ETHBTC|38=1", "required-tag-missing 41"],
    ["two that cancel each other", list("1385=1", leg("a", 2), leg("b", 2))],
    ["they are on one side", list("1385=1", leg("a", 2), leg("b", 1)), "value-incorrect 73"],
    ["they are not three", list("1385=1", leg("a", 2), leg("b", 2), leg("c", 2)), "incorrect-group-count 73"],
    ["a list has two orders or three", list("1385=2", leg("a", 2)), "incorrect-group-count 73"],
    ["a working order has a limit", list("1385=2", leg("a", 1, "38=1|40=1"), leg("b", 2)), "value-incorrect 73"],
    ["one pays the other", list("1385=2|25046=Y", leg("a", 1), leg("b", 2, "40=1"))],
    ["it buys first", list("1385=2|25046=Y", leg("a", 2), leg("b", 2)), "value-incorrect 73"],
  ]);

  check("venue", [
    ["a Logon", "A|98=0|108=30|25037=server-1"],
    ["a fill with a fee", `${report}|136=1|137=0.001|138=BNB|139=4`],
    ...eachRequired("a report", report, [14, 32, 39, 40, 54, 55, 150]),
    ["a rejection has no ExecID", "8|11=A1|40=2|54=1|55=ETHBTC|150=8|14=0|32=0|39=8|25016=-2010|58=No funds"],
  ]);
});

describe("binance-spot-drop-copy", () => {
  const check = caseTable(dropCopy.decode, "FIX.4.4", ids);
  check("client", [
    ["a Logon", `${logon}|9406=Y`],
    ["a Logon asks for the drop copy", logon, "required-tag-missing 9406"],
    ["no orders", "D|11=A1|38=5|40=1|54=1|55=ETHBTC", "invalid-msg-type 35"],
  ]);
  check("venue", [["a fill", report]]);
});

describe("binance-spot-market-data", () => {
  const check = caseTable(marketData.decode, "FIX.4.4", ids);
  const depth = "V|262=R1|263=1|264=5000|146=1|55=ETHBTC|267=2|269=0|269=1";
  check("client", [
    ["depth", depth],
    ["at most 5,000 levels", swap(depth, "264=5000", "264=5001"), "value-incorrect 264"],
    ["a book needs a depth", swap(depth, "264=5000"), "required-tag-missing 264"],
    ["bids come with offers", swap(depth, "267=2|269=0|269=1", "267=1|269=0"), "value-incorrect 267"],
    ["offers come with bids", swap(depth, "267=2|269=0|269=1", "267=1|269=1"), "value-incorrect 267"],
    ["trades need no depth", "V|262=R1|263=1|146=1|55=ETHBTC|267=1|269=2"],
    ["a subscription says to what", "V|262=R1|263=1|146=1|55=ETHBTC", "required-tag-missing 267"],
    ["its end does not", "V|262=R1|263=2"],
    ["all instruments", "x|320=R1|559=4"],
    ["one instrument is named", "x|320=R1|559=0", "required-tag-missing 55"],
  ]);
  check("venue", [
    ["an empty book", "W|262=R1|55=ETHBTC|268=0"],
    ["a quote asset of five letters", "y|320=R1|146=1|55=BTCFDUSD|15=FDUSD"],
    ["a change of depth", "X|262=R1|268=1|279=2|269=0|270=1|25043=8|25044=9"],
    ["a trade has no update id", "X|262=R1|268=1|279=0|269=2|270=1|25044=9", "tag-forbidden 25044"],
  ]);
});
