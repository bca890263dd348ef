import { FRAMING_NAMES } from "../../../src/fix/tags.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceLayout, SourceMember, SourceRule, Table } from "../../source/fix-source.js";
import { locate, located, newNode, placed, setLocated } from "../../source/location.js";
import type { XmlElement } from "../xml.js";
import { type QuickFixFields, nameOf } from "./fields.js";
import { standardField } from "../standard-fields.js";

const MEMBER_ELEMENTS = new Set(["field", "group", "component"]);
const FRAMING_FIELDS = new Set(Object.values(FRAMING_NAMES));
const FRAMING_COMPONENTS = /^standard\s*(message\s*)?(header|trailer)$/i;

/** Reads the members of messages, components and groups. */
export class MemberReader {
  /** For each field, one that some list has right before it. */
  readonly predecessors = new Map<string, string>();
  readonly #fields: QuickFixFields;
  readonly #components: ReadonlySet<string>;
  readonly #diagnostics: Diagnostics;
  /** The first group with members under each name. */
  readonly #fullGroups = new Map<string, XmlElement>();
  readonly #open = new Set<XmlElement>();
  readonly #read = new Map<XmlElement, SourceLayout>();

  constructor(root: XmlElement, fields: QuickFixFields, components: ReadonlySet<string>, diagnostics: Diagnostics) {
    this.#fields = fields;
    this.#components = components;
    this.#diagnostics = diagnostics;
    this.#findFullGroups(root);
  }

  layout(parent: XmlElement): SourceLayout {
    const known = this.#read.get(parent);
    if (known !== undefined) return known;
    const layout = { fields: newNode<Table<SourceMember>>(parent.at), rules: placed<SourceRule[]>([], parent.at) };
    this.#open.add(parent);
    let previous = "";
    for (const element of membersOf(parent)) {
      const name = nameOf(element);
      if (element.name === "field" && !this.predecessors.has(name)) this.predecessors.set(name, previous);
      this.#add(layout, element, name);
      previous = name;
    }
    this.#open.delete(parent);
    this.#read.set(parent, layout);
    return layout;
  }

  #add(layout: { fields: Table<SourceMember>; rules: SourceRule[] }, element: XmlElement, name: string): void {
    const { at } = element;
    const required = /^(y|t|1)/i.test(element.attributes.get("required") ?? "");
    const member = Object.assign(newNode<SourceMember>(at), { required });
    if (this.#isComponent(element, name)) {
      if (FRAMING_COMPONENTS.test(name) && !this.#components.has(name)) return;
      // A component may share its name with a field of the same list.
      this.#put(
        layout.fields,
        this.#fields.byName.has(name) ? `${name} component` : name,
        Object.assign(member, { component: name }),
      );
      return;
    }
    if (FRAMING_FIELDS.has(name) && !this.#fields.byName.has(name)) return;
    const keys = this.#keysOf(element, name);
    if (element.name === "group") {
      const content = this.#groupContent(element, name);
      this.#put(layout.fields, keys[0]!, content === undefined ? member : Object.assign(member, this.layout(content)));
    } else if (keys.length === 1) this.#put(layout.fields, keys[0]!, member);
    else {
      for (const key of keys) this.#put(layout.fields, key, newNode(at));
      if (required) layout.rules.push(Object.assign(newNode<SourceRule>(at), { oneOf: placed([...keys], at) }));
    }
  }

  /** Whether the element stands for a component. Files mix up <field> and <component>, so the definitions decide. */
  #isComponent(element: XmlElement, name: string): boolean {
    const isField = this.#fields.byName.has(name);
    if (element.name === "component") return this.#components.has(name) || !isField;
    return this.#components.has(name) && !isField && membersOf(element).length === 0;
  }

  #put(table: Table<SourceMember>, key: string, member: SourceMember): void {
    const earlier = table[key];
    if (earlier == null) return setLocated(table, key, member, locate(member));
    this.#diagnostics.warning(locate(member), "duplicate-member", `${key} is listed twice here. It is one member.`);
    earlier.required ||= member.required ?? false;
    if (earlier.fields === undefined && member.fields !== undefined) earlier.fields = member.fields;
  }

  #keysOf(element: XmlElement, name: string): string[] {
    const { table, byName } = this.#fields;
    const defined = byName.get(name) ?? (element.name === "group" ? byName.get(`No${name}`) : undefined);
    if (defined !== undefined) return defined;
    const borrowed = standardField(name)?.definition;
    if (borrowed === undefined || Object.values(table).some((field) => field?.tag === borrowed.tag)) return [name];
    this.#diagnostics.warning(
      element.at,
      "undefined-field",
      `${name} is never defined. It is taken from the FIX standard, as tag ${borrowed.tag}.`,
    );
    const { header, lengthField, ...definition } = borrowed;
    setLocated(table, name, located({ ...definition, $replace: true }, element.at), element.at);
    byName.set(name, [name]);
    if (lengthField != null) this.#keysOf(element, lengthField);
    return [name];
  }

  #groupContent(group: XmlElement, name: string): XmlElement | undefined {
    if (membersOf(group).length > 0) return group;
    if (!this.#fields.byName.has(name)) return undefined;
    const other = this.#fullGroups.get(name);
    const content = other === undefined || this.#open.has(other) ? undefined : other;
    const reading =
      content === undefined
        ? "Its count is read as a plain number."
        : "It takes those of the first group of that name.";
    this.#diagnostics.warning(group.at, "empty-group", `The group ${name} has no members. ${reading}`);
    return content;
  }

  #findFullGroups(parent: XmlElement): void {
    for (const element of parent.children) {
      const name = nameOf(element);
      if (element.name === "group" && membersOf(element).length > 0 && !this.#fullGroups.has(name))
        this.#fullGroups.set(name, element);
      this.#findFullGroups(element);
    }
  }
}

function membersOf(parent: XmlElement): XmlElement[] {
  return parent.children.filter(({ name }) => MEMBER_ELEMENTS.has(name));
}
