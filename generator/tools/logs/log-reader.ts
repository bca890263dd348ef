import { type Finding, MessageFinder } from "./find/finder.js";
import type { Found, Unreadable } from "./find/found.js";
import type { LogDecoder } from "./log-decoder.js";
import type { LoggedMessage } from "./logged-message.js";
import { Senders } from "./senders.js";

export type LogEntry = LoggedMessage | Unreadable;

/** How far the reader looks ahead for a message that tells who is who. */
const MAX_HELD = 1000;

interface Held {
  readonly entry: LogEntry;
  /** Set while its sender is in doubt. */
  readonly found: Found | undefined;
}

/**
 * The one way to read a log: chunks in, and out come its messages and the stretches that cannot be read, in order.
 * It runs in a browser too.
 */
export class LogReader {
  readonly #decoder: LogDecoder;
  readonly #finder: MessageFinder;
  readonly #senders: Senders | undefined;
  /** The CompIDs for which looking ahead has been in vain. */
  readonly #unplaced = new Set<unknown>();
  readonly #keep: ((entry: LogEntry) => boolean) | undefined;
  #held: Held[] = [];

  /**
   * `keep` sees each entry once it is final. Those that it refuses are freed early, which makes a large log much
   * faster.
   */
  constructor(decoder: LogDecoder, keep?: (entry: LogEntry) => boolean) {
    this.#keep = keep;
    const { venue, glossary, options, maxMessageBytes } = decoder;
    this.#decoder = decoder;
    this.#finder = new MessageFinder({ ...glossary, maxMessageBytes, separator: options.separator });
    const senders = new Senders(venue);
    this.#senders = options.from === undefined && senders.hasSides ? senders : undefined;
  }

  /** The line that reading has reached. */
  get line(): number {
    return this.#finder.line;
  }

  /** A string is for a log whose bytes are not known: one that was pasted, or saved as UTF-16. */
  push(chunk: Uint8Array | string): LogEntry[] {
    return this.take(this.#finder.push(chunk));
  }

  /** Says that the log has gone quiet, and gives the whole messages that were held back. */
  pause(): LogEntry[] {
    return this.#release(this.take(this.#finder.pause()));
  }

  end(): LogEntry[] {
    return this.#release(this.take(this.#finder.end()));
  }

  /** For messages that need no finding, as those of a store. */
  take(findings: readonly Finding[]): LogEntry[] {
    const entries: LogEntry[] = [];
    for (const finding of findings) {
      const entry = finding.kind === "found" ? this.#decoder.decode(finding) : finding;
      if (this.#senders === undefined) this.#give(entries, entry);
      else this.#place(entry, finding, this.#senders, entries);
    }
    return entries;
  }

  #give(entries: LogEntry[], entry: LogEntry): void {
    if (this.#keep?.(entry) !== false) entries.push(entry);
  }

  #place(entry: LogEntry, finding: Finding, senders: Senders, entries: LogEntry[]): void {
    let found: Found | undefined;
    if (entry.kind === "message" && finding.kind === "found") {
      const from = senders.of(entry);
      if (!senders.readsBySide(entry)) entry.from = from;
      else if (from !== undefined) entry = this.#decoder.decode(finding, from);
      else if (this.#unplaced.has(senders.idOf(entry))) entry = this.#fromEitherSide(finding);
      else found = { ...finding, bytes: undefined };
    }
    if (found === undefined && this.#held.length === 0) return this.#give(entries, entry);
    this.#held.push({ entry, found });
    if (this.#held.length >= MAX_HELD || senders.of(this.#held[0]!.entry as LoggedMessage) !== undefined)
      this.#release(entries, this.#held.length < MAX_HELD);
  }

  /** Gives out what is held, or only as much of it as is no longer in doubt. */
  #release(entries: LogEntry[], onlyKnown = false): LogEntry[] {
    const senders = this.#senders!;
    let count = 0;
    for (const { entry, found } of this.#held) {
      if (found === undefined) this.#give(entries, entry);
      else {
        const message = entry as LoggedMessage;
        if (onlyKnown && senders.of(message) === undefined) break;
        if (senders.of(message) === undefined && !this.#unplaced.has(senders.idOf(message)))
          senders.guess(
            message,
            this.#held.slice(count + 1).flatMap(({ entry }) => (entry.kind === "message" ? entry : [])),
          );
        const from = senders.of(message);
        if (from === undefined && this.#unplaced.size < MAX_HELD) this.#unplaced.add(senders.idOf(message));
        this.#give(entries, from === undefined ? this.#fromEitherSide(found) : this.#decoder.decode(found, from));
      }
      count++;
    }
    this.#held = this.#held.slice(count);
    return entries;
  }

  /** The verdict with the fewest problems, the venue's on a tie, and beside it the other where that differs. */
  #fromEitherSide(found: Found): LoggedMessage {
    const [taken, other] = [this.#decoder.decode(found, "venue"), this.#decoder.decode(found, "client")].sort(
      (a, b) =>
        Number(a.layout === undefined) - Number(b.layout === undefined) || a.problems.length - b.problems.length,
    ) as [LoggedMessage, LoggedMessage];
    const wordsOf = ({ problems }: LoggedMessage): string => problems.map(({ message }) => message).join();
    if (other.layout !== undefined && wordsOf(taken) !== wordsOf(other))
      taken.otherwise = { from: other.from!, layout: other.layout, problems: other.problems };
    taken.from = undefined;
    return taken;
  }
}
