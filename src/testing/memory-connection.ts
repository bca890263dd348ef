import { Queue } from "../net/queue.js";
import type { Connection, Receiver } from "../net/transport.js";

/** Written and unread bytes at which a writer is asked to wait. */
const CAPACITY = 64 * 1024;

/** What lies between the two ends. */
export interface Medium {
  split(bytes: Uint8Array): readonly Uint8Array[];
  /** Calls back later, and in the order of the calls. */
  carry(arrive: () => void): void;
  closed(connection: MemoryConnection): void;
}

/** One end of a connection in memory. */
export class MemoryConnection implements Connection {
  readonly address: string;
  other!: MemoryConnection;
  unsentBytes = 0;
  isPaused = false;
  isClosed = false;
  readonly #medium: Medium;
  /** `null` is the end. */
  readonly #arrived = new Queue<Uint8Array | null>();
  #receiver: Receiver | undefined;
  #owesDrain = false;
  #hasReportedClose = false;

  constructor(address: string, medium: Medium) {
    this.address = address;
    this.#medium = medium;
  }

  attach(receiver: Receiver): void {
    this.#receiver = receiver;
    queueMicrotask(this.#hasReportedClose ? () => receiver.close(undefined) : () => this.#read());
  }

  write(bytes: Uint8Array): boolean {
    if (this.isClosed) return true;
    this.unsentBytes += bytes.length;
    for (const piece of this.#medium.split(bytes)) this.#transmit(piece);
    return !(this.#owesDrain ||= this.unsentBytes >= CAPACITY);
  }

  pause(): void {
    this.isPaused = true;
  }

  resume(): void {
    this.isPaused = false;
    queueMicrotask(() => this.#read());
  }

  end(): void {
    if (this.isClosed) return;
    this.#transmit(null);
    this.lose();
  }

  destroy(): void {
    this.end();
  }

  /** Closes this end alone: what was on its way here is lost, and the other end is not told. */
  lose(): void {
    if (this.isClosed) return;
    this.isClosed = true;
    this.#medium.closed(this);
    queueMicrotask(() => {
      this.#hasReportedClose = true;
      this.#receiver?.close(undefined);
    });
  }

  #transmit(item: Uint8Array | null): void {
    this.#medium.carry(() => {
      if (this.other.isClosed) return;
      this.other.#arrived.push(item);
      this.other.#read();
    });
  }

  #read(): void {
    while (this.#receiver !== undefined && !this.isPaused && !this.isClosed && this.#arrived.length > 0) {
      const item = this.#arrived.shift()!;
      if (item === null) return this.lose();
      this.#receiver.data(item);
      this.other.#noteRead(item.length);
    }
  }

  #noteRead(count: number): void {
    if ((this.unsentBytes -= count) > 0 || !this.#owesDrain || this.isClosed) return;
    this.#owesDrain = false;
    this.#receiver?.drain();
  }
}
