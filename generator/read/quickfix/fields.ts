import { Tag } from "../../../src/fix/tags.js";
import { findFieldType, formats, isWholeNumber } from "../../source/field-types.js";
import { settleNames, valueName, wireSuffix } from "../../source/names.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceField, SourceNamedValue, Table } from "../../source/fix-source.js";
import { type Location, newNode, setLocated } from "../../source/location.js";
import { standardField } from "../standard-fields.js";
import { isSecret } from "../../source/secret-fields.js";
import { type XmlElement, childrenNamed } from "../xml.js";

export interface QuickFixFields {
  readonly table: Table<SourceField>;
  /** For each name in the file, the fields that it may stand for. */
  readonly byName: Map<string, string[]>;
}

export function nameOf(element: XmlElement): string {
  const name = element.attributes.get("name") ?? "";
  // JavaScript moves keys that are whole numbers to the front, which would change the order.
  return /^\d+$/.test(name) || name === "$replace" ? `Field${name}` : name;
}

export function readFields(
  definitions: readonly XmlElement[],
  at: Location,
  early: boolean,
  diagnostics: Diagnostics,
): QuickFixFields {
  const fields: QuickFixFields = { table: newNode(at), byName: new Map() };
  const nameByTag = new Map<number, string>();
  for (const [name, namesakes] of groupByName(definitions, diagnostics)) {
    const keys = [...namesakes]
      .sort(([a], [b]) => a - b)
      .map(([tag, elements], index) => {
        const key = index === 0 ? name : `${name}_${tag}`;
        const { at: place } = elements[0]!;
        if (index > 0) {
          diagnostics.warning(
            place,
            "duplicate-name",
            `${name} names more than one tag. Tag ${tag} is called ${key}, and a message that lists ${name} takes either.`,
          );
        }
        if (nameByTag.has(tag)) {
          diagnostics.warning(
            place,
            "duplicate-tag",
            `Tag ${tag} is both ${nameByTag.get(tag)} and ${name}. Each message uses the one that it names.`,
          );
        }
        nameByTag.set(tag, name);
        setLocated(fields.table, key, readField(name, tag, elements, early, diagnostics), place);
        return key;
      });
    fields.byName.set(name, keys);
  }
  return fields;
}

function groupByName(
  definitions: readonly XmlElement[],
  diagnostics: Diagnostics,
): Map<string, Map<number, XmlElement[]>> {
  const byName = new Map<string, Map<number, XmlElement[]>>();
  for (const element of definitions) {
    const number = element.attributes.get("number") ?? "";
    const tag = Number(number);
    const name = nameOf(element) || `Field${number}`;
    if (!/^\d{1,9}$/.test(number) || tag === 0) {
      diagnostics.warning(element.at, "invalid-tag", `${name} has no valid tag number. It is left out.`);
      continue;
    }
    const namesakes = byName.get(name) ?? new Map<number, XmlElement[]>();
    const repeats = namesakes.get(tag) ?? [];
    if (repeats.length > 0)
      diagnostics.warning(
        element.at,
        "duplicate-field",
        `${name} (${tag}) is defined again. The first type and all the values are kept.`,
      );
    repeats.push(element);
    byName.set(name, namesakes.set(tag, repeats));
  }
  return byName;
}

function readField(
  name: string,
  tag: number,
  elements: readonly XmlElement[],
  early: boolean,
  diagnostics: Diagnostics,
): SourceField {
  const { at, attributes } = elements[0]!;
  const written = attributes.get("type") ?? "";
  const type = findFieldType(written);
  if (type === undefined)
    diagnostics.warning(at, "unknown-type", `${name} has the unknown type "${written}". It is read as String.`, {
      name: written,
      among: Object.keys(formats),
    });
  const field = Object.assign(newNode<SourceField>(at), {
    $replace: true,
    tag,
    type: type === undefined || (early && type === "Char") ? "String" : type,
  });
  const values = elements.flatMap((element) => childrenNamed(element, "value"));
  if (values.length > 0 && tag !== Tag.MsgType && tag !== Tag.BeginString)
    field.values = readValues(name, values, diagnostics);
  if (/^(true|y)/i.test(attributes.get("allowothervalues") ?? "")) field.open = true;
  else if (field.values !== undefined) {
    // The format cannot say that a field takes a quantity, a tenor or a reserved range beside its values.
    const union = standardField(tag)?.definition.open;
    if (union !== undefined) field.open = union;
  }
  if (isSecret(name, tag)) field.secret = true;
  return field;
}

function readValues(
  fieldName: string,
  elements: readonly XmlElement[],
  diagnostics: Diagnostics,
): Table<SourceNamedValue> {
  const byWire = new Map<string, XmlElement>();
  for (const element of elements) {
    const wire = element.attributes.get("enum") ?? "";
    if (wire === "" || wire.includes("\x01"))
      diagnostics.warning(element.at, "invalid-value", `A value of ${fieldName} cannot be sent. It is left out.`);
    else if (byWire.has(wire))
      diagnostics.warning(element.at, "duplicate-value", `${fieldName} lists "${wire}" again. The first name is kept.`);
    else byWire.set(wire, element);
  }
  const description = (wire: string): string => byWire.get(wire)!.attributes.get("description") ?? "";
  const names = settleNames([...byWire.keys()].sort(), {
    wanted: (wire) => valueName(description(wire), wire),
    fallback: (wire, wanted) => `${wanted}_${wireSuffix(wire)}`,
    onCollision: (wire, wanted, given) =>
      diagnostics.warning(
        byWire.get(wire)!.at,
        "name-collision",
        `Two values of ${fieldName} would be called ${wanted}. "${wire}" is called ${given}.`,
      ),
  });
  const table = newNode<Table<SourceNamedValue>>(elements[0]!.at);
  for (const [wire, { at }] of byWire) {
    const isProse = /[^\w]/.test(description(wire));
    setLocated(
      table,
      names.get(wire)!,
      isProse ? Object.assign(newNode(at), { value: wire, doc: description(wire) }) : wire,
      at,
    );
  }
  return table;
}

/** QuickFIX XML does not say which field carries the length of which data; names and neighbours do. */
export function pairDataFields(
  { table }: QuickFixFields,
  predecessors: ReadonlyMap<string, string>,
  onUnpaired: (name: string) => void,
): void {
  const formatOf = (name: string): (typeof formats)[keyof typeof formats] =>
    formats[findFieldType(table[name]?.type ?? "") ?? "String"];
  const taken = new Set<string>();
  for (const [name, field] of Object.entries(table)) {
    if (field == null || formatOf(name) !== "data") continue;
    const before = predecessors.get(name) ?? "";
    const follows = isWholeNumber(formatOf(before)) && (table[before]!.type === "Length" || /len/i.test(before));
    const length = [`${name}Len`, `${name}Length`, ...(follows ? [before] : [])].find(
      (candidate) => candidate in table && !taken.has(candidate),
    );
    if (length === undefined) {
      field.type = "String";
      onUnpaired(name);
    } else taken.add((field.lengthField = length));
  }
}
