import fs from "node:fs";
import { dirname, join } from "node:path";
import type { HistoryMessage } from "../store.js";
import { CLOCK_STEP_ALLOWANCE, arrivalsBefore, withArrivals } from "../stored-messages.js";
import { syncPath } from "./durable-files.js";
import { JournalReader } from "./journal-reader.js";

const ARCHIVE_NAME = /^archive-\d{8}T\d{9}Z(-\d+)?$/;

/** A journal as it stood at one moment. */
export interface Snapshot {
  /** Changes to the archive's when a reset puts the file aside. */
  readonly file: { readonly path: string };
  /** All of the file by default; 0 where it has no messages, since a reset keeps no such file. */
  readonly size?: number;
}

function archiveName(startedAt: number): string {
  return `archive-${new Date(startedAt).toISOString().replace(/[-:.]/g, "")}`;
}

/** Gives the journal a second name, or a copy where the file system has no hard links. */
export async function keepArchive(path: string, startedAt: number, syncs: boolean): Promise<string> {
  const name = join(dirname(path), archiveName(startedAt));
  let archive = name;
  for (let copy = 2; fs.existsSync(archive); copy++) archive = `${name}-${copy}`;
  try {
    await fs.promises.link(path, archive);
  } catch {
    await fs.promises.copyFile(path, archive, fs.constants.COPYFILE_EXCL);
    if (syncs) await syncPath(archive);
  }
  return archive;
}

/** The archives beside a journal that may hold messages from this time on, the oldest first. */
export function archivesSince(path: string, since: number): string[] {
  const names = fs.readdirSync(dirname(path)).filter((name) => ARCHIVE_NAME.test(name));
  names.sort(new Intl.Collator("en", { numeric: true }).compare);
  // A series has ended by the time that the next one starts.
  const longAgo = archiveName(Math.max(0, since - CLOCK_STEP_ALLOWANCE));
  const recent = names.filter((_, index) => (names[index + 1] ?? longAgo) >= longAgo);
  // A reset that was cut short leaves a file with two names.
  const inodes = new Set([fs.statSync(path).ino]);
  return recent
    .map((name) => join(dirname(path), name))
    .filter((archive) => {
      const { ino, nlink } = fs.statSync(archive);
      return nlink < 2 || (!inodes.has(ino) && inodes.add(ino));
    });
}

/** The messages of the archives, and then of the journal. */
export async function* historyOf(
  archives: string[],
  journal: Snapshot,
  since?: number,
): AsyncGenerator<HistoryMessage> {
  // First, so that a reset by another process cannot take it away meanwhile.
  const descriptor = fs.openSync(journal.file.path, "r");
  try {
    for (const path of archives) yield* historyOf([], { file: { path } }, since);
    const { size = fs.fstatSync(descriptor).size } = journal;
    if (size === 0) return;
    const reader = new JournalReader(descriptor, journal.file.path, 0, size);
    reader.heading();
    for await (const page of reader.pages()) {
      const messages = page.flatMap(([entry]) =>
        entry.isCarried ? [] : withArrivals(entry.messages, arrivalsBefore(entry)),
      );
      for (const message of messages) if (since === undefined || message.time >= since) yield message;
    }
  } finally {
    fs.closeSync(descriptor);
  }
}
