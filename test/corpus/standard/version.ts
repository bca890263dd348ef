import { isDeepStrictEqual } from "node:util";
import type { StandardDefinition } from "../../../generator/read/standard-fields.js";
import { type FieldType, formats } from "../../../generator/source/field-types.js";
import { type SourceLayout, type SourceMember, type Table, rowsOf } from "../../../generator/source/fix-source.js";
import { unionFits } from "../../../generator/source/unions.js";
import { fitsFormat } from "../../../generator/source/value-syntax.js";
import { FRAMING_TAGS } from "../../../src/fix/tags.js";
import { valueTable } from "./catalogue.js";
import type { Edition, FieldFacts } from "./sources.js";

type Members = Table<SourceMember> | null | undefined;

/** Writes the layouts of one FIX version under the latest names, and then how its fields differ from the latest. */
export class VersionWriter {
  readonly #edition: Edition;
  readonly #latest: ReadonlyMap<number, [string, StandardDefinition]>;
  readonly #fieldNames: ReadonlySet<string>;
  readonly #usedFields = new Set<FieldFacts>();
  readonly #components = new Map<string, object>();

  constructor(edition: Edition, latest: Record<string, StandardDefinition>) {
    this.#edition = edition;
    this.#latest = new Map(Object.entries(latest).map((row) => [row[1].tag, row]));
    this.#fieldNames = new Set(Object.keys(latest));
  }

  /** Those that the members written so far use. */
  get components(): object | undefined {
    const rows = [...this.#components].sort(([a], [b]) => (a < b ? -1 : 1));
    return rows.length === 0 ? undefined : Object.fromEntries(rows);
  }

  /** `early`: before FIX 4.2, a char was any text. */
  fieldChanges(early: boolean): object {
    const rows = [...this.#usedFields]
      .sort((a, b) => a.tag - b.tag)
      .map((field) => {
        const [name, latest] = this.#latest.get(field.tag)!;
        return [name, changesOf(field, latest, early)] as const;
      });
    return Object.fromEntries(rows.filter(([, changes]) => Object.keys(changes).length > 0));
  }

  members(table: Members): Record<string, unknown> {
    const rows = rowsOf(table);
    const lengths = rows.map(([name]) => this.#edition.fields.get(name)?.lengthField);
    const reached = new Set<string>();
    const written: Record<string, unknown> = {};
    for (const [name, { component, required, fields }] of rows) {
      const presence = required === true ? "required" : "optional";
      if (component != null) {
        written[this.#component(component)] = presence;
        for (const inner of this.#namesIn(component)) reached.add(inner);
        continue;
      }
      const field = this.#edition.fields.get(name)!;
      if (FRAMING_TAGS.has(field.tag) || lengths.includes(name) || reached.has(name)) continue;
      this.#usedFields.add(field);
      const [latestName] = this.#latest.get(field.tag)!;
      written[latestName] =
        fields == null ? presence : { required: required || undefined, fields: this.members(fields) };
    }
    return written;
  }

  #component(name: string): string {
    const given = this.#fieldNames.has(name) ? `${name}Block` : name;
    if (!this.#components.has(given))
      this.#components.set(given, { fields: this.members(this.#layoutOf(name).fields) });
    return given;
  }

  #layoutOf(component: string): SourceLayout {
    return this.#edition.source.components![component]!;
  }

  #namesIn(component: string): string[] {
    return rowsOf(this.#layoutOf(component).fields).flatMap(([name, member]) =>
      member.component == null ? [name] : this.#namesIn(member.component),
    );
  }
}

function changesOf(field: FieldFacts, latest: StandardDefinition, early: boolean): object {
  const type = keepsLatestType(field, latest.type, early) ? latest.type : field.type;
  const inherited = new Map(Object.entries(latest.values ?? {}).map(([name, wire]) => [String(wire), name]));
  const own = type === "Boolean" ? new Map<string, string>() : field.values;
  const retyped = type === latest.type ? {} : { type };
  const open = own.size > 0 && unionFits(latest.open, formats[type]) ? latest.open : undefined;
  if (isDeepStrictEqual(own, inherited) && open === latest.open) return retyped;
  if (own.size === 0) return { ...retyped, values: null };
  const keepsNames = [...own].every(([wire, name]) => inherited.get(wire) === name);
  return { ...retyped, open, values: keepsNames ? [...own.values()] : valueTable(own, type) };
}

/** Older versions had fewer types, and a later one often says only what the field always was. */
function keepsLatestType({ type, values }: FieldFacts, latest: FieldType, early: boolean): boolean {
  const [then, now] = [formats[type], formats[latest]];
  if ([...values.keys()].some((wire) => !fitsFormat(wire, now))) return false;
  if (then === now || (then === "int" && now === "unsigned")) return true;
  if (early && then === "text") return values.size > 0 && ["boolean", "char", "list", "charList"].includes(now);
  return now === "boolean" && values.size > 0;
}
