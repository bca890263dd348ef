import type { Sender } from "venuec/runtime";
import { describe, expect, it } from "vitest";
import { decode } from "venuec/venues/jse";
import { frame, problemsOf } from "../support/wire.js";

type Fields = Record<string, string | undefined>;

const headers: Record<Sender, Fields> = {
  client: { 49: "FIRMDC1", 56: "JSEDCPGW", 34: "2" },
  venue: { 49: "JSEDCPGW", 56: "FIRMDC1", 34: "2", 52: "20260302-09:00:00.000", 1128: "9" },
};

/** A tag given as undefined is left out. A group is written whole, as the value of its count tag. */
function read(from: Sender, type: string, body: Fields, header: Fields = {}) {
  const fields = [...Object.entries({ ...headers[from], ...header }), ...Object.entries(body)]
    .filter(([, value]) => value !== undefined)
    .map(([tag, value]) => `${tag}=${value}`);
  return decode(frame([`35=${type}`, ...fields].join("|"), "FIXT.1.1"), { from });
}

const check = (...args: Parameters<typeof read>) => problemsOf(read(...args));
const parties = (...roles: number[]) =>
  [roles.length, ...roles.map((role) => `448=P${role}|447=D|452=${role}`)].join("|");
const missing = (tag: number) => `required-tag-missing ${tag}`;
const incorrect = (tag: number) => `value-incorrect ${tag}`;
const forbidden = (tag: number) => `tag-forbidden ${tag}`;

describe("header", () => {
  it.each<[string, Sender, Fields, string[]]>([
    ["needs no SendingTime or ApplVerID from the client", "client", {}, []],
    ["does not look at the client's SendingTime or PossResend", "client", { 52: "noon", 97: "X" }, []],
    ["looks at the gateway's", "venue", { 97: "X" }, [expect.stringMatching(/ 97$/)]],
    ["needs SendingTime from the gateway", "venue", { 52: undefined }, [missing(52)]],
    ["needs ApplVerID from the gateway", "venue", { 1128: undefined }, [missing(1128)]],
    ["takes only FIX 5.0 SP2", "venue", { 1128: "8" }, [incorrect(1128)]],
    ["names the gateway as the client's target", "client", { 56: "OTHER" }, [incorrect(56)]],
    ["names the gateway as its own sender", "venue", { 49: "OTHER" }, [incorrect(49)]],
    ["needs OrigSendingTime on a duplicate", "client", { 43: "Y" }, [missing(122)]],
    ["takes a duplicate with its first time", "venue", { 43: "Y", 122: "20260302-08:59:00.000" }, []],
  ])("%s", (_, from, header, problems) => expect(check(from, "0", {}, header)).toEqual(problems));
});

describe("session messages", () => {
  const logon = { 98: "0", 108: "30", 1137: "9" };

  it.each<[string, Sender, string, Fields, string[]]>([
    ["a logon that changes the password", "client", "A", { ...logon, 141: "Y", 554: "first-1x", 925: "second-2" }, []],
    ["a logon without a password", "client", "A", logon, [missing(554)]],
    ["an encrypted logon", "client", "A", { ...logon, 554: "first-1x", 98: "1" }, [incorrect(98)]],
    ["a logon for FIX 5.0", "client", "A", { ...logon, 554: "first-1x", 1137: "7" }, [incorrect(1137)]],
    ["the gateway's logon", "venue", "A", { ...logon, 1409: "2" }, []],
    ["the gateway's logon without a status", "venue", "A", logon, [missing(1409)]],
    ["a logon with a logout's status", "venue", "A", { ...logon, 1409: "4" }, [incorrect(1409)]],
    ["the client's bare logout", "client", "5", {}, []],
    ["a logout by market operations", "venue", "5", { 1409: "102", 58: "Closing" }, []],
    ["the gateway's logout without a status", "venue", "5", {}, [missing(1409)]],
    ["a reject with one of the exchange's own codes", "venue", "3", { 45: "2", 372: "AF", 373: "9001" }, []],
    ["a resend request to the end", "client", "2", { 7: "5", 16: "0" }, []],
    ["a resend request that ends before it starts", "client", "2", { 7: "5", 16: "4" }, [incorrect(16)]],
    ["a gap fill that goes nowhere", "venue", "4", { 36: "2", 123: "Y" }, [incorrect(36)]],
    ["a gap fill", "venue", "4", { 36: "9", 123: "Y" }, []],
    ["a test request with an undefined tag", "client", "1", { 112: "T1", 9876: "x" }, []],
    ["a logon with an undefined tag", "client", "A", { ...logon, 554: "first-1x", 9876: "x" }, []],
    ["the gateway's heartbeat with an undefined tag", "venue", "0", { 9876: "x" }, [expect.stringMatching(/ 9876$/)]],
    ["text outside printable ASCII", "client", "5", { 58: "café" }, [incorrect(58)]],
  ])("judges %s", (_, from, type, body, problems) => expect(check(from, type, body)).toEqual(problems));

  it.each(["short-1", "no-digits", "12345678-", "nospecial1"])("refuses the new password %s", (password) => {
    expect(check("client", "A", { ...logon, 554: "first-1x", 925: password })).toEqual([incorrect(925)]);
  });
});

describe("OrderMassStatusRequest", () => {
  const request = { 584: "M1", 585: "8", 453: parties(1) };

  it.each<[string, Fields, string[]]>([
    ["asks for a firm's orders", {}, []],
    ["asks for a trader's orders", { 453: parties(53, 76) }, []],
    ["may name the trader and the firm", { 453: parties(53, 76, 1) }, []],
    ["asks for one instrument", { 585: "1", 48: "1001", 22: "8" }, []],
    ["asks for one segment", { 585: "100", 1300: "ZA01" }, []],
    ["needs the instrument", { 585: "1" }, [missing(48)]],
    ["needs the source of the instrument's id", { 585: "1", 48: "1001" }, [missing(22)]],
    ["takes only the exchange's ids", { 585: "1", 48: "1001", 22: "4" }, [incorrect(22)]],
    ["needs the segment", { 585: "100" }, [missing(1300)]],
    ["cannot ask for all orders", { 585: "7" }, [incorrect(585)]],
    ["has no undefined tag, unlike a session message", { 9876: "x" }, [expect.stringMatching(/ 9876$/)]],
    ["needs parties", { 453: undefined }, [missing(453)]],
    ["needs at least one party", { 453: "0" }, ["incorrect-group-count 453"]],
    ["needs the trader's group", { 453: parties(53) }, [incorrect(453)]],
    ["needs the group's trader", { 453: parties(76) }, [incorrect(453)]],
    ["cannot pair the firm with a trader alone", { 453: parties(1, 53) }, [incorrect(453)]],
    ["cannot name two traders", { 453: parties(53, 76, 53) }, [incorrect(453)]],
    ["cannot name a contra firm", { 453: parties(17) }, [incorrect(452)]],
    ["takes a party id of 17 characters", { 453: "1|448=ABCDEFGHIJ1234567|447=D|452=1" }, []],
    ["takes one of 18, which the gateway cuts short", { 453: "1|448=ABCDEFGHIJ12345678|447=D|452=1" }, []],
  ])("%s", (_, change, problems) => expect(check("client", "AF", { ...request, ...change })).toEqual(problems));

  it("comes only from the client", () => expect(check("venue", "AF", request)).toEqual(["invalid-msg-type 35"]));
});

describe("ExecutionReport", () => {
  // prettier-ignore
  const accepted = {
    1180: "1", 17: "E1", 11: "C1", 37: "O04Xj7Wu76tb", 150: "0", 39: "0", 151: "100", 14: "0", 48: "1001", 22: "8",
    30001: "1", 1: "12345678", 453: parties(53, 76, 1), 40: "2", 54: "1", 38: "100", 44: "25.5", 528: "A",
    60: "20260302-09:00:00.000",
  };
  const trade = { 150: "F", 39: "2", 880: "T5DIF33YV1", 32: "100", 31: "25.5", 151: "0", 14: "100" };
  const rejected = { 150: "8", 39: "8", 103: "9100", 151: "0" };
  const canceled = { 150: "4", 39: "4", 151: "0" };
  const unstamped = { 54: undefined, 38: undefined, 44: undefined, 151: undefined };
  const expiry = { 59: "6", 126: "20260302-15:00:00", 432: "20260309" };
  const report = (change: Fields) => read("venue", "8", { ...accepted, ...change }, { 115: "FIRMTR1" });

  it("gives a trade's figures and parties", () => {
    expect(report(trade)).toMatchObject({
      ok: true,
      message: { kind: "ExecutionReport", lastQty: "100", lastPx: "25.5", trdMatchId: "T5DIF33YV1", orderBook: 1 },
    });
  });

  it.each<[string, Fields]>([
    ["an accepted order", {}],
    ["a leg's trade at a negative price", { ...trade, 442: "2", 198: "O04Xj7Wu76tc", 31: "-1.5" }],
    ["a leg type outside a trade", { 442: "2" }],
    ["an unlisted leg type outside a trade", { 442: "0" }],
    ["a quote's trade, which has no CumQty", { ...trade, 39: "1", 32: "30", 151: "70", 14: "0" }],
    ["a visible order", { 1138: "100" }],
    ["a parked order that shows nothing", { 1138: "0", 636: "N" }],
    ["a rejection that repeats bad terms", { ...rejected, 22: "4", 40: "Z", 59: "5", 54: "5", 211: "-1", 528: "R" }],
    ["a clean price under the tag of the prose", { 32032: "98.1" }],
    ["a bond trade", { ...trade, 669: "98.2", 236: "7.1", 159: "-0.4", 32021: "98.1", 30005: "7.2" }],
    ["a corrected trade", { ...trade, 150: "G", 19: "E0" }],
    ["the client's own cancellation", { ...canceled, 41: "C0" }],
    ["a cancellation by market operations", { ...canceled, 378: "8" }],
    ["a bond order priced again overnight", { 150: "D", 378: "1" }],
    ["a suspended order", { 150: "9", 39: "9", 59: "9", 636: "N" }],
    ["a duplicate ClOrdID, which has no TransactTime", { ...rejected, 60: undefined }],
    ["a rejected quote in a negotiation", { ...rejected, ...unstamped, 30001: "11", 30006: "R1" }],
    ["a negotiated trade", { ...trade, 30001: "11", 30006: "R1", 694: "12", 453: parties(53, 76, 1, 17, 37, 66) }],
    ["a hidden pegged order", { 40: "R", 1094: "2", 1084: "4", 1138: "0", 110: "50" }],
    ["an order good until a time", { ...expiry, 432: undefined }],
    ["an order rejected for its two expiries", { ...rejected, ...expiry }],
    ["an internal cross", { ...trade, 548: "X1", 549: "50", 18: "u v", 336: "a", 27000: "1" }],
    ["a repo", { ...trade, 921: "99.5", 194: "7.25", 829: "2001", 922: "99.75", 916: "20260303", 917: "20260310" }],
    ["an option's trade", { ...trade, 32022: "12.5", 1188: "21", 6: "12.5", 526: "S1", 818: "Desk 4", 1091: "N" }],
    ["a quote that lost", { ...canceled, 41: "Q0", 30001: "11", 694: "4", 1917: "25.4" }],
    ["an open order's status", { 150: "I", 17: "0", 584: "M1", 912: "Y" }],
  ])("reports %s", (_, change) => expect(problemsOf(report(change))).toEqual([]));

  it.each([1180, 17, 11, 14, 48, 22, 30001, 1, 453, 40, 54, 44, 528, 60])("needs tag %i for a limit order", (tag) => {
    expect(problemsOf(report({ [tag]: undefined }))).toEqual([missing(tag)]);
  });

  it.each<[string, Fields, string]>([
    ["a trade without its id", { ...trade, 880: undefined }, missing(880)],
    ["a trade without its size", { ...trade, 32: undefined }, missing(32)],
    ["a trade without its price", { ...trade, 31: undefined }, missing(31)],
    ["a trade id that is not base 62", { ...trade, 880: "T5DIF-3YV1" }, incorrect(880)],
    ["a cancelled trade without the execution", { ...trade, 150: "H" }, missing(19)],
    ["a leg's trade without the strategy's order", { ...trade, 442: "2" }, missing(198)],
    ["a filled order with quantity left", { ...trade, 14: "95", 151: "5" }, incorrect(151)],
    ["a trade that leaves the order new", { ...trade, 39: "0" }, incorrect(39)],
    ["an unasked cancellation without a reason", canceled, missing(378)],
    ["a cancellation as an overnight renewal", { ...canceled, 378: "1" }, incorrect(378)],
    ["a restatement without a reason", { 150: "D" }, missing(378)],
    ["an amendment by market operations with OrigClOrdID", { 150: "D", 378: "8", 41: "C0" }, forbidden(41)],
    ["a rejection without a reason", { ...rejected, 103: undefined }, missing(103)],
    ["a rejected order without a side", { ...rejected, 54: undefined }, missing(54)],
    ["a status without its request", { 150: "I", 17: "0" }, missing(584)],
    ["a status with an ExecID", { 150: "I", 584: "M1" }, incorrect(17)],
    ["a corrected trade without the execution", { ...trade, 150: "G" }, missing(19)],
    ["a stop limit order without a limit", { 40: "4", 99: "25", 44: undefined }, missing(44)],
    ["an expiry with milliseconds", { 59: "6", 126: "20260302-15:00:00.000" }, expect.stringMatching(/ 126$/)],
    ["a stop order without a stop price", { 40: "3" }, missing(99)],
    ["a market-if-touched order without a trigger", { 40: "J" }, missing(99)],
    ["a pegged order without its peg", { 40: "P" }, missing(1094)],
    ["a good-till-date order without an expiry", { 59: "6" }, missing(126)],
    ["a live order with two expiries", expiry, forbidden(432)],
    ["a hidden order that shows quantity", { 1084: "4", 1138: "10" }, incorrect(1138)],
    ["a negative trailing offset", { 211: "-1" }, incorrect(211)],
    ["an order without a trader group", { 453: parties(53, 1) }, incorrect(453)],
    ["an order with four parties", { 453: parties(53, 76, 1, 17) }, "incorrect-group-count 453"],
    ["an unlisted leg type on a trade", { ...trade, 442: "0" }, incorrect(442)],
    ["quantities that do not add up", { ...trade, 39: "1", 32: "30", 14: "30", 151: "60" }, incorrect(38)],
    ["a new order that leaves less than its size", { 151: "90" }, incorrect(38)],
    ["a visible order that shows a part", { 1138: "10" }, incorrect(1138)],
    ["a pegged order that shows quantity", { 40: "P", 1094: "2", 1138: "100" }, incorrect(1138)],
    ["a hidden pegged order without its least size", { 40: "P", 1094: "2", 1084: "4" }, missing(110)],
    ["an order that expires tomorrow", { 59: "6", 126: "20260303-10:00:00" }, incorrect(126)],
    ["a short order id", { 37: "O04Xj7Wu76t" }, incorrect(37)],
    ["an order id without its prefix", { 37: "T04Xj7Wu76tb" }, incorrect(37)],
    ["a short trade id", { ...trade, 880: "T5DIF33YV" }, incorrect(880)],
    ["a last report that answers no request", { 912: "Y" }, forbidden(912)],
    ["a cross without its type", { 548: "X1" }, missing(549)],
    ["a cross without its id", { 549: "50" }, missing(548)],
    ...Object.entries({ 54: "1", 38: "100", 44: "25.5", 151: "0" }).map(([tag, value]): [string, Fields, string] => [
      `a rejected quote with tag ${tag}`,
      { ...rejected, ...unstamped, 30006: "R1", [tag]: value },
      forbidden(Number(tag)),
    ]),
    ["a short sale", { 54: "5" }, incorrect(54)],
  ])("refuses %s", (_, change, problem) => expect(problemsOf(report(change))).toEqual([problem]));

  it.each<[string, Fields]>([
    ["0", {}],
    ["8", rejected],
    ["C", { 151: "0" }],
    ["4", { ...canceled, 41: "C0" }],
    ["5", { 41: "C0" }],
    ["D", { 378: "8" }],
    ["L", {}],
    ["I", { 17: "0", 584: "M1" }],
  ])("never shows a filled order under ExecType %s", (execType, change) => {
    expect(problemsOf(report({ ...change, 150: execType, 39: "2", 151: "0", 14: "100" }))).toEqual([incorrect(39)]);
  });

  it("names the connection that entered the order", () => {
    expect(check("venue", "8", accepted)).toEqual([missing(115)]);
  });

  const refusal = { 1180: "1", 584: "M1", 17: "0", 150: "I", 39: "8", 103: "10005" };

  it("rejects a status request without any field of an order", () => {
    expect(check("venue", "8", refusal)).toEqual([]);
  });

  it("may explain that rejection", () => expect(check("venue", "8", { ...refusal, 58: "No orders" })).toEqual([]));

  // prettier-ignore
  it.each(Object.entries({
    11: "C1", 41: "C0", 37: "O04Xj7Wu76tb", 880: "T5DIF33YV1", 636: "Y", 32: "1", 31: "1", 59: "0", 38: "1",
    126: "20260302-15:00:00", 432: "20260309", 1138: "1", 1084: "4", 110: "1", 44: "1", 99: "1",
    14: "0", 48: "1001", 22: "8", 1: "12345678", 40: "2", 54: "1", 151: "0",
  }))("keeps tag %s out of that rejection", (tag, value) => {
    expect(check("venue", "8", { ...refusal, [tag]: value })).toEqual([forbidden(Number(tag))]);
  });

  it("comes only from the gateway", () => expect(check("client", "8", accepted)).toEqual(["invalid-msg-type 35"]));
});

describe("BusinessMessageReject", () => {
  it.each<[string, Fields, string[]]>([
    ["says that the session is out of step", {}, []],
    ["needs the type of the message", { 372: undefined }, [missing(372)]],
    ["has only the exchange's reasons", { 380: "1" }, [incorrect(380)]],
  ])("%s", (_, change, problems) => {
    expect(check("venue", "j", { 45: "2", 372: "AF", 380: "30", ...change })).toEqual(problems);
  });
});
