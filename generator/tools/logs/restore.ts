import { fromUtf8 } from "./log-text.js";
import { SOH } from "./separators.js";
import { type DataTags, type WireField, splitFields } from "./wire-fields.js";

/**
 * A logged message as it was on the wire. A `|` in a value or in data looks like a separator, and a log saved as UTF-16
 * has lost its bytes, so other readings are tried. Only a right checksum makes one of them win over the plain one.
 */
export function restore(logged: string, separator: string, dataTags: DataTags, isTranscoded: boolean): string {
  if (separator === SOH && !isTranscoded) return logged;
  const plain = logged.replaceAll(separator, SOH);
  if (hasRightChecksum(plain)) return plain;
  const fields = splitFields(logged, dataTags, separator);
  const readings = [SOH, separator].flatMap((inData) =>
    [SOH, separator].map((beforeStray) => joined(fields, separator, inData, beforeStray)),
  );
  const inLatin1 = isTranscoded ? readings.flatMap((reading) => fromUtf8(reading) ?? []) : [];
  return [...readings, ...inLatin1.filter((text) => !/[^\0-\xff]/.test(text))].find(hasRightChecksum) ?? plain;
}

function joined(fields: readonly WireField[], separator: string, inData: string, beforeStray: string): string {
  const parts = fields.map(({ tag, value }) =>
    tag === undefined ? beforeStray + value : `${SOH}${tag}=${value.replaceAll(separator, inData)}`,
  );
  return parts.join("").slice(1) + SOH;
}

function hasRightChecksum(wire: string): boolean {
  const end = wire.lastIndexOf(`${SOH}10=`) + 1;
  let sum = 0;
  for (let at = 0; at < end; at++) sum += wire.charCodeAt(at);
  return end > 0 && sum % 256 === parseInt(wire.slice(end + 3, end + 6), 10);
}
