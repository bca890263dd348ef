import { latin1Bytes } from "./ascii.js";
import { isDate, isTimestamp, isZonedTimestamp } from "./time-syntax.js";

/** A timestamp, date or time exactly as on the wire, such as `"20260302-14:30:00.123456"`. */
export type Time = string;

export type TimeInput = Time | Date;

const ANY_PRECISION = 0x1fff;
const PARTS = /^(\d{4})(\d\d)(\d\d)(?:-(\d\d):(\d\d)(?::(\d\d))?(?:\.(\d+))?(?:Z|([+-])(\d\d)(?::(\d\d))?)?)?$/;

// Messages come many to a second, and often to a millisecond, and toISOString costs more than encoding one.
const last = { second: Number.NaN, secondText: "", time: Number.NaN, digits: 0, text: "" };

/** `YYYYMMDD-HH:MM:SS` in UTC, with `digits` digits of fraction. */
export function toTimestamp(date: Date, digits = 3): Time {
  const time = date.getTime();
  if (time !== last.time || digits !== last.digits) {
    last.text = freshTimestamp(date, digits);
    last.time = time;
    last.digits = digits;
  }
  return last.text;
}

function freshTimestamp(date: Date, digits: number): Time {
  const second = Math.floor(date.getTime() / 1000);
  if (second !== last.second) {
    const iso = date.toISOString();
    last.secondText = `${iso.slice(0, -14).replaceAll("-", "")}-${iso.slice(-13, -5)}`;
    last.second = second;
  }
  if (digits === 0) return last.secondText;
  const milliseconds = String(1000 + date.getTime() - second * 1000).slice(1);
  // `join` makes a flat string, which is quicker to write than a concatenated one.
  return [last.secondText, milliseconds.padEnd(digits, "0").slice(0, digits)].join(".");
}

/** A `Date` as a field of this format holds it, in UTC; `undefined` for a format that holds no time. */
export function formatTime(date: Date, format: string, digits: number): Time | undefined {
  switch (format) {
    case "timestamp":
      return toTimestamp(date, digits);
    case "zonedTimestamp":
      return `${toTimestamp(date, digits)}Z`;
    case "time":
      return toTimestamp(date, digits).slice(9);
    case "zonedTime":
      return `${toTimestamp(date, 0).slice(9)}Z`;
    case "date":
      return toTimestamp(date, 0).slice(0, 8);
    case "monthYear":
      return toTimestamp(date, 0).slice(0, 6);
    default:
      return undefined;
  }
}

/** Nanoseconds since 1970 for a timestamp, or for a date at midnight UTC. A leap second runs into the next minute. */
export function toEpochNanoseconds(time: Time): bigint {
  const parts = isDateOrTimestamp(time) ? PARTS.exec(time) : null;
  if (parts === null) throw new RangeError(`${JSON.stringify(time)} is not a FIX timestamp or date.`);
  const [, year, month, day, hour = 0, minute = 0, second = 0, fraction = "", sign, zoneHour = 0, zoneMinute = 0] =
    parts;
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHour) * 60 + Number(zoneMinute));
  const date = new Date(0);
  date.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  date.setUTCHours(Number(hour), Number(minute) - zone, Number(second));
  return BigInt(date.getTime()) * 1_000_000n + BigInt(fraction.padEnd(9, "0").slice(0, 9));
}

/** The `Date` of a timestamp or a date. Digits beyond milliseconds are dropped. */
export function toDate(time: Time): Date {
  const nanoseconds = toEpochNanoseconds(time);
  const remainder = ((nanoseconds % 1_000_000n) + 1_000_000n) % 1_000_000n;
  return new Date(Number((nanoseconds - remainder) / 1_000_000n));
}

function isDateOrTimestamp(time: Time): boolean {
  const bytes = latin1Bytes(time);
  if (bytes === undefined) return false;
  const end = bytes.length;
  return isDate(bytes, 0, end) || isTimestamp(bytes, 0, end, ANY_PRECISION) || isZonedTimestamp(bytes, 0, end);
}
