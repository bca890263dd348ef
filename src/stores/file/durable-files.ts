import fs from "node:fs";
import { promisify } from "node:util";

/** The sync of each folder that is under way, and the one that all who ask meanwhile will share. */
const folderSyncs = new Map<string, { readonly running: Promise<void>; next?: Promise<void> }>();

export function syncData(descriptor: number): Promise<void> {
  return new Promise((resolve, reject) => fs.fdatasync(descriptor, (error) => (error ? reject(error) : resolve())));
}

/** Puts a folder's list of names on the disk, which syncing a file in it does not. Windows has no way to ask for that. */
export async function syncFolder(path: string): Promise<void> {
  if (process.platform === "win32") return;
  const current = folderSyncs.get(path);
  const again = (): Promise<void> => syncFolder(path);
  if (current !== undefined) return (current.next ??= current.running.then(again, again));
  const running = syncPath(path, "r")
    .catch((error: NodeJS.ErrnoException) => {
      // Nor have some network and virtual file systems.
      if (error.code !== "EINVAL" && error.code !== "ENOTSUP") throw error;
    })
    .finally(() => folderSyncs.delete(path));
  folderSyncs.set(path, { running });
  return running;
}

export async function syncPath(path: string, flags = "r+"): Promise<void> {
  const descriptor = fs.openSync(path, flags);
  await promisify(fs.fsync)(descriptor).finally(() => fs.closeSync(descriptor));
}

/** Hands the bytes to the operating system, which does not wait for the disk. */
export function writeWhole(descriptor: number, bytes: Buffer, position: number): void {
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}
