import type { Decimal } from "../../text/decimal.js";
import { countOf, quoteValue } from "../../text/wording.js";
import { type Calendar, readCalendar } from "../values/calendar.js";
import { chunkOfSource } from "./chunk.js";
import { decimalMarkFault } from "../values/decimal-mark.js";
import { entryCountFault, expectedText, shown, valueFault } from "../values/expectation.js";
import type { RecordFormat } from "../layout.js";
import { LineView } from "./line-view.js";
import { type Field, type Group, type Member, type Repeat, columnsOf, isGroup, pathOf } from "../member.js";
import { plainNumber, punchedValue, scaled } from "../values/number-text.js";
import { type RecordProblem, type RecordReason, recordProblem } from "../problem.js";
import { RECALL_WIDTH } from "./recall.js";
import { type RecordSource, fromUtf8 } from "../source.js";

const ZERO = 0x30;
const MINUS = 0x2d;
const PLUS = 0x2b;
const POINT = 0x2e;
const COMMA = 0x2c;
const INT32_DIGITS = 9;
const SAFE_DIGITS = 15;

/** Reads the fields of one line for generated code. A field that is blank or bad gives `undefined`. */
export class LineCursor {
  readonly view: LineView;
  /** Built only on failure. */
  problems: RecordProblem[] | undefined;
  private readonly format: RecordFormat;
  private source!: RecordSource;
  /** The list or group being read, and the index in it. */
  private owner: Member | undefined;
  private index = 0;
  private cut = false;
  /** The last place in the chunk where a field can end and still be recalled; -1 where none can. */
  private recallEnd = -1;

  constructor(format: RecordFormat) {
    this.format = format;
    this.view = new LineView(format.delimiter !== undefined);
  }

  /** `source.text` lies in `chunk` at `start`. */
  open(source: RecordSource, chunk = chunkOfSource(source), start = 0): void {
    this.source = source;
    this.problems = undefined;
    this.cut = false;
    // The default chunk is the line, with its blanks made plain.
    const text = chunk.text.length === source.text.length ? chunk.text : source.text;
    this.view.open(chunk, start, text, source.file.delimiter);
    const isPlain = chunk.isAscii && this.view.cells === undefined;
    this.recallEnd = isPlain ? Math.min(this.view.lineEnd, chunk.codes.length - RECALL_WIDTH) : -1;
  }

  /** Text, a date, a period or a time. */
  text(field: Field): string | undefined {
    const { recall } = field;
    const offset = this.view.lineStart + this.index * field.stride;
    if (recall === undefined || offset + field.to > this.recallEnd) return this.freshText(field);
    const start = offset + field.from - 1;
    if (recall.matches(this.view.words, start)) return recall.value;
    const value = this.freshText(field);
    if (this.problems === undefined) recall.keep(this.view.words, start, value);
    return value;
  }

  private freshText(field: Field): string | undefined {
    if (!this.locate(field)) return this.missing(field);
    if (field.calendar !== undefined) return this.calendar(field, field.calendar);
    const text = this.view.located();
    const value = this.source.encoding === "utf8-bytes" ? (fromUtf8(text) ?? text) : text;
    return field.values === undefined ? value : this.allowed(field, value);
  }

  /** Digits that fill their columns, as most do, need no search for blanks. */
  integer(field: Field): number | undefined {
    const { cells, codes, lineStart, lineEnd } = this.view;
    const offset = lineStart + this.index * field.stride;
    const end = offset + field.to;
    const start = offset + field.from - 1;
    if (cells !== undefined || field.values !== undefined) return this.paddedInteger(field);
    if (start >= lineEnd) return this.missing(field);
    const value = end > lineEnd ? -1 : digitsValue(codes, start, end);
    if (value < 0) return this.paddedInteger(field);
    return this.hasMinusByte(field) ? 0 - value : value;
  }

  private paddedInteger(field: Field): number | undefined {
    if (!this.locate(field)) return this.missing(field);
    const { codes, start, end, limit } = this.view;
    if (end !== limit || end - start > SAFE_DIGITS) return this.unusualInteger(field);
    const minus = field.sign === "leading" && end - start > 1 && codes[start] === MINUS;
    let value = digitsValue(codes, minus ? start + 1 : start, end);
    if (value < 0) return field.sign === "overpunch" ? this.punchedInteger(field) : this.unusualInteger(field);
    if ((minus || this.hasMinusByte(field)) && value !== 0) value = -value;
    return field.values === undefined ? value : this.allowed(field, value);
  }

  decimal(field: Field): Decimal | undefined {
    if (!this.locate(field)) return this.missing(field);
    const { text, codes, lineStart, start, end, limit } = this.view;
    const point = end - (field.decimals ?? 0);
    if (end !== limit || point <= start) return this.unusualNumber(field);
    let first = -1;
    for (let at = start; at < end; at++) {
      const digit = codes[at]! - ZERO;
      if (digit >>> 0 > 9) return this.withPoint(field) ?? this.unusualNumber(field);
      if (first < 0 && digit !== 0) first = at;
    }
    const isFraction = first < 0 || first >= point;
    let value: string;
    if (point === end) value = isFraction ? "0" : text.slice(first - lineStart, end - lineStart);
    else {
      const whole = isFraction ? "0." : `${text.slice(first - lineStart, point - lineStart)}.`;
      value = whole + text.slice(point - lineStart, end - lineStart);
    }
    return this.hasMinusByte(field) && first >= 0 ? `-${value}` : value;
  }

  /** A number other than zero that is written with its point, as `-001.25`; `undefined` for any other spelling. */
  private withPoint({ decimals, sign }: Field): Decimal | undefined {
    const { text, codes, cells, lineStart, start, end } = this.view;
    if (decimals !== undefined || typeof sign === "number") return undefined;
    if (cells !== undefined && this.source.file.delimiter !== ",") return undefined;
    const digits = sign === "leading" && codes[start] === MINUS ? start + 1 : start;
    let point = -1;
    let first = -1;
    for (let at = digits; at < end; at++) {
      const digit = codes[at]! - ZERO;
      if (digit === POINT - ZERO && point < 0) point = at;
      else if (digit >>> 0 > 9) return undefined;
      else if (first < 0 && digit !== 0) first = at;
    }
    if (first < 0 || point <= digits || point === end - 1) return undefined;
    const size = text.slice(Math.min(first, point - 1) - lineStart, end - lineStart);
    return digits === start ? size : `-${size}`;
  }

  /** Zeros stand for no date. */
  private calendar(field: Field, calendar: Calendar): string | undefined {
    const { view } = this;
    if (view.limit > view.lineEnd) return this.cutShort(field);
    const text = view.located();
    if (field.also?.includes(text) === true) return text;
    if (field.type !== "time" && view.isZeros()) return this.missing(field);
    // Spreadsheets and padding with spaces both take leading zeros away.
    const restored = view.end === view.limit ? text.padStart(calendar.pattern.length, "0") : text;
    return readCalendar(calendar, restored, this.format.firstYear) ?? this.malformed(field);
  }

  list(field: Field): unknown[] {
    return this.plainIntegers(field) ?? this.repeated(field, field.repeat!, undefined);
  }

  /** A full list of digits with sign bytes, such as a risk array, in one loop; `undefined` for any other. */
  private plainIntegers({ type, from, to, sign, stride, repeat, values }: Field): number[] | undefined {
    const { codes, lineStart, lineEnd } = this.view;
    const { slots, count } = repeat!;
    if (type !== "integer" || typeof sign !== "number" || count !== undefined || values !== undefined) return undefined;
    if (to - from >= INT32_DIGITS || lineStart + (slots - 1) * stride + Math.max(to, sign) > lineEnd) return undefined;
    const list = new Array<number>(slots);
    for (let index = 0, offset = lineStart - 1; index < slots; index++, offset += stride) {
      const value = digitsValue(codes, offset + from, offset + to + 1);
      // In ASCII a comma lies between plus and minus, so this gives 1 or -1. A branch would often be mispredicted.
      const factor = COMMA - codes[offset + sign]!;
      if (value < 0 || factor * factor !== 1) return undefined;
      list[index] = (value * factor) | 0;
    }
    return list;
  }

  entries<Entry>(group: Group, read: (line: LineCursor) => Entry): Entry[] {
    return this.repeated(group, group.repeat, read) as Entry[];
  }

  block<Entry>(group: Group, read: (line: LineCursor) => Entry): Entry | undefined {
    return this.entries(group, read)[0];
  }

  report(problem: RecordProblem): void {
    (this.problems ??= []).push(problem);
  }

  private repeated(owner: Member, repeat: Repeat, read: ((line: LineCursor) => unknown) | undefined): unknown[] {
    const count = this.entryCount(owner, repeat);
    const entries = new Array<unknown>(count);
    this.owner = owner;
    for (let index = 0; index < count; index++) {
      this.index = index;
      entries[index] = read === undefined ? this.value(owner as Field) : read(this);
    }
    this.owner = undefined;
    this.index = 0;
    return entries;
  }

  private value(field: Field): unknown {
    if (field.type === "integer") return this.integer(field);
    return field.type === "decimal" ? this.decimal(field) : this.text(field);
  }

  private entryCount(owner: Member, repeat: Repeat): number {
    const { slots, min, count: counter } = repeat;
    // Zeros fill unused entries, but in a plain list without a count they are values.
    if (counter === undefined) return this.slotsInUse(repeat, min, isGroup(owner));
    const count = this.integer(counter);
    if (count === undefined) return this.slotsInUse(repeat, 0, true);
    const last = count >= 1 && count <= slots && this.isInUse(repeat, count - 1, false) ? count : 0;
    const used = this.slotsInUse(repeat, last, true);
    const fault =
      used === count ? entryCountFault(repeat, count) : `but the line has ${countOf(used, "entry", "entries")}`;
    if (fault !== undefined) this.fault("incorrect-entry-count", counter, fault);
    return used;
  }

  private slotsInUse(repeat: Repeat, atLeast: number, zerosAreBlank: boolean): number {
    let used = repeat.slots;
    while (used > atLeast && !this.isInUse(repeat, used - 1, zerosAreBlank)) used--;
    return used;
  }

  private isInUse({ witnesses }: Repeat, index: number, zerosAreBlank: boolean): boolean {
    for (const { from, to, stride } of witnesses)
      if (this.view.locate(from + index * stride, to + index * stride) && !(zerosAreBlank && this.view.isZeros()))
        return true;
    return false;
  }

  private locate(field: Field): boolean {
    const shift = this.index * field.stride;
    return this.view.locate(field.from + shift, field.to + shift);
  }

  private hasMinusByte(field: Field): boolean {
    const { sign } = field;
    if (typeof sign !== "number") return false;
    const column = sign + this.index * field.stride;
    const { codes, lineStart, lineEnd } = this.view;
    const code = lineStart + column > lineEnd ? PLUS : codes[lineStart + column - 1];
    if (code !== MINUS && code !== PLUS) this.checkSignByte(field, column);
    return code === MINUS;
  }

  private checkSignByte(field: Field, column: number): void {
    if (field.spec.anySign === true || field.spec.ignored === true || !this.view.locate(column, column)) return;
    const found = this.view.located();
    const text = `the sign of ${field.name} is ${quoteValue(found)}, but must be "+", "-" or blank`;
    const place = { ...this.placeOf(field), columns: { from: column, to: column }, found };
    this.report(recordProblem("incorrect-data-format", text, place));
  }

  private punchedInteger(field: Field): number | undefined {
    const { codes, start, end } = this.view;
    const value = punchedValue(digitsValue(codes, start, end - 1), codes[end - 1]!);
    return value === undefined ? this.unusualInteger(field) : this.allowed(field, value);
  }

  private unusualInteger(field: Field): number | undefined {
    const digits = this.unusualNumber(field);
    if (digits === undefined) return undefined;
    if (Number.isSafeInteger(Number(digits))) return this.allowed(field, Number(digits));
    return this.fault("value-too-wide", field, "which is too large to hold exactly");
  }

  /** Signs, points and odd padding: all that the loops over plain digits leave. */
  private unusualNumber(field: Field): Decimal | undefined {
    const { view } = this;
    const { decimals = 0 } = field;
    const lacking = view.limit - view.end;
    const shortFraction = field.spec.shortFraction === true && view.end === view.lineEnd && lacking <= decimals;
    if (view.limit > view.lineEnd && !shortFraction) return this.cutShort(field);
    // Blanks on the right would leave an implied point in doubt.
    const aligned = lacking === 0 || decimals === 0 || shortFraction;
    const decimalComma = view.cells !== undefined && this.source.file.delimiter !== ",";
    const number = aligned ? plainNumber(field, view.located(), decimalComma) : undefined;
    if (number === undefined) return this.malformed(field);
    const markFault = decimalComma ? decimalMarkFault(view.located(), this.source.file, this.format) : undefined;
    if (markFault !== undefined) return this.fault("incorrect-data-format", field, markFault);
    const negative = number.startsWith("-") || this.hasMinusByte(field);
    return scaled(number.replace("-", ""), shortFraction ? decimals - lacking : decimals, negative);
  }

  private allowed<Value extends string | number>(field: Field, value: Value): Value | undefined {
    const fault = valueFault(field, value);
    return fault === undefined ? value : this.fault("value-incorrect", field, fault);
  }

  private missing(field: Field): undefined {
    if (!field.required && (this.view.cells === undefined || field.spec.nullable !== true)) return undefined;
    if (columnsOf(field, this.index).from > this.view.length) return this.cutShort(field);
    if (!field.required) return undefined;
    return this.fault("required-field-missing", field, "but is required");
  }

  private malformed(field: Field): undefined {
    return this.fault("incorrect-data-format", field, `which is not ${expectedText(field, this.found(field))}`);
  }

  /** Once for a line, however many fields it lacks. */
  private cutShort(field: Field): undefined {
    if (this.cut) return undefined;
    this.cut = true;
    const { length } = this.view;
    const where = columnsOf(field, this.index).from > length ? "before" : "inside";
    const text = `the record is cut short: it ends after column ${length}, ${where} ${field.name}`;
    this.report(recordProblem("cut-short", text, this.placeOf(field)));
    return undefined;
  }

  private fault(reason: RecordReason, field: Field, why: string): undefined {
    if (field.spec.ignored === true) return undefined;
    const found = this.found(field);
    const text = `${field.name} is ${found === "" ? "blank" : shown(field, found)}, ${why}`;
    if (field.spec.identifiesFormat !== true) this.report(recordProblem(reason, text, this.placeOf(field)));
    else this.report(recordProblem("wrong-format", `${text}: is this file ${this.format.id}?`, this.placeOf(field)));
    return undefined;
  }

  private found(field: Field): string {
    return this.locate(field) ? this.view.located() : "";
  }

  private placeOf(field: Field): Omit<RecordProblem, "reason" | "message"> {
    const { owner, index } = this;
    const path = owner === undefined ? field.property : pathOf(owner, index, field);
    const found = field.spec.secret === true ? undefined : this.found(field);
    return { line: this.source.line, columns: columnsOf(field, index), field: field.name, path, found };
  }
}

/** -1 unless all are digits. */
function digitsValue(codes: Uint8Array, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const digit = codes[at]! - ZERO;
    if (digit >>> 0 > 9) return -1;
    value = value * 10 + digit;
  }
  return value;
}
