import { Queue } from "../net/queue.js";

export interface NumberedLine {
  readonly sequence: number;
  readonly line: string;
}

/** Sequenced lines that wait for the application. */
export class Backlog {
  bytes = 0;
  readonly #lines = new Queue<NumberedLine>();
  #ending: { readonly error: Error | undefined } | undefined;
  #arrival: Promise<void> | undefined;
  #wake: (() => void) | undefined;

  get first(): NumberedLine | undefined {
    return this.#lines.peek();
  }

  push(numbered: NumberedLine): void {
    this.#lines.push(numbered);
    this.bytes += numbered.line.length;
    this.#notify();
  }

  dropFirst(): void {
    this.bytes -= this.#lines.shift()?.line.length ?? 0;
  }

  /** What has come is still given out, and the error, if any, after that. */
  end(error: Error | undefined): void {
    this.#ending = { error };
    this.#notify();
  }

  /** Waits for a first line, and leaves it in place. `undefined` at the end. */
  async awaitFirst(): Promise<NumberedLine | undefined> {
    while (this.first === undefined && this.#ending === undefined) {
      await (this.#arrival ??= new Promise((resolve) => (this.#wake = resolve)));
    }
    if (this.first === undefined && this.#ending!.error !== undefined) throw this.#ending!.error;
    return this.first;
  }

  #notify(): void {
    this.#wake?.();
    this.#arrival = this.#wake = undefined;
  }
}
