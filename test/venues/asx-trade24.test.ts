import type { Sender } from "venuec/runtime";
import { describe, expect, it } from "vitest";
import { decode } from "venuec/venues/asx-trade24";
import { frame, problemsOf, show } from "../support/wire.js";

type Case = [name: string, change: string, problems: string[]];

const header = "49=ABC|34=2|5006=1|50=ABC001|52=20260302-09:00:00";
const time = "20260302-10:00:00";

const read = (from: Sender, body: string, head = header) =>
  decode(frame(body.replace(/^35=\w+/, `$&|${head}`), "FIX.4.0"), { from });
const check = (...args: Parameters<typeof read>) => problemsOf(read(...args));
const missing = (tag: number) => `required-tag-missing ${tag}`;
const incorrect = (tag: number) => `value-incorrect ${tag}`;
const forbidden = (tag: number) => `tag-forbidden ${tag}`;

/** Applies changes such as `40=2|-44`: a field is replaced or appended, and a tag after a minus is removed. */
function edit(message: string, changes: string): string {
  const fields = message.split("|");
  for (const change of changes.split("|").filter(Boolean)) {
    const at = fields.findIndex((field) => parseInt(field) === Math.abs(parseInt(change)));
    if (at < 0) fields.push(change);
    else fields.splice(at, 1, ...(change.startsWith("-") ? [] : [change]));
  }
  return fields.join("|");
}

function variations(from: Sender, message: string, cases: Case[]) {
  it.each(cases)("%s", (_, change, problems) => expect(check(from, edit(message, change))).toEqual(problems));
}

const legs = (count: number, priceTag = 44) =>
  `5038=${count}` + Array.from({ length: count }, (_, n) => `|55=APZ${n}|${priceTag}=95.5|5040=1|5041=B`).join("");

const order = "35=D|11=1|1=ACC11C|100=SFE|55=APH6|54=1|38=10|40=1|44=7100|81=N|18=P|5030=N|58=NOTE";
const customOrder = "35=U|5001=19|11=2|1=ACC11C|100=SFE|38=10|40=1|81=N|18=R|5030=N|58=NOTE";
const customOrderOf = (symbols: string) =>
  `${customOrder}|5038=2${symbols.replace(/ ?(\w+)/g, "|55=$1|44=95.5|5040=1|5041=B")}`;
const report = `35=8|37=501|11=1|17=9|20=0|1=ACC11C|55=APH6|54=1|38=10|44=7100|100=SFE|14=0|60=${time}|5030=N`;
const accepted = `${report}|39=0|81=N|18=P|58=NOTE|40=1`;
const customReport = `35=U|5001=20|37=502|11=2|20=0|39=0|1=ACC11C|100=SFE|38=10|14=0|60=${time}|81=N|18=R|5030=N|40=1|${legs(2)}`;
const parameters = "35=U|5001=3|100=SFE|55=AP|5002=O|5009=H6|5005=0.5|5010=APH6|5054=1";
const futureState = "35=U|5001=5|100=SFE|55=AP|5002=F|5009=H6|5014=O";
const atBest = "35=U|5001=13|55=APH6|5036=7";
const depth = "35=U|5001=15|55=APH6|5036=8";

describe.each<[string, Sender, string]>([
  ["BaseContractDownloadRequest", "client", "35=U|5001=0"],
  ["BaseContractDownloadRecord", "venue", "35=U|5001=1|100=NZFOE|55=BB|5004=NZD|5021=B|5003=1"],
  ["ContractParameterDownloadRequest", "client", "35=U|5001=2"],
  ["ContractParameterDownloadRecord", "venue", parameters],
  ["MarketStateDownloadRequest", "client", "35=U|5001=4"],
  ["MarketStateDownloadRecord", "venue", futureState],
  ["MarketUpdateRecord", "venue", "35=U|5001=6|100=SFE|55=AP|5009=H6|5024=7099|5025=3|5057=1"],
  ["TradeOrderDownloadRequest", "client", "35=U|5001=7"],
  ["TradeOrderDownloadComplete", "venue", "35=U|5001=8"],
  ["UserDefinedRequestReject", "venue", "35=U|5001=9|5053=21|5036=9|58=No such deal"],
  ["FilteredMarketUpdateRequest", "client", "35=U|5001=10|5036=5|5033=0|5035=Y"],
  ["FilteredMarketStateDownloadRequest", "client", "35=U|5001=11|5036=6|5033=3"],
  ["AtBestRequest", "client", "35=U|5001=12|55=APH6|5036=7|5035=Y"],
  ["AtBestUpdateRecord", "venue", `${atBest}|5042=0|5045=0`],
  ["DepthOfMarketRequest", "client", "35=U|5001=14|5036=8|55=APH6|5035=N"],
  ["DepthOfMarketUpdateRecord", "venue", `${depth}|5042=0|5045=1|5024=7099|5047=4`],
  ["CustomMarketUpdateRecord", "venue", `35=U|5001=18|5037=10|${legs(2, 5039)}`],
  ["NewCustomOrder", "client", `${customOrder}|${legs(6)}`],
  ["CustomOrderExecutionReport", "venue", customReport],
  ["TradeUpdateRequest", "client", "35=U|5001=21|5036=9|17=9|54=1|55=APH6|1=OTHER2H"],
  ["NewOrderSingle", "client", order],
  ["ExecutionReport", "venue", accepted],
  ["OrderCancelReplaceRequest", "client", "35=G|11=3|37=501|55=APH6|54=1|44=7101"],
  ["OrderCancelRequest", "client", "35=F|37=501|11=4|125=F"],
  ["OrderCancelReject", "venue", "35=9|37=501|11=4|102=1|58=Order not found"],
])("%s", (kind, from, message) => {
  it(`comes from the ${from} alone`, () => {
    expect(read(from, message)).toMatchObject({ ok: true, message: { kind } });
    expect(check(from === "client" ? "venue" : "client", message)).toEqual([
      expect.stringMatching(/^(invalid-msg-type 35|value-incorrect 5001)$/),
    ]);
  });
});

describe("header", () => {
  it.each<Case>([
    ["needs SessionNo", "-5006", [missing(5006)]],
    ["keeps SessionNo within 100", "5006=101", [incorrect(5006)]],
    ["needs the trader", "-50", [missing(50)]],
    ["keeps sequence numbers to seven digits", "34=10000000", [incorrect(34)]],
    ["needs OrigSendingTime on a resend", "43=Y", [missing(122)]],
    ["takes a resend with its first time", `43=Y|122=${time}`, []],
    ["has no TargetCompID", "56=ASX", [expect.stringMatching(/ 56$/)]],
    ["has a last second of 59", "52=20261231-23:59:59", []],
    ["has no leap second", "52=20261231-23:59:60", [incorrect(52)]],
    ["has no milliseconds", `52=${time}.000`, [expect.stringMatching(/ 52$/)]],
  ])("%s", (_, change, problems) => expect(check("client", "35=0", edit(header, change))).toEqual(problems));
});

describe("session messages", () => {
  const credentials = "95=31|96=TraderID=ABC001|Password=secret";

  it("keeps the delimiter inside the logon's RawData", () => {
    expect(read("client", `35=A|${credentials}`)).toMatchObject({
      ok: true,
      message: { rawData: new TextEncoder().encode("TraderID=ABC001\x01Password=secret") },
    });
  });

  it.each<[string, Sender, string, string[]]>([
    ["a logon without credentials", "client", "35=A", [missing(96)]],
    ["credentials without a password", "client", "35=A|95=15|96=TraderID=ABC001", [incorrect(96)]],
    ["a client that sets the heartbeat", "client", `35=A|108=1|${credentials}`, ["tag-not-defined-for-message 108"]],
    ["the gateway's logon", "venue", "35=A|108=1", []],
    ["the gateway's logon without a heartbeat", "venue", "35=A", [missing(108)]],
    ["a heartbeat other than one second", "venue", "35=A|108=30", [incorrect(108)]],
    ["a test request that holds the time", "client", "35=1|112=235959", []],
    ["a test request that does not", "client", "35=1|112=246000", [incorrect(112)]],
    ["a resend request to the end", "client", "35=2|7=2|16=9999999", []],
    ["a resend request that ends before it starts", "client", "35=2|7=2|16=0", [incorrect(16)]],
    ["a gap fill", "venue", "35=4|123=Y|36=16", []],
    ["a gap fill that goes backwards", "venue", "35=4|123=Y|36=1", [incorrect(36)]],
    ["a refusal that repeats a bad reference", "venue", "35=U|5001=9|5053=12|5036=0|58=Bad reference", []],
    ["a refusal that repeats bad ids", "venue", "35=9|37=99999999|11=X|102=1|58=Order not found", []],
    ["a reject", "venue", "35=3|45=2|58=Bad type", []],
    ["a logout", "client", "35=5", []],
  ])("judges %s", (_, from, message, problems) => expect(check(from, message)).toEqual(problems));
});

describe("an order", () => {
  variations("client", order, [
    ["may be market limit, which is two characters", "40=10", []],
    ["has no type 11", "40=11", [incorrect(40)]],
    ["needs an expiry when timed", "40=2", [missing(126)]],
    ["may be timed", `40=2|126=${time}`, []],
    ["needs a group when shared", "5030=S", [missing(5029)]],
    ["has at most 50 groups to choose from", "5030=S|5029=51", [incorrect(5029)]],
    ["always needs a price", "40=4|-44", [missing(44)]],
    ["has no negative price", "44=-1", [incorrect(44)]],
    ["is for at most 99999", "38=100000", [incorrect(38)]],
    ["is for whole lots", "38=1.5", ["incorrect-data-format 38"]],
    ["is numbered from 1", "11=0", [incorrect(11)]],
    ["is numbered up to 9999999", "11=10000000", [incorrect(11)]],
    ["ends its account with the customer type and H or C", "1=ACC13C", [incorrect(1)]],
    ["has a comment of at most six characters", "58=SEVENCH", [incorrect(58)]],
    ["goes to one of three exchanges", "100=ASX", [incorrect(100)]],
    ["is for a contract, not a commodity", "55=AP", [incorrect(55)]],
  ]);
});

it.each(["5001=12|5036=7|5035=Y", "5001=14|5036=7|5035=Y", "5001=17", "5001=21|5036=9|17=9|54=1|58=NOTE"])(
  "%s names a contract, not a commodity",
  (request) => {
    expect(check("client", `35=U|${request}|55=AP`)).toEqual([incorrect(55)]);
  },
);

describe("a custom order", () => {
  variations("client", `${customOrder}|${legs(2)}`, [
    ["cannot be good till cancel", "40=8", [incorrect(40)]],
    ["cannot be market limit", "40=10", [incorrect(40)]],
    ["needs an expiry when timed", "40=2", [missing(126)]],
    ["needs a group when shared", "5030=S", [missing(5029)]],
    ["gives its legs' sides as letters", "5041=1", [incorrect(5041)]],
  ]);

  it.each([
    ["APZ2 IRU2", "IRU2 APZ2"],
    ["APZ9 IRH0", "IRH0 APZ9"],
    ["APZ2 APH3", "APH3 APZ2"],
    ["APH3 APM3", "APM3 APH3"],
    ["APZ232000C APZ232500C", "APZ232500C APZ232000C"],
    ["APZ232000C APZ232000P", "APZ232000P APZ232000C"],
  ])("has its legs in the order %s", (sorted, unsorted) => {
    expect(check("client", customOrderOf(sorted))).toEqual([]);
    expect(check("client", customOrderOf(unsorted))).toEqual([incorrect(5038)]);
  });

  it("may run into the next decade", () => expect(check("client", customOrderOf("APZ9 APH0"))).toEqual([]));

  it.each([1, 7])("cannot have %i legs", (count) => {
    expect(check("client", `${customOrder}|${legs(count)}`)).toEqual(["incorrect-group-count 5038"]);
  });
});

describe.each<[string, Sender, string]>([
  ["order", "client", `${customOrder}|${legs(2)}`],
  ["report", "venue", customReport],
  ["market update", "venue", `35=U|5001=18|5037=10|${legs(2, 5039)}`],
])("a leg of a custom %s", (_, from, message) => {
  variations(from, message, [
    ["may be an option", "55=APH095800C", []],
    ["may be a single-session option", "55=APH095600Po", []],
    ["is not an intra spread", "55=APH6M6", [incorrect(55)]],
    ["is not an inter spread", "55=AAH6YTH61031", [incorrect(55)]],
  ]);
});

describe("an update", () => {
  variations("client", "35=G|11=3|37=501|55=APH6|54=1|38=5", [
    ["has no symbol or side for a custom order", "-55|-54", []],
    ["has a side with its symbol", "-54", [missing(54)]],
    ["changes no price of a custom order", "-55|-54|44=7101", [missing(55), missing(54)]],
    ["has an expiry only with the timed type", `126=${time}`, [forbidden(126)]],
    ["may make the order timed", `40=2|126=${time}`, []],
  ]);
});

describe("a cancel", () => {
  variations("client", "35=F|11=4|125=1", [
    ["of all orders needs no more", "", []],
    ["of one order needs its number", "125=F", [missing(37)]],
    ["of all bids needs the side", "125=3", [missing(54)]],
    ["of a contract needs the symbol", "125=5", [missing(55)]],
    ["of a contract's offers has both", "125=7|55=APH6|54=2", []],
    ["of all bids is of the buy side", "125=3|54=2", [incorrect(54)]],
    ["of a contract's offers is of the sell side", "125=7|55=APH6|54=1", [incorrect(54)]],
    ["of an account needs the account", "125=8", [missing(1)]],
    ["of all orders names no account", "1=ACC11C", [forbidden(1)]],
    ["of all orders names no symbol", "55=APH6", [forbidden(55)]],
    ["of all orders names no side", "54=1", [forbidden(54)]],
  ]);
});

describe("a report on an order", () => {
  variations("venue", accepted, [
    ["has ClOrdID 0 for another's shared order", "11=0|20=D|5030=S|5029=3", []],
    ["has a ClOrdID unless shared", "11=0", [incorrect(11)]],
    [
      "repeats whatever a rejected order had",
      "39=8|103=15|37=0|11=X|54=9|38=100000|44=-1|100=ASX|81=Z|18=Z|5030=Z|40=11",
      [],
    ],
    ["rejects an order that lacked its group and its expiry", "39=8|103=15|5030=S|40=2", []],
    ["needs no deal number", "17=0", []],
    ["has no traded size", "32=1", [forbidden(32)]],
    ["has the order's type", "-40", [missing(40)]],
    ["has the expiry of a timed order", "40=2", [missing(126)]],
    ["has no reason unless rejected", "103=1", [forbidden(103)]],
    ["has a short comment", "58=SEVENCH", [incorrect(58)]],
    ["has a well-formed account", "1=WRONG", [incorrect(1)]],
    ["explains a rejection at length", "39=8|103=6|1=WRONG|58=Invalid account", []],
    ["gives a rejection's reason and text", "39=8|-58", [missing(103), missing(58)]],
    ["needs only text to refuse a cancel", "39=8|20=1|58=Order not found", []],
    ["needs only text to refuse an update", "39=8|20=2|58=Invalid volume", []],
    ["names the group of a shared order", "5030=S", [missing(5029)]],
    ["has the tag and purge flags", "-81|-18", [missing(81), missing(18)]],
    ["has an order number", "37=0", [incorrect(37)]],
    ["has no reason 4", "39=8|103=4", [incorrect(103)]],
  ]);
});

describe("a report on a trade", () => {
  variations("venue", `${report}|39=2|32=10`, [
    ["needs none of the order's instructions", "", []],
    ["has the traded size", "-32", [missing(32)]],
    ["has a deal number", "17=0", [incorrect(17)]],
    ["has no order type", "39=x|40=1", [forbidden(40)]],
    ["has no tag or purge flag", "81=N|18=P", [forbidden(81), forbidden(18)]],
    ["has no comment", "58=NOTE", [forbidden(58)]],
    ["has a comment that was changed", "39=m|20=2|58=NOTE", []],
    ["names the owner when shared", "11=0|5030=S|5029=3", [missing(5059)]],
    ["has ClOrdID 0 when shared", "11=0|5030=S|5029=3|5059=ABC002", []],
    ["has no other when shared", "5030=S|5029=3|5059=ABC002", [incorrect(11)]],
    ["has the order's ClOrdID when not shared", "11=0", [incorrect(11)]],
  ]);
});

describe("a report on a custom order", () => {
  variations("venue", customReport, [
    ["confirms a change", "39=5|20=2", []],
    ["is never of a good till cancel order", "40=8", [incorrect(40)]],
    ["has a ClOrdID unless shared", "11=0", [incorrect(11)]],
    ["has ClOrdID 0 on a shared fill", "39=2|-40|5030=S|5029=3", [incorrect(11)]],
    ["repeats whatever a rejected order had", "39=8|103=7|58=Invalid order type|37=0|40=8|55=APH6M6|5041=1", []],
    ["has no type on a fill", "39=2", [forbidden(40)]],
    ["has an expiry only when timed", `126=${time}`, [forbidden(126)]],
    ["needs only text to refuse an update", "39=8|20=2|58=Invalid volume", []],
    ["has the expiry of a timed order", "40=2", [missing(126)]],
    ["names the group of a shared order", "5030=S", [missing(5029)]],
    ["has no reason unless rejected", "103=17", [forbidden(103)]],
    ["gives a rejection's text", "39=8|103=17", [missing(58)]],
    ["gives a rejection's reason", "39=8|58=Legs out of order", [missing(103)]],
  ]);
});

describe.each(["5001=11", "5001=10|5035=Y"])("the filter of %s", (request) => {
  variations("client", `35=U|${request}|5036=6|5033=2|100=SFE|55=AP|5034=N`, [
    ["may choose an instrument", "", []],
    ["needs the exchange", "5033=1|-100|-55|-5034", [missing(100)]],
    ["needs the instrument and the choice of spreads", "-55|-5034", [missing(55), missing(5034)]],
  ]);
});

describe("contract parameters", () => {
  variations("venue", parameters, [
    ["of an option have its month", "-5009", [missing(5009)]],
    ["of a future have no month or underlying", "5002=F", [forbidden(5009), forbidden(5010)]],
  ]);
});

describe("market state", () => {
  variations("venue", futureState, [
    ["of an option has its strike", "5002=O|5018=12.5", [missing(5013)]],
    ["of a single-session option is valid", "5002=O|5018=12.5|5013=71000Po|5014=I", []],
    ["of a future has no strike", "5013=71000C", [forbidden(5013)]],
    ["of a future has no ratio", "5028=10:31", [forbidden(5028)]],
    ["of a future has its month and status", "-5009|-5014", [missing(5009), missing(5014)]],
    ["of a spread has neither", "5002=C|55=APH6M6", [forbidden(5009), forbidden(5014)]],
    ["of an inter spread has its ratio", "5002=A|55=XTH6YTH61031|-5009|-5014", [missing(5028)]],
    ["has no settlement while open", "5017=7100|5056=7100", [forbidden(5017), forbidden(5056)]],
    ["has an interim price while settling", "5014=i|5056=7100", []],
    ["has both prices once settled", "5014=F|5017=7100|5056=7100", []],
    ["has the final price once settled", "5014=F", [missing(5017)]],
    ["has the final price while locked", "5014=L", [missing(5017)]],
    ["of an option has its volatility", "5002=O|5013=71000C", [missing(5018)]],
    ["of an option says put or call", "5002=O|5018=12.5|5013=71000", [incorrect(5013)]],
    ["of an inter spread gives the ratio with a colon", "5002=A|-5009|-5014|5028=10:31", []],
    ["of an inter spread has no bare ratio", "5002=A|-5009|-5014|5028=1031", [incorrect(5028)]],
    ["has the prices that it calls implied", "5057=3|5022=7101|5024=7099", []],
    ["has no implied price that is absent", "5057=3", [missing(5022), missing(5024)]],
    ["has blank firms", "5026=7100|5011=2|5031=|5032=", []],
  ]);
});

describe.each(["5", "6"])("a spread in category %s", (category) => {
  const spread = `35=U|5001=${category}|100=SFE`;

  it.each([5015, 5016, 5017, 5019, 5020, 5026, 5011, 5031, 5032, 5055, 5056])("has no tag %i when intra", (tag) => {
    expect(check("venue", `${spread}|55=APH6M6|5002=C|${tag}=1`)).toEqual([forbidden(tag)]);
  });

  it.each([5017, 5020, 5056])("has no tag %i when inter", (tag) => {
    expect(check("venue", `${spread}|55=XTH6YTH61031|5002=A|${tag}=1`)).toContain(forbidden(tag));
  });
});

describe("a market update", () => {
  variations("venue", "35=U|5001=6|100=SFE|55=AP|5009=H6", [
    ["says what a new status applies to", "5014=C", [missing(5012)]],
    ["may suspend the market", "-5009|5012=M|5014=S", []],
    ["gives the market's new status", "5012=M", [missing(5014)]],
    ["cannot close the market", "5012=M|5014=C", [incorrect(5014)]],
    ["gives the month of a price", "-5009|5026=7100", [missing(5009)]],
    ["gives a spread no month or volatility", "5002=A|5018=1", [forbidden(5009), forbidden(5018)]],
    ["gives a spread no status", "-5009|5002=C|5012=F|5014=O", [forbidden(5012), forbidden(5014)]],
  ]);
});

describe("books, whose two counts come before the entries", () => {
  it("reads the orders at best, blank and implied, and writes them back in place", () => {
    const book = "5022=7101|5024=7099|5042=2|5045=1|5043=|5044=5|5043=***|5044=7|5046=|5047=9";
    const result = read("venue", `${atBest}|${book}`);
    expect(result).toMatchObject({
      ok: true,
      message: {
        askLevels: [
          { askFirm: "", askVol: 5 },
          { askFirm: "***", askVol: 7 },
        ],
        bidLevels: [{ bidFirm: "", bidVol: 9 }],
      },
    });
    expect(result.ok && show(result.message.encode())).toContain(book);
  });

  it.each<[string, string, string[]]>([
    ["ten orders at best", `${atBest}|5042=10|5045=0${"|5043=|5044=1".repeat(10)}`, []],
    ["eleven", `${atBest}|5042=11|5045=0${"|5043=|5044=1".repeat(11)}`, ["incorrect-group-count 5042"]],
    ["five levels", `${depth}|5042=0|5045=5${"|5024=7099|5047=1".repeat(5)}`, []],
    ["six", `${depth}|5042=0|5045=6${"|5024=7099|5047=1".repeat(6)}`, ["incorrect-group-count 5045"]],
    ["a level that is not there", `${depth}|5042=2|5045=0|5022=7101|5044=1`, ["incorrect-group-count 5042"]],
    ["a level without a size", `${depth}|5042=1|5045=1|5022=7101|5024=7099|5047=1`, [missing(5044)]],
    ["a book without its count of bids", `${depth}|5042=0`, [missing(5045)]],
  ])("judges %s", (_, message, problems) => expect(check("venue", message)).toEqual(problems));
});

describe.each<Sender>(["client", "venue"])("from the %s", (from) => {
  variations(from, "35=U|5001=16|5048=0|5050=Hello|5049=ABC002", [
    ["a text may pass between users", "", []],
    ["a user's text names the user", "-5049", [missing(5049)]],
    ["a text has at most 60 characters", `5050=${"x".repeat(61)}`, [incorrect(5050)]],
  ]);

  it("a request for a quote needs only the contract", () => {
    expect(read(from, "35=U|5001=17|55=APH6")).toMatchObject({ ok: true, message: { kind: "RequestForQuote" } });
  });
});
