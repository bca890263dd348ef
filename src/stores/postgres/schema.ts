import { StoreError } from "../store.js";
import type { Database } from "./database.js";

/** Step n leads from format n - 1 to format n. A released step never changes. */
const STEPS: readonly ((schema: string) => string)[] = [
  (schema) => `
    create table ${schema}.formats (format integer primary key);
    create table ${schema}.sessions (
      id bigint generated always as identity primary key,
      digest bytea not null unique,
      name text not null,
      token bigint not null default 0,
      claim uuid,
      holder text,
      lease_until timestamptz not null default '-infinity',
      last_attempt bigint not null default 0,
      last_commit bigint not null default 0,
      series integer not null default 1,
      next_outbound bigint not null default 1,
      next_inbound bigint not null default 1,
      started_at double precision not null default 0,
      site text not null default '""'
    ) with (fillfactor = 50);
    create table ${schema}.messages (
      session bigint not null,
      seq_num bigint not null,
      series integer not null,
      bytes bytea not null,
      primary key (session, series, seq_num)
    )`,
  // No row is rewritten, so it is quick however many there are. Whoever may use the old tables may use the new one.
  (schema) => `
    alter table ${schema}.sessions
      add confirmed bigint,
      add known_inbound bigint not null default 0,
      add arrived bigint not null default 0,
      add handled bigint not null default 0,
      add move_id uuid;
    alter table ${schema}.messages add stored_at double precision, add arrivals_before bigint not null default 0;
    create table ${schema}.inbound (
      session bigint not null,
      arrival bigint not null,
      seq_num bigint not null,
      stored_at double precision not null,
      series integer not null,
      bytes bytea not null,
      primary key (session, series, arrival)
    );
    do $$ declare model pg_class; given record; begin
      select * into model from pg_class where oid = '${schema}.messages'::regclass;
      execute format('alter table ${schema}.inbound owner to %s', model.relowner::regrole);
      for given in select * from aclexplode(model.relacl) loop
        execute format('grant %s on ${schema}.inbound to %s', given.privilege_type,
          case given.grantee when 0 then 'public' else given.grantee::regrole::text end);
      end loop;
    end $$`,
];

export const FORMAT = STEPS.length;

/** The name as it is written in SQL. */
export function quotedSchema(name: string): string {
  if (typeof name === "string" && /^[a-z_][a-z0-9_]{0,62}$/.test(name)) return `"${name}"`;
  throw new RangeError("schema must be at most 63 small letters, digits and underscores, and not start with a digit.");
}

/** 0 where there are no tables yet. Throws for the tables of a later release. */
export async function storedFormat({ query, address }: Database, schema: string): Promise<number> {
  if ((await query("select where to_regclass($1) is not null", [`${schema}.formats`])).length === 0) return 0;
  const [row] = await query<{ format: number }>(`select max(format) as format from ${schema}.formats`);
  const format = Number(row!.format);
  if (format <= FORMAT) return format;
  throw new StoreError(
    "unsupported-format",
    `The schema ${schema} at ${address} has format ${format}, and this venuec reads up to ${FORMAT}.`,
  );
}

/** Makes or updates the tables. Where they are current, it needs no right to create anything. */
export async function prepareSchema(database: Database, schema: string): Promise<void> {
  for (let format; (format = await storedFormat(database, schema)) < FORMAT;) {
    const isAbsent = (await database.query("select where to_regnamespace($1) is null", [schema])).length > 0;
    const creation = isAbsent ? `create schema ${schema};` : "";
    try {
      // Statements that are sent together are one transaction.
      await database.query(
        `${creation} ${STEPS[format]!(schema)}; insert into ${schema}.formats values (${format + 1})`,
      );
    } catch (error) {
      const isDoneByAnother = (await storedFormat(database, schema)) > format;
      if (isDoneByAnother) continue;
      if (format === 0 || !(error as Error).message.includes("42501")) throw error;
      const advice = `The tables have format ${format}. To update them, open one session as the role that owns them.`;
      throw new StoreError("unavailable", `${(error as Error).message} ${advice}`);
    }
  }
}
