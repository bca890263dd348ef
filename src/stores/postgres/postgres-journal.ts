import { setTimeout as sleep } from "node:timers/promises";
import {
  type Batch,
  type HistoryMessage,
  type Journal,
  type SequenceState,
  StoreError,
  type StoredMessage,
} from "../store.js";
import { type DatabaseFailure, NotReplicated, type Query, isPassing } from "./database.js";
import type { Lease } from "./lease.js";
import { MessageRows } from "./message-rows.js";
import type { Renewal } from "./renewal.js";
import { FORMAT } from "./schema.js";
import type { Position, Tables } from "./tables.js";

const RETRY_DELAY = 100;

export interface PostgresJournalSpec {
  readonly name: string;
  readonly query: Query;
  readonly schema: string;
  readonly tables: Tables;
  readonly lease: Lease;
  readonly renewal: Renewal;
  /** How long to go on trying where statements fail although the lease is renewed. */
  readonly retryMilliseconds: number;
}

/** One session's rows, for as long as its lease is held. */
export class PostgresJournal implements Journal {
  readonly lost: AbortSignal;
  readonly #spec: PostgresJournalSpec;
  readonly #rows: MessageRows;
  #position: Position;
  #attempt: number;
  #isClosed = false;

  constructor(spec: PostgresJournalSpec, position: Position) {
    this.lost = spec.lease.lost;
    this.#spec = spec;
    const query: Query = (text, values) => this.#persevere(() => spec.query(text, values));
    this.#rows = new MessageRows(query, spec.schema, spec.lease.grant.row, FORMAT);
    this.#position = position;
    this.#attempt = position.lastAttempt;
    spec.renewal.add(spec.lease);
  }

  get state(): SequenceState {
    return this.#position.state;
  }

  isHeld(): boolean {
    return this.#spec.lease.isHeld;
  }

  async commit(batch: Batch): Promise<void> {
    this.#position = await this.#persevere(() => this.#attemptCommit(batch));
  }

  read(from: number, to: number): Promise<StoredMessage[]> {
    return this.#rows.outbound(this.#position.series, from, to);
  }

  unhandled(): AsyncIterable<StoredMessage> {
    return this.#rows.unhandled(this.#position);
  }

  history(since?: number): AsyncIterable<HistoryMessage> {
    return this.#rows.history(this.#position, since);
  }

  async close(): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    const { tables, lease, renewal } = this.#spec;
    renewal.remove(lease);
    // A lease that cannot be given back runs out by itself.
    await tables.release(lease.grant).catch(() => {});
  }

  async #attemptCommit(batch: Batch): Promise<Position> {
    const { tables, lease } = this.#spec;
    const [attempt, askedAt] = [++this.#attempt, performance.now()];
    let position: Position | undefined;
    try {
      position = await tables.commit(lease.grant, this.#position, attempt, batch);
    } catch (error) {
      if (error instanceof NotReplicated) throw this.#giveUpInDoubt(error);
      position = (error as DatabaseFailure).mayHaveTakenEffect
        ? await this.#settle(attempt, error as Error)
        : undefined;
      if (position?.lastCommit !== attempt) throw error;
    }
    if (position === undefined) {
      lease.lose("another process has taken the session, or the database has gone back to an earlier state");
      throw this.lost.reason;
    }
    lease.extend(askedAt);
    return position;
  }

  /** A commit that seemed to fail may have taken effect, or may yet. Finds out, or else gives the session up. */
  async #settle(attempt: number, failure: Error): Promise<Position> {
    const { tables, lease } = this.#spec;
    const ask = (): Promise<Position | undefined> => tables.settle(lease.grant, attempt);
    // The first try needs no lease: the answer is certain for as long as nobody else has taken the session.
    const position = await ask()
      .catch(() => this.#persevere(ask))
      .catch(() => undefined);
    if (position !== undefined) return position;
    throw this.#giveUpInDoubt(failure);
  }

  #giveUpInDoubt(failure: Error): StoreError {
    const { name, lease } = this.#spec;
    lease.lose("the outcome of a commit is not known", failure);
    const doubt = `It is not known whether the last commit of ${name} took effect. If it did, the next owner sends its messages.`;
    return new StoreError("in-doubt", `${doubt} ${failure.message}`);
  }

  async #persevere<T>(action: () => Promise<T>): Promise<T> {
    const { name, lease, retryMilliseconds } = this.#spec;
    for (const giveUpAt = performance.now() + retryMilliseconds; ; await sleep(RETRY_DELAY)) {
      if (this.#isClosed) throw new StoreError("closed", `The journal of ${name} is closed.`);
      if (!lease.isHeld) throw this.lost.reason;
      try {
        return await action();
      } catch (error) {
        if (!isPassing(error) || performance.now() >= giveUpAt) throw error;
      }
    }
  }
}
