import type { Clock } from "../../../../src/net/clock.js";

/** The sessions' clock. A message may repeat its SendingTime in its body, so both are of the moment when it was built. */
export class HeldClock implements Clock {
  readonly #inner: Clock;
  #held: number | undefined;

  constructor(inner: Clock) {
    this.#inner = inner;
  }

  now(): number {
    return this.#held ?? this.#inner.now();
  }

  elapsed(): number {
    return this.#inner.elapsed();
  }

  after(delay: number, callback: () => void): () => void {
    return this.#inner.after(delay, callback);
  }

  /** Shows this time of day while the step runs. */
  at<Result>(time: number | undefined, step: () => Result): Result {
    this.#held = time;
    try {
      return step();
    } finally {
      this.#held = undefined;
    }
  }
}
