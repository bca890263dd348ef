import { latin1Text } from "../../../../src/text/ascii.js";

/** The part of a log that is held, as text of one character a byte, with its lines counted. */
export class LogWindow {
  text = "";
  /** The line that counting has reached, and where it starts. */
  line = 1;
  lineStart = 0;
  /** The latest chunk, which is the end of the text. */
  #chunk: Uint8Array = new Uint8Array(0);
  #counted = 0;
  #lineFeed = -1;
  #carriageReturn = -1;
  readonly #withSoh = new Map<number, { readonly bytes: Uint8Array; readonly text: string }>();

  append(chunk: Uint8Array): void {
    this.text += latin1Text(chunk);
    this.#chunk = chunk;
    this.#withSoh.clear();
    this.#lineFeed = this.#carriageReturn = -1;
  }

  drop(count: number): void {
    this.text = this.text.slice(count);
    this.#counted = Math.max(this.#counted - count, 0);
    this.lineStart = 0;
    this.#chunk = new Uint8Array(0);
    this.#lineFeed = this.#carriageReturn = -1;
  }

  /** The first line break that is not yet counted, or else the end of the text. */
  get nextBreak(): number {
    if (this.#lineFeed < this.#counted) this.#lineFeed = this.#find("\n");
    if (this.#carriageReturn < this.#counted) this.#carriageReturn = this.#find("\r");
    return Math.min(this.#lineFeed, this.#carriageReturn);
  }

  countLinesTo(position: number): void {
    for (let at = this.nextBreak; at < position; at = this.nextBreak) {
      this.#counted = at + 1;
      if (at !== this.#lineFeed && this.text.charCodeAt(at + 1) === 0x0a) continue;
      this.line++;
      this.lineStart = at + 1;
    }
  }

  /** A stretch with SOH for the separator of this code. */
  wireAt(start: number, end: number, separator: number): string {
    const offset = this.text.length - this.#chunk.length;
    if (separator === 1) return this.text.slice(start, end);
    if (start < offset) return this.text.slice(start, end).replaceAll(String.fromCharCode(separator), "\x01");
    return this.#chunkWithSoh(separator).text.slice(start - offset, end - offset);
  }

  /** The same as bytes, where that takes no copy for each message. */
  bytesAt(start: number, end: number, separator: number): Uint8Array | undefined {
    const offset = this.text.length - this.#chunk.length;
    if (start < offset) return undefined;
    const bytes = separator === 1 ? this.#chunk : this.#chunkWithSoh(separator).bytes;
    return new Uint8Array(bytes.buffer, bytes.byteOffset + start - offset, end - start);
  }

  #chunkWithSoh(separator: number): { readonly bytes: Uint8Array; readonly text: string } {
    let chunk = this.#withSoh.get(separator);
    if (chunk !== undefined) return chunk;
    const bytes = new Uint8Array(this.#chunk);
    for (let at = 0; at < bytes.length; at++) if (bytes[at] === separator) bytes[at] = 1;
    this.#withSoh.set(separator, (chunk = { bytes, text: latin1Text(bytes) }));
    return chunk;
  }

  #find(character: string): number {
    const at = this.text.indexOf(character, this.#counted);
    return at < 0 ? this.text.length : at;
  }
}
