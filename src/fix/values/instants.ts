// Dates and times as rules compare them. A date is as FIX writes it or as a record holds it, with hyphens.
import { MINUS, POINT, ZERO } from "../../text/ascii.js";
import { fromUnits } from "../../text/decimal.js";
import type { Computed } from "./operands.js";

const DATE = /^(\d{4})-?(0[1-9]|1[0-2])-?(0[1-9]|[12]\d|3[01])(?:-(.+))?$/;
const TIME = /^(\d\d):(\d\d)(?::(\d\d))?(?:\.(\d{1,12}))?(?:Z|([+-])(\d\d)(?::(\d\d))?)?$/;
const FRACTION_DIGITS = 12;
const PICOSECONDS = 1e12;
const PICOSECONDS_IN_LAST_DIGIT = [1e12, 1e11, 1e10, 1e9, 1e8, 1e7, 1e6, 1e5, 1e4, 1e3, 100, 10, 1];
const DAY = 86_400;
const COLON = 0x3a;
/** Up to this, seconds with twelve decimals have fifteen digits, and a `number` holds them. */
const MOST_SHORT_SECONDS = 998;
/** The same with six decimals. */
const MOST_SECONDS_IN_MICROSECONDS = 999_999_998;
const MICROSECONDS = 1e6;

interface Instant {
  /** Since the year 0, or since midnight for a time of day. */
  readonly seconds: number;
  readonly picoseconds: number;
}

/** `NaN` unless all are digits. */
function digitsAt(text: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (!(digit >= 0 && digit < 10)) return Number.NaN;
    value = value * 10 + digit;
  }
  return value;
}

/** The number of the day that a date or a timestamp starts with; `NaN` for anything else. */
function dayOf(value: unknown): number {
  if (typeof value !== "string" || value.length < 8) return Number.NaN;
  const gap = value.charCodeAt(4) === MINUS ? 1 : 0;
  const month = digitsAt(value, 4 + gap, 6 + gap);
  const day = digitsAt(value, 6 + 2 * gap, 8 + 2 * gap);
  // A year that starts in March has its leap day last.
  const year = digitsAt(value, 0, 4) - (month <= 2 ? 1 : 0);
  if (!(month >= 1 && month <= 12 && day >= 1 && day <= 31)) return Number.NaN;
  const leapDays = (year >> 2) - ((year / 100) | 0) + ((year / 400) | 0);
  return year * 365 + leapDays + (((153 * ((month + 9) % 12) + 2) / 5) | 0) + day;
}

/** A timestamp in UTC, which most are, is read without a regular expression. */
function instantOf(value: unknown): Instant | undefined {
  if (typeof value !== "string") return undefined;
  const { length } = value;
  const day = length === 8 ? dayOf(value) : Number.NaN;
  if (!Number.isNaN(day)) return { seconds: day * DAY, picoseconds: 0 };
  const isPlain =
    length >= 17 && length <= 30 && value.charCodeAt(14) === COLON && (length === 17 || value.charCodeAt(17) === POINT);
  if (!isPlain) return anyInstantOf(value);
  const seconds =
    dayOf(value) * DAY + digitsAt(value, 9, 11) * 3600 + digitsAt(value, 12, 14) * 60 + digitsAt(value, 15, 17);
  const picoseconds = length === 17 ? 0 : digitsAt(value, 18, length) * PICOSECONDS_IN_LAST_DIGIT[length - 18]!;
  return Number.isNaN(seconds + picoseconds) ? anyInstantOf(value) : { seconds, picoseconds };
}

/** A date stands for its midnight in UTC, and a time without a zone is in UTC. */
function anyInstantOf(value: string): Instant | undefined {
  const date = DATE.exec(value);
  const time = TIME.exec(date === null ? value : (date[4] ?? "00:00"));
  if (time === null) return undefined;
  const [, hour, minute, second = 0, fraction = "", sign, zoneHour = 0, zoneMinute = 0] = time;
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const minutes = Number(hour) * 60 + Number(minute) - zone;
  return {
    seconds: (date === null ? 0 : dayOf(value) * DAY) + minutes * 60 + Number(second),
    picoseconds: Number(fraction.padEnd(FRACTION_DIGITS, "0")),
  };
}

/** The order of two instants, however they are spelt; `NaN` if either is absent or no time. */
export function compareTimes(a: unknown, b: unknown): number {
  const left = instantOf(a);
  const right = instantOf(b);
  if (left === undefined || right === undefined) return Number.NaN;
  return left.seconds - right.seconds || left.picoseconds - right.picoseconds;
}

export function isOneOfTimes(value: unknown, ...times: string[]): boolean {
  return times.some((time) => time === value || compareTimes(value, time) === 0);
}

/** `YYYYMMDD` */
export function dateOf(value: unknown): string | undefined {
  if (typeof value === "string" && value.length > 9 && value.charCodeAt(8) === MINUS && value.charCodeAt(4) !== MINUS)
    return Number.isNaN(dayOf(value)) ? undefined : value.slice(0, 8);
  const date = typeof value === "string" ? DATE.exec(value) : null;
  return date === null ? undefined : `${date[1]}${date[2]}${date[3]}`;
}

/** Days of the calendar, whatever the time of day. Negative where `to` is the earlier. */
export function daysBetween(from: unknown, to: unknown): Computed {
  const days = dayOf(to) - dayOf(from);
  return Number.isNaN(days) ? undefined : days;
}

export function secondsBetween(from: unknown, to: unknown): Computed {
  const start = instantOf(from);
  const end = instantOf(to);
  if (start === undefined || end === undefined) return undefined;
  const seconds = end.seconds - start.seconds;
  const picoseconds = end.picoseconds - start.picoseconds;
  if (Math.abs(seconds) <= MOST_SHORT_SECONDS) return (seconds * PICOSECONDS + picoseconds) / PICOSECONDS;
  if (Math.abs(seconds) <= MOST_SECONDS_IN_MICROSECONDS && picoseconds % MICROSECONDS === 0)
    return (seconds * MICROSECONDS + picoseconds / MICROSECONDS) / MICROSECONDS;
  return Number.isNaN(seconds)
    ? undefined
    : fromUnits(BigInt(seconds) * BigInt(PICOSECONDS) + BigInt(picoseconds), FRACTION_DIGITS);
}
