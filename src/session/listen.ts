import type { PeerCertificate, TlsOptions } from "node:tls";
import type { Sender } from "../fix/policy.js";
import type { Decoded, Venue, VenueTypes } from "../fix/venue.js";
import type { SessionId } from "../stores/store.js";
import { refuseProblems } from "../text/option-checks.js";
import { Acceptor } from "./acceptor/acceptor.js";
import type { Credentials } from "./acceptor/credentials.js";
import type { LogonFields, LogonSource, SessionOptions } from "./options.js";
import type { PeerOf, Session } from "./session.js";
import { checkListenOptions } from "./setup/check-options.js";
import { settingsOf } from "./setup/settings.js";

/** Who is asking to log on. */
export interface Applicant {
  /** The session that it would get; `targetCompId` is the applicant's own CompID. */
  readonly session: SessionId;
  readonly address: string;
  /** The TLS certificate that it showed. */
  readonly certificate: PeerCertificate | undefined;
  /** Whether a trusted authority vouches for that. Only with `rejectUnauthorized: false` does another get this far. */
  readonly isVerified: boolean;
}

/** `false` means wrong credentials. An object is a refusal that is always explained in a Logout. */
export type Verdict = boolean | { readonly text: string; readonly sessionStatus?: number | undefined };

export interface ListenOptions<
  Types extends VenueTypes = VenueTypes,
  Role extends Sender = "venue",
> extends SessionOptions<Types, Role> {
  /** 0 picks a free port. */
  readonly port: number;
  /** `127.0.0.1` by default. */
  readonly host?: string | undefined;
  readonly tls?: TlsOptions | undefined;
  /** Who may log on, by SenderCompID. This or `authenticate` is needed; with both, a peer must pass both. */
  readonly peers?: Readonly<Record<string, Credentials>> | undefined;
  readonly authenticate?:
    | ((
        logon: Decoded<Extract<Types[PeerOf<Role>], { msgType: "A" }>, Types["header"]>,
        applicant: Applicant,
      ) => Verdict | Promise<Verdict>)
    | undefined;
  /** Keeps the NewPassword of one of `peers` for the next run, and is awaited. Without it, a NewPassword is refused. */
  readonly onNewPassword?: ((compId: string, password: string) => unknown) | undefined;
  /** How many connections may await a Logon. Beyond that the oldest is dropped. */
  readonly maxPendingLogons?: number | undefined;
  /** Fields for the answering Logon. A required one that is not given takes the dictionary's default or first value. */
  readonly logon?: LogonSource<Partial<LogonFields<Types, Role>>> | undefined;
  /** Called once for each session, before its first Logon is answered. If it throws or rejects, the session closes. */
  readonly onSession: (session: Session<Types, Role>) => unknown;
  /** Told of each connection that ended without reaching a session. */
  readonly onRefusal?: ((refusal: { readonly address: string; readonly text: string }) => void) | undefined;
}

export interface Listener<
  Types extends VenueTypes = VenueTypes,
  Role extends Sender = "venue",
> extends AsyncDisposable {
  readonly host: string;
  readonly port: number;
  /** The sessions that are open, connected or not. */
  readonly sessions: readonly Session<Types, Role>[];
  /** The session of a peer, opened now if it has not logged on yet. The listener's own CompID must be known. */
  open(compId: string): Promise<Session<Types, Role>>;
  /** Adds to `peers`, or replaces an entry from its next Logon. */
  addPeer(compId: string, credentials?: Credentials): void;
  /** Takes it out of `peers`, and logs out and closes its sessions. */
  removePeer(compId: string): Promise<void>;
  /** Logs every session out, and stops listening. */
  close(): Promise<void>;
}

/** Accepts any number of sessions on one port. */
export async function listen<Types extends VenueTypes, Role extends Sender = "venue">(
  venue: Venue<Types>,
  typedOptions: { readonly as?: Role | undefined } & NoInfer<ListenOptions<Types, Role>>,
): Promise<Listener<Types, Role>> {
  const options = typedOptions as unknown as ListenOptions;
  refuseProblems(checkListenOptions(venue as Venue, options));
  const { port, tls, signal } = options;
  // Node takes an empty host to mean every interface.
  const host = options.host || "127.0.0.1";
  const settings = settingsOf(venue as Venue, options as SessionOptions, false);
  const acceptor = new Acceptor(settings, options);
  signal?.throwIfAborted();
  const server = await settings.transport.serve(
    { host, port, tls },
    (connection) => acceptor.accept(connection),
    (address, error) => acceptor.noteRefusal(address, error.message),
  );
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => {
    signal?.removeEventListener("abort", close);
    return (closed ??= acceptor.close().finally(() => server.close()));
  };
  signal?.addEventListener("abort", close);
  if (signal?.aborted) await close();
  return {
    host,
    port: server.port,
    get sessions() {
      return acceptor.sessions as unknown as Session<Types, Role>[];
    },
    open: (compId) => acceptor.open(compId) as never,
    addPeer: (compId, credentials = {}) => acceptor.addPeer(compId, credentials),
    removePeer: (compId) => acceptor.removePeer(compId),
    close,
    [Symbol.asyncDispose]: close,
  };
}
