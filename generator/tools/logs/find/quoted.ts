import { fromUtf8, toUtf8 } from "../../../../src/records/source.js";
import { NEEDS_MORE, type OrMore, type Place } from "./found.js";

/** A quote that starts a value or a cell, and is still open at the end of the text. */
const OPEN_QUOTE = /(?:^|[:=,;\t[( ])"((?:[^"\\]|\\.|"")*)$/;

/** The content of a string, with one character a byte. */
export interface Unquoted {
  readonly content: string;
  /** After the closing quote. */
  readonly end: number;
}

/** Where the JSON string or CSV cell starts that this place is in. */
export function quoteBefore({ text, start, prefixStart }: Place): number | undefined {
  const prefix = text.slice(prefixStart, start);
  const inside = prefix.includes('"') ? OPEN_QUOTE.exec(prefix)?.[1] : undefined;
  return inside === undefined ? undefined : start - inside.length - 1;
}

/** The string as JSON and as CSV, where it is well-formed as such, the likelier first. */
export function unquoted({ text, lineStart, isFinal }: Place, quote: number): OrMore<Unquoted[]> {
  const ends = [closingQuote(text, quote, "\\"), closingQuote(text, quote, '"')];
  if (!isFinal && ends.includes(text.length)) return NEEDS_MORE;
  const [json, cell] = ends.map((end) => (text[end - 1] === '"' && end > quote + 1 ? text.slice(quote, end) : ""));
  const asJson = /^"?\w/.test(text.slice(ends[0], ends[0]! + 2)) ? undefined : parseJson(json!);
  const asCell = cell !== "" && /[,;\t\r\n]/.test(text[ends[1]!] ?? "\n") ? cell!.slice(1, -1) : undefined;
  const readings = [
    ...(asJson === undefined || text[ends[0]!] === '"' ? [] : [{ content: asJson, end: ends[0]! }]),
    ...(asCell === undefined ? [] : [{ content: asCell.replaceAll('""', '"'), end: ends[1]! }]),
  ];
  const isTable = /^[^{[]*[,;\t]$/.test(text.slice(lineStart, quote));
  return isTable ? readings.reverse() : readings;
}

/** Just after the closing quote; where there is none, the end of the line. */
function closingQuote(text: string, quote: number, escape: string): number {
  for (let at = quote + 1; at < text.length; at++) {
    const character = text[at];
    if (character === "\n" || character === "\r") return at;
    if (character === escape && (text[at + 1] === '"' || text[at + 1] === escape)) at++;
    else if (character === '"') return at + 1;
  }
  return text.length;
}

function parseJson(literal: string): string | undefined {
  try {
    // Some loggers leave SOH as it is, which JSON does not allow.
    return toUtf8(JSON.parse((fromUtf8(literal) ?? literal).replaceAll("\x01", "\\u0001")) as string);
  } catch {
    return undefined;
  }
}
