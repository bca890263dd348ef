import { delimiterOf } from "./cells.js";
import { type Chunk, chunkOfBytes, chunkOfText } from "./chunk.js";
import { FileChecks } from "./file-checks.js";
import type { LayoutIndex } from "../layout-index.js";
import { LineCutter, detached } from "./line-cutter.js";
import { LineDecoder, type RecordDecodeOptions } from "./line-decoder.js";
import { LineSplitter } from "./line-splitter.js";
import { isBlank } from "./line-view.js";
import { recordProblem } from "../problem.js";
import type { RecordResult } from "../result.js";
import type { RecordEncoding, RecordSource, SourceFile } from "../source.js";

export interface RecordReadOptions extends RecordDecodeOptions {
  /** A longer line is a problem, and is skipped. 1 MiB by default. */
  readonly maxLineLength?: number | undefined;
}

const MAX_LINE_LENGTH = 1024 * 1024;

const BOM = "\xef\xbb\xbf";
const CTRL_Z = 0x1a;
/** In Latin-1 or in UTF-8. */
const NO_BREAK_SPACES = /^(?:\xc2?\xa0| )*$/;
/** Small enough that V8 frees a piece and its records in a minor collection, however large the chunk. */
export const PIECE = 32 * 1024;

/** Reads a file or a feed from chunks of any size. A string is taken as one character for each column. */
export class RecordReader<R extends object> {
  private readonly index: LayoutIndex<R>;
  private readonly decoder: LineDecoder<R>;
  private readonly checks: FileChecks<R>;
  private readonly splitter: LineSplitter;
  private readonly maxLineLength: number;
  private readonly file: SourceFile;
  /** The encoding that an ASCII line is given. It matters once the record is edited and written again. */
  private readonly encoding: RecordEncoding;
  private readonly lines = new LineCutter();
  private results: RecordResult<R>[] = [];
  private lineNumber = 0;
  /** What has been skipped since the last record. */
  private before = "";

  constructor(index: LayoutIndex<R>, options: RecordReadOptions = {}) {
    this.index = index;
    this.file = { delimiter: undefined, decimalMark: options.decimalMark, tail: "" };
    this.encoding = options.encoding === "windows-1252" ? options.encoding : "latin1";
    this.decoder = new LineDecoder(index, options);
    this.checks = new FileChecks(index);
    this.maxLineLength = options.maxLineLength ?? MAX_LINE_LENGTH;
    this.splitter = new LineSplitter(
      { line: this.line.bind(this), overflow: this.overflow.bind(this) },
      this.maxLineLength,
    );
  }

  /** The results of the lines that this chunk completes. */
  push(chunk: Uint8Array | string): RecordResult<R>[] {
    for (let at = 0; at < chunk.length; at += PIECE) {
      const end = Math.min(at + PIECE, chunk.length);
      this.splitter.push(typeof chunk === "string" ? chunkOfText(chunk.slice(at, end)) : chunkOfBytes(chunk, at, end));
    }
    return this.take();
  }

  /** The last line, if it had no ending, and the problems of the file as a whole. */
  end(): RecordResult<R>[] {
    this.splitter.end();
    this.file.tail = this.before;
    return [...this.take(), ...this.checks.end(this.lineNumber)];
  }

  private take(): RecordResult<R>[] {
    const { results } = this;
    this.results = [];
    return results;
  }

  private line(chunk: Chunk, lineStart: number, lineEnd: number, after: string): void {
    this.lineNumber++;
    const start = chunk.isAscii ? lineStart : this.skipBom(chunk.text, lineStart);
    if (this.holdsNoRecord(chunk, start, lineEnd)) return this.skip(chunk.text.slice(start, lineEnd) + after);
    let end = lineEnd;
    while (chunk.codes[end - 1] === CTRL_Z) end--;
    const text = this.lines.cut(chunk, start, end);
    const { file, before, checks, decoder } = this;
    const { delimiter } = this.index.format;
    if (delimiter !== undefined) file.delimiter ??= delimiterOf(text, delimiter);
    const ending = end === lineEnd ? after : chunk.text.slice(end, lineEnd) + after;
    const encoding = chunk.isAscii || !/[^\0-\xff]/.test(text) ? this.encoding : "latin1";
    const source: RecordSource = { line: this.lineNumber, text, encoding, before, after: ending, file };
    this.before = "";
    const result =
      !chunk.isAscii && /[\x80-\xff]/.test(text)
        ? decoder.decodeWide(source, checks.atStart)
        : decoder.decode(source, checks.atStart, chunk, start);
    checks.add(result, source, decoder.layout, this.results);
  }

  private skipBom(chunk: string, start: number): number {
    const length = chunk.startsWith(BOM, start) ? BOM.length : chunk.startsWith("\ufeff", start) ? 1 : 0;
    if (length > 0) this.skip(BOM);
    return start + length;
  }

  /** A blank line, a Ctrl-Z, or what a spreadsheet adds: an empty row, or a first line that names the delimiter. */
  private holdsNoRecord({ text, codes }: Chunk, start: number, end: number): boolean {
    const { delimiter } = this.index.format;
    const fillers = delimiter === undefined ? "" : `${delimiter},;"`;
    if (delimiter !== undefined && this.checks.atStart && /^sep=.[,;\t]*$/.test(text.slice(start, end))) return true;
    for (let at = start; at < end; at++) {
      const code = codes[at]!;
      if (isBlank(code) || code === CTRL_Z || (fillers !== "" && fillers.includes(text[at]!))) continue;
      return code > 0x7f && NO_BREAK_SPACES.test(text.slice(at, end));
    }
    return true;
  }

  /** Kept for the writer, but not without bound. */
  private skip(text: string): void {
    if (this.before.length < this.maxLineLength) this.before += detached(text);
  }

  private overflow(head: string): void {
    const line = ++this.lineNumber;
    const text = `the line is longer than ${this.maxLineLength} bytes (maxLineLength): line endings may be missing`;
    const source: RecordSource = { line, text: head, encoding: "latin1", before: "", after: "\n", file: this.file };
    this.checks.add(
      { ok: false, line, problems: [recordProblem("too-long", text, { line })] },
      source,
      undefined,
      this.results,
    );
  }
}
