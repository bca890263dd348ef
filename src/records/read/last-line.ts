import { cellsOf } from "./cells.js";
import type { RecordLayout } from "../layout.js";
import { columnsOf } from "../member.js";
import { type RecordProblem, recordProblem } from "../problem.js";
import { slotsOf } from "../slots.js";
import type { RecordSource } from "../source.js";

/** For a file whose other lines keep their trailing blanks. */
export function lacksColumns({ line, text }: RecordSource, { kind, length }: RecordLayout): RecordProblem {
  const message = `the file is cut short: its last line has ${text.length} of the ${length} columns of ${kind}`;
  return recordProblem("cut-short", message, { line, columns: { from: text.length + 1, to: length } });
}

/** A cut just before a sign byte would turn a loss into a gain. Where a plus is written as a blank, it cannot be seen. */
export function lacksSign(
  { line, text }: RecordSource,
  layout: RecordLayout,
  values: object,
): RecordProblem | undefined {
  if (layout.format.positiveSign !== "+") return undefined;
  const slot = slotsOf(layout, values).find(
    ({ field, index, value }) =>
      field.sign === field.to + 1 && columnsOf(field, index).to === text.length && Number(value ?? 0) !== 0,
  );
  if (slot === undefined) return undefined;
  const { field, path } = slot;
  const place = { line, columns: { from: text.length + 1, to: text.length + 1 }, field: field.name, path };
  return recordProblem(
    "cut-short",
    `the file is cut short: its last line ends before the sign of ${field.name}`,
    place,
  );
}

/** A last line was most likely cut if a bad value reaches the end of the file, or a list differs from its count. */
export function endsInFault(
  { line, text, file }: RecordSource,
  problems: readonly RecordProblem[],
): RecordProblem | undefined {
  const end = file.delimiter === undefined ? text.length + 1 : cellsOf(text, file.delimiter).length;
  const isAtEnd = ({ reason, columns }: RecordProblem): boolean =>
    reason === "incorrect-entry-count" || (reason !== "too-long" && (columns?.to ?? 0) >= end);
  if (!problems.some(isAtEnd)) return undefined;
  const message = "the file may be cut short: its last line stops here, with no line ending";
  return recordProblem("cut-short", message, { line, columns: { from: end, to: end } });
}
