import { missingBytes } from "./framing.js";
import { SOH } from "./separators.js";

/** One line's share of a wrapped message, with the blanks around it apart. */
export interface Piece {
  readonly before: string;
  readonly text: string;
  readonly after: string;
  /** Of the whole line, with its margin. */
  readonly width: number;
  /** What joins it to the piece before, unless the break fell inside a value. */
  readonly joint: string | undefined;
}

/** Each reading costs a pass over the message, so a long one gets the plain ones only. */
const MAX_GUESSED_LENGTH = 1 << 16;
const MAX_GUESSES = 32;

/**
 * The ways to put a wrapped message together, the likeliest first. A break inside a value may stand for nothing, for
 * the blank at which a mail program broke the line, or for itself.
 */
export function joinings(pieces: readonly Piece[], raw: string, separator: string): string[] {
  const later = pieces.slice(1);
  const indent = later.reduce((least, { before }) => Math.min(least, before.length), Infinity);
  const width = pieces.reduce((most, piece) => Math.max(most, piece.width), 0);
  const seen = later.map(({ before }, index) => pieces[index]!.after + before.slice(indent));
  const join = (gap: (index: number) => string): string =>
    pieces[0]!.text + later.map(({ text, joint }, index) => (joint ?? gap(index)) + text).join("");
  const withBlanks = (breaks: readonly number[]): string => {
    const chosen = new Set(breaks);
    return join((index) => seen[index] || (chosen.has(index) ? " " : ""));
  };

  // A line that stops short of the others was broken at a blank.
  const isShort = (index: number): boolean => pieces[index]!.width < width && !pieces[index]!.text.endsWith("-");
  const open = later.flatMap(({ joint }, index) => (joint === undefined && seen[index] === "" ? index : []));
  const short = open.filter(isShort);
  const tight = withBlanks([]);
  const exact = pieces[0]!.text + later.map(({ text }, index) => seen[index]! + text).join("");
  const plain = [withBlanks(short), tight, join(() => ""), exact, raw, raw.replaceAll("\r\n", "\n")];
  if (raw.length > MAX_GUESSED_LENGTH) return [...new Set(plain)];

  const missing = missingBytes(tight.replaceAll(separator, SOH)) ?? 0;
  const byLength = choices([...short, ...open.filter((index) => !isShort(index))], missing);
  const oneOff = open
    .slice(0, MAX_GUESSES)
    .flatMap((index) => [isShort(index) ? short.filter((other) => other !== index) : [...short, index], [index]]);
  return [...new Set([plain[0]!, ...[...byLength, ...oneOff].map(withBlanks), ...plain])];
}

/** The first ways to choose so many of the items. */
function choices(items: readonly number[], count: number): number[][] {
  const all: number[][] = [];
  const extend = (chosen: number[], from: number): void => {
    if (chosen.length === count) all.push(chosen);
    else
      for (let at = from; at + count - chosen.length <= items.length && all.length < MAX_GUESSES; at++)
        extend([...chosen, items[at]!], at + 1);
  };
  if (count > 0 && count <= MAX_GUESSES) extend([], 0);
  return all;
}
