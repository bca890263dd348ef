// How a member's values are written as types and as expressions.
import { isList, isLocalTime, isTime, isWholeNumber } from "../../../source/field-types.js";
import type { Field, Member } from "../../../model/fix/fix-model.js";
import { valueOnWire } from "../../../model/fix/lookup.js";
import { quote } from "../quote.js";

export function hasEnum({ field, values }: Member): boolean {
  return values !== undefined && field.enumName !== "";
}

export function wireLiteral({ format }: Field, wire: string): string {
  if (format === "boolean") return String(wire === "Y");
  if (format === "bigint") return `${wire}n`;
  return format === "int" || format === "unsigned" ? wire : quote(wire);
}

function nameOf(member: Member, wire: string): string | undefined {
  return hasEnum(member) ? valueOnWire(member.field.values, wire)?.name : undefined;
}

/** `Side.Buy`, or a literal where the value has no name. */
export function valueExpression(member: Member, wire: string): string {
  const name = nameOf(member, wire);
  return name === undefined ? wireLiteral(member.field, wire) : `${member.field.enumName}.${name}`;
}

export function usesWholeEnum(member: Member): boolean {
  const { values, field } = member;
  if (!hasEnum(member) || values!.length !== field.values.length) return false;
  const listed = new Set(values);
  return field.values.every(({ wire }) => listed.has(wire));
}

/** Decimals and times have many spellings for one value, so a list of them makes no type. */
export function isTypedByValues({ field, values }: Member): boolean {
  return values !== undefined && field.format !== "decimal" && !isTime(field.format);
}

/** The type of some of a member's values; by default, of all that it lists. */
export function listedType(member: Member, values = member.values!): string {
  const { field } = member;
  if (usesWholeEnum(member) && values.length === field.values.length) return field.enumName;
  const names = values.flatMap((wire) => nameOf(member, wire) ?? []);
  const unnamed = values.filter((wire) => nameOf(member, wire) === undefined).map((wire) => wireLiteral(field, wire));
  const named =
    names.length === 1
      ? `typeof ${field.enumName}.${names[0]}`
      : `(typeof ${field.enumName})[${names.map(quote).join(" | ")}]`;
  return [...(names.length > 0 ? [named] : []), ...unnamed].join(" | ");
}

/** What a message holds, what its constructor takes, and what a header takes, which may be wire text too. */
export type Use = "held" | "input" | "header";

function plainType({ format, type }: Field, use: Use): string {
  const input = use !== "held";
  if (format === "decimal") return input ? "fix.DecimalInput" : "fix.Decimal";
  if (isTime(format)) return input && !isLocalTime(type) ? "fix.TimeInput" : "fix.Time";
  if (format === "bigint") return input ? "bigint | number" : "bigint";
  if (format === "int" || format === "unsigned") return "number";
  return format === "boolean" ? "boolean" : format === "data" ? "Uint8Array" : "string";
}

/** The type that a message holds, or that its constructor takes, for a member that is no group. */
export function valueType(member: Member, use: Use): string {
  const { field, unchecked = false } = member;
  const open = member.open || unchecked;
  let item = plainType(field, use);
  if (isTypedByValues(member) && !(open && field.format === "boolean")) {
    const listed = listedType(member);
    item = open ? `fix.Open<${listed}>` : use === "header" && hasEnum(member) ? `fix.OrWire<${listed}>` : listed;
  }
  // Text that does not fit the type is kept as it came.
  if (unchecked && (isWholeNumber(field.format) || field.format === "boolean")) item += " | string";
  if (!isList(field.format)) return item;
  return /^[\w.]+(<.*>)?$/.test(item) ? `readonly ${item}[]` : `readonly (${item})[]`;
}
