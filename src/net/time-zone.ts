import { didYouMean } from "../text/suggest.js";
import { listOf, quoteValue } from "../text/wording.js";
import { type Check, andThen, isString, problemAt } from "../text/option-checks.js";

export const DAY = 86_400_000;

/** Where traders mean, by abbreviations that the zone database takes for other places or for a fixed offset. */
const MEANT_BY: Readonly<Record<string, readonly string[]>> = {
  "America/New_York": ["EST", "EDT", "ET", "EST5EDT"],
  "America/Chicago": ["CST", "CDT", "CT", "CST6CDT"],
  "America/Denver": ["MST", "MDT", "MST7MDT"],
  "America/Los_Angeles": ["PST", "PDT", "PT", "PST8PDT"],
  "America/Sao_Paulo": ["BRT"],
  "America/Argentina/Buenos_Aires": ["ART"],
  "Europe/London": ["BST", "GB"],
  "Europe/Lisbon": ["WET", "WEST"],
  "Europe/Berlin": ["CET", "CEST", "MET"],
  "Europe/Athens": ["EET", "EEST"],
  "Europe/Moscow": ["MSK"],
  "Africa/Johannesburg": ["SAST"],
  "Asia/Kolkata": ["IST"],
  "Asia/Shanghai": ["CST"],
  "Asia/Hong_Kong": ["HKT", "HONGKONG"],
  "Asia/Singapore": ["SGT"],
  "Asia/Tokyo": ["JST", "JAPAN"],
  "Asia/Seoul": ["KST"],
  "Australia/Sydney": ["AEST", "AEDT", "AET"],
  "Pacific/Auckland": ["NZST", "NZDT", "NZ"],
};

/** A place's wall clock. A wall time is what that clock shows, counted like a time in UTC. */
export class TimeZone {
  readonly #format: Intl.DateTimeFormat;

  constructor(timeZone: string) {
    this.#format = new Intl.DateTimeFormat("en-US", { timeZone, timeZoneName: "longOffset" });
  }

  /** The wall time at which the instant's day began. */
  midnightBefore(instant: number): number {
    return Math.floor((instant + this.#offsetAt(instant)) / DAY) * DAY;
  }

  /** A time that comes twice is the first; one that the clocks skip is as much later as they jump. */
  instantOf(wallTime: number): number {
    const [before, after] = [this.#offsetAt(wallTime - DAY), this.#offsetAt(wallTime + DAY)];
    const holds = (offset: number): boolean => this.#offsetAt(wallTime - offset) === offset;
    return wallTime - (holds(before) || !holds(after) ? before : after);
  }

  #offsetAt(instant: number): number {
    const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d\d):(\d\d))?/.exec(this.#format.format(instant))!;
    return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  }
}

/** Only UTC and the names of places: the database reads `BST` as Dhaka, and `EST` as Panama. */
export const isTimeZone: Check = andThen(isString, (value, path) => {
  const name = value as string;
  if (/^(UTC|GMT)$|\//i.test(name) && isKnown(name)) return [];
  const { message } = problemAt(path, `must be "UTC" or a name like "America/New_York", not ${quoteValue(name)}`);
  return [{ path, message: `${message} ${hintFor(name) ?? ""}`.trim() }];
});

function isKnown(name: string): boolean {
  try {
    return Boolean(new TimeZone(name));
  } catch {
    return false;
  }
}

function hintFor(name: string): string | undefined {
  const [zones, capitals] = [Intl.supportedValuesOf("timeZone"), name.toUpperCase().replaceAll(" ", "_")];
  const meant = new Set([
    ...Object.keys(MEANT_BY).filter((zone) => MEANT_BY[zone]!.includes(capitals)),
    ...zones.filter((zone) => zone.toUpperCase().endsWith(`/${capitals}`)),
  ]);
  return meant.size > 0 ? `Did you mean ${listOf([...meant].map(quoteValue), "or")}?` : didYouMean(name, zones);
}
