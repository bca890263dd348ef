import type { RecordLayout } from "../../../../../src/records/layout.js";
import { columnsOf } from "../../../../../src/records/member.js";
import type { Columns, RecordProblem } from "../../../../../src/records/problem.js";
import { type Slot, slotsOf } from "../../../../../src/records/slots.js";
import { MASK } from "../../../../../src/text/secrets.js";
import type { DecodedLine, LineInspector } from "../../../logs/decoded-line.js";
import { layoutPath, propertyAnchor } from "../../paths.js";
import { rangeOf } from "../../records/column-range.js";
import type { EnumNote } from "../../script-data.js";
import type { Card, FieldLine } from "./card.js";

type PlacedLine = FieldLine & Columns;

/** Explains the lines of one format, column by column. */
export class RecordCards {
  readonly #inspector: LineInspector;
  readonly #enums: readonly EnumNote[];

  constructor(inspector: LineInspector, enums: readonly EnumNote[]) {
    this.#inspector = inspector;
    this.#enums = enums;
  }

  of(decoded: DecodedLine): Card {
    const { layout, problems, source } = decoded;
    const isDelimited = source!.file.delimiter !== undefined;
    const card = { placeHeading: isDelimited ? "Cell" : "Columns", code: this.#inspector.typeOf(decoded), remarks: [] };
    if (isOnlyFirst(decoded)) {
      const words = `It has no record's type. Nor is it a valid ${layout!.kind}, which a file may start with.`;
      const remarks = problems.map(
        (problem) => `As a ${layout!.kind}, ${problem.message.replace(/^line \d+[,:] /, "")}`,
      );
      return {
        ...card,
        problems: [words],
        remarks,
        source: [{ text: safeText(decoded), isFaulty: false }],
        fields: [],
      };
    }
    const slots = layout === undefined ? [] : slotsOf(layout, decoded.values);
    const blamed = new Map(problems.map((problem) => [problem, slots.find((slot) => isAt(problem, slot))]));
    const fields = slots.map((slot) =>
      this.#fieldLine(
        decoded,
        slot,
        problems.filter((problem) => blamed.get(problem) === slot),
      ),
    );
    return {
      ...card,
      href: layout && layoutPath(layout.format.id, layout.kind),
      problems: problems.filter((problem) => blamed.get(problem) === undefined).map(({ message }) => message),
      source: piecesOf(decoded),
      fields: layout === undefined ? [] : [...fields, ...this.#fillers(decoded)].sort((a, b) => a.from - b.from),
    };
  }

  /** Digits in filler that touch a number, which is then valid but may be wrong. */
  overruns(decoded: DecodedLine): { name: string; columns: Columns }[] {
    const { layout, source } = decoded;
    if (layout === undefined || source!.file.delimiter !== undefined) return [];
    const touch = (column: number): boolean => /^\d\d$/.test(source!.text.slice(column - 1, column + 1));
    return this.#inspector.unread(decoded).flatMap(({ columns }) => {
      if (columns.from > layout.length || (!touch(columns.from - 1) && !touch(columns.to))) return [];
      const number = slotsOf(layout, {}).find(({ field, index }) => {
        const { from, to } = columnsOf(field, index);
        const isNumber = field.type === "integer" || field.type === "decimal";
        return isNumber && ((to + 1 === columns.from && touch(to)) || (from - 1 === columns.to && touch(from - 1)));
      });
      return number === undefined ? [] : [{ name: number.field.name, columns }];
    });
  }

  #fieldLine({ layout, source }: DecodedLine, slot: Slot, problems: readonly RecordProblem[]): PlacedLine {
    const { field, index, path, value } = slot;
    const columns = columnsOf(field, index);
    const isFixed = source!.file.delimiter === undefined;
    const found =
      isFixed && problems.length > 0 ? source!.text.slice(columns.from - 1, columns.to) : problems[0]?.found;
    const text = found?.trim() || String(value ?? "");
    const sign = typeof field.sign === "number" ? `, ${field.sign + index * field.stride}` : "";
    const names = this.#enums.find(({ record, from }) => record === layout!.kind && from === field.from)?.values;
    const isEntry = path.includes("[");
    return {
      ...columns,
      place: rangeOf(columns) + sign,
      name: isEntry ? `${field.name}, entry ${index + 1}` : field.name,
      href: `${layoutPath(layout!.format.id, layout!.kind)}#${propertyAnchor(path)}`,
      value: field.spec.secret === true && text !== "" ? MASK : text,
      meaning: names?.find((each) => each.value === value)?.name,
      depth: isEntry ? 1 : 0,
      startsEntry: false,
      problems: problems.map(
        ({ message }) =>
          message.replace(/^line \d+[,:] /, "").replace(/^c/, "C") + (isEntry ? `, in entry ${index + 1}` : ""),
      ),
    };
  }

  #fillers(decoded: DecodedLine): PlacedLine[] {
    const filled = this.#inspector.unread(decoded);
    const blank = this.#inspector
      .gaps(decoded)
      .filter(({ from }) => !filled.some(({ columns }) => columns.from === from));
    return [...filled, ...blank.map((columns) => ({ columns, value: "" }))].map(({ columns, value }) => ({
      ...{ ...columns, place: rangeOf(columns), name: "Filler", href: undefined, value },
      ...{ meaning: undefined, depth: 0, startsEntry: false, problems: [] },
    }));
  }
}

/** A header without a type is known only by being first, and so is any damaged first line. */
export function isOnlyFirst({ layout, problems }: DecodedLine): boolean {
  return layout?.role === "header" && layout.type === undefined && layout.prefix === undefined && problems.length > 1;
}

export function safeText(decoded: DecodedLine): string {
  const { layout, source } = decoded;
  if (layout === undefined || secretsOf(layout).length === 0) return source!.text;
  return piecesOf(decoded)
    .map(({ text }) => text)
    .join("");
}

const secrets = new WeakMap<RecordLayout, Columns[]>();

function secretsOf(layout: RecordLayout): Columns[] {
  if (!secrets.has(layout)) {
    const slots = slotsOf(layout, {}).filter(({ field }) => field.spec.secret);
    secrets.set(
      layout,
      slots.map(({ field, index }) => columnsOf(field, index)),
    );
  }
  return secrets.get(layout)!;
}

function isAt({ path, columns }: RecordProblem, slot: Slot): boolean {
  return path === slot.path || (path !== "" && columns?.from === columnsOf(slot.field, slot.index).from);
}

/** The line with its faulty columns marked and its secrets hidden. */
function piecesOf({ layout, source, problems }: DecodedLine): Card["source"] {
  const { text, file } = source!;
  const hidden = layout === undefined ? [] : secretsOf(layout);
  const faults = problems.flatMap(({ columns }) => columns ?? []);
  const covers = (spans: readonly Columns[], column: number): boolean =>
    spans.some(({ from, to }) => from <= column && column <= to);
  const pieces: { text: string; isFaulty: boolean }[] = [];
  let [cell, isQuoted] = [1, false];
  for (const [index, character] of text.split("").entries()) {
    if (character === '"') isQuoted = !isQuoted;
    const isDelimiter = !isQuoted && character === file.delimiter;
    if (isDelimiter) cell++;
    const column = isDelimiter ? 0 : file.delimiter === undefined ? index + 1 : cell;
    const isFaulty = covers(faults, column);
    if (pieces.at(-1)?.isFaulty !== isFaulty) pieces.push({ text: "", isFaulty });
    pieces.at(-1)!.text += covers(hidden, column) ? "*" : character;
  }
  return pieces;
}
