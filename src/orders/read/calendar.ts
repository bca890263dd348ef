import type { TradingDay } from "../../fix/order-rules.js";
import { toDate } from "../../text/time.js";

const MINUTE = 60_000;
const DAY = 1440 * MINUTE;
const NOON = 720;
/** The length of `YYYYMMDD-HH:MM`. */
const TO_THE_MINUTE = 14;

/** Tells the trading day of a moment. A day is a number, counted from 1970. */
export class Calendar {
  readonly #zone: Intl.DateTimeFormat | undefined;
  /** What is added to the time on the wall to make a day start at midnight. */
  readonly #shift: number;
  #minute = "?";
  #day: number | undefined;

  constructor(day: TradingDay | undefined) {
    const [hours = 0, minutes = 0] = (day?.start ?? "00:00").split(":").map(Number);
    const start = hours * 60 + minutes;
    this.#shift = (start >= NOON ? DAY : 0) - start * MINUTE;
    this.#zone = day && new Intl.DateTimeFormat("en-US", { timeZone: day.timeZone, timeZoneName: "longOffset" });
  }

  dayAt(instant: number): number {
    const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(this.#zone?.format(instant) ?? "") ?? [];
    const offset = (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE;
    return Math.floor((instant + offset + this.#shift) / DAY);
  }

  /** The day of a FIX timestamp; `undefined` for other text. */
  dayOf(timestamp: string): number | undefined {
    const minute = timestamp.slice(0, TO_THE_MINUTE);
    if (minute === this.#minute) return this.#day;
    try {
      this.#day = this.dayAt(toDate(`${minute}:00`).getTime());
    } catch {
      return undefined;
    }
    this.#minute = minute;
    return this.#day;
  }
}

/** `YYYYMMDD` */
export function dateOf(day: number): string {
  return new Date(day * DAY).toISOString().slice(0, 10).replaceAll("-", "");
}

/** Weeks start on Sunday, and the first day of 1970 was a Thursday. */
export function weekOf(day: number): number {
  return Math.floor((day + 4) / 7);
}
