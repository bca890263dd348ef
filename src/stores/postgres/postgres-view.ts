import { type SessionId, StoreError, sessionName } from "../store.js";
import type { StoreView } from "../store-view.js";
import { Database } from "./database.js";
import { MessageRows } from "./message-rows.js";
import { type PostgresStoreOptions, postgresSettings } from "./options.js";
import { storedFormat } from "./schema.js";
import { type SessionRow, Tables } from "./tables.js";

const TIMEOUT = 30_000;

/** It needs only the right to select, and reads tables of an earlier format as they are. */
export function postgresView(url: string, options: PostgresStoreOptions): StoreView {
  const { schema, leaseSeconds } = postgresSettings(options);
  const database = new Database({ url, maxConnections: 1, timeout: TIMEOUT });
  const address = `${database.address} (schema ${schema})`;
  const rows = async (id?: SessionId): Promise<SessionRow[]> =>
    (await storedFormat(database, schema)) === 0 ? [] : new Tables(database.query, schema, leaseSeconds).list(id);
  const rowOf = async (id: SessionId): Promise<SessionRow> => {
    const [row] = await rows(id);
    if (row === undefined) throw new StoreError("unavailable", `${address} has no session ${sessionName(id)}.`);
    return row;
  };
  return {
    address,
    ids: async () => (await rows()).map(({ session }) => session.id),
    sessions: async () => (await rows()).map(({ session }) => session),
    session: async (id) => (await rowOf(id)).session,
    async *messages(id, since = 0) {
      const { row, position } = await rowOf(id);
      yield* new MessageRows(database.query, schema, row, await storedFormat(database, schema)).history(
        position,
        since,
      );
    },
  };
}
