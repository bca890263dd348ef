import type { Union } from "../../../src/fix/values/unions.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import {
  type SourceField,
  type SourceNamedValue,
  type SourceValue,
  type Table,
  rowsOf,
} from "../../source/fix-source.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import { type FieldType, formats } from "../../source/field-types.js";
import type { Value } from "./fix-model.js";
import { valueNamed, valueOnWire } from "./lookup.js";
import { settleNames, typeName, wireSuffix } from "../../source/names.js";
import { proseOf } from "../prose.js";
import { fitsFormat, wireText } from "../../source/value-syntax.js";

type PlacedValue = Value & { readonly at: Location };

/**
 * Applies each file's changes to a field's values, bases first. In an XML file, a value that does not fit the declared
 * type makes the field a String.
 */
export function resolveValues(
  fieldName: string,
  declared: FieldType,
  history: readonly SourceField[],
  diagnostics: Diagnostics,
): { type: FieldType; values: Value[]; formerNames: Map<string, string> } {
  let values: PlacedValue[] = [];
  const formerNames = new Map<string, string>();
  for (const { values: stated, addValues } of history) {
    for (const { name, wire } of values) formerNames.set(name, wire);
    if (Array.isArray(stated)) values = kept(fieldName, values, stated, diagnostics);
    else if (stated !== undefined) values = valuesOf(fieldName, stated, diagnostics);
    if (addValues != null) values = added(values, addValues, valuesOf(fieldName, addValues, diagnostics));
  }
  const misfit = values.find(({ wire }) => !fitsFormat(wire, formats[declared]));
  if (misfit !== undefined) {
    const isOwn = history.some((step) => locate(step).file === misfit.at.file && step === history.at(-1));
    const at = isOwn ? misfit.at : locate(history.at(-1)!, "type");
    diagnostics.slip(
      at,
      "value-type-mismatch",
      `The value "${misfit.wire}" does not fit ${declared}, the type of ${fieldName}.`,
      "The field is read as String.",
    );
  }
  return {
    type: misfit === undefined ? declared : "String",
    values: named(fieldName, values, diagnostics),
    formerNames,
  };
}

/** A union belongs to the list of values that it was stated with, and so ends where a later file states another. */
export function opennessOf(history: readonly SourceField[]): boolean | Union {
  let open: boolean | Union = false;
  for (const step of history) {
    if (step.open !== undefined) open = step.open ?? false;
    else if (step.values !== undefined && open !== true) open = false;
  }
  return open;
}

function valuesOf(fieldName: string, table: Table<SourceNamedValue> | null, diagnostics: Diagnostics): PlacedValue[] {
  const byWire = new Map<string, PlacedValue>();
  for (const [name, row] of rowsOf(table)) {
    const wire = wireText(typeof row === "object" ? row.value : row);
    const prose = typeof row === "object" ? proseOf(row) : undefined;
    const doc =
      prose && [prose.doc ?? [], prose.notes, prose.errata.map((erratum) => `Erratum: ${erratum}`)].flat().join(" ");
    const at = locateKey(table!, name);
    const other = byWire.get(wire);
    if (other === undefined) byWire.set(wire, { name, wire, doc: doc || undefined, at });
    else diagnostics.error(at, "duplicate-value", `"${wire}" is both ${other.name} and ${name} in ${fieldName}.`);
  }
  return [...byWire.values()];
}

function kept(
  fieldName: string,
  values: readonly PlacedValue[],
  wanted: SourceValue[],
  diagnostics: Diagnostics,
): PlacedValue[] {
  const found = wanted.flatMap((given, index) => {
    const text = wireText(given);
    const at = locate(wanted, index);
    if (values.length === 0) return [{ name: text, wire: text, doc: undefined, at }];
    const value = (valueNamed(values, given) ?? valueOnWire(values, text)) as PlacedValue | undefined;
    if (value !== undefined) return [value];
    diagnostics.error(at, "unknown-value", `${fieldName} inherits no value "${text}".`, {
      name: text,
      among: () => values.map(({ name }) => name),
    });
    return [];
  });
  return [...new Map(found.map((value) => [value.wire, value])).values()];
}

/** A new value takes the place of the one with its wire value, and the name of any other. */
function added(
  values: readonly PlacedValue[],
  table: Table<SourceNamedValue>,
  additions: readonly PlacedValue[],
): PlacedValue[] {
  const byWire = new Map(values.filter(({ name }) => !(name in table)).map((value) => [value.wire, value]));
  for (const value of additions) byWire.set(value.wire, value);
  return [...byWire.values()];
}

function named(fieldName: string, values: readonly PlacedValue[], diagnostics: Diagnostics): Value[] {
  const names = settleNames(
    values.toSorted((a, b) => (a.wire < b.wire ? -1 : 1)),
    {
      wanted: ({ name }) => typeName(name, "Value"),
      fallback: ({ wire }, wanted) => `${wanted}_${wireSuffix(wire)}`,
      onCollision: ({ at, wire }, wanted, given) =>
        diagnostics.warning(
          at,
          "name-collision",
          `Two values of ${fieldName} would be called ${wanted}. "${wire}" is called ${given}.`,
        ),
    },
  );
  return values.map((value) => ({ name: names.get(value)!, wire: value.wire, doc: value.doc }));
}
