import { latin1Text } from "../../text/ascii.js";
import type { RecordSource } from "../source.js";

/** A piece of input twice over: bytes are fastest to test, and a string to cut values from. */
export interface Chunk {
  readonly text: string;
  /** The code of each character; 255 for any above that. */
  readonly codes: Uint8Array;
  /** The same codes, to be read four at a time. */
  readonly words: DataView;
  readonly isAscii: boolean;
}

export function chunkOfBytes(bytes: Uint8Array, start: number, end: number): Chunk {
  // Never a Buffer, so that the loops over it meet one kind of array.
  const codes = new Uint8Array(bytes.buffer, bytes.byteOffset + start, end - start);
  const words = new DataView(codes.buffer, codes.byteOffset, codes.length);
  let bits = 0;
  let at = 0;
  for (const last = codes.length - 16; at <= last; at += 16)
    bits |=
      words.getInt32(at, true) |
      words.getInt32(at + 4, true) |
      words.getInt32(at + 8, true) |
      words.getInt32(at + 12, true);
  for (; at < codes.length; at++) bits |= codes[at]!;
  return { text: latin1Text(codes), codes, words, isAscii: (bits & 0x80808080) === 0 };
}

export function chunkOfText(text: string): Chunk {
  const codes = new Uint8Array(text.length);
  let bits = 0;
  for (let at = 0; at < text.length; at++) bits |= codes[at] = Math.min(text.charCodeAt(at), 0xff);
  return { text, codes, words: new DataView(codes.buffer), isAscii: bits < 0x80 };
}

/** Text copied from a page or a mail has no-break spaces for its blanks. In UTF-8, that byte is part of a letter. */
export function chunkOfSource({ text, encoding }: RecordSource): Chunk {
  return chunkOfText(encoding === "utf8-bytes" ? text : text.replaceAll("\xa0", " "));
}
