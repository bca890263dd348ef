import type { Sender } from "../fix/policy.js";
import type { Venue, VenueTypes } from "../fix/venue.js";
import type { Clock, ConnectOptions, Counters, DialAddress, ListenOptions, Transport } from "../session.js";
import type { GatewaySession, GatewayStatus } from "./gateway-session.js";

/** The types of all the venues that a gateway was given. */
export type TypesOf<Venues> = NonNullable<Extract<Venues[keyof Venues], { types?: VenueTypes }>["types"]>;

/** Options that a file cannot hold, such as `shouldResend`, `authenticate` or a `logon` function. */
export type ProgramOptions<Types extends VenueTypes = VenueTypes> = Partial<
  Omit<ConnectOptions<Types>, "tls"> & Pick<DialAddress, "createSocket">
> &
  Pick<ListenOptions<Types>, "authenticate" | "onNewPassword" | "onRefusal"> & {
    readonly tls?: DialAddress["tls"] | ListenOptions["tls"];
  };

export interface GatewayOptions<Venues = Readonly<Record<string, Venue>>> {
  /** The generated venues, by the names that the file has for them. */
  readonly venues: Venues;
  /** By a session's name. These replace the file's keys. */
  readonly sessions?: Readonly<Record<string, ProgramOptions<TypesOf<Venues>>>> | undefined;
  /** Called once for each session before it logs on, also for one that is added later. */
  readonly onSession?: ((session: GatewaySession<TypesOf<Venues>>) => unknown) | undefined;
  /** Aborting closes the gateway. */
  readonly signal?: AbortSignal | undefined;
  readonly clock?: Clock | undefined;
  readonly transport?: Transport | undefined;
}

/** What metrics and health checks see of a gateway, whatever its venues. */
export interface Monitored {
  readonly sessions: readonly { readonly name: string; readonly counters: Readonly<Counters> }[];
  readonly status: readonly GatewayStatus[];
  /** Whether it is open, and every session is healthy. */
  readonly healthy: boolean;
}

/** The sessions of one file, kept up. */
export interface Gateway<Types extends VenueTypes = VenueTypes> extends Monitored, AsyncDisposable {
  readonly sessions: readonly GatewaySession<Types>[];
  readonly closed: Promise<void>;

  /** A listener's session is named `<listener>/<CompID>`. */
  session(name: string): GatewaySession<Types>;
  /** Typed for one venue and side, which are checked. */
  session<Own extends VenueTypes, Role extends Sender = "client">(
    name: string,
    venue: Venue<Own>,
    as?: Role,
  ): GatewaySession<Own, Role>;
  /** Where a listener listens. */
  address(name: string): { readonly host: string; readonly port: number };

  /** Opens one more session, listener or `<listener>/<CompID>`: with these keys, or else as the file now has it. */
  add(name: string, settings?: object): Promise<void>;
  /** Logs it out and releases its store, which keeps its numbers. The file is not changed. */
  remove(name: string): Promise<void>;
  /** Logs every session out. */
  close(): Promise<void>;
}
