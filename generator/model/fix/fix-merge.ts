import { isStandardFile } from "../../read/built-in.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type FixSource, type SourceMember, type Table, rowsOf } from "../../source/fix-source.js";
import type { Layer } from "../../read/layers.js";
import { locate, newNode, placed } from "../../source/location.js";
import { type MergePolicy, merge, prosePolicy, withKeysRenamed } from "../merge.js";

const layoutPolicy: MergePolicy = { ...prosePolicy, rules: "append" };
const memberPolicy: MergePolicy = { ...layoutPolicy, required: "replace", forbidden: "replace" };
const membersPolicy: MergePolicy = { "*": memberPolicy };
layoutPolicy["fields"] = memberPolicy["fields"] = memberPolicy["from"] = membersPolicy;

const dictionaryPolicy: MergePolicy = {
  ...prosePolicy,
  fields: { "*": { ...prosePolicy, history: "append", values: "replace", addValues: "replace" } },
  header: membersPolicy,
  trailer: membersPolicy,
  components: { "*": layoutPolicy },
  messages: { "*": { ...layoutPolicy, header: membersPolicy, select: "replace" } },
  session: prosePolicy,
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
  for (const layer of layers) {
    const over = prepared(layer, layer === layers.at(-1));
    if (source !== undefined) {
      const renames = fieldRenames(source, over);
      for (const [old, present] of aliases) aliases.set(old, renames.get(present) ?? present);
      for (const [old, present] of renames) aliases.set(old, present);
      if (renames.size > 0) renameFields(source, renames);
    }
    renameMessages(source, over, diagnostics);
    source = merge(source, over, dictionaryPolicy);
  }
  return { source: source!, aliases };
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

/** Replaces every table of members, at any depth, by what `rewrite` gives. */
function rewriteMemberTables(source: FixSource, rewrite: (table: Table<SourceMember>) => Table<SourceMember>): void {
  const seen = new Set<object>();
  const visit = <Key extends string>(owner: { [Name in Key]?: Table<SourceMember> | null }, key: Key): void => {
    const table = owner[key];
    if (table == null || seen.has(table)) return;
    const rewritten = (owner[key] = rewrite(table));
    seen.add(rewritten);
    for (const [, member] of rowsOf(rewritten)) {
      visit(member, "fields");
      for (const [, sided] of rowsOf(member.from as Table<SourceMember>)) visit(sided, "fields");
    }
  };
  visit(source, "header");
  visit(source, "trailer");
  for (const [, component] of rowsOf(source.components)) visit(component, "fields");
  for (const [, message] of rowsOf(source.messages)) {
    visit(message, "fields");
    visit(message, "header");
  }
}

/** A new name with an inherited tag renames that field. One that had the name before steps aside. */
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

function renameFields(source: FixSource, renames: ReadonlyMap<string, string>): void {
  source.fields = withKeysRenamed(source.fields!, renames);
  for (const [, field] of rowsOf(source.fields)) {
    if (field.lengthField != null) field.lengthField = renames.get(field.lengthField) ?? field.lengthField;
  }
  rewriteMemberTables(source, (table) => withKeysRenamed(table, renames));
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
