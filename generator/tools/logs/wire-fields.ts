import { Tag } from "../../../src/fix/tags.js";
import { SOH, advance } from "./find/separators.js";

/** The tag of each data field, by the tag of its length. */
export type DataTags = ReadonlyMap<number, number>;

/** The tags around a message, which a logger may leave out. MsgType (35) is not among them. */
export const ENVELOPE_TAGS: readonly (number | undefined)[] = [Tag.BeginString, Tag.BodyLength, Tag.CheckSum];

/** One field as it stands in a message, well-formed or not. */
export interface WireField {
  /** Absent where the field does not start with a tag number and `=`. */
  readonly tag: number | undefined;
  /** What follows the `=`; for a malformed field, all of it. */
  readonly value: string;
}

const TAG = /[1-9]\d{0,8}=/y;

/** Cuts a message into fields without judging them. Data whose length is right may hold the separator. */
export function splitFields(text: string, dataTags: DataTags, separator = SOH, most = Infinity): WireField[] {
  const fields: WireField[] = [];
  for (let at = 0; at < text.length && fields.length < most;) {
    TAG.lastIndex = at;
    const tag = TAG.test(text) ? Number(text.slice(at, TAG.lastIndex - 1)) : undefined;
    const start = tag === undefined ? at : TAG.lastIndex;
    const previous = fields.at(-1);
    const isData = tag !== undefined && previous?.tag !== undefined && dataTags.get(previous.tag) === tag;
    const found =
      (isData ? dataEnd(text, start, previous.value, separator) : undefined) ?? text.indexOf(separator, start);
    const end = found < 0 ? text.length : found;
    fields.push({ tag, value: text.slice(start, end) });
    at = end + separator.length;
  }
  return fields;
}

/** The value of the first field with this tag. */
export function valueOf(wire: string, tag: number): string | undefined {
  const name = `${tag}=`;
  const at = wire.startsWith(name) ? 0 : wire.indexOf(SOH + name) + 1 || undefined;
  return at === undefined ? undefined : wire.slice(at + name.length, wire.indexOf(SOH, at));
}

/** A separator inside the data may stand for SOH, or for itself. */
export function dataEnd(text: string, start: number, length: string, separator: string): number | undefined {
  if (!/^\d+$/.test(length)) return undefined;
  const ends = [advance(text, start, Number(length), separator), start + Number(length)];
  return ends.find((end) => text.startsWith(separator, end));
}
