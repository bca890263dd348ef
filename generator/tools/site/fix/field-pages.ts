import { FRAMING_TAGS, Tag } from "../../../../src/fix/tags.js";
import type { Field, FixDictionary, Prose } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import { membersOf } from "../../../model/fix/walk.js";
import { labelOf } from "../../../model/rules/english.js";
import type { Outline } from "../outline.js";
import { type Link, type Menu, type Page, type ShownValue, mergedProse } from "../page.js";
import { fieldPath, layoutPath, sectionPath, valueAnchor } from "../paths.js";
import type { SearchEntry } from "../script-data.js";
import type { Row, Table } from "./tables.js";
import { isDemand, shownValue } from "./usage.js";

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
  /** The layouts that a value of MsgType stands for. */
  readonly messages: readonly Link[];
}

/** A rule that names the field, and the messages that have it. */
interface Mention {
  readonly outline: readonly Outline[];
  readonly places: readonly Link[];
}

export interface FieldView {
  readonly field: Field;
  readonly href: string;
  /** Its own, or else what all its uses say. */
  readonly doc: string | undefined;
  /** For the list of fields: that, or else what one of its uses says, with the message's name. */
  readonly summary: string | undefined;
  readonly mentions: readonly Mention[];
  readonly takesOnlyValues: boolean;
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
  const mentions = groupBy(rulesIn(tables), ({ tag }) => tag);
  const takenBy = ({ tag, values, booleanValues = values }: Field): string[] => {
    const all = booleanValues.map(({ wire }) => wire);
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
      ...docsOf(field, uses.get(field.tag) ?? []),
      mentions: mentionsOf([...(mentions.get(field.tag) ?? []), ...historyOf(dictionary, field)]),
      takesOnlyValues:
        field.tag === Tag.MsgType || members.get(field.tag)?.every(({ values, open }) => values && !open) === true,
      ...valuesOf(dictionary, field, new Set(takenBy(field))),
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

function docsOf(field: Field, uses: readonly Use[]): Pick<FieldView, "doc" | "summary"> {
  const docs = uses.map(({ row }) => row.field!.doc);
  const doc = field.doc ?? (new Set(docs).size === 1 ? docs[0] : undefined);
  const first = docs.findIndex((each) => each !== undefined);
  return { doc, summary: doc ?? (first < 0 ? undefined : `In ${uses[first]!.label}: ${docs[first]}`) };
}

type PlacedRule = Link & { readonly outline: readonly Outline[] };

function rulesIn(tables: readonly Placed[]): (PlacedRule & { tag: number })[] {
  return tables.flatMap(({ label, href, table }) =>
    table.rules.flatMap(({ mentions, outline, anchor }) =>
      mentions.map((tag) => ({ tag, outline, label, href: `${href}#${anchor}` })),
    ),
  );
}

/** Those that the field's own rows do not show. */
function historyOf({ id, messages }: FixDictionary, field: Field): PlacedRule[] {
  return messages.flatMap(({ name, members, orders }) =>
    (orders?.rules ?? [])
      .filter(({ text }) => text.includes(labelOf(field)))
      .filter((rule) => !(isDemand(rule) && rule.member?.field === field && members.includes(rule.member)))
      .map((rule) => ({
        outline: [{ text: `${rule.text}.`, items: [] }],
        label: name,
        href: `${layoutPath(id, name)}#${isDemand(rule) ? "history" : "meaning"}`,
      })),
  );
}

function mentionsOf(rules: readonly PlacedRule[]): Mention[] {
  const alike = groupBy(rules, ({ outline }) => JSON.stringify(outline));
  return [...alike.values()].map((places) => ({ outline: places[0]!.outline, places }));
}

function valuesOf(
  { id, messages }: FixDictionary,
  field: Field,
  taken: ReadonlySet<string>,
): Pick<FieldView, "values" | "unusedValues"> {
  const named = new Map((field.booleanValues ?? field.values).map((value) => [value.wire, value]));
  const wires = [...new Set([...named.keys(), ...taken])];
  const valueOf = (wire: string): FieldValue => {
    const own = field.tag === Tag.MsgType ? messages.filter(({ msgType }) => msgType === wire) : [];
    const links = own.map(({ name }) => ({ label: name, href: layoutPath(id, name) }));
    const { name, doc = own[0]?.doc } = named.get(wire) ?? {};
    return { wire, name, doc, anchor: valueAnchor(wire), messages: links };
  };
  return {
    values: wires.filter((wire) => taken.has(wire)).map(valueOf),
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
    view: {
      ...view,
      prose: { ...mergedProse(view.field), doc: view.doc },
      uses: view.uses.map((use) => ({ ...use, prose: addedBy(use, view) })),
      hasValueDocs: view.values.some(({ doc }) => doc),
      hasValueNames: view.values.some(({ name, messages }) => name !== undefined || messages.length > 0),
    },
  }));
  return [{ path: sectionPath(id, "fields"), template: "fields", title: "Fields", menu, view: { fields } }, ...pages];
}

/** What a use says that the top of the page does not. */
function addedBy({ row }: Use, { field, doc }: FieldView): Prose {
  const own = row.field!;
  return {
    doc: own.doc === doc ? undefined : own.doc,
    notes: own.notes.filter((note) => !field.notes.includes(note)),
    errata: own.errata.filter((erratum) => !field.errata.includes(erratum)),
  };
}

export function fieldEntries(venue: string, fields: readonly FieldView[]): SearchEntry[] {
  return fields.flatMap(({ field: { tag, name }, href, values, uses, takesOnlyValues, ...view }): SearchEntry[] => {
    const docs = new Set([view.doc, ...uses.flatMap(({ row }) => [row.field!.doc, ...row.field!.notes])]);
    const doc = [...docs].filter(Boolean).join(" ") || undefined;
    return [
      {
        kind: "field",
        venue,
        name,
        code: String(tag),
        owner: "",
        href,
        doc,
        listsValues: takesOnlyValues || undefined,
      },
      // The messages stand for the values of MsgType.
      ...(tag === Tag.MsgType ? [] : values).map(({ wire, name: label = wire, anchor, doc }): SearchEntry => {
        return {
          kind: "value",
          venue,
          name: label,
          code: `${tag}=${wire}`,
          owner: name,
          href: `${href}#${anchor}`,
          doc,
        };
      }),
    ];
  });
}
