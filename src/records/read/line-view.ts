import { hasTextAt } from "../../text/ascii.js";
import { Cells } from "./cells.js";
import type { Chunk } from "./chunk.js";
import type { Mark } from "../layout.js";

const QUOTE = 0x22;

/** Blanks, and the nulls that some writers leave in their place. */
export function isBlank(code: number): boolean {
  return code <= 0x20 && (code === 0x20 || code === 0 || code === 0x09);
}

/** Finds the text of columns or cells in one line of a chunk. */
export class LineView {
  /** The line alone, so that a value cut from it does not keep the chunk alive. */
  text = "";
  codes: Uint8Array = new Uint8Array(0);
  words: DataView = new DataView(this.codes.buffer);
  lineStart = 0;
  lineEnd = 0;
  /** Set in a delimited format. */
  readonly cells: Cells | undefined;
  /** The bounds of what was last located, without blanks and quotes. */
  start = 0;
  end = 0;
  /** Where the located columns would end on a full line. */
  limit = 0;
  quoted = false;

  constructor(delimited: boolean) {
    this.cells = delimited ? new Cells() : undefined;
  }

  open({ codes, words }: Chunk, start: number, text: string, delimiter: string | undefined): void {
    const end = start + text.length;
    this.text = text;
    if (codes !== this.codes) {
      this.codes = codes;
      this.words = words;
    }
    this.lineStart = start;
    this.lineEnd = end;
    this.cells?.split(codes, start, end, delimiter?.charCodeAt(0) ?? -1);
  }

  /** In columns or cells. */
  get length(): number {
    return this.cells === undefined ? this.lineEnd - this.lineStart : this.cells.count;
  }

  /** False where the columns are blank or lie past the end of the line. */
  locate(from: number, to: number): boolean {
    if (this.cells !== undefined) return this.locateCell(this.cells, from - 1);
    const limit = this.lineStart + to;
    this.limit = limit;
    return this.trim(this.lineStart + from - 1, limit < this.lineEnd ? limit : this.lineEnd);
  }

  /** What was last located. */
  located(): string {
    const text = this.text.slice(this.start - this.lineStart, this.end - this.lineStart);
    return this.quoted && text.includes('"') ? text.replaceAll('""', '"') : text;
  }

  textAt(from: number, to: number): string {
    return this.locate(from, to) ? this.located() : "";
  }

  /** Whether what was last located is all zeros. */
  isZeros(): boolean {
    for (let at = this.start; at < this.end; at++) if (this.codes[at] !== 0x30) return false;
    return true;
  }

  has({ from, to, values }: Mark): boolean {
    if (this.cells === undefined && from === to) return this.hasCharacter(from, values);
    if (!this.locate(from, to)) return false;
    // A fixed-width mark starts in its own first column: a line that has slipped is of no type.
    if (this.cells === undefined && this.start !== this.lineStart + from - 1) return false;
    for (const value of values)
      if (value.length === this.end - this.start && hasTextAt(this.codes, this.start, value)) return true;
    return false;
  }

  private hasCharacter(column: number, values: readonly string[]): boolean {
    const at = this.lineStart + column - 1;
    if (at >= this.lineEnd || isBlank(this.codes[at]!)) return false;
    for (let index = 0; index < values.length; index++)
      if (values[index]!.length === 1 && values[index]!.charCodeAt(0) === this.codes[at]) return true;
    return false;
  }

  private locateCell(cells: Cells, index: number): boolean {
    this.quoted = false;
    if (index >= cells.count || !this.trim(cells.starts[index]!, cells.ends[index]!)) return false;
    const { codes, start, end } = this;
    this.quoted = end - start > 1 && codes[start] === QUOTE && codes[end - 1] === QUOTE;
    const filled = !this.quoted || this.trim(start + 1, end - 1);
    this.limit = this.end;
    return filled;
  }

  private trim(start: number, end: number): boolean {
    const { codes } = this;
    while (end > start && isBlank(codes[end - 1]!)) end--;
    while (start < end && isBlank(codes[start]!)) start++;
    this.start = start;
    this.end = end;
    return start < end;
  }
}
