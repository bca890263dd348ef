import { latin1Text } from "../../../src/text/ascii.js";

const SNIFFED_BYTES = 4;

/** Turns a log's chunks into text of one character a byte. UTF-16, as Windows saves it, becomes UTF-8 first. */
export class LogText {
  #head: Uint8Array | undefined = new Uint8Array(0);
  #utf16: InstanceType<typeof TextDecoder> | undefined;

  /** The bytes that were on the wire are then a matter of guesswork outside ASCII. */
  get isTranscoded(): boolean {
    return this.#utf16 !== undefined;
  }

  read(chunk: Uint8Array, isLast: boolean): string {
    const bytes = this.#head === undefined ? chunk : this.#sniff(this.#head, chunk, isLast);
    if (this.#utf16 === undefined) return latin1Text(bytes);
    return latin1Text(new TextEncoder().encode(this.#utf16.decode(bytes, { stream: !isLast })));
  }

  #sniff(head: Uint8Array, chunk: Uint8Array, isLast: boolean): Uint8Array {
    const bytes = new Uint8Array(head.length + chunk.length);
    bytes.set(head);
    bytes.set(chunk, head.length);
    this.#head = bytes.length < SNIFFED_BYTES && !isLast ? bytes : undefined;
    if (this.#head !== undefined) return new Uint8Array(0);
    const start = latin1Text(bytes.subarray(0, SNIFFED_BYTES));
    if (/^(\xff\xfe|([^\0]\0){2})/.test(start)) this.#utf16 = new TextDecoder("utf-16le");
    else if (/^(\xfe\xff|(\0[^\0]){2})/.test(start)) this.#utf16 = new TextDecoder("utf-16be");
    return start.startsWith("\xef\xbb\xbf") ? bytes.subarray(3) : bytes;
  }
}

/** Reads text of one character a byte as UTF-8; `undefined` if it is none. */
export function fromUtf8(text: string): string | undefined {
  if (!/[\x80-\xff]/.test(text)) return text;
  try {
    const bytes = Uint8Array.from(text, (character) => character.charCodeAt(0));
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}
