import { latin1Bytes, latin1Text } from "../text/ascii.js";

/** `utf8` counts columns in characters, and `utf8-bytes` in bytes. */
export type RecordEncoding = "latin1" | "utf8" | "utf8-bytes";

/** What the lines of one file share. */
export interface SourceFile {
  /** The delimiter in use, which a spreadsheet may have changed. */
  delimiter: string | undefined;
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

/** The bytes of a line, as a string. Only a line that came as a string can hold what Latin-1 lacks. */
export function bytesOf(text: string, encoding: RecordEncoding): string {
  return encoding === "utf8" || /[^\0-\xff]/.test(text) ? toUtf8(text) : text;
}
