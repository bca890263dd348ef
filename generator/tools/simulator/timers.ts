import type { Settings } from "./settings.js";

/** Timers that all stop together. A delay of `Infinity` never ends, and a step that throws is reported. */
export class Timers {
  readonly #settings: Pick<Settings, "clock" | "fail">;
  readonly #pending = new Set<() => void>();
  #isStopped = false;

  constructor(settings: Pick<Settings, "clock" | "fail">) {
    this.#settings = settings;
  }

  /** Gives the way to cancel the step. */
  after(delay: number, step: () => void): () => void {
    if (this.#isStopped || delay === Infinity) return () => {};
    const cancel = (): void => {
      this.#pending.delete(cancel);
      cancelTimer();
    };
    const cancelTimer = this.#settings.clock.after(delay, () => {
      this.#pending.delete(cancel);
      try {
        step();
      } catch (error) {
        this.#settings.fail(error);
      }
    });
    this.#pending.add(cancel);
    return cancel;
  }

  /** Repeats the step until it is cancelled or throws. */
  every(interval: number, step: () => void): () => void {
    const repeat = (): void => {
      step();
      cancel = this.after(interval, repeat);
    };
    let cancel = this.after(interval, repeat);
    return () => cancel();
  }

  stop(): void {
    this.#isStopped = true;
    for (const cancel of this.#pending) cancel();
  }
}
