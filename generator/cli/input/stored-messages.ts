import { isConnectionString, isFileStore, readStore } from "../../../src/stores/read-store.js";
import { StoreError, sessionName } from "../../../src/stores/store.js";
import { latin1Text } from "../../../src/text/ascii.js";
import { Found } from "../../tools/logs/find/found.js";
import { UsageError } from "../usage-error.js";

const BATCH = 256;

export interface StoredSession {
  readonly name: string;
  /** The messages of both directions. Each has its place in the session for a line. */
  readonly batches: AsyncIterable<Found[]>;
}

/** Reads a store without taking it over, so its sessions may be running. */
export async function* storedMessages(
  place: string,
  { session = "", schema }: { readonly session?: string | undefined; readonly schema?: string | undefined },
): AsyncGenerator<StoredSession> {
  if (!isConnectionString(place) && /:\/|password=/i.test(place))
    throw new UsageError("A connection string starts with postgres:// or postgresql://.");
  if (!isConnectionString(place) && !isFileStore(place)) throw new UsageError(`${place} is a folder, but not a store.`);
  try {
    const view = readStore(place, { schema });
    const ids = (await view.ids()).filter((id) => sessionName(id).includes(session));
    if (ids.length === 0 && session !== "") throw new UsageError(`No stored session has "${session}" in its name.`);
    for (const id of ids) yield { name: sessionName(id), batches: batchesOf(view.messages(id)) };
  } catch (error) {
    throw asUsage(error);
  }
}

async function* batchesOf(messages: AsyncIterable<{ direction: string; bytes: Uint8Array }>): AsyncGenerator<Found[]> {
  let [batch, count] = [[] as Found[], 0];
  try {
    for await (const { direction, bytes } of messages) {
      if (batch.push(new Found(++count, `${direction} `, latin1Text(bytes))) < BATCH) continue;
      yield batch;
      batch = [];
    }
  } catch (error) {
    yield batch;
    throw asUsage(error);
  }
  yield batch;
}

function asUsage(error: unknown): unknown {
  const isTold = error instanceof StoreError || error instanceof TypeError || error instanceof RangeError;
  return isTold ? new UsageError(error.message) : error;
}
