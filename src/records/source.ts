import { latin1Bytes, latin1Text } from "../text/ascii.js";

/** `utf8` counts columns in characters, and `utf8-bytes` in bytes. */
export type RecordEncoding = "latin1" | "windows-1252" | "utf8" | "utf8-bytes";

/** What the lines of one file share. */
export interface SourceFile {
  /** The delimiter in use, which a spreadsheet may have changed. */
  delimiter: string | undefined;
  /** Where the delimiter is no comma: known from the first number that shows it. */
  decimalMark?: "." | "," | undefined;
  /** Blank lines and Ctrl-Z after the last record; known once the file has ended. */
  tail: string;
}

/** The line that a record was read from, so that it can be written again byte for byte. */
export interface RecordSource {
  readonly line: number;
  /** One character for each column, without the line ending. */
  readonly text: string;
  readonly encoding: RecordEncoding;
  /** A byte order mark and blank lines ahead of the record. */
  readonly before: string;
  /** The line ending; empty on a last line without one. */
  readonly after: string;
  readonly file: SourceFile;
}

const utf8Decoder = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
const utf8Encoder = /* @__PURE__ */ new TextEncoder();

/** Reads a string of bytes as UTF-8; `undefined` if it is not. */
export function fromUtf8(bytes: string): string | undefined {
  const array = latin1Bytes(bytes);
  try {
    return array && utf8Decoder.decode(array);
  } catch {
    return undefined;
  }
}

/** The UTF-8 of a text, as a string of bytes. */
export function toUtf8(text: string): string {
  return latin1Text(utf8Encoder.encode(text));
}

/** What windows-1252 has for the bytes 0x80 to 0x9f. `TextDecoder` takes it for Latin-1 in some releases of Node. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function fromWindows1252(bytes: string): string {
  return bytes.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]!);
}

/** A character that windows-1252 lacks does not come back from `fromWindows1252`. */
export function toWindows1252(text: string): string {
  return text.replace(/[^\0-\xff]/g, (character) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(character)));
}

/** The bytes of a line, as a string. Only a line that came as a string can hold what Latin-1 lacks. */
export function bytesOf(text: string, encoding: RecordEncoding): string {
  if (encoding === "windows-1252") return toWindows1252(text);
  return encoding === "utf8" || /[^\0-\xff]/.test(text) ? toUtf8(text) : text;
}
