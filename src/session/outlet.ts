import { MsgType } from "../fix/tags.js";
import type { Outline } from "./composer.js";
import type { Core } from "./core.js";
import { SessionError, asError } from "../net/errors.js";
import { Queue } from "../net/queue.js";
import { resend } from "./resend.js";
import type { Connection } from "../net/transport.js";

/** More than this behind one resend means a peer that asks without listening. */
const MAX_DEFERRED = 10_000;

/** The sending half of one connection. New messages wait while old ones are being resent. */
export class Outlet {
  lastSentAt: number;
  /** When the connection last asked for writing to wait, if it still does. */
  congestedSince: number | undefined;
  isResending = false;
  isOpen = true;
  readonly #core: Core;
  readonly #connection: Connection;
  readonly #drop: (error: Error) => void;
  readonly #deferred = new Queue<() => void>();
  #backlogBytes = 0;
  #wakeResend: (() => void) | undefined;

  constructor(core: Core, connection: Connection, drop: (error: Error) => void) {
    this.#core = core;
    this.#connection = connection;
    this.#drop = drop;
    this.lastSentAt = core.clock.elapsed();
  }

  get isFree(): boolean {
    return !this.isResending && this.congestedSince === undefined;
  }

  /** Numbers and sends a session message, if the dictionary lets this side send its type. */
  send(outline: Outline): void {
    const { profile } = this.#core;
    if (!profile.maySend(outline.msgType)) return;
    // Signs of life overtake a resend, unless the peer would take their numbers for a fatal gap.
    const isSignOfLife = outline.msgType === MsgType.Heartbeat && profile.policy.onGap !== "logout";
    if (isSignOfLife) this.#post(outline);
    else this.afterResend(() => this.#post(outline));
  }

  /** Sends these numbers again, up to the last one used by the time that the resend starts. */
  resend(from: number, to: number): void {
    this.afterResend(() => {
      const last = Math.min(to, this.#core.ledger.nextOutbound - 1);
      if (from > last) return;
      this.isResending = true;
      resend(this.#core, this, from, last).then(
        () => this.#endResend(),
        (error: unknown) => {
          if (this.isOpen) this.#core.emit({ type: "store-failed", error: asError(error) });
          this.#drop(asError(error));
        },
      );
    });
  }

  afterResend(action: () => void): void {
    if (!this.isResending) action();
    else if (this.#deferred.length < MAX_DEFERRED) this.#deferred.push(action);
    else this.#drop(new SessionError("limit", `More than ${MAX_DEFERRED} replies are waiting behind a resend.`));
  }

  /** For bytes that are in the store, or that take no number. */
  write(bytes: Uint8Array): void {
    if (!this.isOpen) return;
    const { counters, clock } = this.#core;
    counters.messagesOut++;
    counters.bytesOut += bytes.length;
    this.lastSentAt = clock.elapsed();
    this.#core.log("out", bytes);
    if (!this.#connection.write(bytes)) this.congestedSince ??= this.lastSentAt;
  }

  /** Resolves when the connection takes more, or has closed. */
  drained(): Promise<void> {
    return new Promise((resolve) => (this.#wakeResend = resolve));
  }

  noteDrain(): void {
    this.congestedSince = undefined;
    this.#wakeResend?.();
    this.#core.release();
  }

  close(): void {
    this.isOpen = false;
    this.#wakeResend?.();
  }

  #post(outline: Outline): void {
    if (!this.isOpen) return;
    const { ledger, composer, clock, profile } = this.#core;
    try {
      const bytes = composer.compose(outline, ledger.nextOutbound, clock.now());
      this.#countBacklog(bytes.length);
      // A Reject may be all that the peer ever hears of its order, so it alone among session messages is resent.
      const isKept = outline.msgType === MsgType.Reject && !profile.conduct.neverResent?.includes(MsgType.Reject);
      ledger.post(bytes, isKept, this);
      this.lastSentAt = clock.elapsed();
    } catch (error) {
      this.#drop(asError(error));
    }
  }

  /** Session messages do not wait for room, so a peer could ask for them without end. */
  #countBacklog(size: number): void {
    const { ledger, settings } = this.#core;
    this.#backlogBytes = this.congestedSince !== undefined || ledger.isFull ? this.#backlogBytes + size : 0;
    if (this.#backlogBytes <= settings.maxWaitingBytes) return;
    throw new SessionError("limit", `More than maxWaitingBytes (${settings.maxWaitingBytes}) of replies are unsent.`);
  }

  #endResend(): void {
    this.isResending = false;
    while (this.isOpen && !this.isResending && this.#deferred.length > 0) this.#deferred.shift()!();
    this.#core.release();
  }
}
