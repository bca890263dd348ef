import type { SourceLayout, SourceMember, SourceRule, Table } from "../../source/fix-source.js";
import { located, newNode, setLocated } from "../../source/location.js";
import { type XmlElement, childrenNamed } from "../xml.js";
import type { Names } from "./conditions.js";
import { type FieldReader, type OrchestraField, valueOf } from "./fields.js";
import { entriesOf, limitsOf } from "./limits.js";
import { type Repository, attribute, docOf, freeKey, isUnsupported, keyword } from "./repository.js";
import { presenceOf, termsOf } from "./rules.js";
import { type Scopes, isForbidden, referencesOf } from "./scopes.js";

const CHOICES: Readonly<Record<string, string>> = { oneof: "exactlyOneOf", anyof: "oneOf" };

type Row = readonly [string, object];

/** Reads lists of members. A group becomes a component that holds only the group, so that it is written once. */
export class MemberReader {
  readonly #repository: Repository;
  readonly #fields: FieldReader;
  readonly #scopes: Scopes;
  readonly #names = new Map<XmlElement, string>();

  constructor(repository: Repository, fields: FieldReader, scopes: Scopes) {
    this.#repository = repository;
    this.#fields = fields;
    this.#scopes = scopes;
    const taken = new Set<string>();
    for (const element of [...repository.components.all, ...repository.groups.all]) {
      const wanted = repository.variantName(element);
      const name = freeKey(
        fields.named(wanted) === undefined ? wanted : `${wanted}Block`,
        (key) => taken.has(key) || fields.named(key) !== undefined,
      );
      taken.add(name);
      this.#names.set(element, name);
    }
  }

  components(except: ReadonlySet<XmlElement>): Table<SourceLayout> {
    const table = newNode<Table<SourceLayout>>(this.#repository.root.at);
    for (const [element, name] of this.#names) {
      if (except.has(element)) continue;
      const layout = { doc: docOf(element), ...this.layout(element, this.#scopes.namesIn(undefined)) };
      const content = element.name === "group" ? this.#groupOf(element, layout) : layout;
      if (content !== undefined) setLocated(table, name, located(content, element.at), element.at);
    }
    return table;
  }

  layout(
    parent: XmlElement,
    names: Names,
    references = referencesOf(parent),
  ): { fields: Table<SourceMember>; rules: SourceRule[] } {
    const fields = newNode<Table<SourceMember>>(parent.at);
    for (const reference of references) {
      const row = reference.name === "fieldref" ? this.#fieldRow(reference, names) : this.#blockRow(reference, names);
      if (row === undefined) {
        const kind = reference.name.slice(0, -"ref".length);
        const fault = `There is no ${kind} with the id "${attribute(reference, "id") ?? ""}". It is left out.`;
        this.#repository.diagnostics.warning(
          reference.at,
          kind === "field" ? "unknown-field" : "unknown-component",
          fault,
        );
      } else if (row[0] in fields)
        this.#repository.diagnostics.warning(
          reference.at,
          "duplicate-member",
          `${row[0]} is listed twice here. The first is kept.`,
        );
      else setLocated(fields, row[0], located(row[1], reference.at), reference.at);
    }
    return { fields, rules: located(this.#choiceIn(parent, references), parent.at) };
  }

  #groupOf(group: XmlElement, layout: object): object | undefined {
    const count = this.#scopes.countOf(group);
    const entries = entriesOf(group, this.#repository.diagnostics);
    if (count !== undefined) return { fields: { [count.name]: { required: true, entries, ...layout } } };
    this.#repository.diagnostics.warning(
      group.at,
      "unknown-field",
      `The group ${this.#names.get(group)} has no count field. It is left out.`,
    );
    return undefined;
  }

  #fieldRow(reference: XmlElement, names: Names): Row | undefined {
    const { diagnostics, fields } = this.#repository;
    const field = this.#scopes.fieldOf(reference);
    if (field === undefined) return undefined;
    const definition = fields.referredTo(reference)!;
    const stated = attribute(reference, "presence") === undefined ? definition : reference;
    const presence =
      isForbidden(reference) || isUnsupported(definition)
        ? "forbidden"
        : (presenceOf(stated, diagnostics) ?? "optional");
    const rules = [definition, reference].flatMap((element) => childrenNamed(element, "rule"));
    const values = this.#fields.narrowed(field, this.#repository.scenarioOf(reference));
    const valued = attribute(reference, "value") === undefined ? definition : reference;
    if (presence === "constant" && attribute(valued, "value") === undefined)
      diagnostics.warning(stated.at, "unknown-value", `The constant ${field.name} has no value. It is only required.`);
    const member = {
      ...termsOf(presence, rules, { subject: field.name, field, names, diagnostics }),
      values,
      open: values && field.source.open,
      [presence === "constant" ? "const" : "default"]: this.#statedValue(field, valued),
      ...(definition !== field.element && limitsOf(definition, field.format, diagnostics)),
      ...limitsOf(reference, field.format, diagnostics),
      doc: docOf(reference),
    };
    return [field.name, member];
  }

  #statedValue(field: OrchestraField, element: XmlElement): string | undefined {
    const text = attribute(element, "value");
    const wire = text && valueOf(field, text);
    if (text !== undefined && wire === undefined)
      this.#repository.diagnostics.warning(
        element.at,
        "unknown-value",
        `${field.name} has no value "${text}". It is left out.`,
      );
    return wire;
  }

  #blockRow(reference: XmlElement, names: Names): Row | undefined {
    const { diagnostics, groups, components } = this.#repository;
    const block = (reference.name === "groupref" ? groups : components).referredTo(reference);
    const count = this.#scopes.fieldOf(reference);
    if (block === undefined || (reference.name === "groupref" && count === undefined)) return undefined;
    const subject = this.#names.get(block)!;
    const presence = isForbidden(reference) ? "forbidden" : (presenceOf(reference, diagnostics) ?? "optional");
    const { notes = [], ...terms } = termsOf(presence, childrenNamed(reference, "rule"), {
      subject,
      field: undefined,
      names,
      diagnostics,
    });
    if (childrenNamed(reference, "blockassignment").length > 0) {
      notes.push(`${subject} is to be filled in as the blockAssignment of the Orchestra file says.`);
      diagnostics.warning(
        reference.at,
        "unchecked-rule",
        `The blockAssignment of ${subject} is kept as a note and not checked.`,
      );
    }
    const entries = count && entriesOf(reference, diagnostics);
    // Only fields have notes in the model, so those of a component go on its first.
    const first =
      count ??
      referencesOf(block).flatMap((inner) => (inner.name === "fieldref" ? (this.#scopes.fieldOf(inner) ?? []) : []))[0];
    const own = { entries, notes: notes.length === 0 ? undefined : notes };
    if (first === undefined) return [subject, { ...terms, notes: own.notes }];
    return [subject, { ...terms, fields: entries || own.notes ? { [first.name]: own } : undefined }];
  }

  #choiceIn(parent: XmlElement, references: readonly XmlElement[]): object[] {
    const which = keyword(parent, "which") ?? "";
    const options = references
      .filter((reference) => !isForbidden(reference))
      .map((reference) => this.#scopes.fieldOf(reference)?.name);
    if (!Object.hasOwn(CHOICES, which)) return [];
    if (options.length > 1 && !options.includes(undefined)) return [{ [CHOICES[which]!]: options }];
    const fault = `which="${attribute(parent, "which")}" is not checked here, since it is no choice among several fields or groups.`;
    this.#repository.diagnostics.warning(parent.at, "unchecked-rule", fault);
    return [];
  }
}
