import type { Location, SourceFile } from "./location.js";
import { didYouMean } from "../../src/text/suggest.js";

export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** Stable between releases, such as `unknown-field`. */
  readonly code: string;
  readonly message: string;
  readonly suggestion: string | undefined;
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The line's text, cut to the part around the column, and the column's place in it. */
  readonly excerpt: { readonly text: string; readonly caret: number };
}

/** Advice in words, or a name to be matched against those that exist. A long list is made only on demand. */
export type Hint =
  string | { readonly name: string; readonly among: Iterable<string> | (() => Iterable<string>) } | undefined;

const EXCERPT_REACH = 80;
/** Each search goes through every name, and nobody reads further than this. */
const MAX_SEARCHES = 200;
const MAX_NAMES_SEARCHED = 200_000;

/** Collects everything that is wrong with a dictionary, so that one run reports it all. */
export class Diagnostics {
  readonly #found = new Map<string, Diagnostic>();
  readonly #lineStarts = new Map<SourceFile, number[]>();
  #searches = 0;
  #namesSearched = 0;
  #errors = 0;

  get hasErrors(): boolean {
    return this.#errors > 0;
  }

  /** By file, then by place. */
  get all(): Diagnostic[] {
    const order = (a: Diagnostic, b: Diagnostic): number =>
      a.file.localeCompare(b.file) || a.line - b.line || a.column - b.column;
    return [...this.#found.values()].sort(order);
  }

  error(at: Location, code: string, message: string, hint?: Hint): void {
    this.#add("error", at, code, message, hint);
  }

  warning(at: Location, code: string, message: string, hint?: Hint): void {
    this.#add("warning", at, code, message, hint);
  }

  /** An error in our own format. In a foreign file it is a warning, which says how the slip is read. */
  slip(at: Location, code: string, fault: string, reading: string, hint?: Hint): void {
    if (at.file.foreign) this.warning(at, code, `${fault} ${reading}`, hint);
    else this.error(at, code, fault, hint);
  }

  #add(severity: Diagnostic["severity"], { file, offset }: Location, code: string, message: string, hint: Hint): void {
    // A component is resolved once for each use.
    const key = `${file.path}:${offset}:${message}`;
    if (this.#found.has(key)) return;
    if (severity === "error") this.#errors++;
    const suggestion = this.#suggestion(hint);
    const { line, start } = this.#lineOf(file, offset);
    const from = Math.max(start, offset - EXCERPT_REACH);
    const text = file.text.slice(from, offset + EXCERPT_REACH).split("\n", 1)[0]!;
    const place = { file: file.path, line, column: offset - start + 1, excerpt: { text, caret: offset - from } };
    this.#found.set(key, { severity, code, message, suggestion, ...place });
  }

  #suggestion(hint: Hint): string | undefined {
    if (typeof hint !== "object") return hint;
    if (this.#searches++ >= MAX_SEARCHES || this.#namesSearched >= MAX_NAMES_SEARCHED) return undefined;
    const names = [...(typeof hint.among === "function" ? hint.among() : hint.among)];
    this.#namesSearched += names.length;
    return didYouMean(hint.name, names);
  }

  #lineOf(file: SourceFile, offset: number): { line: number; start: number } {
    let starts = this.#lineStarts.get(file);
    if (starts === undefined) {
      this.#lineStarts.set(file, (starts = [0]));
      for (let at = file.text.indexOf("\n"); at >= 0; at = file.text.indexOf("\n", at + 1)) starts.push(at + 1);
    }
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, start: starts[low]! };
  }
}
