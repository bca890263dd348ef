import { isStandardFile } from "../../read/built-in.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type FixSource, type SourceMember, type Table, rowsOf } from "../../source/fix-source.js";
import type { Layer } from "../../read/layers.js";
import { locate, newNode, placed } from "../../source/location.js";
import { type MergePolicy, merge, prosePolicy, withKeysRenamed } from "../merge.js";
import { borrowFields } from "./borrow-fields.js";
import { borrowValues } from "./borrow-values.js";
import { renameFields, rewriteMemberTables } from "./member-tables.js";
import { shareValues } from "./shared-values.js";

const layoutPolicy: MergePolicy = { ...prosePolicy, rules: "append" };
const memberPolicy: MergePolicy = {
  ...layoutPolicy,
  required: "replace",
  forbidden: "replace",
  ignored: "replace",
  asSent: "replace",
};
const membersPolicy: MergePolicy = { "*": memberPolicy };
layoutPolicy["fields"] = memberPolicy["fields"] = memberPolicy["from"] = membersPolicy;

const ordersPolicy: MergePolicy = { ...prosePolicy, rules: "append", unique: { "*": "replace" }, "*": "replace" };

const dictionaryPolicy: MergePolicy = {
  ...prosePolicy,
  fields: { "*": { ...prosePolicy, history: "append", values: "replace", addValues: "replace" } },
  header: membersPolicy,
  trailer: membersPolicy,
  components: { "*": layoutPolicy },
  messages: { "*": { ...layoutPolicy, header: membersPolicy, select: "replace", orders: ordersPolicy } },
  session: prosePolicy,
  orders: ordersPolicy,
  simulation: { events: { "*": { "*": "replace" } }, answers: {}, badFields: { "*": "replace" }, "*": "replace" },
};

const SHORT_FORMS = {
  required: { required: true, forbidden: false },
  optional: { required: false, forbidden: false },
  forbidden: { required: false, forbidden: true },
} as const;

export interface MergedSource {
  readonly source: FixSource;
  /** The present name of each field that was renamed, for the conditions that still use the old one. */
  readonly aliases: ReadonlyMap<string, string>;
}

export function mergeMember(base: SourceMember, over: SourceMember): SourceMember {
  return merge(base, over, memberPolicy);
}

export function mergeMembers(base: Table<SourceMember>, over: Table<SourceMember>): Table<SourceMember> {
  return merge(base, over, membersPolicy);
}

/** Lays the files of a dictionary over each other, bases first. */
export function mergeFixLayers(layers: readonly Layer[], diagnostics: Diagnostics): MergedSource {
  const aliases = new Map<string, string>();
  let source: FixSource | undefined;
  const files = layers.map((layer) => prepared(layer, layer === layers.at(-1)));
  for (const [index, over] of files.entries()) {
    const later = files.slice(index + 1);
    if (later.length > 0) dropUninherited(over, later);
    if (source !== undefined) {
      if (!layers[index]!.file.foreign)
        for (const [other, present] of borrowFields(source, over, later, aliases)) aliases.set(other, present);
      const renames = fieldRenames(source, over);
      for (const [old, present] of aliases) aliases.set(old, renames.get(present) ?? present);
      for (const [old, present] of renames) aliases.set(old, present);
      if (renames.size > 0) renameFields(source, renames);
    }
    renameMessages(source, over, diagnostics);
    source = merge(source, over, dictionaryPolicy);
  }
  borrowValues(source!);
  shareValues(source!, aliases, diagnostics);
  return { source: source!, aliases };
}

function dropUninherited({ messages }: FixSource, later: readonly FixSource[]): void {
  for (const [name, { inherited }] of rowsOf(messages)) {
    if (inherited === false && !later.some((file) => file.messages?.[name]?.inherited)) delete messages![name];
  }
}

function prepared({ root, file }: Layer, isLast: boolean): FixSource {
  const source = root as FixSource;
  if (!isLast) delete source.id;
  if (!isLast && isStandardFile(file.path)) for (const key of ["title", "doc"] as const) delete source[key];
  for (const [, field] of rowsOf(source.fields)) field.history = placed([field], locate(field));
  rewriteMemberTables(source, expandShortForms);
  return source;
}

function expandShortForms(table: Table<SourceMember>): Table<SourceMember> {
  for (const [name, member] of rowsOf<unknown>(table)) {
    if (typeof member === "string")
      table[name] = Object.assign(newNode(locate(table, name)), SHORT_FORMS[member as "required"]);
    const { from } = table[name]!;
    if (from != null) expandShortForms(from as Table<SourceMember>);
  }
  return table;
}

/** A new name for an inherited tag renames that field. A field that already had the name is given another. */
function fieldRenames(base: FixSource, over: FixSource): Map<string, string> {
  const inherited = new Map(rowsOf(base.fields).map(([name, { tag }]) => [tag, name]));
  const renames = new Map<string, string>();
  for (const [name, { tag }] of rowsOf(over.fields)) {
    const old = tag == null || base.fields?.[name]?.tag === tag ? undefined : inherited.get(tag);
    if (old !== undefined && !renames.has(old) && over.fields?.[old]?.tag !== tag) renames.set(old, name);
  }
  for (const name of [...renames.values()]) {
    const displaced = base.fields?.[name];
    if (displaced != null && !renames.has(name)) renames.set(name, `${name}_${displaced.tag}`);
  }
  return renames;
}

function renameMessages(base: FixSource | undefined, over: FixSource, diagnostics: Diagnostics): void {
  const renames = new Map<string, string>();
  for (const [name, message] of rowsOf(over.messages)) {
    const old = message.renames;
    if (old == null) continue;
    if (base?.messages?.[old] != null) renames.set(old, name);
    else {
      const among = (): string[] => rowsOf(base?.messages).map(([inherited]) => inherited);
      diagnostics.error(locate(message, "renames"), "unknown-message", `No message ${old} is inherited.`, {
        name: old,
        among,
      });
    }
  }
  if (renames.size > 0) base!.messages = withKeysRenamed(base!.messages!, renames);
}
