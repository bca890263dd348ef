import type { Encoding } from "../../../src/fix/field.js";
import { FRAMING_NAMES, FRAMING_TAGS, Tag } from "../../../src/fix/tags.js";
import type { FieldType } from "../../source/field-types.js";
import type { Field, FixDictionary, Member } from "../../model/fix/fix-model.js";
import { groupBy } from "../../source/group-by.js";
import { membersOf } from "../../model/fix/walk.js";

/** One entry of `<fields>`. */
export interface Definition {
  readonly tag: number;
  readonly name: string;
  readonly type: string;
  /** Descriptions by wire value. Empty where any value is let through. */
  readonly values: ReadonlyMap<string, string>;
}

/** QuickFIX's INT has 32 bits. */
const TYPE_NAMES: Partial<Record<FieldType, string>> = {
  Int64: "STRING",
  TagNum: "INT",
  XMLData: "DATA",
  LocalMktTime: "STRING",
};

/** The fields in use, by tag. QuickFIX has one type and one list of values for each, whatever the message. */
export function definitionsOf(dictionary: FixDictionary): Map<number, Definition> {
  const members = membersOf(dictionary);
  const definitions = new Map<number, Definition>();
  const names = new Set<string>();
  const define = (tag: number, wanted: string, type: string, values = new Map<string, string>()): void => {
    if (definitions.has(tag)) return;
    const name = names.has(wanted) ? `${wanted}_${tag}` : wanted;
    names.add(name);
    definitions.set(tag, { tag, name, type, values });
  };
  for (const tag of FRAMING_TAGS) define(tag, FRAMING_NAMES[tag]!, tag === Tag.BodyLength ? "LENGTH" : "STRING");
  for (const [tag, uses] of groupBy(members, ({ field }) => field.tag))
    define(tag, uses[0]!.field.name, typeOf(uses), valuesOf(uses, dictionary));
  for (const { field } of members)
    if (field.lengthField) define(field.lengthField.tag, field.lengthField.name, "LENGTH");
  return new Map([...definitions].sort(([a], [b]) => a - b));
}

function typeOf(uses: readonly Member[]): string {
  const { type, format } = uses[0]!.field;
  if (uses.some(({ group }) => group !== undefined)) return "NUMINGROUP";
  const hasLongChar = format === "char" && uses.some(({ values }) => values?.some((wire) => wire.length > 1));
  if (hasLongChar || uses.some(({ field }) => field.format !== format)) return "STRING";
  return TYPE_NAMES[type] ?? type.toUpperCase();
}

/**
 * Whether a list of values would make QuickFIX refuse an everyday value. It compares them as text in UTF-8, so that
 * `0.00` is not `0`, and a Latin-1 letter is not itself. A reserved range is for agreed values, and keeps its list.
 */
function defiesListing({ values, open, union, unchecked, field }: Member, encoding: Encoding): boolean {
  if (values === undefined || unchecked || field.format === "decimal" || (open && !union?.startsWith("Reserved")))
    return true;
  return encoding !== "utf8" && values.some((wire) => /\P{ASCII}/u.test(wire));
}

function valuesOf(uses: readonly Member[], { encoding }: FixDictionary): Map<string, string> {
  if (uses.some((use) => defiesListing(use, encoding))) return new Map();
  const wires = new Set(uses.flatMap(({ values }) => values!));
  const { field } = uses[0]!;
  const ordered = new Set([...field.values.map(({ wire }) => wire).filter((wire) => wires.has(wire)), ...wires]);
  const descriptions = new Map<string, string>();
  const taken = new Set<string>();
  for (const wire of ordered) {
    let description = descriptionOf(field, wire);
    while (taken.has(description)) description += "_";
    taken.add(description);
    descriptions.set(wire, description);
  }
  return descriptions;
}

/** Other engines' generators make constants of these. */
function descriptionOf({ values }: Field, wire: string): string {
  const name = values.find((value) => value.wire === wire)?.name ?? `Value_${wire}`;
  return name
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, "_")
    .replace(/\W/g, "_")
    .toUpperCase();
}
