import { beforeAll, describe, expect, it } from "vitest";
import * as a2x from "venuec/venues/a2x";
import * as polaris from "venuec/venues/polaris";
import {
  NEWEST_COMPILER,
  OLDEST_COMPILER,
  OWN_COMPILER,
  generateInto,
  typeErrors,
  writeFiles,
} from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { frame, problemsOf } from "../support/wire.js";

const newFolder = scratchFolders();

const polarisOrder = {
  clOrdId: "A1",
  execInst: ["n", "1"],
  handlInst: "1",
  orderQty: 100,
  ordType: "2",
  price: "10.5",
  side: "1",
  symbol: "IBM",
  timeInForce: "7",
  transactTime: "20260302-14:30:00.000",
  exDestination: "XNYS",
  onBehalfOfCompId: "CLIENT",
  deliverToCompId: "FIRM",
  tradingSessionId: "2",
  orderCapacity: "A",
  selfTradeType: "T",
  onBehalfOfMpid: "ABCD",
};
const a2xOrder = { clOrdId: "A1", symbol: "NPNj", side: "1", orderQty: 100, transactTime: "20260302-14:30:00.000" };

const desk = {
  extends: "venuec:fix44",
  components: { Peg: { fields: { PegOffsetValue: "required", MinQty: "optional" } } },
  fields: {
    PegOffsetValue: { tag: 211, type: "Float" },
    Book: { tag: 9001, type: "Char", values: { Lit: "1", Dark: "2" }, open: true },
    Tier: { tag: 9002, type: "Int", values: { First: 1, Second: 2 }, open: true },
  },
  messages: {
    Quote: {
      type: "S",
      from: "client",
      fields: {
        Side: "required",
        Book: "optional",
        Tier: "optional",
        MaturityMonthYear: "optional",
        TradeDate: "optional",
      },
    },
    Report: {
      type: "8",
      from: "venue",
      fields: {
        ExecType: "required",
        OrdType: "optional",
        LastPx: { required: { ExecType: "Trade" } },
        Price: { required: { OrdType: ["Limit", "StopLimit"] } },
        StopPx: { required: { ExecType: "New", OrdType: "StopLimit" } },
      },
    },
    Order: {
      type: "D",
      from: "client",
      fields: {
        OrderID: "optional",
        OrigClOrdID: "optional",
        Peg: "optional",
        NoPartyIDs: {
          contains: [{ PartyRole: "ExecutingFirm" }],
          fields: {
            PartyID: "required",
            PartyIDSource: { required: { PartyRole: "ClientId" } },
            PartyRole: "required",
          },
        },
      },
      rules: [{ exactlyOneOf: ["OrderID", "OrigClOrdID"] }],
    },
  },
};

const PRELUDE = `import * as a2x from "venuec/venues/a2x";
import * as polaris from "venuec/venues/polaris";
import * as desk from "./desk/index.js";
import { Order, Quote, Side } from "./desk/index.js";
import type { Decoded } from "venuec/runtime";
export declare const report: Decoded<desk.Report, desk.Header>, heard: Decoded<a2x.NewOrderSingle, a2x.Header>, loose: any;
export const text = (value: string): string => value;
export const terms = { ...${JSON.stringify({ clOrdId: "A1", symbol: "NPNj", orderQty: 1, transactTime: "" })}, side: a2x.Side.Buy, ordType: a2x.OrdType.MarketOnClose };
export const p = ${JSON.stringify(polarisOrder)} as const;
export const { symbol: _, ...noSymbol } = p;
export const a = ${JSON.stringify(a2xOrder)} as const;
export declare const received: a2x.NewOrderSingle, anyType: a2x.OrdType, maybe: string | undefined, bytes: Uint8Array, json: unknown;
export const firm = { partyId: "F", partyRole: 1 } as const;`;

const refused: [string, string, RegExp][] = [
  ["a Polaris order with no symbol", "new polaris.NewOrderSingle({ ...noSymbol })", /'symbol' is missing/],
  ["a Polaris order for the day", 'new polaris.NewOrderSingle({ ...p, timeInForce: "0" })', /TimeInForce/],
  [
    "the same by name",
    "new polaris.NewOrderSingle({ ...p, timeInForce: polaris.TimeInForce.Day })",
    /'Day'.*TimeInForce/,
  ],
  [
    "a short sale with no LocateReqd",
    "new polaris.NewOrderSingle({ ...p, side: polaris.Side.SellShort })",
    /LocateReqd \(114\) is required when Side/,
  ],
  [
    "an A2X limit order with no price",
    "new a2x.NewOrderSingle({ ...a, ordType: a2x.OrdType.Limit })",
    /Price \(44\) is required when OrdType \(40\) is Limit/,
  ],
  [
    "a market-at-close order with one",
    'new a2x.NewOrderSingle({ ...a, ordType: "5", price: 1 })',
    /Price \(44\) is not allowed when OrdType/,
  ],
  [
    "a limit order whose price may be undefined",
    'new a2x.NewOrderSingle({ ...a, ordType: "2", price: maybe })',
    /Price \(44\) is required/,
  ],
  [
    "an order of any type that has no price",
    "new a2x.NewOrderSingle({ ...a, ordType: anyType })",
    /Price \(44\) is required/,
  ],
  ["a misspelt property", 'new a2x.NewOrderSingle({ ...a, ordType: "5", acount: "H" })', /'acount' does not exist/],
  [
    "a value that another field rules out",
    'new a2x.NewOrderSingle({ ...a, ordType: "5", timeInForce: "3" })',
    /TimeInForce \(59\) must be Day/,
  ],
  [
    "a list that lacks a value",
    'new polaris.NewOrderSingle({ ...p, execInst: ["1"] })',
    /ExecInst \(18\) must contain DOrder/,
  ],
  ["neither of two fields", "new Order({})", /One of OrderID \(37\) and OrigClOrdID \(41\) is required/],
  [
    "both of two fields",
    'new Order({ orderId: "1", origClOrdId: "2" })',
    /Only one of OrderID \(37\) and OrigClOrdID \(41\)/,
  ],
  [
    "half of a component",
    'new Order({ orderId: "1", minQty: 1 })',
    /PegOffsetValue \(211\) is required when any field of Peg/,
  ],
  [
    "a group without the entry it needs",
    'new Order({ orderId: "1", parties: [{ partyId: "F", partyRole: 4 }] })',
    /must have an entry in which PartyRole/,
  ],
  [
    "a breach inside an entry",
    'new Order({ orderId: "1", parties: [firm, { partyId: "C", partyRole: 3 }] })',
    /PartyIDSource \(447\) is required/,
  ],
  [
    "a message that the client cannot get back",
    '{ const r = a2x.decode(bytes, { from: "client" }); if (r.ok && r.message.kind === "ExecutionReport") r.ok; }',
    /no overlap/,
  ],
  ["another field's value", "new a2x.NewOrderSingle({ ...terms, side: a2x.OrdType.Limit })", /OrdType.Limit.*"side"/],
  ["the same beside wire text", 'new a2x.NewOrderSingle({ ...a, ordType: "5", side: a2x.OrdType.Limit })', /"side"/],
  ["the same in a message without rules", "new Quote({ side: desk.OrdType.Limit })", /OrdType.Limit.*"side"/],
  ["the same in an open field", "new Quote({ side: Side.Buy, book: Side.Buy })", /Side.Buy.*"book"/],
  [
    "the same for a number",
    "new Quote({ side: Side.Buy, tier: desk.PartyRole.ExecutingFirm })",
    /ExecutingFirm.*"tier"/,
  ],
  [
    "the same in a list",
    "new polaris.NewOrderSingle({ ...p, execInst: [polaris.ExecInst.DOrder, polaris.Side.Buy] })",
    /"execInst"/,
  ],
  [
    "the same in an entry",
    'new Order({ orderId: "1", parties: [{ ...firm, partyIdSource: desk.ExecType.Restated }] })',
    /"partyIdSource"/,
  ],
  [
    "the same in a declared input",
    "{ const input: desk.QuoteInput = { side: desk.OrdType.Limit }; new Quote(input); }",
    /'Side'/,
  ],
  [
    "a comparison with another field's value",
    "received.side === a2x.OrdType.Limit",
    /'Side' and 'OrdType' have no overlap/,
  ],
  [
    "a misspelt value",
    "new a2x.NewOrderSingle({ ...terms, timeInForce: a2x.TimeInForce.Dya })",
    /^Property 'Dya' does not exist/,
  ],
  ["a number for text", "new a2x.NewOrderSingle({ ...terms, clOrdId: 1 })", /"clOrdId"/],
  ["text for a group", 'new Order({ orderId: "1", parties: "F" })', /"parties"/],
  [
    "a Date for a contract month",
    "new Quote({ side: Side.Buy, maturityMonthYear: new Date() })",
    /"maturityMonthYear"/,
  ],
  ["a Date for a local day", "new Quote({ side: Side.Buy, tradeDate: new Date() })", /"tradeDate"/],
  [
    "a breach beside a value of type any",
    "new a2x.NewOrderSingle({ ...terms, orderQty: loose, price: 1 })",
    /Price \(44\) is not allowed/,
  ],
  ["a price that no test has shown to be there", "text(report.lastPx)", /undefined/],
  [
    "a price after a test of another value",
    "if (report.execType === desk.ExecType.New) text(report.lastPx)",
    /undefined/,
  ],
  [
    "a price after half of its condition",
    "if (report.ordType === desk.OrdType.StopLimit) text(report.stopPx)",
    /undefined/,
  ],
];

const accepted: [string, string][] = [
  ["a Polaris order", "new polaris.NewOrderSingle(p)"],
  ["a short sale that has been located", 'new polaris.NewOrderSingle({ ...p, side: "5", locateReqd: true })'],
  ["a limit order", 'new a2x.NewOrderSingle({ ...a, ordType: "2", price: 1.5, transactTime: new Date() })'],
  ["a market-at-close order", 'new a2x.NewOrderSingle({ ...a, ordType: "5", price: undefined })'],
  ["a received order spread into a new one", 'new a2x.NewOrderSingle({ ...received, clOrdId: "B" })'],
  ["the same into another kind", 'new a2x.OrderCancelRequest({ ...received, origClOrdId: "A" })'],
  [
    "an input of the declared type",
    "((input: a2x.NewOrderSingleInput): a2x.ClientMessage => new a2x.NewOrderSingle(input))",
  ],
  ["data known at run time", "{ const r = a2x.NewOrderSingle.from(json); if (r.ok) r.message.price?.length; }"],
  [
    "a decoded message, narrowed",
    '{ const r = a2x.decode(bytes); if (r.ok && r.message.kind === "NewOrderSingle") r.message.price ?? r.message.header.msgSeqNum; }',
  ],
  [
    "what a failed decode read",
    '{ const r = a2x.decode(bytes); if (!r.ok && r.partial?.kind === "NewOrderSingle") r.partial.clOrdId?.length; }',
  ],
  [
    "entries that obey",
    'new Order({ orderId: "1", parties: [firm, { partyId: "C", partyRole: 3, partyIdSource: "D" }] })',
  ],
  [
    "entries in an array",
    'new Order({ orderId: "1", parties: ["F"].map((partyId) => ({ partyId, partyRole: 1 as const })) })',
  ],
  [
    "entries in an array, with wire text",
    'new Order({ orderId: "1", parties: ["F"].map((partyId) => ({ partyId, partyRole: 1, partyIdSource: "D" })) })',
  ],
  ["named values kept in an object", "new a2x.NewOrderSingle(terms)"],
  ["a price of type any", 'new a2x.NewOrderSingle({ ...a, ordType: "2", price: JSON.parse("1") })'],
  ["a condition of type any", "new a2x.NewOrderSingle({ ...terms, ordType: loose, timeInForce: loose })"],
  [
    "a list or a group of type any",
    "new polaris.NewOrderSingle({ ...p, execInst: loose }); new Order({ orderId: loose, parties: loose })",
  ],
  ["an input of type any", "new a2x.NewOrderSingle(loose)"],
  [
    "any value in an open field",
    'new Quote({ side: "1", book: "X", tier: 7 }); new Quote({ side: "1", book: desk.Book.Lit, tier: desk.Tier.First })',
  ],
  ["a value of a generic type", "(<S extends Side>(side: S) => new Quote({ side }))"],
  ["an input of a generic type", "(<Input extends desk.LogoutInput>(input: Input) => new desk.Logout(input))"],
  ["a comparison with wire text", 'received.side === "1"'],
  [
    "a switch over every value",
    "((): number => { switch (received.side) { case a2x.Side.Buy: return 1; case a2x.Side.Sell: return -1; } })",
  ],
  ["a table by value", "({ [a2x.Side.Buy]: 1, [a2x.Side.Sell]: -1 }) satisfies Record<a2x.Side, number>"],
  ["a decoded order spread into a new one", 'new a2x.NewOrderSingle({ ...heard, clOrdId: "B" })'],
  ["the price of a trade", "if (report.execType === desk.ExecType.Trade) text(report.lastPx)"],
  ["the same by wire text", 'if (report.execType === "F") text(report.lastPx)'],
  ["a price by an optional field", "if (report.ordType === desk.OrdType.Limit) text(report.price)"],
  [
    "a price by two fields",
    "if (report.execType === desk.ExecType.New && report.ordType === desk.OrdType.StopLimit) text(report.stopPx + text(report.price))",
  ],
  [
    "the same straight from decode",
    '{ const r = desk.decode(bytes); if (r.ok && r.message.kind === "Report" && r.message.execType === desk.ExecType.Trade) text(r.message.lastPx); }',
  ],
];

describe.each([OLDEST_COMPILER, OWN_COMPILER, NEWEST_COMPILER])("%s", (compiler) => {
  const lines = [...refused, ...accepted].map(([, code]) => `${code};`);
  let errorsOf: (code: string) => string[];
  let elsewhere: unknown[];

  beforeAll(async () => {
    const folder = newFolder();
    await generateInto(`${folder}/desk`, writeFiles(folder, { "desk.json": desk }));
    const errors = typeErrors([writeFiles(folder, { "app.ts": [PRELUDE, ...lines].join("\n") })], compiler);
    const first = PRELUDE.split("\n").length + 1;
    const inApp = errors.filter(({ file, line }) => file.endsWith("app.ts") && line >= first);
    elsewhere = errors.filter((error) => !inApp.includes(error));
    errorsOf = (code) => inApp.filter(({ line }) => lines[line - first] === `${code};`).map(({ text }) => text);
  });

  it("finds nothing wrong with the generated code", () => expect(elsewhere).toEqual([]));

  it.each(refused)("refuses %s, and names the field or the rule", (_, code, words) => {
    expect(errorsOf(code)).toEqual([expect.stringMatching(words)]);
  });

  it.each(accepted)("accepts %s", (_, code) => expect(errorsOf(code)).toEqual([]));
});

describe("the validator", () => {
  const polarisWire =
    "35=D|49=ME|56=POLARIS|34=2|52=20260302-14:30:00.000|11=A1|18=n 1|21=1|38=100|40=2|44=10.5|54=1|55=IBM|57=NYSEFB|59=7|" +
    "60=20260302-14:30:00.000|100=XNYS|115=CLIENT|128=FIRM|336=2|386=1|528=A|7928=T|9115=ABCD|";
  const a2xWire = "35=D|49=ME|56=A2X|34=2|52=20260302-14:30:00.000|11=A1|55=NPNj|54=1|38=100|60=20260302-14:30:00.000|";

  it.each([
    [polaris, polarisOrder, polarisWire, []],
    [polaris, { ...polarisOrder, symbol: undefined }, polarisWire.replace("55=IBM|", ""), ["required-tag-missing 55"]],
    [polaris, { ...polarisOrder, timeInForce: "0" }, polarisWire.replace("59=7", "59=0"), ["value-incorrect 59"]],
    [polaris, { ...polarisOrder, side: "5" }, polarisWire.replace("54=1", "54=5"), ["required-tag-missing 114"]],
    [a2x, { ...a2xOrder, ordType: "2" }, `${a2xWire}40=2`, ["required-tag-missing 44"]],
    [a2x, { ...a2xOrder, ordType: "5", price: 1 }, `${a2xWire}40=5|44=1`, ["tag-forbidden 44"]],
  ])("says the same of plain JavaScript and of the wire (%#)", (venue, input, wire, expected) => {
    expect(problemsOf({ ok: false, problems: new venue.NewOrderSingle(input).validate() })).toEqual(expected);
    expect(problemsOf(venue.decode(frame(wire, "FIX.4.2"), { from: "client" }))).toEqual(expected);
  });
});
