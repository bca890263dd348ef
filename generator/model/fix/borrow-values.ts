import { isStandardFile } from "../../read/built-in.js";
import { IN_CATALOGUE, standardField } from "../../read/standard-fields.js";
import { Diagnostics } from "../../source/diagnostics.js";
import { findFieldType, formats } from "../../source/field-types.js";
import { type FixSource, type SourceField, type SourceMember, type Table, rowsOf } from "../../source/fix-source.js";
import { locate, located, placed } from "../../source/location.js";
import { fitsFormat, wireText } from "../../source/value-syntax.js";
import { resolveValues } from "./field-values.js";
import type { Value } from "./fix-model.js";
import { valueNamed, valueOnWire } from "./lookup.js";
import { memberTablesOf } from "./member-tables.js";

/** Where a dictionary lists a standard value that the FIX version of its base lacks, adds that value to the field. */
export function borrowValues(source: FixSource): void {
  for (const [name, listed] of valuesListedIn(source)) {
    const field = source.fields?.[name];
    const type = findFieldType(field?.type ?? "");
    const standardSteps = field?.history!.findLastIndex((step) => isStandardFile(locate(step).file.path)) ?? -1;
    if (field?.tag == null || type === undefined || standardSteps < 0) continue;
    const history = field.history!;
    const valuesAfter = (steps: SourceField[]): Value[] => resolveValues(name, type, steps, new Diagnostics()).values;
    const inherited = valuesAfter(history.slice(0, standardSteps + 1));
    const own = history.length > standardSteps + 1 ? valuesAfter(history) : inherited;
    const isKnown = (text: string): boolean =>
      [inherited, own].some((values) => valueNamed(values, text) ?? valueOnWire(values, text));
    const lacking = new Set([...listed].filter((text) => !isKnown(text)));
    const standard = inherited.length > 0 && lacking.size > 0 ? standardField(field.tag) : undefined;
    const found = Object.entries({ ...standard?.definition.values, ...standard?.retiredValues }).filter(
      ([valueName, value]) =>
        [valueName, String(value)].some((text) => lacking.has(text)) &&
        ![valueName, String(value)].some(isKnown) &&
        fitsFormat(String(value), formats[type]),
    );
    if (found.length === 0) continue;
    const step = located<SourceField>({ addValues: Object.fromEntries(found) }, IN_CATALOGUE);
    field.history = placed(history.toSpliced(standardSteps + 1, 0, step), locate(history));
  }
}

function valuesListedIn(source: FixSource): Map<string, Set<string>> {
  const listed = new Map<string, Set<string>>();
  const note = (name: string, values: unknown): void => {
    for (const value of [values].flat()) {
      if (typeof value !== "string" && typeof value !== "number") continue;
      listed.set(name, (listed.get(name) ?? new Set<string>()).add(wireText(value)));
    }
  };
  const noteMember = (name: string, { values, const: only, default: assumed, when, from }: SourceMember): void => {
    for (const stated of [values, only, assumed]) if (stated != null) note(name, stated);
    for (const narrowing of when ?? []) noteMember(name, narrowing);
    if (from != null) for (const [, sided] of rowsOf(from as Table<SourceMember>)) noteMember(name, sided);
  };
  for (const table of memberTablesOf(source)) for (const [name, member] of rowsOf(table)) noteMember(name, member);
  for (const [, { select }] of rowsOf(source.messages)) for (const [name, values] of rowsOf(select)) note(name, values);
  for (const [name, { history }] of rowsOf(source.fields))
    for (const step of history!.slice(1)) if (!isStandardFile(locate(step).file.path)) note(name, step.values);
  return listed;
}
