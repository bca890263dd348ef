import { PIECE, type RecordReader } from "./record-reader.js";
import type { RecordResult } from "../result.js";

type Chunk = Uint8Array | string;

/** A whole file, or its chunks: a Node stream, a web stream, an array. */
export type RecordInput = Chunk | Iterable<Chunk> | AsyncIterable<Chunk>;

/** One result at a time. An async generator would take several promises for each, and here there is one. */
export function resultStream<R extends object>(
  reader: RecordReader<R>,
  input: RecordInput,
): AsyncIterableIterator<RecordResult<R>> {
  const batches = batchesOf(reader, input);
  let batch: RecordResult<R>[] = [];
  let at = 0;
  let refill: Promise<boolean> | undefined;

  async function nextBatch(): Promise<boolean> {
    try {
      const { done, value } = await batches.next();
      [batch, at] = [value ?? [], 0];
      return done !== true;
    } finally {
      refill = undefined;
    }
  }

  function next(): Promise<IteratorResult<RecordResult<R>>> {
    // With its keys in this order, V8 knows the object for an iterator result and does not search it for a `then`.
    if (at < batch.length) return Promise.resolve({ value: batch[at++]!, done: false });
    refill ??= nextBatch();
    return refill.then((more) => (more ? next() : { done: true, value: undefined }));
  }

  return {
    next,
    async return() {
      batch = [];
      await batches.return(undefined);
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

async function* batchesOf<R extends object>(
  reader: RecordReader<R>,
  input: RecordInput,
): AsyncGenerator<RecordResult<R>[], undefined> {
  for await (const chunk of typeof input === "string" || input instanceof Uint8Array ? [input] : input) {
    for (let at = 0; at < chunk.length; at += PIECE) {
      const results = reader.push(
        typeof chunk === "string" ? chunk.slice(at, at + PIECE) : chunk.subarray(at, at + PIECE),
      );
      if (results.length > 0) yield results;
    }
  }
  yield reader.end();
}
