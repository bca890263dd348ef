import * as ascii from "../../text/ascii.js";
import type { Opening } from "../dialect.js";
import type { Field } from "../field.js";
import { TRAILER_BYTES } from "../read/frame.js";

const { EQUALS, MINUS, POINT, SOH, ZERO, checksum } = ascii;

const SLAB_BYTES = 32 * 1024;
/** The digits of the largest BodyLength or tag, and the byte after them. */
const NUMBER_BYTES = 11;
/** Room for a field besides its text: a tag, a number, and a word written past its end. */
const FIELD_BYTES = 2 * NUMBER_BYTES + 4;
const MSG_TYPE_WORD = (ZERO + 3) | ((ZERO + 5) << 8) | (EQUALS << 16);
const MSG_TYPE_SUM = ZERO + 3 + ZERO + 5 + EQUALS + SOH;
const CHECKSUM_WORD = (ZERO + 1) | (ZERO << 8) | (EQUALS << 16);

// Messages are written one after another into a shared slab and handed out as views, as Node's Buffer pool does: an
// array of its own for each would cost more than the encoding.
const NO_SPACE = /* @__PURE__ */ new ArrayBuffer(0);
const slab = { buffer: NO_SPACE, bytes: new Uint8Array(NO_SPACE), view: new DataView(NO_SPACE), used: 0 };

/** The bytes of one message as it is written. The body comes first; tags 8 and 9 are put before it at the end. */
export class Output {
  declare bytes: Uint8Array;
  declare at: number;
  declare view: DataView;
  declare private capacity: number;
  declare private start: number;
  /** Kept as the bytes go in, since reading fresh bytes back by words stalls the processor. */
  declare private sum: number;
  declare private buffer: ArrayBuffer;
  declare private readonly opening: Opening;

  constructor(opening: Opening) {
    this.bytes = slab.bytes;
    this.view = slab.view;
    this.buffer = slab.buffer;
    this.capacity = slab.bytes.length;
    this.at = this.start = slab.used;
    this.opening = opening;
    this.sum = opening.sum;
    this.reserve(opening.length + NUMBER_BYTES);
    this.at += opening.length + NUMBER_BYTES;
  }

  msgType(type: string): void {
    if (type.length !== 1) return this.field("35=", type);
    this.reserve(FIELD_BYTES);
    const { view, at } = this;
    view.setInt32(at, MSG_TYPE_WORD | (type.charCodeAt(0) << 24), true);
    view.setUint8(at + 4, SOH);
    this.advance(at + 5, MSG_TYPE_SUM + type.charCodeAt(0));
  }

  /** Writes nothing, and gives false, if the text holds the delimiter or is not ASCII. */
  asciiField(field: Field, text: string): boolean {
    const { length } = text;
    const at = this.prefix(field, length);
    const { view } = this;
    // Negative once a character is below 2, and above 0x7f once one is not ASCII.
    let seen = 0;
    let sum = field.frameSum;
    let index = 0;
    for (const last = (length - 4) | 0; index <= last; index = (index + 4) | 0) {
      const first = text.charCodeAt(index);
      const second = text.charCodeAt((index + 1) | 0);
      const third = text.charCodeAt((index + 2) | 0);
      const fourth = text.charCodeAt((index + 3) | 0);
      const word = first | (second << 8) | (third << 16) | (fourth << 24);
      seen |= first | second | third | fourth | ((word - 0x02020202) & 0x80808080);
      sum = (sum + first + second + third + fourth) | 0;
      view.setInt32((at + index) | 0, word, true);
    }
    for (; index < length; index = (index + 1) | 0) {
      const code = text.charCodeAt(index);
      seen |= code | (code - 2);
      sum = (sum + code) | 0;
      view.setUint8((at + index) | 0, code);
    }
    if (seen >>> 0 > 0x7f) return false;
    view.setUint8((at + length) | 0, SOH);
    this.advance((at + length + 1) | 0, sum);
    return true;
  }

  /** Writes nothing, and gives false, if the text is no decimal. */
  decimalField(field: Field, text: string): boolean {
    const { length } = text;
    const at = this.prefix(field, length);
    const { view } = this;
    let sum = field.frameSum;
    let signs = 0;
    let points = 0;
    for (let index = 0; index < length; index++) {
      const code = text.charCodeAt(index);
      if ((code - ZERO) >>> 0 > 9) {
        if (code === POINT) points++;
        else if (code === MINUS && index === 0) signs++;
        else return false;
      }
      sum = (sum + code) | 0;
      view.setUint8((at + index) | 0, code);
    }
    if (points > 1 || points + signs === length) return false;
    view.setUint8((at + length) | 0, SOH);
    this.advance((at + length + 1) | 0, sum);
    return true;
  }

  byteField(field: Field, code: number): void {
    const at = this.prefix(field, 0);
    this.view.setUint16(at, code | (SOH << 8), true);
    this.advance((at + 2) | 0, (field.frameSum + code) | 0);
  }

  /** For a small whole number without a sign. */
  intField(field: Field, value: number): void {
    if (value < 10) return this.byteField(field, ZERO + value);
    let end = this.prefix(field, 0) + 2;
    for (let bound = 100; bound <= value; bound *= 10) end++;
    this.digitsBefore(end, value);
    this.advance(end + 1, field.frameSum);
  }

  /** For text known to be ASCII. */
  field(prefix: string, text: string): void {
    this.reserve(text.length + FIELD_BYTES);
    this.ascii(prefix);
    this.ascii(text);
    this.ascii("\x01");
  }

  rawField(prefix: string, value: Uint8Array): void {
    this.reserve(prefix.length + value.length + 1);
    this.ascii(prefix);
    this.bytes.set(value, this.at);
    this.advance(this.at + value.length, checksum(value, 0, value.length));
    this.ascii("\x01");
  }

  /** Frames the body. Until this is called the space stays free for the next message. */
  finish(): Uint8Array {
    this.reserve(FIELD_BYTES);
    const { bytes, view, opening, at: bodyEnd } = this;
    const bodyStart = this.start + opening.length + NUMBER_BYTES;
    const start = this.digitsBefore(bodyStart - 1, bodyEnd - bodyStart) - opening.length;
    const { words, length } = opening;
    for (let index = 0; index < words.length; index++) {
      view.setInt32(start + Math.min(4 * index, length - 4), words[index]!, true);
    }

    const sum = (this.sum + SOH) & 0xff;
    const hundreds = (sum / 100) | 0;
    const tens = ((sum - hundreds * 100) / 10) | 0;
    view.setInt32(bodyEnd, CHECKSUM_WORD | ((ZERO + hundreds) << 24), true);
    view.setInt32(bodyEnd + 4, (ZERO + tens) | ((ZERO + (sum % 10)) << 8) | (SOH << 16), true);
    if (bytes === slab.bytes) slab.used = bodyEnd + TRAILER_BYTES;
    return new Uint8Array(this.buffer, start, bodyEnd + TRAILER_BYTES - start);
  }

  private advance(to: number, sum: number): void {
    this.at = to;
    this.sum = (this.sum + sum) & 0xff;
  }

  /** Writes `44=` with room for `length` bytes more, and gives the place of the value. The cursor stays. */
  private prefix(field: Field, length: number): number {
    if (((this.at + length + FIELD_BYTES) | 0) > this.capacity) this.grow(length + FIELD_BYTES);
    const { view, at } = this;
    view.setInt32(at, field.prefixLow, true);
    if (field.prefixLength > 4) this.longPrefix(field);
    return (at + field.prefixLength) | 0;
  }

  private longPrefix({ prefix, prefixHigh }: Field): void {
    this.view.setInt32(this.at + 4, prefixHigh, true);
    for (let index = 8; index < prefix.length; index++) this.bytes[this.at + index] = prefix.charCodeAt(index);
  }

  /** Writes the delimiter at `end` and the digits before it, sums the digits, and gives their start. */
  private digitsBefore(end: number, value: number): number {
    const { view } = this;
    let at = end | 0;
    let rest = value >>> 0;
    view.setUint8(at, SOH);
    do {
      const tens = (rest / 10) >>> 0;
      const digit = (ZERO + rest - Math.imul(tens, 10)) | 0;
      view.setUint8((at = (at - 1) | 0), digit);
      this.sum = (this.sum + digit) & 0xff;
      rest = tens;
    } while (rest > 0);
    return at;
  }

  private ascii(text: string): void {
    const { bytes, at } = this;
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
    this.advance(at + text.length, ascii.sumOf(text));
  }

  private reserve(count: number): void {
    if (this.at + count > this.capacity) this.grow(count);
  }

  private grow(count: number): void {
    const written = this.bytes.subarray(this.start, this.at);
    this.capacity = Math.max(SLAB_BYTES, 2 * (written.length + count));
    this.buffer = new ArrayBuffer(this.capacity);
    this.bytes = new Uint8Array(this.buffer);
    this.view = new DataView(this.buffer);
    this.bytes.set(written);
    this.start = 0;
    this.at = written.length;
    if (this.capacity === SLAB_BYTES)
      Object.assign(slab, { buffer: this.buffer, bytes: this.bytes, view: this.view, used: 0 });
  }
}
