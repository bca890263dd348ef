import type { Values } from "../fix/layout.js";
import type { Journal, SessionId } from "../stores/store.js";
import type { Clock } from "../net/clock.js";
import type { Composer } from "./composer.js";
import type { Counters, SessionEvent } from "./events.js";
import type { Inbound } from "./inbound.js";
import type { Ledger } from "./ledger.js";
import type { Profile } from "./profile.js";
import type { RateLimit } from "./rate-limit.js";
import type { Referent } from "./rejections.js";
import type { Settings } from "./settings.js";

/** What outlives a connection, as the parts that serve one connection see it. */
export interface Core {
  readonly id: SessionId;
  readonly settings: Settings;
  readonly profile: Profile;
  readonly clock: Clock;
  readonly journal: Journal;
  readonly ledger: Ledger;
  readonly counters: Counters;
  readonly rateLimit: RateLimit | undefined;
  composer: Composer;
  /** The number expected next from the peer. */
  expected: number;
  /** The highest number that a gap has shown the peer to have used, on any connection. */
  knownUpTo: number;
  /** The application has fallen so far behind that reading must pause. */
  readonly isBackedUp: boolean;
  /** Application messages that wait for a number. */
  readonly heldCount: number;

  emit(event: SessionEvent): void;
  log(direction: "in" | "out", bytes: Uint8Array): void;
  reset(site?: string): void;
  deliver(inbound: Inbound): void;
  /** Sends a BusinessMessageReject, or what the dictionary has in its place. */
  refuse(referent: Referent, reason: number, text: string, tag?: number): void;
  /** The peer sent a Reject. */
  noteReject(inbound: Inbound): void;
  /** Gives numbers to held messages, as far as the connection allows. */
  release(): void;
  /** The application's fields for the Logon that is about to be numbered. */
  logonFields(now: number): Values;
}
