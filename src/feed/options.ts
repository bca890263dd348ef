import type { Clock } from "../net/clock.js";
import type { LogEntry } from "../session/events.js";
import type { Transport } from "../net/transport.js";

/** What `connectFeed` and `listenFeed` share. */
export interface FeedOptions {
  /** The silence after which this side sends a heartbeat. By default the dictionary's. */
  readonly heartbeatSeconds?: number | undefined;
  /** The peer's silence after which the connection is given up. By default the dictionary's. */
  readonly timeoutSeconds?: number | undefined;
  /** 1 MiB by default. A longer line ends the connection. */
  readonly maxLineLength?: number | undefined;
  /** Secret fields are masked. */
  readonly log?: ((entry: LogEntry) => void) | undefined;
  /** Aborting closes. */
  readonly signal?: AbortSignal | undefined;
  readonly clock?: Clock | undefined;
  readonly transport?: Transport | undefined;
}
