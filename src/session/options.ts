import type { Message } from "../fix/message.js";
import type { Sender, SessionPolicy } from "../fix/policy.js";
import type { VenueTypes } from "../fix/venue.js";
import type { SessionId, Store } from "../stores/store.js";
import type { Clock } from "../net/clock.js";
import type { LogEntry, SessionEvent } from "./events.js";
import type { Schedule } from "../net/schedule.js";
import type { InvalidMessage, SentBy } from "./session.js";
import type { Transport } from "../net/transport.js";

/** Standard Logon fields that the session fills in. */
type SessionOwned = "encryptMethod" | "heartBtInt" | "resetSeqNumFlag" | "nextExpectedMsgSeqNum" | "defaultApplVerId";

/** The venue's own fields of one side's Logon. */
export type LogonFields<Types extends VenueTypes, Role extends Sender> = Omit<Types[`${Role}Logon`], SessionOwned>;

/** What a signature may cover: the Logon that is about to be sent. */
export interface LogonContext {
  readonly session: SessionId;
  readonly seqNum: number;
  /** SendingTime (52), as it will be on the wire. */
  readonly sendingTime: string;
  /** The same moment, in milliseconds since 1970. */
  readonly now: number;
}

/** The fields, or a function that is called for each Logon and may sign it. */
export type LogonSource<Fields> = Fields | ((context: LogonContext) => Fields);

/** What `connect` and `listen` share. */
export interface SessionOptions<Types extends VenueTypes = VenueTypes, Role extends Sender = Sender> {
  /** The side to play. By default `connect` is the client and `listen` is the venue. */
  readonly as?: Role | undefined;
  /** Needed unless the dictionary fixes it. */
  readonly senderCompId?: string | undefined;
  /** Tells apart sessions with the same CompIDs in one store. */
  readonly qualifier?: string | undefined;
  /** Further header fields for every message, such as SenderSubID. */
  readonly header?: Partial<Types["headerInput"]> | undefined;
  /** By default the session is kept in memory, and its numbers end with the process. */
  readonly store?: Store | undefined;
  readonly schedule?: Schedule | undefined;
  /** When to start the sequence numbers again, apart from the schedule and the venue's own rules. */
  readonly reset?: "never" | "first-logon" | "each-logon" | undefined;
  /** What becomes of a message that breaks the dictionary. By default `connect` delivers it and `listen` rejects it. */
  readonly invalidMessages?: "deliver" | "reject" | undefined;
  /** Asked before an invalid application message is rejected. Where it agrees, `onInvalid` gets the message instead. */
  readonly answersInvalid?: ((message: InvalidMessage<Types, Role>) => boolean) | undefined;
  /** Asked before a stored message is sent again. Where it declines, the peer gets a gap fill. */
  readonly shouldResend?: ((message: SentBy<Types, Role> & Message, sentAt: Date) => boolean) | undefined;
  /** Replaces keys of the dictionary's session policy. */
  readonly policy?: SessionPolicy | undefined;
  readonly onEvent?: ((event: SessionEvent, session: SessionId) => void) | undefined;
  readonly log?: ((entry: LogEntry) => void) | undefined;
  /** Like `log`, but with the bytes as they are on the wire, secrets included. */
  readonly onWire?: ((direction: "in" | "out", bytes: Uint8Array, session: SessionId | undefined) => void) | undefined;
  /** Aborting logs out and closes. */
  readonly signal?: AbortSignal | undefined;
  /** How long to wait for a connection, and then for the peer's Logon; 10 by default. */
  readonly logonTimeoutSeconds?: number | undefined;
  /** How long to wait for the peer's Logout; 10 by default. */
  readonly logoutTimeoutSeconds?: number | undefined;
  /** How long a client's message may wait for the session to be ready; 5 by default. */
  readonly maxWaitSeconds?: number | undefined;
  /** The most that may wait behind gaps and slow handlers, and for peers to read it; 64 MB, for a whole listener too. */
  readonly maxWaitingBytes?: number | undefined;
  /** How many sent messages may wait for their numbers; 250,000 by default. */
  readonly maxQueuedMessages?: number | undefined;
  /** How long before each scheduled end the event `closing-soon` comes. */
  readonly closingNoticeSeconds?: number | undefined;
  /** The events that are not to be process warnings. */
  readonly quiet?: readonly SessionEvent["type"][] | undefined;
  readonly clock?: Clock | undefined;
  readonly transport?: Transport | undefined;
}
