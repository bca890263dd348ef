import type { Diagnostics } from "../../source/diagnostics.js";
import { locate } from "../../source/location.js";
import { RESERVED_TYPE_NAMES, propertyName, settleNames, typeName, valueName, wireSuffix } from "../../source/names.js";
import type { RecordEnum } from "./record-model.js";
import { type Entry, type Literal, type Named, type SourceField, entriesOf } from "./source.js";

const RESERVED_PROPERTIES = [
  "kind",
  "layout",
  "source",
  "validate",
  "encode",
  "toJSON",
  ...Object.getOwnPropertyNames(Object.prototype),
];

/** A record may be called Header, which only FIX code exports. */
const RESERVED_TYPES = [
  ...RESERVED_TYPE_NAMES.filter((name) => name !== "Header" && name !== "HeaderInput"),
  "AnyRecord",
];

const byName = <T>(entries: readonly Entry<T>[]): Entry<T>[] => entries.toSorted((a, b) => (a.name < b.name ? -1 : 1));

export function nameProperties(
  entries: readonly Entry<SourceField>[],
  diagnostics: Diagnostics,
): Map<Entry<SourceField>, string> {
  const pinned = ({ node }: Entry<SourceField>): string | undefined =>
    /^[a-z]\w*$/i.test(node.property ?? "") ? node.property! : undefined;
  for (const entry of entries)
    if (entry.node.property != null && pinned(entry) === undefined)
      diagnostics.error(
        locate(entry.node, "property"),
        "invalid-value",
        "A property's name is a letter, then letters, digits and _.",
      );
  return settleNames(
    byName(entries).sort((a, b) => Number(pinned(a) === undefined) - Number(pinned(b) === undefined)),
    {
      reserved: RESERVED_PROPERTIES,
      wanted: (entry) => pinned(entry) ?? propertyName(entry.name),
      fallback: (_, wanted) => `${wanted}Field`,
      onCollision: ({ name, at }, wanted, given) =>
        diagnostics.warning(
          at,
          "name-collision",
          `The property ${wanted} is taken, so ${name} is called ${given}.`,
          'Choose a name with "property".',
        ),
    },
  );
}

/** Classes and enums share the generated index, and a class keeps its name where an enum has the same. */
export function nameTypes(
  records: readonly Entry<unknown>[],
  enums: readonly Entry<unknown>[],
  diagnostics: Diagnostics,
): Map<Entry<unknown>, string> {
  const isEnum = new Set(enums);
  return settleNames([...byName(records), ...byName(enums)], {
    reserved: RESERVED_TYPES,
    claims: (name) => ["", "input"].map((suffix) => name.toLowerCase() + suffix),
    wanted: (entry) => typeName(entry.name, isEnum.has(entry) ? "Enum" : "Record"),
    fallback: (entry, wanted) => wanted + (isEnum.has(entry) ? "Value" : "Record"),
    onCollision: ({ name, at }, wanted, given) =>
      diagnostics.warning(at, "name-collision", `The name ${wanted} is taken, so ${name} is called ${given}.`),
  });
}

export function nameValues(named: Named<Literal>, diagnostics: Diagnostics): RecordEnum["values"] {
  const entries = entriesOf(named);
  const names = settleNames(
    entries.toSorted((a, b) => (String(a.node) < String(b.node) ? -1 : 1)),
    {
      wanted: ({ name, node }) => valueName(name, String(node)),
      fallback: ({ node }, wanted) => `${wanted}_${wireSuffix(String(node))}`,
      onCollision: ({ name, at }, wanted, given) =>
        diagnostics.warning(at, "name-collision", `The name ${wanted} is taken, so ${name} is called ${given}.`),
    },
  );
  return entries.map((entry) => ({ name: names.get(entry)!, value: entry.node }));
}
