import type { FieldSpec, RepeatSpec } from "../../../src/records/member.js";
import type { Columns } from "../../../src/records/problem.js";
import { locate, locateKey } from "../../source/location.js";
import { proseOf } from "../prose.js";
import { type Span, endOf, placeOf } from "./columns.js";
import { nameProperties } from "./record-names.js";
import type { RecordField, RecordGroup, RecordMember } from "./record-model.js";
import { type Context, checkShape, resolveField } from "./resolve-field.js";
import { type Entry, type SourceField, entriesOf } from "./source.js";

/** Lays out one record's fields, lists and groups, one after another. */
export class MemberResolver {
  /** All the columns taken, entry by entry. */
  readonly spans: Span[] = [];
  /** The columns of blocks, which may lie past the record's length. */
  readonly blockSpans = new Set<Span>();
  readonly #context: Context;
  readonly #shift: number;
  readonly #select: ReadonlyMap<string, readonly string[]>;
  /** Single fields so far, by name. */
  readonly #earlier = new Map<string, RecordField>();
  readonly #counts = new Set<RecordMember>();
  #next: number;

  constructor(context: Context, start: number, shift: number, select: ReadonlyMap<string, readonly string[]>) {
    this.#context = context;
    this.#next = start;
    this.#shift = shift;
    this.#select = select;
  }

  /** Counts are derived from their lists, so they are not among the members. */
  resolve(entries: readonly Entry<SourceField>[]): RecordMember[] {
    const properties = nameProperties(entries, this.#context.diagnostics);
    return entries
      .map((entry) => this.#member(entry, properties.get(entry)!))
      .filter((member) => !this.#counts.has(member));
  }

  #member(entry: Entry<SourceField>, property: string): RecordMember {
    const { node } = entry;
    if (node.repeat == null) this.#refuseKeys(entry, ["min", "count", "every"], 'needs "repeat"');
    if (node.fields != null) return this.#group(entry, property);
    const field = this.#field(entry, property, this.#select.get(entry.name));
    if (node.repeat != null) {
      this.#refuseKeys(entry, ["default", "defaultBy", "countsRecords", "nullable", "ignored"], "is not for a list");
      const { repeat, fields } = this.#repeated(entry, [[entry, field]]);
      return { ...fields[0]!, fallback: undefined, spec: { ...fields[0]!.spec, repeat } };
    }
    this.spans.push(...spansOf(entry, field.spec, 0));
    const single = { ...field, defaultBy: this.#defaultBy(node) };
    this.#earlier.set(entry.name, single);
    return single;
  }

  #field(entry: Entry<SourceField>, property: string, selected?: readonly string[]): RecordField {
    const { format, diagnostics, budget } = this.#context;
    budget.spend(1, entry.at);
    const columns: Columns =
      format.delimiter === undefined
        ? placeOf(entry, this.#next, this.#shift, diagnostics)
        : { from: this.#next, to: this.#next };
    const field = resolveField(entry, { property, columns, shift: this.#shift, selected }, this.#context);
    checkShape(entry, field.spec, this.#context);
    this.#next = columns.to + (field.spec.sign === columns.to + 1 ? 2 : 1);
    return field;
  }

  #group(group: Entry<SourceField>, property: string): RecordGroup {
    const { name, node, at } = group;
    this.#refuseKeys(
      group,
      ["from", "to", "offset", "length", "type", "enum", "const", "default", "sign"],
      "belongs on a field of the group",
    );
    const entries = entriesOf(node.fields);
    if (entries.length === 0) this.#context.diagnostics.error(at, "empty-group", `${name} has no fields.`);
    const properties = nameProperties(entries, this.#context.diagnostics);
    const placed = entries.map((entry) => {
      this.#refuseKeys(
        entry,
        ["fields", "repeat", "min", "count", "defaultBy", "countsRecords"],
        "cannot be used inside a group",
      );
      return [entry, this.#field(entry, properties.get(entry)!)] as const;
    });
    const head = { ...proseOf(node), kind: "group", name, property } as const;
    if (node.repeat != null) return { ...head, ...this.#repeated(group, placed) };
    for (const span of placed.flatMap(([entry, { spec }]) => spansOf(entry, spec, 0))) {
      this.spans.push(span);
      this.blockSpans.add(span);
    }
    return { ...head, repeat: undefined, fields: placed.map(([, field]) => field) };
  }

  /** Entries follow each other, except for fields that have an `every` of their own. */
  #repeated(
    owner: Entry<SourceField>,
    placed: (readonly [Entry<SourceField>, RecordField])[],
  ): { repeat: RepeatSpec; fields: RecordField[] } {
    const repeat = this.#repeat(owner);
    this.#context.budget.spend(placed.length * (repeat.slots - 1), owner.at);
    const everyOf = ({ node }: Entry<SourceField>): number | undefined =>
      this.#context.format.delimiter === undefined ? (node.every ?? undefined) : undefined;
    const together = placed.flatMap(([entry, { spec }]) =>
      everyOf(entry) === undefined ? spansOf(entry, spec, 0) : [],
    );
    const width =
      everyOf(owner) ?? endOf(together) - together.reduce((start, { from }) => Math.min(start, from), Infinity) + 1;
    const fields = placed.map(([entry, field]) => {
      const spec = { ...field.spec, stride: everyOf(entry) ?? width };
      if (spec.to === Infinity)
        this.#context.diagnostics.error(
          entry.at,
          "misplaced-key",
          `${entry.name} takes the rest of the line, so it cannot repeat.`,
        );
      else for (let index = 0; index < repeat.slots; index++) this.spans.push(...spansOf(entry, spec, index));
      return { ...field, spec };
    });
    this.#next =
      endOf(together.length > 0 ? together : fields.map(({ spec }) => spec)) + width * (repeat.slots - 1) + 1;
    return { repeat, fields };
  }

  #repeat({ name, node }: Entry<SourceField>): RepeatSpec {
    const { diagnostics } = this.#context;
    const slots = node.repeat!;
    const min = node.min ?? (node.required === true ? slots : 0);
    if (min > slots)
      diagnostics.error(locate(node, "min"), "invalid-value", `${name} has room for ${slots} entries, not ${min}.`);
    if (node.count == null) return { slots, min };
    const counter = this.#earlierField(node.count, node, "count");
    if (counter === undefined) return { slots, min };
    if (counter.spec.type !== "integer" || this.#counts.has(counter))
      diagnostics.error(
        locate(node, "count"),
        "invalid-count",
        `${node.count} must be an integer that counts only ${name}.`,
      );
    this.#counts.add(counter);
    return { slots, min, count: { ...counter.spec, required: true } };
  }

  #defaultBy(node: SourceField): RecordField["defaultBy"] {
    const [[name, cases] = []] = Object.entries(node.defaultBy ?? {});
    const other = name === undefined ? undefined : this.#earlierField(name, node, "defaultBy");
    if (other === undefined) return undefined;
    const strays = Object.keys(cases!).filter((value) => other.spec.values?.includes(value) === false);
    if (other.spec.type !== "text" || strays.length > 0)
      this.#context.diagnostics.error(
        locate(node, "defaultBy"),
        "invalid-value",
        `The cases must be values of ${name}, and it must be text.`,
      );
    return { property: other.property, cases: Object.entries(cases!) };
  }

  #earlierField(name: string, node: SourceField, key: string): RecordField | undefined {
    const field = this.#earlier.get(name);
    if (field !== undefined) return field;
    const hint = { name, among: this.#earlier.keys() };
    this.#context.diagnostics.error(
      locate(node, key),
      "unknown-field",
      `There is no field "${name}" above this one.`,
      hint,
    );
    return undefined;
  }

  #refuseKeys({ node }: Entry<SourceField>, keys: readonly (keyof SourceField)[], why: string): void {
    for (const key of keys)
      if (node[key] != null) this.#context.diagnostics.error(locateKey(node, key), "misplaced-key", `"${key}" ${why}.`);
  }
}

function spansOf({ name, at }: Entry<SourceField>, { from, to, sign, stride = 0 }: FieldSpec, index: number): Span[] {
  const shift = index * stride;
  const label = index === 0 ? name : `${name} of entry ${index + 1}`;
  const own = { name: label, at, from: from + shift, to: to + shift };
  return typeof sign === "number"
    ? [own, { name: `The sign of ${label}`, at, from: sign + shift, to: sign + shift }]
    : [own];
}
