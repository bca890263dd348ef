import { FRAMING_TAGS } from "../../../src/fix/tags.js";
import { type XmlElement, childrenNamed } from "../xml.js";
import type { Names } from "./conditions.js";
import type { FieldReader, OrchestraField } from "./fields.js";
import { type Repository, attribute, isUnsupported, keyword, nameOf } from "./repository.js";
import { Inexpressible } from "./score.js";

export function referencesOf(parent: XmlElement | undefined): XmlElement[] {
  return parent?.children.filter(({ name }) => ["fieldref", "groupref", "componentref"].includes(name)) ?? [];
}

export function isForbidden(reference: XmlElement): boolean {
  return keyword(reference, "presence") === "forbidden" || isUnsupported(reference);
}

/** Finds what the expressions in a list of members can name. */
export class Scopes {
  readonly #repository: Repository;
  readonly #fields: FieldReader;
  readonly #counts: ReadonlySet<OrchestraField | undefined>;
  readonly #lengths: ReadonlySet<string | null | undefined>;

  constructor(repository: Repository, fields: FieldReader) {
    this.#repository = repository;
    this.#fields = fields;
    this.#counts = new Set(repository.groups.all.map((group) => this.countOf(group)));
    this.#lengths = new Set(Object.values(fields.table).map((field) => field?.lengthField));
  }

  countOf(group: XmlElement | undefined): OrchestraField | undefined {
    return this.#fields.withId(attribute(childrenNamed(group, "numingroup")[0], "id"));
  }

  /** The references to fields and groups in these lists and in their components. */
  flattened(lists: readonly XmlElement[]): XmlElement[] {
    const seen = new Set<XmlElement>();
    const pending = lists.flatMap(referencesOf).reverse();
    const found: XmlElement[] = [];
    for (let reference = pending.pop(); reference !== undefined; reference = pending.pop()) {
      const component =
        reference.name === "componentref" ? this.#repository.components.referredTo(reference) : undefined;
      if (isForbidden(reference)) continue;
      if (reference.name !== "componentref") found.push(reference);
      else if (component !== undefined && !seen.has(component)) pending.push(...referencesOf(component).reverse());
      if (component !== undefined) seen.add(component);
    }
    return found;
  }

  /** Without `lists`, as in a component that many messages use, any field may be named. */
  namesIn(lists: readonly XmlElement[] | undefined): Names {
    const groupNamed = (name: string): XmlElement | undefined => {
      const groups = lists === undefined ? this.#repository.groups.all : this.#groupsIn(lists);
      return groups.find((group) => nameOf(group) === name || this.countOf(group)?.name === name);
    };
    return {
      isCount: (field) => this.#counts.has(field),
      field: (name) => {
        const field = this.#fields.named(name) ?? this.countOf(groupNamed(name));
        if (field !== undefined && (FRAMING_TAGS.has(field.tag) || this.#lengths.has(field.name)))
          throw new Inexpressible(`${name} is part of the framing`);
        if (field !== undefined && (lists === undefined || this.#fieldsIn(lists).includes(field))) return field;
        throw new Inexpressible(`there is no field ${name} here`);
      },
      inside: (name) => {
        const group = groupNamed(name);
        if (group === undefined) throw new Inexpressible(`there is no group ${name} here`);
        return this.namesIn(lists && [group, ...lists]);
      },
    };
  }

  /** For a reference to a group, its count. */
  fieldOf(reference: XmlElement): OrchestraField | undefined {
    if (reference.name === "groupref") return this.countOf(this.#repository.groups.referredTo(reference));
    return reference.name === "fieldref" ? this.#fields.withId(attribute(reference, "id")) : undefined;
  }

  #groupsIn(lists: readonly XmlElement[]): XmlElement[] {
    return this.flattened(lists).flatMap((reference) =>
      reference.name === "groupref" ? (this.#repository.groups.referredTo(reference) ?? []) : [],
    );
  }

  #fieldsIn(lists: readonly XmlElement[]): OrchestraField[] {
    return this.flattened(lists).flatMap((reference) => this.fieldOf(reference) ?? []);
  }
}
