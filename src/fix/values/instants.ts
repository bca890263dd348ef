// Dates and times as rules compare them. A date is as FIX writes it or as a record holds it, with hyphens.
import { type Decimal, fromUnits } from "../../text/decimal.js";

const DATE = /^(\d{4})-?(0[1-9]|1[0-2])-?(0[1-9]|[12]\d|3[01])(?:-(.+))?$/;
const TIME = /^(\d\d):(\d\d)(?::(\d\d))?(?:\.(\d{1,12}))?(?:Z|([+-])(\d\d)(?::(\d\d))?)?$/;
/** Two of these that are equally long have the order of their texts. */
const UTC_TIMESTAMP = /^\d{8}-\d\d:\d\d:\d\d(?:\.\d+)?$/;
const FRACTION_DIGITS = 12;
const DAY = 86_400;

interface Instant {
  /** Since 1970, or since midnight for a time of day. */
  readonly seconds: number;
  readonly picoseconds: number;
}

function dayNumber(parts: RegExpExecArray): number {
  // Date.UTC takes a year below 100 for one of the 1900s. The calendar repeats after 400 years, or 146,097 days.
  return Date.UTC(Number(parts[1]) + 400, Number(parts[2]) - 1, Number(parts[3])) / (DAY * 1000) - 146_097;
}

/** A date stands for its midnight in UTC, and so does a time without a zone. */
function instantOf(value: unknown): Instant | undefined {
  if (typeof value !== "string") return undefined;
  const date = DATE.exec(value);
  const time = TIME.exec(date === null ? value : (date[4] ?? "00:00"));
  if (time === null) return undefined;
  const [, hour, minute, second = 0, fraction = "", sign, zoneHour = 0, zoneMinute = 0] = time;
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const minutes = Number(hour) * 60 + Number(minute) - zone;
  return {
    seconds: (date === null ? 0 : dayNumber(date) * DAY) + minutes * 60 + Number(second),
    picoseconds: Number(fraction.padEnd(FRACTION_DIGITS, "0")),
  };
}

/** The order of two instants, however they are spelt; `NaN` if either is absent or no time. */
export function compareTimes(a: unknown, b: unknown): number {
  if (typeof a !== "string" || typeof b !== "string") return Number.NaN;
  if (a.length === b.length && UTC_TIMESTAMP.test(a) && UTC_TIMESTAMP.test(b)) return a < b ? -1 : a > b ? 1 : 0;
  const [left, right] = [instantOf(a), instantOf(b)];
  if (left === undefined || right === undefined) return Number.NaN;
  return left.seconds - right.seconds || left.picoseconds - right.picoseconds;
}

export function isOneOfTimes(value: unknown, ...times: string[]): boolean {
  return times.some((time) => time === value || compareTimes(value, time) === 0);
}

/** `YYYYMMDD` */
export function dateOf(value: unknown): string | undefined {
  const date = typeof value === "string" ? DATE.exec(value) : null;
  return date === null ? undefined : `${date[1]}${date[2]}${date[3]}`;
}

/** Days of the calendar, whatever the time of day. Negative where `to` is the earlier. */
export function daysBetween(from: unknown, to: unknown): Decimal | undefined {
  const [start, end] = [DATE.exec(String(from)), DATE.exec(String(to))];
  return start === null || end === null ? undefined : String(dayNumber(end) - dayNumber(start));
}

export function secondsBetween(from: unknown, to: unknown): Decimal | undefined {
  const [start, end] = [instantOf(from), instantOf(to)];
  if (start === undefined || end === undefined) return undefined;
  const whole = BigInt(end.seconds - start.seconds) * 10n ** BigInt(FRACTION_DIGITS);
  return fromUnits(whole + BigInt(end.picoseconds - start.picoseconds), FRACTION_DIGITS);
}
