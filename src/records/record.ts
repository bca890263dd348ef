import { INSPECT } from "../text/inspect.js";
import { MASK } from "../text/secrets.js";
import { latin1Bytes } from "../text/ascii.js";
import { type Decimal, type DecimalInput, exactDecimal } from "../text/decimal.js";
import type { RecordLayout } from "./layout.js";
import { encodeLine } from "./write/line-encoder.js";
import { isGroup } from "./member.js";
import { InvalidRecordError, type RecordProblem } from "./problem.js";
import type { RecordSource } from "./source.js";

/** The base of every generated record class. */
export abstract class FileRecord {
  /** The name of the class. */
  abstract readonly kind: string;
  readonly #source: RecordSource | undefined;

  constructor(source: RecordSource | undefined) {
    this.#source = source;
  }

  abstract get layout(): RecordLayout;

  /** The line that the record was read from. Give it to the constructor of an edited copy to keep padding and filler. */
  get source(): RecordSource | undefined {
    return this.#source;
  }

  /** Everything that is wrong with the record; empty when it is valid. */
  validate(): RecordProblem[] {
    const line = encodeLine(this.layout, this, this.#source);
    return typeof line === "string" ? [] : line;
  }

  /**
   * The record's line, with its ending.
   * @throws {InvalidRecordError} with all its problems, if the record is not valid.
   */
  encode(): Uint8Array {
    return latin1Bytes(lineOf(this) + (this.#source?.after ?? "\n"))!;
  }

  /** `console.log` shows the fields that are present, and masks secrets. */
  [INSPECT](): object {
    const present = Object.entries(this).filter(([, value]) => value !== undefined);
    return Object.fromEntries(present.map(([key, value]) => [key, isSecret(this.layout, key) ? MASK : value]));
  }
}

/** A record's bytes as a string, without the line ending. */
export function lineOf(record: FileRecord): string {
  const line = encodeLine(record.layout, record, record.source);
  if (typeof line !== "string") throw new InvalidRecordError(record.kind, line);
  return line;
}

export function isSecret({ members }: RecordLayout, property: string): boolean {
  const member = Object.hasOwn(members, property) ? members[property] : undefined;
  return member !== undefined && !isGroup(member) && member.spec.secret === true;
}

/** What a constructor keeps of a decimal. A number that stands for none is kept as it is, for `validate` to report. */
export function recordDecimal(value: DecimalInput): Decimal;
export function recordDecimal(value: DecimalInput | undefined): Decimal | undefined;
export function recordDecimal(value: DecimalInput | undefined): Decimal | undefined {
  return typeof value === "number" ? (exactDecimal(value) ?? (value as never)) : value;
}
