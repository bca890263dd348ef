import { once } from "node:events";
import { TextDecoder } from "node:util";
import { printable } from "../../../src/text/printable.js";
import type { Sender } from "../../../src/fix/policy.js";
import type { RecordCodec } from "../../../src/records/codec.js";
import { OPENING_LINES } from "../../../src/records/read/file-checks.js";
import { type RecordProblem, recordProblem } from "../../../src/records/problem.js";
import type { FileRecord } from "../../../src/records/record.js";
import type { RecordResult } from "../../../src/records/result.js";
import type { RecordEncoding } from "../../../src/records/source.js";
import type { RecordsDictionary } from "../../model/records/record-model.js";
import { Tally } from "../../tools/logs/tally.js";
import { encodingNamed } from "../input/decoders.js";
import { PAUSE, withPauses } from "../input/pauses.js";
import { Progress } from "../input/progress.js";
import { unpacked } from "../input/unpack.js";
import { ArchiveError } from "../input/archive-error.js";
import { paletteFor } from "../output/palette.js";
import { writeOutput } from "../output/standard-output.js";
import { UsageError } from "../usage-error.js";
import { type DecodedLine, LineInspector } from "../../tools/logs/decoded-line.js";
import { recordsNamed, tableRecord } from "./record-choice.js";
import { type View, csvView, jsonView, textView } from "./views.js";

export interface DecodeRecordsOptions {
  readonly json?: boolean;
  readonly csv?: boolean;
  /** Prints only the records that have problems. */
  readonly problems?: boolean;
  readonly record?: string;
  readonly entry?: string | undefined;
  readonly from?: Sender | undefined;
  readonly encoding?: string | undefined;
  readonly decimalMark?: "." | ",";
  readonly maxLineLength?: number;
}

/** Prints the records of a file or of standard input. True if there was no problem. */
export async function decodeRecords(
  dictionary: RecordsDictionary,
  codec: RecordCodec,
  path: string | undefined,
  options: DecodeRecordsOptions,
): Promise<boolean> {
  const progress = new Progress(process.stderr);
  const printer = new Printer(dictionary, codec, options);
  const { encoding, transcoder } = encodingOf(options.encoding);
  const reader = codec.createReader({ ...options, encoding });
  const chunks = unpacked(path, { entry: options.entry, progress });
  try {
    for await (const chunk of path === undefined ? withPauses(chunks) : chunks) {
      if (chunk === PAUSE) printer.release();
      else
        printer.add(
          reader.push(typeof chunk === "string" ? chunk : (transcoder?.decode(chunk, { stream: true }) ?? chunk)),
        );
      if (printer.isWrongFormat) break;
      await printer.flush(progress);
      progress.show(printer.tally.total);
    }
    if (!printer.isWrongFormat) printer.add(reader.end());
  } catch (error) {
    if (!(error instanceof ArchiveError)) throw error;
    printer.addFileProblem(
      recordProblem(error.message.includes("cut short") ? "cut-short" : "wrong-format", error.message),
    );
  } finally {
    progress.clear();
  }
  printer.end();
  await printer.flush(progress);
  return printer.isClean;
}

/** The reader knows a few encodings. Any other is turned into text first, so its columns count characters. */
function encodingOf(name: string | undefined): { encoding?: RecordEncoding; transcoder?: TextDecoder } {
  if (name === undefined) return {};
  const encoding = name === "utf8-bytes" ? name : encodingNamed(name);
  if (encoding === "latin1" || encoding === "windows-1252" || encoding === "utf8" || encoding === "utf8-bytes")
    return { encoding };
  return { encoding: "latin1", transcoder: new TextDecoder(encoding) };
}

/** Sends each record to the view, and every problem that the view leaves out to standard error. */
class Printer {
  readonly tally = new Tally();
  isWrongFormat = false;
  readonly #inspector: LineInspector;
  readonly #view: View;
  readonly #options: DecodeRecordsOptions;
  readonly #wanted: ReadonlySet<string> | undefined;
  readonly #hasFileChecks: boolean;
  readonly #fileProblems: RecordProblem[] = [];
  /** JSON has a line for each record and no other, so the latest waits for any problem of the whole file. */
  #held: DecodedLine | undefined;
  #last: DecodedLine | undefined;
  #output: string;
  #errors = "";

  constructor(dictionary: RecordsDictionary, codec: RecordCodec, options: DecodeRecordsOptions) {
    const { csv, json, record } = options;
    if (csv === true && json === true) throw new UsageError("Give --csv or --json, not both.");
    const wanted =
      csv === true
        ? [tableRecord(dictionary, record)]
        : record === undefined
          ? undefined
          : recordsNamed(dictionary, record);
    const { layouts } = codec.index;
    this.#inspector = new LineInspector(codec);
    this.#options = options;
    this.#wanted = wanted && new Set(wanted.map(({ name }) => name));
    this.#hasFileChecks = layouts.some(({ required, recordCount }) => required === true || recordCount !== undefined);
    if (csv === true) this.#view = csvView(layouts.find(({ kind }) => this.#wanted!.has(kind))!);
    else
      this.#view =
        json === true ? jsonView(this.#inspector) : textView(this.#inspector, dictionary, paletteFor(process.stdout));
    this.#output = this.#view.heading;
  }

  get isClean(): boolean {
    return this.tally.invalid === 0 && this.#fileProblems.length === 0;
  }

  add(results: readonly RecordResult<FileRecord>[]): void {
    for (const result of results) {
      if (this.isWrongFormat) return;
      const problems = result.ok ? [] : result.problems;
      if (!result.ok && result.source === undefined && problems[0]!.reason !== "too-long")
        this.addFileProblem(problems[0]!);
      else this.#addLine(result, problems);
    }
  }

  addFileProblem(problem: RecordProblem): void {
    this.#fileProblems.push(problem);
    if (this.#options.json === true) this.#held?.problems.push(problem);
    this.isWrongFormat ||= problem.reason === "wrong-format";
  }

  end(): void {
    this.release();
    const summary = this.isWrongFormat ? "Reading stopped.\n" : this.tally.summary("record");
    const quiet = this.#options.json === true || (this.isClean && this.#options.csv === true);
    if (!quiet && (this.tally.invalid > 0 || this.isClean)) this.#errors += summary;
    for (const { message } of this.#fileProblems) this.#errors += `${printable(message)}\n`;
    if (this.tally.total > 1 && mayBeCut(this.#last!))
      this.#errors += `Line ${this.#last!.line} has no line ending. Check that the file was not cut short there.\n`;
  }

  async flush(progress: Progress): Promise<void> {
    if (!this.#hasFileChecks && this.tally.total > OPENING_LINES) this.release();
    // Set now, since a reader that closes the pipe ends the process.
    if (!this.isClean) process.exitCode = 1;
    const [output, errors] = [this.#output, this.#errors];
    this.#output = this.#errors = "";
    if (errors !== "" || (output !== "" && process.stdout.isTTY)) progress.clear();
    await writeOutput(output);
    if (errors !== "" && !process.stderr.write(errors)) await once(process.stderr, "drain");
  }

  #addLine(result: RecordResult<FileRecord>, problems: readonly RecordProblem[]): void {
    this.release();
    this.tally.add(problems);
    this.#held = this.#last = this.#inspector.decoded(result);
    const foreign = problems.find(({ reason }) => reason === "wrong-format");
    if (foreign !== undefined) this.#fileProblems.push(foreign);
    this.isWrongFormat ||= foreign !== undefined;
  }

  /** Gives the latest record to the view, without waiting for what the rest of the file may add to it. */
  release(): void {
    const line = this.#held;
    if (line === undefined) return;
    this.#held = undefined;
    const isWanted = this.#wanted?.has(line.layout?.kind ?? "") !== false;
    if (isWanted && (this.#options.problems !== true || line.problems.length > 0))
      this.#output += this.#view.show(line);
    if (isWanted && this.#view.showsProblems) return;
    for (const problem of line.problems)
      if (!this.#fileProblems.includes(problem)) this.#errors += `${printable(problem.message)}\n`;
  }
}

/** A valid last line that would be just as valid had it lost its end. An editor leaves such lines too. */
function mayBeCut({ source, layout, problems }: DecodedLine): boolean {
  if (source?.after !== "" || layout === undefined || problems.length > 0) return false;
  return layout.format.delimiter !== undefined || source.text.length < layout.length;
}
