import { latin1Bytes } from "../../text/ascii.js";
import type { RecordLayout } from "../layout.js";
import { InvalidRecordError, type RecordProblem } from "../problem.js";
import { type FileRecord, lineOf } from "../record.js";
import { RecordTally } from "../record-tally.js";
import type { RecordFailure, RecordResult } from "../result.js";
import { type RecordSource, bytesOf } from "../source.js";

export interface RecordWriteOptions {
  /** Ends every line. By default a record keeps its own ending, and a new one takes that of the line before, or LF. */
  readonly lineEnding?: "\n" | "\r\n" | undefined;
}

/** A record, or a reader's result. A failed result is written as it was read. */
export type Writable<R> = R | RecordResult<R>;

/** Not by `instanceof`: a record's class may come from another copy of this package. */
function isRecord(item: object): item is FileRecord {
  return typeof (item as Partial<FileRecord>).encode === "function";
}

/** Gathers the bytes of a file, record by record. */
export class RecordWriter<R extends FileRecord> {
  private readonly layouts: readonly RecordLayout[];
  private readonly lineEnding: string | undefined;
  /** Dropped once the caller passes on a problem of the whole file: it is then copying that file knowingly. */
  private tally: RecordTally | undefined;
  private text = "";
  private lastEnding = "\n";
  private last: RecordSource | undefined;
  /** The last line came without an ending, and gets one only if another follows. */
  private open = false;

  constructor(layouts: readonly RecordLayout[], { lineEnding }: RecordWriteOptions = {}) {
    this.layouts = layouts;
    this.lineEnding = lineEnding;
    this.tally = new RecordTally(layouts);
  }

  get size(): number {
    return this.text.length;
  }

  add(item: Writable<R>): void {
    if (isRecord(item)) this.addRecord(item);
    else if (item.ok === true && isRecord(item.message)) this.addRecord(item.message);
    else if (item.ok === false && Array.isArray(item.problems)) this.addFailure(item);
    else throw new TypeError("Only records and a reader's results can be written. Make an edited copy with its class.");
  }

  take(): Uint8Array {
    const bytes = latin1Bytes(this.text)!;
    this.text = "";
    return bytes;
  }

  end(): Uint8Array {
    this.refuse(this.tally?.end(undefined));
    if (this.last !== undefined && this.lineEnding === undefined)
      this.text += (this.open ? this.last.after : "") + this.last.file.tail;
    return this.take();
  }

  private addRecord(record: FileRecord): void {
    this.addLine(lineOf(record), record.source);
    this.count(record.layout, record);
  }

  private addFailure({ source, partial, problems }: RecordFailure<R>): void {
    if (source !== undefined) {
      this.addLine(bytesOf(source.text, source.encoding), source);
      return this.count(
        this.layouts.find(({ kind }) => kind === partial?.kind),
        partial ?? {},
      );
    }
    // The reader did not keep a line past the limit, and a copy without it would look whole.
    this.refuse(problems.filter(({ reason }) => reason === "too-long"));
    this.tally = undefined;
  }

  private addLine(line: string, source: RecordSource | undefined): void {
    if (this.lineEnding !== undefined) {
      this.text += line + this.lineEnding;
      return;
    }
    const { before = "", after = this.lastEnding } = source ?? {};
    this.text += (this.open ? this.lastEnding : "") + before + line;
    this.last = source;
    this.open = !/[\r\n]$/.test(after);
    if (this.open) return;
    this.text += after;
    this.lastEnding = after;
  }

  private count(layout: RecordLayout | undefined, values: object): void {
    if (layout?.role !== undefined) return this.refuse(this.tally?.addFrame(layout, values, undefined));
    const misplaced = this.tally?.addRecord(layout, values, undefined);
    if (misplaced !== undefined) this.refuse([misplaced]);
  }

  private refuse(problems: readonly RecordProblem[] = []): void {
    if (problems.length > 0) throw new InvalidRecordError("The file", problems);
  }
}
