import { foreignKind } from "./foreign-file.js";
import { endsInFault, lacksColumns, lacksSign } from "./last-line.js";
import type { RecordFormat, RecordLayout } from "../layout.js";
import type { LayoutIndex } from "../layout-index.js";
import { type RecordProblem, recordProblem } from "../problem.js";
import { RecordTally } from "../record-tally.js";
import { type RecordFailure, type RecordResult, partialOf } from "../result.js";
import type { RecordSource } from "../source.js";

/** How many lines are weighed to tell a file of another format from one with a bad first record. */
export const OPENING_LINES = 20;

/** Finds what only the file as a whole shows: another format, a cut, a wrong count. */
export class FileChecks<R extends object> {
  private readonly format: RecordFormat;
  private readonly tally: RecordTally;
  private records = 0;
  /** Opening lines that look like no record of this format; `undefined` once the question is settled. */
  private foreign: number | undefined = 0;
  private wrongFormat = false;
  /** Whether the lines so far have kept their trailing blanks. */
  private padding: "unknown" | "kept" | "trimmed" = "unknown";

  constructor({ format, layouts }: LayoutIndex<R>) {
    this.format = format;
    this.tally = new RecordTally(layouts);
  }

  get atStart(): boolean {
    return this.records === 0;
  }

  /** Adds a line's result to `results`, with any problem of the file that it brings to light. */
  add(
    result: RecordResult<R>,
    source: RecordSource,
    layout: RecordLayout | undefined,
    results: RecordResult<R>[],
  ): void {
    this.records++;
    if (layout?.role === undefined) {
      const misplaced = this.tally.addRecord(layout, valuesOf(result), source.line);
      if (misplaced !== undefined) results.push(...failures<R>([misplaced], source.line));
    } else results.push(...failures<R>(this.tally.addFrame(layout, valuesOf(result), source.line), source.line));
    const cut = source.after === "" ? this.cutIn(result, source, layout) : undefined;
    results.push(cut === undefined ? result : withProblem(result, source, cut));
    if (layout !== undefined) this.notePadding(source, layout);
    if (this.foreign !== undefined)
      results.push(...failures<R>(this.weigh(result, source, layout?.otherTypes === true), source.line));
  }

  end(line: number): RecordResult<R>[] {
    if (this.records === 0) return failures([recordProblem("cut-short", "the file is empty")], 1);
    const verdict = this.verdict();
    return failures(this.wrongFormat ? verdict : this.tally.end(line), line);
  }

  /** A header is often written apart from the records, so a short one says nothing of them. */
  private notePadding({ text }: RecordSource, { length, role }: RecordLayout): void {
    if (text.length >= length) {
      if (this.padding === "unknown" && text.endsWith(" ")) this.padding = "kept";
    } else if (length !== Infinity && role !== "header") this.padding = "trimmed";
  }

  /** For a last line without an ending, which alone can be cut. */
  private cutIn(
    result: RecordResult<R>,
    source: RecordSource,
    layout: RecordLayout | undefined,
  ): RecordProblem | undefined {
    if (!result.ok && result.problems.some(({ reason }) => reason === "cut-short")) return undefined;
    const { delimiter, terminated } = this.format;
    const isFixed = layout !== undefined && delimiter === undefined && layout.length !== Infinity;
    if (isFixed && source.text.length < layout.length && (this.padding === "kept" || terminated === true))
      return lacksColumns(source, layout);
    // A line on its own is often given without its ending.
    if (this.records === 1) return undefined;
    return result.ok ? lacksSign(source, layout!, result.message) : endsInFault(source, result.problems);
  }

  private weigh(result: RecordResult<R>, { text }: RecordSource, isOfOtherType: boolean): RecordProblem[] {
    if (this.records === 1) {
      if (result.ok ? !isOfOtherType : result.problems.some(({ reason }) => reason === "wrong-format"))
        return this.settle(undefined);
      const kind = foreignKind(text, this.format.delimiter !== undefined);
      if (kind !== undefined) return this.settle(`it is ${kind}`);
    }
    if (result.ok ? isOfOtherType : result.partial === undefined || result.problems.length > 2) this.foreign!++;
    return this.records === OPENING_LINES ? this.verdict() : [];
  }

  private verdict(): RecordProblem[] {
    const { foreign = 0, records } = this;
    const lines = records === 1 ? "its only line is" : `${foreign} of its first ${records} lines are`;
    return this.settle(foreign * 2 > records ? `${lines} nothing like it` : undefined);
  }

  private settle(cause: string | undefined): RecordProblem[] {
    this.foreign = undefined;
    if (cause === undefined) return [];
    this.wrongFormat = true;
    return [recordProblem("wrong-format", `the file is not in the format ${this.format.id}: ${cause}`)];
  }
}

function valuesOf<R extends object>(result: RecordResult<R>): object {
  return result.ok ? result.message : (result.partial ?? {});
}

function failures<R>(problems: RecordProblem[], line: number): RecordFailure<R>[] {
  return problems.map((problem) => ({ ok: false, line: problem.line ?? line, problems: [problem] }));
}

function withProblem<R extends object>(
  result: RecordResult<R>,
  source: RecordSource,
  problem: RecordProblem,
): RecordResult<R> {
  if (!result.ok) return { ...result, problems: [...result.problems, problem] };
  return { ok: false, line: source.line, problems: [problem], partial: partialOf(result.message), source };
}
