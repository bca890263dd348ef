// A base defines only the common fields. Any other of the standard is put into it when a file names that field, so
// that it costs nothing until then, and takes no name or tag from a dictionary that has its own use for them.
import { isFullStandardFile, isStandardFile } from "../../read/built-in.js";
import { IN_CATALOGUE, type StandardField, standardField } from "../../read/standard-fields.js";
import { type FixSource, type SourceField, rowsOf } from "../../source/fix-source.js";
import { locate, located, newNode, placed } from "../../source/location.js";
import { memberTablesOf, renameFields } from "./member-tables.js";

/**
 * Gives `base` the standard fields that `over` names and nothing defines. `later` are the files still to come.
 * Returns the present name of each field that `over` calls by the name of another FIX version.
 */
export function borrowFields(
  base: FixSource,
  over: FixSource,
  later: readonly FixSource[],
  aliases: ReadonlyMap<string, string>,
): Map<string, string> {
  const { path } = locate(over).file;
  // What a whole FIX version uses is inherited like any other field, whatever comes later.
  const files = [base, over, ...(isFullStandardFile(path) ? [] : later)];
  const isDefined = (name: string): boolean =>
    aliases.has(name) ||
    files.some(
      ({ fields, components }) => fields?.[name] === null || fields?.[name]?.tag != null || components?.[name],
    );
  const unknown = [...namesUsedIn(over)].filter((name) => !isDefined(name));
  const untyped = rowsOf(over.fields).filter(
    ([name, { tag, $replace }]) =>
      tag != null && $replace !== true && files.every(({ fields }) => !fields?.[name]?.type),
  );
  const renames = new Map<string, string>();
  if (unknown.length + untyped.length === 0) return renames;

  const inherited = namesByTag([base]);
  for (const [, { tag }] of untyped) if (!inherited.has(tag!)) lend(base, standardField(tag!), inherited);
  const holders = namesByTag(isStandardFile(path) ? files : [base, over]);
  for (const name of unknown) {
    const field = standardField(name);
    if (field === undefined) continue;
    const holder = holders.get(field.definition.tag) ?? lend(base, field, holders);
    if (holder === name) continue;
    if (holder !== undefined && standardField(holder) === field) renames.set(name, holder);
    // A session message does without an optional field whose tag the venue uses for something else.
    else if (isStandardFile(path)) for (const table of memberTablesOf(over)) delete table[name];
  }
  if (renames.size > 0) renameFields(over, renames);
  return renames;
}

function namesUsedIn(source: FixSource): Set<string> {
  const names = new Set<string>();
  for (const table of memberTablesOf(source))
    for (const [name, { component }] of rowsOf(table)) if (component == null) names.add(name);
  for (const [name, { $replace, lengthField, valuesOf }] of rowsOf(source.fields)) {
    if ($replace !== true) names.add(name);
    for (const other of [lengthField, valuesOf]) if (other != null) names.add(other);
  }
  return names;
}

function namesByTag(files: readonly FixSource[]): Map<number, string> {
  const rows = files.flatMap(({ fields }) => rowsOf(fields));
  return new Map(rows.flatMap(([name, { tag }]) => (tag == null ? [] : [[tag, name] as const])));
}

/** The field's name, once `base` has it; `undefined` if that name is another field's. */
function lend(base: FixSource, field: StandardField | undefined, holders: Map<number, string>): string | undefined {
  const fields = (base.fields ??= newNode<Record<string, SourceField>>(IN_CATALOGUE));
  if (field === undefined || fields[field.name] !== undefined) return undefined;
  const { name, definition } = field;
  const row = located<SourceField>(definition, IN_CATALOGUE);
  row.history = placed([row], IN_CATALOGUE);
  fields[name] = row;
  holders.set(definition.tag, name);
  const length = definition.lengthField === undefined ? undefined : standardField(definition.lengthField)!;
  if (length !== undefined) row.lengthField = holders.get(length.definition.tag) ?? lend(base, length, holders) ?? null;
  return name;
}
