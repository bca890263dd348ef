import type { Chunk } from "./chunk.js";

/** The most that a kept record holds of its neighbours. A copy for each line would cost a third of the reading time. */
const BLOCK = 1024;

/** A slice keeps its whole string alive. Joined to another and cut again, it is copied. */
export function detached(slice: string): string {
  return ` ${slice}`.slice(1);
}

/** Cuts a chunk's lines, in order, from copies of a few lines each, so that none of them keeps the chunk alive. */
export class LineCutter {
  private chunk: Chunk | undefined = undefined;
  private block = "";
  private start = 0;

  cut(chunk: Chunk, start: number, end: number): string {
    if (chunk !== this.chunk || end > this.start + this.block.length) {
      this.chunk = chunk;
      this.start = start;
      this.block = detached(chunk.text.slice(start, Math.max(end, start + BLOCK)));
    }
    return this.block.slice(start - this.start, end - this.start);
  }
}
