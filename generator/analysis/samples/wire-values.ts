import { UNIONS } from "../../../src/fix/values/unions.js";
import { latin1Bytes, latin1Text } from "../../../src/text/ascii.js";
import { exactDecimal } from "../../../src/text/decimal.js";
import { type Encoding, Field } from "../../../src/fix/field.js";
import type { Values } from "../../../src/fix/layout.js";
import { formatTime } from "../../../src/text/time.js";
import { isWithinLimits } from "../../../src/fix/values/limits.js";
import { isWellFormed, toWire } from "../../../src/fix/values/value-checks.js";
import { isList, isLocalTime } from "../../source/field-types.js";
import type { Layout, Member } from "../../model/fix/fix-model.js";
import type { Contents } from "./draft.js";

const WHOLE_NUMBER = /^(0|-?[1-9]\d*)$/;
const LONE_SURROGATE = /\p{Surrogate}/u;

/** Whether the member's type, values and limits allow this text. For a group, the text is its count. */
export function allows(member: Member, text: string, encoding: Encoding): boolean {
  const { format } = member.field;
  if (format !== "data" && !isWritable(text, encoding)) return false;
  const items = isList(format) ? text.split(" ") : [text];
  const isOther = (item: string): boolean => member.open && (!member.union || UNIONS[member.union].shape.test(item));
  const isAllowed = (item: string): boolean =>
    (member.values === undefined || member.values.includes(item) || isOther(item)) && fitsType(member, item);
  return items.every(isAllowed) && isWithinLimits(text, member.limits);
}

function isWritable(text: string, encoding: Encoding): boolean {
  return !text.includes("\x01") && (encoding === "utf8" ? !LONE_SURROGATE.test(text) : latin1Bytes(text) !== undefined);
}

function fitsType({ field: { tag, name, format }, values, limits }: Member, text: string): boolean {
  if (text === "") return limits.minLength === 0 && (format === "text" || format === "data");
  switch (format) {
    case "text":
    case "list":
    case "data":
      return true;
    case "boolean":
      return text === "Y" || text === "N";
    case "int":
    case "unsigned":
    case "group":
      return WHOLE_NUMBER.test(text) && Number.isSafeInteger(Number(text)) && (format === "int" || text[0] !== "-");
    case "bigint":
      return WHOLE_NUMBER.test(text) && BigInt(text) < 2n ** 64n && BigInt(text) >= -(2n ** 63n);
    case "char":
    case "charList":
      return text.length === 1 || values?.includes(text) === true;
    default: {
      const bytes = latin1Bytes(text) ?? new Uint8Array();
      const field = new Field("", { tag, name, format, ...(limits.precision && { precision: limits.precision }) });
      return isWellFormed(field, bytes, 0, bytes.length) || values?.includes(text) === true;
    }
  }
}

/** The wire text of what a constructor takes for this member; `undefined` for anything else. */
export function toText({ field: { format, type }, limits }: Member, value: unknown): string | undefined {
  if (value instanceof Uint8Array) return format === "data" ? latin1Text(value) : undefined;
  if (format === "data") return undefined;
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime()) || isLocalTime(type)) return undefined;
    return formatTime(value, format, limits.precision?.[0] ?? 3);
  }
  if (Array.isArray(value)) return isList(format) ? value.join(" ") : undefined;
  if (typeof value === "number") return exactDecimal(value);
  return typeof value === "string" || typeof value === "bigint" || typeof value === "boolean"
    ? toWire(value)
    : undefined;
}

/** The layout's share of the contents, by property and in the form that messages hold. */
export function toValues(layout: Layout, contents: Contents): Values {
  const values: Values = {};
  for (const member of layout.members) {
    const content = contents.get(member.field.tag);
    if (content === undefined) continue;
    values[member.property] =
      typeof content === "string" ? fromText(member, content) : content.map((entry) => toValues(member.group!, entry));
  }
  return values;
}

function fromText({ field }: Member, text: string): unknown {
  switch (field.format) {
    case "boolean":
      return text === "Y";
    case "int":
    case "unsigned":
      return Number(text);
    case "bigint":
      return BigInt(text);
    case "list":
    case "charList":
      return text.split(" ");
    case "data":
      return latin1Bytes(text);
    default:
      return text;
  }
}
