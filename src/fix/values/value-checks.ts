import { countOf, listOf, quoteValue } from "../../text/wording.js";
import { compareDecimals, isDecimal } from "../../text/decimal.js";
import type { Field, Format, Scalar } from "../field.js";
import type { Reason } from "../problem.js";
import type { Report } from "../report.js";
import { isDate, isMonthYear, isTime, isTimestamp, isZonedTime, isZonedTimestamp } from "../../text/time-syntax.js";
import { UNIONS } from "./unions.js";

const MAX_VALUES_NAMED = 12;

const EXPECTED: Readonly<Record<Format, string>> = {
  text: "text",
  char: "one character",
  boolean: "Y or N",
  int: "a whole number",
  unsigned: "a whole number without a sign",
  bigint: "a whole number",
  decimal: "a decimal number such as 101.25",
  list: "values with one space between them",
  charList: "single characters with one space between them",
  timestamp: "a valid timestamp such as 20260302-14:30:00.000",
  time: "a valid time such as 14:30:00.000",
  date: "a valid date such as 20260302",
  monthYear: "a month such as 202603, 20260320 or 202603w3",
  zonedTime: "a time with a zone such as 14:30:00+01",
  zonedTimestamp: "a timestamp with a zone such as 20260302-14:30:00+01",
  data: "bytes",
  group: "a whole number without a sign",
};

/** Whether the bytes fit the syntax of a field that is held as a string. */
export function isWellFormed(field: Field, bytes: Uint8Array, start: number, end: number): boolean {
  switch (field.format) {
    case "decimal":
      return isDecimal(bytes, start, end);
    case "timestamp":
      return isTimestamp(bytes, start, end, field.precisions);
    case "date":
      return isDate(bytes, start, end);
    case "time":
      return isTime(bytes, start, end, field.precisions);
    case "monthYear":
      return isMonthYear(bytes, start, end);
    case "zonedTime":
      return isZonedTime(bytes, start, end);
    case "zonedTimestamp":
      return isZonedTimestamp(bytes, start, end);
    default:
      return end > start;
  }
}

export function toWire(value: Scalar): string {
  return typeof value === "boolean" ? (value ? "Y" : "N") : String(value);
}

/** Reports "Field (tag) must <demand>, not <value>". A secret's value is left out. */
export function refuse(report: Report, reason: Reason, field: Field, demand: string, value: unknown): void {
  const found = field.secret ? "" : `, not ${quoteValue(value)}`;
  report.fault(reason, field, `${field.label} must ${demand}${found}`);
}

/** Reports text that does not fit the field's type, unless the dictionary lists or allows it. */
export function refuseSyntax(report: Report, field: Field, text: string): void {
  if (text !== "") {
    if (!field.lists(text)) refuse(report, "incorrect-data-format", field, `be ${EXPECTED[field.format]}`, text);
  } else if (field.spec.minLength !== 0) report.fault("tag-without-value", field, `${field.label} has no value`);
}

/** All the checks on a value that is held as a string. */
export function checkText(report: Report, field: Field, text: string, wellFormed: boolean): void {
  if (!wellFormed || (field.format === "char" && text.length !== 1)) refuseSyntax(report, field, text);
  if (wellFormed && field.restricted) checkValue(report, field, text);
}

/** Checks a well-formed value against the field's list of values and its limits. */
export function checkValue(report: Report, field: Field, value: Scalar): void {
  if (field.allowed?.has(value) === false && !isListedDecimal(field, value) && !isInUnion(field, value))
    refuseUnlisted(report, field, value);
  else if (field.checks.length > 0) checkLimits(report, field, toWire(value));
}

function isInUnion({ spec: { union } }: Field, value: Scalar): boolean {
  return union !== undefined && UNIONS[union].shape.test(toWire(value));
}

/** `0.00` is the `0` of a dictionary. */
function isListedDecimal({ format, allowed }: Field, value: Scalar): boolean {
  return format === "decimal" && [...allowed!].some((listed) => compareDecimals(String(listed), String(value)) === 0);
}

export function checkLimits(report: Report, field: Field, text: string): void {
  const { checks } = field;
  for (let index = 0; index < checks.length; index++) {
    const check = checks[index]!;
    if (!check.holds(text)) return refuse(report, "value-incorrect", field, check.demand, text);
  }
}

export function checkList(report: Report, field: Field, items: readonly string[], text: string): void {
  for (const item of items) {
    const fits = item !== "" && (field.format === "list" || item.length === 1 || field.lists(item));
    if (!fits) return refuseSyntax(report, field, text);
    if (field.allowed?.has(item) === false) return refuseUnlisted(report, field, item);
  }
  checkLimits(report, field, text);
}

export function checkCount(report: Report, field: Field, count: number): void {
  const text = String(count);
  if (text === field.lastAccepted) return;
  const broken = field.checks.find(({ holds }) => !holds(text));
  if (broken === undefined) return void (field.lastAccepted = text);
  const entries = countOf(count, "entry", "entries");
  report.fault("incorrect-group-count", field, `${field.label} must ${broken.demand}, but the group has ${entries}`);
}

function refuseUnlisted(report: Report, field: Field, value: Scalar): void {
  const allowed = [...field.allowed!];
  const names = Object.entries(field.spec.names ?? {});
  const named = (item: Scalar): string => {
    const name = names.find(([, candidate]) => candidate === item)?.[0];
    return name === undefined ? toWire(item) : `${name} (${toWire(item)})`;
  };
  const choices =
    allowed.length > MAX_VALUES_NAMED ? `one of its ${allowed.length} values` : listOf(allowed.map(named), "or");
  const others = field.spec.union === undefined ? "" : `, or ${UNIONS[field.spec.union].words}`;
  refuse(report, "value-incorrect", field, `be ${choices}${others}`, toWire(value));
}
