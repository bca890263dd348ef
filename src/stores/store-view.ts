import type { HistoryMessage, SequenceState, SessionId } from "./store.js";

export interface StoredSession {
  readonly id: SessionId;
  /** As last committed. */
  readonly state: SequenceState;
  /** The process that has it open, in words. */
  readonly owner: string | undefined;
  /** Where it has gone from a file store, whose numbers for it are then out of date. */
  readonly movedTo?: string | undefined;
}

/** A store as anybody may read it, also while its sessions run. It owns nothing, and changes nothing. */
export interface StoreView {
  /** Safe to print. */
  readonly address: string;
  /** With `onFault`, a session that cannot be read is reported to it and left out. Without, that is an error. */
  ids(onFault?: (error: Error) => void): Promise<SessionId[]>;
  sessions(onFault?: (error: Error) => void): Promise<StoredSession[]>;
  session(id: SessionId): Promise<StoredSession>;
  /** Both directions in order, of every series that is kept. `since` is in milliseconds since 1970. */
  messages(id: SessionId, since?: number): AsyncIterable<HistoryMessage>;
}
