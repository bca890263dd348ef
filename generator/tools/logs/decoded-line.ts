import { MASK } from "../../../src/text/secrets.js";
import { chunkOfSource } from "../../../src/records/read/chunk.js";
import type { RecordCodec } from "../../../src/records/codec.js";
import type { RecordLayout, Values } from "../../../src/records/layout.js";
import { LineView } from "../../../src/records/read/line-view.js";
import { columnsOf, isGroup } from "../../../src/records/member.js";
import type { Columns, RecordProblem } from "../../../src/records/problem.js";
import type { FileRecord } from "../../../src/records/record.js";
import type { RecordResult } from "../../../src/records/result.js";
import { slotsOf } from "../../../src/records/slots.js";
import type { RecordSource } from "../../../src/records/source.js";
import { LineSecrets, withoutQuote } from "./line-secrets.js";

/** A line as the views need it, valid or not. */
export interface DecodedLine {
  readonly line: number;
  readonly layout: RecordLayout | undefined;
  readonly source: RecordSource | undefined;
  /** Without `kind`, and with secrets masked. */
  readonly values: Values;
  readonly problems: RecordProblem[];
}

export interface Unread {
  readonly columns: Columns;
  readonly value: string;
}

/** Looks at the lines of one format. */
export class LineInspector {
  readonly #codec: RecordCodec;
  readonly #view: LineView;
  readonly #gaps = new Map<RecordLayout | undefined, Columns[]>();
  readonly #byKind: ReadonlyMap<string, RecordLayout>;
  readonly #secrets: LineSecrets;

  constructor(codec: RecordCodec) {
    const { format, layouts } = codec.index;
    this.#codec = codec;
    this.#view = new LineView(format.delimiter !== undefined);
    this.#byKind = new Map(layouts.map((layout) => [layout.kind, layout]));
    this.#secrets = new LineSecrets(layouts);
  }

  decoded(result: RecordResult<FileRecord>): DecodedLine {
    const { kind = "", ...values } = result.ok ? result.message : (result.partial ?? {});
    const layout = this.#byKind.get(kind);
    const { line } = result;
    const source = result.ok ? result.message.source : result.source;
    const problems = result.ok ? [] : [...result.problems];
    const safe = source && this.#secrets.safeLength(source.text, layout, result.ok);
    if (source === undefined || safe === undefined) {
      const hasSecret = layout !== undefined && this.#secrets.hasSecret(layout);
      return { line, layout, source, values: hasSecret ? masked(layout.members, values, Infinity) : values, problems };
    }
    // `safe` counts characters, but a delimited line's columns are cells. So there no field is known to be safe.
    const safeColumns = source.file.delimiter === undefined ? safe : 0;
    return {
      line,
      layout,
      source: { ...source, text: source.text.slice(0, safe) + MASK },
      values: layout === undefined ? values : masked(layout.members, values, safeColumns),
      problems: problems.map((problem) =>
        (problem.columns?.to ?? Infinity) > safeColumns ? withoutQuote(problem) : problem,
      ),
    };
  }

  /** The type as the line has it; empty for a header that has none. */
  typeOf({ layout, source }: DecodedLine): string {
    if (source === undefined) return "";
    const view = this.#open(source);
    const columns = this.#codec.index.typeColumns(view, layout);
    return columns === undefined ? "" : view.textAt(columns.from, columns.to);
  }

  /** Filler that is not blank, text past the last field, or all of a line of unknown type. */
  unread(decoded: DecodedLine): Unread[] {
    const { layout, source } = decoded;
    if (source === undefined) return [];
    if (layout === undefined) return [{ columns: { from: 1, to: this.#open(source).length }, value: source.text }];
    return this.gaps(decoded)
      .map((columns) => ({ columns, value: this.#view.textAt(columns.from, columns.to) }))
      .filter(({ value }) => value !== "");
  }

  /** The columns of a line of known type that belong to no field. */
  gaps({ layout, source }: DecodedLine): Columns[] {
    const view = this.#open(source!);
    if (!this.#gaps.has(layout)) this.#gaps.set(layout, gapsOf(layout!));
    const gaps = this.#gaps
      .get(layout)!
      .map(({ from, to }) => ({ from, to: Math.min(to, view.length) }))
      .filter(({ from, to }) => from <= to);
    return view.cells === undefined ? gaps : gaps.flatMap(cellByCell);
  }

  #open(source: RecordSource): LineView {
    const chunk = chunkOfSource(source);
    this.#view.open(chunk, 0, chunk.text, source.file.delimiter);
    return this.#view;
  }
}

function masked(members: RecordLayout["members"], values: Values, safeColumns: number): Values {
  const hide = (value: unknown, property: string, index = 0): unknown => {
    const member = members[property];
    if (member === undefined || value === undefined) return value;
    if (Array.isArray(value)) return value.map((entry, at) => hide(entry, property, at));
    if (isGroup(member)) return masked(member.fields, value as Values, safeColumns === Infinity ? Infinity : 0);
    return member.spec.secret === true || columnsOf(member, index).to > safeColumns ? MASK : value;
  };
  return Object.fromEntries(Object.entries(values).map(([property, value]) => [property, hide(value, property)]));
}

function gapsOf(layout: RecordLayout): Columns[] {
  const fields = slotsOf(layout, {}).flatMap(({ field, index }) => {
    const signAt = typeof field.sign === "number" ? [field.sign + index * field.stride] : [];
    return [columnsOf(field, index), ...signAt.map((column) => ({ from: column, to: column }))];
  });
  const taken = [{ from: 0, to: layout.prefix?.length ?? 0 }, ...(layout.type ? [layout.type] : []), ...fields].sort(
    (a, b) => a.from - b.from,
  );
  return taken
    .map(({ to }, index) => ({ from: to + 1, to: (taken[index + 1]?.from ?? Infinity) - 1 }))
    .filter(({ from, to }) => from <= to && from !== Infinity);
}

function cellByCell({ from, to }: Columns): Columns[] {
  return Array.from({ length: to - from + 1 }, (_, index) => ({ from: from + index, to: from + index }));
}
