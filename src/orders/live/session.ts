import type { Sender } from "../../fix/policy.js";
import type { Venue } from "../../fix/venue.js";

/** What the tracker needs of a session. One from `connect` or `listen` has all of it. */
export interface TrackableSession {
  readonly venue: Venue;
  readonly role: Sender;
  readonly clock: { now(): number; after(delay: number, callback: () => void): () => void };
  readonly closed: Promise<unknown>;
  send(message: never, options?: never): Promise<number>;
  onEvent(listener: (event: { readonly type: string }) => void): () => void;
  observe(observer: {
    sent(message: object, seqNum: number): void;
    arrived(message: object): void;
    received(message: object): unknown;
    reopened(): void;
    readonly takes: boolean;
  }): () => void;
  history(options: { readonly since: Date }): AsyncIterable<Stored>;
}

export interface Stored {
  readonly direction: "in" | "out";
  readonly seqNum: number;
  readonly time: Date;
  readonly message: object;
  readonly handled: boolean;
}

/** The histories of some sessions as one, by time. Of two at one moment, the earlier session's comes first. */
export async function* mergedHistory<Source extends { readonly session: TrackableSession }>(
  sources: readonly Source[],
  since: Date,
): AsyncGenerator<readonly [Source, Stored]> {
  const readers = sources.map((source) => ({
    source,
    entries: source.session.history({ since })[Symbol.asyncIterator](),
  }));
  try {
    const heads = await Promise.all(readers.map(({ entries }) => entries.next()));
    for (;;) {
      let first = -1;
      heads.forEach((head, at) => {
        if (head.done !== true && (first < 0 || head.value.time < (heads[first]!.value as Stored).time)) first = at;
      });
      if (first < 0) return;
      yield [readers[first]!.source, heads[first]!.value as Stored];
      heads[first] = await readers[first]!.entries.next();
    }
  } finally {
    await Promise.all(readers.map(({ entries }) => entries.return?.()));
  }
}
