import { type Chunk, chunkOfText } from "./chunk.js";

export interface LineSink {
  /** A line that lies in `chunk` between `start` and `end`, then its ending. */
  line(chunk: Chunk, start: number, end: number, after: string): void;
  /** A line past the limit. Only its start is given, and the rest is skipped. */
  overflow(head: string): void;
}

const CR = 0x0d;

/** Cuts chunks of any size into lines that end in LF or CRLF, or in CR where the first line does. */
export class LineSplitter {
  private readonly sink: LineSink;
  private readonly maxLength: number;
  private terminator: "\n" | "\r" | undefined;
  private carry = "";
  /** Carriage returns at the very end of the input so far, while it is unknown whether a line feed follows. */
  private heldReturns = "";
  private skipping = false;

  constructor(sink: LineSink, maxLength: number) {
    this.sink = sink;
    this.maxLength = maxLength;
  }

  push(given: Chunk): void {
    const text = this.terminator === undefined ? this.findTerminator(this.heldReturns + given.text) : given.text;
    const chunk = text === given.text ? given : chunkOfText(text);
    const terminator = this.terminator ?? "\n";
    let start = 0;
    for (let end = text.indexOf(terminator); end >= 0; end = text.indexOf(terminator, start)) {
      if (this.skipping) this.skipping = false;
      else if (this.carry === "") this.emit(chunk, start, end, terminator);
      else this.emitCarry(text.slice(start, end), terminator);
      start = end + 1;
    }
    if (!this.skipping) this.keep(text.slice(start));
  }

  end(): void {
    if (!this.skipping && this.carry + this.heldReturns !== "") this.emitCarry(this.heldReturns, "");
    this.heldReturns = "";
  }

  private findTerminator(chunk: string): string {
    const first = /\n|\r{1,3}\n?/.exec(chunk);
    this.heldReturns = "";
    if (first === null) return chunk;
    if (first[0].endsWith("\n")) this.terminator = "\n";
    else if (first.index + first[0].length < chunk.length) this.terminator = "\r";
    else this.heldReturns = first[0];
    return chunk.slice(0, chunk.length - this.heldReturns.length);
  }

  private keep(rest: string): void {
    this.carry += rest;
    // One more character is allowed, for the carriage return of a line that is just within the limit.
    if (this.carry.length <= this.maxLength + 1) return;
    this.sink.overflow(this.carry.slice(0, 200));
    this.carry = "";
    this.skipping = true;
  }

  private emitCarry(rest: string, terminator: string): void {
    const line = this.carry + rest;
    this.carry = "";
    this.emit(chunkOfText(line), 0, line.length, terminator);
  }

  private emit(chunk: Chunk, start: number, terminatorAt: number, terminator: string): void {
    const { text, codes } = chunk;
    let end = terminatorAt;
    while (end > start && codes[end - 1] === CR) end--;
    if (end - start > this.maxLength) return this.sink.overflow(text.slice(start, start + 200));
    this.sink.line(chunk, start, end, end === terminatorAt ? terminator : text.slice(end, terminatorAt) + terminator);
  }
}
