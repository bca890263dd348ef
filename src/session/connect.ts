import type { Sender } from "../fix/policy.js";
import { InvalidMessageError } from "../fix/problem.js";
import type { Venue, VenueTypes } from "../fix/venue.js";
import { addressingOfInitiator } from "./addressing.js";
import { Dialer } from "../net/dialer.js";
import { type Destination, Endpoints, type ReconnectOptions } from "../net/endpoints.js";
import { Engine } from "./engine.js";
import { LogonRefusedError } from "./errors.js";
import type { Identity } from "./header-checks.js";
import { OpenSession } from "./open-session.js";
import type { LogonFields, LogonSource, SessionOptions } from "./options.js";
import type { Session } from "./session.js";
import { type Settings, settingsOf } from "./settings.js";

/** `logon` is needed where the venue's Logon has required fields of its own. */
type LogonOption<Fields> =
  Partial<Fields> extends Fields
    ? { readonly logon?: LogonSource<Fields> | undefined }
    : { readonly logon: LogonSource<Fields> };

interface InitiatorOptions {
  /** Needed unless the dictionary fixes it. */
  readonly targetCompId?: string | undefined;
  /** By default the dictionary's interval, or 30. */
  readonly heartbeatSeconds?: number | undefined;
  /** With `false`, the session closes when its connection does. */
  readonly reconnect?: ReconnectOptions | false | undefined;
}

export type ConnectOptions<Types extends VenueTypes = VenueTypes, Role extends Sender = "client"> = Destination &
  InitiatorOptions &
  SessionOptions<Types, Role> &
  LogonOption<LogonFields<Types, Role>>;

export interface InitiatorSession<
  Types extends VenueTypes = VenueTypes,
  Role extends Sender = "client",
> extends Session<Types, Role> {
  /** Logs out of the present connection, if any, and goes on at the endpoint of this name. */
  switchTo(name: string): Promise<void>;
}

/** Opens a session, and resolves once the Logons have been exchanged. From then on it reconnects by itself. */
export async function connect<Types extends VenueTypes, Role extends Sender = "client">(
  venue: Venue<Types>,
  typedOptions: { readonly as?: Role | undefined } & NoInfer<ConnectOptions<Types, Role>>,
): Promise<InitiatorSession<Types, Role>> {
  const options = typedOptions as unknown as ConnectOptions<VenueTypes, Sender>;
  const settings = settingsOf(venue as Venue, options, true);
  const heartbeat = checkedHeartbeat(settings, options);
  const endpoints = new Endpoints(options, options.reconnect || {}, settings.profile.policy.reconnectSeconds);
  const addressing = addressingOfInitiator(settings, options);
  options.signal?.throwIfAborted();
  const engine = new Engine(addressing, settings, await settings.store.open(addressing.id, options.signal));
  endpoints.resumeAt(engine.ledger.site);
  const dialer = dialerFor(engine, endpoints, options, addressing.identity, heartbeat);
  const loggedOn = firstLogon(engine, options.signal);
  void dialer.run().then((error) => error && engine.close(error));
  await loggedOn;
  const switchTo = async (name: string): Promise<void> => {
    dialer.switchTo(name);
    await engine.endConnection(undefined);
  };
  return Object.assign(new OpenSession(engine), { switchTo }) as unknown as InitiatorSession<Types, Role>;
}

function checkedHeartbeat({ profile, reset }: Settings, options: InitiatorOptions): number {
  const { resetOnLogon, newSession = "by-agreement" } = profile.policy;
  if (reset !== "never" && resetOnLogon === "forbidden" && newSession === "by-agreement") {
    throw new RangeError(`"${profile.venue.id}" does not let a Logon reset the sequence numbers.`);
  }
  const heartbeat = options.heartbeatSeconds ?? profile.defaultHeartbeat;
  const fault = profile.heartbeatFault(heartbeat);
  if (fault !== undefined) throw new RangeError(`${fault}.`);
  return heartbeat;
}

function dialerFor(
  engine: Engine,
  endpoints: Endpoints,
  options: InitiatorOptions,
  identity: Identity,
  heartbeat: number,
): Dialer {
  const { transport, clock, timetable, logonTimeout } = engine.settings;
  return new Dialer({
    endpoints,
    reconnect: options.reconnect,
    transport,
    clock,
    timetable,
    connectTimeout: logonTimeout,
    signal: engine.closing,
    failed: ({ host, port }, error) => engine.emit({ type: "connect-failed", address: `${host}:${port}`, error }),
    async use(connection, { site = "" }) {
      const logonsBefore = engine.counters.logons;
      const error = await engine.initiate(connection, site, identity, heartbeat);
      const isFinal =
        error instanceof InvalidMessageError ||
        error instanceof TypeError ||
        (error instanceof LogonRefusedError && error.isAboutCredentials);
      return { error, isFinal, hasLoggedOn: engine.counters.logons > logonsBefore };
    },
  });
}

/** Also ties the session's life to the signal. */
function firstLogon(engine: Engine, signal: AbortSignal | undefined): Promise<void> {
  const logout = (): void => void engine.logout(undefined);
  signal?.addEventListener("abort", logout, { once: true });
  if (signal?.aborted) logout();
  return new Promise((resolve, reject) => {
    engine.onLogon = resolve;
    void engine.closed.then((error) => {
      signal?.removeEventListener("abort", logout);
      reject(error ?? signal?.reason);
    });
  });
}
