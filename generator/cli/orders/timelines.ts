import { mkdtempSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const CHUNK_BYTES = 1 << 22;
const WINDOW_BYTES = 1 << 14;
/** The longest line, in characters. */
const MAX_LINE = 2000;
/** Before each line: the place of the one before it on its timeline, and its length. */
const [PLACE_BYTES, HEAD_BYTES] = [6, 8];
const MAX_RECORD_BYTES = HEAD_BYTES + 3 * (MAX_LINE + 2);

/**
 * Lines of text by the number of their order. They wait for the end of the log, and all but the latest do so in a
 * temporary file, since a million timelines would take a third as much memory again as the orders.
 */
export class Timelines {
  readonly #latest = Buffer.allocUnsafeSlow(CHUNK_BYTES);
  readonly #window = Buffer.allocUnsafeSlow(WINDOW_BYTES + MAX_RECORD_BYTES);
  /** For each order, the place of its last line. No line is at 0. */
  #last = new Float64Array(1024);
  #used = 1;
  #file: number | undefined;
  #spilt = 0;
  #windowStart = -1;

  add(order: number, line: string): void {
    if (this.#used + MAX_RECORD_BYTES > CHUNK_BYTES) this.#spill();
    if (order >= this.#last.length) {
      const grown = new Float64Array(2 * order);
      grown.set(this.#last);
      this.#last = grown;
    }
    const at = this.#used;
    const length = this.#latest.write(line.length > MAX_LINE ? `${line.slice(0, MAX_LINE)}…` : line, at + HEAD_BYTES);
    this.#latest.writeUIntLE(this.#last[order]!, at, PLACE_BYTES);
    this.#latest.writeUInt16LE(length, at + PLACE_BYTES);
    this.#last[order] = this.#spilt + at;
    this.#used += HEAD_BYTES + length;
  }

  of(order: number): string {
    let text = "";
    for (let place = this.#last[order] ?? 0; place > 0;) {
      const bytes = place >= this.#spilt ? this.#latest : this.#windowAt(place);
      const at = place >= this.#spilt ? place - this.#spilt : place % WINDOW_BYTES;
      text = `${bytes.toString("utf8", at + HEAD_BYTES, at + HEAD_BYTES + bytes.readUInt16LE(at + PLACE_BYTES))}\n${text}`;
      place = bytes.readUIntLE(at, PLACE_BYTES);
    }
    return text;
  }

  #spill(): void {
    if (this.#file === undefined) {
      const folder = mkdtempSync(join(tmpdir(), "venuec-"));
      this.#file = openSync(join(folder, "timelines"), "w+");
      // It lives on without a name, so nothing is left behind however the process ends.
      rmSync(folder, { recursive: true });
    }
    writeFileSync(this.#file, this.#latest.subarray(0, this.#used));
    this.#spilt += this.#used;
    this.#used = 0;
  }

  #windowAt(place: number): Buffer {
    const start = place - (place % WINDOW_BYTES);
    if (start !== this.#windowStart) readSync(this.#file!, this.#window, { position: start });
    this.#windowStart = start;
    return this.#window;
  }
}
