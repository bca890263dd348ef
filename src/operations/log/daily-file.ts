import { closeSync, mkdirSync, openSync, writeSync } from "node:fs";
import { dirname } from "node:path";

/** Lines are gathered for this long, so that a burst costs few writes. */
const FLUSH_MILLISECONDS = 5;
const RETRY_MILLISECONDS = 1000;
const FLUSH_BYTES = 64 * 1024;
const LINE_END = 0x0a;
/** What is kept for one file while it cannot be written. */
const MAX_HELD_BYTES = 8 * 1024 * 1024;

/** Those that have lines to write, should the process exit first. */
const unflushed = new Set<DailyFile>();
const flushAll = (): void => unflushed.forEach((file) => file.flush());

interface Batch {
  readonly day: string;
  bytes: Buffer;
}

export interface DailyFileEvents {
  failed(error: Error): void;
  /** After a failure, with the count of lines that there was no room to keep. */
  recovered(dropped: number): void;
}

/**
 * Appends lines to `<stem>.<day>.log`. The file is opened for each write, so it may be moved or deleted at any time, and
 * many sessions hold no descriptors.
 */
export class DailyFile {
  readonly #stem: string;
  readonly #events: DailyFileEvents;
  #day = "";
  #gathered = Buffer.alloc(0);
  #length = 0;
  readonly #held: Batch[] = [];
  #heldBytes = 0;
  #dropped = 0;
  #hasFailed = false;
  #timer: NodeJS.Timeout | undefined;

  constructor(stem: string, events: DailyFileEvents) {
    this.#stem = stem;
    this.#events = events;
  }

  append(day: string, start: Uint8Array, rest: Uint8Array): void {
    if (this.#heldBytes > MAX_HELD_BYTES) return void this.#dropped++;
    if (day !== this.#day && this.#length > 0) this.flush();
    this.#day = day;
    const end = this.#length + start.length + rest.length + 1;
    if (end > this.#gathered.length) this.#gathered = Buffer.concat([this.#gathered], 2 * end);
    this.#gathered.set(start, this.#length);
    this.#gathered.set(rest, this.#length + start.length);
    this.#gathered[end - 1] = LINE_END;
    this.#length = end;
    if (end < FLUSH_BYTES) this.#timer ??= this.#flushAfter(FLUSH_MILLISECONDS);
    else this.flush();
  }

  flush(): void {
    this.#cancelFlush();
    const latest = this.#gather();
    try {
      while (this.#held.length > 0) this.#writeFirst();
    } catch (error) {
      // The next lines will be gathered where these are.
      if (latest !== undefined) latest.bytes = Buffer.from(latest.bytes);
      this.#timer = this.#flushAfter(RETRY_MILLISECONDS).unref();
      if (this.#hasFailed) return;
      this.#hasFailed = true;
      return this.#events.failed(error as Error);
    }
    if (!this.#hasFailed) return;
    const dropped = this.#dropped;
    [this.#hasFailed, this.#dropped] = [false, 0];
    this.#events.recovered(dropped);
  }

  /** The last try. */
  close(): void {
    this.flush();
    this.#cancelFlush();
  }

  /** Makes a batch of the lines so far. */
  #gather(): Batch | undefined {
    if (this.#length === 0) return undefined;
    const batch = { day: this.#day, bytes: this.#gathered.subarray(0, this.#length) };
    this.#held.push(batch);
    this.#heldBytes += this.#length;
    // The room that one huge message took is let go.
    if (this.#length > 2 * FLUSH_BYTES) this.#gathered = Buffer.alloc(0);
    this.#length = 0;
    return batch;
  }

  /** A full disk may take a part, and the rest follows when there is room. */
  #writeFirst(): void {
    const first = this.#held[0]!;
    const descriptor = openToAppend(`${this.#stem}.${first.day}.log`);
    try {
      while (first.bytes.length > 0) {
        const written = writeSync(descriptor, first.bytes);
        first.bytes = first.bytes.subarray(written);
        this.#heldBytes -= written;
      }
    } finally {
      closeSync(descriptor);
    }
    this.#held.shift();
  }

  #flushAfter(delay: number): NodeJS.Timeout {
    if (unflushed.size === 0) process.on("exit", flushAll);
    unflushed.add(this);
    return setTimeout(() => this.flush(), delay);
  }

  #cancelFlush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    if (unflushed.delete(this) && unflushed.size === 0) process.off("exit", flushAll);
  }
}

function openToAppend(path: string): number {
  try {
    return openSync(path, "a", 0o640);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOENT") throw error;
    mkdirSync(dirname(path), { recursive: true, mode: 0o750 });
    return openSync(path, "a", 0o640);
  }
}
