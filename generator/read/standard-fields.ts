// Every field of the FIX standard. The files are read on first use, which most dictionaries never reach.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Union } from "../../src/fix/values/unions.js";
import type { FieldType } from "../source/field-types.js";
import type { Location } from "../source/location.js";
import { CATALOGUE_FILE, dictionariesFolder } from "./built-in.js";

type Values = Readonly<Record<string, string | number>>;

/** As a dictionary writes it. */
export interface StandardDefinition {
  readonly tag: number;
  readonly type: FieldType;
  readonly values?: Values;
  readonly open?: Union;
  readonly lengthField?: string;
  readonly secret?: boolean;
  readonly header?: boolean;
}

export interface StandardField {
  /** The latest one. */
  readonly name: string;
  readonly definition: StandardDefinition;
  /** Values of early versions, which the definition does not list. */
  readonly retiredValues: Values | undefined;
}

interface Catalogue {
  readonly fields: Record<string, StandardDefinition>;
  readonly formerNames: Record<string, string>;
  readonly retiredValues: Record<string, Values>;
}

const pathOf = (name: string): string => join(dictionariesFolder, "standard", name);

export const IN_CATALOGUE: Location = { file: { path: pathOf(CATALOGUE_FILE), text: "", foreign: false }, offset: 0 };

let index: Map<string | number, StandardField> | undefined;

function readIndex(): Map<string | number, StandardField> {
  const read = (name: string): Catalogue => JSON.parse(readFileSync(pathOf(name), "utf8")) as Catalogue;
  const { fields, formerNames, retiredValues } = read(CATALOGUE_FILE);
  const found = new Map<string | number, StandardField>();
  for (const [name, definition] of [read("fields.json").fields, fields].flatMap(Object.entries<StandardDefinition>)) {
    const field = { name, definition, retiredValues: retiredValues[name] };
    found.set(name, field).set(definition.tag, field);
  }
  for (const [former, name] of Object.entries(formerNames)) found.set(former, found.get(name)!);
  return found;
}

/** By its tag, or by its name in any version of FIX. */
export function standardField(nameOrTag: string | number): StandardField | undefined {
  return (index ??= readIndex()).get(nameOrTag);
}

export function standardFieldNames(): string[] {
  return [...(index ??= readIndex()).keys()].filter((key) => typeof key === "string");
}
