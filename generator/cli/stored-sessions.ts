import { statSync } from "node:fs";
import { fileStore } from "../../src/stores/file-store.js";
import { PostgresSessions } from "../../src/stores/postgres/postgres-sessions.js";
import { isConnectionString, readStore } from "../../src/stores/read-store.js";
import { type SequenceState, type SessionId, type Store, StoreError, sessionName } from "../../src/stores/store.js";
import type { StoreView } from "../../src/stores/store-view.js";
import { printable } from "../../src/text/printable.js";
import { isExpected } from "./failure.js";
import { UsageError } from "./usage-error.js";

export const SESSION_ARGUMENT = ["[session]", "the session's name as shown, or a part that only it has"] as const;
export const SCHEMA_OPTION = ["--schema <name>", "the store's schema in PostgreSQL, if not venuec"] as const;

export function viewAt(place: string, schema: string | undefined): StoreView {
  if (isConnectionString(place)) return asUsage(() => readStore(place, { schema }));
  if (schema !== undefined) throw new UsageError("--schema is only for a store in PostgreSQL.");
  return folderAt(place);
}

export function folderAt(folder: string): StoreView {
  if (isConnectionString(folder)) throw new UsageError("A folder is needed where the connection string is.");
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return readStore(folder);
  throw new UsageError(`There is no folder ${folder}. Name the one that was given to fileStore.`);
}

export function storeAt(place: string, schema: string | undefined): Store {
  return isConnectionString(place) ? databaseAt(place, schema) : asUsage(() => fileStore(place));
}

export function databaseAt(url: string, schema: string | undefined): PostgresSessions {
  return asUsage(() => new PostgresSessions(url, { schema, standby: false }));
}

function asUsage<T>(make: () => T): T {
  try {
    return make();
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** A journal that cannot be read does not stop the others. It is reported, unless the user named another session. */
export async function chosenSessions(
  store: StoreView,
  wanted: string | undefined,
  needsOne: boolean,
): Promise<SessionId[]> {
  const faults: Error[] = [];
  const all = await store
    .ids((fault) => faults.push(fault))
    .catch((error: unknown) => {
      throw error instanceof StoreError ? new UsageError(error.message) : error;
    });
  const exact = all.filter((id) => sessionName(id) === wanted);
  const found = exact.length > 0 ? exact : all.filter((id) => sessionName(id).includes(wanted ?? ""));
  if (wanted === undefined || found.length === 0) for (const { message } of faults) reportFault(message);
  // The one that cannot be read may be the one that was meant.
  const isClear = found.length === 1 && (wanted !== undefined || faults.length === 0);
  if (isClear || (found.length > 0 && !needsOne) || (all.length === 0 && faults.length > 0)) return found;
  if (all.length === 0) throw new UsageError(`${store.address} holds no sessions.`);
  const shown = isConnectionString(wanted ?? "") ? "that connection string" : `"${wanted}"`;
  const fault = found.length === 0 ? `No session matches ${shown}. There are:` : "Name one of these sessions:";
  throw new UsageError([fault, ...(found.length === 0 ? all : found).map(sessionName)].join("\n  "));
}

/** Prints the words that `act` gives for a session. A fault of one session does not stop the others. */
export async function reportOn(id: SessionId, act: () => Promise<readonly (string | false)[]>): Promise<void> {
  const name = sessionName(id);
  try {
    console.log(printable([name, ...(await act())].filter(Boolean).join("  ")));
  } catch (error) {
    if (!(error instanceof StoreError) && !isExpected(error)) throw error;
    reportFault(error.message.startsWith(name) ? error.message : `${name}: ${error.message}`);
  }
}

function reportFault(text: string): void {
  console.error(printable(text));
  process.exitCode = 1;
}

export function numbersOf({ nextOutbound, nextInbound, arrived, handled }: SequenceState): string {
  return `next outbound ${nextOutbound}  next inbound ${nextInbound}${arrived > handled ? `  unhandled ${arrived - handled}` : ""}`;
}
