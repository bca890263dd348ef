import type { Line } from "./line.js";

/** What the venue sends again and again. All of a session's flows keep one beat. */
export class Subscriptions {
  /** How many beats there have been. */
  beat = 0;
  readonly #line: Line;
  readonly #steps = new Map<string, { readonly step: () => void; readonly lasts: "connection" | "session" }>();
  #stopBeat: (() => void) | undefined;

  constructor(line: Line) {
    this.#line = line;
    line.session.onEvent(({ type }) => {
      if (type !== "disconnected") return;
      for (const [key, { lasts }] of this.#steps) if (lasts === "connection") this.end(key);
    });
  }

  get keys(): string[] {
    return [...this.#steps.keys()];
  }

  /** A flow pauses while the client is away, so that nothing piles up for one that never returns. */
  start(key: string, lasts: "connection" | "session", step: () => void): void {
    const { timers, stage, session } = this.#line;
    // A request may be handled after the connection that brought it has gone.
    if (lasts === "connection" && session.state === "disconnected") return;
    this.#steps.set(key, { step, lasts });
    this.#stopBeat ??= timers.every(stage.settings.reportInterval, () => {
      if (session.state !== "ready" || this.#line.congestion !== undefined) return;
      this.beat++;
      for (const each of this.#steps.values()) each.step();
    });
  }

  end(key: string): void {
    this.#steps.delete(key);
    if (this.#steps.size > 0) return;
    this.#stopBeat?.();
    this.#stopBeat = undefined;
  }
}
