import type { Format } from "../../../src/fix/field.js";
import { Tag } from "../../../src/fix/tags.js";
import { UNIONS, type Union } from "../../../src/fix/values/unions.js";
import { type FieldType, findFieldType, formats, isWholeNumber } from "../../source/field-types.js";
import { settleNames, valueName, wireSuffix } from "../../source/names.js";
import { unionFits } from "../../source/unions.js";
import { fitsFormat } from "../../source/value-syntax.js";
import type { SourceField, SourceNamedValue, Table } from "../../source/fix-source.js";
import { located, newNode, setLocated } from "../../source/location.js";
import { isSecret } from "../../source/secret-fields.js";
import { type XmlElement, childrenNamed } from "../xml.js";
import { limitsOf } from "./limits.js";
import { type Repository, attribute, docOf, freeKey, isUnsupported, nameOf } from "./repository.js";

/** Their values follow from the version and the messages. */
const DERIVED_TAGS = new Set<number>([Tag.BeginString, Tag.MsgType]);

/** One tag, in all its scenarios. */
export interface OrchestraField {
  readonly name: string;
  readonly tag: number;
  readonly format: Format;
  /** The definition in the base scenario. */
  readonly element: XmlElement;
  readonly source: SourceField;
  /** The codes of every scenario, by wire value. */
  readonly codes: ReadonlyMap<string, XmlElement>;
}

export class FieldReader {
  readonly table: Table<SourceField>;
  readonly #byId = new Map<string, OrchestraField>();
  readonly #byName = new Map<string, OrchestraField>();
  readonly #repository: Repository;
  readonly #early: boolean;

  /** `early`: before FIX 4.2, a char was any text. */
  constructor(repository: Repository, early: boolean) {
    this.#repository = repository;
    this.#early = early;
    this.table = newNode(repository.root.at);
    const ids = [...repository.fields.byKey.keys()].sort((a, b) => Number(a) - Number(b));
    for (const id of ids) this.#define(id, repository.fields.find(id)!);
    for (const field of this.#byId.values()) if (field.format === "data") this.#pairWithLength(field);
  }

  withId(id: string | undefined): OrchestraField | undefined {
    return this.#byId.get(id ?? "");
  }

  named(name: string): OrchestraField | undefined {
    return this.#byName.get(name);
  }

  /** The values of one scenario, where they are fewer than those of all. */
  narrowed({ tag, codes }: OrchestraField, scenario: string): string[] | undefined {
    const definition = this.#repository.fields.find(String(tag), scenario)!;
    const own = codesOf(this.#repository.codeSets.find(typeNameOf(definition), scenario));
    const wires = [...new Set(own.map(wireOf))];
    return wires.length > 0 && wires.length < codes.size ? wires : undefined;
  }

  #define(id: string, element: XmlElement): void {
    const { diagnostics, codeSets, fields } = this.#repository;
    if (!/^[1-9]\d{0,8}$/.test(id))
      return diagnostics.warning(
        element.at,
        "invalid-tag",
        `${nameOf(element)} has no valid tag number. It is left out.`,
      );
    const tag = Number(id);
    const name = freeKey(this.#byName.has(nameOf(element)) ? `${nameOf(element)}_${tag}` : nameOf(element), (key) =>
      this.#byName.has(key),
    );
    if (name !== nameOf(element))
      diagnostics.warning(
        element.at,
        "duplicate-name",
        `${nameOf(element)} names more than one tag. Tag ${tag} is called ${name}.`,
      );
    const base = codeSets.find(typeNameOf(element));
    const variants = [...fields.byKey.get(id)!.values()];
    const sets =
      base === undefined || DERIVED_TAGS.has(tag)
        ? []
        : [base, ...variants.flatMap((variant) => [...(codeSets.byKey.get(typeNameOf(variant))?.values() ?? [])])];
    const codes = new Map<string, XmlElement>();
    for (const code of sets.flatMap(codesOf)) if (!codes.has(wireOf(code))) codes.set(wireOf(code), code);
    const type = this.#typeOf(element, base);
    const format = [...codes.keys()].every((wire) => fitsFormat(wire, formats[type])) ? formats[type] : "text";
    const source = located<SourceField>(
      {
        $replace: true,
        tag,
        type,
        doc: docOf(element),
        values: codes.size === 0 ? undefined : this.#valuesOf(name, codes),
        open: codes.size === 0 ? undefined : this.#unionOf(element, base, format),
        secret: isSecret(name, tag) || undefined,
        ...limitsOf(element, format, diagnostics),
      },
      element.at,
    );
    const field = { name, tag, format, element, source, codes };
    setLocated(this.table, name, source, element.at);
    this.#byId.set(id, field);
    this.#byName.set(name, field);
  }

  /** What is valid beside the codes: anything, where the union is with a type that has no check of its own. */
  #unionOf(field: XmlElement, codeSet: XmlElement | undefined, format: Format): Union | true | undefined {
    const written = attribute(field, "uniondatatype") ?? attribute(codeSet, "uniondatatype");
    if (written === undefined) return undefined;
    const other = formats[findFieldType(written) ?? "String"];
    const union = other === "decimal" ? "Qty" : isWholeNumber(other) ? "Int" : written;
    return unionFits(union, format) ? union : true;
  }

  /** A datatype of the file's own counts as the one that it is based on. */
  #typeOf(field: XmlElement, codeSet: XmlElement | undefined): FieldType {
    const written = attribute(codeSet, "type") ?? typeNameOf(field);
    const unionName = attribute(field, "uniondatatype") ?? attribute(codeSet, "uniondatatype") ?? "";
    const isText = (type: FieldType): boolean =>
      (findFieldType(unionName) ?? type) !== type ||
      unionName === "Tenor" ||
      (unionName.startsWith("Reserved") && type === "Char");
    const tried = new Set<string>();
    for (let name: string | undefined = written; name !== undefined && !tried.has(name);) {
      const type = findFieldType(name);
      // Codes of one type beside free values of another fit only text.
      if (type !== undefined) return (this.#early && type === "Char") || isText(type) ? "String" : type;
      tried.add(name);
      name = attribute(this.#repository.datatypes.find(name), "basetype");
    }
    if (this.#repository.datatypes.find(written) === undefined) {
      const among = [...Object.keys(formats), ...this.#repository.codeSets.byKey.keys()];
      const fault = `${nameOf(field)} has the unknown type "${written}". It is read as String.`;
      this.#repository.diagnostics.warning(field.at, "unknown-type", fault, { name: written, among });
    }
    return "String";
  }

  #valuesOf(fieldName: string, codes: ReadonlyMap<string, XmlElement>): Table<SourceNamedValue> {
    const names = settleNames([...codes.keys()].sort(), {
      wanted: (wire) => {
        const name = attribute(codes.get(wire), "name") ?? "";
        return /^[A-Z][A-Za-z\d]*$/.test(name) ? name : valueName(name, wire);
      },
      fallback: (wire, wanted) => `${wanted}_${wireSuffix(wire)}`,
      onCollision: (wire, wanted, given) =>
        this.#repository.diagnostics.warning(
          codes.get(wire)!.at,
          "name-collision",
          `Two values of ${fieldName} would be called ${wanted}. "${wire}" is called ${given}.`,
        ),
    });
    const table = newNode<Table<SourceNamedValue>>([...codes.values()][0]!.at);
    for (const [value, code] of codes)
      setLocated(table, names.get(value)!, located({ value, doc: docOf(code) }, code.at), code.at);
    return table;
  }

  #pairWithLength({ name, element, source }: OrchestraField): void {
    const length =
      this.withId(attribute(element, "lengthid")) ?? this.named(`${name}Len`) ?? this.named(`${name}Length`);
    if (length !== undefined && length.format !== "data") source.lengthField = length.name;
    else {
      source.type = "String";
      this.#repository.diagnostics.warning(
        element.at,
        "unpaired-data",
        `No field carries the length of ${name}. It is read as String.`,
      );
    }
  }
}

/** The wire form of a value that the field can have, given as on the wire or by the name of its code. */
export function valueOf(field: OrchestraField, text: string): string | undefined {
  if (field.codes.has(text)) return text;
  const { open } = field.source;
  const isFree = field.codes.size === 0 || (typeof open === "string" ? UNIONS[open].shape.test(text) : open === true);
  return codeNamed(field, text) ?? (isFree && fitsFormat(text, field.format) ? text : undefined);
}

export function codeNamed({ codes }: OrchestraField, name: string): string | undefined {
  return [...codes].find(([, code]) => attribute(code, "name") === name)?.[0];
}

/** Version 1.0 names a code set in `type`. */
function typeNameOf(field: XmlElement): string {
  return attribute(field, "codeset") ?? attribute(field, "type") ?? "";
}

function wireOf(code: XmlElement): string {
  return attribute(code, "value") ?? "";
}

function codesOf(codeSet: XmlElement | undefined): XmlElement[] {
  return childrenNamed(codeSet, "code").filter((code) => !isUnsupported(code) && fitsFormat(wireOf(code), "text"));
}
