import { type Extent, NEEDS_MORE, type Opening, type OrMore, type Place } from "./found.js";
import { type Piece, joinings } from "./joinings.js";
import { matchAt, toExpression } from "./separators.js";

const NEXT_LINE = /(?:\r\n?|\n)([^\r\n]*)/y;
/** Not `58=FIX.4.4`. */
const NEXT_MESSAGE = /(?<!\D5)8=FIXT?\.\d/;
/** How many lines without a field may pass, where BodyLength promises no more. */
const MAX_PLAIN_LINES = 8;
/** Enough of the text so far to hold a separator and a checksum. */
const RECENT = 32;

interface Line extends Piece {
  readonly end: number;
  readonly hasField: boolean;
}

/**
 * A message that its line does not finish goes on in the next lines: up to a checksum, or as long as they hold fields.
 * `undefined` if it does not go on.
 */
export function wrappedExtent(opening: Opening, lineEnd: number, bodyLength: number): OrMore<Extent | undefined> {
  const gathered = gather(opening, lineEnd, bodyLength);
  if (gathered === NEEDS_MORE) return gathered;
  const { hasChecksum } = gathered;
  const lines = hasChecksum ? gathered.lines : whileFieldsGoOn(gathered.lines, opening.separator);
  if (lines.length === 1) return undefined;
  const { end } = lines.at(-1)!;
  const pieces = lines.filter(({ text }) => text !== "");
  return { readings: joinings(pieces, opening.text.slice(opening.start, end), opening.separator), end, hasChecksum };
}

function gather(
  opening: Opening,
  lineEnd: number,
  bodyLength: number,
): OrMore<{ lines: Line[]; hasChecksum: boolean }> {
  const { text, start, lineStart, separator, isFinal } = opening;
  const cut = toExpression(separator);
  const field = new RegExp(`^\\d*=|${cut}(?:\\d+=|$)`);
  const type = new RegExp(`(?:^|${cut}|[^\\w.])35=`);
  const checksum = new RegExp(`${cut}10=(?:\\d{3}|\\*{3})(?=${cut}|$|[^\\w:.])`, "g");
  const withoutMargin = marginRemover(opening);
  const first = text.slice(start, lineEnd);
  const lines: Line[] = [{ ...pieceOf(first, lineEnd - lineStart), end: lineEnd, hasField: true }];
  let [recent, hasType, plainLines] = [first.trimEnd().slice(-RECENT), type.test(first), 0];
  for (let at = lineEnd; plainLines <= MAX_PLAIN_LINES || at - start < bodyLength; at = NEXT_LINE.lastIndex) {
    const whole = matchAt(NEXT_LINE, text, at)?.[1];
    const next = whole?.search(NEXT_MESSAGE) ?? -1;
    if (!isFinal && next < 0 && (whole === undefined || NEXT_LINE.lastIndex === text.length)) return NEEDS_MORE;
    if (whole === undefined) break;
    const own = next < 0 ? whole : whole.slice(0, next);
    const end = NEXT_LINE.lastIndex - (whole.length - own.length);
    const piece = pieceOf(withoutMargin(own), whole.length);
    const joint = jointOf(recent, piece, lines.at(-1)!, opening);
    const joined = recent + (joint ?? "") + piece.text;
    const isSplitTag = /^35=/.test(piece.text) && new RegExp(`${cut}\\d+$`).test(recent);
    if (hasType && !isSplitTag && type.test(piece.text)) break;
    if (matchAt(checksum, joined, Math.max(0, recent.length - separator.length - 5)) !== null) {
      const after = joined.length - checksum.lastIndex;
      const last = { ...piece, text: piece.text.slice(0, piece.text.length - after), after: "", joint };
      lines.push({ ...last, end: end - piece.after.length - after, hasField: true });
      return { lines, hasChecksum: true };
    }
    if (next >= 0) break;
    const hasField = field.test((joint ?? "") + piece.text);
    lines.push({ ...piece, joint, end, hasField });
    plainLines = hasField ? 0 : plainLines + 1;
    hasType ||= type.test(joined);
    recent = joined.slice(-RECENT);
  }
  return { lines, hasChecksum: false };
}

function pieceOf(line: string, width: number): Piece {
  // Not `trim`, which also takes the byte A0 of a letter in UTF-8.
  let [from, to] = [0, line.length];
  while (line[from] === " " || line[from] === "\t") from++;
  while (to > from && (line[to - 1] === " " || line[to - 1] === "\t")) to--;
  return { before: line.slice(0, from), text: line.slice(from, to), after: line.slice(to), width, joint: undefined };
}

/** Later lines repeat the logger's prefix with another time, or the first line's quote marks. */
export function marginRemover({ text, start, lineStart, prefixStart }: Place): (line: string) => string {
  const shapeOf = (prefix: string): string => prefix.replace(/\d/g, "0");
  const shape = prefixStart === lineStart ? shapeOf(text.slice(lineStart, start)) : "";
  const marks = /^[ \t>#]*/.exec(text.slice(lineStart, start))![0].replace(/\s/g, "").length;
  const quoting = new RegExp(marks === 0 ? "^(?:> )*" : `^(?:[ \\t]*[>#]){0,${marks}}`);
  return (line) =>
    /\w\W/.test(shape) && shapeOf(line.slice(0, shape.length)) === shape
      ? line.slice(shape.length)
      : line.replace(quoting, "");
}

/** What stands for a line break between fields or in a tag. `undefined` inside a value, where a blank may be lost. */
function jointOf(recent: string, piece: Piece, previous: Piece, { separator, isByLine }: Opening): string | undefined {
  const core = separator.trim();
  const startsField = /^\d+=/.test(piece.text);
  if (isByLine) return startsField ? separator : undefined;
  const isInTag = new RegExp(`(?:^|${toExpression(separator)})\\d+$`).test(recent) && /^\d*=/.test(piece.text);
  if (core === "") {
    if (isInTag && previous.after === "") return "";
    return startsField || (/^\d+$/.test(piece.text) && previous.after !== "") ? separator : undefined;
  }
  if (recent.endsWith(core)) return piece.text === "" ? "" : separator.slice(separator.indexOf(core) + core.length);
  if (piece.text.startsWith(core)) return separator.slice(0, separator.indexOf(core));
  return isInTag || /\d=$/.test(recent) ? "" : undefined;
}

/** Without a checksum to end on, only lines that plainly go on with the message are taken. */
function whileFieldsGoOn(lines: readonly Line[], separator: string): Line[] {
  let count = 1;
  for (let index = 1; index < lines.length; index++) {
    const { text, hasField, before } = lines[index]!;
    const previous = lines[index - 1]!;
    if (text === "" || (!hasField && previous.text.endsWith(separator.trim() || separator))) break;
    const isWrapped = previous.width === lines[index - 2]?.width || before !== "";
    if (hasField || (index === count && isWrapped && !/\s/.test(text))) count = index + 1;
  }
  return lines.slice(0, count);
}
