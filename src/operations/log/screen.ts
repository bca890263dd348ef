import { secretTagsOf } from "../../fix/secret-tags.js";
import type { Venue } from "../../fix/venue.js";
import { EQUALS, SOH, hasTextAt, latin1Text } from "../../text/ascii.js";
import { Masker } from "../../text/secrets.js";

/** A line end in a peer's text would pass for a line of ours. */
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0\x02-\x1f\x7f]/;

const inEachByte = (byte: number): number => (byte * 0x01010101) | 0;
const TOP_BITS = inEachByte(0x80);
const LOW_BITS = inEachByte(0x7f);
const ONES = inEachByte(1);
const ALL_SOH = inEachByte(SOH);
const ALL_EQUALS = inEachByte(EQUALS);
/** Added to a byte, it sets the top bit from a space up. */
const FROM_SPACE = inEachByte(0x80 - 0x20);

/** A message is copied between two words of filling, so that it can be read four bytes at a time. */
const WORD = 4;
const FILLING = inEachByte(0x2a);
const copy = new Uint8Array(4096);
const words = new DataView(copy.buffer);

/** The last three bytes of a word as an index. Five bits of each tell digits, SOH and a space apart. */
const indexOf = (word: number): number => ((word >> 6) & 0x7c00) | ((word >> 3) & 0x3e0) | (word & 0x1f);
const INDEXES = 1 << 15;

/** Tells the messages that a log may take as they are: those with no secret and no control character. */
export class Screen {
  static readonly #known = new WeakMap<Venue, Screen>();
  readonly masker: Masker;
  /** By the three bytes before a `=`, whether a secret's tag may end there. */
  readonly #suspects = new Uint8Array(INDEXES);

  static of(venue: Venue): Screen {
    if (!Screen.#known.has(venue)) Screen.#known.set(venue, new Screen(secretTagsOf(venue)));
    return Screen.#known.get(venue)!;
  }

  private constructor(secretTags: ReadonlySet<number>) {
    this.masker = new Masker(secretTags);
    for (const end of [" ", ...[...secretTags].map((tag) => String(tag).slice(-3))]) {
      const first = indexOf(Buffer.from(end.padStart(WORD)).readInt32BE());
      for (let index = first; index < INDEXES; index += 32 ** end.length) this.#suspects[index] = 1;
    }
  }

  passes(bytes: Uint8Array): boolean {
    if (bytes.length <= copy.length - 2 * WORD && !this.#isSuspect(bytes)) return true;
    const text = latin1Text(bytes);
    return !CONTROL.test(text) && !this.masker.mayHoldSecret(text);
  }

  /** Clears most messages several times faster than the patterns do, which would be half of what a log costs. */
  #isSuspect(bytes: Uint8Array): boolean {
    const suspects = this.#suspects;
    const end = WORD + bytes.length;
    copy.set(bytes, WORD);
    words.setInt32(end, FILLING);
    let controls = 0;
    let tags = 0;
    for (let at = WORD; at < end; at += WORD) {
      // Each sum leaves its answer for a byte in that byte's top bit.
      const low = words.getInt32(at) & LOW_BITS;
      controls |= (~(low + FROM_SPACE) & ((low ^ ALL_SOH) + LOW_BITS)) | (low + ONES);
      for (let equals = ~((low ^ ALL_EQUALS) + LOW_BITS) & TOP_BITS; equals !== 0;) {
        const bit = Math.clz32(equals);
        tags |= suspects[indexOf(words.getInt32(at + (bit >> 3) - WORD))]!;
        equals ^= 1 << (31 - bit);
      }
    }
    return (controls & TOP_BITS) !== 0 || tags !== 0;
  }
}

/** MsgType is the third field. */
export function isHeartbeat(bytes: Uint8Array): boolean {
  return hasTextAt(bytes, bytes.indexOf(SOH, bytes.indexOf(SOH) + 1), "\x0135=0\x01");
}
