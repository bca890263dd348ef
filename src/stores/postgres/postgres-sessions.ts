import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type Journal, type SessionId, type Store, sessionName } from "../store.js";
import { Database, DatabaseFailure, isPassing } from "./database.js";
import { Lease } from "./lease.js";
import { type PostgresSettings, type PostgresStoreOptions, postgresSettings } from "./options.js";
import { PostgresJournal } from "./postgres-journal.js";
import { Renewal } from "./renewal.js";
import { prepareSchema } from "./schema.js";
import { Tables } from "./tables.js";

const MIN_TIMEOUT = 10_000;
const MAX_POLL_DELAY = 1000;

/** The sessions of one schema. */
export class PostgresSessions implements Store {
  /** Safe to print. */
  readonly address: string;
  readonly #settings: PostgresSettings;
  readonly #leaseDuration: number;
  readonly #timeout: number;
  readonly #database: Database;
  readonly #tables: Tables;
  readonly #renewal: Renewal;
  #preparation: Promise<void> | undefined;

  constructor(url: string, options: PostgresStoreOptions) {
    const { schema, leaseSeconds, maxConnections } = (this.#settings = postgresSettings(options));
    this.#leaseDuration = 1000 * leaseSeconds;
    this.#timeout = Math.max(this.#leaseDuration, MIN_TIMEOUT);
    this.#database = new Database({ url, maxConnections, timeout: this.#timeout });
    this.address = `${this.#database.address} (schema ${schema})`;
    this.#tables = new Tables(this.#database.query, schema, leaseSeconds);
    // Short enough to leave time for another try on a new connection.
    const renewing = new Database({ url, maxConnections: 1, timeout: Math.ceil(this.#leaseDuration / 2) });
    this.#renewal = new Renewal(new Tables(renewing.query, schema, leaseSeconds), this.#leaseDuration);
  }

  /** A database that cannot be reached is an error at the start, but is waited for by a standby. */
  async open(id: SessionId, signal?: AbortSignal): Promise<Journal> {
    signal?.throwIfAborted();
    await this.#prepare();
    await this.#tables.register(id);
    const { standby } = this.#settings;
    for (const claim = randomUUID(); ;) {
      const journal = await this.#claim(id, claim).catch((error: unknown) => {
        if (!standby || !isPassing(error)) throw error;
      });
      if (signal?.aborted) await journal?.close();
      signal?.throwIfAborted();
      if (journal !== undefined) return journal;
      if (!standby) throw await this.#tables.inUse(id);
      await sleep(Math.min(this.#leaseDuration / 10, MAX_POLL_DELAY), undefined, { signal }).catch(() =>
        signal?.throwIfAborted(),
      );
    }
  }

  /** Not for a running session: a process that stalls between two statements would keep its locks. */
  async transaction<T>(work: (tables: Tables) => Promise<T>): Promise<T> {
    const { schema, leaseSeconds } = this.#settings;
    await this.#prepare();
    return this.#database.transaction((query) => work(new Tables(query, schema, leaseSeconds)));
  }

  #prepare(): Promise<void> {
    // Shared by the sessions that open together, but not remembered: the tables may have changed by the next time.
    return (this.#preparation ??= prepareSchema(this.#database, this.#settings.schema).finally(() => {
      this.#preparation = undefined;
    }));
  }

  async #claim(id: SessionId, claim: string): Promise<Journal | undefined> {
    const [name, askedAt] = [sessionName(id), performance.now()];
    const won = await this.#tables.claim(id, claim);
    if (won === undefined) return undefined;
    // After so slow an answer the lease could be lost before anybody listens for that. A standby claims it again.
    if (performance.now() - askedAt > this.#leaseDuration / 2) {
      throw new DatabaseFailure(this.#database.address, new Error("The answer took more than half of the lease"), true);
    }
    const lease = new Lease(name, won.grant, this.#leaseDuration, askedAt);
    const access = { query: this.#database.query, schema: this.#settings.schema, tables: this.#tables };
    const spec = { ...access, name, lease, renewal: this.#renewal, retryMilliseconds: 3 * this.#timeout };
    return new PostgresJournal(spec, won.position);
  }
}
