import { type FixSource, type SourceMember, type Table, rowsOf } from "../../source/fix-source.js";
import { withKeysRenamed } from "../merge.js";

type Members = Table<SourceMember>;

/** Replaces every table of members, at any depth, by what `rewrite` gives. */
export function rewriteMemberTables(source: FixSource, rewrite: (table: Members) => Members): void {
  const seen = new Set<object>();
  const visit = <Key extends string>(owner: { [Name in Key]?: Members | null }, key: Key): void => {
    const table = owner[key];
    if (table == null || seen.has(table)) return;
    const rewritten = (owner[key] = rewrite(table));
    seen.add(rewritten);
    for (const [, member] of rowsOf(rewritten)) {
      visit(member, "fields");
      if (member.from != null) for (const [, sided] of rowsOf(member.from as Members)) visit(sided, "fields");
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

export function memberTablesOf(source: FixSource): Members[] {
  const tables: Members[] = [];
  rewriteMemberTables(source, (table) => (tables.push(table), table));
  return tables;
}

/** Renames fields where they are defined and wherever they are listed. */
export function renameFields(source: FixSource, renames: ReadonlyMap<string, string>): void {
  if (source.fields != null) source.fields = withKeysRenamed(source.fields, renames);
  for (const [, field] of rowsOf(source.fields)) {
    if (field.lengthField != null) field.lengthField = renames.get(field.lengthField) ?? field.lengthField;
  }
  rewriteMemberTables(source, (table) =>
    Object.keys(table).some((name) => renames.has(name)) ? withKeysRenamed(table, renames) : table,
  );
}
