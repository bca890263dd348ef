import type { RecordFormat, RecordLayout } from "./layout.js";
import { LayoutIndex } from "./layout-index.js";
import { recordProblem } from "./problem.js";
import type { FileRecord } from "./record.js";
import { type RecordReadOptions, RecordReader } from "./read/record-reader.js";
import { type RecordWriteOptions, RecordWriter, type Writable } from "./write/record-writer.js";
import type { RecordResult } from "./result.js";
import { type RecordInput, resultStream } from "./read/result-stream.js";

const WRITE_CHUNK = 64 * 1024;

/** Reads and writes the records of one dictionary. The functions need no `this`. */
export interface RecordCodec<R extends FileRecord = FileRecord> {
  readonly index: LayoutIndex<R>;
  /** Reads one record, with or without its line ending. */
  readonly decode: (input: Uint8Array | string, options?: RecordReadOptions) => RecordResult<R>;
  /** Streams a file in constant memory: a result for each record, then one for each problem of the whole file. */
  readonly read: (input: RecordInput, options?: RecordReadOptions) => AsyncIterableIterator<RecordResult<R>>;
  /** As `read`, for a file in memory. */
  readonly readAll: (input: Uint8Array | string, options?: RecordReadOptions) => RecordResult<R>[];
  /** A reader to push chunks into, as from a socket. */
  readonly createReader: (options?: RecordReadOptions) => RecordReader<R>;
  /**
   * The chunks of a file. What was read and left unchanged is written byte for byte.
   * @throws {InvalidRecordError} at an invalid record, or at the end if a record count is wrong.
   */
  readonly write: (
    items: Iterable<Writable<R>> | AsyncIterable<Writable<R>>,
    options?: RecordWriteOptions,
  ) => AsyncGenerator<Uint8Array, void>;
  /** As `write`, in one piece: all of the file, or an error. */
  readonly writeAll: (items: Iterable<Writable<R>>, options?: RecordWriteOptions) => Uint8Array;
}

export function defineRecordCodec<R extends FileRecord>(
  format: RecordFormat,
  layouts: readonly RecordLayout<R>[],
): RecordCodec<R> {
  const index = new LayoutIndex(format, layouts);
  const createReader = (options?: RecordReadOptions): RecordReader<R> => new RecordReader(index, options);

  function readAll(input: Uint8Array | string, options?: RecordReadOptions): RecordResult<R>[] {
    const reader = createReader(options);
    return reader.push(input).concat(reader.end());
  }

  async function* write(
    items: Iterable<Writable<R>> | AsyncIterable<Writable<R>>,
    options?: RecordWriteOptions,
  ): AsyncGenerator<Uint8Array, void> {
    const writer = new RecordWriter<R>(layouts, options);
    for await (const item of items) {
      writer.add(item);
      if (writer.size >= WRITE_CHUNK) yield writer.take();
    }
    yield writer.end();
  }

  function writeAll(items: Iterable<Writable<R>>, options?: RecordWriteOptions): Uint8Array {
    const writer = new RecordWriter<R>(layouts, options);
    for (const item of items) writer.add(item);
    return writer.end();
  }

  return {
    index,
    decode: (input, options) => onlyRecord(readAll(input, options)),
    read: (input, options) => resultStream(createReader(options), input),
    readAll,
    createReader,
    write,
    writeAll,
  };
}

/** One line is no file, so what a file would lack does not count. */
function onlyRecord<R>(results: RecordResult<R>[]): RecordResult<R> {
  const [first, second] = results.filter((result) => result.ok || result.source !== undefined);
  if (second === undefined) return first ?? results[0]!;
  const { line } = second;
  return {
    ok: false,
    line,
    problems: [recordProblem("too-long", "decode takes one record: use read or readAll", { line })],
  };
}
