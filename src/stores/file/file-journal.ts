import fs from "node:fs";
import { dirname } from "node:path";
import {
  type Batch,
  type HistoryMessage,
  type Journal,
  type SequenceState,
  type SessionId,
  StoreError,
  type StoredMessage,
} from "../store.js";
import { archivesSince, historyOf, keepArchive } from "./archives.js";
import { syncData, syncFolder } from "./durable-files.js";
import type { FolderLock } from "./folder-lock.js";
import { JournalFile } from "./journal-file.js";
import { type Entry, FORMAT, encodeEntry } from "./journal-format.js";

export interface FileJournalSpec {
  readonly path: string;
  readonly id: SessionId;
  readonly syncs: boolean;
  readonly lock: FolderLock;
}

/** One session's append-only file. A reset or a migration replaces it with one that is whole before it takes the name. */
export class FileJournal implements Journal {
  readonly #spec: FileJournalSpec;
  readonly #loss = new AbortController();
  #file: JournalFile;
  /** The last commit that had to wait for the disk. */
  #committing: Promise<void> | undefined;
  #isClosed = false;

  private constructor(spec: FileJournalSpec, file: JournalFile) {
    this.#spec = spec;
    this.#file = file;
  }

  static async open(spec: FileJournalSpec): Promise<FileJournal> {
    const { path, id, syncs } = spec;
    const isNew = !fs.existsSync(path);
    const file = await (isNew ? JournalFile.create(`${path}.new`, id, [], syncs) : JournalFile.load(path, id));
    const journal = new FileJournal(spec, file);
    try {
      if (isNew) await fs.promises.rename(file.path, path);
      file.path = path;
      // Always synced: this replaces what has long been safe on the disk.
      if (file.format < FORMAT) journal.#replaceWith(await JournalFile.create(`${path}.new`, id, file.entries(), true));
      // Also for a file that was found: its maker may have ended before it got this far.
      if (syncs) await Promise.all([dirname(path), dirname(dirname(path))].map(syncFolder));
      return journal;
    } catch (error) {
      journal.#file.close();
      throw error;
    }
  }

  get state(): SequenceState {
    return this.#file.state;
  }

  get lost(): AbortSignal {
    return this.#loss.signal;
  }

  commit(batch: Batch): void | Promise<void> {
    const { path, syncs, lock } = this.#spec;
    // Beside a sync or a reset, the look costs nothing.
    if ((syncs || batch.archive) && !this.#isClosed && !lock.isHeld()) {
      this.#loss.abort(new StoreError("locked", `The lock of ${path} is gone. Another process may have it.`));
    }
    const file = this.#opened();
    if (batch.archive) return (this.#committing = this.#reset(batch));
    const end = this.#write(batch);
    if (!syncs) return file.record(batch, end);
    return (this.#committing = syncData(file.descriptor!).then(
      () => file.record(batch, end),
      (error: unknown) => {
        const isTakenBack = this.#takeBack();
        // After a failed sync the system may have dropped any of the file's pages, and would not say so again.
        this.#loss.abort(error);
        throw isTakenBack ? error : this.#doubt(error);
      },
    ));
  }

  read(from: number, to: number): StoredMessage[] {
    return this.#opened().outbound(from, to);
  }

  async *unhandled(): AsyncGenerator<StoredMessage> {
    for await (const { messages } of this.#opened().arrivalsAfter(this.state.handled)) yield* messages;
  }

  history(since?: number): AsyncIterable<HistoryMessage> {
    const file = this.#opened();
    const archives = since === undefined ? [] : archivesSince(file.path, since);
    return historyOf(archives, { file, size: file.index.hasMessages ? file.size : 0 }, since);
  }

  /** Every commit of this series, after those that carry unhandled messages from earlier ones. */
  entries(): AsyncIterable<Entry> {
    return this.#opened().entries();
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    await this.#committing?.catch(() => {});
    try {
      this.#file.close();
    } finally {
      this.#spec.lock.release();
    }
  }

  #write(entry: Entry): number {
    try {
      return this.#file.write(encodeEntry(entry));
    } catch (error) {
      this.#takeBack();
      throw error;
    }
  }

  async #reset(batch: Batch): Promise<void> {
    const { path, id, syncs } = this.#spec;
    const former = this.#file;
    const successor = await JournalFile.create(`${path}.new`, id, openingEntries(former, batch), syncs);
    let archive: string | undefined;
    try {
      if (former.index.hasMessages) archive = await keepArchive(path, former.state.startedAt, syncs);
      this.#replaceWith(successor);
    } catch (error) {
      successor.discard();
      if (archive !== undefined) fs.rmSync(archive, { force: true });
      throw error;
    }
    former.path = archive ?? path;
    if (!syncs) return;
    await syncFolder(dirname(path)).catch((error: unknown) => {
      this.#loss.abort(error);
      throw this.#doubt(error);
    });
  }

  #replaceWith(successor: JournalFile): void {
    const { path } = this.#spec;
    try {
      // Windows does not replace a file that is open.
      this.#file.close();
      fs.renameSync(successor.path, path);
    } catch (error) {
      successor.discard();
      this.#reopen();
      throw error;
    }
    successor.path = path;
    this.#file = successor;
  }

  #reopen(): void {
    try {
      this.#file.descriptor = fs.openSync(this.#spec.path, "r+");
    } catch (error) {
      this.#loss.abort(error);
    }
  }

  #doubt(cause: unknown): StoreError {
    const doubt = `It is not known whether the last commit to ${this.#spec.path} took effect. If it did, the next run sends its messages.`;
    return new StoreError("in-doubt", `${doubt} ${(cause as Error).message}`, { cause });
  }

  #takeBack(): boolean {
    try {
      fs.ftruncateSync(this.#file.descriptor!, this.#file.size);
      return true;
    } catch (error) {
      this.#loss.abort(error);
      return false;
    }
  }

  #opened(): JournalFile {
    this.lost.throwIfAborted();
    if (this.#isClosed) throw new StoreError("closed", `${this.#spec.path} is closed.`);
    return this.#file;
  }
}

/** What is unhandled goes along, so that nothing depends on an archive. */
async function* openingEntries(former: JournalFile, batch: Batch): AsyncGenerator<Entry> {
  yield* former.arrivalsAfter(batch.state.handled);
  yield batch;
}
