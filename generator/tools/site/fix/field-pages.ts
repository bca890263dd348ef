import { FRAMING_TAGS } from "../../../../src/fix/tags.js";
import type { Field, FixDictionary } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import { membersOf } from "../../../model/fix/walk.js";
import { type Link, type Menu, type Page, type ShownValue, mergedProse } from "../page.js";
import { fieldPath, sectionPath, valueAnchor } from "../paths.js";
import type { SearchEntry } from "../script-data.js";
import type { Row, Table } from "./tables.js";
import { shownValue } from "./usage.js";

/** A table, and the page that shows it. */
export interface Placed extends Link {
  /** The direction of a message, or the kind of anything else. */
  readonly remark: string;
  readonly table: Table;
}

interface Use extends Link {
  readonly remark: string;
  readonly row: Row;
}

interface FieldValue extends ShownValue {
  readonly doc: string | undefined;
  readonly anchor: string;
}

export interface FieldView {
  readonly field: Field;
  readonly href: string;
  readonly values: readonly FieldValue[];
  /** Defined for the field, but taken by none of its uses. */
  readonly unusedValues: readonly ShownValue[];
  readonly uses: readonly Use[];
  /** The data fields whose length it gives. */
  readonly lengthOf: readonly Link[];
  readonly isFraming: boolean;
}

/** Every field but those that a standard base defines and the dictionary has no use for. */
export function fieldViews(dictionary: FixDictionary, tables: readonly Placed[]): FieldView[] {
  const { id, fields, messages, beginString, beginStringAssumed } = dictionary;
  const uses = groupBy(usesIn(tables), ({ row }) => row.field?.tag);
  const members = groupBy(membersOf(dictionary), ({ field }) => field.tag);
  const dataFields = groupBy(
    [...fields.values()].filter(({ tag }) => members.has(tag)),
    ({ lengthField }) => lengthField?.tag,
  );
  const isShown = ({ tag, standard }: Field): boolean =>
    !standard || members.has(tag) || dataFields.has(tag) || FRAMING_TAGS.has(tag);
  const takenBy = ({ tag, values }: Field): string[] => {
    const all = values.map(({ wire }) => wire);
    if (tag === 8 && !beginStringAssumed) return [beginString];
    if (tag === 35) return messages.map(({ msgType }) => msgType);
    return members.get(tag)?.flatMap((use) => [...(use.values ?? all), ...(use.open ? all : [])]) ?? all;
  };
  return [...fields.values()]
    .filter(isShown)
    .sort((a, b) => a.tag - b.tag)
    .map((field) => ({
      field,
      href: fieldPath(id, field.tag),
      ...valuesOf(field, new Set(takenBy(field))),
      uses: uses.get(field.tag) ?? [],
      lengthOf: (dataFields.get(field.tag) ?? []).map(({ name, tag }) => ({ label: name, href: fieldPath(id, tag) })),
      isFraming: FRAMING_TAGS.has(field.tag),
    }));
}

export function usesIn(tables: readonly Placed[]): Use[] {
  return tables.flatMap(({ label, href, remark, table }) =>
    table.rows.map((row) => ({ label, href: `${href}#${row.anchor}`, remark, row })),
  );
}

function valuesOf(field: Field, taken: ReadonlySet<string>): Pick<FieldView, "values" | "unusedValues"> {
  const named = new Map(field.values.map((value) => [value.wire, value]));
  const wires = [...new Set([...named.keys(), ...taken])];
  return {
    values: wires
      .filter((wire) => taken.has(wire))
      .map((wire) => ({ wire, name: named.get(wire)?.name, doc: named.get(wire)?.doc, anchor: valueAnchor(wire) })),
    unusedValues: wires.filter((wire) => !taken.has(wire)).map((wire) => shownValue(field, wire)),
  };
}

/** `fieldMenu` is for the single fields' pages, of which there may be thousands. */
export function fieldPages(id: string, fields: readonly FieldView[], menu: Menu, fieldMenu: Menu): Page[] {
  const pages = fields.map((view) => ({
    path: view.href,
    template: "field",
    title: `${view.field.name} (${view.field.tag})`,
    menu: fieldMenu,
    view: { ...view, prose: mergedProse(view.field), hasValueDocs: view.values.some(({ doc }) => doc) },
  }));
  return [{ path: sectionPath(id, "fields"), template: "fields", title: "Fields", menu, view: { fields } }, ...pages];
}

export function fieldEntries(venue: string, fields: readonly FieldView[]): SearchEntry[] {
  return fields.flatMap(({ field: { tag, name }, href, values }): SearchEntry[] => [
    { kind: "field", venue, name, code: String(tag), owner: "", href },
    // The messages stand for the values of MsgType.
    ...(tag === 35 ? [] : values).map(({ wire, name: label = wire, anchor }): SearchEntry => {
      return { kind: "value", venue, name: label, code: `${tag}=${wire}`, owner: name, href: `${href}#${anchor}` };
    }),
  ]);
}
