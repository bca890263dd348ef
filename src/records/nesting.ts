import { listOf } from "../text/wording.js";
import type { RecordLayout, Values } from "./layout.js";
import type { Field } from "./member.js";
import { type RecordProblem, recordProblem } from "./problem.js";

/** The file itself, or a record that others may lie under. */
interface Level {
  readonly kind: string;
  /** The record of the highest rank under it so far. */
  latest: RecordLayout | undefined;
  /** The latest value in each ascending run of records under it. */
  runs?: Map<string, number>;
}

/** Keeps memory constant, whatever a file holds. */
const MAX_RUNS = 10_000;
const MAX_RUN_NAME = 100;

/** Worked out once for a format, since `decode` makes a reader for each line. */
const parentsOf = /* @__PURE__ */ new WeakMap<readonly RecordLayout[], ReadonlySet<string>>();

/** Checks the order of a file's records, and that each lies under the record that it belongs to. */
export class Nesting {
  private readonly parents: ReadonlySet<string>;
  private open: Level[] = [{ kind: "", latest: undefined }];
  /** A layout whose next record needs no check. Most files have long runs of one kind. */
  private repeatable: RecordLayout | undefined;

  constructor(layouts: readonly RecordLayout[]) {
    if (!parentsOf.has(layouts)) parentsOf.set(layouts, new Set(layouts.flatMap(({ under = [] }) => under)));
    this.parents = parentsOf.get(layouts)!;
  }

  restart(): void {
    this.open = [{ kind: "", latest: undefined }];
    this.repeatable = undefined;
  }

  add(layout: RecordLayout, values: object, line: number | undefined): RecordProblem | undefined {
    if (layout === this.repeatable) return undefined;
    const { kind, under, rank, ascending } = layout;
    const isParent = this.parents.has(kind);
    // A record that the dictionary gives no place may come anywhere.
    const isPlaced = under !== undefined || rank !== undefined || isParent;
    const fault =
      (isPlaced ? this.place(layout) : undefined) ??
      descent(layout, values as Values, this.open.at(isPlaced ? -1 : 0)!);
    if (isParent) this.open.push({ kind, latest: undefined });
    this.repeatable = fault === undefined && !isParent && ascending === undefined ? layout : undefined;
    return fault === undefined ? undefined : recordProblem("out-of-order", fault, { line });
  }

  private place(layout: RecordLayout): string | undefined {
    const { kind, under, rank } = layout;
    const { open } = this;
    let depth = under === undefined ? 0 : open.length - 1;
    while (under !== undefined && depth >= 0 && !under.includes(open[depth]!.kind)) depth--;
    if (depth < 0) {
      // The misplaced record replaces any open one of its kind, so that the records under it are not reported too.
      const like = open.findIndex((level) => level.kind === kind);
      if (like > 0) open.length = like;
      return `${kind} must lie under a record ${listOf(under!, "or")}, and none is open here`;
    }
    while (open.length > depth + 1) open.pop();
    const level = open[depth]!;
    if (rank === undefined) return undefined;
    if (level.latest !== undefined && level.latest.rank! > rank) return `${kind} must come before ${level.latest.kind}`;
    level.latest = layout;
    return undefined;
  }
}

function descent({ kind, members, ascending }: RecordLayout, values: Values, level: Level): string | undefined {
  if (ascending === undefined) return undefined;
  const { by, per } = ascending;
  const value = values[by];
  const run = per === undefined ? kind : `${kind} ${String(values[per])}`;
  if (typeof value !== "number" || run.length > kind.length + MAX_RUN_NAME) return undefined;
  const runs = (level.runs ??= new Map<string, number>());
  const latest = runs.get(run);
  if (latest !== undefined || runs.size < MAX_RUNS) runs.set(run, value);
  if (latest === undefined || latest <= value) return undefined;
  const nameOf = (property: string): string => (members[property] as Field).name;
  const scope = per === undefined ? "" : ` for each ${nameOf(per)}`;
  return `${kind} must come in ascending order of ${nameOf(by)}${scope}, but ${value} follows ${latest}`;
}
