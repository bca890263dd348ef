// What is read: a paste, a file or an example.
import type { Sender } from "../../../../../src/fix/policy.js";
import { fromUtf8 } from "../../../../../src/records/source.js";
import { latin1Text } from "../../../../../src/text/ascii.js";
import { utf16Of } from "../../../../source/utf16.js";
import { MAX_LOG_MEGABYTES } from "../../log-limits.js";

export type Content = string | Uint8Array;

export interface Source {
  readonly content: Content;
  readonly fileName?: string | undefined;
  /** An example brings its own dictionary and sender, which do not outlast it. */
  readonly example?: { readonly id: string; readonly from?: Sender | undefined };
}

/** Its message is for the reader, who is then given the command to use. */
export class Refusal extends Error {}

export function checkSize(bytes: number): void {
  if (bytes > MAX_LOG_MEGABYTES * 1e6)
    throw new Refusal(`That is over ${MAX_LOG_MEGABYTES} MB, which is all that this page takes.`);
}

export async function contentOf(file: File): Promise<Content> {
  checkSize(file.size);
  const head = latin1Text(new Uint8Array(await file.slice(0, 4).arrayBuffer()));
  if (["PK\x03\x04", "PK\x07\x08"].includes(head))
    throw new Refusal("That is a zip archive, which this page does not open.");
  const bytes = new Uint8Array(await (head.startsWith("\x1f\x8b") ? gunzipped(file) : file.arrayBuffer()));
  const utf16 = utf16Of(bytes);
  return utf16 === undefined ? bytes : new TextDecoder(utf16).decode(bytes);
}

async function gunzipped(file: File): Promise<ArrayBuffer> {
  const reader = file.stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const refuse = (): never => {
    throw new Refusal("The compressed file is damaged, cut short or in several parts.");
  };
  const chunks: BlobPart[] = [];
  for (let size = 0; ;) {
    const { value } = await reader.read().catch(refuse);
    if (value === undefined) return new Blob(chunks).arrayBuffer();
    checkSize((size += value.length));
    chunks.push(value);
  }
}

export function linesOf(content: Content): string[] {
  const bytes = typeof content === "string" ? undefined : latin1Text(content);
  return (bytes === undefined ? (content as string) : (fromUtf8(bytes) ?? bytes)).split(/\r\n?|\n/);
}

const CHUNK = 16 * 1024;

/** No chunk ends between the halves of a character. */
export function chunksOf(content: Content): Content[] {
  const chunks: Content[] = [];
  for (let at = 0; at < content.length; at += chunks.at(-1)!.length) {
    if (typeof content !== "string") chunks.push(content.subarray(at, at + CHUNK));
    else chunks.push(content.slice(at, at + CHUNK + Number((content.codePointAt(at + CHUNK - 1) ?? 0) > 0xffff)));
  }
  return chunks;
}
