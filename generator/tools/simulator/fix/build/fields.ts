import type { Values } from "../../../../../src/fix/layout.js";
import { type Decimal, isDecimalText } from "../../../../../src/text/decimal.js";
import type { Layout } from "../../../../model/fix/fix-model.js";

/** Values by tag, since a dictionary may name a field as it likes. A group is an array of these. */
export type Fields = Readonly<Record<number, unknown>>;

/** Stands for the first of its values that the field allows. */
export class Alternatives {
  readonly values: readonly unknown[];

  constructor(values: readonly unknown[]) {
    this.values = values;
  }
}

export function oneOf(...values: readonly unknown[]): Alternatives {
  return new Alternatives(values);
}

/** Stands for an identifier that has not been used yet, in a form that the field allows. */
export const FRESH_ID = Symbol("fresh id");

/** Stands for a field of the request's header, which the route back has under the opposite tag. */
export class FromHeader {
  readonly tag: number;

  constructor(tag: number) {
    this.tag = tag;
  }
}

/** Secrets are left out, so that none is ever echoed. */
export function fieldsOf(layout: Layout, values: object): Fields {
  const fields: Record<number, unknown> = {};
  for (const { field, property, group } of layout.members) {
    const value = (values as Values)[property];
    if (value === undefined || field.secret) continue;
    const isGroup = group !== undefined && Array.isArray(value);
    fields[field.tag] = isGroup ? value.map((entry: object) => fieldsOf(group, entry)) : value;
  }
  return fields;
}

export function textOf(fields: Fields, tag: number): string | undefined {
  return fields[tag] === undefined ? undefined : String(fields[tag]);
}

export function decimalAt(fields: Fields, tag: number): Decimal | undefined {
  const text = textOf(fields, tag);
  return text !== undefined && isDecimalText(text) ? text : undefined;
}

export function entriesOf(fields: Fields, tag: number): readonly Fields[] {
  const value = fields[tag];
  return Array.isArray(value) && typeof value[0] === "object" ? (value as Fields[]) : [];
}

export function only(fields: Fields, tags: readonly number[]): Fields {
  return Object.fromEntries(tags.flatMap((tag) => (fields[tag] === undefined ? [] : [[tag, fields[tag]]])));
}

/** The fields with those of each group's first entry beside them. */
export function flattened(fields: Fields): Fields {
  const firstEntries = Object.keys(fields).flatMap((tag) => entriesOf(fields, Number(tag)).slice(0, 1));
  return Object.assign({}, ...firstEntries.map(flattened), fields) as Fields;
}

export function hasTags({ members }: Layout, ...tags: readonly number[]): boolean {
  return tags.every((tag) => members.some(({ field }) => field.tag === tag));
}
