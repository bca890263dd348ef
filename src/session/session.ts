import { type SessionMsgType } from "../fix/tags.js";
import type { Message } from "../fix/message.js";
import type { MessageClass } from "../fix/message-layout.js";
import type { Sender } from "../fix/policy.js";
import type { Problem } from "../fix/problem.js";
import type { Decoded, PartialFields, PartialMessage, Venue, VenueTypes } from "../fix/venue.js";
import type { Clock } from "../net/clock.js";
import type { SessionId } from "../stores/store.js";
import type { Counters, SessionEvent } from "./events.js";

export type PeerOf<Role extends Sender> = Role extends "client" ? "venue" : "client";

/** The application messages that one side sends. */
export type SentBy<Types extends VenueTypes, Role extends Sender> = Exclude<Types[Role], { msgType: SessionMsgType }>;

/** A message that this side's application sends. For any other, a text that tells the compiler's reader who does. */
export type Sendable<M, Types extends VenueTypes, Role extends Sender> = [M] extends [SentBy<Types, Role>]
  ? M
  : M extends SentBy<Types, Role>
    ? SentBy<Types, Role>
    : M extends { kind: infer Kind extends string }
      ? M extends { msgType: SessionMsgType }
        ? `${Kind} is sent by the session itself`
        : M extends Types[PeerOf<Role>]
          ? `${Kind} is sent only by the ${PeerOf<Role>}`
          : `this ${Kind} is of another dictionary`
      : SentBy<Types, Role>;

/** The application messages that one side receives, with their headers. */
export type ReceivedBy<Types extends VenueTypes, Role extends Sender> = Decoded<
  SentBy<Types, PeerOf<Role>>,
  Types["header"]
>;

/** A well-framed application message that breaks the dictionary, and cannot be given as its class. */
export interface InvalidMessage<Types extends VenueTypes = VenueTypes, Role extends Sender = "client"> {
  /** No class has this name, since those start with a capital. */
  readonly kind: "invalid";
  readonly msgType: string;
  readonly header: PartialFields<Types["header"]>;
  /** What could be read; absent where the type is unknown. */
  readonly partial: PartialMessage<SentBy<Types, PeerOf<Role>>, Types["header"]> | undefined;
  readonly problems: readonly Problem[];
  readonly bytes: Uint8Array;
}

/** The next message waits until a returned promise resolves. */
export type Handler<M> = (message: M) => unknown;

export interface SendOptions<Types extends VenueTypes = VenueTypes> {
  /** Header fields for this message alone, such as PossResend. The session's own fields cannot be set. */
  readonly header?: Partial<Types["headerInput"]> | undefined;
  /** Withdraws the message, if it is still waiting for its number. */
  readonly signal?: AbortSignal | undefined;
}

export interface RequestOptions<Types extends VenueTypes, Reply> extends SendOptions<Types> {
  /** Picks the reply among the messages of its class; by default, the one that echoes the request's id. */
  readonly where?: ((message: Reply) => boolean) | undefined;
  /** 30 by default. */
  readonly timeoutSeconds?: number | undefined;
}

export interface Rejection {
  readonly text: string;
  /** BusinessRejectReason (380); 0, "other", by default. */
  readonly reason?: number | undefined;
  readonly tag?: number | undefined;
}

export type SessionState =
  "disconnected" | "logging-on" | "synchronising" | "ready" | "logging-out" | "paused" | "closed";

/** How a session stands. Times are in ISO 8601. */
export interface SessionStatus {
  readonly state: SessionState;
  /** Nothing has stopped, and the session is ready or outside its schedule. */
  readonly healthy: boolean;
  readonly inSchedule: boolean;
  readonly nextInbound: number;
  readonly nextOutbound: number;
  /** Messages that were sent and have no number yet. */
  readonly waiting: number;
  /** Messages that have arrived and are not yet handled. */
  readonly undelivered: number;
  /** Stored messages that the peer has not shown that it has. After a restart, at most this many. */
  readonly unconfirmed: number;
  readonly lastReceivedAt: string | undefined;
  readonly lastSentAt: string | undefined;
  readonly lastLogonAt: string | undefined;
  /** What has stopped or holds up the session, its delivery or its store. */
  readonly stoppedBy: string | undefined;
}

/** A stored application message or Reject, with its secret fields masked. */
export type HistoryEntry<Types extends VenueTypes = VenueTypes, Role extends Sender = "client"> = {
  readonly seqNum: number;
  readonly time: Date;
  readonly bytes: Uint8Array;
  /** False for an inbound message that is yet to be delivered. */
  readonly handled: boolean;
} & (
  | {
      readonly direction: "in";
      readonly message: Decoded<Types[PeerOf<Role>], Types["header"]> | InvalidMessage<Types, Role>;
    }
  | {
      readonly direction: "out";
      readonly message: Decoded<Types[Role], Types["header"]> | InvalidMessage<Types, PeerOf<Role>>;
    }
);

/** Sees the application messages of both directions, and inbound Rejects, beside the handlers or the iterator. */
export interface Observer<Sent, Received> {
  /** Called once a message is stored, and before any reply to it. */
  sent?(message: Sent, seqNum: number): void;
  /** Called once a message is stored, ahead of those that wait for delivery. */
  arrived?(message: Received): void;
  /** Called in the message's turn, before its handlers, and awaited like one. */
  received?(message: Received): unknown;
  /** Called where a gateway has opened the session again. What another host stored meanwhile is only in `history`. */
  reopened?(): void;
  /** The observer is consumer enough: no message needs a handler. */
  readonly takes?: boolean | undefined;
}

/** One series of sequence numbers with one peer, over any number of connections. */
export interface Session<Types extends VenueTypes = VenueTypes, Role extends Sender = "client">
  extends AsyncIterable<ReceivedBy<Types, Role> | InvalidMessage<Types, Role>>, AsyncDisposable {
  readonly id: SessionId;
  readonly venue: Venue<Types>;
  readonly role: Role;
  readonly clock: Clock;
  readonly state: SessionState;
  readonly status: SessionStatus;
  /** The messages that have no number yet, oldest first. */
  readonly waiting: readonly SentBy<Types, Role>[];
  readonly nextOutbound: number;
  /** The number expected next from the peer. */
  readonly nextInbound: number;
  readonly counters: Readonly<Counters>;
  /** Resolves when the session has ended for good and its store is released, with the error that ended it, if any. */
  readonly closed: Promise<Error | undefined>;

  /**
   * Resolves with the message's number once it is stored. From then on it reaches the peer, or an `unconfirmed` event
   * names it. If this rejects, nothing was sent and nothing will be, unless the error is a `StoreError` with the code
   * `in-doubt`.
   */
  send<M = SentBy<Types, Role>>(message: Sendable<M, Types, Role>, options?: SendOptions<Types>): Promise<number>;

  /** Sends a message and awaits its reply. The reply does not queue behind other messages, so a handler may await it. */
  request<Reply extends SentBy<Types, PeerOf<Role>>, M = SentBy<Types, Role>>(
    message: Sendable<M, Types, Role>,
    replyClass: MessageClass<Reply> | readonly MessageClass<Reply>[],
    options?: RequestOptions<Types, Decoded<Reply, Types["header"]>>,
  ): Promise<Decoded<Reply, Types["header"]>>;

  /** Refuses a received message, by a BusinessMessageReject or else a Reject. Resolves once that is stored. */
  reject(message: Pick<Message, "msgType"> & { readonly header: object }, rejection: Rejection): Promise<void>;

  /** Handles one class of message. Like each method that adds a callback, it gives the way to remove it. */
  on<M extends SentBy<Types, PeerOf<Role>>>(
    messageClass: MessageClass<M>,
    handler: Handler<Decoded<M, Types["header"]>>,
  ): () => void;
  /** Handles every layout of a MsgType. */
  on<MsgType extends SentBy<Types, PeerOf<Role>>["msgType"]>(
    msgType: MsgType,
    handler: Handler<ReceivedBy<Types, Role> & { readonly msgType: MsgType }>,
  ): () => void;
  /** Handles every valid message whose class has no handler of its own. */
  onMessage(handler: Handler<ReceivedBy<Types, Role>>): () => void;
  /** Handles messages that break the dictionary. Without it, such a message stops delivery. */
  onInvalid(handler: Handler<InvalidMessage<Types, Role>>): () => void;
  onEvent(listener: (event: SessionEvent) => void): () => void;
  observe(
    observer: Observer<
      SentBy<Types, Role>,
      Decoded<Types[PeerOf<Role>], Types["header"]> | InvalidMessage<Types, Role>
    >,
  ): () => void;

  /** What the store has, in order: since the numbers last started, or with `since` from any series that it keeps. */
  history(options?: { readonly since?: Date | undefined }): AsyncIterable<HistoryEntry<Types, Role>>;
  /** Rejects the `send` of each waiting message that passes the test, and gives their count. */
  withdraw(isMeant: (message: SentBy<Types, Role>) => boolean): number;
  /** Logs out and stays out. Handlers, counters and the store remain. */
  pause(text?: string): Promise<void>;
  resume(): void;
  /** Only while there is no connection. Resolves once the numbers are stored. */
  setNumbers(numbers: {
    readonly nextInbound?: number | undefined;
    readonly nextOutbound?: number | undefined;
  }): Promise<void>;
  /** Starts both numbers again: at both ends while the session is ready, and in the store alone while it is paused. */
  reset(): Promise<void>;
  /** Sends a TestRequest, and gives the milliseconds until its answer. That confirms all that was sent before. */
  ping(): Promise<number>;
  /** Asks for messages that have already come. They are delivered again, with PossDupFlag. */
  requestResend(from: number, to?: number): Promise<void>;

  /** After a handler has thrown, delivers the same message again and goes on. */
  resumeDelivery(): void;
  /** Drops the connection without a Logout. The session stays open, and recovers on the next one. */
  disconnect(): void;
  /** Exchanges Logouts, if there is a connection, and closes the session. */
  logout(text?: string): Promise<void>;
  /** Closes the session without a Logout. */
  close(): Promise<void>;
}
