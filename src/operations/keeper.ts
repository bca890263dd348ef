import type { Sender } from "../fix/policy.js";
import type { Venue } from "../fix/venue.js";
import { type Clock, sleep } from "../net/clock.js";
import { SessionError, asError } from "../net/errors.js";
import { type Session, type SessionEvent, type SessionId, StoreError } from "../session.js";
import type { ChosenStore } from "./file/stores.js";
import { type LogSettings, SessionLog } from "./log/session-log.js";

export interface KeeperPlan {
  readonly name: string;
  readonly id: SessionId;
  readonly venue: Venue;
  readonly role: Sender;
  readonly clock: Clock;
  readonly store: ChosenStore | undefined;
  readonly log: LogSettings | undefined;
  /** Absent where only the peer's Logon can open the session. */
  readonly open: (() => Promise<Session>) | undefined;
}

/** Adds a callback to a session, and gives the way to remove it. */
export type Subscription = (session: Session) => () => void;

/**
 * Keeps one session up. A session ends when its store is taken from it, so this opens the next as soon as the store
 * allows, and gives that the same callbacks and the same log.
 */
export class Keeper {
  readonly plan: KeeperPlan;
  readonly log: SessionLog | undefined;
  /** Resolves once there will be no further session. */
  readonly ended: Promise<undefined>;
  readonly #ending = new AbortController();
  readonly #subscriptions = new Map<Subscription, (() => void) | undefined>();
  #waiters: (() => void)[] = [];
  #session: Session | undefined;
  #last: Session | undefined;
  #obstacle: Error | undefined;
  #connectionError: string | undefined;
  #opening: Promise<void> | undefined;
  #isPaused: boolean;

  constructor(plan: KeeperPlan, isPaused: boolean) {
    this.plan = plan;
    this.#isPaused = isPaused;
    this.log = plan.log && new SessionLog(plan.log, plan);
    this.ended = new Promise((resolve) => this.#ending.signal.addEventListener("abort", () => resolve(undefined)));
  }

  /** Absent on a standby, and after the end. */
  get session(): Session | undefined {
    return this.#session;
  }

  /** The present session, or else the one before. */
  get last(): Session | undefined {
    return this.#last;
  }

  /** Why there is no session. */
  get obstacle(): Error | undefined {
    return this.#obstacle;
  }

  /** Why the last connection failed or ended, until the next Logon. */
  get connectionError(): string | undefined {
    return this.#connectionError;
  }

  get isStandby(): boolean {
    return this.#session === undefined && !this.hasEnded && this.#isHeldElsewhere(this.#obstacle);
  }

  get isPaused(): boolean {
    return this.#isPaused;
  }

  get hasEnded(): boolean {
    return this.#ending.signal.aborted;
  }

  /** Takes the store, or becomes a standby. Any other failure at the start is the caller's to know. */
  async open(): Promise<void> {
    if (this.plan.open === undefined || this.#session !== undefined || this.hasEnded) return;
    const error = await this.#tryToOpen();
    if (error === undefined) return;
    if (!this.#isHeldElsewhere(error)) throw error;
    this.#keepTrying(this.plan.store!.retryMilliseconds);
  }

  /** Also for a session that a listener has opened by itself. */
  adopt(session: Session): void {
    if (session === this.#session) return;
    [this.#session, this.#last, this.#obstacle] = [session, session, undefined];
    session.onEvent((event) => this.#note(event));
    this.log?.event("opened", { nextInbound: session.nextInbound, nextOutbound: session.nextOutbound });
    void session.closed.then((error) => session === this.#session && this.#closed(error));
    for (const subscription of this.#subscriptions.keys()) this.#subscriptions.set(subscription, subscription(session));
    if (this.#isPaused) void session.pause().catch(() => {});
    else session.resume();
    this.#wake();
  }

  subscribe(subscription: Subscription): () => void {
    this.#subscriptions.set(subscription, this.#session && subscription(this.#session));
    return () => {
      this.#subscriptions.get(subscription)?.();
      this.#subscriptions.delete(subscription);
    };
  }

  /** Waits for a session other than the one that is `done`. After the end there is none. */
  async next(done?: Session): Promise<Session | undefined> {
    while (!this.hasEnded && (this.#session === undefined || this.#session === done)) {
      await new Promise<void>((resolve) => this.#waiters.push(resolve));
    }
    return this.#session === done ? undefined : this.#session;
  }

  /** The session, for what cannot wait for one. */
  require(): Session {
    if (this.#session === undefined) throw this.absence();
    return this.#session;
  }

  absence(): SessionError {
    const why = this.hasEnded ? "It is closed." : (this.#obstacle?.message ?? "Its peer has not logged on.");
    return new SessionError("closed", `${this.plan.name} is not open in this process. ${why}`, {
      cause: this.#obstacle,
    });
  }

  /** A standby that is paused takes the session over all the same, and does not log on. */
  async pause(text?: string): Promise<void> {
    this.#isPaused = true;
    await this.#session?.pause(text);
  }

  resume(): void {
    if (this.hasEnded) throw this.absence();
    this.#isPaused = false;
    if (this.#session === undefined) this.#keepTrying(0);
    else this.#session.resume();
  }

  /** `stop` ends the present session, with a Logout or without. */
  async end(stop: (session: Session) => Promise<void>): Promise<void> {
    this.#ending.abort();
    await this.#opening;
    if (this.#session !== undefined) await stop(this.#session);
    this.#session = undefined;
    this.#wake();
    this.log?.close();
  }

  #note(event: SessionEvent): void {
    const { type, ...details } = event;
    this.log?.event(type, details);
    const isMeant = this.#isPaused || this.hasEnded || (event.type === "disconnected" && event.scheduled);
    if (event.type === "logon") this.#connectionError = undefined;
    if (event.type === "connect-failed" || event.type === "disconnected")
      this.#connectionError = isMeant ? undefined : event.error.message;
  }

  #closed(error: Error | undefined): void {
    [this.#session, this.#obstacle] = [undefined, error];
    if (error === undefined) void this.end(async () => {});
    // Anything else would only happen again, so it waits for `resume`.
    else if (error instanceof StoreError) this.#keepTrying(this.plan.store?.retryMilliseconds ?? 1000);
  }

  #keepTrying(firstDelay: number): void {
    const { clock, store, open } = this.plan;
    const { signal } = this.#ending;
    const loop = async (): Promise<void> => {
      await sleep(clock, firstDelay, signal);
      while (!signal.aborted && this.#session === undefined && (await this.#tryToOpen()) !== undefined) {
        await sleep(clock, store?.retryMilliseconds ?? 1000, signal);
      }
      this.#opening = undefined;
    };
    if (open !== undefined) this.#opening ??= loop();
  }

  async #tryToOpen(): Promise<Error | undefined> {
    try {
      const session = await this.plan.open!();
      if (this.hasEnded) await session.close();
      else this.adopt(session);
      return undefined;
    } catch (thrown) {
      const error = asError(thrown);
      const isNews =
        !this.hasEnded && (this.#isHeldElsewhere(error) ? !this.isStandby : error.message !== this.#obstacle?.message);
      if (isNews) this.log?.event(this.#isHeldElsewhere(error) ? "standby" : "open-failed", { error });
      return (this.#obstacle = error);
    }
  }

  #isHeldElsewhere(error: Error | undefined): boolean {
    return this.plan.store?.standby === true && error instanceof StoreError && error.code === "locked";
  }

  #wake(): void {
    for (const wake of this.#waiters.splice(0)) wake();
  }
}
