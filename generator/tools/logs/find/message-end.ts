import { type DataTags, dataEnd } from "../wire-fields.js";
import { type Extent, NEEDS_MORE, type Opening, type OrMore } from "./found.js";
import { advance, matchAt, toExpression } from "./separators.js";
import { wrappedExtent } from "./wrapped.js";

interface Syntax {
  /** Whatever may end a message, or hide its end. */
  readonly landmark: RegExp;
  readonly bodyLength: RegExp;
  readonly checksum: RegExp;
  readonly laterField: RegExp;
  /** Whichever comes first of a MsgType, a checksum and the end of the line. */
  readonly typeOrEnd: RegExp;
}

/** Enough to see a checksum and what follows it. */
const LOOKAHEAD = 48;
const OTHER_MESSAGE = /8=FIX|[\r\n]35=/;
const BROKEN_CHECKSUM = /\d{0,2} *(?=[\r\n])/y;
/** A log has a few separators, unless it is noise. */
const MAX_SYNTAXES = 64;

/** Finds where logged messages end. BodyLength is only a hint, since a logged message may have a wrong one. */
export class EndFinder {
  readonly #dataTags: DataTags;
  readonly #syntaxes = new Map<string, Syntax>();

  constructor(dataTags: DataTags) {
    this.#dataTags = dataTags;
  }

  find(opening: Opening): OrMore<Extent> {
    const { text, start, separator, isFinal, isFramed } = opening;
    const syntax = this.#syntaxOf(separator);
    let hasType = text.startsWith("35=", start);
    let hasBeginString = isFramed;
    for (let at = start + 1; ;) {
      const found = matchAt(syntax.landmark, text, at);
      if (found === null) return isFinal ? cutShort(opening, text.length) : NEEDS_MORE;
      const [whole, checksum, type, dataLength, lineEnd] = found;
      at = found.index + whole.length;
      if (checksum !== undefined) {
        const extent = atChecksum(opening, syntax, at);
        if (extent !== undefined) return extent;
      } else if (type !== undefined) {
        if (hasType && !isFramed) return cutShort(opening, found.index + separator.length);
        hasType = true;
      } else if (dataLength !== undefined) {
        const next = afterData(opening, syntax, text.indexOf("=", at) + 1, dataLength);
        if (next === NEEDS_MORE) return next;
        at = next ?? at;
      } else if (lineEnd !== undefined) return acrossLines(opening, syntax, found.index);
      else {
        // A BeginString that no MsgType follows starts no new message. It belongs to this one, and is out of order.
        const next = hasBeginString ? undefined : matchAt(syntax.typeOrEnd, text, at);
        if (next === null && !isFinal) return NEEDS_MORE;
        if (hasBeginString || next?.[1] !== undefined || !text.endsWith(separator, found.index))
          return cutShort(opening, found.index);
        hasBeginString = true;
      }
    }
  }

  #syntaxOf(separator: string): Syntax {
    let syntax = this.#syntaxes.get(separator);
    if (syntax !== undefined) return syntax;
    const cut = toExpression(separator);
    const pairs = [...this.#dataTags].map(([lengthTag, dataTag]) => `${lengthTag}=\\d{1,9}${cut}${dataTag}=`);
    const data = `(?=${pairs.join("|")})\\d+=(\\d+)`;
    syntax = {
      landmark: new RegExp(
        `${cut}(?:(10=)|((?:9=\\d{1,9}${cut})?35=)|${data})|([\\r\\n])|8=FIX[\\w.]{0,16}${cut}9=`,
        "g",
      ),
      bodyLength: new RegExp(`(?:8=[\\w.]{0,20}${cut})?9=(\\d{1,12})${cut}`, "y"),
      checksum: new RegExp(`\\d{0,3}(?=8=FIX)|\\*{3}|\\w{0,8}?(?=${cut})|\\d{0,8}`, "y"),
      laterField: new RegExp(`${cut}(?!(?:8|9|35)=)\\d{1,9}=`, "y"),
      typeOrEnd: new RegExp(`${cut}(?:(35=)|10=)|[\\r\\n]|8=FIX`, "g"),
    };
    if (this.#syntaxes.size >= MAX_SYNTAXES) this.#syntaxes.clear();
    this.#syntaxes.set(separator, syntax);
    return syntax;
  }
}

/** The message, if this checksum is its end and not a field in its middle. */
function atChecksum(opening: Opening, syntax: Syntax, digits: number): OrMore<Extent | undefined> {
  const { text, start, separator, isFinal, isFramed } = opening;
  const end = digits + matchAt(syntax.checksum, text, digits)![0].length;
  const extent = { readings: [text.slice(start, end) + separator], end, hasChecksum: end - digits >= 3 };
  if (end - digits === 3 && text.startsWith(separator, end) && declaredEnd(opening, syntax) === digits) return extent;
  if (!isFinal && text.length - digits < LOOKAHEAD && !/[\r\n]/.test(text.slice(digits))) return NEEDS_MORE;
  if (matchAt(BROKEN_CHECKSUM, text, digits) !== null) return acrossLines(opening, syntax, BROKEN_CHECKSUM.lastIndex);
  return isFramed && matchAt(syntax.laterField, text, end) !== null ? undefined : extent;
}

function cutShort({ text, start, separator }: Opening, end: number): Extent {
  return { readings: [withoutTail(text.slice(start, end), separator)], end, hasChecksum: false };
}

/** A message without its checksum. What follows its last separator is the log's, unless a field starts there. */
function withoutTail(logged: string, separator: string): string {
  const tailStart = logged.lastIndexOf(separator) + separator.length;
  const hasTail = tailStart < separator.length || /^\w/.test(logged.slice(tailStart));
  return hasTail ? logged.trimEnd() + separator : logged.slice(0, tailStart);
}

function declaredBody({ text, start }: Opening, syntax: Syntax): { start: number; length: number } | undefined {
  const found = matchAt(syntax.bodyLength, text, start);
  return found === null ? undefined : { start: start + found[0].length, length: Number(found[1]) };
}

/** Where the checksum's digits start, if BodyLength leads straight to them. */
function declaredEnd(opening: Opening, syntax: Syntax): number | undefined {
  const { text, separator } = opening;
  const body = declaredBody(opening, syntax);
  if (body === undefined) return undefined;
  const end = advance(text, body.start, body.length, separator);
  return text.startsWith(`${separator}10=`, end - separator.length) ? end + 3 : undefined;
}

/** The end of a data field. A wrong length that happens to reach a separator must not swallow later messages. */
function afterData(opening: Opening, syntax: Syntax, start: number, length: string): OrMore<number | undefined> {
  const { text, separator, isFinal } = opening;
  const body = declaredBody(opening, syntax);
  const reachesTo = (from: number, count: number): boolean =>
    isFinal || advance(text, from, count + 4, separator) + separator.length <= text.length;
  if (Number(length) > (body?.length ?? Infinity)) return undefined;
  if (!reachesTo(start, Number(length))) return NEEDS_MORE;
  const end = dataEnd(text, start, length, separator);
  if (end === undefined) return undefined;
  const data = text.slice(start, end) + separator;
  if (body === undefined) return OTHER_MESSAGE.test(data) ? undefined : end;
  if (!OTHER_MESSAGE.test(data) && !data.includes(`${separator}10=`)) return end;
  if (!reachesTo(body.start, body.length)) return NEEDS_MORE;
  return (declaredEnd(opening, syntax) ?? 0) > end ? end : undefined;
}

function acrossLines(opening: Opening, syntax: Syntax, lineEnd: number): OrMore<Extent> {
  const extent = wrappedExtent(opening, lineEnd, declaredBody(opening, syntax)?.length ?? 0);
  if (extent === NEEDS_MORE) return extent;
  if (extent === undefined) return cutShort(opening, lineEnd);
  return { ...extent, readings: extent.readings.map((reading) => withoutTail(reading, opening.separator)) };
}
