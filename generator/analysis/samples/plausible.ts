import { formatTime } from "../../../src/text/time.js";
import { usualHeartbeat } from "../../../src/fix/policy.js";
import type { Sender, SessionPolicy } from "../../../src/fix/policy.js";
import type { FieldType } from "../../source/field-types.js";
import type { Member } from "../../model/fix/fix-model.js";

/** What a sample's values depend on, beside the member. */
export interface Occasion {
  readonly from: Sender;
  readonly now: Date;
  readonly policy: SessionPolicy;
}

const DAY = 86_400_000;

/** Together they tell of a limit order to buy 100 at 101.25, which has not traded yet. */
const BY_NAME: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Account: "ACCT1",
    AvgPx: "0",
    CFICode: "ESVUFR",
    ClOrdID: "ORD1002",
    CumQty: "0",
    EncryptMethod: "0",
    EndSeqNo: "5",
    ExecID: "EX7001",
    ExecTransType: "0",
    ExecType: "0",
    MaxMessageSize: "4096",
    MessageEncoding: "UTF-8",
    NewSeqNo: "6",
    OrderID: "500001",
    OrdStatus: "0",
    OrdType: "2",
    OrigClOrdID: "ORD1001",
    PartyIDSource: "D",
    RefMsgType: "D",
    RefTagID: "55",
    SecurityID: "100234",
    SecurityType: "CS",
    Side: "1",
    TimeInForce: "0",
    Username: "trader1",
  }),
);

const TEXT_BY_NAME: readonly (readonly [RegExp, string])[] = [
  [/Password/i, "Example-Passw0rd"],
  [/Symbol$/, "ACME"],
  [/(Text|Desc|Description|Reason|Headline|Subject)$/, "Sample text"],
  [/Account$/, "ACCT#"],
  [/(Party|Firm|Broker|Member|Comp)(ID)?$/, "FIRM#"],
  [/SubID$/, "DESK#"],
  [/LocationID$/, "LDN"],
  [/(Currency|Ccy)$/, "USD"],
  [/URL/, "https://example.com/"],
  [/(Req|Request)ID$/, "REQ100#"],
  [/(Trade|Trd|Match).*ID$/, "TRD300#"],
  [/ID$/i, "ID100#"],
];

const BY_TYPE: Readonly<Partial<Record<FieldType, string>>> = {
  Amt: "10125",
  Boolean: "N",
  Char: "A",
  Country: "US",
  Currency: "USD",
  Data: "sample",
  Exchange: "XOFF",
  Float: "1.5",
  Language: "en",
  MultipleCharValue: "A",
  MultipleStringValue: "A",
  // A count field that has no group is followed by no entries.
  NumInGroup: "0",
  Percentage: "0.05",
  Price: "101.25",
  PriceOffset: "0.25",
  Qty: "100",
  String: "SAMPLE#",
  XMLData: "<sample/>",
};

/** Realistic values, best first. They may break the member's limits. `index` is the entry's place in its group. */
export function plausibleValues(member: Member, index: number, occasion: Occasion): string[] {
  const { name, type, format } = member.field;
  const listed = member.values ?? [];
  // Entries that differ only in their ids would read as mistakes.
  const varied = index > 0 && /(Side|Role|Type)$/.test(name) ? listed[index % listed.length] : undefined;
  const named = sessionValue(name, occasion) ?? BY_NAME.get(name);
  const text = type === "String" ? TEXT_BY_NAME.find(([shape]) => shape.test(name))?.[1] : undefined;
  const date = /Expire|Maturity|Settl|ValidUntil|End/.test(name) ? new Date(+occasion.now + 2 * DAY) : occasion.now;
  const usual = formatTime(date, format, member.limits.precision?.[0] ?? 3) ?? text ?? BY_TYPE[type] ?? "#";
  const typical = usual.replace("#", String(index + 1));
  const firstListed = format === "boolean" ? undefined : listed[0];
  const values = [member.constant, member.example, varied, named, member.default, firstListed, typical];
  return values.filter((value) => value !== undefined);
}

function sessionValue(name: string, { from, policy }: Occasion): string | undefined {
  switch (name) {
    case "SenderCompID":
      return from === "client" ? "CLIENT" : "VENUE";
    case "TargetCompID":
      return from === "client" ? "VENUE" : "CLIENT";
    case "ApplVerID":
    case "DefaultApplVerID":
      return policy.applVerId;
    case "HeartBtInt":
      return String(usualHeartbeat(policy));
    default:
      return undefined;
  }
}
