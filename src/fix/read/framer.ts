import { EQUALS, SOH, ZERO, hasTextAt, isDigit } from "../../text/ascii.js";
import { MAX_MESSAGE_BYTES } from "../dialect.js";
import type { Layout } from "../layout.js";
import type { Problem, Reason } from "../problem.js";
import { STANDARD_DATA_TAGS } from "../tags.js";
import type { Venue } from "../venue.js";
import { countOf } from "../../text/wording.js";

/** A whole message, whose checksum and fields are for `decode` to judge, or a stretch of the stream that is none. */
export type Framed =
  { readonly ok: true; readonly bytes: Uint8Array } | { readonly ok: false; readonly problem: Problem };

export interface FramerOptions {
  /** Supplies the size limit, and the tags of the venue's own data fields. */
  readonly venue?: Pick<Venue, "dialect" | "layouts"> | undefined;
  readonly maxMessageBytes?: number | undefined;
}

const START = "8=FIX";
/** Tags 8 and 9 of any real message fit in this. */
const MAX_OPENING_BYTES = 48;
/** `|10=123|8=FIX` */
const SEAM_BYTES = 13;
const NEEDS_MORE = -1;
const NO_MATCH = -2;

/** Cuts a byte stream into messages, however it is split, and finds the next message after garbage. */
export class Framer {
  readonly #limit: number;
  readonly #lengthTags: ReadonlySet<number>;
  #buffer: Uint8Array = new Uint8Array(0);
  #start = 0;
  #end = 0;
  /** The part of `#buffer` that holds input. */
  #input: Uint8Array = this.#buffer;
  #bodyLength = 0;
  #garbage = 0;
  /** The bytes being skipped belong to a message that has been reported. */
  #reported = false;
  #scanned = 0;
  #lastLengthTag = -1;

  constructor({ venue, maxMessageBytes }: FramerOptions = {}) {
    this.#limit = maxMessageBytes ?? venue?.dialect.maxMessageBytes ?? MAX_MESSAGE_BYTES;
    this.#lengthTags = venue === undefined ? new Set(STANDARD_DATA_TAGS.keys()) : lengthTagsOfVenue(venue);
  }

  /** Takes the next chunk. Messages may be views of it, so a caller that reuses the chunk must finish with them first. */
  push(chunk: Uint8Array): Framed[] {
    const borrowed = this.#start === this.#end;
    if (borrowed) this.#moveTo(chunk, chunk.length);
    else this.#append(chunk);
    const found = this.#cut(false);
    if (borrowed && this.#start < this.#end) this.#reallocate(0);
    return found;
  }

  /** Says that the stream has ended, and gives what was held back. */
  end(): Framed[] {
    const found = this.#cut(true);
    this.#flushGarbage(found);
    return found;
  }

  #cut(atEnd: boolean): Framed[] {
    const found: Framed[] = [];
    const input = (this.#input =
      this.#end === this.#buffer.length ? this.#buffer : this.#buffer.subarray(0, this.#end));
    while (this.#start < input.length) {
      const bodyStart = this.#matchOpening();
      if (bodyStart === NEEDS_MORE && !atEnd) break;
      if (bodyStart < 0) {
        const byte = input[this.#start++];
        if (byte !== 0x0a && byte !== 0x0d) this.#garbage++;
        continue;
      }
      this.#flushGarbage(found);
      const bodyEnd = bodyStart + this.#bodyLength;
      const end = this.#matchTrailer(bodyEnd);
      if (bodyEnd + 7 - this.#start > this.#limit) {
        this.#refuse(
          found,
          "message-too-large",
          `BodyLength (9) is ${this.#bodyLength}, and maxMessageBytes is ${this.#limit}`,
        );
      } else if (end >= 0) {
        found.push({ ok: true, bytes: input.subarray(this.#start, end) });
        this.#start = end;
      } else if (end === NO_MATCH || this.#runsIntoNextMessage(bodyStart)) {
        this.#refuse(
          found,
          "incorrect-body-length",
          `BodyLength (9) is ${this.#bodyLength}, but the CheckSum (10) is not there`,
        );
      } else if (atEnd) this.#refuse(found, "incorrect-body-length", "The input ends before the message does");
      else break;
    }
    return found;
  }

  /** Where the body starts, after `8=FIX…|9=n|`. */
  #matchOpening(): number {
    const input = this.#input;
    const bound = this.#start + MAX_OPENING_BYTES;
    let at = this.#expect(this.#start, START);
    if (at < 0) return at;
    while (at < input.length && at < bound && input[at] !== SOH && input[at] !== EQUALS) at++;
    if ((at = this.#expect(at, "\x019=")) < 0) return at;
    const digitsStart = at;
    for (this.#bodyLength = 0; at < bound && isDigit(input[at]); at++)
      this.#bodyLength = this.#bodyLength * 10 + input[at]! - ZERO;
    return at === digitsStart && at < input.length ? NO_MATCH : this.#expect(at, "\x01");
  }

  /** Where the message ends, after `|10=nnn|`. */
  #matchTrailer(bodyEnd: number): number {
    let at = this.#expect(bodyEnd - 1, "\x0110=");
    if (at < 0) return at;
    while (at < bodyEnd + 6 && at < this.#input.length && this.#input[at] !== SOH) at++;
    return this.#expect(at, "\x01");
  }

  #expect(at: number, text: string): number {
    for (let index = 0; index < text.length; index++) {
      if (at + index >= this.#input.length) return NEEDS_MORE;
      if (this.#input[at + index] !== text.charCodeAt(index)) return NO_MATCH;
    }
    return at + text.length;
  }

  /**
   * A BodyLength that is too large would hold back the messages behind it until enough bytes came. A trailer followed by
   * a new message gives it away, unless a data field came first, which may hold anything. No byte is looked at twice.
   */
  #runsIntoNextMessage(bodyStart: number): boolean {
    const input = this.#input;
    for (let at = Math.max(this.#scanned, bodyStart - 1); at + SEAM_BYTES <= input.length; this.#scanned = ++at) {
      if (input[at] !== SOH) continue;
      let tag = 0;
      for (let digit = at + 1; digit < at + 10 && isDigit(input[digit]); digit++) tag = tag * 10 + input[digit]! - ZERO;
      if (this.#lengthTags.has(tag)) this.#lastLengthTag = at;
      else if (tag === 10 && this.#lastLengthTag < this.#start && hasTextAt(input, at + 7, `\x01${START}`)) return true;
    }
    return false;
  }

  #refuse(found: Framed[], reason: Reason, message: string): void {
    found.push({ ok: false, problem: { reason, tag: 9, path: "", message } });
    this.#start++;
    this.#reported = true;
  }

  #flushGarbage(found: Framed[]): void {
    if (this.#garbage > 0 && !this.#reported) {
      const message = `Skipped ${countOf(this.#garbage, "byte")} that belong to no message`;
      found.push({ ok: false, problem: { reason: "garbled", tag: undefined, path: "", message } });
    }
    this.#garbage = 0;
    this.#reported = false;
  }

  #append(chunk: Uint8Array): void {
    if (this.#end + chunk.length > this.#buffer.length) this.#reallocate(chunk.length);
    this.#buffer.set(chunk, this.#end);
    this.#end += chunk.length;
  }

  /** Always a new buffer, since messages already given out are views of the old one. */
  #reallocate(room: number): void {
    const held = this.#buffer.subarray(this.#start, this.#end);
    const buffer = new Uint8Array(2 * held.length + room);
    buffer.set(held);
    this.#moveTo(buffer, held.length);
  }

  #moveTo(buffer: Uint8Array, end: number): void {
    this.#scanned = Math.max(0, this.#scanned - this.#start);
    this.#lastLengthTag = Math.max(-1, this.#lastLengthTag - this.#start);
    this.#buffer = buffer;
    this.#start = 0;
    this.#end = end;
  }
}

// A listener makes a framer for every connection, and a large dictionary has many thousands of fields.
const lengthTagsByVenue = new WeakMap<object, ReadonlySet<number>>();

export function lengthTagsOfVenue(venue: NonNullable<FramerOptions["venue"]>): ReadonlySet<number> {
  let tags = lengthTagsByVenue.get(venue);
  if (tags === undefined) {
    const layouts = [...venue.layouts, ...Object.values(venue.dialect.headers)];
    lengthTagsByVenue.set(venue, (tags = lengthTagsOf(layouts, new Set(STANDARD_DATA_TAGS.keys()), new Set())));
  }
  return tags;
}

function lengthTagsOf(layouts: readonly Layout[], tags: Set<number>, seen: Set<Layout>): Set<number> {
  for (const layout of layouts) {
    if (seen.has(layout)) continue;
    seen.add(layout);
    for (const { format, firstTag, entry } of layout.fields) {
      if (format === "data") tags.add(firstTag);
      else if (entry !== undefined) lengthTagsOf([entry], tags, seen);
    }
  }
  return tags;
}
