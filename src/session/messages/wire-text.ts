import { Tag } from "../../fix/tags.js";
import { secretTagsOf } from "../../fix/secret-tags.js";
import { MASK, Masker } from "../../text/secrets.js";
import { printable } from "../../text/printable.js";
import { checksum, latin1Text } from "../../text/ascii.js";
import { lengthTagsOfVenue } from "../../fix/read/framer.js";
import type { Venue } from "../../fix/venue.js";

/** What must be known of a dictionary to work on a message's text without decoding it. */
export interface Lexicon {
  readonly secretTags: ReadonlySet<number>;
  readonly masker: Masker;
  readonly lengthTags: ReadonlySet<number>;
}

const lexicons = new WeakMap<object, Lexicon>();

export function lexiconOf(venue: Pick<Venue, "layouts" | "dialect">): Lexicon {
  let lexicon = lexicons.get(venue);
  if (lexicon !== undefined) return lexicon;
  const secretTags = secretTagsOf(venue);
  lexicons.set(venue, (lexicon = { secretTags, masker: new Masker(secretTags), lengthTags: lengthTagsOfVenue(venue) }));
  return lexicon;
}

/** Visits each field, from its tag to its delimiter. The tag is `NaN` where the field does not start with one. */
export function eachField(
  text: string,
  lexicon: Lexicon,
  visit: (tag: number, start: number, end: number) => void,
): void {
  let dataLength = 0;
  for (let start = 0; start < text.length;) {
    let at = start;
    let tag = 0;
    for (let digit; (digit = text.charCodeAt(at) - 0x30) >= 0 && digit <= 9; at++) tag = tag * 10 + digit;
    if (at === start || text[at] !== "=") tag = Number.NaN;
    let end = text[at + 1 + dataLength] === "\x01" && dataLength > 0 ? at + 1 + dataLength : text.indexOf("\x01", at);
    if (end < 0) end = text.length;
    dataLength = lexicon.lengthTags.has(tag) ? Number(text.slice(at + 1, end)) : 0;
    visit(tag, start, end);
    start = end + 1;
  }
}

/** A message as a log may show it. */
export function maskedText(bytes: Uint8Array, lexicon: Lexicon): string {
  const text = latin1Text(bytes);
  let masked = "";
  let hasSecret = false;
  eachField(text, lexicon, (tag, start, end) => {
    // Text without a tag may be the rest of a secret that held the delimiter.
    if (Number.isNaN(tag)) masked += `${MASK}|`;
    // The checksum would give away the sum of a secret's bytes.
    else if (lexicon.secretTags.has(tag) || (hasSecret && tag === Tag.CheckSum)) {
      masked += `${tag}=${MASK}|`;
      hasSecret = true;
    } else {
      const field = text.slice(start, end);
      const valueStart = field.indexOf("=") + 1;
      const shown = field.slice(0, valueStart) + lexicon.masker.value(tag, field.slice(valueStart));
      hasSecret ||= shown !== field;
      masked += `${shown}|`;
    }
  });
  return printable(masked);
}

/**
 * Takes out the fields with these tags and puts the added ones after MsgSeqNum. Every other byte of the body stays as it
 * is. `added` is given the SendingTime that the message had.
 */
export function withFieldsReplaced(
  bytes: Uint8Array,
  lexicon: Lexicon,
  tags: ReadonlySet<number>,
  added: (sendingTime: string | undefined) => string,
): Uint8Array {
  const text = latin1Text(bytes);
  let [upToNumber, rest, keptFrom] = ["", "", 0];
  let sendingTime: string | undefined;
  eachField(text, lexicon, (tag, start, end) => {
    if (tag === Tag.SendingTime) sendingTime = text.slice(start + 3, end);
    if (tag === Tag.BodyLength) keptFrom = end + 1;
    else if (tag === Tag.MsgSeqNum && upToNumber === "") {
      [upToNumber, rest, keptFrom] = [rest + text.slice(keptFrom, end + 1), "", end + 1];
    } else if (tag === Tag.CheckSum || tags.has(tag)) {
      rest += text.slice(keptFrom, start);
      keptFrom = end + 1;
    }
  });
  return framed(text, upToNumber + added(sendingTime) + rest);
}

/** Puts a body between the BeginString of `original` and a new checksum. */
export function framed(original: string, body: string): Uint8Array {
  const beginString = original.slice(0, original.indexOf("\x01"));
  const bytes = Buffer.from(`${beginString}\x019=${body.length}\x01${body}10=000\x01`, "latin1");
  bytes.write(String(checksum(bytes, 0, bytes.length - 7)).padStart(3, "0"), bytes.length - 4, "latin1");
  return bytes;
}
