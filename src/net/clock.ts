/** Time, as a session sees it. All values are milliseconds. */
export interface Clock {
  /** Since 1970, for timestamps and schedules. */
  now(): number;
  /** Since any fixed moment, for intervals. It never jumps when the time of day is corrected. */
  elapsed(): number;
  /** Calls back once, and gives the way to cancel that. */
  after(delay: number, callback: () => void): () => void;
}

/** Node runs a longer timer at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

export const systemClock: Clock = {
  now: () => Date.now(),
  elapsed: () => performance.now(),
  after(delay, callback) {
    const timer = setTimeout(callback, Math.min(Math.ceil(delay), LONGEST_TIMER));
    return () => clearTimeout(timer);
  },
};

/** Resolves after the delay, or as soon as the signal aborts. */
export function sleep(clock: Clock, delay: number, signal?: AbortSignal): Promise<void> {
  if (signal?.aborted) return Promise.resolve();
  return new Promise((resolve) => {
    const wake = (): void => {
      cancel();
      signal?.removeEventListener("abort", wake);
      resolve();
    };
    const cancel = clock.after(delay, wake);
    signal?.addEventListener("abort", wake);
  });
}
