import { resolve } from "node:path";
import {
  type Check,
  type Checks,
  hasMethods,
  hasOptions,
  isKind,
  isOneOf,
  isString,
  required,
} from "../../text/option-checks.js";
import { type FileStoreOptions, fileStore } from "../../stores/file-store.js";
import { isConnectionString } from "../../stores/postgres/address.js";
import { POSTGRES_CHECKS, type PostgresStoreOptions } from "../../stores/postgres/options.js";
import { postgresStore } from "../../stores/postgres/postgres-store.js";
import type { Store } from "../../stores/store.js";

type FolderSettings = { readonly folder: string } & FileStoreOptions;
type DatabaseSettings = { readonly postgres: string } & PostgresStoreOptions;

/** A folder or a connection string, alone or with options. A program may also give a store of its own. */
export type StoreSettings = string | FolderSettings | DatabaseSettings | Store;

export interface ChosenStore {
  readonly store: Store;
  /** Equal for two that hold the same sessions. */
  readonly place: unknown;
  /** Whether a session that another process has is waited for. */
  readonly standby: boolean;
  readonly retryMilliseconds: number;
}

export const isPath = isKind("a path", (value) => typeof value === "string" && value !== "");

export const FOLDER_CHECKS: Checks<FolderSettings> = { folder: required(isPath), fsync: isOneOf("always", "never") };

export const DATABASE_CHECKS: Checks<DatabaseSettings> = { postgres: required(isString), ...POSTGRES_CHECKS };

export const isStore: Check = (value, path) => {
  if (typeof value !== "object" || value === null) return isPath(value, path);
  if ("open" in value) return hasMethods("open")(value, path);
  return hasOptions("postgres" in value ? DATABASE_CHECKS : { ...FOLDER_CHECKS, postgres: isString })(value, path);
};

/** Makes each store once, so that its sessions share its connections. Making one opens nothing. */
export class Stores {
  readonly #folder: string;
  readonly #made = new Map<string, ChosenStore>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  get(settings: StoreSettings): ChosenStore {
    if (typeof settings === "string")
      return this.get(isConnectionString(settings) ? { postgres: settings } : { folder: settings });
    if ("open" in settings) return { store: settings, place: settings, standby: false, retryMilliseconds: 1000 };
    const key = JSON.stringify(settings);
    if (!this.#made.has(key))
      this.#made.set(key, "postgres" in settings ? inDatabase(settings) : this.#inFolder(settings));
    return this.#made.get(key)!;
  }

  #inFolder({ folder, ...options }: FolderSettings): ChosenStore {
    const place = resolve(this.#folder, folder);
    return { store: fileStore(place, options), place, standby: false, retryMilliseconds: 1000 };
  }
}

/** The store itself never waits: the gateway does, and can say meanwhile what it waits for. */
function inDatabase({ postgres, standby = true, ...options }: DatabaseSettings): ChosenStore {
  return {
    store: postgresStore(postgres, { ...options, standby: false }),
    place: `${postgres} ${options.schema ?? "venuec"}`,
    standby,
    retryMilliseconds: Math.min(1000, 100 * (options.leaseSeconds ?? 10)),
  };
}
