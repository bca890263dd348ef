import { type Mark, type RecordFormat, type RecordLayout, marksOf } from "./layout.js";
import type { LineView } from "./read/line-view.js";
import type { Columns } from "./problem.js";

interface Candidate<R> {
  readonly layout: RecordLayout<R>;
  readonly marks: readonly Mark[];
}

/** Finds the layout of a line. */
export class LayoutIndex<R> {
  readonly format: RecordFormat;
  readonly layouts: readonly RecordLayout<R>[];
  /** The header that has no marks, and is known by being first. */
  readonly unmarked: RecordLayout<R> | undefined;
  /** The layout for the types that no other has. */
  private readonly spare: RecordLayout<R> | undefined;
  /** By the first character of the line, so that most lines are tried against one or two layouts. */
  private readonly byInitial: (readonly Candidate<R>[] | undefined)[] = [];
  /** Layouts found before, where the first two columns were all that it took. */
  private readonly byPair = new Map<number, RecordLayout<R>>();
  private readonly candidates: readonly Candidate<R>[];

  constructor(format: RecordFormat, layouts: readonly RecordLayout<R>[]) {
    this.format = format;
    this.layouts = layouts;
    const all = layouts.map((layout) => ({ layout, marks: marksOf(layout) }));
    this.unmarked = all.find(({ layout, marks }) => marks.length === 0 && layout.role === "header")?.layout;
    this.spare = layouts.find(({ otherTypes }) => otherTypes === true);
    const width = ({ marks }: Candidate<R>): number => marks.reduce((sum, { from, to }) => sum + to - from + 1, 0);
    this.candidates = all.filter(({ marks }) => marks.length > 0).sort((a, b) => width(b) - width(a));
  }

  find(view: LineView): RecordLayout<R> | undefined {
    const { codes, lineStart, lineEnd, cells } = view;
    const pair =
      cells === undefined && lineEnd - lineStart >= 2 ? (codes[lineStart]! << 8) | codes[lineStart + 1]! : -1;
    return this.byPair.get(pair) ?? this.search(view, pair);
  }

  /**
   * The layout for unknown types, where `find` gave none. A line that is shifted, or that ends at its type, is damaged
   * and gets no layout.
   */
  spareFor(view: LineView): RecordLayout<R> | undefined {
    const { from, to } = this.format.typeAt;
    if (this.spare === undefined || view.length <= to || !view.locate(from, from)) return undefined;
    return this.layouts.some(({ type }) => type !== undefined && view.has(type)) ? undefined : this.spare;
  }

  /** Where the line has its type: inside the envelope, if it starts with one. */
  typeColumns(view: LineView, layout: RecordLayout | undefined): Columns | undefined {
    if (layout !== undefined) return layout.type ?? layout.select?.[0];
    const wrapped = this.candidates.find(({ layout, marks }) => layout.prefix !== undefined && view.has(marks[0]!));
    return wrapped?.layout.type ?? this.format.typeAt;
  }

  private search(view: LineView, pair: number): RecordLayout<R> | undefined {
    const initial = view.locate(1, 1) ? view.codes[view.start]! : 0x20;
    const candidates = initial > 0x7f ? this.candidates : (this.byInitial[initial] ??= this.startingWith(initial));
    let pairDecides = pair >= 0;
    for (const { layout, marks } of candidates) {
      pairDecides &&= marks.every(({ to }) => to <= 2);
      if (!hasAll(view, marks)) continue;
      if (pairDecides) this.byPair.set(pair, layout);
      return layout;
    }
    return undefined;
  }

  private startingWith(initial: number): Candidate<R>[] {
    return this.candidates.filter(({ marks }) =>
      marks.every(({ from, values }) => from > 1 || values.some((value) => value.charCodeAt(0) === initial)),
    );
  }
}

function hasAll(view: LineView, marks: readonly Mark[]): boolean {
  for (const mark of marks) if (!view.has(mark)) return false;
  return true;
}
