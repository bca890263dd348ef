/** Control characters, line separators, and the invisible marks that turn text round or hide in it. */
const UNPRINTABLE = /[\p{Cc}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;
/** Nearly every text has none, and this tells it much sooner than a replacement. */
const ANY_UNPRINTABLE = new RegExp(UNPRINTABLE.source, "u");

const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, "0");

/** Replaces each character that a terminal or an editor would obey, in the way of some notation. */
export function withUnprintableAs(text: string, escape: (code: number) => string): string {
  if (!ANY_UNPRINTABLE.test(text)) return text;
  return text.replace(UNPRINTABLE, (character) => escape(character.charCodeAt(0)));
}

/** Text from outside, as a log or a terminal may show it. */
export function printable(text: string): string {
  return withUnprintableAs(text, (code) => (code > 0xff ? `\\u${hex(code, 4)}` : `\\x${hex(code, 2)}`));
}

/** JSON on one line. `JSON.stringify` alone escapes only the characters below a space. */
export function printableJson(value: unknown): string {
  return withUnprintableAs(JSON.stringify(value), (code) => `\\u${hex(code, 4)}`);
}
