import { type Checks, checkOptions, isBoolean, isNumber, isString, isWhole } from "../../text/option-checks.js";
import { quotedSchema } from "./schema.js";

export interface PostgresStoreOptions {
  /** Where the tables are, or are to be made; `venuec` by default. */
  readonly schema?: string | undefined;
  /** How long a silent owner keeps a session, and so the longest outage that a session rides out; 10 by default. */
  readonly leaseSeconds?: number | undefined;
  /** Whether to wait for a session that another process owns, as is the default, or to fail. */
  readonly standby?: boolean | undefined;
  /** For commits and reads; 10 by default. One more renews the leases. */
  readonly maxConnections?: number | undefined;
}

export interface PostgresSettings {
  /** Quoted for SQL. */
  readonly schema: string;
  readonly leaseSeconds: number;
  readonly standby: boolean;
  readonly maxConnections: number;
}

export const POSTGRES_CHECKS: Checks<PostgresStoreOptions> = {
  schema: isString,
  leaseSeconds: isNumber("a number from 1 to 3600", (seconds) => seconds >= 1 && seconds <= 3600),
  standby: isBoolean,
  maxConnections: isWhole(1),
};

export function postgresSettings(options: PostgresStoreOptions): PostgresSettings {
  checkOptions(options, POSTGRES_CHECKS);
  const { schema = "venuec", leaseSeconds = 10, standby = true, maxConnections = 10 } = options;
  return { schema: quotedSchema(schema), leaseSeconds, standby, maxConnections };
}
