import type { Period } from "../net/schedule.js";
import type { Settings } from "./setup/settings.js";

/** The longest sleep before the schedule is held against the clock again, which may have been set meanwhile. */
const CHECK_INTERVAL = 60_000;
/** By this much the two ends may differ on when a period starts or ends. */
const CLOCK_DIFFERENCE = 120_000;
const ALWAYS: Period = { start: -Infinity, end: Infinity };

export const END_OF_PERIOD = "End of the scheduled session";

export interface ScheduleOwner {
  closingSoon(closesAt: Date): void;
  ended(): void;
}

/** Knows the period at hand, and notices its end by a timer or when it is asked, whichever comes first. */
export class ScheduleWatch {
  readonly #settings: Settings;
  readonly #owner: ScheduleOwner;
  #period: Period;
  #lastEnd = -Infinity;
  #noticedEnd = -Infinity;
  #cancelTimer: (() => void) | undefined;
  #isStopped = false;

  constructor(settings: Settings, owner: ScheduleOwner) {
    this.#settings = settings;
    this.#owner = owner;
    this.#period = settings.timetable?.periodAt(settings.clock.now()) ?? ALWAYS;
    if (settings.timetable !== undefined) this.#arm();
  }

  /** The start of the period that is under way, or else of the next. */
  get start(): number {
    return this.#period.start;
  }

  get end(): number {
    return this.#period.end;
  }

  get isOpen(): boolean {
    if (this.#period === ALWAYS) return true;
    const now = this.#settings.clock.now();
    const { start, end } = this.#period;
    if (now >= start && now < end) return true;
    this.#period = this.#settings.timetable!.periodAt(now);
    if (now >= end) {
      this.#lastEnd = end;
      this.#owner.ended();
    }
    return now >= this.#period.start;
  }

  /** The peer may be in another period than this side. */
  get isNearBoundary(): boolean {
    const now = this.#settings.clock.now();
    const { start, end } = this.#period;
    return [start, end, this.#lastEnd].some((moment) => Math.abs(now - moment) <= CLOCK_DIFFERENCE);
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancelTimer?.();
  }

  #arm(): void {
    const { clock, closingNotice } = this.#settings;
    const { start, end } = this.#period;
    const due = end === this.#noticedEnd ? end : Math.max(start, end - closingNotice);
    this.#cancelTimer = clock.after(Math.max(0, Math.min(due - clock.now(), CHECK_INTERVAL)), () => {
      const isNoticeDue = this.isOpen && clock.now() >= this.#period.end - closingNotice;
      // The end of the period may have made the application close the session.
      if (this.#isStopped) return;
      const isNew = isNoticeDue && this.#noticedEnd !== this.#period.end;
      if (isNew) this.#noticedEnd = this.#period.end;
      this.#arm();
      if (isNew) this.#owner.closingSoon(new Date(this.#noticedEnd));
    });
  }
}
