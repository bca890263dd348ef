import { resolve } from "node:path";
import { type Checks, checkOptions, isOneOf } from "../text/option-checks.js";
import { refuseIfMoved } from "./file/move-note.js";
import { openJournal, sessionFolder } from "./file/session-folders.js";
import { isConnectionString } from "./postgres/address.js";
import type { Store } from "./store.js";

export interface FileStoreOptions {
  /**
   * `"always"`, the default: each batch is on the disk before it is sent, and survives a power cut.
   * `"never"`: each batch is handed to the operating system before it is sent, and survives the end of the process.
   */
  readonly fsync?: "always" | "never" | undefined;
}

const CHECKS: Checks<FileStoreOptions> = { fsync: isOneOf("always", "never") };

/** Keeps each session in a folder of its own under `folder`, which is made if need be. */
export function fileStore(folder: string, options: FileStoreOptions = {}): Store {
  if (typeof folder !== "string" || folder === "") throw new TypeError("fileStore needs the path of a folder.");
  if (isConnectionString(folder))
    throw new TypeError("fileStore needs a folder. Give a connection string to postgresStore.");
  checkOptions(options, CHECKS);
  const root = resolve(folder);
  return { open: (id) => openJournal(sessionFolder(root, id), id, options.fsync !== "never", refuseIfMoved) };
}
