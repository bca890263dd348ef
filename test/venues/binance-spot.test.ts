import * as orderEntry from "venuec/venues/binance-spot";
import * as dropCopy from "venuec/venues/binance-spot-drop-copy";
import * as marketData from "venuec/venues/binance-spot-market-data";
import { describe } from "vitest";
import { type Case, caseTableWith, eachRequired, frameCase } from "./case-table.js";
import { amend, swap } from "./edits.js";

/** A case may give its own MsgSeqNum or SendingTime. The exchange's times have microseconds. */
const caseTable = (decode: Parameters<typeof caseTableWith>[0]) =>
  caseTableWith(decode, (from, message) => {
    const usual =
      from === "client"
        ? "49=DESK|56=SPOT|34=2|52=20260302-09:00:00"
        : "49=SPOT|56=DESK|34=2|52=20260302-09:00:00.000000";
    const own = /\|(?:34|52)=[^|]*/.exec(message)?.[0] ?? "";
    return frameCase(message.replace(own, ""), amend(usual, own), "FIX.4.4");
  });

const signature = Buffer.alloc(64, 7).toString("base64");
const logon = `A|98=0|108=30|95=88|96=${signature}|141=Y|553=key|25035=2`;
const report = "8|17=9|11=A1|37=7|38=5|40=2|54=1|55=ETHBTC|150=F|14=2|32=2|31=0.05|39=1|1003=4|1057=N";

describe("binance-spot", () => {
  const check = caseTable(orderEntry.decode);
  const limit = "D|11=A_1-b|38=5|40=2|44=0.05|54=1|55=ETHBTC|59=1";
  const stop = "D|11=A1|38=5|40=3|54=2|55=ETHBTC|1100=4|1101=1|1102=0.04|1107=2|1109=D";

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
    [
      "a stop limit needs a price and a time in force",
      swap(stop, "40=3", "40=4"),
      "required-tag-missing 44",
      "required-tag-missing 59",
    ],
    ["a pegged order", "D|11=A1|38=5|40=P|54=1|55=ETHBTC|1094=5|835=1"],
    ["a peg is fixed", "D|11=A1|38=5|40=P|54=1|55=ETHBTC|1094=5", "required-tag-missing 835"],
    ["a cancel of a list", "F|11=C1|66=4|55=ETHBTC"],
    ["a cancel names something", "F|11=C1|55=ETHBTC", "required-tag-missing 41"],
    ["a cancel and a new order", `${limit.replace("D", "XCN")}|25033=1|37=7`],
    ["it names the old order", `${limit.replace("D", "XCN")}|25033=1`, "required-tag-missing 41"],
    ["an amendment names its order", "XAK|11=A2|55=ETHBTC|38=1", "required-tag-missing 41"],
    ["a signature is in Base64", amend(logon, "95=4|96=c2l_"), "value-incorrect 96"],
    ["a key is ASCII", amend(logon, "553=k\t"), "value-incorrect 553"],
    ["so is a query's id", "XLQ|6136=a\tb", "value-incorrect 6136"],
    ["a query", "XLQ|6136=a b"],
    ["the last number", "0|34=4294967295"],
    ["the one after it", "0|34=0"],
    ["numbers have 32 bits", "0|34=4294967296", "value-incorrect 34"],
    ["a time in milliseconds", "0|52=20260302-09:00:00.123"],
    ...["1100=4", "1101=1", "1102=1", "1107=2", "1109=U", "25009=50", "152=2"].map((field): Case => [
      `a limit order has no ${field}`,
      `${limit}|${field}`,
      `tag-forbidden ${field.split("=")[0]}`,
    ]),
    ["a stop is no maker's order", `${stop}|18=6`, "tag-forbidden 18"],
    ["a limit order with a peg and an offset", `${limit}|1094=5|835=1|211=2|836=3`],
    ["its peg is fixed too", `${limit}|1094=5`, "required-tag-missing 835"],
    ["an offset has a type", `${limit}|1094=5|835=1|211=2`, "required-tag-missing 836"],
  ]);

  check("venue", [
    ["a Logon", "A|98=0|108=30|25037=server-1"],
    ["a fill with a fee", `${report}|136=1|137=0.001|138=BNB|139=4`],
    ...eachRequired("a report", report, [14, 17, 31, 32, 39, 40, 54, 55, 150, 1003, 1057]),
    ["a rejection has no ExecID", "8|11=A1|40=2|54=1|55=ETHBTC|150=8|14=0|32=0|39=8|25016=-2010|58=No funds"],
    ["a rejection with one", amend(report, "150=8|39=8"), "tag-forbidden 17"],
    ["a time in microseconds", `${report}|60=20260302-09:00:00.123000`],
    ["and in nothing less", `${report}|60=20260302-09:00:00.123`, "value-incorrect 60"],
    ["in the header too", "0|52=20260302-09:00:00.123", "value-incorrect 52"],
    ["an expiry for a self-trade", amend(report, "150=C|39=C|25024=1|25029=8")],
    ["a fill tells of none", `${report}|25024=1`, "tag-forbidden 25024"],
    ["but may have the total that was prevented", `${report}|25030=1`],
    ["a trailing stop", amend(report, "40=3|25009=50|25022=20260302-09:00:00.000000")],
    [
      "a limit order does not trail",
      `${report}|25022=20260302-09:00:00.000000|25009=50`,
      "tag-forbidden 25022",
      "tag-forbidden 25009",
    ],
  ]);
});

describe("binance-spot order lists", () => {
  const LIMIT = "40=2|44=1|59=1";
  const MAKER = "40=2|18=6|44=1";
  const stop = (direction: string) => `40=3|1100=4|1101=1|1102=1|1107=2|1109=${direction}`;
  /** Each instruction is three digits: what has to happen, to which order, and the action. */
  const order = (side: number, terms: string, ...instructions: string[]) =>
    [`38=1|${terms}|54=${side}|55=ETHBTC`]
      .concat(instructions.length === 0 ? [] : `25010=${instructions.length}`)
      .concat(instructions.map(([type, index, action]) => `25011=${type}|25012=${index}|25013=${action}`))
      .join("|");
  const list = (kind: string, ...orders: string[]) =>
    `E|25014=L1|${kind}|73=${orders.length}|${orders.map((fields, index) => `11=O${index}|${fields}`).join("|")}`;
  const working = order(1, LIMIT);
  const WRONG = "value-incorrect 73";
  /** The rows of the table: the side, and the terms and the trigger of the lower order and of the upper one. */
  const pairs = [
    [2, stop("D"), 2, MAKER, 1],
    [1, MAKER, 1, stop("U"), 2],
    [2, stop("D"), 1, stop("U"), 1],
    [1, stop("D"), 1, stop("U"), 1],
  ] as const;

  caseTable(orderEntry.decode)("client", [
    ...pairs.flatMap(([side, lower, first, upper, second], row) =>
      [false, true].flatMap((isPending): Case[] => {
        const name = `${isPending ? "a pending pair" : "a pair"} of row ${row + 1}`;
        const [before, at] = isPending ? [["302"], 1] : [[], 0];
        const low = (terms: string = lower, type: number = first, index = at + 1) =>
          order(side, terms, ...before, `${type}${index}2`);
        const high = (terms: string = upper, type: number = second, own: number = side) =>
          order(own, terms, ...before, `${type}${at}2`);
        const pair = (...orders: string[]) =>
          isPending ? list("1385=2", working, ...orders) : list("1385=1", ...orders);
        return [
          [name, pair(low(), high())],
          [`${name} is not the other way up`, pair(low(upper, second), high(lower, first)), WRONG],
          [`${name} is on one side`, pair(low(), high(upper, second, 3 - side)), WRONG],
          [`${name} has no plain limit order`, pair(low(lower, 1), high(LIMIT, second)), WRONG],
          [`${name} has the lower order's trigger`, pair(low(lower, 3 - first), high()), WRONG],
          [`${name} has the upper order's trigger`, pair(low(), high(upper, 3 - second)), WRONG],
          [`${name} has no order that waits for itself`, pair(low(lower, first, at), high()), WRONG],
        ];
      }),
    ),
    [
      "a pending pair may be released",
      list("1385=2", working, order(2, stop("D"), "301", "222"), order(2, MAKER, "301", "112")),
    ],
    [
      "a take profit may only trail",
      list("1385=1", order(2, stop("D"), "112"), order(2, "40=3|1100=4|1101=1|1107=2|25009=50", "102")),
    ],
    ["a pair has its instructions", list("1385=1", order(2, stop("D")), order(2, MAKER)), WRONG, WRONG],
    [
      "a pair is not three",
      list("1385=1", working, order(2, stop("D"), "302", "222"), order(2, MAKER, "302", "112")),
      "incorrect-group-count 73",
    ],
    ["a list has two orders or three", list("1385=2", working), "incorrect-group-count 73"],
    ["one triggers the other", list("1385=2", working, order(1, "40=1", "301"))],
    ["by a whole fill", list("1385=2", working, order(1, "40=1", "201")), WRONG],
    ["which releases it", list("1385=2", working, order(1, "40=1", "302")), WRONG],
    ["a working order has a limit", list("1385=2", order(1, "40=1"), order(2, LIMIT, "301")), WRONG],
    ["and waits for none", list("1385=2", order(1, LIMIT, "311"), order(2, LIMIT, "301")), WRONG],
    ["one pays the other", list("1385=2|25046=Y", working, order(2, "40=1", "301").replace("38=1|", ""))],
    ["it buys first", list("1385=2|25046=Y", order(2, LIMIT), order(2, LIMIT, "301")), WRONG],
    [
      "it triggers",
      `${list("1385=1", order(2, stop("D"), "212"), order(2, MAKER, "102"))}|25046=Y`,
      WRONG,
      "value-incorrect 1385",
    ],
  ]);
});

describe("binance-spot-drop-copy", () => {
  const check = caseTable(dropCopy.decode);
  check("client", [
    ["a Logon", `${logon}|9406=Y`],
    ["a Logon asks for the drop copy", logon, "required-tag-missing 9406"],
    ["no orders", "D|11=A1|38=5|40=1|54=1|55=ETHBTC", "invalid-msg-type 35"],
  ]);
  check("venue", [["a fill", report]]);
});

describe("binance-spot-market-data", () => {
  const check = caseTable(marketData.decode);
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
    ["a thousand streams", swap(depth, "146=1", `146=1000${"|55=A".repeat(999)}`)],
    ["and no more", swap(depth, "146=1", `146=1001${"|55=A".repeat(1000)}`), "incorrect-group-count 146"],
    ["a request's id is ASCII", "x|320=R\t1|559=4", "value-incorrect 320"],
    ["all instruments", "x|320=R1|559=4"],
    ["one instrument is named", "x|320=R1|559=0", "required-tag-missing 55"],
  ]);
  const trades = "X|262=R1|268=2|279=0|269=2|270=1|271=1|55=ETHBTC|279=0|269=2|270=1|271=2";
  check("venue", [
    ["a later entry has the symbol of the first", trades],
    ["the first has its own", amend(trades, "-55"), "value-incorrect 268"],
    ["a trade is new", amend(trades, "279=1"), "value-incorrect 279"],
    ["only a deletion has no size", amend(trades, "-271"), "required-tag-missing 271"],
    ["an empty book", "W|262=R1|55=ETHBTC|268=0"],
    ["a quote asset of five letters", "y|320=R1|146=1|55=BTCFDUSD|15=FDUSD"],
    ["a change of depth", "X|262=R1|268=1|279=2|269=0|270=1|55=ETHBTC|25043=8|25044=9"],
    ["a trade has no update id", "X|262=R1|268=1|279=0|269=2|270=1|271=1|55=ETHBTC|25044=9", "tag-forbidden 25044"],
  ]);
});
