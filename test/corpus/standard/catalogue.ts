import type { StandardDefinition } from "../../../generator/read/standard-fields.js";
import { type FieldType, formats, isWholeNumber } from "../../../generator/source/field-types.js";
import { groupBy } from "../../../generator/source/group-by.js";
import { wireSuffix } from "../../../generator/source/names.js";
import { unionFits } from "../../../generator/source/unions.js";
import { fitsFormat } from "../../../generator/source/value-syntax.js";
import type { Edition, FieldFacts } from "./sources.js";

type Definitions = Record<string, StandardDefinition>;

/** A table of values as a dictionary writes it. */
export function valueTable(values: Iterable<[string, string]>, type: FieldType): Record<string, string | number> {
  const spelt = (wire: string) => (isWholeNumber(formats[type]) ? Number(wire) : wire);
  return Object.fromEntries([...values].map(([wire, name]) => [name, spelt(wire)]));
}

/** What the standard has beyond the `common` fields. `editions` come newest first. */
export function deriveCatalogue(editions: Edition[], common: Definitions, unions: ReadonlyMap<string, string>) {
  const byTag = groupBy(
    editions.flatMap(({ fields }) => [...fields.values()]),
    ({ tag }) => tag,
  );
  const fields: Definitions = {};
  const formerNames: Record<string, string> = {};
  const retiredValues: Record<string, object> = {};
  for (const [tag, history] of [...byTag].sort(([a], [b]) => a - b)) {
    const { name, type, lengthField, secret } = history[0]!;
    for (const older of history) if (older.name !== name) formerNames[older.name] = name;
    const values = valuesOfAllEditions(history);
    if (name in common) {
      const listed = Object.values(common[name]!.values ?? {}).map(String);
      const retired = [...values].filter(([wire]) => !listed.includes(wire));
      if (retired.length > 0) retiredValues[name] = valueTable(retired, type);
      continue;
    }
    const union = unions.get(name);
    fields[name] = {
      tag,
      type,
      ...(lengthField !== undefined && { lengthField }),
      ...(secret && { secret }),
      ...(values.size > 0 && unionFits(union, formats[type]) && { open: union }),
      ...(values.size > 0 && { values: valueTable(values, type) }),
    };
  }
  return { formerNames, retiredValues, fields };
}

/** A field that the newest edition leaves free has none. */
function valuesOfAllEditions(history: readonly FieldFacts[]): Map<string, string> {
  const { values: newest, type } = history[0]!;
  const values = new Map(newest);
  if (newest.size === 0) return values;
  for (const [wire, name] of history.flatMap((older) =>
    older.type === type || type !== "Int" ? [...older.values] : [],
  )) {
    if (values.has(wire) || !fitsFormat(wire, formats[type])) continue;
    values.set(wire, [...values.values()].includes(name) ? `${name}_${wireSuffix(wire)}` : name);
  }
  return values;
}
