import { type Columns, describeColumns } from "../../../src/records/problem.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type Location, locate } from "../../source/location.js";
import { isDamaged } from "../../read/schema.js";
import type { Entry, SourcePlace } from "./source.js";

/** Columns that something takes up. */
export interface Span extends Columns {
  readonly name: string;
  readonly at: Location;
}

/** Any two of start, end and length give a place; a length alone starts at `next`. `shift` is the prefix's length. */
export function placeOf(
  { name, node, at }: Entry<SourcePlace>,
  next: number,
  shift: number,
  diagnostics: Diagnostics,
): Columns {
  const { from: column, offset, to: last, length } = node;
  if (column != null && offset != null && column !== offset + 1)
    diagnostics.error(
      locate(node, "offset"),
      "length-mismatch",
      `${name} starts in column ${column}, which is offset ${column - 1} and not ${offset}.`,
    );
  const start = column ?? (offset == null ? undefined : offset + 1);
  const width = length === "rest" ? Infinity : length;
  const from =
    start !== undefined
      ? start + shift
      : last != null && length !== "rest" && width != null
        ? last + shift - width + 1
        : next;
  const to = last != null ? last + shift : from + (width ?? 1) - 1;
  if (last == null && width == null && !isDamaged(node))
    diagnostics.error(at, "missing-key", `${name} has no last column.`, 'Give "to" or "length".');
  else if (to < from || from <= shift)
    diagnostics.error(at, "length-mismatch", `${name} would run from column ${from - shift} to column ${to - shift}.`);
  else if (width != null && to - from + 1 !== width) {
    const fault = `${name} has the length ${length}, but ${describeColumns({ from: from - shift, to: to - shift })} make ${to - from + 1}.`;
    diagnostics.error(locate(node, "length"), "length-mismatch", fault);
  }
  return { from, to: Math.max(from, to) };
}

export function checkOverlaps(spans: readonly Span[], diagnostics: Diagnostics): void {
  let widest: Span | undefined;
  const reported = new Set<Location>();
  for (const span of spans.toSorted((a, b) => a.from - b.from)) {
    if (widest !== undefined && span.from <= widest.to && !reported.has(span.at)) {
      const fault = `${span.name} (${describeColumns(span)}) overlaps ${widest.name} (${describeColumns(widest)}).`;
      diagnostics.error(span.at, "overlapping-fields", fault);
      reported.add(span.at);
    }
    if (widest === undefined || span.to > widest.to) widest = span;
  }
}

export function endOf(spans: readonly Columns[]): number {
  return spans.reduce((end, { to }) => Math.max(end, to), 0);
}
