import { countOf } from "../../../src/text/wording.js";

/** Counts the messages or records of a file, and their problems by kind. */
export class Tally {
  total = 0;
  invalid = 0;
  /** Stretches that hold a message, but could not be read as one. */
  unreadable = 0;
  readonly #byReason = new Map<string, number>();

  add(problems: readonly { readonly reason: string }[]): void {
    this.total++;
    if (problems.length === 0) return;
    this.invalid++;
    for (const { reason } of problems) this.#byReason.set(reason, (this.#byReason.get(reason) ?? 0) + 1);
  }

  /** The totals, and then a line for each kind of problem, the commonest first. */
  summary(noun: string): string {
    const kinds = [...this.#byReason].sort(([a, aCount], [b, bCount]) => bCount - aCount || (a < b ? -1 : 1));
    const width = String(kinds[0]?.[1]).length;
    const unread = this.unreadable === 0 ? "" : `${countOf(this.unreadable, "stretch", "stretches")} unreadable, `;
    const sound = this.unreadable === 0 ? "no problems" : "no other problems";
    const verdict = unread + (this.invalid === 0 ? sound : `${this.invalid} with problems:`);
    const lines = kinds.map(([reason, count]) => `  ${String(count).padStart(width)}  ${reason}\n`);
    return `${countOf(this.total, noun)}, ${verdict}\n${lines.join("")}`;
  }
}
