import { setImmediate as nextTurn } from "node:timers/promises";
import { checkOptions, isFunction, isNumber, isString, or, required } from "../text/option-checks.js";
import type { RecordCodec } from "../records/codec.js";
import type { FileRecord } from "../records/record.js";
import type { RecordResult } from "../records/result.js";
import { Dialer } from "../net/dialer.js";
import { type Destination, Endpoints, type ReconnectOptions } from "../net/endpoints.js";
import { observe } from "../net/observe.js";
import { DIAL_CHECKS } from "../net/net-options.js";
import { feedSettings } from "./line-link.js";
import { FEED_CHECKS, type FeedOptions } from "./options.js";
import { FeedProtocol } from "./protocol.js";
import { Subscriber } from "./subscriber.js";

/** The loop lets heartbeats and other work run this often, in real milliseconds. */
const TURN_MILLISECONDS = 4;

export type FeedEvent =
  | { readonly type: "connected"; readonly address: string }
  | { readonly type: "connect-failed"; readonly address: string; readonly error: Error }
  | { readonly type: "disconnected"; readonly error: Error }
  /** The venue resumed past these records, and cannot send them. */
  | { readonly type: "lost"; readonly from: number; readonly to: number }
  /** The login was accepted, and the feed goes on with this number. */
  | { readonly type: "login"; readonly sessionId: string | undefined; readonly sequence: number };

/** Where to go on from. Spread it into the options of a later `connectFeed`. */
export interface FeedPosition {
  readonly sessionId: string | undefined;
  readonly sequence: number;
}

export type ConnectFeedOptions = Destination &
  FeedOptions & {
    readonly username: string;
    readonly password: string;
    /** The venue's current session by default. */
    readonly sessionId?: string | undefined;
    /** The first record wanted: 1 by default, or `"now"` for no replay. */
    readonly sequence?: number | "now" | undefined;
    /** With `false`, the feed closes when its connection does. */
    readonly reconnect?: ReconnectOptions | false | undefined;
    readonly onEvent?: ((event: FeedEvent) => void) | undefined;
  };

const CHECKS = {
  ...FEED_CHECKS,
  ...DIAL_CHECKS,
  username: required(isString),
  password: required(isString),
  sessionId: isString,
  sequence: or(
    isNumber('a whole number from 1, or "now"', (number) => Number.isSafeInteger(number) && number >= 1),
    "now",
  ),
  onEvent: isFunction,
} satisfies Record<keyof ConnectFeedOptions, unknown>;

/** A sequenced record, or the problems of one that could not be read. */
export type FeedItem<R> = RecordResult<R> & { readonly sequence: number };

/** The sequenced records of one session, each once and in order, over any number of connections. */
export interface Feed<R extends FileRecord = FileRecord> extends AsyncIterable<FeedItem<R>>, AsyncDisposable {
  /** The first record that the application has not finished with, which it has once the loop asks for the next. */
  readonly position: FeedPosition;
  /** Resolves when the feed has ended for good, with the error that ended it, if any. */
  readonly closed: Promise<Error | undefined>;
  /** Drops the connection. The feed resumes on the next one. */
  disconnect(): void;
  logout(): Promise<void>;
}

/** Logs in to a feed, and resolves once that is accepted. From then on it reconnects and resumes by itself. */
export async function connectFeed<R extends FileRecord>(
  codec: RecordCodec<R>,
  options: ConnectFeedOptions,
): Promise<Feed<R>> {
  checkOptions(options, CHECKS);
  const settings = feedSettings(new FeedProtocol(codec), "client", options);
  const { signal, reconnect } = options;
  let noteLogin: () => void;
  const emit = (event: FeedEvent): void => {
    if (event.type === "login") noteLogin();
    if (options.onEvent !== undefined) observe(options.onEvent, event);
    if (event.type === "lost") process.emitWarning(`Records ${event.from} to ${event.to} are lost.`, "FeedWarning");
  };
  const subscriber = new Subscriber(settings, options, emit);
  const closing = new AbortController();
  const dialer = new Dialer({
    ...{ reconnect, transport: settings.transport, clock: settings.clock, connectTimeout: settings.timeout },
    endpoints: new Endpoints(options, reconnect || {}),
    signal: closing.signal,
    use: (connection) => subscriber.run(connection),
    failed: ({ host, port }, error) => emit({ type: "connect-failed", address: `${host}:${port}`, error }),
  });
  const logout = async (): Promise<void> => {
    closing.abort();
    subscriber.logout();
    await closed;
  };
  signal?.throwIfAborted();
  signal?.addEventListener("abort", logout);
  const closed = dialer.run().then((error) => {
    signal?.removeEventListener("abort", logout);
    subscriber.backlog.end(error);
    return error;
  });
  await new Promise<void>((resolve, reject) => {
    noteLogin = resolve;
    void closed.then((error) => reject(error ?? signal?.reason));
  });
  return feedOf(subscriber, settings.protocol, { closed, logout }, signal) as Feed<R>;
}

function feedOf(
  subscriber: Subscriber,
  protocol: FeedProtocol,
  { closed, logout }: Pick<Feed, "closed" | "logout">,
  signal: AbortSignal | undefined,
): Feed {
  const { backlog } = subscriber;
  let isIterating = false;
  return {
    closed,
    logout,
    disconnect: () => subscriber.disconnect(),
    get position() {
      return { sessionId: subscriber.sessionId, sequence: backlog.first?.sequence ?? subscriber.wanted };
    },
    async *[Symbol.asyncIterator]() {
      if (isIterating) throw new TypeError("The feed already has a consumer.");
      isIterating = true;
      try {
        let turnEnd = performance.now() + TURN_MILLISECONDS;
        for (let next; !signal?.aborted && (next = await backlog.awaitFirst()) !== undefined;) {
          yield { ...protocol.read(next.line, "venue"), sequence: next.sequence };
          subscriber.noteFinished();
          if (performance.now() < turnEnd) continue;
          await nextTurn();
          turnEnd = performance.now() + TURN_MILLISECONDS;
        }
      } finally {
        isIterating = false;
      }
    },
    [Symbol.asyncDispose]: logout,
  };
}
