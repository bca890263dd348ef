import { type SessionMsgType } from "../fix/tags.js";
import type { Message } from "../fix/message.js";
import type { MessageClass } from "../fix/message-layout.js";
import type { Sender } from "../fix/policy.js";
import type { Problem } from "../fix/problem.js";
import type { Decoded, PartialFields, PartialMessage, VenueTypes } from "../fix/venue.js";
import type { SessionId } from "../stores/store.js";
import type { Counters, SessionEvent } from "./events.js";

export type PeerOf<Role extends Sender> = Role extends "client" ? "venue" : "client";

/** The application messages that one side sends. */
export type SentBy<Types extends VenueTypes, Role extends Sender> = Exclude<Types[Role], { msgType: SessionMsgType }>;

/** The application messages that one side receives, with their headers. */
export type ReceivedBy<Types extends VenueTypes, Role extends Sender> = Decoded<
  SentBy<Types, PeerOf<Role>>,
  Types["header"]
>;

/** A well-framed application message that breaks the dictionary. */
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
  /** Picks the reply among the messages of its class; without it the first one is taken. */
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

export type SessionState = "disconnected" | "logging-on" | "synchronising" | "ready" | "logging-out" | "closed";

/** One series of sequence numbers with one peer, over any number of connections. */
export interface Session<Types extends VenueTypes = VenueTypes, Role extends Sender = "client">
  extends AsyncIterable<ReceivedBy<Types, Role> | InvalidMessage<Types, Role>>, AsyncDisposable {
  readonly id: SessionId;
  readonly state: SessionState;
  readonly nextOutbound: number;
  /** The number expected next from the peer. */
  readonly nextInbound: number;
  readonly counters: Readonly<Counters>;
  /** Resolves when the session has ended for good and its store is released, with the error that ended it, if any. */
  readonly closed: Promise<Error | undefined>;

  /**
   * Resolves with the message's number once it is stored, and so can be resent. Until the session is ready, and
   * while the peer or the rate limit holds it back, the message waits without a number. If this rejects, nothing was sent,
   * and nothing will be, unless the error is a `StoreError` with the code `in-doubt`.
   */
  send(message: SentBy<Types, Role>, options?: SendOptions<Types>): Promise<number>;

  /** Sends a message and awaits its reply. The reply does not queue behind other messages, so a handler may await it. */
  request<Reply extends SentBy<Types, PeerOf<Role>>>(
    message: SentBy<Types, Role>,
    replyClass: MessageClass<Reply> | readonly MessageClass<Reply>[],
    options?: RequestOptions<Types, Decoded<Reply, Types["header"]>>,
  ): Promise<Decoded<Reply, Types["header"]>>;

  /** Refuses a received message, by BusinessMessageReject or else by what the dictionary has in its place. */
  reject(message: Pick<Message, "msgType"> & { readonly header: object }, rejection: Rejection): Promise<void>;

  /** Handles one class of message. Like each method that adds a callback, it gives the way to remove it. */
  on<M extends SentBy<Types, PeerOf<Role>>>(
    messageClass: MessageClass<M>,
    handler: Handler<Decoded<M, Types["header"]>>,
  ): () => void;
  /** Handles every valid message whose class has no handler of its own. */
  onMessage(handler: Handler<ReceivedBy<Types, Role>>): () => void;
  /** Handles messages that break the dictionary. Without it, such a message stops delivery. */
  onInvalid(handler: Handler<InvalidMessage<Types, Role>>): () => void;
  onEvent(listener: (event: SessionEvent) => void): () => void;

  /** After a handler has thrown, delivers the same message again and goes on. */
  resumeDelivery(): void;
  /** Drops the connection without a Logout. The session stays open, and recovers on the next one. */
  disconnect(): void;
  /** Exchanges Logouts, if there is a connection, and closes the session. */
  logout(text?: string): Promise<void>;
  /** Closes the session without a Logout. */
  close(): Promise<void>;
}
