const QUIET_MS = 250;

/** Marks a moment at which nothing more has come for a while. */
export const PAUSE = Symbol("pause");

/** The chunks of a pipe, with a mark wherever it goes quiet, as that of `tail -f` does. */
export async function* withPauses<Chunk>(chunks: AsyncIterable<Chunk>): AsyncGenerator<Chunk | typeof PAUSE> {
  const iterator = chunks[Symbol.asyncIterator]();
  try {
    for (;;) {
      const pending = iterator.next();
      let timer: NodeJS.Timeout | undefined;
      // Waits one more turn after the timer: if this process was stalled, a chunk may already be waiting.
      const quiet = new Promise<typeof PAUSE>(
        (resolve) => (timer = setTimeout(() => setImmediate(resolve, PAUSE), QUIET_MS)),
      );
      if ((await Promise.race([pending, quiet]).finally(() => clearTimeout(timer))) === PAUSE) yield PAUSE;
      const next = await pending;
      if (next.done === true) return;
      yield next.value;
    }
  } finally {
    // Not awaited: it would wait for a chunk that may never come.
    iterator.return?.().catch(() => {});
  }
}
