import { existsSync, statSync } from "node:fs";
import { printable } from "../../src/text/printable.js";
import { fileStore, storedSessions } from "../../src/stores/file-store.js";
import { PostgresSessions } from "../../src/stores/postgres/postgres-sessions.js";
import { type Journal, type SessionId, type Store, StoreError, sessionName } from "../../src/stores/store.js";
import { UsageError } from "./usage-error.js";

export const SESSION_ARGUMENT = ["[session]", "the session's name as shown, or a part that only it has"] as const;
export const SCHEMA_OPTION = ["--schema <name>", "the store's schema in PostgreSQL, if not venuec"] as const;

/** Also a mistyped connection string, which must not be echoed as a folder's or a session's name. */
const CONNECTION_STRING = /^[a-z][a-z\d+:]+:\/|:.*@|password=/i;

export interface ListedStore extends Store {
  /** Safe to print. */
  readonly address: string;
  list(): Promise<SessionId[]>;
}

export function storeAt(place: string, schema: string | undefined): ListedStore {
  if (CONNECTION_STRING.test(place)) return databaseAt(place, schema);
  if (schema !== undefined) throw new UsageError("--schema is only for a store in PostgreSQL.");
  return folderAt(place);
}

export function folderAt(folder: string): ListedStore {
  if (CONNECTION_STRING.test(folder)) throw new UsageError("A folder is needed where the connection string is.");
  if (!existsSync(folder) || !statSync(folder).isDirectory()) {
    throw new UsageError(`There is no folder ${folder}. Name the one that was given to fileStore.`);
  }
  return { ...fileStore(folder), address: folder, list: async () => storedSessions(folder) };
}

export function databaseAt(url: string, schema: string | undefined): PostgresSessions {
  try {
    return new PostgresSessions(url, { schema, standby: false });
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

export async function chosenSessions(
  store: ListedStore,
  wanted: string | undefined,
  needsOne: boolean,
): Promise<SessionId[]> {
  const all = await store.list().catch((error: unknown) => {
    throw error instanceof StoreError ? new UsageError(error.message) : error;
  });
  const exact = all.filter((id) => sessionName(id) === wanted);
  const found = exact.length > 0 ? exact : all.filter((id) => sessionName(id).includes(wanted ?? ""));
  if (found.length === 1 || (found.length > 1 && !needsOne)) return found;
  if (all.length === 0) throw new UsageError(`${store.address} holds no sessions.`);
  const shown = CONNECTION_STRING.test(wanted ?? "") ? "that connection string" : `"${wanted}"`;
  const fault = found.length === 0 ? `No session matches ${shown}. There are:` : "Name one of these sessions:";
  throw new UsageError([fault, ...(found.length === 0 ? all : found).map(sessionName)].join("\n  "));
}

/** Owns a session while `act` runs, and prints what that gives. A fault of one session does not stop the others. */
export async function visitSession(
  store: Store,
  id: SessionId,
  act: (journal: Journal) => Promise<string>,
): Promise<void> {
  let journal: Journal | undefined;
  try {
    journal = await store.open(id);
    console.log(printable(`${sessionName(id)}  ${await act(journal)}`));
  } catch (error) {
    if (!(error instanceof StoreError)) throw error;
    const name = sessionName(id);
    console.error(printable(error.message.startsWith(name) ? error.message : `${name}: ${error.message}`));
    process.exitCode = 1;
  } finally {
    await journal?.close();
  }
}

export function numbersOf({ state }: Journal): string {
  return `next outbound ${state.nextOutbound}  next inbound ${state.nextInbound}`;
}
