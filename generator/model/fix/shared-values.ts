import type { Diagnostics } from "../../source/diagnostics.js";
import { type FixSource, type SourceField, rowsOf } from "../../source/fix-source.js";
import { locate, newNode, placed } from "../../source/location.js";

/**
 * Gives each field with `valuesOf` the values of the field that it names, as all the files leave them. What the same or
 * a later file does to its own values comes on top.
 */
export function shareValues(
  { fields }: FixSource,
  aliases: ReadonlyMap<string, string>,
  diagnostics: Diagnostics,
): void {
  const byName = new Map(rowsOf(fields));
  const started = new Set<SourceField>();
  const done = new Set<SourceField>();
  const share = (field: SourceField): void => {
    const { valuesOf: name, history } = field;
    if (name == null || started.has(field)) return;
    started.add(field);
    const at = locate(field, "valuesOf");
    const other = byName.get(name) ?? byName.get(aliases.get(name) ?? name);
    if (other === undefined)
      diagnostics.error(at, "unknown-field", `There is no field ${name}.`, { name, among: byName.keys() });
    else if (started.has(other) && !done.has(other))
      diagnostics.error(at, "invalid-value", `The values of ${name} lead back to this field.`);
    else {
      share(other);
      if (other.history!.every(({ values, addValues }) => (values ?? addValues) == null))
        diagnostics.error(at, "invalid-value", `${name} has no values to share.`);
      const step = history!.findLastIndex(({ valuesOf }) => valuesOf != null);
      const afresh = Object.assign(newNode<SourceField>(at), { values: null });
      field.history = placed(history!.toSpliced(step, 0, afresh, ...other.history!), at);
    }
    done.add(field);
  };
  for (const field of byName.values()) share(field);
}
