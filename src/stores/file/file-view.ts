import fs from "node:fs";
import { dirname, join } from "node:path";
import { NEW_SESSION, type SessionId, StoreError } from "../store.js";
import type { StoreView, StoredSession } from "../store-view.js";
import { archivesSince, historyOf } from "./archives.js";
import { holderOf } from "./folder-lock.js";
import { JournalReader } from "./journal-reader.js";
import { readMoveNote } from "./move-note.js";
import { JOURNAL, sessionFolder } from "./session-folders.js";

/** Whether the path is a folder that holds a session. */
export function isFileStore(path: string): boolean {
  return fs.statSync(path, { throwIfNoEntry: false })?.isDirectory() === true && journalsIn(path).length > 0;
}

export function fileView(root: string): StoreView {
  return {
    address: root,
    ids: (onFault) => collect(root, async (reader) => reader.heading(), onFault),
    sessions: (onFault) => collect(root, summarise, onFault),
    session: (id) => withReader(join(sessionFolder(root, id), JOURNAL), summarise),
    async *messages(id: SessionId, since = 0) {
      const path = join(sessionFolder(root, id), JOURNAL);
      yield* historyOf(archivesSince(path, since), { file: { path } }, since || undefined);
    },
  };
}

function journalsIn(root: string): string[] {
  const paths = fs.readdirSync(root).map((name) => join(root, name, JOURNAL));
  return paths.filter((path) => fs.existsSync(path)).sort();
}

type Reading<T> = (reader: JournalReader, home: string) => Promise<T>;

async function collect<T>(root: string, read: Reading<T>, onFault?: (error: Error) => void): Promise<T[]> {
  const found: T[] = [];
  for (const path of journalsIn(root)) {
    try {
      found.push(await withReader(path, read));
    } catch (error) {
      if (onFault === undefined || !(error instanceof StoreError || "syscall" in Object(error))) throw error;
      onFault(error as Error);
    }
  }
  return found;
}

async function withReader<T>(path: string, read: Reading<T>): Promise<T> {
  const descriptor = fs.openSync(path, "r");
  try {
    return await read(new JournalReader(descriptor, path, 0, fs.fstatSync(descriptor).size), dirname(path));
  } finally {
    fs.closeSync(descriptor);
  }
}

async function summarise(reader: JournalReader, home: string): Promise<StoredSession> {
  const id = reader.heading();
  let state = NEW_SESSION;
  for await (const page of reader.pages()) state = page.at(-1)?.[0].state ?? state;
  return { id, state, owner: await holderOf(home), movedTo: readMoveNote(home)?.destination };
}
