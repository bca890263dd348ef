import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type * as Sniffer from "encoding-sniffer";

/** Loaded late: its tables take longer to load than most dictionaries do, and UTF-8 needs none. */
const sniffer = (): typeof Sniffer => createRequire(import.meta.url)("encoding-sniffer") as typeof Sniffer;

/** The byte order of UTF-16, with a mark or without: our formats start in ASCII, which then has a zero beside it. */
export function utf16Of([first, second]: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  if ((first === 0) !== (second === 0)) return first === 0 ? "utf-16be" : "utf-16le";
  return first === 0xff && second === 0xfe ? "utf-16le" : first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

/** Valid UTF-8 is that, whatever it declares. Other bytes go by their mark or XML declaration, or are Windows-1252. */
export function textOf(bytes: Buffer): string {
  const utf16 = utf16Of(bytes);
  if (utf16 !== undefined || isUtf8(bytes)) return new TextDecoder(utf16).decode(bytes);
  // A comment may stand before the declaration, and an editor keeps "UTF-8" in it when it saves as something else.
  const declared = sniffer().getEncoding(bytes.subarray(Math.max(0, bytes.indexOf("<?xml"))));
  return sniffer().decodeBuffer(bytes, { userEncoding: declared === "UTF-8" ? "windows-1252" : declared });
}
