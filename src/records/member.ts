import { type Calendar, type CalendarType, compileCalendar } from "./values/calendar.js";
import type { Columns } from "./problem.js";
import { RECALL_WIDTH, Recall } from "./read/recall.js";

export type FieldType = "text" | "integer" | "decimal" | CalendarType;

/** A minus in front, a letter for the last digit, or the column of a sign byte. */
export type Sign = "leading" | "overpunch" | number;

export interface FieldSpec extends Columns {
  readonly name: string;
  readonly type: FieldType;
  readonly required?: boolean;
  /** It may be blank, but a delimited line must have its cell. */
  readonly nullable?: boolean;
  /** What is not valid reads as a blank. */
  readonly ignored?: boolean;
  /** The only values allowed. */
  readonly values?: readonly (string | number)[];
  /** Values that select another layout. */
  readonly except?: readonly string[];
  /** Implied decimals. Without them, a decimal carries its own point. */
  readonly decimals?: number;
  readonly sign?: Sign;
  /** Any sign byte but a minus means plus. */
  readonly anySign?: boolean;
  /** The line may end among the implied decimals. */
  readonly shortFraction?: boolean;
  readonly pattern?: string;
  /** Periods that are valid though no calendar has them. */
  readonly also?: readonly string[];
  readonly quoted?: boolean;
  readonly secret?: boolean;
  /** A bad value here means that the file is of another format. */
  readonly identifiesFormat?: boolean;
  /** The distance from one repetition to the next. */
  readonly stride?: number;
  /** Makes the field a list. */
  readonly repeat?: RepeatSpec;
}

export interface RepeatSpec {
  readonly slots: number;
  readonly min: number;
  readonly count?: FieldSpec;
}

/** Fields that repeat together or, without `repeat`, are there or not together. */
export interface GroupSpec {
  readonly name: string;
  readonly repeat?: RepeatSpec;
  readonly fields: Readonly<Record<string, FieldSpec>>;
}

type Filled<T> = { readonly [K in keyof T]-?: T[K] | undefined };

/** Every key is always there, so that the cursor meets one shape of object. */
export interface Field extends Columns, Filled<Pick<FieldSpec, "values" | "except" | "decimals" | "sign" | "also">> {
  readonly spec: FieldSpec;
  readonly name: string;
  readonly property: string;
  readonly type: FieldType;
  readonly required: boolean;
  readonly stride: number;
  readonly calendar: Calendar | undefined;
  readonly repeat: Repeat | undefined;
  readonly recall: Recall | undefined;
}

export interface Repeat {
  readonly slots: number;
  readonly min: number;
  readonly count: Field | undefined;
  /** The fields that show whether a slot is in use: the required ones, if any. */
  readonly witnesses: readonly Field[];
}

export interface Group<Property extends string = string> {
  readonly name: string;
  readonly property: string;
  readonly fields: Readonly<Record<Property, Field>>;
  readonly repeat: Repeat;
  /** One optional object instead of a list. */
  readonly single: boolean;
}

export type Member = Field | Group;

type Defined<Specs> = {
  readonly [K in keyof Specs]: Specs[K] extends { fields: infer Fields } ? Group<keyof Fields & string> : Field;
};

export function defineRecordMembers<Specs extends Record<string, FieldSpec | GroupSpec>>(specs: Specs): Defined<Specs> {
  const members = Object.entries(specs).map(([property, spec]) => [
    property,
    "fields" in spec ? defineGroup(property, spec) : defineField(property, spec),
  ]);
  return Object.fromEntries(members) as Defined<Specs>;
}

export function isGroup(member: Member): member is Group {
  return "fields" in member;
}

/** Where a field lies in the entry with this index. */
export function columnsOf({ from, to, stride }: Field, index: number): Columns {
  return { from: from + index * stride, to: to + index * stride };
}

export function pathOf(owner: Member, index: number, field: Field): string {
  if (!isGroup(owner)) return `${owner.property}[${index}]`;
  return `${owner.property}${owner.single ? "" : `[${index}]`}.${field.property}`;
}

function defineGroup(property: string, { name, repeat, fields: specs }: GroupSpec): Group {
  const fields = Object.entries(specs).map(([key, spec]) => defineField(key, spec));
  const required = fields.filter((field) => field.required);
  return {
    name,
    property,
    fields: Object.fromEntries(fields.map((field) => [field.property, field])),
    repeat: defineRepeat(property, repeat ?? { slots: 1, min: 0 }, required.length > 0 ? required : fields),
    single: repeat === undefined,
  };
}

function defineRepeat(property: string, { slots, min, count }: RepeatSpec, witnesses: readonly Field[]): Repeat {
  return { slots, min, count: count && defineField(property, count), witnesses };
}

export function defineField(property: string, spec: FieldSpec): Field {
  const { name, type, from, to, values, except, decimals, sign, also, pattern, repeat, stride = 0 } = spec;
  const witnesses: Field[] = [];
  const field: Field = {
    spec,
    name,
    property,
    type,
    from,
    to,
    values,
    except,
    decimals,
    sign,
    also,
    stride,
    // A list's items are always required: leaving a blank one out would change the index of every later one.
    required: spec.required === true || repeat !== undefined,
    calendar: pattern === undefined ? undefined : compileCalendar(type as CalendarType, pattern),
    repeat: repeat && defineRepeat(property, repeat, witnesses),
    recall: to - from < RECALL_WIDTH && spec.secret !== true ? new Recall(to - from + 1) : undefined,
  };
  witnesses.push(field);
  return field;
}
