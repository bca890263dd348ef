import type { RecordLayout, Values } from "../../../src/records/layout.js";
import { type Field, columnsOf } from "../../../src/records/member.js";
import type { Columns } from "../../../src/records/problem.js";
import { type Slot, slotsOf } from "../../../src/records/slots.js";
import { printable, printableJson } from "../../../src/text/printable.js";
import { type RecordsDictionary, fieldsOf } from "../../model/records/record-model.js";
import { type Palette } from "../output/palette.js";
import type { DecodedLine, LineInspector } from "../../tools/logs/decoded-line.js";
import { csvHeading, csvRow, csvText } from "../output/csv.js";

/** One way to print records. */
export interface View {
  readonly heading: string;
  /** Whether a record's problems are part of what `show` gives. */
  readonly showsProblems: boolean;
  show(line: DecodedLine): string;
}

export function jsonView(inspector: LineInspector): View {
  const show = (decoded: DecodedLine): string => {
    const { line, layout, values: body, problems } = decoded;
    const unknown = inspector.unread(decoded);
    const json = printableJson({
      type: inspector.typeOf(decoded),
      name: layout?.kind ?? null,
      line,
      header: {},
      body,
      unknown,
      problems,
    });
    return `${json}\n`;
  };
  return { heading: "", showsProblems: true, show };
}

export function textView(inspector: LineInspector, dictionary: RecordsDictionary, palette: Palette): View {
  const enums = new Map(
    dictionary.records.flatMap(({ name, members }) =>
      fieldsOf(members).map(({ spec, enum: named }) => [`${name} ${spec.from}`, named] as const),
    ),
  );
  const meaningOf = ({ kind }: RecordLayout, { from }: Field, value: unknown): string | undefined =>
    enums.get(`${kind} ${from}`)?.values.find((each) => each.value === value)?.name;
  const show = (decoded: DecodedLine): string => {
    const { line, layout, values, problems } = decoded;
    const fields = (layout === undefined ? [] : valueSlots(layout, values))
      .filter(({ value }) => value !== undefined)
      .map(({ field, index, path, value }) => ({
        columns: columnsOf(field, index),
        path,
        value,
        meaning: meaningOf(layout!, field, value),
      }));
    const rows = [
      ...fields,
      ...inspector.unread(decoded).map((unread) => ({ ...unread, path: "(no field)", meaning: undefined })),
    ];
    const width = rows.reduce((widest, { path }) => Math.max(widest, path.length), 0);
    const type = inspector.typeOf(decoded);
    return [
      palette.bold(printable(`line ${line}: ${layout?.kind ?? "unknown record"}${type && ` (${type})`}`)),
      ...rows.map(({ columns, path, value, meaning }) => {
        const named = meaning === undefined || meaning === value ? "" : palette.dim(` (${meaning})`);
        return `${palette.dim(rangeOf(columns).padStart(9))}  ${path.padEnd(width)}  ${printable(String(value))}${named}`;
      }),
      ...problems.map(({ message }) => palette.red(`  ! ${printable(message)}`)),
      "\n",
    ].join("\n");
  };
  return { heading: "", showsProblems: true, show };
}

/** The valid records of one layout. The byte order mark makes a spreadsheet read the table as UTF-8. */
export function csvView(layout: RecordLayout): View {
  return {
    heading: csvHeading(["line", ...valueSlots(layout, {}).map(({ path }) => path)]),
    showsProblems: false,
    show: ({ line, values, problems }) =>
      problems.length > 0 ? "" : csvRow([String(line), ...valueSlots(layout, values).map(csvCell)]),
  };
}

function csvCell({ field, value }: Slot): string {
  if (value === undefined) return "";
  if (field.type === "integer" || field.type === "decimal") return String(value);
  return csvText(String(value));
}

/** Without counts, which their lists imply. */
function valueSlots(layout: RecordLayout, values: Values): Slot[] {
  return slotsOf(layout, values).filter(({ field }) => layout.members[field.property]?.repeat?.count !== field);
}

function rangeOf({ from, to }: Columns): string {
  return from === to ? String(from) : `${from}-${to === Infinity ? "" : to}`;
}
