import { compileCalendar, readCalendar } from "../../../src/records/values/calendar.js";
import type { RecordFormat } from "../../../src/records/layout.js";
import type { RepeatSpec } from "../../../src/records/member.js";
import type { RecordField, RecordMember, RecordType, RecordsDictionary } from "../../model/records/record-model.js";
import { obeyingRules } from "./record-rules.js";

export interface RecordSample {
  readonly record: RecordType;
  /** For the record's constructor. */
  readonly values: Record<string, unknown>;
}

/** A valid file with one of each of these records, between the header and trailer that the format requires. */
export function sampleFile({ format, records }: RecordsDictionary, wanted: readonly RecordType[]): RecordSample[] {
  // A file of other types alone would be taken for one of another format.
  const known = wanted.every(({ framing }) => framing.otherTypes === true)
    ? records.filter(({ framing }) => framing.otherTypes !== true).slice(0, 1)
    : [];
  const needed = withParents([...known, ...wanted], records);
  const withRole = (role: string | undefined): RecordType[] =>
    records.filter(
      (record) => record.framing.role === role && (needed.has(record) || record.framing.required === true),
    );
  const body = inFileOrder(withRole(undefined));
  return [...withRole("header").slice(0, 1), ...body, ...withRole("trailer").slice(0, 1)].map((record) => {
    const { recordCount } = record.framing;
    return {
      record,
      values: {
        ...obeyingRules(record, valuesOf(record.members, 0, format)),
        ...(recordCount && { [recordCount]: body.length }),
      },
    };
  });
}

/** The records, each with one that it may lie under, and so on upwards. */
function withParents(wanted: readonly RecordType[], records: readonly RecordType[]): Set<RecordType> {
  const needed = new Set(wanted);
  for (const record of needed) {
    const parents = records.filter(({ name }) => name !== record.name && record.framing.under?.includes(name));
    if (parents.length > 0 && !parents.some((parent) => needed.has(parent))) needed.add(parents[0]!);
  }
  return needed;
}

/** Each record is followed by those that lie under it. */
function inFileOrder(records: readonly RecordType[]): RecordType[] {
  // A record of no rank may come anywhere, and goes last.
  const rankOf = ({ framing }: RecordType): number => framing.rank ?? Number.MAX_SAFE_INTEGER;
  const ranked = records.toSorted((a, b) => rankOf(a) - rankOf(b));
  const isUnder = (record: RecordType, { name }: RecordType): boolean => record.framing.under?.includes(name) === true;
  const ordered = new Set<RecordType>();
  const add = (record: RecordType): void => {
    if (ordered.has(record)) return;
    ordered.add(record);
    ranked.filter((other) => isUnder(other, record)).forEach(add);
  };
  ranked.filter((record) => !ranked.some((other) => other !== record && isUnder(record, other))).forEach(add);
  return [...ordered];
}

function valuesOf(members: readonly RecordMember[], index: number, format: RecordFormat): Record<string, unknown> {
  return Object.fromEntries(
    members.map((member) => {
      if (member.kind === "group")
        return [member.property, member.repeat && entries(member.repeat, (at) => valuesOf(member.fields, at, format))];
      const { repeat } = member.spec;
      return [
        member.property,
        repeat ? entries(repeat, (at) => valueOf(member, at, format)) : valueOf(member, index, format),
      ];
    }),
  );
}

function entries<Entry>({ min, slots }: RepeatSpec, entry: (index: number) => Entry): Entry[] {
  return Array.from({ length: Math.min(slots, Math.max(min, 2)) }, (_, index) => entry(index));
}

/** `undefined` leaves a default to the constructor. */
function valueOf(
  { spec, enum: named, example, fallback, defaultBy }: RecordField,
  index: number,
  format: RecordFormat,
): unknown {
  if (fallback !== undefined || defaultBy !== undefined) return undefined;
  const isFree = (value: string | number): boolean => spec.except?.includes(String(value)) !== true;
  if (example !== undefined && isFree(example) && spec.values?.includes(example) !== false) return example;
  const listed = (spec.values ?? named?.values.map(({ value }) => value))?.filter(isFree);
  if (listed !== undefined) return listed[index % listed.length];
  const width = format.delimiter === undefined ? spec.to - spec.from + 1 : Infinity;
  const digit = (index % 9) + 1;
  switch (spec.type) {
    case "text":
      return [spec.name.replace(/[^A-Z]/g, "") || "X", "Z"].map((text) => text.slice(0, width)).find(isFree);
    case "integer":
      return digit;
    case "decimal":
      return spec.decimals === width
        ? `0.${digit}`
        : spec.decimals === 0 || (width < 3 && !spec.decimals)
          ? `${digit}`
          : `${digit}.5`;
    default:
      return sampleCalendar(spec.type, spec.pattern!, format.firstYear);
  }
}

function sampleCalendar(type: "date" | "period" | "time", pattern: string, firstYear: number): string | undefined {
  const parts: Record<string, string> = {
    YYYY: "2027",
    YY: "27",
    MM: "03",
    DDD: "064",
    DD: type === "period" ? "00" : "05",
    HH: "14",
    SS: "30",
  };
  const text = pattern.replace(/YYYY|YY|MM|DDD|DD|HH|SS/g, (token) => parts[token]!);
  return readCalendar(compileCalendar(type, pattern)!, text, firstYear);
}
