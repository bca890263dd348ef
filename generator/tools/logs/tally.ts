import { countOf } from "../../../src/text/wording.js";

/** Counts the messages or records of a file, and their problems by kind. */
export class Tally {
  total = 0;
  invalid = 0;
  readonly #byReason = new Map<string, number>();

  add(problems: readonly { readonly reason: string }[]): void {
    this.total++;
    if (problems.length > 0) this.invalid++;
    for (const { reason } of problems) this.#byReason.set(reason, (this.#byReason.get(reason) ?? 0) + 1);
  }

  /** The totals, and then a line for each kind of problem, the commonest first. */
  summary(noun: string): string {
    const kinds = [...this.#byReason].sort(([a, aCount], [b, bCount]) => bCount - aCount || (a < b ? -1 : 1));
    const width = String(kinds[0]?.[1]).length;
    const verdict = this.invalid === 0 ? "no problems" : `${this.invalid} with problems:`;
    const lines = kinds.map(([reason, count]) => `  ${String(count).padStart(width)}  ${reason}\n`);
    return `${countOf(this.total, noun)}, ${verdict}\n${lines.join("")}`;
  }
}
