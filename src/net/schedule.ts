import { quoteValue } from "../text/wording.js";
import { type Clock, sleep } from "./clock.js";
import {
  type Check,
  type Checks,
  type OptionPath,
  type OptionProblem,
  andThen,
  hasOptions,
  isBoolean,
  isListOf,
  isMapOf,
  problemAt,
  refuseProblems,
  required,
} from "../text/option-checks.js";
import { DAY, TimeZone, isTimeZone } from "./time-zone.js";

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"] as const;
const MOMENT = /^(?:(sun|mon|tue|wed|thu|fri|sat) )?([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/i;

/** The longest sleep before the schedule is held against the clock again, which may have been set meanwhile. */
const CHECK_INTERVAL = 60_000;

export type Weekday = (typeof WEEKDAYS)[number];

/** When a session runs. An end that is not after the start falls on the next day, or in the next week. */
export interface Schedule {
  /** Such as `"America/New_York"`. */
  readonly timeZone: string;
  /** The zone of `end` and `earlyCloses`, if it is another. */
  readonly endTimeZone?: string | undefined;
  /** `"08:00"` or `"08:00:30"` for a daily session, `"Sun 17:00"` for a weekly one. */
  readonly start: string;
  readonly end: string;
  /** The days on which a daily session starts; all of them by default. */
  readonly days?: readonly Weekday[] | undefined;
  /** Dates on which a daily session does not start, such as `"2027-01-01"`. */
  readonly holidays?: readonly string[] | undefined;
  /** Such as `{ "2026-12-24": "13:00" }`. The period that is under way ends then. */
  readonly earlyCloses?: Readonly<Record<string, string>> | undefined;
  /** Whether the sequence numbers start again with each period; they do by default. */
  readonly reset?: boolean | undefined;
}

/** Milliseconds since 1970. The end is not part of it. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

interface Moment {
  /** Sunday is 0. Absent for every day. */
  readonly day: number | undefined;
  readonly time: number;
}

/** A checked schedule. */
export class Timetable {
  readonly resets: boolean;
  readonly #startZone: TimeZone;
  readonly #endZone: TimeZone;
  readonly #startDays: readonly number[];
  readonly #startTime: number;
  readonly #end: Moment;
  readonly #holidays: ReadonlySet<number>;
  readonly #earlyCloses: readonly number[];
  /** The last answer, which stands from then until the period ends. Zone arithmetic is slow, and every send asks. */
  #known: { readonly from: number; readonly period: Period } | undefined;

  constructor(schedule: Schedule) {
    refuseProblems(isSchedule(schedule, ["schedule"]));
    const { timeZone, endTimeZone = timeZone, days = WEEKDAYS, holidays = [], earlyCloses = {} } = schedule;
    const start = momentOf(schedule.start)!;
    this.resets = schedule.reset ?? true;
    this.#startZone = new TimeZone(timeZone);
    this.#endZone = new TimeZone(endTimeZone);
    this.#startDays = start.day === undefined ? days.map(weekdayNumber) : [start.day];
    this.#startTime = start.time;
    this.#end = momentOf(schedule.end)!;
    this.#holidays = new Set(holidays.map((date) => Date.parse(date)));
    this.#earlyCloses = Object.entries(earlyCloses).map(([date, time]) =>
      this.#endZone.instantOf(Date.parse(date) + momentOf(time)!.time),
    );
  }

  /** The period that holds this moment, or else the next one. */
  periodAt(now: number): Period {
    if (this.#known !== undefined && now >= this.#known.from && now < this.#known.period.end) return this.#known.period;
    const longest = (this.#end.day === undefined ? 2 : 8) * DAY;
    for (let midnight = this.#startZone.midnightBefore(now) - longest; ; midnight += DAY) {
      if (!this.#startDays.includes(new Date(midnight).getUTCDay()) || this.#holidays.has(midnight)) continue;
      const start = this.#startZone.instantOf(midnight + this.#startTime);
      const end = Math.min(this.#usualEnd(start), ...this.#earlyCloses.filter((close) => close > start));
      if (end > now) return (this.#known = { from: now, period: { start, end } }).period;
    }
  }

  /** Resolves once a period is under way, or the signal aborts. */
  async opening(clock: Clock, signal: AbortSignal): Promise<void> {
    for (let wait; !signal.aborted && (wait = this.periodAt(clock.now()).start - clock.now()) > 0;) {
      await sleep(clock, Math.min(wait, CHECK_INTERVAL), signal);
    }
  }

  #usualEnd(start: number): number {
    const { day, time } = this.#end;
    for (let midnight = this.#endZone.midnightBefore(start); ; midnight += DAY) {
      if (day !== undefined && day !== new Date(midnight).getUTCDay()) continue;
      const end = this.#endZone.instantOf(midnight + time);
      if (end > start) return end;
    }
  }
}

function momentOf(text: string): Moment | undefined {
  const [, day, hours, minutes, seconds = 0] = MOMENT.exec(text) ?? [];
  if (hours === undefined) return undefined;
  const time = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  return { day: day === undefined ? undefined : weekdayNumber(day), time };
}

function weekdayNumber(name: string): number {
  return WEEKDAYS.findIndex((weekday) => weekday.toLowerCase() === name.toLowerCase());
}

function isText(expected: string, fits: (text: string) => boolean): Check {
  return (value, path) =>
    typeof value === "string" && fits(value) ? [] : [problemAt(path, `must be ${expected}, not ${quoteValue(value)}`)];
}

const isMoment = isText('like "17:00" or "Fri 17:00"', (text) => MOMENT.test(text));
const isTimeOfDay = isText('like "13:00"', (text) => MOMENT.test(text) && !text.includes(" "));
// Date would take the 30th of February for a day in March.
const isDate = isText('a date like "2027-01-01"', (text) => new Date(text).toJSON() === `${text}T00:00:00.000Z`);

const SCHEDULE_CHECKS: Checks<Schedule> = {
  timeZone: required(isTimeZone),
  endTimeZone: isTimeZone,
  start: required(isMoment),
  end: required(isMoment),
  days: isListOf(isText(`one of ${WEEKDAYS.join(", ")}`, (name) => weekdayNumber(name) >= 0)),
  holidays: isListOf(isDate),
  earlyCloses: isMapOf((time, path) => [...isDate(path.at(-1), path), ...isTimeOfDay(time, path)]),
  reset: isBoolean,
};

export const isSchedule: Check = andThen(hasOptions(SCHEDULE_CHECKS), (value, path) =>
  contradictionsOf(value as Schedule, path),
);

function contradictionsOf(schedule: Schedule, path: OptionPath): OptionProblem[] {
  const [isWeekly, endsWeekly] = [schedule.start, schedule.end].map((text) => momentOf(text)!.day !== undefined);
  if (isWeekly !== endsWeekly) return [problemAt([...path, "start"], "and .end need a day each, or none")];
  if (schedule.days?.length === 0) return [problemAt([...path, "days"], "is empty")];
  const misplaced = (["days", "holidays"] as const).filter((key) => isWeekly && schedule[key] !== undefined);
  return misplaced.map((key) => problemAt([...path, key], "is only for a daily schedule"));
}
