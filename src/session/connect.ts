import type { Sender } from "../fix/policy.js";
import type { Venue, VenueTypes } from "../fix/venue.js";
import type { Destination, ReconnectOptions } from "../net/endpoints.js";
import { refuseProblems } from "../text/option-checks.js";
import { Engine } from "./engine.js";
import { Initiator } from "./initiator.js";
import { OpenSession } from "./open-session.js";
import type { LogonFields, LogonSource, SessionOptions } from "./options.js";
import { onAbort } from "./outbound/on-abort.js";
import type { Session } from "./session.js";
import { addressingOfInitiator } from "./setup/addressing.js";
import { checkConnectOptions } from "./setup/check-options.js";
import { settingsOf } from "./setup/settings.js";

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
  const { signal } = typedOptions;
  const { session, initiator } = await open(venue as Venue, typedOptions as unknown as ConnectOptions, false);
  await new Promise<void>((resolve, reject) => {
    const stopListening = session.onEvent(({ type }) => type === "logon" && (stopListening(), resolve()));
    void session.closed.then((error) => reject(error ?? signal?.reason));
    if (signal?.aborted !== true) initiator.start();
  });
  return session as unknown as InitiatorSession<Types, Role>;
}

/**
 * Opens a session's store and gives the session, paused, so that it can be watched and set before it dials. After
 * `resume` it keeps trying. Where `connect` would close for good, over its numbers or its credentials, it pauses.
 */
export async function createSession<Types extends VenueTypes, Role extends Sender = "client">(
  venue: Venue<Types>,
  typedOptions: { readonly as?: Role | undefined } & NoInfer<ConnectOptions<Types, Role>>,
): Promise<InitiatorSession<Types, Role>> {
  const { session } = await open(venue as Venue, typedOptions as unknown as ConnectOptions, true);
  return session as unknown as InitiatorSession<Types, Role>;
}

async function open(
  venue: Venue,
  options: ConnectOptions,
  startsPaused: boolean,
): Promise<{ session: OpenSession; initiator: Initiator }> {
  refuseProblems(checkConnectOptions(venue, options));
  const { signal } = options;
  const settings = settingsOf(venue, options, true);
  const addressing = addressingOfInitiator(settings, options);
  signal?.throwIfAborted();
  const engine = await Engine.open(addressing, settings, signal, startsPaused);
  const initiator = new Initiator(engine, addressing, options, startsPaused);
  const logout = (): void => void engine.logout(undefined);
  if (signal?.aborted) logout();
  else if (signal !== undefined) void engine.closed.then(onAbort(signal, logout));
  const switchTo = (name: string): Promise<void> => initiator.switchTo(name);
  return { session: Object.assign(new OpenSession(engine), { switchTo }), initiator };
}
