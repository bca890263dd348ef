import { printable } from "../../text/printable.js";
import { countOf } from "../../text/wording.js";

/** The keys and indexes that lead to a value. */
export type Path = readonly (string | number)[];

export interface Place {
  readonly line: number;
  readonly column: number;
}

export interface Mistake {
  readonly path: Path;
  readonly message: string;
  /** Absent for settings that came from a program. */
  readonly line?: number;
  readonly column?: number;
}

/** All that is wrong with a sessions file. Nothing was opened. */
export class SessionsFileError extends Error {
  override readonly name = "SessionsFileError";
  readonly file: string;
  readonly mistakes: readonly Mistake[];

  constructor(file: string, mistakes: readonly Mistake[]) {
    const sorted = mistakes.toSorted((one, other) => one.line! - other.line! || one.column! - other.column! || 0);
    const lines = sorted.map(({ path, message, line, column }) => {
      const place = [line === undefined ? "" : `${file}:${line}:${column}`, path.join(".")].filter(Boolean);
      return printable(`  ${[...place, message].join(": ")}`);
    });
    super([`Found ${countOf(sorted.length, "mistake")} in ${file}:`, ...lines].join("\n"));
    this.file = file;
    this.mistakes = sorted;
  }
}
