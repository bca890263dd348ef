import fs from "node:fs";
import { promisify } from "node:util";
import { NEW_SESSION, type SessionId, StoreError, type StoredMessage, sessionKey, sessionName } from "../store.js";
import { arrivalsBefore, isOutbound, withArrivals } from "../stored-messages.js";
import { syncData, writeWhole } from "./durable-files.js";
import { type Entry, FORMAT, encodeEntry, encodeHeading } from "./journal-format.js";
import { JournalIndex } from "./journal-index.js";
import { JournalReader } from "./journal-reader.js";

/** An open file of one series, and what is known of its contents. */
export class JournalFile {
  path: string;
  descriptor: number | undefined;
  format = FORMAT;
  state = NEW_SESSION;
  /** Up to the end of the last whole entry. */
  size = 0;
  readonly index = new JournalIndex();

  private constructor(path: string, descriptor: number) {
    this.path = path;
    this.descriptor = descriptor;
  }

  static async load(path: string, id: SessionId): Promise<JournalFile> {
    const file = new JournalFile(path, fs.openSync(path, "r+"));
    try {
      await file.#scan(id);
      return file;
    } catch (error) {
      file.close();
      throw error;
    }
  }

  /** Writes a whole file, or leaves none. */
  static async create(
    path: string,
    id: SessionId,
    entries: AsyncIterable<Entry> | Entry[],
    syncs: boolean,
  ): Promise<JournalFile> {
    const file = new JournalFile(path, await promisify(fs.open)(path, "w+", 0o600));
    try {
      file.size = file.write(encodeHeading(id));
      for await (const entry of entries) file.record(entry, file.write(encodeEntry(entry)));
      if (syncs) await syncData(file.descriptor!);
      return file;
    } catch (error) {
      file.discard();
      throw error;
    }
  }

  /** Gives the new end, which counts only once it is recorded. */
  write(bytes: Buffer): number {
    writeWhole(this.descriptor!, bytes, this.size);
    return this.size + bytes.length;
  }

  record(entry: Entry, end: number): void {
    this.index.add(entry, this.size, end);
    this.size = end;
    this.state = entry.state;
  }

  outbound(from: number, to: number): StoredMessage[] {
    const found: StoredMessage[] = [];
    for (const { start, end, last } of this.index.blocksWithin(from, to)) {
      const reader = new JournalReader(this.descriptor!, this.path, start, end);
      for (let entry = reader.next(); entry !== undefined; entry = reader.next()) {
        for (const message of entry.messages) {
          if (isOutbound(message) && message.seqNum >= from && message.seqNum <= Math.min(to, last))
            found.push(message);
        }
      }
      if (reader.offset !== end) throw reader.damage();
      if (found.length > 0) break;
    }
    return found;
  }

  /** Through a descriptor of its own, since the file may be closed meanwhile. */
  async *entries(start = 0): AsyncGenerator<Entry> {
    const { path, size } = this;
    const descriptor = fs.openSync(path, "r");
    try {
      const reader = new JournalReader(descriptor, path, start, size);
      if (start === 0) reader.heading();
      for await (const page of reader.pages()) for (const [entry] of page) yield entry;
      if (reader.offset !== size) throw reader.damage();
    } finally {
      fs.closeSync(descriptor);
    }
  }

  /** The arrivals after that one, as entries to carry into another file. */
  async *arrivalsAfter(handled: number): AsyncGenerator<Entry> {
    if (this.index.unhandledFrom === undefined) return;
    for await (const entry of this.entries(this.index.unhandledFrom)) {
      const messages = withArrivals(entry.messages, arrivalsBefore(entry)).filter(({ arrival }) => arrival > handled);
      if (messages.length > 0) yield { messages, state: entry.state, isCarried: true };
    }
  }

  close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  discard(): void {
    this.close();
    fs.rmSync(this.path, { force: true });
  }

  async #scan(id: SessionId): Promise<void> {
    const { size } = fs.fstatSync(this.descriptor!);
    const reader = new JournalReader(this.descriptor!, this.path, 0, size);
    const owner = reader.heading();
    if (sessionKey(owner) !== sessionKey(id)) {
      throw new StoreError("damaged", `${this.path} belongs to ${sessionName(owner)}, not to ${sessionName(id)}.`);
    }
    [this.format, this.size] = [reader.format, reader.offset];
    for await (const page of reader.pages()) for (const [entry, end] of page) this.record(entry, end);
    // A torn entry was never committed, so nothing in it was sent or handled.
    if (this.size < size) fs.ftruncateSync(this.descriptor!, this.size);
  }
}
