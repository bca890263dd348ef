import { listOf } from "../text/wording.js";
import type { RecordLayout } from "./layout.js";
import { type RecordProblem, recordProblem } from "./problem.js";

/** The file itself, or a record that others may lie under. */
interface Level {
  readonly kind: string;
  /** The record of the highest rank under it so far. */
  latest: RecordLayout | undefined;
}

/** Checks the order of a file's records, and that each lies under the record that it belongs to. */
export class Nesting {
  private readonly parents: ReadonlySet<string>;
  private readonly open: Level[] = [{ kind: "", latest: undefined }];
  /** Set where another of its kind would change nothing, as in the long runs that most files have. */
  private repeatable: RecordLayout | undefined;

  constructor(layouts: readonly RecordLayout[]) {
    this.parents = new Set(layouts.flatMap(({ under = [] }) => under));
  }

  restart(): void {
    this.open.splice(0, Infinity, { kind: "", latest: undefined });
    this.repeatable = undefined;
  }

  add(layout: RecordLayout, line: number | undefined): RecordProblem | undefined {
    if (layout === this.repeatable) return undefined;
    const { kind, under, rank } = layout;
    const isParent = this.parents.has(kind);
    // A record that the dictionary gives no place may come anywhere.
    const fault = under === undefined && rank === undefined && !isParent ? undefined : this.place(layout);
    if (isParent) this.open.push({ kind, latest: undefined });
    this.repeatable = fault === undefined && !isParent ? layout : undefined;
    return fault === undefined ? undefined : recordProblem("out-of-order", fault, { line });
  }

  private place(layout: RecordLayout): string | undefined {
    const { kind, under, rank } = layout;
    const { open } = this;
    const depth = under === undefined ? 0 : open.findLastIndex((level) => under.includes(level.kind));
    if (depth < 0) {
      // It stays open in place of its like, so that what lies under it is not reported too.
      const like = open.findIndex((level) => level.kind === kind);
      if (like > 0) open.length = like;
      return `${kind} must lie under a record ${listOf(under!, "or")}, and none is open here`;
    }
    open.length = depth + 1;
    const level = open[depth]!;
    if (rank === undefined) return undefined;
    if (level.latest !== undefined && level.latest.rank! > rank) return `${kind} must come before ${level.latest.kind}`;
    level.latest = layout;
    return undefined;
  }
}
