import type { RecordCodec } from "../../../../../src/records/codec.js";
import type { RecordReader } from "../../../../../src/records/read/record-reader.js";
import type { FileRecord } from "../../../../../src/records/record.js";
import type { RecordResult } from "../../../../../src/records/result.js";
import { standardMasker } from "../../../../../src/text/secrets.js";
import { type DecodedLine, LineInspector } from "../../../logs/decoded-line.js";
import type { EnumNote } from "../../script-data.js";
import type { Card } from "./card.js";
import { type Entry, type Glance, type Log, type Query, type ReadOptions, SIDES, faultEntry } from "./log.js";
import { RecordCards, isOnlyFirst, safeText } from "./record-card.js";
import { describeColumns } from "../../../../../src/records/problem.js";

const MOST_IN_SUMMARY = 8;

export class RecordLog implements Log {
  readonly noun = "record";
  readonly entries: Entry[] = [];
  readonly orders = [];
  readonly #reader: RecordReader<FileRecord>;
  readonly #inspector: LineInspector;
  readonly #cards: RecordCards;
  #lacksEnding = false;

  constructor(codec: RecordCodec, enums: readonly EnumNote[], { from }: ReadOptions) {
    this.#reader = codec.createReader({ from });
    this.#inspector = new LineInspector(codec);
    this.#cards = new RecordCards(this.#inspector, enums);
  }

  push(chunk: Uint8Array | string): void {
    this.#lacksEnding = typeof chunk === "string" && !chunk.endsWith("\n");
    this.#add(this.#reader.push(chunk));
  }

  end(): void {
    // Nobody pastes the last line's ending, and without it the line would seem cut short.
    if (this.#lacksEnding) this.push("\n");
    this.#add(this.#reader.end());
  }

  masked(lines: readonly string[]): string[] {
    const masked = lines.map((line) => standardMasker.value(undefined, line));
    for (const entry of this.entries)
      if (entry instanceof RecordEntry && entry.text.includes("*")) masked[entry.line - 1] = entry.text;
    return masked;
  }

  #add(results: readonly RecordResult<FileRecord>[]): void {
    for (const result of results) {
      const decoded = this.#inspector.decoded(result);
      if (decoded.source !== undefined) this.entries.push(new RecordEntry(decoded, this.#inspector, this.#cards));
      else for (const { message } of decoded.problems) this.entries.push(faultEntry(decoded.line, "The file", message));
    }
  }
}

class RecordEntry implements Entry {
  readonly line: number;
  readonly code: string;
  readonly name: string;
  readonly sender: string;
  readonly category: Entry["category"];
  readonly isRejection: boolean;
  readonly problemCount: number;
  readonly warnings: readonly string[];
  readonly text: string;
  readonly #decoded: DecodedLine;
  readonly #cards: RecordCards;

  constructor(decoded: DecodedLine, inspector: LineInspector, cards: RecordCards) {
    const { line, layout, problems } = decoded;
    this.#decoded = decoded;
    this.#cards = cards;
    this.line = line;
    this.code = inspector.typeOf(decoded);
    this.name = isOnlyFirst(decoded) ? "Unknown first line" : (layout?.kind ?? "Unknown record");
    this.sender = layout?.from === undefined ? "" : SIDES[layout.from];
    this.category = layout === undefined || layout.otherTypes === true ? "unknown" : "application";
    this.isRejection = layout !== undefined && layout.kind === layout.format.session?.rejected.record;
    this.problemCount = problems.length;
    this.warnings = cards
      .overruns(decoded)
      .map(
        ({ name, columns }) => `${name} may run over into the filler, which has digits in ${describeColumns(columns)}`,
      );
    this.text = safeText(decoded);
  }

  glance(): Glance {
    const filled = this.card().fields.filter(({ value, href }) => value && href);
    const values = filled.slice(0, MOST_IN_SUMMARY).map(({ value, meaning }) => meaning ?? value);
    return { time: "", id: "", summary: values.length > 0 ? values.join(" · ") : this.text };
  }

  card(): Card {
    return this.#cards.of(this.#decoded);
  }

  matches({ words, fields }: Query): boolean {
    if (!words.every((word) => word.test(this.text) || word.test(this.name))) return false;
    if (fields === undefined) return true;
    const own = this.card().fields;
    return fields.every(({ field, value }) =>
      own.some(({ name, ...row }) => name.toLowerCase() === field.toLowerCase() && row.value === (value ?? row.value)),
    );
  }
}
