import { type Checks, isFunction, isPositive, isWhole } from "../text/option-checks.js";
import type { Clock } from "../net/clock.js";
import { SURROUNDINGS_CHECKS } from "../net/net-options.js";
import type { Transport } from "../net/transport.js";

/** One line on the wire. It has the shape of a FIX session's entry, so one function can log both. */
export interface FeedLogEntry {
  readonly direction: "in" | "out";
  readonly text: string;
  readonly session: undefined;
}

/** What `connectFeed` and `listenFeed` share. */
export interface FeedOptions {
  /** The silence after which this side sends a heartbeat. By default the dictionary's. */
  readonly heartbeatSeconds?: number | undefined;
  /** The peer's silence after which the connection is given up. By default the dictionary's. */
  readonly timeoutSeconds?: number | undefined;
  /** 1 MiB by default. A longer line ends the connection. */
  readonly maxLineLength?: number | undefined;
  /** Secret fields are masked. */
  readonly log?: ((entry: FeedLogEntry) => void) | undefined;
  /** Aborting closes, and ends a client's loop at its next record. */
  readonly signal?: AbortSignal | undefined;
  readonly clock?: Clock | undefined;
  readonly transport?: Transport | undefined;
}

export const FEED_CHECKS: Checks<FeedOptions> = {
  ...SURROUNDINGS_CHECKS,
  heartbeatSeconds: isPositive,
  timeoutSeconds: isPositive,
  maxLineLength: isWhole(1),
  log: isFunction,
};
