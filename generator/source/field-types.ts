import type { Format } from "../../src/fix/field.js";

/** Each FIX type, with the form that its values take. */
export const formats = {
  String: "text",
  Char: "char",
  Boolean: "boolean",
  Int: "int",
  Int64: "bigint",
  SeqNum: "unsigned",
  Length: "unsigned",
  NumInGroup: "unsigned",
  TagNum: "unsigned",
  DayOfMonth: "unsigned",
  Float: "decimal",
  Price: "decimal",
  PriceOffset: "decimal",
  Qty: "decimal",
  Amt: "decimal",
  Percentage: "decimal",
  Currency: "text",
  Exchange: "text",
  Country: "text",
  Language: "text",
  MultipleCharValue: "charList",
  MultipleStringValue: "list",
  UTCTimestamp: "timestamp",
  UTCTimeOnly: "time",
  UTCDateOnly: "date",
  LocalMktDate: "date",
  LocalMktTime: "time",
  MonthYear: "monthYear",
  TZTimeOnly: "zonedTime",
  TZTimestamp: "zonedTimestamp",
  Data: "data",
  XMLData: "data",
} as const satisfies Record<string, Format>;

export type FieldType = keyof typeof formats;

/** What older versions of FIX, and venues, call the same types. */
const OTHER_NAMES: Readonly<Record<string, FieldType>> = {
  multiplevaluestring: "MultipleStringValue",
  multiplevaluechar: "MultipleCharValue",
  utcdate: "UTCDateOnly",
  utctime: "UTCTimeOnly",
  time: "UTCTimestamp",
  timestamp: "UTCTimestamp",
  date: "LocalMktDate",
  quantity: "Qty",
  amount: "Amt",
  decimal: "Float",
  double: "Float",
  integer: "Int",
  long: "Int64",
  bool: "Boolean",
  xid: "String",
  xidref: "String",
};

const byName = new Map<string, FieldType>([
  ...Object.entries(OTHER_NAMES),
  ...(Object.keys(formats) as FieldType[]).map((type) => [type.toLowerCase(), type] as const),
]);

export function findFieldType(name: string): FieldType | undefined {
  return byName.get(name.toLowerCase().replace(/[\s_-]/g, ""));
}

export function isWholeNumber(format: Format): boolean {
  return format === "int" || format === "unsigned" || format === "bigint";
}

export function isNumber(format: Format): boolean {
  return format === "decimal" || isWholeNumber(format);
}

export function isList(format: Format): boolean {
  return format === "list" || format === "charList";
}

export function isTime(format: Format): boolean {
  return ["timestamp", "time", "date", "monthYear", "zonedTime", "zonedTimestamp"].includes(format);
}

/** A day, month or time on the market's own calendar, which an instant does not give without a time zone. */
export function isLocalTime(type: FieldType): boolean {
  return type === "LocalMktDate" || type === "LocalMktTime" || type === "MonthYear";
}
