export type RecordReason =
  | "unknown-type"
  | "wrong-sender"
  | "required-field-missing"
  | "field-forbidden"
  | "incorrect-data-format"
  | "value-incorrect"
  | "value-too-wide"
  | "incorrect-entry-count"
  | "incorrect-record-count"
  | "header-missing"
  | "out-of-order"
  | "cut-short"
  | "too-long"
  | "columns-shifted"
  | "ambiguous-encoding"
  | "wrong-format";

/** Counted from 1, both ends included. In a delimited file a column is a cell. */
export interface Columns {
  readonly from: number;
  readonly to: number;
}

export interface RecordProblem {
  readonly reason: RecordReason;
  /** The line in the file; `undefined` for a record that is being written. */
  readonly line: number | undefined;
  readonly columns: Columns | undefined;
  /** The field's name in the dictionary, where one is at fault. */
  readonly field: string | undefined;
  /** Like `legs[1].tierNumber`; empty where no property is at fault. */
  readonly path: string;
  /** The text at fault. */
  readonly found: string | undefined;
  /** A sentence for a person, with the line and the columns. */
  readonly message: string;
}

export type Place = Partial<Omit<RecordProblem, "reason" | "message">>;

export function recordProblem(reason: RecordReason, text: string, place: Place = {}): RecordProblem {
  const { line, columns, field, path = "", found } = place;
  const where = [line !== undefined && `line ${line}`, columns && describeColumns(columns)].filter(Boolean).join(", ");
  return { reason, line, columns, field, path, found, message: where === "" ? text : `${where}: ${text}` };
}

export function describeColumns({ from, to }: Columns): string {
  if (to === Infinity) return `columns ${from} on`;
  return from === to ? `column ${from}` : `columns ${from}-${to}`;
}

/** Thrown when a record or a file cannot be written, with all that is wrong with it. */
export class InvalidRecordError extends Error {
  override readonly name = "InvalidRecordError";
  readonly problems: readonly RecordProblem[];

  constructor(subject: string, problems: readonly RecordProblem[]) {
    const lines = problems.map(({ path, message }) => `\n  ${path === "" ? "" : `${path}: `}${message}`);
    super(`${subject} is not valid:${lines.join("")}`);
    this.problems = problems;
  }
}
