import { cellsOf } from "../read/cells.js";
import { shown } from "../values/expectation.js";
import { type Written, fieldText, isAbsent } from "./field-text.js";
import { type RecordLayout, marksOf } from "../layout.js";
import { LineCursor } from "../read/line-cursor.js";
import { columnsOf } from "../member.js";
import { type RecordProblem, recordProblem } from "../problem.js";
import { RuleReport } from "../rule-report.js";
import { type Slot, slotsOf } from "../slots.js";
import { type RecordSource, bytesOf } from "../source.js";

/** The line as a string of bytes, without its ending; or else what is wrong with the record. */
export function encodeLine(
  layout: RecordLayout,
  values: object,
  source: RecordSource | undefined,
): string | RecordProblem[] {
  const problems: RecordProblem[] = [];
  const slots = slotsOf(layout, values, problems);
  const original = source && reread(layout, source);
  const base = original && source;
  // Only what differs from the source is written over it, so its padding and filler stay as they were.
  const changed = slots.filter((slot, at) => original?.valid !== true || !isSame(slot, original.slots[at]!));
  let line = overwrite(layout, changed, base, problems);
  if (problems.length > 0) return problems;
  if (base !== undefined && changed.length > 0) {
    // A blank's default can follow another field, and so change its meaning when that one is edited.
    const edited = reread(layout, { ...base, text: line })?.slots;
    const shifted = slots.filter((slot, at) => changed.includes(slot) || edited?.[at]?.value !== slot.value);
    line = overwrite(layout, shifted, base, problems);
  }
  return brokenRules(layout, line, base) ?? bytesOf(line, base?.encoding ?? "latin1");
}

/** The rules are checked on the line as a reader will take it, with its defaults and without its blanks. */
function brokenRules(layout: RecordLayout, text: string, base: RecordSource | undefined): RecordProblem[] | undefined {
  if (layout.check === undefined) return undefined;
  const file = { delimiter: layout.format.delimiter, tail: "" };
  const source: RecordSource = { line: 1, encoding: "latin1", before: "", after: "", file, ...base, text };
  const cursor = new LineCursor(layout.format);
  cursor.open(source);
  const record = layout.read(cursor, source);
  const report = new RuleReport().open(record, undefined);
  layout.check(report, record);
  return report.problems;
}

function isSame(a: Slot, b: Slot): boolean {
  return a.value === b.value && a.used === b.used;
}

/** `undefined` where the line is of another layout. */
function reread(layout: RecordLayout, source: RecordSource): { slots: Slot[]; valid: boolean } | undefined {
  const cursor = new LineCursor(layout.format);
  cursor.open(source);
  if (!marksOf(layout).every((mark) => cursor.view.has(mark))) return undefined;
  const slots = slotsOf(layout, layout.read(cursor, source));
  return { slots, valid: cursor.problems === undefined };
}

function overwrite(
  layout: RecordLayout,
  slots: Slot[],
  base: RecordSource | undefined,
  problems: RecordProblem[],
): string {
  const writes = slots.flatMap((slot) => {
    const written = slotText(layout, slot, base, problems);
    return written === undefined ? [] : [{ slot, written }];
  });
  if (base !== undefined && writes.length === 0) return base.text;
  const delimiter = base?.file.delimiter ?? layout.format.delimiter;
  return delimiter === undefined ? fixedLine(layout, writes, base) : delimitedLine(layout, writes, base, delimiter);
}

interface Write {
  readonly slot: Slot;
  readonly written: Written;
}

function slotText(
  layout: RecordLayout,
  slot: Slot,
  base: RecordSource | undefined,
  problems: RecordProblem[],
): Written | undefined {
  const { field, index, path, value, used } = slot;
  const place = { columns: columnsOf(field, index), field: field.name, path };
  if (used && field.required && isAbsent(value)) {
    problems.push(recordProblem("required-field-missing", `${field.name} is required`, place));
    return undefined;
  }
  const written = fieldText(layout.format, field, value, base?.encoding ?? "latin1");
  if ("text" in written)
    return field.type === "decimal" && base?.file.decimalMark === ","
      ? { text: written.text.replace(".", ",") }
      : written;
  const found = field.spec.secret === true || typeof value === "object" ? undefined : String(value);
  problems.push(
    recordProblem(written.reason, `${field.name} is ${shown(field, value)}, ${written.why}`, { ...place, found }),
  );
  return undefined;
}

function fixedLine(layout: RecordLayout, writes: Write[], base: RecordSource | undefined): string {
  const { prefix = "", type, length, maxLength = length } = layout;
  let line = base?.text ?? prefix;
  const put = (from: number, text: string, to = from + text.length - 1): void => {
    if (from > line.length && text.trim() === "") return;
    line = line.slice(0, from - 1).padEnd(from - 1) + text + line.slice(to);
  };
  if (type !== undefined && base === undefined) put(type.from, type.values[0]!);
  for (const { slot, written } of writes) {
    const { from, to } = columnsOf(slot.field, slot.index);
    put(from, written.text, to);
    const { sign, stride } = slot.field;
    if (typeof sign === "number") put(sign + slot.index * stride, written.sign!);
  }
  return base !== undefined || length === Infinity ? line : line.padEnd(line.length > length ? maxLength : length);
}

function delimitedLine(
  { type }: RecordLayout,
  writes: Write[],
  base: RecordSource | undefined,
  delimiter: string,
): string {
  const cells: (string | undefined)[] = base === undefined ? [] : cellsOf(base.text, delimiter);
  if (type !== undefined && base === undefined) cells[type.from - 1] = type.values[0]!;
  for (const { slot, written } of writes)
    cells[columnsOf(slot.field, slot.index).from - 1] = slot.used ? written.text : undefined;
  while (cells.length > 0 && cells.at(-1) === undefined) cells.pop();
  return Array.from(cells, (cell) => cell ?? "").join(delimiter);
}
