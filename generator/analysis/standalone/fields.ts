import { Tag } from "../../../src/fix/tags.js";
import { Diagnostics } from "../../source/diagnostics.js";
import type { Definition, FieldTable } from "../../model/fix/field-table.js";
import { resolveValues } from "../../model/fix/field-values.js";
import { groupBy } from "../../source/group-by.js";
import { propertyName } from "../../source/names.js";
import { LIMIT_KEYS } from "../../model/limits/resolve-limits.js";
import { type Plain, unlessEmpty } from "./plain.js";

/** The dictionary's own fields, and those of a standard base that it names. */
export function standaloneFields(fields: FieldTable, named: ReadonlySet<Definition>): Plain {
  const lengths = new Set(
    fields.all.filter((each) => named.has(each) || !each.field.standard).map(({ field }) => field.lengthField),
  );
  const kept = fields.all.filter((each) => named.has(each) || !each.field.standard || lengths.has(each.field));
  const byTag = groupBy(kept, ({ field }) => field.tag);
  return Object.fromEntries(
    kept
      .toSorted((a, b) => a.field.tag - b.field.tag)
      .map((definition) => [definition.field.name, fieldOf(definition, byTag.get(definition.field.tag)!.length > 1)]),
  );
}

function fieldOf({ field, source, property, open }: Definition, sharesTag: boolean): Plain {
  const { $replace, tag, type, values, addValues, valuesOf, history, lengthField, open: inherited, ...rest } = source;
  // On a limit, `null` lifts that of the type.
  const stated = Object.entries(rest).filter(
    ([key, value]) => value !== null || (LIMIT_KEYS as readonly string[]).includes(key),
  );
  // A field may have lost its usual property name to a field that is not exported. Its present name is then written
  // out, so that it stays the same.
  const gaveWay = field.tag !== Tag.MsgType && field.type !== "NumInGroup" && property !== propertyName(field.name);
  const named = resolveValues(field.name, field.type, history!, new Diagnostics()).values;
  return {
    $replace: sharesTag || undefined,
    tag,
    type: field.type,
    lengthField: field.lengthField?.name,
    property: gaveWay && /^\w+$/.test(property) ? property : undefined,
    open: open || undefined,
    ...Object.fromEntries(stated),
    values: unlessEmpty(
      Object.fromEntries(named.map(({ name, wire, doc }) => [name, doc === undefined ? wire : { value: wire, doc }])),
    ),
  };
}
