import { readSync } from "node:fs";
import { setImmediate as nextTurn } from "node:timers/promises";
import { ENTRY_PREFIX_BYTES, FORMAT, type Entry, decodeEntry, decodeHeading, entrySize } from "./journal-format.js";
import { type SessionId, StoreError } from "../store.js";

const WINDOW_BYTES = 1024 * 1024;
/** Reading lets other work run after this much. */
const PAGE_BYTES = 256 * 1024;
/** The least that a disk writes whole. */
const SECTOR_BYTES = 512;

/** Reads a stretch of a journal file, entry by entry, through a window of bounded size. */
export class JournalReader {
  /** Where the next entry starts. */
  offset: number;
  format = FORMAT;
  readonly #descriptor: number;
  readonly #path: string;
  readonly #end: number;
  #window = Buffer.alloc(0);
  #windowStart = 0;

  constructor(descriptor: number, path: string, start: number, end: number) {
    this.#descriptor = descriptor;
    this.#path = path;
    this.offset = start;
    this.#end = end;
  }

  heading(): SessionId {
    const { id, format, length } = decodeHeading(this.#bytesAt(0, Math.min(this.#end, WINDOW_BYTES)), this.#path);
    [this.offset, this.format] = [length, format];
    return id;
  }

  /** `undefined` at the end, and at a torn last entry, where `offset` stays short of the end. */
  next(): Entry | undefined {
    if (this.offset + ENTRY_PREFIX_BYTES > this.#end) return undefined;
    const size = entrySize(this.#bytesAt(this.offset, ENTRY_PREFIX_BYTES));
    if (size !== undefined && this.offset + size > this.#end) return undefined;
    const entry = size === undefined ? undefined : decodeEntry(this.#bytesAt(this.offset, size), this.format);
    if (entry !== undefined) this.offset += size!;
    else if (!this.#isTorn(size)) throw this.damage();
    return entry;
  }

  /** The entries that are left, some at a time, each with the offset of its end. */
  async *pages(): AsyncGenerator<readonly (readonly [Entry, number])[]> {
    for (let isAtEnd = false; !isAtEnd;) {
      const page: [Entry, number][] = [];
      for (const stop = this.offset + PAGE_BYTES; !isAtEnd && this.offset < stop;) {
        const entry = this.next();
        if (entry === undefined) isAtEnd = true;
        else page.push([entry, this.offset]);
      }
      yield page;
      if (!isAtEnd) await nextTurn();
    }
  }

  damage(): StoreError {
    const advice = "Nothing was skipped or changed. Restore the file, or move it away and agree on new numbers";
    return new StoreError("damaged", `${this.#path} is damaged in the entry at byte ${this.offset}. ${advice}.`);
  }

  /** A power cut can leave any sectors of the last entry unwritten, and those read as zeros. */
  #isTorn(size: number | undefined): boolean {
    const end = this.offset + (size ?? ENTRY_PREFIX_BYTES);
    if (this.#isZero(end - 1, this.#end)) return true;
    const boundary = (Math.floor(this.offset / SECTOR_BYTES) + 1) * SECTOR_BYTES;
    const isBlank = (sector: number): boolean => this.#isZero(sector, sector + SECTOR_BYTES);
    if (size === undefined) {
      return (
        (this.#isZero(this.offset, boundary) || (boundary < end && isBlank(boundary))) && !this.#hasEntryAfter(end)
      );
    }
    for (let sector = boundary; sector + SECTOR_BYTES <= end; sector += SECTOR_BYTES) {
      if (isBlank(sector)) return this.#isZero(end, this.#end);
    }
    return false;
  }

  #hasEntryAfter(start: number): boolean {
    for (let at = start; at + ENTRY_PREFIX_BYTES < this.#end; at++) {
      const prefix = this.#bytesAt(at, ENTRY_PREFIX_BYTES);
      if (at + prefix.readUInt32LE(0) < this.#end && entrySize(prefix) !== undefined) return true;
    }
    return false;
  }

  #isZero(start: number, stop: number): boolean {
    const end = Math.min(stop, this.#end);
    for (let at = start; at < end; at += WINDOW_BYTES) {
      if (this.#bytesAt(at, Math.min(WINDOW_BYTES, end - at)).some((byte) => byte !== 0)) return false;
    }
    return true;
  }

  #bytesAt(start: number, length: number): Buffer {
    if (start < this.#windowStart || start + length > this.#windowStart + this.#window.length) {
      // Always a new buffer, since messages already given out are views of the old one.
      this.#window = Buffer.allocUnsafe(Math.max(length, Math.min(WINDOW_BYTES, this.#end - start)));
      this.#windowStart = start;
      for (let filled = 0; filled < this.#window.length;) {
        const count = readSync(this.#descriptor, this.#window, filled, this.#window.length - filled, start + filled);
        if (count === 0) throw this.damage();
        filled += count;
      }
    }
    return this.#window.subarray(start - this.#windowStart, start - this.#windowStart + length);
  }
}
