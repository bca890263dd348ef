import { isUtf8 } from "node:buffer";
import { createRequire } from "node:module";
import type * as Sniffer from "encoding-sniffer";
import { utf16Of } from "../source/utf16.js";

/** Loaded late: its tables take longer to load than most dictionaries do, and UTF-8 needs none. */
const sniffer = (): typeof Sniffer => createRequire(import.meta.url)("encoding-sniffer") as typeof Sniffer;

/** Valid UTF-8 is that, whatever it declares. Other bytes go by their mark or XML declaration, or are Windows-1252. */
export function textOf(bytes: Buffer): string {
  const utf16 = utf16Of(bytes);
  if (utf16 !== undefined || isUtf8(bytes)) return new TextDecoder(utf16).decode(bytes);
  // A comment may stand before the declaration, and an editor keeps "UTF-8" in it when it saves as something else.
  const declared = sniffer().getEncoding(bytes.subarray(Math.max(0, bytes.indexOf("<?xml"))));
  return sniffer().decodeBuffer(bytes, { userEncoding: declared === "UTF-8" ? "windows-1252" : declared });
}
