import { InvalidMessageError } from "../fix/problem.js";
import { Dialer, type Outcome } from "../net/dialer.js";
import { Endpoints } from "../net/endpoints.js";
import type { Connection } from "../net/transport.js";
import type { ConnectOptions } from "./connect.js";
import type { Engine } from "./engine.js";
import { LogonRefusedError, hasCode } from "./errors.js";
import type { Addressing } from "./setup/addressing.js";

/** Where a venue drops a Logon that is too low without a word, unanswered Logons raise our number only this far. */
const MAX_UNANSWERED = 3;

/** Keeps a session connected while it runs, and decides which failures are worth another try. */
export class Initiator {
  readonly #engine: Engine;
  readonly #addressing: Addressing;
  readonly #options: ConnectOptions;
  readonly #endpoints: Endpoints;
  /** A stop pauses the session for an operator, where otherwise it would close it. */
  readonly #staysOpen: boolean;
  #dialer: Dialer | undefined;
  #dialling = new AbortController();
  #finished = Promise.resolve();
  /** By site: the Logons without an answer since the last with one, and whether the peer has counted them. */
  readonly #unanswered = new Map<string, { count: number; areCounted: boolean }>();

  constructor(engine: Engine, addressing: Addressing, options: ConnectOptions, staysOpen: boolean) {
    const { settings, series } = engine.parts;
    this.#engine = engine;
    this.#addressing = addressing;
    this.#options = options;
    this.#staysOpen = staysOpen;
    this.#endpoints = new Endpoints(options, options.reconnect || {}, settings.profile.policy.reconnectSeconds);
    this.#endpoints.resumeAt(series.site);
    engine.onLife = ({ name }) => (name === "running" ? this.start() : this.#dialling.abort());
  }

  start(): void {
    const { signal } = (this.#dialling = new AbortController());
    this.#finished = this.#finished.then(() => this.#dial(signal));
  }

  async switchTo(name: string): Promise<void> {
    (this.#dialer ?? this.#endpoints).switchTo(name);
    await this.#engine.endConnection(undefined);
  }

  async #dial(signal: AbortSignal): Promise<void> {
    const { settings, reporter } = this.#engine.parts;
    const { transport, clock, timetable, logonTimeout: connectTimeout } = settings;
    const { reconnect = {} } = this.#options;
    const fromStart = reporter.counters.logons > 0 || ((reconnect && reconnect.fromStart) ?? this.#staysOpen);
    const mistake = signal.aborted ? undefined : this.#logonMistake();
    let isStop = mistake !== undefined;
    this.#dialer = new Dialer({
      ...{ transport, clock, timetable, connectTimeout, signal, endpoints: this.#endpoints },
      reconnect: reconnect && { ...reconnect, fromStart },
      failed: ({ host, port }, error) => reporter.emit({ type: "connect-failed", address: `${host}:${port}`, error }),
      use: async (socket, { site = "" }) => {
        const outcome = await this.#use(socket, site);
        isStop = outcome.isFinal;
        return outcome;
      },
    });
    const error = mistake ?? (await this.#dialer.run());
    if (error !== undefined)
      await (isStop && this.#staysOpen ? this.#engine.pause(undefined, error) : this.#engine.close(error));
  }

  /** Fixed Logon fields were checked with the options. Those of a function are checked here, before it dials. */
  #logonMistake(): Error | undefined {
    const { settings, series, outbound, logonFields } = this.#engine.parts;
    if (typeof settings.logon !== "function") return undefined;
    const seqNum = series.endsAtLogon || series.isOutdated ? 1 : outbound.next;
    try {
      logonFields.check(this.#addressing.composer, this.#heartbeat, seqNum);
      return undefined;
    } catch (error) {
      return isHopeless(error as Error) ? (error as Error) : undefined;
    }
  }

  get #heartbeat(): number {
    return this.#options.heartbeatSeconds ?? this.#engine.parts.settings.profile.defaultHeartbeat;
  }

  async #use(socket: Connection, site: string): Promise<Outcome> {
    const { settings, series, outbound } = this.#engine.parts;
    const { profile } = settings;
    const unanswered = this.#unanswered.get(site) ?? { count: 0, areCounted: false };
    const opening = { heartbeat: this.#heartbeat, site, firstAtSite: unanswered.areCounted ? unanswered.count + 1 : 1 };
    const connection = this.#engine.attach(socket, profile.newFramer(), this.#addressing, ({ logons }) =>
      logons.open(opening),
    );
    const error = await connection.ended;
    const [hasLoggedOn, last] = [connection.inSession !== undefined, connection.lastState];
    if (hasLoggedOn) this.#unanswered.clear();
    else if (last.name === "logon-sent") {
      this.#unanswered.set(site, { ...unanswered, count: unanswered.count + 1 });
      const mayBeTooLow = last.newSeriesAt === undefined && profile.policy.silentRefusals.includes("sequence");
      if (mayBeTooLow && unanswered.count >= MAX_UNANSWERED) outbound.takeBack(last.seqNum);
    }
    if (!hasCode(error, "sequence")) return { error, hasLoggedOn, isFinal: isHopeless(error) };
    // The other site may yet come back, and near a period's start or end the peer's clock may merely differ.
    const mayResolve = site !== series.site || this.#engine.schedule.isNearBoundary;
    if (site !== series.site) this.#unanswered.set(site, { ...unanswered, areCounted: true });
    return { error, hasLoggedOn, isFinal: !mayResolve };
  }
}

/** The same Logon would fail again, and could lock the account. */
function isHopeless(error: Error): boolean {
  return (
    error instanceof InvalidMessageError ||
    error instanceof TypeError ||
    (error instanceof LogonRefusedError && error.isAboutCredentials)
  );
}
