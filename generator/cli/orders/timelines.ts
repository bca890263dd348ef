const CHUNK_BYTES = 1 << 22;
/** Before each text: the place of the one before it on its timeline, and its length. */
const [PLACE_BYTES, HEAD_BYTES] = [6, 10];

/**
 * Lines of text by the number of their order. They wait for the end of the log as bytes, since a million timelines
 * of strings would take more memory than the orders do.
 */
export class Timelines {
  readonly #chunks: Buffer[] = [];
  /** For each order, the place of its last line; 0 for none. */
  #last = new Float64Array(1024);
  #used = CHUNK_BYTES;

  add(order: number, line: string): void {
    const text = line.slice(0, CHUNK_BYTES / 4);
    if (this.#used + HEAD_BYTES + 3 * text.length > CHUNK_BYTES) {
      this.#chunks.push(Buffer.allocUnsafeSlow(CHUNK_BYTES));
      this.#used = 0;
    }
    if (order >= this.#last.length) {
      const grown = new Float64Array(2 * order);
      grown.set(this.#last);
      this.#last = grown;
    }
    const chunk = this.#chunks.at(-1)!;
    const at = this.#used;
    const length = chunk.write(text, at + HEAD_BYTES);
    chunk.writeUIntLE(this.#last[order]!, at, PLACE_BYTES);
    chunk.writeUInt32LE(length, at + PLACE_BYTES);
    this.#last[order] = this.#chunks.length * CHUNK_BYTES + at;
    this.#used += HEAD_BYTES + length;
  }

  of(order: number): string {
    let text = "";
    for (let place = this.#last[order] ?? 0; place > 0;) {
      const chunk = this.#chunks[Math.floor(place / CHUNK_BYTES) - 1]!;
      const at = place % CHUNK_BYTES;
      text = chunk.toString("utf8", at + HEAD_BYTES, at + HEAD_BYTES + chunk.readUInt32LE(at + PLACE_BYTES)) + text;
      place = chunk.readUIntLE(at, PLACE_BYTES);
    }
    return text;
  }
}
