// A market's own day, month and time of day. An instant has these only in a named time zone.
import { type Time, toTimestamp } from "./time.js";

const formats = new Map<string, Intl.DateTimeFormat>();

/** `YYYYMMDD`, for a LocalMktDate: `toLocalDate(new Date(), "Africa/Johannesburg")`. */
export function toLocalDate(date: Date, timeZone: string): Time {
  return localTimestamp(date, timeZone).slice(0, 8);
}

/** `YYYYMM`, for a MonthYear. */
export function toMonthYear(date: Date, timeZone: string): Time {
  return localTimestamp(date, timeZone).slice(0, 6);
}

/** `HH:MM:SS`, for a LocalMktTime. */
export function toLocalTime(date: Date, timeZone: string): Time {
  return localTimestamp(date, timeZone).slice(9);
}

function localTimestamp(date: Date, timeZone: string): string {
  // Without a Date, Intl would take the present moment.
  if (!(date instanceof Date)) throw new TypeError("A local day, month or time is made from a Date.");
  const parts = formatFor(timeZone).formatToParts(date);
  const part = (type: string): number => Number(parts.find((candidate) => candidate.type === type)!.value);
  const wallClock = Date.UTC(
    part("year"),
    part("month") - 1,
    part("day"),
    part("hour"),
    part("minute"),
    part("second"),
  );
  return toTimestamp(new Date(wallClock), 0);
}

function formatFor(timeZone: string): Intl.DateTimeFormat {
  let format = formats.get(timeZone);
  if (format === undefined) {
    // Intl takes the machine's zone for none, and "BST" for Dhaka.
    if (timeZone !== "UTC" && !String(timeZone).includes("/"))
      throw new RangeError(`A time zone is "UTC" or a name such as "Europe/London", not ${JSON.stringify(timeZone)}.`);
    const numeric = "numeric";
    const parts = {
      year: numeric,
      month: numeric,
      day: numeric,
      hour: numeric,
      minute: numeric,
      second: numeric,
    } as const;
    formats.set(timeZone, (format = new Intl.DateTimeFormat("en-US", { timeZone, hourCycle: "h23", ...parts })));
  }
  return format;
}
