import type { Sender } from "../../fix/policy.js";
import { quoteValue } from "../../text/wording.js";
import type { Chunk } from "./chunk.js";
import type { RecordLayout } from "../layout.js";
import type { LayoutIndex } from "../layout-index.js";
import { LineCursor } from "./line-cursor.js";
import { isBlank } from "./line-view.js";
import { findShift } from "./shift.js";
import { recordProblem } from "../problem.js";
import { type RecordFailure, type RecordResult, partialOf } from "../result.js";
import { RuleReport } from "../rule-report.js";
import { type RecordEncoding, type RecordSource, fromUtf8, fromWindows1252 } from "../source.js";

export interface RecordDecodeOptions {
  /** Who sent the records. One that only the other side may send is a problem. */
  readonly from?: Sender | undefined;
  /** By default windows-1252, which has all the letters of Latin-1, except for a line that is valid UTF-8. */
  readonly encoding?: RecordEncoding | undefined;
  /** For a file whose cells are separated by `;` or tabs. By default, its numbers tell. */
  readonly decimalMark?: "." | "," | undefined;
}

/** More than this past the last column is no new field, but records that have lost their line endings. */
const MAX_EXTENSION = 200;

/** Turns one line into a record or its problems. */
export class LineDecoder<R extends object> {
  /** The layout of the line last decoded. */
  layout: RecordLayout<R> | undefined;
  private readonly index: LayoutIndex<R>;
  private readonly options: RecordDecodeOptions;
  private readonly cursor: LineCursor;
  private readonly rules = new RuleReport();

  constructor(index: LayoutIndex<R>, options: RecordDecodeOptions) {
    this.index = index;
    this.options = options;
    this.cursor = new LineCursor(index.format);
  }

  decode(source: RecordSource, first: boolean, chunk?: Chunk, start?: number): RecordResult<R> {
    const result = this.decodeAsItIs(source, first, chunk, start);
    return result.ok || this.index.format.delimiter !== undefined ? result : this.unshifted(result, source, first);
  }

  private unshifted(failure: RecordFailure<R>, source: RecordSource, first: boolean): RecordResult<R> {
    const { layout } = this;
    if (layout === undefined) return failure;
    const decode = (text: string): RecordResult<R> => this.decodeAsItIs({ ...source, text }, first);
    const countProblems = (text: string): number => {
      const result = decode(text);
      return this.layout === layout ? faultsOf(result) : Infinity;
    };
    const shift = findShift(source, layout.length, failure.problems, countProblems);
    this.layout = layout;
    if (shift === undefined) return failure;
    const result = decode(shift.text);
    if (!result.ok) return { ...result, problems: [shift.problem, ...result.problems], source };
    return { ok: false, line: source.line, problems: [shift.problem], partial: partialOf(result.message), source };
  }

  private decodeAsItIs(source: RecordSource, first: boolean, chunk?: Chunk, start?: number): RecordResult<R> {
    const { cursor } = this;
    cursor.open(source, chunk, start);
    const layout =
      this.index.find(cursor.view) ?? (first ? this.index.unmarked : undefined) ?? this.index.spareFor(cursor.view);
    this.layout = layout;
    if (layout === undefined) return this.unknown(source);
    const knownMark = source.file.decimalMark;
    const message = layout.read(cursor, source);
    // A later number on the line has shown which decimal mark the file uses, so the line is read again.
    if (cursor.problems !== undefined && source.file.decimalMark !== knownMark)
      return this.decodeAsItIs(source, first, chunk, start);
    if (cursor.view.length > layout.length) this.checkExcess(layout, source);
    if (cursor.view.cells?.unclosed === true) this.unclosedQuote(source);
    if (this.options.from !== undefined) this.checkSender(layout, source);
    let { problems } = cursor;
    if (problems === undefined && layout.check !== undefined) {
      layout.check(this.rules.open(message, source.line), message);
      problems = this.rules.problems;
    }
    if (problems === undefined) return { ok: true, line: source.line, message };
    if (layout.otherTypes === true) {
      this.layout = undefined;
      return this.unknown(source);
    }
    return { ok: false, line: source.line, problems, partial: partialOf(message), source };
  }

  /** For a line with bytes above 127. In UTF-8 its columns may count bytes or characters, and the fields show which. */
  decodeWide(source: RecordSource, first: boolean): RecordResult<R> {
    const { encoding } = this.options;
    if (encoding === "latin1" || /[^\0-\xff]/.test(source.text)) return this.decode(source, first);
    const characters = encoding === "windows-1252" ? undefined : fromUtf8(source.text);
    if (characters === undefined)
      return this.decode({ ...source, text: fromWindows1252(source.text), encoding: "windows-1252" }, first);
    const asBytes: RecordSource = { ...source, encoding: "utf8-bytes" };
    const asCharacters: RecordSource = { ...source, text: characters, encoding: "utf8" };
    if (encoding === "utf8" || this.index.format.delimiter !== undefined) return this.decode(asCharacters, first);
    const byBytes = this.decode(asBytes, first);
    if (encoding === "utf8-bytes" || source.text.length === this.layout?.length) return byBytes;
    const byCharacters = this.decode(asCharacters, first);
    if (characters.length === this.layout?.length || characters.includes("\xa0")) return byCharacters;
    if (!byBytes.ok || !byCharacters.ok) return faultsOf(byBytes) < faultsOf(byCharacters) ? byBytes : byCharacters;
    if (JSON.stringify(byBytes.message) === JSON.stringify(byCharacters.message)) return byBytes;
    const text = `the line is UTF-8, and its columns may count characters or bytes: set the encoding to utf8 or utf8-bytes`;
    const problems = [recordProblem("ambiguous-encoding", text, { line: source.line })];
    return { ok: false, line: source.line, problems, source };
  }

  private unknown(source: RecordSource): RecordFailure<R> {
    const { view } = this.cursor;
    const { line } = source;
    const { from, to } = this.index.typeColumns(view, undefined)!;
    const found = view.cells === undefined ? source.text.slice(from - 1, to).trimEnd() : view.textAt(from, to);
    const place = { line, columns: { from, to }, found };
    const problem =
      from > view.length
        ? recordProblem(
            "cut-short",
            `the record is cut short: it ends after column ${view.length}, before its type`,
            place,
          )
        : recordProblem("unknown-type", `${this.index.format.id} has no record type ${quoteValue(found)}`, place);
    return { ok: false, line, problems: [problem], source };
  }

  private checkExcess(layout: RecordLayout<R>, { line }: RecordSource): void {
    const { view } = this.cursor;
    const { kind, maxLength: length = layout.length } = layout;
    let last = view.length;
    if (view.cells === undefined) while (last > length && isBlank(view.codes[view.lineStart + last - 1]!)) last--;
    else while (last > length && !view.locate(last, last)) last--;
    if (last <= length || (this.index.format.extensible === true && last - length <= MAX_EXTENSION)) return;
    const found = view.cells === undefined ? view.textAt(length + 1, last) : view.textAt(last, last);
    const hint = view.cells === undefined && last > 2 * length + MAX_EXTENSION ? ": line endings may be missing" : "";
    const message = `${kind} ends at column ${length}, but the line goes on with ${quoteValue(found)}${hint}`;
    this.cursor.report(recordProblem("too-long", message, { line, columns: { from: length + 1, to: last }, found }));
  }

  private unclosedQuote({ line }: RecordSource): void {
    const { length } = this.cursor.view;
    const place = { line, columns: { from: length, to: length } };
    this.cursor.report(recordProblem("cut-short", "the record is cut short: a quote is never closed", place));
  }

  private checkSender({ kind, from }: RecordLayout<R>, { line }: RecordSource): void {
    if (from !== undefined && from !== this.options.from)
      this.cursor.report(recordProblem("wrong-sender", `only the ${from} may send ${kind}`, { line }));
  }
}

function faultsOf(result: RecordResult<object>): number {
  return result.ok ? 0 : result.problems.length;
}
