import type { Sender } from "../fix/policy.js";
import { requireRuntimeVersion } from "../fix/runtime-version.js";
import type { FeedRules } from "./feed-rules.js";
import type { LineCursor } from "./read/line-cursor.js";
import type { Member } from "./member.js";
import type { Columns } from "./problem.js";
import type { RuleReport } from "./rule-report.js";
import type { RecordSource } from "./source.js";

export type Values = Readonly<Record<string, unknown>>;

/** What all records of one dictionary share. */
export interface RecordFormat {
  readonly id: string;
  /** Absent in a fixed-width format. */
  readonly delimiter?: string;
  /** Where most records have their type. */
  readonly typeAt: Columns;
  readonly padding: "zeros" | "spaces";
  readonly positiveSign: " " | "+";
  /** The first of the hundred years that two digits stand for. */
  readonly firstYear: number;
  /** Text past a record's last column is no problem. */
  readonly extensible?: boolean;
  /** The line feed belongs to the record, so a short line without one is cut. */
  readonly terminated?: boolean;
  /** Where the records travel as a feed over a connection. */
  readonly session?: FeedRules;
}

/** Columns that must hold one of these values, blanks aside. */
export interface Mark extends Columns {
  readonly values: readonly string[];
}

export interface RecordLayout<R = object> {
  readonly format: RecordFormat;
  readonly kind: string;
  /** The envelope ahead of the record's own columns. */
  readonly prefix?: string;
  readonly type?: Mark;
  /** Fields whose values pick this layout. */
  readonly select?: readonly Mark[];
  /** In columns or cells, the prefix included. `Infinity` where the last field takes the rest of the line. */
  readonly length: number;
  /** The length with an optional block that lies past the usual end. */
  readonly maxLength?: number;
  readonly from?: Sender;
  readonly role?: "header" | "trailer";
  /** A file must have this header or trailer. */
  readonly required?: boolean;
  /** The property that counts the records between header and trailer. */
  readonly recordCount?: string;
  /** The kinds of record that it belongs to the latest of. */
  readonly under?: readonly string[];
  /** Of two records that lie under the same one, that of the lower rank comes first. */
  readonly rank?: number;
  /** Those under the same record come in ascending order of the property `by`, for each value of `per`. */
  readonly ascending?: { readonly by: string; readonly per?: string };
  /** It takes each line of a type that no other layout has. */
  readonly otherTypes?: boolean;
  readonly members: Readonly<Record<string, Member>>;
  read(line: LineCursor, source: RecordSource): R;
  /** The rules between fields, for a record whose fields are each valid. */
  check?(report: RuleReport, record: R): void;
}

/** `runtime` is the version of the runtime that the generated code needs. */
export function defineRecordFormat(runtime: number, format: RecordFormat): RecordFormat {
  requireRuntimeVersion(format.id, runtime);
  return format;
}

/** All that a line must have to be of this layout. Nothing, for a header that is known by its place alone. */
export function marksOf({ prefix, type, select = [] }: Pick<RecordLayout, "prefix" | "type" | "select">): Mark[] {
  const envelope = prefix === undefined ? [] : [{ from: 1, to: prefix.length, values: [prefix] }];
  return [...envelope, ...(type === undefined ? [] : [type]), ...select];
}
