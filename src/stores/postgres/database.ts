import type { ConnectionOptions } from "node:tls";
import type { Pool, PoolClient } from "pg";
import { StoreError } from "../store.js";
import { publicAddress } from "./address.js";
import { loadPoolClass } from "./driver.js";
import { Encryption } from "./encryption.js";

/** SQLSTATEs of a broken connection, a conflict, too many connections, a server stopping or starting, or a replica. */
const PASSING_STATES = /^(08|40|53300|55P03|57|25006)/;
/** After any other error from the server, the statement has certainly been rolled back. */
const UNCERTAIN_STATES = /^(08|40003|57P|58|XX)/;
/** The driver's words for a server that has no TLS. */
const NO_TLS = "The server does not support SSL connections";

export type Query = <Row>(text: string, values?: unknown[]) => Promise<Row[]>;

export interface DatabaseSpec {
  readonly url: string;
  readonly maxConnections: number;
  /** In milliseconds, for getting a connection and then for each statement. */
  readonly timeout: number;
}

/** Takes only the words and the code from the driver's error, whose other properties can hold the password. */
export class DatabaseFailure extends StoreError {
  /** Trying again may help. */
  readonly isPassing: boolean;
  readonly mayHaveTakenEffect: boolean;

  constructor(address: string, thrown: unknown, wasSent: boolean) {
    const { message, code, severity } = thrown as { message?: string; code?: string; severity?: string };
    const isFromServer = severity !== undefined;
    super("unavailable", `PostgreSQL at ${address}: ${message || code}${isFromServer ? ` (SQLSTATE ${code})` : ""}.`);
    this.isPassing = !isFromServer || PASSING_STATES.test(code ?? "");
    this.mayHaveTakenEffect = wasSent && (!isFromServer || UNCERTAIN_STATES.test(code ?? ""));
  }
}

/** The server has committed, but has stopped waiting for its standby, which a failover may make the primary. */
export class NotReplicated extends DatabaseFailure {
  constructor(address: string) {
    super(address, new Error("The commit might not have been replicated"), true);
  }
}

export function isPassing(error: unknown): error is DatabaseFailure {
  return error instanceof DatabaseFailure && error.isPassing;
}

/** A pool of connections, made at first use. Idle ones close by themselves and do not keep the process alive. */
export class Database {
  readonly address: string;
  readonly #spec: DatabaseSpec;
  readonly #encryption: Encryption;
  /** One for each way to connect, with TLS or without. */
  #pools: Promise<Pool[]> | undefined;
  /** The one that the server took. It is found again once it has no connections, since the server may have changed. */
  #choice: Promise<Pool> | undefined;

  constructor(spec: DatabaseSpec) {
    this.address = publicAddress(spec.url);
    this.#spec = spec;
    this.#encryption = new Encryption(spec.url);
  }

  readonly query: Query = (text, values) => this.#withConnection((query) => query(text, values));

  transaction<T>(work: (query: Query) => Promise<T>): Promise<T> {
    return this.#withConnection(async (query) => {
      await query("begin");
      const result = await work(query);
      await query("commit");
      return result;
    });
  }

  async #withConnection<T>(work: (query: Query) => Promise<T>): Promise<T> {
    const client = await this.#connect();
    let hasFailed = true;
    try {
      const result = await work((text, values) => this.#run(client, text, values));
      hasFailed = false;
      return result;
    } finally {
      // After a failure the connection may still be busy or in a transaction, so it is closed.
      client.release(hasFailed);
    }
  }

  async #run<Row>(client: PoolClient, text: string, values: unknown[] | undefined): Promise<Row[]> {
    let isReplicated = true;
    // The server only warns of it, in its own language.
    const heed = ({
      routine,
      message,
      detail,
    }: Partial<Record<"routine" | "message" | "detail", string | undefined>>): void => {
      isReplicated &&= routine !== "SyncRepWaitForLSN" && !`${message} ${detail}`.includes("not have been replicated");
    };
    client.on("notice", heed);
    const { rows } = await client
      .query(text, values)
      .catch((error: unknown) => Promise.reject(new DatabaseFailure(this.address, error, true)))
      .finally(() => client.off("notice", heed));
    if (!isReplicated) throw new NotReplicated(this.address);
    return rows;
  }

  async #connect(): Promise<PoolClient> {
    const choice = (this.#choice ??= this.#negotiate());
    try {
      return await (await choice).connect();
    } catch (error) {
      if (this.#choice === choice) this.#choice = undefined;
      throw error instanceof StoreError ? error : new DatabaseFailure(this.address, error, false);
    }
  }

  async #negotiate(): Promise<Pool> {
    const pools = await (this.#pools ??= Promise.all(this.#encryption.ways().map((ssl) => this.#newPool(ssl))));
    let failure: Error | undefined;
    for (const pool of pools) {
      try {
        (await pool.connect()).release();
        return pool;
      } catch (error) {
        if (failure === undefined || (error as Error).message !== NO_TLS) failure = error as Error;
        if (!isAboutEncryption(error as Error)) break;
      }
    }
    throw failure;
  }

  async #newPool(ssl: ConnectionOptions | false): Promise<Pool> {
    const { maxConnections, timeout } = this.#spec;
    const pool = new (await loadPoolClass())({
      connectionString: this.#encryption.url,
      ssl,
      fallback_application_name: "venuec",
      max: maxConnections,
      connectionTimeoutMillis: timeout,
      query_timeout: timeout,
      keepAlive: true,
      allowExitOnIdle: true,
    });
    // A broken connection emits an error, on the pool when idle and on itself when in use. Unheard, either would end
    // the process. There is nothing to do about it: the pool drops the connection, and a statement on it rejects.
    const ignore = (): void => {};
    pool.on("error", ignore).on("connect", (client) => client.on("error", ignore));
    return pool.on("remove", () => {
      if (pool.totalCount === 0) this.#choice = undefined;
    });
  }
}

/** The server has no TLS, or its certificate will not do, or its rules want the other way. */
function isAboutEncryption({ message, code = "", severity }: Error & { code?: string; severity?: string }): boolean {
  return severity === undefined ? message === NO_TLS || /SSL|TLS|CERT|SIGNATURE/.test(code) : code === "28000";
}
