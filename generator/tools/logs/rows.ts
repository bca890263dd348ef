import type { Field } from "../../../src/fix/field.js";
import type { Layout } from "../../../src/fix/layout.js";
import type { Problem } from "../../../src/fix/problem.js";
import { Tag } from "../../../src/fix/tags.js";
import { toWire } from "../../../src/fix/values/value-checks.js";
import { MAX_SHOWN_FIELDS } from "./log-decoder.js";
import type { LoggedMessage } from "./logged-message.js";

/** One field of a message as a person reads it. None of its text is escaped. */
export interface Row {
  readonly tag: number | undefined;
  readonly name: string | undefined;
  readonly value: string;
  /** The name of the value, or the names of a multiple-value field's items. */
  readonly meaning: string | undefined;
  /** How many groups enclose the field. */
  readonly depth: number;
  readonly startsEntry: boolean;
  readonly problems: Problem[];
}

export interface Explanation {
  /** Every field in wire order, also those repeated, unknown or malformed, up to `MAX_SHOWN_FIELDS`. */
  readonly rows: readonly Row[];
  /** The problems that no row is to blame for, such as a missing field. */
  readonly otherProblems: readonly Problem[];
}

interface OpenGroup {
  readonly layout: Layout;
  readonly path: string;
  index: number;
}

type Position = Pick<Row, "depth" | "startsEntry"> & { readonly field: Field | undefined; readonly path: string };

export function explain(message: LoggedMessage): Explanation {
  const { decoder } = message;
  const cursor = new Cursor(message.layout, decoder.headersOf(message));
  const rows: Row[] = [];
  const blamed = new Map<string, Row>();
  for (const { tag, value } of decoder.fieldsOf(message, MAX_SHOWN_FIELDS)) {
    const { field, path, depth, startsEntry } = cursor.moveTo(tag);
    const name = field !== undefined && field.tag === tag ? field.spec.name : decoder.glossary.names.get(tag ?? 0);
    const meaning = referentOf(message, tag, value) ?? (field && meaningOf(field, value));
    const row: Row = { tag, name, value, meaning, depth, startsEntry, problems: [] };
    rows.push(row);
    blamed.set(`${tag} ${path}`, row).set(`${tag} `, row);
    if (tag === undefined) blamed.set(`${parseInt(value, 10)} `, row);
  }
  const otherProblems: Problem[] = [];
  for (const problem of message.problems) {
    const { tag, path, reason } = problem;
    const elsewhere = reason === "required-tag-missing" ? undefined : blamed.get(`${tag} `);
    ((blamed.get(`${tag} ${path}`) ?? elsewhere)?.problems ?? otherProblems).push(problem);
  }
  return { rows, otherProblems };
}

/** Inside a group, the words alone do not say which entry is at fault. */
export function located({ message, path }: Problem): string {
  return path.includes("[") ? `${message}, in ${path.replace(/\.[^.[\]]*$/, "")}` : message;
}

/** The name of the message or the field that a value stands for. */
function referentOf({ decoder, layout }: LoggedMessage, tag: number | undefined, value: string): string | undefined {
  if (tag === Tag.MsgType) return layout?.kind;
  if (tag === Tag.RefTagID) return decoder.glossary.names.get(Number(value));
  if (tag !== Tag.RefMsgType) return undefined;
  const layouts = decoder.venue.layouts.filter(({ msgType }) => msgType === value);
  return layouts.length === 1 ? layouts[0]!.kind : undefined;
}

function meaningOf({ spec, format }: Field, text: string): string | undefined {
  if (spec.names === undefined) return undefined;
  const values = Object.entries(spec.names);
  const items = format === "list" || format === "charList" ? text.split(" ") : [text];
  const names = items.map(
    (item) => values.find(([, value]) => toWire(value) === item || (item !== "" && value === Number(item)))?.[0],
  );
  return names.some((name) => name !== undefined) ? names.map((name) => name ?? "?").join(", ") : undefined;
}

/** Follows a message's tags into and out of its groups. */
class Cursor {
  readonly #body: Layout | undefined;
  readonly #headers: readonly Layout[];
  readonly #open: OpenGroup[] = [];
  /** Groups whose entries come after the counts of their neighbours, by the tag that starts an entry. */
  readonly #detached = new Map<number, { readonly group: OpenGroup; readonly depth: number }>();

  constructor(body: Layout | undefined, headers: readonly Layout[]) {
    this.#body = body;
    this.#headers = headers;
  }

  moveTo(tag = 0): Position {
    const open = this.#open;
    const detached = this.#detached.get(tag);
    if (detached !== undefined) open.splice(detached.depth, Infinity, detached.group);
    const depth = open.findLastIndex(({ layout }) => layout.byTag(tag) !== undefined) + 1;
    const group = open[depth - 1];
    const own = (group?.layout ?? this.#body)?.byTag(tag);
    const field = own ?? this.#headers.find((header) => header.byTag(tag) !== undefined)?.byTag(tag);
    if (field === undefined) {
      // As in the decoder, only a tag that the message does not know leaves the entry open.
      if (tag === Tag.CheckSum || this.#body?.ownerOf(tag) !== undefined) {
        open.length = open.findLastIndex(({ layout }) => layout.ownerOf(tag) !== undefined) + 1;
      }
      return { field, path: "", depth: open.length, startsEntry: false };
    }

    open.length = depth;
    const startsEntry = group !== undefined && (tag === group.layout.firstTag || group.index < 0);
    if (startsEntry) group.index++;
    const path = (group === undefined ? (own ? "" : "header.") : `${group.path}[${group.index}].`) + field.property;
    if (field.entry !== undefined) {
      const opened = { layout: field.entry, path, index: -1 };
      if (field.spec.detached === true) this.#detached.set(field.entry.firstTag, { group: opened, depth });
      else open.push(opened);
    }
    return { field, path, depth, startsEntry };
  }
}
