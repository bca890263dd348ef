import type { HistoryMessage, SequenceState, StoredMessage } from "../store.js";
import { CLOCK_STEP_ALLOWANCE, sendingTimeOf } from "../stored-messages.js";
import type { Query } from "./database.js";

const PAGE_MESSAGES = 1000;
const PAGE_BYTES = 1024 * 1024;

/** How far a session's messages reach. */
export interface Extent {
  readonly series: number;
  readonly state: SequenceState;
}

/** A table whose primary key is the session, the series and `key`. */
interface Table {
  readonly direction: StoredMessage["direction"];
  readonly name: string;
  readonly key: string;
  readonly time: string;
  /** Sorts both directions of a series into one order. */
  readonly place: string;
}

interface Row {
  readonly key: number;
  readonly place: number;
  readonly message: HistoryMessage;
}

/** Reads one session's messages. Every statement goes by the primary key, so each page costs the same. */
export class MessageRows {
  readonly #query: Query;
  readonly #session: string;
  readonly #outbound: Table;
  readonly #inbound: Table;
  readonly #format: number;

  constructor(query: Query, schema: string, session: string, format: number) {
    [this.#query, this.#session, this.#format] = [query, session, format];
    const [time, place] = format === 1 ? ["null::float8", "0"] : ["stored_at", "arrivals_before + 0.5"];
    this.#outbound = { direction: "out", name: `${schema}.messages`, key: "seq_num", time, place };
    this.#inbound = { direction: "in", name: `${schema}.inbound`, key: "arrival", time, place: "arrival" };
  }

  async outbound(series: number, from: number, to: number): Promise<StoredMessage[]> {
    return (await this.#page(this.#outbound, series, from, to)).map(({ message }) => message);
  }

  async *unhandled({ series: last, state: { handled, arrived } }: Extent): AsyncGenerator<StoredMessage> {
    if (!(handled < arrived)) return;
    for (const series of await this.#seriesWhere(this.#inbound, last, "key > $3", handled)) {
      for await (const { message } of this.#rows(this.#inbound, series, handled + 1, arrived)) yield message;
    }
  }

  async *history({ series: last, state }: Extent, since: number | undefined): AsyncGenerator<HistoryMessage> {
    for (const series of since === undefined ? [last] : await this.#seriesSince(last, since)) {
      const outbound = this.#rows(this.#outbound, series, 1, series === last ? state.nextOutbound - 1 : Infinity);
      for await (const { message } of merged(outbound, this.#rows(this.#inbound, series, 1, state.arrived))) {
        if (!since || message.time >= since) yield message;
      }
    }
  }

  async #seriesSince(last: number, since: number): Promise<number[]> {
    const found = new Set<number>();
    for (const table of this.#format === 1 ? [this.#outbound] : [this.#outbound, this.#inbound]) {
      const recent = await this.#seriesWhere(table, last, "(at < $3) is not true", since - CLOCK_STEP_ALLOWANCE);
      for (const series of recent) found.add(series);
    }
    return [...found].sort((a, b) => a - b);
  }

  /** The series whose last row, with its `key` and its time `at`, meets the condition. */
  async #seriesWhere({ name, key, time }: Table, last: number, condition: string, value: number): Promise<number[]> {
    const rows = await this.#query<{ number: number }>(
      `select number from generate_series(1, $2::integer) as number, lateral (
         select ${key} as key, ${time} as at from ${name} where session = $1 and series = number order by ${key} desc limit 1
       ) as last where ${condition} order by number`,
      [this.#session, last, value],
    );
    return rows.map(({ number }) => number);
  }

  async *#rows(table: Table, series: number, first: number, last: number): AsyncGenerator<Row> {
    for (let from = first; from <= last;) {
      const page = await this.#page(table, series, from, last);
      yield* page;
      from = (page.at(-1)?.key ?? Number.NaN) + 1;
    }
  }

  /** With stale statistics the server may scan any range that is left open, so only a long hole makes it look further. */
  async #page({ direction, name, key, time, place }: Table, series: number, from: number, to: number): Promise<Row[]> {
    const stored = `${name} where session = $1 and series = $2 and ${key}`;
    const rows = await this.#query<{ key: string; place: string; seq_num: string; at: number | null; bytes: Buffer }>(
      `with first as materialized (select coalesce(
         (select min(${key}) from ${stored} between $3 and least($3 + ${PAGE_MESSAGES}, $4)),
         (select ${key} from ${stored} between $3 and $4 order by ${key} limit 1)
       ) as found)
       select key, place, seq_num, at, bytes from (
         select ${key} as key, ${place} as place, seq_num, ${time} as at, bytes,
           sum(length(bytes)) over (order by ${key}) - length(bytes) as before
         from ${stored} between (select found from first) and (select least(found + ${PAGE_MESSAGES - 1}, $4) from first)
       ) as page
       where before < ${PAGE_BYTES} order by key`,
      [this.#session, series, from, Math.min(to, Number.MAX_SAFE_INTEGER)],
    );
    return rows.map((row) => {
      const [key, seqNum, { bytes }] = [Number(row.key), Number(row.seq_num), row];
      const message = {
        direction,
        seqNum,
        time: row.at ?? sendingTimeOf(bytes),
        bytes,
        arrival: direction === "in" ? key : 0,
      };
      return { key, place: Number(row.place), message };
    });
  }
}

async function* merged(left: AsyncGenerator<Row>, right: AsyncGenerator<Row>): AsyncGenerator<Row> {
  let [fromLeft, fromRight] = [await left.next(), await right.next()];
  while (!fromLeft.done || !fromRight.done) {
    const isLeft = fromRight.done || (!fromLeft.done && fromLeft.value.place <= fromRight.value.place);
    yield (isLeft ? fromLeft : fromRight).value as Row;
    if (isLeft) fromLeft = await left.next();
    else fromRight = await right.next();
  }
}
