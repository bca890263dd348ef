import { type Clock, sleep } from "./clock.js";
import type { Endpoint, Endpoints, ReconnectOptions } from "./endpoints.js";
import { SessionError, asError } from "./errors.js";
import type { Timetable } from "./schedule.js";
import type { Connection, Transport } from "./transport.js";

export interface Outcome {
  /** Why the connection ended, or could not be made. */
  readonly error: Error;
  readonly hasLoggedOn: boolean;
  /** Trying again would not help. */
  readonly isFinal: boolean;
}

export interface DialerSpec {
  readonly endpoints: Endpoints;
  readonly reconnect: ReconnectOptions | false | undefined;
  readonly transport: Transport;
  readonly clock: Clock;
  readonly connectTimeout: number;
  readonly timetable?: Timetable | undefined;
  /** Ends the dialling. */
  readonly signal: AbortSignal;
  /** Runs the protocol until the connection is over. */
  use(connection: Connection, endpoint: Endpoint): Promise<Outcome>;
  failed(endpoint: Endpoint, error: Error): void;
}

/** Keeps a connection up: dials, backs off, and keeps to the schedule. It knows no protocol. */
export class Dialer {
  readonly #spec: DialerSpec;
  /** Aborted to cut short the wait or the attempt at hand. */
  #turn = new AbortController();

  constructor(spec: DialerSpec) {
    this.#spec = spec;
    spec.signal.addEventListener("abort", () => this.#turn.abort(), { once: true });
  }

  /** Takes effect once the connection at hand, if any, has ended. */
  switchTo(name: string): void {
    this.#spec.endpoints.switchTo(name);
    this.#turn.abort();
  }

  /** Resolves with the error that made it give up, or with nothing when the signal aborts. */
  async run(): Promise<Error | undefined> {
    const { endpoints, reconnect, clock, signal } = this.#spec;
    const keepsTrying = (hasEverLoggedOn: boolean): boolean =>
      reconnect !== false && (hasEverLoggedOn || reconnect?.fromStart === true);
    for (let hasEverLoggedOn = false; !signal.aborted;) {
      const turn = (this.#turn = new AbortController()).signal;
      await this.#spec.timetable?.opening(clock, turn);
      const { error, hasLoggedOn, isFinal } = await this.#attempt(endpoints.current, turn);
      hasEverLoggedOn ||= hasLoggedOn;
      if (turn.aborted) continue;
      const delay = hasLoggedOn ? endpoints.noteSuccess() : endpoints.noteFailure();
      if (isFinal || (!keepsTrying(hasEverLoggedOn) && (hasLoggedOn || endpoints.isExhausted))) return error;
      if (delay > 0) await sleep(clock, delay, turn);
    }
    return undefined;
  }

  async #attempt(endpoint: Endpoint, turn: AbortSignal): Promise<Outcome> {
    let connection: Connection;
    try {
      connection = await this.#dial(endpoint, turn);
    } catch (thrown) {
      if (!turn.aborted) this.#spec.failed(endpoint, asError(thrown));
      return { error: asError(thrown), hasLoggedOn: false, isFinal: false };
    }
    return this.#spec.use(connection, endpoint);
  }

  async #dial(endpoint: Endpoint, turn: AbortSignal): Promise<Connection> {
    const { transport, clock, connectTimeout } = this.#spec;
    turn.throwIfAborted();
    const attempt = new AbortController();
    const giveUp = (): void => attempt.abort();
    turn.addEventListener("abort", giveUp, { once: true });
    const cancel = clock.after(connectTimeout, () => {
      const text = `No connection to ${endpoint.host}:${endpoint.port} within ${connectTimeout / 1000} seconds.`;
      attempt.abort(new SessionError("timeout", text));
    });
    const connection = await transport.dial(endpoint, attempt.signal).finally(() => {
      cancel();
      turn.removeEventListener("abort", giveUp);
    });
    if (turn.aborted) connection.destroy();
    turn.throwIfAborted();
    return connection;
  }
}
