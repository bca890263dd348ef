import { type RecordProblem, recordProblem } from "../problem.js";
import type { RecordSource } from "../source.js";

export interface Shift {
  /** The line with its later fields back in their columns. */
  readonly text: string;
  readonly problem: RecordProblem;
}

/**
 * One column lost or gained puts every later field out of place. Where undoing that at some column clears most of a
 * line's problems, it is the one thing wrong with the line.
 */
export function findShift(
  { text, line }: RecordSource,
  length: number,
  problems: readonly RecordProblem[],
  countProblems: (text: string) => number,
): Shift | undefined {
  const first = problems.find(({ columns }) => columns !== undefined)?.columns;
  if (problems.length < 2 || first === undefined || text.length === length) return undefined;
  for (const isShort of text.length < length ? [true, false] : [false]) {
    const undone = (column: number): string =>
      text.slice(0, column - 1) + (isShort ? ` ${text.slice(column - 1)}` : text.slice(column));
    // A quick try at the first faulty field. Unless it clears most problems, the line is bad and not shifted.
    if (countProblems(undone(first.from)) > Math.min(problems.length - 1, 1 + problems.length / 3)) continue;
    const counts = Array.from({ length: Math.min(first.to + 1, text.length) }, (_, at) =>
      isShort || text[at] === " " ? countProblems(undone(at + 1)) : Infinity,
    );
    const fewest = counts.reduce((least, count) => Math.min(least, count), Infinity);
    if (3 * fewest >= problems.length) continue;
    const columns = { from: counts.indexOf(fewest) + 1, to: counts.lastIndexOf(fewest) + 1 };
    const words = `the line is one column ${isShort ? "short" : "too long"} about here, which moves all later fields`;
    return { text: undone(columns.to), problem: recordProblem("columns-shifted", words, { line, columns }) };
  }
  return undefined;
}
