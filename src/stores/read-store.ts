import { fileView } from "./file/file-view.js";
import { isConnectionString } from "./postgres/address.js";
import type { PostgresStoreOptions } from "./postgres/options.js";
import { postgresView } from "./postgres/postgres-view.js";
import type { StoreView } from "./store-view.js";

export { isFileStore } from "./file/file-view.js";
export { isConnectionString };

/** Reads the file store in a folder, or the PostgreSQL store at a connection string, without owning any session. */
export function readStore(place: string, options: Pick<PostgresStoreOptions, "schema"> = {}): StoreView {
  if (isConnectionString(place)) return postgresView(place, options);
  if (options.schema !== undefined) throw new TypeError("A schema is only for a store in PostgreSQL.");
  return fileView(place);
}
