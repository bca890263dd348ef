import { digitsOf, isDecimalText } from "../../text/decimal.js";
import { countOf } from "../../text/wording.js";
import { writeCalendar } from "../values/calendar.js";
import { quoteCell } from "../read/cells.js";
import { valueFault } from "../values/expectation.js";
import type { RecordFormat } from "../layout.js";
import type { Field } from "../member.js";
import { punch } from "../values/number-text.js";
import type { RecordReason } from "../problem.js";
import { type RecordEncoding, fromWindows1252, toUtf8, toWindows1252 } from "../source.js";

/** A value ready for its columns or its cell, with its sign byte if it has one. */
export interface Written {
  readonly text: string;
  readonly sign?: string;
}

export interface Refused {
  readonly reason: RecordReason;
  readonly why: string;
}

/** Nothing is ever cut or rounded: what does not fit is refused. */
export function fieldText(
  format: RecordFormat,
  field: Field,
  value: unknown,
  encoding: RecordEncoding,
): Written | Refused {
  const width = format.delimiter === undefined ? field.to - field.from + 1 : Infinity;
  const written = isAbsent(value) ? blank(format, field) : present(format, field, value, width, encoding);
  if (!("text" in written) || width === Infinity) return written;
  if (written.text.length > width)
    return { reason: "value-too-wide", why: `which does not fit in ${countOf(width, "column")}` };
  return { ...written, text: written.text.padEnd(width) };
}

export function isAbsent(value: unknown): boolean {
  return value === undefined || (typeof value === "string" && /^ *$/.test(value));
}

function blank(format: RecordFormat, { type, spec }: Field): Written {
  const isBare = (type === "integer" || type === "decimal") && spec.nullable !== true;
  return { text: format.delimiter === undefined || isBare ? "" : '""', sign: " " };
}

function present(
  format: RecordFormat,
  field: Field,
  value: unknown,
  width: number,
  encoding: RecordEncoding,
): Written | Refused {
  const { type } = field;
  if (type === "decimal" && typeof value === "number") return malformed("a number of at most 15 significant digits");
  if (type === "integer" ? !Number.isSafeInteger(value) : typeof value !== "string")
    return malformed(type === "integer" ? "a whole number" : "a string");
  const fault = valueFault(field, value as string | number);
  if (fault !== undefined) return { reason: "value-incorrect", why: fault };
  if (type === "integer" || type === "decimal") return numberText(format, field, String(value), width);
  const written = type === "text" ? plainText(value as string, encoding) : calendarText(format, field, value as string);
  const quoted = format.delimiter !== undefined && (type === "text" || field.spec.quoted === true);
  return quoted && "text" in written ? { text: quoteCell(written.text) } : written;
}

function plainText(value: string, encoding: RecordEncoding): Written | Refused {
  // eslint-disable-next-line no-control-regex -- a line ending here would start a record of its own
  if (/[\0-\x1f\x7f]/.test(value)) return { reason: "value-incorrect", why: "which holds a control character" };
  if (encoding === "latin1" && /[^\0-\xff]/.test(value))
    return { reason: "value-incorrect", why: "which Latin-1 cannot hold" };
  if (encoding === "windows-1252" && fromWindows1252(toWindows1252(value)) !== value)
    return { reason: "value-incorrect", why: "which windows-1252 cannot hold" };
  return { text: encoding === "utf8-bytes" ? toUtf8(value) : value };
}

function calendarText({ firstYear }: RecordFormat, field: Field, value: string): Written | Refused {
  const calendar = field.calendar!;
  const text = field.also?.includes(value) === true ? value : writeCalendar(calendar, value, firstYear);
  if (text !== undefined) return { text };
  if (calendar.type === "period") return malformed(`a period as ${calendar.pattern}`);
  if (calendar.type === "time") return malformed(`a time as ${calendar.second < 0 ? "HH:MM" : "HH:MM:SS"}`);
  return malformed(`a date as YYYY-MM-DD${calendar.year < 0 ? ` from ${firstYear} to ${firstYear + 99}` : ""}`);
}

function numberText(format: RecordFormat, field: Field, value: string, width: number): Written | Refused {
  if (!isDecimalText(value)) return malformed("a decimal");
  const { sign, decimals } = field;
  const negative = value.startsWith("-") && /[1-9]/.test(value);
  if (negative && sign === undefined) return { reason: "value-incorrect", why: "but the field has no sign" };
  const minus = negative && sign === "leading" ? "-" : "";
  const { whole: integer, fraction } = digitsOf(value);
  if (decimals !== undefined && /[1-9]/.test(fraction.slice(decimals)))
    return { reason: "value-too-wide", why: `which has more than ${countOf(decimals, "decimal")}` };
  const digits =
    decimals === undefined
      ? withPoint(integer, fraction, width - minus.length)
      : `0${integer}${fraction.slice(0, decimals).padEnd(decimals, "0")}`.replace(/^0+(?=\d)/, "");
  const body = sign === "overpunch" ? punch(digits, negative) : digits;
  if (width === Infinity) return { text: minus + body };
  const text =
    format.padding === "zeros" ? minus + body.padStart(width - minus.length, "0") : (minus + body).padStart(width);
  return { text, sign: negative ? "-" : format.positiveSign };
}

/** Drops trailing zeros, and then the leading zero, where the number would not fit with them. */
function withPoint(integer: string, fraction: string, width: number): string {
  const whole = `0${integer}`.replace(/^0+(?=\d)/, "");
  const short = fraction.replace(/0+$/, "");
  const spellings = [fraction, short].map((decimals) => (decimals === "" ? whole : `${whole}.${decimals}`));
  return spellings.find((text) => text.length <= width) ?? spellings[1]!.replace(/^0\./, ".");
}

function malformed(expected: string): Refused {
  return { reason: "incorrect-data-format", why: `which is not ${expected}` };
}
