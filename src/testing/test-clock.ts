import { setImmediate as nextTurn } from "node:timers/promises";
import type { Clock } from "../net/clock.js";
import { quoteValue } from "../text/wording.js";

const WEEK = 7 * 86_400_000;
/** Two ends that answer each other for ever never come to rest. */
const MAX_SETTLING_TURNS = 10_000;

interface Timer {
  readonly at: number;
  readonly callback: () => void;
}

/** Time that moves only when a test moves it. */
export class TestClock implements Clock {
  #epoch: number;
  #elapsed = 0;
  /** The next one is last. */
  readonly #timers: Timer[] = [];
  /** Whatever works looks at the clock, so a turn of the event loop without a look means that all is at rest. */
  #wasRead = false;

  /** The default is a Monday morning. */
  constructor(start: string | Date = "2026-03-02T09:00:00Z") {
    this.#epoch = instantOf(start);
  }

  now(): number {
    return Math.floor(this.#epoch + this.elapsed());
  }

  elapsed(): number {
    this.#wasRead = true;
    return this.#elapsed;
  }

  after(delay: number, callback: () => void): () => void {
    const timer = { at: this.elapsed() + Math.max(delay, 0), callback };
    const timers = this.#timers;
    timers.splice(timers.findLastIndex(({ at }) => at > timer.at) + 1, 0, timer);
    return () => {
      const index = timers.lastIndexOf(timer);
      if (index >= 0) timers.splice(index, 1);
    };
  }

  get pendingTimers(): number {
    return this.#timers.length;
  }

  /** Changes the time of day and runs no timer, as a time server does, or the waking of a suspended host. */
  set(time: string | Date): void {
    this.#epoch = instantOf(time) - this.#elapsed;
  }

  /** Lets all work finish that needs no time to pass. It does not wait for a disk or a database. */
  async settle(): Promise<void> {
    for (let turn = 0; turn < MAX_SETTLING_TURNS; turn++) {
      this.#wasRead = false;
      await nextTurn();
      if (!this.#wasRead) return;
    }
  }

  /** Runs the next timer at once, if one is due by that reading of `elapsed`. */
  step(limit = Infinity): boolean {
    if (this.#timers.length === 0 || this.#timers.at(-1)!.at > limit) return false;
    const { at, callback } = this.#timers.pop()!;
    this.#elapsed = Math.max(this.#elapsed, at);
    callback();
    return true;
  }

  /** Runs each timer at its time, and settles before the next. */
  async advance(milliseconds: number): Promise<void> {
    if (!Number.isFinite(milliseconds) || milliseconds < 0) {
      throw new RangeError(`The clock cannot advance by ${quoteValue(milliseconds)} milliseconds.`);
    }
    const end = this.#elapsed + milliseconds;
    do await this.settle();
    while (this.step(end));
    this.#elapsed = Math.max(this.#elapsed, end);
  }

  advanceTo(time: string | Date): Promise<void> {
    return this.advance(instantOf(time) - this.now());
  }

  /** Advances no further than the promise needs. Rejects if that is more than the limit, a week by default. */
  async advanceUntil<T>(promise: Promise<T>, limitMilliseconds = WEEK): Promise<T> {
    let isSettled = false;
    const note = (): void => void (isSettled = true);
    promise.then(note, note);
    const end = this.#elapsed + limitMilliseconds;
    do await this.settle();
    while (!isSettled && this.step(end));
    if (isSettled) return promise;
    throw new Error(`The promise did not settle within ${limitMilliseconds / 1000} seconds of the test's clock.`);
  }
}

/** A time without a zone would be the machine's, and the test would differ from one to the next. */
function instantOf(time: string | Date): number {
  const instant = typeof time !== "string" || /(Z|[+-]\d\d:\d\d)$/.test(time) ? new Date(time).getTime() : Number.NaN;
  if (!Number.isNaN(instant)) return instant;
  throw new RangeError(`A time must be a Date or be like "2026-03-02T09:00:00Z", not ${quoteValue(time)}.`);
}
