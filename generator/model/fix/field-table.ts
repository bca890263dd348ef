import { Tag } from "../../../src/fix/tags.js";
import type { Limits } from "../../../src/fix/values/limits.js";
import { UNIONS, type Union } from "../../../src/fix/values/unions.js";
import { isStandardFile } from "../../read/built-in.js";
import { standardField, standardFieldNames } from "../../read/standard-fields.js";
import type { Diagnostics, Hint } from "../../source/diagnostics.js";
import { type SourceField, type SourceValue, rowsOf } from "../../source/fix-source.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import { isDamaged } from "../../read/schema.js";
import { type FieldType, findFieldType, formats } from "../../source/field-types.js";
import { opennessOf, resolveValues } from "./field-values.js";
import type { MergedSource } from "./fix-merge.js";
import type { Field } from "./fix-model.js";
import { valueNamed, valueOnWire } from "./lookup.js";
import { RESERVED_PROPERTIES, propertyName, settleNames } from "../../source/names.js";
import { proseOf } from "../prose.js";
import { NO_LIMITS, resolveLimits } from "../limits/resolve-limits.js";
import { unionFits } from "../../source/unions.js";
import { fitsFormat, wireText } from "../../source/value-syntax.js";

export type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** A field, with what its members inherit from it. */
export interface Definition {
  readonly field: Writable<Field>;
  readonly source: SourceField;
  readonly at: Location;
  readonly limits: Limits;
  readonly wires: readonly string[] | undefined;
  readonly open: boolean | Union;
  /** The wire value of each name that a later file replaced, for the inherited rules that use it. */
  readonly formerNames: ReadonlyMap<string, string>;
  property: string;
}

const TYPE_LIMITS: Partial<Record<FieldType, Limits>> = { DayOfMonth: { min: "1", max: "31" } };

/** The dictionary's field definitions, checked and named. */
export class FieldTable {
  readonly #byName = new Map<string, Definition>();
  readonly #byField = new Map<Field, Definition>();
  /** Fields with an error of their own; their uses need none. */
  readonly #broken = new Set<string>();
  readonly #aliases: ReadonlyMap<string, string>;
  readonly #diagnostics: Diagnostics;
  readonly #typeLimits = { ...TYPE_LIMITS };

  constructor({ source, aliases }: MergedSource, diagnostics: Diagnostics) {
    this.#aliases = aliases;
    this.#diagnostics = diagnostics;
    for (const [name, limits] of rowsOf(source.types)) {
      const type = this.#typeNamed(name, locateKey(source.types!, name));
      if (type !== undefined)
        this.#typeLimits[type] = resolveLimits(
          limits,
          this.#typeLimits[type] ?? NO_LIMITS,
          type,
          formats[type],
          diagnostics,
        );
    }
    for (const [name, field] of rowsOf(source.fields)) this.#define(name, field, locateKey(source.fields!, name));
    for (const definition of this.all) this.#pairWithLength(definition);
    this.#refuseSharedTags();
    this.#nameProperties();
  }

  get all(): Definition[] {
    return [...this.#byName.values()];
  }

  get names(): Iterable<string> {
    return this.#byName.keys();
  }

  find(name: string): Definition | undefined {
    return this.#byName.get(name) ?? this.#byName.get(this.#aliases.get(name) ?? name);
  }

  of(field: Field): Definition {
    return this.#byField.get(field)!;
  }

  /** What to do about a name that is no field. */
  adviceOn(name: string, others: () => string[] = () => []): Hint {
    const tag = standardField(name)?.definition.tag;
    const holder = tag === undefined ? undefined : this.all.find(({ field }) => field.tag === tag);
    if (holder !== undefined) return `Its tag in the standard, ${tag}, is ${holder.field.name} here.`;
    if (tag !== undefined) return `It is tag ${tag} of the standard. Define it, or extend a standard base.`;
    return { name, among: () => [...this.names, ...others(), ...standardFieldNames()] };
  }

  isBroken(name: string): boolean {
    return this.#broken.has(name);
  }

  /** The wire form of a value given by name or as on the wire; `undefined` after reporting it. */
  wireOf(
    { field, formerNames, open: isOpenField }: Definition,
    given: SourceValue,
    at: Location,
    open = isOpenField,
  ): string | undefined {
    const text = wireText(given);
    const value = valueNamed(field.values, given) ?? valueOnWire(field.values, formerNames.get(text) ?? text);
    if (value !== undefined) return value.wire;
    if (field.values.length > 0 && !(typeof open === "string" ? UNIONS[open].shape.test(text) : open)) {
      const hint = { name: text, among: () => field.values.map(({ name }) => name) };
      this.#diagnostics.error(at, "unknown-value", `${field.name} has no value "${text}".`, hint);
    } else if (fitsFormat(text, field.format)) return text;
    else
      this.#diagnostics.error(
        at,
        "invalid-value",
        `"${text}" is not a valid ${field.type}, the type of ${field.name}.`,
      );
    return undefined;
  }

  #typeNamed(name: string, at: Location): FieldType | undefined {
    const type = findFieldType(name);
    if (type === undefined)
      this.#diagnostics.error(at, "unknown-type", `There is no type "${name}".`, { name, among: Object.keys(formats) });
    return type;
  }

  #define(name: string, source: SourceField, at: Location): void {
    const { tag, history } = source;
    const declared = source.type == null ? undefined : this.#typeNamed(source.type, locate(source, "type"));
    if (tag == null || declared === undefined) {
      this.#broken.add(name);
      if ((tag != null && source.type != null) || history!.some(isDamaged)) return;
      const hint = tag == null && source.type == null ? this.adviceOn(name) : undefined;
      return this.#diagnostics.error(
        at,
        "incomplete-field",
        `${name} is a new field, and needs a "tag" and a "type".`,
        hint,
      );
    }
    const { type, values, formerNames } = resolveValues(name, declared, history!, this.#diagnostics);
    const format = formats[type];
    const field: Writable<Field> = {
      tag,
      name,
      type,
      format,
      values: format === "boolean" ? [] : values,
      ...(format === "boolean" && values.length > 0 && { booleanValues: values }),
      enumName: "",
      lengthField: undefined,
      secret: source.secret === true,
      standard: history!.every((step) => isStandardFile(locate(step).file.path)),
      ...proseOf(source),
    };
    const limits = resolveLimits(source, this.#typeLimits[type] ?? NO_LIMITS, name, format, this.#diagnostics);
    const isFree = values.length === 0 || (format === "boolean" && values.length === 2);
    const definition = {
      field,
      source,
      at,
      limits,
      wires: isFree ? undefined : values.map(({ wire }) => wire),
      open: this.#opennessOf(field, source),
      formerNames,
      property: "",
    };
    this.#byName.set(name, definition);
    this.#byField.set(field, definition);
  }

  /** An inherited union is dropped if the field's new type cannot hold its values. */
  #opennessOf({ name, format }: Field, { history }: SourceField): boolean | Union {
    const open = opennessOf(history!);
    if (typeof open === "boolean" || unionFits(open, format)) return open;
    const last = history!.at(-1)!;
    if (last.open === open && !locate(last).file.foreign)
      this.#diagnostics.error(locate(last, "open"), "invalid-value", `${name} cannot hold a ${open}.`);
    return false;
  }

  #pairWithLength({ field, source, at }: Definition): void {
    if (field.format !== "data") return;
    const name = source.lengthField;
    field.lengthField = name == null ? undefined : this.find(name)?.field;
    if (field.lengthField !== undefined && field.lengthField.format !== "data") return;
    field.lengthField = undefined;
    field.format = "text";
    if (name == null)
      this.#diagnostics.error(at, "unpaired-data", `${field.name} holds data, and needs a "lengthField".`);
    else if (!this.isBroken(name)) {
      this.#diagnostics.error(locate(source, "lengthField"), "unknown-field", `There is no length field ${name}.`, {
        name,
        among: this.names,
      });
    }
  }

  /** Fields may share a tag when each says `$replace`, as those of XML files do. */
  #refuseSharedTags(): void {
    const byTag = new Map<number, Definition>();
    for (const definition of this.all) {
      const { field, source } = definition;
      const at = locate(source, "tag");
      const other = byTag.get(field.tag);
      const isMeant = at.file.foreign || (source.$replace === true && other?.source.$replace === true);
      if (other !== undefined && !isMeant)
        this.#diagnostics.error(at, "duplicate-tag", `Tag ${field.tag} is both ${other.field.name} and ${field.name}.`);
      byTag.set(field.tag, definition);
    }
  }

  #nameProperties(): void {
    const rank = ({ source }: Definition): number => (source.property == null ? 1 : 0);
    const ordered = this.all.filter(({ field }) => field.tag !== Tag.MsgType);
    ordered.sort((a, b) => rank(a) - rank(b) || a.field.tag - b.field.tag || (a.field.name < b.field.name ? -1 : 1));
    const names = settleNames(ordered, {
      reserved: RESERVED_PROPERTIES,
      wanted: ({ field, source }) => source.property ?? propertyName(field.name),
      fallback: ({ field }, wanted) => `${wanted}${/\d$/.test(wanted) ? "_" : ""}${field.tag}`,
      onCollision: ({ field, at }, wanted, given) => {
        const collision = `The property name ${wanted} is taken, so ${field.name} (${field.tag}) is called ${given}.`;
        if (!field.standard)
          this.#diagnostics.warning(at, "name-collision", collision, 'Choose a name with "property".');
      },
    });
    for (const [definition, name] of names) definition.property = name;
  }
}
