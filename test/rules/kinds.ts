// A dictionary for each kind of rule, with messages that keep it and break it.

export interface KindCase {
  /** The rule's English, which is the message of its problem too. */
  readonly says: string;
  readonly fields: Record<string, unknown>;
  readonly rules?: readonly object[];
  readonly valid: readonly string[];
  readonly broken: readonly string[];
}

export const OWN_FIELDS = {
  Rank: { tag: 9001, type: "Int" },
  Clock: { tag: 9002, type: "TZTimeOnly" },
  OtherClock: { tag: 9003, type: "TZTimeOnly" },
  Total: { tag: 9004, type: "Int" },
};

const required = (...names: string[]) => Object.fromEntries(names.map((name) => [name, "required"]));
const must = (condition: object, rest = {}) => [{ must: condition, ...rest }];
const sides = (rest = {}, fields = {}) => ({
  NoSides: { required: true, fields: { Side: { values: ["Buy", "Sell"] }, ...fields }, ...rest },
});
const formOf = (form: string, says: string, valid: string[], broken: string[]): KindCase => ({
  says: `SecurityID (48) must be ${says} when Symbol (55) is present`,
  fields: { Symbol: "required", SecurityID: { required: true, when: [{ if: { Symbol: { present: true } }, form }] } },
  valid: valid.map((id) => `55=X|48=${id}`),
  broken: broken.map((id) => `55=X|48=${id}`),
});

// prettier-ignore
export const KINDS: readonly KindCase[] = [
  {
    says: "OrderQty (38) must be equal to CumQty (14) plus LeavesQty (151)",
    fields: required("OrderQty", "CumQty", "LeavesQty"),
    rules: must({ OrderQty: { equals: { sum: ["CumQty", "LeavesQty"] } } }),
    valid: ["38=100|14=40|151=60", "38=0.30|14=0.1|151=0.2", "38=9007199254740993|14=9007199254740992|151=1"],
    broken: ["38=100|14=40|151=99", "38=9007199254740992|14=9007199254740992|151=1"],
  },
  {
    says: "LeavesQty (151) must be equal to OrderQty (38) less CumQty (14)",
    fields: { OrderQty: "optional", ...required("CumQty", "LeavesQty") },
    rules: must({ LeavesQty: { equals: { difference: ["OrderQty", "CumQty"] } } }, { ifPresent: true }),
    valid: ["38=100|14=40|151=60", "14=40|151=99"],
    broken: ["38=100|14=40|151=140"],
  },
  {
    says: "GrossTradeAmt (381) must be equal to LastPx (31) times (LastQty (32) plus 1)",
    fields: required("GrossTradeAmt", "LastPx", "LastQty"),
    rules: must({ GrossTradeAmt: { equals: { product: ["LastPx", { sum: ["LastQty", 1] }] } } }),
    valid: ["381=4.50|31=1.5|32=2"],
    broken: ["381=3|31=1.5|32=2"],
  },
  {
    says: "Account (1) must be equal to the 4-character start of ClOrdID (11)",
    fields: required("Account", "ClOrdID"),
    rules: must({ Account: { equals: { part: "ClOrdID", to: 4 } } }),
    valid: ["1=ABCD|11=ABCD1", "1=AB|11=AB"],
    broken: ["1=WXYZ|11=ABCD1", "1=ABC|11=ABCD1"],
  },
  {
    says: 'The 3-character end of Symbol (55) must be "USD" or the 3-character end of Symbol (55) must be "EUR"',
    fields: required("Symbol"),
    rules: must({ value: { part: "Symbol", from: -3 }, equals: ["USD", "EUR"] }),
    valid: ["55=GBP/USD", "55=EUR"],
    broken: ["55=USD/GBP", "55=SD"],
  },
  {
    says: "The text in characters 3 to 8 of ExecID (17) must be a valid date in the form YYMMDD",
    fields: required("ExecID"),
    rules: must({ value: { part: "ExecID", from: 3, to: 8 }, dateForm: "YYMMDD" }),
    valid: ["17=EX280229001", "17=EX271231"],
    broken: ["17=EX270229001", "17=EX271301001", "17=EX2712"],
  },
  {
    says: "The number in the 3-character end of ExecID (17) must be at least 17",
    fields: required("ExecID"),
    rules: must({ value: { number: { part: "ExecID", from: -3 } }, min: 17 }),
    valid: ["17=EX017", "17=100"],
    broken: ["17=EX016", "17=EXABC"],
  },
  {
    says: "The number of days from TradeDate (75) to TransactTime (60) must be from 0 to 1",
    fields: required("TradeDate", "TransactTime"),
    rules: must({ value: { days: ["TradeDate", "TransactTime"] }, min: 0, max: 1 }),
    valid: ["75=20270228|60=20270301-23:59:59", "75=20261231|60=20261231-00:00:00"],
    broken: ["75=20280228|60=20280301-00:00:00", "75=20270302|60=20270301-23:59:59"],
  },
  {
    says: "The number of seconds from TransactTime (60) to ExpireTime (126) must be above 60",
    fields: required("TransactTime", "ExpireTime"),
    rules: must({ value: { seconds: ["TransactTime", "ExpireTime"] }, above: 60 }),
    valid: ["60=20270301-23:59:30|126=20270302-00:00:30.001"],
    broken: ["60=20270301-23:59:30|126=20270302-00:00:30.000"],
  },
  {
    says: "TradeDate (75) must be equal to the date of TransactTime (60)",
    fields: required("TradeDate", "TransactTime"),
    rules: must({ TradeDate: { equals: { date: "TransactTime" } } }),
    valid: ["75=20270301|60=20270301-23:59:59"],
    broken: ["75=20270302|60=20270301-23:59:59"],
  },
  {
    says: "ExpireTime (126) must be no earlier than TransactTime (60)",
    fields: required("ExpireTime", "TransactTime"),
    rules: must({ ExpireTime: { min: { field: "TransactTime" } } }),
    valid: ["126=20260302-14:30:00|60=20260302-14:30:00.000", "126=20260302-14:30:01|60=20260302-14:30:00"],
    broken: ["126=20260302-14:30:00|60=20260302-14:30:00.000000000001", "126=20260302-14:30:00|60=20260303-14:30:00"],
  },
  {
    says: "Clock (9002) must be before OtherClock (9003)",
    fields: required("Clock", "OtherClock"),
    rules: must({ Clock: { below: { field: "OtherClock" } } }),
    valid: ["9002=14:30:00+02|9003=13:30:00Z"],
    broken: ["9002=14:30:00+01|9003=13:30Z", "9002=09:00-05:30|9003=14:00Z"],
  },
  {
    says: "TransactTime (60) must be 20260302-14:30:00",
    fields: required("TransactTime"),
    rules: must({ TransactTime: "20260302-14:30:00" }),
    valid: ["60=20260302-14:30:00.000"],
    broken: ["60=20260302-14:30:00.001"],
  },
  {
    says: "TradeDate (75) must be after 20270101",
    fields: required("TradeDate"),
    rules: must({ TradeDate: { above: "20270101" } }),
    valid: ["75=20270102"],
    broken: ["75=20270101"],
  },
  {
    says: "ClOrdID (11) must differ from OrigClOrdID (41)",
    fields: required("ClOrdID", "OrigClOrdID"),
    rules: must({ ClOrdID: { not: { field: "OrigClOrdID" } } }),
    valid: ["11=A|41=B"],
    broken: ["11=A|41=A"],
  },
  {
    says: "Total (9004) must be equal to the number of entries of NoSides (552)",
    fields: { Total: "required", ...sides({ required: false }) },
    rules: must({ Total: { equals: { count: "NoSides" } } }),
    valid: ["9004=2|552=2|54=1|54=2", "9004=0"],
    broken: ["9004=2|552=1|54=1", "9004=1"],
  },
  {
    says: "The number of entries of NoSides (552) in which Side (54) is Sell (2) must be 1",
    fields: sides(),
    rules: must({ value: { count: "NoSides", where: { Side: "Sell" } }, equals: 1 }),
    valid: ["552=2|54=1|54=2"],
    broken: ["552=2|54=2|54=2", "552=1|54=1"],
  },
  {
    says: "OrderQty (38) must be equal to the total of LastQty (32) over NoSides (552)",
    fields: { OrderQty: "required", ...sides({ entries: 2 }, { LastQty: "optional" }) },
    rules: must({ OrderQty: { equals: { total: "LastQty", over: "NoSides" } } }),
    valid: ["38=0.3|552=2|54=1|32=0.1|54=2|32=0.2", "38=5|552=2|54=1|54=2|32=5"],
    broken: ["38=5|552=2|54=1|32=5|54=2|32=5"],
  },
  {
    says: "Side (54) must be Sell (2) in the first entry of NoSides (552)",
    fields: sides({ order: [{ Side: "Sell" }] }),
    valid: ["552=2|54=2|54=1", "552=1|54=2"],
    broken: ["552=2|54=1|54=2"],
  },
  {
    says: "Side (54) must be Buy (1) in the last entry of NoSides (552)",
    fields: sides({ entries: { min: 0, max: 2 } }),
    rules: must({ NoSides: { entry: { last: { Side: "Buy" } } } }),
    valid: ["552=2|54=2|54=1"],
    broken: ["552=2|54=1|54=2", "552=0"],
  },
  {
    says: "NoSides (552) must have a different Price (44) in each entry",
    fields: sides({ entries: 3, distinct: "Price" }, { Price: "optional" }),
    valid: ["552=3|54=1|44=1|54=1|44=2|54=1|44=10", "552=3|54=1|54=1|54=1|44=1"],
    broken: ["552=3|54=1|44=1.5|54=1|44=2|54=1|44=1.50"],
  },
  {
    says: "NoSides (552) must have a different combination of Side (54) and Rank (9001) in each entry",
    fields: sides({ entries: 3, distinct: ["Side", "Rank"] }, { Rank: "required" }),
    valid: ["552=3|54=1|9001=1|54=2|9001=1|54=1|9001=2"],
    broken: ["552=3|54=1|9001=1|54=2|9001=1|54=1|9001=1"],
  },
  {
    says: "NoSides (552) must number its entries 1, 2, 3 and so on in Rank (9001)",
    fields: sides({ entries: 3, numberedBy: "Rank" }, { Rank: { required: true, example: 7 } }),
    valid: ["552=3|54=1|9001=1|54=1|9001=2|54=1|9001=3"],
    broken: ["552=3|54=1|9001=1|54=1|9001=3|54=1|9001=2", "552=3|54=1|9001=0|54=1|9001=1|54=1|9001=2"],
  },
  {
    says: "NoSides (552) must be in ascending order of Price (44)",
    fields: sides({ entries: { max: 3 }, ascendingBy: "Price" }, { Price: "required" }),
    valid: ["552=3|54=1|44=9|54=1|44=9.0|54=1|44=10"],
    broken: ["552=2|54=1|44=10|54=1|44=9"],
  },
  {
    says: "NoSides (552) must be in ascending order of the last character of Account (1), then Price (44)",
    fields: sides({ entries: { max: 3 } }, { Account: "required", Price: "required" }),
    rules: must({ NoSides: { ascendingBy: [{ part: "Account", from: -1 }, "Price"] } }),
    valid: ["552=3|54=1|1=Z1|44=9|54=1|1=A1|44=10|54=1|1=A2|44=1"],
    broken: ["552=2|54=1|1=A2|44=1|54=1|1=Z1|44=2", "552=2|54=1|1=A1|44=10|54=1|1=Z1|44=9"],
  },
  {
    says: "NoSides (552) must be in descending order of Rank (9001)",
    fields: sides({ entries: 3, descendingBy: "Rank" }, { Rank: "required" }),
    valid: ["552=3|54=1|9001=10|54=1|9001=9|54=1|9001=9"],
    broken: ["552=3|54=1|9001=10|54=1|9001=8|54=1|9001=9"],
  },
  {
    says: 'Text (58) must start with "%MF" or "OK"',
    fields: required("Text"),
    rules: must({ Text: { startsWith: ["%MF", "OK"] } }),
    valid: ["58=%MF1 Late", "58=OK"],
    broken: ["58=Late %MF", "58=ok"],
  },
  // Published identifiers: the shares of Apple and BAE Systems, a bond of the Treasury Corporation of Victoria, and GLEIF's own LEI.
  formOf("isin", "an ISIN with a valid check digit", ["US0378331005", "GB0002634946", "AU0000XVGZA3"], ["US0378331006", "AU0000XVGZA4", "us0378331005", "US037833100", "ACME"]),
  formOf("lei", "an LEI with valid check digits", ["506700GE1G29325QX363"], ["506700GE1G29325QX364", "506700GE1G29352QX363", "506700GE1G29325QX36"]),
  formOf("bic", "a BIC of 8 or 11 characters", ["DEUTDEFF", "DEUTDEFF500"], ["DEUTDEFF5", "DEUT12FF", "deutdeff"]),
  formOf("mic", "a market identifier code of four capitals or digits", ["XLON", "A2XX"], ["LSE", "xlon"]),
  formOf("currency", "a currency code of three capitals", ["GBP"], ["123", "GB", "gbp"]),
  formOf("currencyUnit", "a currency code such as GBP or GBp", ["GBP", "USc"], ["123", "gbp"]),
  formOf("country", "a country code of two capitals", ["ZA"], ["ZAF", "za"]),
];

export function dictionaryOf(message: object, rest: object = {}): object {
  const messages = { Deal: { type: "U1", from: "client", ...message } };
  return { extends: "venuec:fix44", fields: OWN_FIELDS, messages, ...rest };
}
