export type CalendarType = "date" | "period" | "time";

type Part = "year" | "shortYear" | "month" | "day" | "ordinal" | "hour" | "minute" | "second";

/** A pattern such as `YYDDD`, with the index of each part; -1 where it has none. */
export interface Calendar extends Readonly<Record<Part, number>> {
  readonly type: CalendarType;
  readonly pattern: string;
  /** The indexes of the characters that stand for themselves. */
  readonly literals: readonly number[];
}

const DATE_PARTS: Readonly<Record<string, Part>> = {
  YYYY: "year",
  YY: "shortYear",
  MM: "month",
  DDD: "ordinal",
  DD: "day",
};
const TIME_PARTS: Readonly<Record<string, Part>> = { HH: "hour", MM: "minute", SS: "second" };
const NO_PARTS = { year: -1, shortYear: -1, month: -1, day: -1, ordinal: -1, hour: -1, minute: -1, second: -1 };
const MONTH_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const TWO_DIGITS = /* @__PURE__ */ Array.from({ length: 100 }, (_, value) => String(value).padStart(2, "0"));

/** `undefined` unless the pattern has each part that its type needs, once, and no other letters. */
export function compileCalendar(type: CalendarType, pattern: string): Calendar | undefined {
  const known = type === "time" ? TIME_PARTS : DATE_PARTS;
  const parts = { ...NO_PARTS };
  const literals: number[] = [];
  for (const { 0: token, index } of pattern.matchAll(/YYYY|YY|MM|DDD|DD|HH|SS|[^]/g)) {
    const part = known[token];
    if (part !== undefined && parts[part] < 0) parts[part] = index;
    else if (/[^!-~]|[a-z]/i.test(token)) return undefined;
    else literals.push(index);
  }
  const present = (Object.keys(parts) as Part[]).filter((part) => parts[part] >= 0).join(" ");
  const complete = {
    date: /^(year|shortYear) (month day|ordinal)$/,
    period: /^(year|shortYear) month( day)?$/,
    time: /^hour minute( second)?$/,
  }[type];
  return complete.test(present) ? { type, pattern, literals, ...parts } : undefined;
}

/** A date as `2027-03-05`, a time as `13:24:30`, a period as written; `undefined` if the text does not fit. */
export function readCalendar(calendar: Calendar, text: string, firstYear: number): string | undefined {
  const { pattern, literals } = calendar;
  if (text.length !== pattern.length) return undefined;
  for (const at of literals) if (text.charCodeAt(at) !== pattern.charCodeAt(at)) return undefined;
  if (calendar.type === "time") return readTime(calendar, text);
  const year = yearOf(calendar, text, firstYear);
  if (!(year >= 1000)) return undefined;
  if (calendar.ordinal >= 0) return ordinalDate(year, digitsAt(text, calendar.ordinal, 3));
  const month = digitsAt(text, calendar.month, 2);
  const day = calendar.day < 0 ? 0 : digitsAt(text, calendar.day, 2);
  if (!(month >= 1 && month <= 12 && day <= daysIn(year, month))) return undefined;
  if (calendar.type === "period") return text;
  return day === 0 ? undefined : isoDate(year, month, day);
}

/** The reverse of `readCalendar`; `undefined` where the pattern cannot hold the value. */
export function writeCalendar(calendar: Calendar, value: string, firstYear: number): string | undefined {
  const text = calendar.type === "period" ? value : fillPattern(calendar, value);
  return readCalendar(calendar, text, firstYear) === value ? text : undefined;
}

function fillPattern({ type, pattern }: Calendar, value: string): string {
  const [first = "", second = "", third = ""] = value.split(type === "time" ? ":" : "-");
  const ordinal = (Date.UTC(+first, +second - 1, +third) - Date.UTC(+first, 0, 0)) / 86_400_000;
  const parts: Record<string, string> =
    type === "time"
      ? { HH: first, MM: second, SS: third }
      : { YYYY: first, YY: first.slice(2), MM: second, DD: third, DDD: String(ordinal).padStart(3, "0") };
  return pattern.replace(/YYYY|YY|MM|DDD|DD|HH|SS/g, (token) => parts[token] ?? token);
}

function readTime(calendar: Calendar, text: string): string | undefined {
  const hour = digitsAt(text, calendar.hour, 2);
  const minute = digitsAt(text, calendar.minute, 2);
  const second = calendar.second < 0 ? 0 : digitsAt(text, calendar.second, 2);
  if (!(hour < 24 && minute < 60 && second <= 60)) return undefined;
  const minutes = `${TWO_DIGITS[hour]}:${TWO_DIGITS[minute]}`;
  return calendar.second < 0 ? minutes : `${minutes}:${TWO_DIGITS[second]}`;
}

function yearOf(calendar: Calendar, text: string, firstYear: number): number {
  if (calendar.year >= 0) return digitsAt(text, calendar.year, 4);
  return firstYear + ((digitsAt(text, calendar.shortYear, 2) - (firstYear % 100) + 100) % 100);
}

function ordinalDate(year: number, ordinal: number): string | undefined {
  for (let month = 1, day = ordinal; month <= 12 && day >= 1; day -= daysIn(year, month++))
    if (day <= daysIn(year, month)) return isoDate(year, month, day);
  return undefined;
}

function isoDate(year: number, month: number, day: number): string {
  return `${year}-${TWO_DIGITS[month]}-${TWO_DIGITS[day]}`;
}

function daysIn(year: number, month: number): number {
  const leap = month === 2 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  return leap ? 29 : MONTH_DAYS[month - 1]!;
}

/** NaN, which fails every comparison, unless all are digits. */
function digitsAt(text: string, start: number, count: number): number {
  let value = 0;
  for (let at = start; at < start + count; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit >>> 0 > 9) return NaN;
    value = value * 10 + digit;
  }
  return value;
}
