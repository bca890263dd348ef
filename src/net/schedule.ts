import { type Clock, sleep } from "./clock.js";

const WEEKDAYS = ["Sun", "Mon", "Tue", "Wed", "Thu", "Fri", "Sat"] as const;
const MOMENT = /^(?:([a-z]{3}) )?([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?$/i;
const DAY = 86_400_000;

/** The longest sleep before the schedule is held against the clock again, which may have been set meanwhile. */
const CHECK_INTERVAL = 60_000;

export type Weekday = (typeof WEEKDAYS)[number];

/** When a session runs. An end that is not after the start falls on the next day, or in the next week. */
export interface Schedule {
  /** Such as `"America/New_York"`. */
  readonly timeZone: string;
  /** `"08:00"` or `"08:00:30"` for a daily session, `"Sun 17:00"` for a weekly one. */
  readonly start: string;
  readonly end: string;
  /** The days on which a daily session starts; all of them by default. */
  readonly days?: readonly Weekday[] | undefined;
  /** Whether the sequence numbers start again with each period; they do by default. */
  readonly reset?: boolean | undefined;
}

/** Milliseconds since 1970. The end is not part of it. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

/** A checked schedule. */
export class Timetable {
  readonly resets: boolean;
  readonly #zone: Intl.DateTimeFormat;
  readonly #startDays: readonly number[];
  /** From the midnight that starts the first day, on the wall clock. */
  readonly #start: number;
  readonly #end: number;

  constructor({ timeZone, start, end, days, reset = true }: Schedule) {
    const [from, to] = [parseMoment("start", start), parseMoment("end", end)];
    const weekly = from.day !== undefined;
    if (weekly !== (to.day !== undefined)) throw new RangeError("schedule.start and .end need a day each, or none.");
    if (weekly && days !== undefined) throw new RangeError("schedule.days is only for a daily schedule.");
    if (days?.length === 0) throw new RangeError("schedule.days is empty.");
    const cycle = weekly ? 7 * DAY : DAY;
    const length = (((to.day ?? 0) - (from.day ?? 0)) * DAY + to.time - from.time + cycle) % cycle;
    this.resets = reset;
    this.#zone = zoneFormat(timeZone);
    this.#startDays = from.day !== undefined ? [from.day] : (days ?? WEEKDAYS).map((day) => weekdayNumber("days", day));
    this.#start = from.time;
    this.#end = from.time + (length === 0 ? cycle : length);
  }

  /** The period that holds this moment, or else the next one. */
  periodAt(now: number): Period {
    const today = Math.floor((now + this.#offsetAt(now)) / DAY) * DAY;
    for (let midnight = today - Math.ceil(this.#end / DAY) * DAY; ; midnight += DAY) {
      if (!this.#startDays.includes(new Date(midnight).getUTCDay())) continue;
      const end = this.#instantOf(midnight + this.#end);
      if (end > now) return { start: this.#instantOf(midnight + this.#start), end };
    }
  }

  /** Resolves once a period is under way, or the signal aborts. */
  async opening(clock: Clock, signal: AbortSignal): Promise<void> {
    for (let wait; !signal.aborted && (wait = this.periodAt(clock.now()).start - clock.now()) > 0;) {
      await sleep(clock, Math.min(wait, CHECK_INTERVAL), signal);
    }
  }

  /** Calls back at the end of every period, until the signal aborts. */
  atEachEnd(clock: Clock, signal: AbortSignal, callback: () => void): void {
    let { end } = this.periodAt(clock.now());
    let cancel: () => void;
    const watch = (): void => {
      const now = clock.now();
      const hasEnded = now >= end;
      ({ end } = this.periodAt(now));
      cancel = clock.after(Math.min(end - now, CHECK_INTERVAL), watch);
      if (hasEnded) callback();
    };
    signal.addEventListener("abort", () => cancel(), { once: true });
    watch();
  }

  /** A time that comes twice is the first; one that the clocks skip is as much later as they jump. */
  #instantOf(wallTime: number): number {
    const [before, after] = [this.#offsetAt(wallTime - DAY), this.#offsetAt(wallTime + DAY)];
    const holds = (offset: number): boolean => this.#offsetAt(wallTime - offset) === offset;
    return wallTime - (holds(before) || !holds(after) ? before : after);
  }

  #offsetAt(instant: number): number {
    const [, sign, hours = 0, minutes = 0] = /GMT(?:([+-])(\d\d):(\d\d))?/.exec(this.#zone.format(instant))!;
    return (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  }
}

function zoneFormat(timeZone: string): Intl.DateTimeFormat {
  try {
    // Without a zone, Intl would take the machine's.
    return new Intl.DateTimeFormat("en-US", { timeZone: timeZone ?? "", timeZoneName: "longOffset" });
  } catch {
    throw new RangeError(`schedule.timeZone must be a name like "America/New_York", not ${JSON.stringify(timeZone)}.`);
  }
}

function parseMoment(key: string, text: string): { day: number | undefined; time: number } {
  const [, day, hours, minutes, seconds = 0] = MOMENT.exec(text) ?? [];
  if (hours === undefined) {
    throw new RangeError(`schedule.${key} must be like "17:00" or "Fri 17:00", not ${JSON.stringify(text)}.`);
  }
  const time = ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000;
  return { day: day === undefined ? undefined : weekdayNumber(key, day), time };
}

function weekdayNumber(key: string, name: string): number {
  const day = WEEKDAYS.findIndex((weekday) => weekday.toLowerCase() === name.toLowerCase());
  if (day < 0) throw new RangeError(`schedule.${key} has ${JSON.stringify(name)}; days are ${WEEKDAYS.join(", ")}.`);
  return day;
}
