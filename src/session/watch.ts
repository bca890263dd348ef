import type { Core } from "./core.js";
import { SessionError } from "../net/errors.js";
import { type Link, disconnection } from "./link.js";
import type { Liveness } from "./liveness.js";

/** The longest time between two checks. */
const TICK = 1000;
/** A timer this late means that the process stood still, and that what the peer sent meanwhile is still unread. */
const STALL = 250;

/** The one timer of a conversation, and the pausing of its input. */
export class Watch {
  readonly #core: Core;
  readonly #link: Link;
  readonly #liveness: Liveness;
  readonly #check: (now: number, isHeldUp: boolean) => void;
  #cancel: (() => void) | undefined;
  #isStopped = false;
  #isPaused = false;
  #resumedAt = -Infinity;

  /** `check` runs at every tick. `isHeldUp`: this side is the cause of any delay. */
  constructor(core: Core, link: Link, liveness: Liveness, check: (now: number, isHeldUp: boolean) => void) {
    this.#core = core;
    this.#link = link;
    this.#liveness = liveness;
    this.#check = check;
    this.#arm(false);
  }

  stop(): void {
    this.#isStopped = true;
    this.#cancel?.();
  }

  pauseReading(): void {
    if (this.#isPaused) return;
    this.#isPaused = true;
    this.#link.connection.pause();
    this.#core.release();
  }

  resumeReading(): void {
    if (!this.#isPaused) return;
    this.#isPaused = false;
    this.#resumedAt = this.#core.clock.elapsed();
    this.#liveness.noteHeard(this.#resumedAt);
    this.#link.connection.resume();
  }

  hasPausedWithin(duration: number): boolean {
    return this.#isPaused || this.#core.clock.elapsed() - this.#resumedAt <= duration;
  }

  #arm(followsStall: boolean): void {
    const { clock } = this.#core;
    const armedAt = clock.elapsed();
    const delay = Math.max(1, Math.min(this.#liveness.nextDeadline - armedAt, TICK));
    this.#cancel = clock.after(delay, () => {
      const now = clock.elapsed();
      const hasStalled = !followsStall && now - armedAt - delay > STALL;
      if (!hasStalled) this.#tick(now);
      if (!this.#isStopped) this.#arm(hasStalled);
    });
  }

  #tick(now: number): void {
    const [link, liveness] = [this.#link, this.#liveness];
    if (this.#isPaused) liveness.noteHeard(now);
    const blockage = this.#blockage(now);
    if (blockage !== undefined) return link.drop(new SessionError("limit", blockage));
    if (liveness.isSilent(now)) {
      const saysWhy = this.#core.profile.conduct.heartbeat?.onTimeout === "logout";
      return saysWhy ? link.fail(liveness.silenceText) : link.drop(disconnection(liveness.silenceText));
    }
    this.#check(now, this.#isPaused || link.outlet.isResending);
    if (!this.#isStopped) liveness.act(now);
  }

  #blockage(now: number): string | undefined {
    const { profile, heldCount } = this.#core;
    const blockedFor = now - (this.#link.outlet.congestedSince ?? now);
    const { maxUnread = Infinity } = profile.conduct;
    if (blockedFor >= TICK && heldCount > maxUnread)
      return `More than maxUnread (${maxUnread}) messages wait for the peer to read`;
    return blockedFor >= this.#liveness.patience
      ? `The peer has not read for ${this.#liveness.patience / 1000} seconds`
      : undefined;
  }
}
