import type { FieldSpec, RepeatSpec } from "../../../../src/records/member.js";
import type { Columns } from "../../../../src/records/problem.js";
import type { RecordType } from "../../../model/records/record-model.js";
import { propertyAnchor } from "../paths.js";
import { rangeOf } from "./column-range.js";

/** Columns with one meaning. */
interface Stretch extends Columns {
  readonly label: string;
  readonly style: "mark" | "filler" | "even" | "odd";
  readonly anchor: string | undefined;
}

/** The share of a stretch that falls on one line of the ruler. */
interface Block extends Stretch {
  readonly span: number;
  readonly range: string;
  /** What the example has in each column. */
  readonly characters: readonly string[];
}

interface Line {
  readonly ticks: readonly string[];
  readonly blocks: readonly Block[];
  /** The blocks that are too narrow for their label, which then stands under the line. */
  readonly cramped: readonly Block[];
}

export interface Ruler {
  readonly width: number;
  readonly lines: readonly Line[];
  /** The last column drawn, if the record goes on. */
  readonly cutAt: number | undefined;
}

const COLUMNS_A_LINE = 40;
const SIGN = "±";
const CELLS_A_LINE = 8;
/** How many letters of a label fit, where the ruler is at its narrowest. */
const [LETTERS_A_COLUMN, LETTERS_A_CELL] = [2.3, 10];
const MOST_COLUMNS = 2000;
/** How much is drawn of a field that takes the rest of the line. */
const OPEN_END = 20;

/** `example` is the line of a fixed-width record; a delimited one is drawn without. */
export function rulerOf(record: RecordType, isDelimited: boolean, example: string): Ruler {
  const taken = stretchesOf(record).sort((a, b) => a.from - b.from);
  const ends = taken.map(({ from, to }) => (to === Infinity ? from + (isDelimited ? 0 : OPEN_END - 1) : to));
  const { length } = record.framing;
  const end = ends.reduce((a, b) => Math.max(a, b), length === Infinity ? 0 : length);
  const last = Math.min(end, MOST_COLUMNS);
  const stretches = withFiller(taken, last);
  const width = isDelimited ? CELLS_A_LINE : COLUMNS_A_LINE;
  const lines = Array.from({ length: Math.ceil(last / width) }, (_, index) =>
    lineOf(stretches, { from: index * width + 1, to: Math.min((index + 1) * width, last) }, isDelimited, example),
  );
  return { width, lines, cutAt: end > last ? last : undefined };
}

function lineOf(stretches: readonly Stretch[], { from, to }: Columns, isDelimited: boolean, example: string): Line {
  const columns = Array.from({ length: to - from + 1 }, (_, offset) => from + offset);
  const blocks = stretches
    .filter((stretch) => stretch.from <= to && stretch.to >= from)
    .map((stretch) => {
      const own = columns.filter((column) => column >= stretch.from && column <= stretch.to);
      const characters = isDelimited ? [] : own.map((column) => example[column - 1] ?? " ");
      return { ...stretch, span: own.length, range: rangeOf(stretch), characters };
    });
  return {
    ticks: columns.map((column) => (isDelimited || column === from || column % 5 === 0 ? String(column) : "")),
    blocks,
    cramped: blocks.filter(
      ({ label, span }) => label.length > span * (isDelimited ? LETTERS_A_CELL : LETTERS_A_COLUMN),
    ),
  };
}

function stretchesOf({ framing: { prefix, type }, members }: RecordType): Stretch[] {
  const mark = (label: string, { from, to }: Columns): Stretch => ({
    from,
    to,
    label,
    style: "mark",
    anchor: undefined,
  });
  const fields = members.flatMap((member) => {
    const repeat = member.kind === "group" ? member.repeat : member.spec.repeat;
    const anchor = propertyAnchor(member.property);
    const own =
      member.kind === "field"
        ? placesOf(member.spec, repeat, anchor)
        : member.fields.flatMap(({ spec, property }) =>
            placesOf(spec, repeat, propertyAnchor(`${member.property}.${property}`)),
          );
    return [...(repeat?.count === undefined ? [] : placesOf(repeat.count, undefined, anchor)), ...own];
  });
  return [
    ...fields,
    ...(prefix === undefined ? [] : [mark("Prefix", { from: 1, to: prefix.length })]),
    ...(type === undefined ? [] : [mark("Type", type)]),
  ];
}

function placesOf(
  { name, from, to, sign, stride = 0 }: FieldSpec,
  repeat: RepeatSpec | undefined,
  anchor: string,
): Stretch[] {
  return Array.from({ length: Math.min(repeat?.slots ?? 1, MOST_COLUMNS + 1) }, (_, index): Stretch[] => {
    const shift = index * stride;
    // The index in generated code. A count from 1 would pass for the specification's own numbering.
    const label = repeat === undefined ? name : `${name}[${index}]`;
    const field: Stretch = { from: from + shift, to: to + shift, label, style: "even", anchor };
    return typeof sign === "number"
      ? [field, { ...field, from: sign + shift, to: sign + shift, label: SIGN }]
      : [field];
  }).flat();
}

/** Every column once, with neighbouring fields in different shades. A type that is also a field is drawn as the field. */
function withFiller(taken: readonly Stretch[], last: number): Stretch[] {
  const all: Stretch[] = [];
  let [next, count] = [1, 0];
  const fillTo = (to: number): void => {
    if (next <= to) all.push({ from: next, to, label: "", style: "filler", anchor: undefined });
  };
  for (const stretch of taken) {
    if (stretch.to < next) continue;
    fillTo(stretch.from - 1);
    const isSignOfLast = stretch.label === SIGN && stretch.anchor === all.at(-1)?.anchor;
    if (!isSignOfLast) count++;
    const style = stretch.style === "mark" ? "mark" : count % 2 === 0 ? "even" : "odd";
    all.push({ ...stretch, from: Math.max(stretch.from, next), style });
    next = stretch.to + 1;
  }
  fillTo(last);
  return all;
}
