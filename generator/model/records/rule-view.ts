// A record as its rules see it: in the form of a FIX layout, so that one set of conditions serves both.
import type { Format } from "../../../src/fix/field.js";
import type { Limits } from "../../../src/fix/values/limits.js";
import type { RecordFormat } from "../../../src/records/layout.js";
import type { FieldSpec, FieldType, RepeatSpec } from "../../../src/records/member.js";
import type { Field, Layout, Member, Rule } from "../fix/fix-model.js";
import type { RecordField, RecordGroup, RecordMember } from "./record-model.js";

/** The fields of a block are the record's own here, and a list is a group whose entries have one field. */
export interface RuleView extends Layout {
  readonly members: readonly ViewMember[];
  readonly rules: Rule[];
}

export interface ViewMember extends Member {
  readonly origin: RecordMember;
  /** The group, the block or the list that it is a field of. */
  readonly owner: RecordMember | undefined;
  readonly group: (RuleView & { readonly detached: false }) | undefined;
}

/** The property under which the entry of a list holds its item. */
export const ITEM = "value";

const FORMATS: Readonly<Record<FieldType, Format>> = {
  text: "text",
  integer: "int",
  decimal: "decimal",
  date: "date",
  period: "text",
  time: "time",
};

const NO_PROSE = { notes: [], errata: [] };
const PLAIN = {
  ...NO_PROSE,
  placement: "body",
  open: false,
  constant: undefined,
  default: undefined,
  component: undefined,
} as const;

/** The view without its rules. */
export function ruleViewOf(members: readonly RecordMember[], format: RecordFormat): RuleView {
  const single = (field: RecordField, owner?: RecordMember): ViewMember => singleOf(field, owner, format);
  const viewed = members.flatMap((member) => {
    if (member.kind === "field")
      return member.spec.repeat ? repeatedOf(member, member.spec.repeat, [single(member, member)]) : single(member);
    const fields = member.fields.map((field) => single(field, member));
    return member.repeat ? repeatedOf(member, member.repeat, fields) : fields;
  });
  return { members: viewed, rules: [] };
}

/** A record's value as rules hold it: a date without its hyphens, and a time with its seconds. */
export function toRuleText({ type }: FieldSpec, value: string | number): string {
  const text = String(value);
  return type === "date" ? text.replaceAll("-", "") : type === "time" && text.length === 5 ? `${text}:00` : text;
}

export function fromRuleText({ type, pattern }: FieldSpec, text: string): string | number {
  if (type === "date") return text.replace(/^(\d{4})(\d\d)/, "$1-$2-");
  if (type === "time") return text.slice(0, pattern!.includes("SS") ? 8 : 5);
  return type === "integer" ? Number(text) : text;
}

export function isBlock(member: RecordMember | undefined): member is RecordGroup {
  return member?.kind === "group" && member.repeat === undefined;
}

function singleOf(origin: RecordField, owner: RecordMember | undefined, format: RecordFormat): ViewMember {
  const { spec, enum: named, example, fallback, defaultBy } = origin;
  const text = (value: string | number): string => toRuleText(spec, value);
  const values = (named?.values ?? []).map(({ name, value }) => ({ name, wire: text(value), doc: undefined }));
  const isFilled = spec.required === true || owner === origin || fallback !== undefined || defaultBy !== undefined;
  return {
    ...PLAIN,
    origin,
    owner,
    field: fieldOf(spec.name, spec.from, FORMATS[spec.type], values),
    property: owner === origin ? ITEM : origin.property,
    required: isFilled && !isBlock(owner),
    values: spec.values?.map(text),
    example: example === undefined ? undefined : text(example),
    limits: roomOf(spec, format),
    group: undefined,
  };
}

function repeatedOf(origin: RecordMember, { min, slots }: RepeatSpec, members: ViewMember[]): ViewMember {
  const name = origin.kind === "group" ? origin.name : origin.spec.name;
  return {
    ...PLAIN,
    origin,
    owner: undefined,
    field: fieldOf(name, -(members[0]?.field.tag ?? 0), "unsigned", []),
    property: origin.property,
    required: true,
    values: undefined,
    example: undefined,
    limits: { min: String(min), max: String(slots) },
    group: { members, rules: [], detached: false },
  };
}

function fieldOf(name: string, tag: number, format: Format, values: Field["values"]): Field {
  const plain = { enumName: "", lengthField: undefined, secret: false, standard: false, untagged: true } as const;
  return { ...NO_PROSE, ...plain, tag, name, type: format === "text" ? "String" : "Int", format, values };
}

/** What the field's columns and sign leave room for. */
function roomOf({ type, from, to, sign, decimals }: FieldSpec, { delimiter }: RecordFormat): Limits {
  const width = delimiter === undefined && to !== Infinity ? to - from + 1 : undefined;
  if (type === "time") return { precision: [0] };
  if (type !== "integer" && type !== "decimal")
    return width === undefined || type === "date" ? {} : { maxLength: width };
  return {
    ...(sign === undefined && { min: "0" }),
    ...(width !== undefined && { below: `1${"0".repeat(Math.max(0, width - (decimals ?? 0)))}` }),
    ...(decimals !== undefined && { decimals }),
  };
}
