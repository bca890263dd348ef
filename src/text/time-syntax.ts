import * as ascii from "./ascii.js";

const { MINUS, POINT, SOH, ZERO, isDigit, latin1Text } = ascii;

const COLON = 0x3a;
const WEEK = 0x77;
const WHOLE_SECONDS_LENGTH = 17;
const LONGEST_TIMESTAMP = 30;
const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** The standard prints `13:09.123+05:30`: a fraction without the seconds. */
const ZONED_TIME = /^([01]\d|2[0-3]):[0-5]\d(:([0-5]\d|60))?(\.\d{1,12})?(Z|[+-](0\d|1[0-4])(:[0-5]\d)?)?$/;

/** The value of each digit; for other bytes, one that puts any part of a date or time out of range. */
const DIGITS = /* @__PURE__ */ Uint8Array.from({ length: 256 }, (_, byte) => (isDigit(byte) ? byte - ZERO : 100));

function isMonthAt(bytes: Uint8Array, at: number): boolean {
  const year = DIGITS[bytes[at]!]! + DIGITS[bytes[at + 1]!]! + DIGITS[bytes[at + 2]!]! + DIGITS[bytes[at + 3]!]!;
  const month = DIGITS[bytes[at + 4]!]! * 10 + DIGITS[bytes[at + 5]!]!;
  return year < 100 && month >= 1 && month <= 12;
}

function isDateAt(bytes: Uint8Array, at: number): boolean {
  const day = DIGITS[bytes[at + 6]!]! * 10 + DIGITS[bytes[at + 7]!]!;
  return isMonthAt(bytes, at) && day >= 1 && (day <= 28 || day <= daysInMonthAt(bytes, at));
}

function daysInMonthAt(bytes: Uint8Array, at: number): number {
  const pair = (offset: number): number => DIGITS[bytes[at + offset]!]! * 10 + DIGITS[bytes[at + offset + 1]!]!;
  const isLeapYear = (pair(2) || pair(0)) % 4 === 0;
  return pair(4) === 2 && isLeapYear ? 29 : DAYS_IN_MONTH[pair(4)]!;
}

export function isDate(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start === 8 && isDateAt(bytes, start);
}

export function isMonthYear(bytes: Uint8Array, start: number, end: number): boolean {
  if (end - start === 6) return isMonthAt(bytes, start);
  if (end - start !== 8 || bytes[start + 6] !== WEEK) return isDate(bytes, start, end);
  const week = bytes[start + 7]! - ZERO;
  return isMonthAt(bytes, start) && week >= 1 && week <= 5;
}

/** `precisions` has bit n set where n fraction digits are allowed. */
export function isTime(bytes: Uint8Array, start: number, end: number, precisions: number): boolean {
  const length = end - start;
  if (length < 8 || length > 21 || bytes[start + 2] !== COLON || bytes[start + 5] !== COLON) return false;
  const hour = DIGITS[bytes[start]!]! * 10 + DIGITS[bytes[start + 1]!]!;
  const minute = DIGITS[bytes[start + 3]!]! * 10 + DIGITS[bytes[start + 4]!]!;
  const second = DIGITS[bytes[start + 6]!]! * 10 + DIGITS[bytes[start + 7]!]!;
  if (hour > 23 || minute > 59 || second > 60) return false;
  if (length === 8) return (precisions & 1) !== 0;
  if (length === 9 || bytes[start + 8] !== POINT) return false;
  for (let at = start + 9; at < end; at++) if (DIGITS[bytes[at]!]! > 9) return false;
  return (precisions & (1 << (length - 9))) !== 0;
}

export function isTimestamp(bytes: Uint8Array, start: number, end: number, precisions: number): boolean {
  return (
    end - start >= 17 &&
    bytes[start + 8] === MINUS &&
    isDateAt(bytes, start) &&
    isTime(bytes, start + 9, end, precisions)
  );
}

/**
 * The length of a well-formed timestamp that starts here and ends at a delimiter. It gives 0 for anything else, and leaves
 * leap seconds, 29 February and fractions that do not come in threes to `isTimestamp`.
 */
export function usualTimestampLength(view: DataView, at: number): number {
  // With the pattern 0000|0000|-00:|00:0 taken away, each byte holds its digit. What is added carries into the top bit of
  // a byte that is too high.
  const year = view.getInt32(at) ^ 0x30303030;
  const monthDay = view.getInt32((at + 4) | 0) ^ 0x30303030;
  const hour = view.getInt32((at + 8) | 0) ^ 0x2d30303a;
  const minute = view.getInt32((at + 12) | 0) ^ 0x30303a30;
  const sums = (year + 0x76767676) | (monthDay + 0x76767676) | (hour + 0x7f76767f) | (minute + 0x7a767f7a);
  if (((sums | year | monthDay | hour | minute) & 0x80808080) !== 0 || hour > 0x020300) return 0;
  if (((monthDay >> 16) - 1) >>> 0 >= 0x0102) return 0;
  if (((monthDay & 0xffff) - 1) >>> 0 >= 0x0208 && !isLateDay(monthDay)) return 0;
  const second = view.getUint16((at + 16) | 0) ^ (ZERO << 8);
  if (second >> 8 > 9) return 0;
  if ((second & 0xff) !== POINT) return (second & 0xff) === SOH ? WHOLE_SECONDS_LENGTH : 0;
  for (let length = WHOLE_SECONDS_LENGTH + 4; length <= LONGEST_TIMESTAMP; length += 3) {
    const threeDigits = view.getInt32((at + length - 3) | 0) ^ 0x30303000;
    if ((((threeDigits + 0x76767600) | threeDigits) & 0x80808000) !== 0) return 0;
    if ((threeDigits & 0xff) === SOH) return length;
  }
  return 0;
}

/** For a month and a day with one digit in each byte. */
function isLateDay(monthDay: number): boolean {
  const month = (monthDay >> 24) * 10 + ((monthDay >> 16) & 0xff);
  const day = ((monthDay >> 8) & 0xff) * 10 + (monthDay & 0xff);
  return day > 28 && day <= DAYS_IN_MONTH[month]!;
}

export function isZonedTime(bytes: Uint8Array, start: number, end: number): boolean {
  return ZONED_TIME.test(latin1Text(bytes, start, end));
}

export function isZonedTimestamp(bytes: Uint8Array, start: number, end: number): boolean {
  return end - start > 9 && bytes[start + 8] === MINUS && isDateAt(bytes, start) && isZonedTime(bytes, start + 9, end);
}
