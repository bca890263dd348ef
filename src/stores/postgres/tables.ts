import { createHash } from "node:crypto";
import { hostname } from "node:os";
import {
  type Batch,
  type SequenceState,
  type SessionId,
  StoreError,
  sessionKey,
  sessionName,
  sessionOfKey,
} from "../store.js";
import type { StoredSession } from "../store-view.js";
import { arrivalsBefore, isInbound } from "../stored-messages.js";
import type { Query } from "./database.js";

/** For one transaction, overrides a server that would confirm a commit before its disk and its synchronous standbys have it. */
const DURABLY = `case when current_setting('synchronous_commit') in ('off', 'local') then set_config('synchronous_commit', 'on', true) end`;
/** Every write of an owner is fenced by this, with its `Grant` as the first three parameters. */
const IS_OWNED = "id = $1 and token = $2 and claim = $3";
const STATE = "next_outbound, next_inbound, started_at, site, confirmed, known_inbound, arrived, handled";

/** The right to write to a session's row. */
export interface Grant {
  readonly row: string;
  /** The fencing token: it rises with each change of owner. */
  readonly token: string;
  /** Random. It tells owners apart even where a restored database gives out a token twice. */
  readonly claim: string;
}

/** How far a session's row has come. Attempts to commit are numbered, and a commit has its attempt's number. */
export interface Position {
  readonly state: SequenceState;
  /** Rises at each reset. Messages of earlier series are the archive. */
  readonly series: number;
  readonly lastAttempt: number;
  readonly lastCommit: number;
}

export interface SessionRow {
  readonly row: string;
  readonly session: StoredSession;
  readonly position: Position;
  /** Of the move that brought it from a file store. */
  readonly moveId: string | undefined;
}

type Row = Record<string, string>;

/** Every statement on sessions, and every write. Each stands alone, so no lock is held while the server awaits this process. */
export class Tables {
  readonly #query: Query;
  readonly #sessions: string;
  readonly #messages: string;
  readonly #inbound: string;
  readonly #leaseEnd: string;

  constructor(query: Query, schema: string, leaseSeconds: number) {
    this.#query = query;
    this.#sessions = `${schema}.sessions`;
    this.#messages = `${schema}.messages`;
    this.#inbound = `${schema}.inbound`;
    this.#leaseEnd = `clock_timestamp() + make_interval(secs => ${leaseSeconds})`;
  }

  /** All sessions or one, in tables of any format. */
  async list(id?: SessionId): Promise<SessionRow[]> {
    const rows = await this.#query<Row>(
      `select *, case when lease_until > clock_timestamp() then holder end as owner from ${this.#sessions}
       where $1::bytea is null or digest = $1 order by name`,
      [id && digestOf(id)],
    );
    return rows.map((row) => {
      const position = positionOf(row);
      const session = { id: sessionOfKey(row["name"]!), state: position.state, owner: row["owner"] ?? undefined };
      return { row: String(row["id"]), session, position, moveId: row["move_id"] ?? undefined };
    });
  }

  async noteMove({ row, token, claim }: Grant, moveId: string): Promise<void> {
    await this.#query(`update ${this.#sessions} set move_id = $4 where ${IS_OWNED}`, [row, token, claim, moveId]);
  }

  async register(id: SessionId): Promise<void> {
    const text = `insert into ${this.#sessions} (digest, name) values ($1, $2) on conflict do nothing`;
    await this.#query(text, [digestOf(id), sessionKey(id)]);
  }

  /** Takes the session unless another's lease is running. Repeating a claim whose answer was lost is harmless. */
  async claim(id: SessionId, claim: string): Promise<{ grant: Grant; position: Position } | undefined> {
    const [row] = await this.#query<Row>(
      `update ${this.#sessions}
       set token = token + (claim is distinct from $2)::integer, claim = $2, holder = $3, lease_until = ${this.#leaseEnd}
       where id = (
         select id from ${this.#sessions} where digest = $1 and (lease_until < clock_timestamp() or claim = $2)
         for update skip locked
       )
       returning id, token, series, last_attempt, last_commit, ${STATE}, ${DURABLY}`,
      [digestOf(id), claim, `process ${process.pid} on ${hostname()}`],
    );
    return row && { grant: { row: String(row["id"]), token: String(row["token"]), claim }, position: positionOf(row) };
  }

  async inUse(id: SessionId): Promise<StoreError> {
    const [row] = await this.#query<Row>(`select holder from ${this.#sessions} where digest = $1`, [digestOf(id)]);
    return new StoreError("locked", `${sessionName(id)} is in use by ${row?.["holder"] ?? "another process"}.`);
  }

  /**
   * Gives the claims that still stand, and whether each was renewed. A row that is being written is passed over, so that
   * one slow session cannot cost the others their leases; a commit renews its own.
   */
  async renew(grants: readonly Grant[]): Promise<Map<string, boolean>> {
    const owned = `${this.#sessions} where id = any($1::bigint[]) and claim = any($2::uuid[])`;
    const rows = await this.#query<{ claim: string; renewed: boolean }>(
      `with renewed as (
         update ${this.#sessions} set lease_until = ${this.#leaseEnd}
         where id in (select id from ${owned} for update skip locked)
         returning id, ${DURABLY}
       )
       select claim, id in (select id from renewed) as renewed from ${owned}`,
      [grants.map(({ row }) => row), grants.map(({ claim }) => claim)],
    );
    return new Map(rows.map(({ claim, renewed }) => [claim, renewed]));
  }

  async release({ row, token, claim }: Grant): Promise<void> {
    const text = `update ${this.#sessions} set claim = null, holder = null, lease_until = '-infinity' where ${IS_OWNED}`;
    await this.#query(text, [row, token, claim]);
  }

  /** Gives the new position, or nothing where the row is not as this owner left it. */
  async commit(grant: Grant, from: Position, attempt: number, batch: Batch): Promise<Position | undefined> {
    const { state } = batch;
    const series = from.series + (batch.archive ? 1 : 0);
    const values: unknown[] = [
      ...[grant.row, grant.token, grant.claim, from.lastCommit, attempt, series],
      ...[state.nextOutbound, state.nextInbound, state.startedAt, JSON.stringify(state.site)],
      ...[state.confirmed, state.knownInbound, state.arrived, state.handled],
    ];
    // The server plans each part anew, so a commit has only those that it needs.
    const parts = [
      `owned as (
         update ${this.#sessions}
         set last_attempt = $5, last_commit = $5, series = $6, lease_until = ${this.#leaseEnd},
           (${STATE}) = ($7, $8, $9, $10, $11, $12, $13, $14)
         where ${IS_OWNED} and last_commit = $4 and last_attempt < $5
         returning id, ${DURABLY}
       )`,
    ];
    if (state.nextOutbound < from.state.nextOutbound && !batch.archive) {
      const above = "session = $1 and series = $6 and seq_num >= $7";
      parts.push(`forgotten as (delete from ${this.#messages} where ${above} and exists (select from owned))`);
    }
    const { inbound, outbound } = rowsOf(batch);
    if (inbound.length > 0) parts.push(`received as (${insertion(this.#inbound, "arrival", inbound, values)})`);
    if (outbound.length > 0) parts.push(`sent as (${insertion(this.#messages, "arrivals_before", outbound, values)})`);
    const rows = await this.#query(`with ${parts.join(", ")} select from owned`, values);
    return rows.length === 0 ? undefined : { state, series, lastAttempt: attempt, lastCommit: attempt };
  }

  /** Bars an attempt that may still be on its way, and so gives a position that is certain. Nothing for a former owner. */
  async settle({ row, token, claim }: Grant, attempt: number): Promise<Position | undefined> {
    const [settled] = await this.#query<Row>(
      `update ${this.#sessions} set last_attempt = greatest(last_attempt, $4) where ${IS_OWNED}
       returning series, last_attempt, last_commit, ${STATE}, ${DURABLY}`,
      [row, token, claim, attempt],
    );
    return settled && positionOf(settled);
  }
}

/** CompIDs may be longer than an index entry. */
function digestOf(id: SessionId): Buffer {
  return createHash("sha256").update(sessionKey(id)).digest();
}

function positionOf(row: Row): Position {
  const number = (column: string): number => Number(row[column] ?? 0);
  return {
    state: {
      nextOutbound: number("next_outbound"),
      nextInbound: number("next_inbound"),
      startedAt: number("started_at"),
      // As JSON, like the name, since a column of text cannot hold every character.
      site: JSON.parse(row["site"]!) as string,
      // Format 1 did not keep it.
      confirmed: Number(row["confirmed"] ?? number("next_outbound") - 1),
      knownInbound: number("known_inbound"),
      arrived: number("arrived"),
      handled: number("handled"),
    },
    series: number("series"),
    lastAttempt: number("last_attempt"),
    lastCommit: number("last_commit"),
  };
}

/** A message, and how many had arrived with it. */
type MessageRow = readonly [Batch["messages"][number], number];

function rowsOf(batch: Batch): { inbound: MessageRow[]; outbound: MessageRow[] } {
  const [inbound, outbound]: [MessageRow[], MessageRow[]] = [[], []];
  let arrivals = arrivalsBefore(batch);
  for (const message of batch.messages) {
    if (isInbound(message)) inbound.push([message, ++arrivals]);
    else if (message.seqNum < batch.state.nextOutbound) outbound.push([message, arrivals]);
  }
  return { inbound, outbound };
}

/** Adds its parameters to `values`. All bytes travel as one value, as they are, where an array would travel as hex. */
function insertion(table: string, arrivalColumn: string, rows: readonly MessageRow[], values: unknown[]): string {
  const column = (type: string, valueOf: (row: MessageRow) => number): string =>
    `$${values.push(`{${rows.map((row) => Number(valueOf(row)))}}`)}::${type}[]`;
  let end = 1;
  const columns = [
    column("bigint", ([{ seqNum }]) => seqNum),
    column("bigint", ([, arrivals]) => arrivals),
    column("float8", ([{ time }]) => time),
    column("integer", ([{ bytes }]) => (end += bytes.length) - bytes.length),
    column("integer", ([{ bytes }]) => bytes.length),
  ];
  const allBytes = `$${values.push(Buffer.concat(rows.map(([{ bytes }]) => bytes)))}::bytea`;
  return `insert into ${table} (session, series, seq_num, ${arrivalColumn}, stored_at, bytes)
    select id, $6, seq_num, arrivals, at, substring(${allBytes} from start for size)
    from owned, unnest(${columns.join(", ")}) as batch (seq_num, arrivals, at, start, size)`;
}
