import { MASK } from "../../../../src/text/secrets.js";
import type { Sender } from "../../../../src/fix/policy.js";
import type { RecordCodec } from "../../../../src/records/codec.js";
import { columnsOf } from "../../../../src/records/member.js";
import type { Columns, RecordProblem } from "../../../../src/records/problem.js";
import { type Slot, slotsOf } from "../../../../src/records/slots.js";
import { type DecodedLine, LineInspector } from "../../logs/decoded-line.js";
import { layoutPath, propertyAnchor } from "../paths.js";
import { rangeOf } from "../records/column-range.js";
import type { EnumNote } from "../script-data.js";
import { type Card, type FieldLine, type Findings, drawCard } from "./findings.js";

export function findRecords(
  codec: RecordCodec,
  enums: readonly EnumNote[],
  text: string,
  from: Sender | undefined,
): Findings {
  const inspector = new LineInspector(codec);
  // Nobody pastes the last line's ending, and without it the line would seem cut short.
  const lines = codec
    .readAll(text.endsWith("\n") ? text : `${text}\n`, { from })
    .map((result) => inspector.decoded(result));
  return {
    noun: "record",
    found: lines
      .filter(({ source }) => source !== undefined)
      .map((line) => ({
        problemCount: line.problems.length,
        draw: () => drawCard(cardOf(codec, enums, inspector, line)),
      })),
    remarks: lines.flatMap(({ source, problems }) =>
      source === undefined ? problems.map(({ message }) => message) : [],
    ),
  };
}

function cardOf(codec: RecordCodec, enums: readonly EnumNote[], inspector: LineInspector, decoded: DecodedLine): Card {
  const { line, layout, values, problems } = decoded;
  const href = layout && layoutPath(codec.index.format.id, layout.kind);
  const slots = layout === undefined ? [] : slotsOf(layout, values);
  const blamed = new Map(problems.map((problem) => [problem, slots.find((slot) => isAt(problem, slot))]));
  const fields = slots.flatMap((slot): FieldLine[] => {
    const { field, index, path, value } = slot;
    const own = problems.filter((problem) => blamed.get(problem) === slot);
    if (value === undefined && own.length === 0) return [];
    const found = field.spec.secret === true ? MASK : own[0]?.found || undefined;
    const names = enums.find(({ record, from }) => record === layout!.kind && from === field.from)?.values;
    return [
      {
        place: rangeOf(columnsOf(field, index)),
        name: path.includes("[") ? `${field.name} ${index + 1}` : field.name,
        href: `${href}#${propertyAnchor(path)}`,
        value: found ?? (value === undefined ? undefined : String(value)),
        meaning: names?.find((each) => each.value === value)?.name,
        depth: path.includes("[") ? 1 : 0,
        startsEntry: false,
        problems: own.map(wordsOf),
      },
    ];
  });
  const unread = (layout === undefined ? [] : inspector.unread(decoded)).map(({ columns, value }) => ({
    ...{ place: rangeOf(columns), name: "No field", href: undefined, value },
    ...{ meaning: undefined, depth: 0, startsEntry: false, problems: [] },
  }));
  const isDelimited = codec.index.format.delimiter !== undefined;
  return {
    line,
    name: layout?.kind ?? "Unknown record",
    href,
    code: inspector.typeOf(decoded),
    problemCount: problems.length,
    problems: problems.filter((problem) => blamed.get(problem) === undefined).map(({ message }) => message),
    source: sourceOf(decoded, slots, isDelimited),
    placeHeading: isDelimited ? "Cell" : "Columns",
    fields: [...fields, ...unread],
  };
}

function isAt({ path, columns }: RecordProblem, slot: Slot): boolean {
  return path === slot.path || (path !== "" && columns?.from === columnsOf(slot.field, slot.index).from);
}

/** The row already says the line and the columns. */
function wordsOf({ message }: RecordProblem): string {
  return message.replace(/^line \d+(, columns? [\d-]+( on)?)?: /, "");
}

/** The line with its faulty columns marked and its secrets hidden. */
function sourceOf({ source, problems }: DecodedLine, slots: readonly Slot[], isDelimited: boolean): Card["source"] {
  const { text, file } = source!;
  const secrets = slots.filter(({ field }) => field.spec.secret).map(({ field, index }) => columnsOf(field, index));
  const faults = problems.flatMap(({ columns }) => columns ?? []);
  const covers = (spans: readonly Columns[], column: number): boolean =>
    spans.some(({ from, to }) => from <= column && column <= to);
  const pieces: { text: string; isFaulty: boolean }[] = [];
  let [cell, isQuoted] = [1, false];
  for (const [index, character] of text.split("").entries()) {
    if (character === '"') isQuoted = !isQuoted;
    const isDelimiter = isDelimited && !isQuoted && character === file.delimiter;
    if (isDelimiter) cell++;
    const column = isDelimiter ? 0 : isDelimited ? cell : index + 1;
    const isFaulty = covers(faults, column);
    if (pieces.at(-1)?.isFaulty !== isFaulty) pieces.push({ text: "", isFaulty });
    pieces.at(-1)!.text += covers(secrets, column) ? "*" : character;
  }
  return pieces;
}
