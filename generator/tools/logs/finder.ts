import { latin1Bytes } from "../../../src/text/ascii.js";
import { MAX_MESSAGE_BYTES } from "../../../src/fix/dialect.js";
import { LogText } from "./log-text.js";
import { EndFinder, NEEDS_MORE, type Opening } from "./message-end.js";
import { restore } from "./restore.js";
import { ANY_SEPARATOR, toExpression } from "./separators.js";
import type { DataTags } from "./wire-fields.js";

/** A message found in a log. */
export interface Found {
  /** The line on which it starts, from 1. */
  readonly line: number;
  /** As on the wire, with SOH; `undefined` for a message over the size limit. */
  readonly bytes: Uint8Array | undefined;
}

/** How much of a line is remembered before a message: its prefix, or fields that come before tag 35. */
const LOOKBEHIND = 1024;
/** Below this, looking at a message again with each chunk costs nothing. */
const SMALL_MESSAGE = 1 << 16;
const CUT = `(${ANY_SEPARATOR})`;
const START = new RegExp(
  [
    `8=FIX[\\w.]{0,16}${CUT}(?=9=)`,
    `(?<!\\d)8=FIX[\\w.]{0,16}${CUT}(?=[\\d\\r\\n])`,
    // A line without tag 8 is known by its MsgType, next to another field or alone.
    `(?<=^|[^\\w.]|${ANY_SEPARATOR})35=\\w{1,8}${CUT}(?=\\d{1,9}=|[\\r\\n])`,
    `${CUT}35=\\w{1,8}(?=\\4|[\\r\\n])`,
  ].join("|"),
  "g",
);

/** Finds the FIX messages in a log that arrives in chunks, holding no more than one message at a time. */
export class MessageFinder {
  readonly #dataTags: DataTags;
  readonly #limit: number;
  readonly #ends: EndFinder;
  readonly #source = new LogText();
  #text = "";
  /** Where the last message ended. */
  #at = 0;
  /** `#line` is the line at `#counted`. */
  #counted = 0;
  #line = 1;
  #lineStart = 0;
  #awaited = 0;

  constructor(dataTags: DataTags, maxMessageBytes = MAX_MESSAGE_BYTES) {
    this.#dataTags = dataTags;
    this.#limit = maxMessageBytes;
    this.#ends = new EndFinder(dataTags);
  }

  *push(chunk: Uint8Array): Generator<Found> {
    this.#text += this.#source.read(chunk, false);
    if (this.#text.length >= this.#awaited) yield* this.#scan(false);
  }

  /** Says that the log has ended, and gives what was held back. */
  *end(): Generator<Found> {
    this.#text += `${this.#source.read(new Uint8Array(0), true)}\n`;
    yield* this.#scan(true);
  }

  *#scan(atEnd: boolean): Generator<Found> {
    for (;;) {
      const opening = this.#nextOpening(atEnd);
      if (opening === undefined) return this.#wait(Math.max(this.#at, this.#text.length - LOOKBEHIND));
      const extent = this.#ends.find(opening);
      if (extent === NEEDS_MORE) return this.#wait(opening.start);
      this.#at = extent.end;
      const isCutOff = opening.isFinal && !atEnd && extent.end === this.#text.length;
      const wire = isCutOff ? "" : restore(extent.logged, opening.separator, this.#dataTags, this.#source.isTranscoded);
      yield { line: this.#line, bytes: isCutOff || wire.length > this.#limit ? undefined : latin1Bytes(wire) };
    }
  }

  #nextOpening(atEnd: boolean): Opening | undefined {
    const text = this.#text;
    START.lastIndex = this.#at;
    const found = START.exec(text);
    if (found === null) return undefined;
    const separator = (found[1] ?? found[2] ?? found[3] ?? found[4])!;
    this.#countLinesTo(found.index);
    const lineStart = Math.max(this.#lineStart, found.index - LOOKBEHIND);
    const floor = Math.max(lineStart, this.#at);
    const typeAt = found.index + (found[4]?.length ?? 0);
    const start =
      text[found.index] === "8" ? found.index : typeAt - fieldsAtEndOf(text.slice(floor, typeAt), separator);
    const isFinal = atEnd || text.length - start > this.#limit + LOOKBEHIND;
    return { text, start, separator, prefix: text.slice(lineStart, start), isFinal };
  }

  /** Lets go of what lies well before `position`. A large message is looked at again only when it has grown manyfold. */
  #wait(position: number): void {
    this.#countLinesTo(Math.min(position, this.#text.length - 1));
    const dropped = Math.max(this.#lineStart, position - LOOKBEHIND);
    this.#text = this.#text.slice(dropped);
    this.#at = Math.max(this.#at - dropped, 0);
    this.#counted -= dropped;
    this.#lineStart = 0;
    const held = this.#text.length;
    const grown = 8 * held < this.#limit ? 4 * held : this.#limit + 3 * LOOKBEHIND;
    this.#awaited = held < SMALL_MESSAGE ? 0 : grown;
  }

  #countLinesTo(position: number): void {
    const text = this.#text;
    for (let at = this.#counted; at < position; at++) {
      const code = text.charCodeAt(at);
      if (code !== 0x0a && (code !== 0x0d || text[at + 1] === "\n")) continue;
      this.#line++;
      this.#lineStart = at + 1;
    }
    this.#counted = Math.max(this.#counted, position);
  }
}

/** The length of the run of whole fields that ends the text. */
function fieldsAtEndOf(text: string, separator: string): number {
  if (!text.endsWith(separator)) return 0;
  const cut = toExpression(separator);
  return new RegExp(`(?<![\\w.])(?:\\d{1,9}=(?:(?!${cut}).)*${cut})+$`).exec(text)?.[0].length ?? 0;
}
