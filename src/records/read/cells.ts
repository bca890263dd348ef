import { chunkOfText } from "./chunk.js";

const QUOTE = 0x22;
const SPACE = 0x20;

/** The bounds of each cell of a delimited line, quotes included. The arrays are reused from line to line. */
export class Cells {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  count = 0;
  /** The last cell opens a quote that never closes. */
  unclosed = false;

  split(codes: Uint8Array, start: number, end: number, delimiter: number): void {
    this.count = 0;
    this.unclosed = false;
    for (let at = start; at <= end; at++) {
      this.starts[this.count] = at;
      while (at < end && codes[at] === SPACE) at++;
      if (at < end && codes[at] === QUOTE) at = this.skipQuoted(codes, at + 1, end);
      while (at < end && codes[at] !== delimiter) at++;
      this.ends[this.count++] = at;
    }
  }

  private skipQuoted(codes: Uint8Array, start: number, end: number): number {
    for (let at = start; at < end; at++) {
      if (codes[at] !== QUOTE) continue;
      if (at + 1 < end && codes[at + 1] === QUOTE) at++;
      else return at + 1;
    }
    this.unclosed = true;
    return end;
  }
}

export function cellsOf(line: string, delimiter: string): string[] {
  const cells = new Cells();
  cells.split(chunkOfText(line).codes, 0, line.length, delimiter.charCodeAt(0));
  return cells.starts.map((start, index) => line.slice(start, cells.ends[index]));
}

export function quoteCell(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

/** The dictionary's delimiter, or the one that a spreadsheet put in its place; `undefined` if the line has neither. */
export function delimiterOf(line: string, expected: string): string | undefined {
  return [...line.replace(/"[^"]*"/g, "")].find((character) => character === expected || ",;\t".includes(character));
}
