import { printable } from "../text/printable.js";

/** What names a session in a store. Every part is a user's or a peer's text. */
export interface SessionId {
  readonly beginString: string;
  readonly senderCompId: string;
  readonly targetCompId: string;
  /** Tells apart sessions that agree in the rest; usually empty. */
  readonly qualifier: string;
}

export interface SequenceState {
  readonly nextOutbound: number;
  /** The first number that the application has not finished with. */
  readonly nextInbound: number;
  /** When the numbers last started at 1, in milliseconds since 1970; 0 for a session that has never run. */
  readonly startedAt: number;
  /** The site of the endpoints that these numbers belong to; usually empty. */
  readonly site: string;
}

export interface StoredMessage {
  readonly seqNum: number;
  readonly bytes: Uint8Array;
}

export interface Batch {
  /** The numbers start again: what the journal holds is put aside first, and `read` never gives it again. */
  readonly archive: boolean;
  /** In rising order. Numbers are missing where a message is never to be resent. */
  readonly messages: readonly StoredMessage[];
  /** Replaces the state. Messages numbered `nextOutbound` or above are forgotten. */
  readonly state: SequenceState;
}

/** One session's record, owned by one process at a time. */
export interface Journal {
  /** As last committed. */
  readonly state: SequenceState;
  /** Aborts, with the reason, when this process can no longer be sure that it owns the journal. The session closes. */
  readonly lost?: AbortSignal;
  /**
   * Stores all of the batch or none of it; nothing in it is sent before this returns. One commit runs at a time. A store
   * that cannot tell whether a commit took effect must find out, or else abort `lost`.
   */
  commit(batch: Batch): void | Promise<void>;
  /** The first messages from `from` to `to`, as many as suit the store. Empty only if there are none. */
  read(from: number, to: number): readonly StoredMessage[] | Promise<readonly StoredMessage[]>;
  close(): void | Promise<void>;
}

export interface Store {
  /** Takes ownership of a session. Where another process has it, a store either fails or waits until `signal` aborts. */
  open(id: SessionId, signal?: AbortSignal): Promise<Journal>;
}

export const NEW_SESSION: SequenceState = { nextOutbound: 1, nextInbound: 1, startedAt: 0, site: "" };

export class StoreError extends Error {
  override readonly name = "StoreError";
  /** Only after `in-doubt` may a failed commit have taken effect. */
  readonly code:
    "locked" | "damaged" | "unsupported-format" | "closed" | "moved" | "unavailable" | "lease-lost" | "in-doubt";

  constructor(code: StoreError["code"], message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Equal only for equal ids. */
export function sessionKey({ beginString, senderCompId, targetCompId, qualifier }: SessionId): string {
  return JSON.stringify([beginString, senderCompId, targetCompId, qualifier]);
}

/** `FIX.4.4:ME->VENUE`, safe to print. */
export function sessionName({ beginString, senderCompId, targetCompId, qualifier }: SessionId): string {
  const name = `${beginString}:${senderCompId}->${targetCompId}${qualifier === "" ? "" : `:${qualifier}`}`;
  return printable(name);
}

/** The first index whose item passes a test that, once passed, all later items pass too. */
export function firstIndexWhere<T>(items: readonly T[], passes: (item: T) => boolean): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(items[middle]!)) high = middle;
    else low = middle + 1;
  }
  return low;
}
