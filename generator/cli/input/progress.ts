export interface ProgressTerminal {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

const QUIET_MS = 1000;
const REDRAW_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

/** One line on a terminal that says how far a long file has been read. Elsewhere it shows nothing. */
export class Progress {
  /** The size of the file as it lies on disk, where that is known. */
  total: number | undefined;
  #bytes = 0;
  #drawn = false;
  #due: number;
  readonly #terminal: ProgressTerminal;
  readonly #now: () => number;

  constructor(terminal: ProgressTerminal, now: () => number = Date.now) {
    this.#terminal = terminal;
    this.#now = now;
    this.#due = now() + QUIET_MS;
  }

  async *counted(chunks: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      this.#bytes += chunk.length;
      yield chunk;
    }
  }

  show(records: number): void {
    if (this.#terminal.isTTY !== true || this.#now() < this.#due) return;
    const share = this.total === undefined ? "" : `${Math.floor((100 * this.#bytes) / this.total)}%, `;
    this.#terminal.write(
      `${CLEAR_LINE}${share}${(this.#bytes / 1e6).toFixed(1)} MB, ${records.toLocaleString("en-US")} records`,
    );
    this.#drawn = true;
    this.#due = this.#now() + REDRAW_MS;
  }

  /** Before anything else goes to the terminal. */
  clear(): void {
    if (this.#drawn) this.#terminal.write(CLEAR_LINE);
    this.#drawn = false;
  }
}
