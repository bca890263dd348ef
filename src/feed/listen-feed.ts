import type { TlsOptions } from "node:tls";
import type { RecordCodec } from "../records/codec.js";
import { type FileRecord, lineOf } from "../records/record.js";
import { SessionError } from "../net/errors.js";
import { observe } from "../net/observe.js";
import type { Connection } from "../net/transport.js";
import { SERVE_CHECKS } from "../net/net-options.js";
import { PendingLogons } from "../net/pending-logons.js";
import { type Checks, checkOptions, isFunction, isString, isWhole, required } from "../text/option-checks.js";
import { LineBudget } from "./line-budget.js";
import { type FeedSettings, feedSettings } from "./line-link.js";
import { FEED_CHECKS, type FeedOptions } from "./options.js";
import { FeedProtocol } from "./protocol.js";
import { type FeedVenue, Publication } from "./publication.js";

export interface FeedLogin {
  readonly username: string;
  readonly password: string;
  readonly address: string;
}

export interface ListenFeedOptions extends FeedOptions {
  /** 0 picks a free port. */
  readonly port: number;
  /** `127.0.0.1` by default. */
  readonly host?: string | undefined;
  readonly tls?: TlsOptions | undefined;
  /** Names this series of records. A client that asks for another is refused. */
  readonly sessionId: string;
  readonly authenticate: (login: FeedLogin) => boolean | Promise<boolean>;
  /** Told of each connection that has ended, and why. */
  readonly onDisconnect?: ((ending: { readonly address: string; readonly error: Error }) => void) | undefined;
  /** The most connections that may await a login. Past it, the oldest is dropped. */
  readonly maxPendingLogons?: number | undefined;
  /** The most that all clients together may have sent of lines that have not ended; 64 MB by default. */
  readonly maxWaitingBytes?: number | undefined;
}

const CHECKS: Checks<ListenFeedOptions> = {
  ...FEED_CHECKS,
  ...SERVE_CHECKS,
  sessionId: required(isString),
  authenticate: required(isFunction),
  onDisconnect: isFunction,
  maxPendingLogons: isWhole(1),
  maxWaitingBytes: isWhole(1),
};

export interface FeedServer<R extends FileRecord = FileRecord> extends AsyncDisposable {
  readonly host: string;
  readonly port: number;
  /**
   * Adds a sequenced record to the session, which is kept in memory for replay. Gives its number.
   * @throws {InvalidRecordError}
   */
  publish(record: R): number;
  /** Cuts every connection. The clients may log in again. */
  disconnect(): void;
  close(): Promise<void>;
}

/** Serves one session of a feed to any number of clients. */
export async function listenFeed<R extends FileRecord>(
  codec: RecordCodec<R>,
  options: ListenFeedOptions,
): Promise<FeedServer<R>> {
  checkOptions(options, CHECKS);
  const protocol = new FeedProtocol(codec);
  const settings = feedSettings(protocol, "venue", options);
  const { port, tls, signal, sessionId, onDisconnect } = options;
  // Node takes an empty host to mean every interface.
  const host = options.host || "127.0.0.1";
  checkSessionId(protocol, sessionId);
  const lines: string[] = [];
  const noteEnding = (address: string, error: Error): void => {
    if (onDisconnect !== undefined) observe(onDisconnect, { address, error });
  };
  const { publications, accept } = clientsOf(settings, options, lines, noteEnding);
  signal?.throwIfAborted();
  const server = await settings.transport.serve({ host, port, tls }, accept, noteEnding);
  const disconnect = (): void =>
    publications.forEach(({ link }) => link.drop(new SessionError("disconnected", "The venue cut the connection")));
  let closed: Promise<void> | undefined;
  const close = (): Promise<void> => {
    signal?.removeEventListener("abort", close);
    disconnect();
    return (closed ??= server.close());
  };
  signal?.addEventListener("abort", close);
  if (signal?.aborted) await close();
  const publish = (record: R): number => {
    const line = lineOf(record);
    if (!protocol.isSequenced(line)) throw new TypeError(`${record.kind} is not a sequenced record.`);
    lines.push(line);
    for (const publication of publications) publication.catchUp();
    return lines.length;
  };
  return { host, port: server.port, publish, disconnect, close, [Symbol.asyncDispose]: close };
}

function clientsOf(
  settings: FeedSettings,
  options: ListenFeedOptions,
  lines: readonly string[],
  noteEnding: (address: string, error: Error) => void,
): { publications: ReadonlySet<Publication>; accept: (connection: Connection) => void } {
  const publications = new Set<Publication>();
  const pending: PendingLogons<Publication> = new PendingLogons(({ link }) => {
    link.drop(new SessionError("limit", `More than maxPendingLogons (${pending.cap}) connections await a login`));
  }, options.maxPendingLogons);
  const budget = new LineBudget(options.maxWaitingBytes ?? 64 * 1024 * 1024);
  const venue: FeedVenue = { settings, options, lines, budget, loggedIn: (publication) => pending.delete(publication) };
  const accept = (connection: Connection): void => {
    const publication = new Publication(venue, connection);
    publications.add(publication);
    pending.add(publication);
    void publication.link.ended.then((error) => {
      publications.delete(publication);
      pending.delete(publication);
      noteEnding(connection.address, error);
    });
  };
  return { publications, accept };
}

/** @throws {InvalidRecordError} now, and not at each login. */
function checkSessionId(protocol: FeedProtocol, sessionId: string): void {
  const { accepted } = protocol.rules;
  protocol.compose(accepted.record, { [accepted.sessionId]: sessionId, [accepted.sequence]: 1 });
}
