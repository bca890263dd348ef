import { secretTagsOf } from "../../fix/secret-tags.js";
import type { Venue } from "../../fix/venue.js";
import { EQUALS, SOH, hasTextAt, latin1Text } from "../../text/ascii.js";
import { Masker } from "../../text/secrets.js";

/** A line end in a peer's text would pass for a line of ours. */
const IS_CONTROL = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number((byte < 0x20 && byte !== SOH) || byte === 0x7f),
);

/** Three bytes as an index. Five bits of each are enough to tell digits, SOH and a space apart. */
const indexOf = (first: number, second: number, third: number): number =>
  ((first & 31) << 10) | ((second & 31) << 5) | (third & 31);
const INDEXES = 1 << 15;

/** Tells the messages that a log may take as they are. It sees every one, so it reads them once, as bytes. */
export class Screen {
  static readonly #known = new WeakMap<Venue, Screen>();
  readonly masker: Masker;
  /** By the three bytes before a `=`, whether a secret's tag may end there. The masker has the last word. */
  readonly #suspects = new Uint8Array(INDEXES);

  static of(venue: Venue): Screen {
    if (!Screen.#known.has(venue)) Screen.#known.set(venue, new Screen(secretTagsOf(venue)));
    return Screen.#known.get(venue)!;
  }

  private constructor(secretTags: ReadonlySet<number>) {
    this.masker = new Masker(secretTags);
    for (const end of [" ", ...[...secretTags].map((tag) => String(tag).slice(-3))]) {
      const [first, second, third] = Buffer.from(end.padStart(3));
      for (let index = indexOf(first!, second!, third!); index < INDEXES; index += 32 ** end.length)
        this.#suspects[index] = 1;
    }
  }

  /** It has no secret, and no control character. */
  passes(bytes: Uint8Array): boolean {
    const suspects = this.#suspects;
    let hasControl = 0;
    let isSuspect = 0;
    for (let at = 0, { length } = bytes; at < length; at++) {
      const byte = bytes[at]!;
      hasControl |= IS_CONTROL[byte]!;
      if (byte === EQUALS && at > 2) isSuspect |= suspects[indexOf(bytes[at - 3]!, bytes[at - 2]!, bytes[at - 1]!)]!;
    }
    return hasControl === 0 && (isSuspect === 0 || !this.masker.mayHoldSecret(latin1Text(bytes)));
  }
}

/** MsgType is the third field. */
export function isHeartbeat(bytes: Uint8Array): boolean {
  return hasTextAt(bytes, bytes.indexOf(SOH, bytes.indexOf(SOH) + 1), "\x0135=0\x01");
}
