import { createHash } from "node:crypto";
import fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { Queue } from "../../net/queue.js";
import { type SessionId, sessionKey } from "../store.js";
import { syncFolder } from "./durable-files.js";
import { FileJournal } from "./file-journal.js";
import { lockFolder } from "./folder-lock.js";

export const JOURNAL = "journal";

/** Syncs share a few threads. A crowd that logs on waits its turn here, so that running sessions do not wait behind it. */
const MAX_OPENINGS = 16;
const waiting = new Queue<() => void>();
let openings = 0;

/** Readable, but only the hash tells sessions apart: CompIDs may hold anything, and some disks ignore letter case. */
export function sessionFolder(root: string, id: SessionId): string {
  const parts = [id.senderCompId, id.targetCompId, id.qualifier].filter((part) => part !== "");
  const readable = parts.map((part) => part.slice(0, 32).replace(/[^A-Za-z0-9]/g, "_"));
  return resolve(root, [...readable, createHash("sha256").update(sessionKey(id)).digest("hex").slice(0, 24)].join("-"));
}

/** `vet` runs under the lock, and may refuse by throwing. */
export async function openJournal(
  home: string,
  id: SessionId,
  syncs: boolean,
  vet?: (home: string) => void,
): Promise<FileJournal> {
  if (++openings > MAX_OPENINGS) await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    await makeFolder(home, syncs);
    const lock = await lockFolder(home);
    try {
      vet?.(home);
      return await FileJournal.open({ path: join(home, JOURNAL), id, syncs, lock });
    } catch (error) {
      lock.release();
      throw error;
    }
  } finally {
    openings--;
    waiting.shift()?.();
  }
}

/** A new folder survives a power cut only once the one that names it is synced. The journal syncs the innermost two. */
async function makeFolder(home: string, syncs: boolean): Promise<void> {
  const outermost = await fs.promises.mkdir(home, { recursive: true, mode: 0o700 });
  if (!syncs || outermost === undefined) return;
  for (let made = dirname(home); made.length >= outermost.length; made = dirname(made)) await syncFolder(dirname(made));
}
