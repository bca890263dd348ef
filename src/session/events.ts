import type { Message } from "../fix/message.js";
import type { Problem } from "../fix/problem.js";
import type { SessionId } from "../stores/store.js";

interface Range {
  readonly from: number;
  readonly to: number;
}

/** A message of ours as the store has it, with its secret fields masked. */
export interface SentMessage {
  readonly seqNum: number;
  readonly message: Message;
}

/** Why messages can no longer be resent. A move to another site and the end of a period are resets. */
export type UnconfirmedCause = "reset" | "gap-fill" | "no-recovery" | "numbers-set" | "closed";

/** What happens to a session. No event holds a secret field. */
export type SessionEvent =
  | { readonly type: "connected"; readonly address: string }
  | { readonly type: "connect-failed"; readonly address: string; readonly error: Error }
  /** The Logons have been exchanged. The status and text are the peer's. */
  | { readonly type: "logon"; readonly sessionStatus: number | undefined; readonly text: string | undefined }
  /** Both ends are in step, and application messages go out. */
  | { readonly type: "ready" }
  /** `scheduled`: the period has ended, and nothing has failed. */
  | { readonly type: "disconnected"; readonly error: Error; readonly scheduled: boolean }
  | { readonly type: "closing-soon"; readonly closesAt: Date }
  /** With an error, the session has stopped by itself. */
  | { readonly type: "paused"; readonly error: Error | undefined }
  | { readonly type: "resumed" }
  | { readonly type: "numbers-set"; readonly nextInbound: number; readonly nextOutbound: number }
  /** The sequence numbers started again. */
  | { readonly type: "reset" }
  /** These inbound messages are missing, and have been asked for. */
  | ({ readonly type: "gap" } & Range)
  /** These inbound messages are missing, and the peer cannot send them again. */
  | ({ readonly type: "lost" } & Range)
  | ({ readonly type: "resending" } & Range)
  /** These were stored, the peer has not shown that it has them, and they will not be sent again. */
  | { readonly type: "unconfirmed"; readonly cause: UnconfirmedCause; readonly messages: readonly SentMessage[] }
  /** The peer sent a Reject or a BusinessMessageReject. */
  | {
      readonly type: "rejected";
      readonly refSeqNum: number | undefined;
      readonly reason: number | undefined;
      readonly tag: number | undefined;
      readonly text: string | undefined;
      /** What it refused, if that is in the store. */
      readonly message: Message | undefined;
    }
  /** An inbound message broke the dictionary. Without a number it was garbled. */
  | { readonly type: "invalid"; readonly seqNum: number | undefined; readonly problems: readonly Problem[] }
  /** There are handlers, but none for this message. */
  | { readonly type: "unhandled"; readonly seqNum: number; readonly kind: string }
  | { readonly type: "delivery-stopped"; readonly seqNum: number; readonly error: Error }
  | { readonly type: "store-failed"; readonly error: Error }
  | { readonly type: "closed"; readonly error: Error | undefined };

/** One message on the wire. */
export interface LogEntry {
  readonly direction: "in" | "out";
  /** With `|` between the fields, secret values masked and control characters escaped. */
  readonly text: string;
  /** Absent for a connection that never reached a session. */
  readonly session: SessionId | undefined;
}

/** Totals since the session was opened. */
export interface Counters {
  messagesIn: number;
  messagesOut: number;
  bytesIn: number;
  bytesOut: number;
  delivered: number;
  resent: number;
  duplicates: number;
  invalid: number;
  gaps: number;
  logons: number;
}
