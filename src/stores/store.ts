import { printable } from "../text/printable.js";

/** What names a session in a store. Every part is a user's or a peer's text. */
export interface SessionId {
  readonly beginString: string;
  readonly senderCompId: string;
  readonly targetCompId: string;
  /** Tells apart sessions that agree in the rest; usually empty. */
  readonly qualifier: string;
}

/** A store only keeps these values. The session works them out. */
export interface SequenceState {
  readonly nextOutbound: number;
  /** The number expected next. Every application message below it is in the journal. */
  readonly nextInbound: number;
  /** When the numbers last started at 1, in milliseconds since 1970; 0 for a session that has never run. */
  readonly startedAt: number;
  /** The site of the endpoints that these numbers belong to; usually empty. */
  readonly site: string;
  /** The peer has shown that it has our messages up to this number. */
  readonly confirmed: number;
  /** The highest number that the peer is known to have used. At or above `nextInbound`, there is a gap. */
  readonly knownInbound: number;
  /** How many inbound messages the journal has ever taken. No reset lowers it. */
  readonly arrived: number;
  /** How many of those the application has finished with. */
  readonly handled: number;
}

export interface StoredMessage {
  readonly direction: "in" | "out";
  readonly seqNum: number;
  /** When it was numbered or arrived, in milliseconds since 1970. */
  readonly time: number;
  /** Without secrets. In a batch it may be a view of a larger buffer, so a store copies it. */
  readonly bytes: Uint8Array;
}

export interface HistoryMessage extends StoredMessage {
  /** Its place among all that the journal has ever taken in, from 1; 0 for an outbound message. */
  readonly arrival: number;
}

export interface Batch {
  /** The numbers start again: a new series begins before these messages. */
  readonly archive: boolean;
  /**
   * Both directions, in the order in which they happened. Outbound numbers rise, and are missing where a message is never
   * to be resent. Inbound numbers may repeat; the last inbound message is arrival number `state.arrived`.
   */
  readonly messages: readonly StoredMessage[];
  /** Replaces the state. `read` forgets outbound messages numbered `nextOutbound` or above. */
  readonly state: SequenceState;
}

/** One session's record, owned by one process at a time. */
export interface Journal {
  /** As last committed. */
  readonly state: SequenceState;
  /** Aborts, with the reason, when this process can no longer be sure that it owns the journal. The session closes. */
  readonly lost?: AbortSignal;
  /** Where ownership runs out with time: `false`, and `lost` aborted, once it may have. It does no I/O. */
  isHeld?(): boolean;
  /**
   * Stores all of the batch or none of it; nothing in it is sent or handled before this returns. One commit runs at a
   * time. A store that cannot tell whether a commit took effect must find out, or else abort `lost`.
   */
  commit(batch: Batch): void | Promise<void>;
  /** The first outbound messages of this series from `from` to `to`, as many as suit the store. Empty only if there are none. */
  read(from: number, to: number): readonly StoredMessage[] | Promise<readonly StoredMessage[]>;
  /** The arrivals after `state.handled`, in order and of any series. Called before the first commit. */
  unhandled(): AsyncIterable<StoredMessage>;
  /**
   * Both directions in order, as far as was committed at the call: this series, or with `since` all from that time on in
   * any series that is kept. Commits may go on meanwhile.
   */
  history(since?: number): AsyncIterable<HistoryMessage>;
  close(): void | Promise<void>;
}

export interface Store {
  /** Takes ownership of a session. Where another process has it, a store either fails or waits until `signal` aborts. */
  open(id: SessionId, signal?: AbortSignal): Promise<Journal>;
}

export const NEW_SESSION: SequenceState = {
  nextOutbound: 1,
  nextInbound: 1,
  startedAt: 0,
  site: "",
  confirmed: 0,
  knownInbound: 0,
  arrived: 0,
  handled: 0,
};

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

export function sessionOfKey(key: string): SessionId {
  const [beginString, senderCompId, targetCompId, qualifier] = JSON.parse(key) as [string, string, string, string];
  return { beginString, senderCompId, targetCompId, qualifier };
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
