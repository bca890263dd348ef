import { listOf, quoteValue } from "../../../src/text/wording.js";
import { compileCalendar } from "../../../src/records/values/calendar.js";
import { fieldText } from "../../../src/records/write/field-text.js";
import type { RecordFormat } from "../../../src/records/layout.js";
import { type FieldSpec, type FieldType, defineField } from "../../../src/records/member.js";
import type { Columns } from "../../../src/records/problem.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import type { MemberBudget } from "../member-budget.js";
import { proseOf } from "../prose.js";
import type { RecordEnum, RecordField } from "./record-model.js";
import type { Entry, Literal, RecordsSource, SourceField } from "./source.js";

export interface Context {
  readonly source: RecordsSource;
  readonly format: RecordFormat;
  readonly enums: ReadonlyMap<string, RecordEnum>;
  readonly diagnostics: Diagnostics;
  readonly budget: MemberBudget;
}

/** What a field's record decides about it. */
export interface Setting {
  readonly property: string;
  readonly columns: Columns;
  readonly shift: number;
  /** The values that select the record, where the field is one that does. */
  readonly selected: readonly string[] | undefined;
}

const NUMBERS: readonly FieldType[] = ["integer", "decimal"];
const CALENDARS: readonly FieldType[] = ["date", "period", "time"];
const MAX_INTEGER_DIGITS = 15;

const KEY_TYPES: Readonly<Partial<Record<keyof SourceField, readonly FieldType[]>>> = {
  enum: ["text", "integer"],
  decimals: ["decimal"],
  shortFraction: ["decimal"],
  sign: NUMBERS,
  anySign: NUMBERS,
  pattern: CALENDARS,
  also: ["period"],
  countsRecords: ["integer"],
};

export function resolveField(entry: Entry<SourceField>, setting: Setting, context: Context): RecordField {
  const { name, node } = entry;
  const { selected } = setting;
  const plain = plainSpec(entry, setting, context);
  checkKeys(entry, plain, context.diagnostics);
  const named = enumOf(node, context);
  const listed = node.open === true ? undefined : named?.values.map(({ value }) => value);
  const check = (
    key: keyof SourceField,
    values: readonly (Literal | null | undefined)[],
    among?: readonly Literal[],
  ): void => {
    for (const value of values)
      if (value != null) checkValue({ ...plain, ...(among && { values: among }) }, value, locate(node, key), context);
  };
  check("enum", named?.values.map(({ value }) => value) ?? []);
  for (const key of ["const", "default", "example"] as const) check(key, [node[key]], listed);
  check(
    "defaultBy",
    Object.values(node.defaultBy ?? {}).flatMap((cases) => Object.values(cases)),
    listed,
  );
  if (selected !== undefined && plain.type !== "text")
    context.diagnostics.error(entry.at, "invalid-select", `${name} selects its record, so it must be text.`);
  else check("type", selected ?? [], listed);
  const values = selected ?? (node.const == null ? listed : [node.const]);
  const isStated = node.required === true && node.ignored !== true;
  const isNullDate = context.source.nullDates === true && CALENDARS.includes(plain.type) && node.repeat == null;
  const nullable = isStated && selected === undefined && (node.nullable ?? isNullDate);
  const required = (isStated && !nullable) || selected !== undefined;
  return {
    ...proseOf(node),
    kind: "field",
    property: setting.property,
    spec: { ...plain, ...(required && { required }), ...(nullable && { nullable }), ...(values && { values }) },
    enum: named,
    fallback: required ? (values?.length === 1 ? values[0] : undefined) : (node.default ?? undefined),
    defaultBy: undefined,
    example: node.example ?? undefined,
  };
}

function plainSpec({ name, node }: Entry<SourceField>, { columns, shift }: Setting, { source }: Context): FieldSpec {
  const type = node.type ?? "text";
  const sign = NUMBERS.includes(type) ? (node.sign ?? source.sign ?? "none") : "none";
  const flags = ["anySign", "shortFraction", "secret", "identifiesFormat", "ignored"] as const;
  return {
    name,
    type,
    ...columns,
    ...(node.decimals != null && { decimals: node.decimals }),
    ...(sign !== "none" && { sign: typeof sign === "number" ? sign + shift : sign }),
    ...(node.pattern != null && CALENDARS.includes(type) && { pattern: node.pattern }),
    ...(node.also != null && { also: [...node.also] }),
    ...(node.quoted === true && source.delimiter != null && { quoted: true }),
    ...Object.fromEntries(flags.filter((flag) => node[flag] === true).map((flag) => [flag, true])),
  };
}

function checkKeys({ name, node, at }: Entry<SourceField>, spec: FieldSpec, diagnostics: Diagnostics): void {
  for (const [key, types] of Object.entries(KEY_TYPES))
    if (node[key as keyof SourceField] != null && !types.includes(spec.type))
      diagnostics.error(
        locateKey(node, key),
        "misplaced-key",
        `"${key}" is for the type ${listOf(types, "or")}, but ${name} is ${spec.type}.`,
      );
  if (node.required === true && (node.default ?? node.defaultBy) != null)
    diagnostics.error(at, "misplaced-key", `${name} is required, so its default would never apply.`);
}

/** Checks the field's pattern, and that the field fits its width in a fixed-width format. */
export function checkShape(
  { name, node, at }: Entry<SourceField>,
  spec: FieldSpec,
  { format, diagnostics }: Context,
): void {
  const { type, pattern, sign, decimals = 0 } = spec;
  const width = format.delimiter === undefined ? spec.to - spec.from + 1 : undefined;
  if (type === "date" || type === "period" || type === "time") {
    const example = { date: "YYYYMMDD or YYDDD", period: "YYYYMM or YYYYMMDD", time: "HHMMSS or HHMM" }[type];
    if (pattern === undefined || compileCalendar(type, pattern) === undefined)
      diagnostics.error(
        locate(node, "pattern"),
        "invalid-pattern",
        `${name} needs the pattern of a ${type}.`,
        `Write one such as ${example}.`,
      );
    else if (width !== undefined && width !== pattern.length)
      diagnostics.error(
        locate(node, "pattern"),
        "length-mismatch",
        `${name} has ${width} columns, but its pattern has ${pattern.length}.`,
      );
  }
  if (width === undefined) {
    if (typeof sign === "number")
      diagnostics.error(locate(node, "sign"), "misplaced-key", `${name} is a cell, so it can have no sign byte.`);
  } else if (width === Infinity && type !== "text")
    diagnostics.error(at, "misplaced-key", `Only text can take the rest of a line, but ${name} is ${type}.`);
  else if (type === "integer" && width > MAX_INTEGER_DIGITS)
    diagnostics.error(
      at,
      "integer-too-wide",
      `${name} has ${width} digits, and a number holds ${MAX_INTEGER_DIGITS} exactly.`,
      'Make it a "decimal".',
    );
  else if (decimals > width)
    diagnostics.error(
      locate(node, "decimals"),
      "length-mismatch",
      `${name} has ${width} columns for ${decimals} decimals.`,
    );
}

function enumOf(node: SourceField, { enums, diagnostics }: Context): RecordEnum | undefined {
  if (node.enum == null) return undefined;
  const found = enums.get(node.enum);
  if (found === undefined)
    diagnostics.error(locate(node, "enum"), "unknown-enum", `There is no enum "${node.enum}".`, {
      name: node.enum,
      among: enums.keys(),
    });
  return found;
}

/** A value is good if the writer would take it. */
export function checkValue(spec: FieldSpec, value: Literal, at: Location, { format, diagnostics }: Context): boolean {
  const field = defineField("", spec);
  if (CALENDARS.includes(spec.type) && field.calendar === undefined) return false;
  const written = fieldText(format, field, value, "latin1");
  const padded = typeof value === "string" && (value === "" || value !== value.trim());
  const why = "why" in written ? written.why : padded ? "but blanks around a value are padding" : undefined;
  if (why !== undefined)
    diagnostics.error(at, "invalid-value", `${spec.name} is given the value ${quoteValue(value)}, ${why}.`);
  return why === undefined;
}
