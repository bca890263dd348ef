import type { LoggedMessage } from "./logged-message.js";

export interface Filter {
  /** MsgTypes or names of layouts, any of which will do. */
  readonly types?: readonly string[] | undefined;
  /** Fields by tag or name. Each must be there, with one of the values that are given for it. */
  readonly fields?: readonly { readonly field: string; readonly value: string | undefined }[] | undefined;
  /** From `toTimeBound`. Both ends count, to the digit given. */
  readonly since?: string | undefined;
  readonly until?: string | undefined;
}

const TIME = String.raw`\d\d:\d\d(?::\d\d(?:\.\d+)?)?`;
const BOUND = new RegExp(String.raw`^(?:(\d{4})-?(\d\d)-?(\d\d)(?:[-T ]|$))?(${TIME})?(Z|[+-]\d\d:?\d\d)?$`);

/** A date, a time of day or both, in UTC unless a full one names its offset. `undefined` if it is none of them. */
export function toTimeBound(text: string): string | undefined {
  const [, year, month, day, time, zone = "Z"] = BOUND.exec(text) ?? [];
  const date = year === undefined ? undefined : `${year}-${month}-${day}`;
  const bound = [date, time].filter((part) => part !== undefined).join("T");
  const instant = new Date(`${date ?? "2000-01-01"}T${time ?? "00:00"}${zone}`);
  if (bound === "" || Number.isNaN(instant.getTime())) return undefined;
  if (zone === "Z") return date === undefined || instant.toISOString().startsWith(date) ? bound : undefined;
  return date === undefined || time === undefined ? undefined : instant.toISOString().slice(0, 16) + time.slice(5);
}

export function passes(message: LoggedMessage, { types, fields, since, until }: Filter): boolean {
  const name = message.layout?.kind.toLowerCase();
  if (types?.some((type) => type === message.msgType || type.toLowerCase() === name) === false) return false;
  if (since !== undefined && !(compareTime(message, since) >= 0)) return false;
  if (until !== undefined && !(compareTime(message, until) <= 0)) return false;
  return fields === undefined || hasFields(message, fields);
}

/** `NaN` for a message without a time. */
function compareTime({ time }: LoggedMessage, bound: string): number {
  if (time === undefined) return Number.NaN;
  const padded = (time.includes(".") ? time : `${time}.`).padEnd(40, "0");
  const own = (bound[2] === ":" ? padded.slice("2026-03-02T".length) : padded).slice(0, bound.length);
  return own === bound ? 0 : own < bound ? -1 : 1;
}

function hasFields(message: LoggedMessage, wanted: NonNullable<Filter["fields"]>): boolean {
  const { decoder, wire } = message;
  // Most messages are ruled out without being taken apart.
  if (wanted.every(({ value }) => value !== undefined && /^[ -~]*$/.test(value) && !wire.includes(`=${value}\x01`)))
    return false;
  const fields = decoder.fieldsOf(message);
  const isNamed = (tag: number | undefined, field: string): boolean =>
    String(tag) === field || decoder.glossary.names.get(tag ?? 0)?.toLowerCase() === field.toLowerCase();
  const met = wanted.filter(({ field, value }) =>
    fields.some((own) => (value === undefined || own.value === value) && isNamed(own.tag, field)),
  );
  return wanted.every(({ field }) => met.some((each) => each.field === field));
}
