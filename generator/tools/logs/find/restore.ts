import { Tag } from "../../../../src/fix/tags.js";
import { fromUtf8 } from "../../../../src/records/source.js";
import { type DataTags, type WireField, splitFields } from "../wire-fields.js";
import { hasRightChecksum, isProven, missingBytes } from "./framing.js";
import { SOH, isProse } from "./separators.js";

export interface RestoreRules {
  readonly dataTags: DataTags;
  readonly secrets: ReadonlySet<number>;
  /** The log came as text, so its bytes outside ASCII may have been others on the wire. */
  readonly isTranscoded: boolean;
}

/** Beyond this, a message is taken as it stands. */
const MAX_RESTORED_LENGTH = 1 << 20;
/** The most fields that are tried as part of a value. Each try is one more chance for a wrong checksum to match. */
const MAX_FALSE_FIELDS = 3;
const ENTITIES: Readonly<Record<string, string>> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const LETTER_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** What loggers do to values, undone. */
const UNESCAPES: readonly ((wire: string) => string)[] = [
  (wire) => wire.replace(/\\x([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16))),
  (wire) =>
    wire.replace(/\\(?:x|u00)([\da-f]{2})|\\(.)/gi, (_, hex?: string, letter = "") =>
      hex === undefined
        ? (LETTER_ESCAPES[letter as string] ?? (letter as string))
        : String.fromCharCode(parseInt(hex, 16)),
    ),
  (wire) => wire.replace(/&(amp|lt|gt|quot|apos);/g, (_, name: string) => ENTITIES[name]!),
  (wire) => wire.replaceAll('""', '"'),
];

/** The readings of a wrapped message that best agree with its BodyLength and CheckSum, as they were on the wire. */
export function bestReadings(readings: readonly string[], separator: string, rules: RestoreRules): string[] {
  const wires = readings.map((reading) => restore(reading, separator, rules));
  if (wires.length === 1) return wires;
  const proven = wires.filter(isProven);
  if (proven.length > 0) return proven;
  const joined = wires.filter((wire, index) => index === 0 || !/[\r\n]/.test(wire));
  return joined.toSorted((a, b) => Number(missingBytes(b) === 0) - Number(missingBytes(a) === 0));
}

/**
 * A logged message as it was on the wire. A `|` in a value looks like a separator, and a logger may have escaped or
 * transcoded the text, so other readings are tried. Only a right checksum makes one of them win over the plain one.
 */
function restore(logged: string, separator: string, rules: RestoreRules): string {
  const plain = separator === SOH ? logged : logged.replaceAll(separator, SOH);
  if (logged.length > MAX_RESTORED_LENGTH || hasRightChecksum(plain)) return plain;
  const hasChecksum = plain.startsWith(`${SOH}10=`, plain.length - 8);
  if (!hasChecksum && !isProse(separator)) return plain;
  const fields = separator === SOH ? [] : splitFields(logged, rules.dataTags, separator);
  const readings =
    separator === SOH
      ? [plain]
      : [SOH, separator].flatMap((inData) => [SOH, separator].map((gap) => joined(fields, separator, inData, gap)));
  const mayBeLatin1 = rules.isTranscoded || separator !== SOH;
  return (
    readings.find((wire) => hasRightChecksum(wire)) ??
    [...new Set(readings)]
      .flatMap((wire) => [wire, ...(mayBeLatin1 ? inLatin1(wire) : [])])
      .flatMap((wire) => [wire, ...UNESCAPES.map((unescape) => unescape(wire))])
      .find(isProven) ??
    withFalseFields(fields, separator, rules).find(isProven) ??
    (isProse(separator) ? joined(fields, separator, SOH, separator) : plain)
  );
}

function inLatin1(wire: string): string[] {
  const text = /[\x80-\xff]/.test(wire) ? fromUtf8(wire) : undefined;
  return text === undefined || /[^\0-\xff]/.test(text) ? [] : [text];
}

/**
 * Readings in which later fields are part of a value. A password such as `Hun;2=Secret`, or a text that quotes a field,
 * otherwise seems to end at the separator inside it.
 */
function withFalseFields(fields: readonly WireField[], separator: string, { secrets }: RestoreRules): string[] {
  const mayHoldFields = (tag = 0): boolean => secrets.has(tag) || (tag === Tag.Text && isProse(separator));
  const index = fields.findIndex(({ tag }) => mayHoldFields(tag));
  const after = fields.flatMap(({ tag }, at) => (at > index && tag !== undefined && tag !== Tag.CheckSum ? at : []));
  if (index < 0) return [];
  return after.slice(0, MAX_FALSE_FIELDS).map((last) => {
    const asText = fields.map(({ tag, value }, at) =>
      at > index && at <= last && tag !== undefined ? { tag: undefined, value: `${tag}=${value}` } : { tag, value },
    );
    return joined(asText, separator, SOH, separator);
  });
}

function joined(fields: readonly WireField[], separator: string, inData: string, beforeStray: string): string {
  const parts = fields.map(({ tag, value }) =>
    tag === undefined ? beforeStray + value : `${SOH}${tag}=${value.replaceAll(separator, inData)}`,
  );
  return parts.join("").slice(1) + SOH;
}
