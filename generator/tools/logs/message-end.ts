import { ANY_SEPARATOR, advance, toExpression } from "./separators.js";
import { type DataTags, dataEnd } from "./wire-fields.js";

/** The part of a log that is at hand, and where a message starts in it. */
export interface Opening {
  readonly text: string;
  readonly start: number;
  readonly separator: string;
  /** What stands before the message on its line. */
  readonly prefix: string;
  /** No more text will come, or no more may be held. */
  readonly isFinal: boolean;
}

/** A message with the log's separators, and where the search for the next one starts. */
export interface Extent {
  readonly logged: string;
  readonly end: number;
}

/** The answer depends on text that has not arrived. */
export const NEEDS_MORE = Symbol("needs more");
type OrMore<Result> = Result | typeof NEEDS_MORE;

interface Syntax {
  /** Whatever may end a message, or hide its end. */
  readonly landmark: RegExp;
  readonly bodyLength: RegExp;
  readonly checksum: RegExp;
  readonly laterField: RegExp;
}

/** Enough to see a checksum and what follows it. */
const LOOKAHEAD = 48;
const OTHER_MESSAGE = new RegExp(`8=FIX[\\w.]{0,16}(?:${ANY_SEPARATOR})|[\\r\\n]35=`);
const LINE_END = /\r\n?|\n/g;

/** Finds where logged messages end. BodyLength is only a witness, since a log is where wrong ones turn up. */
export class EndFinder {
  readonly #dataTags: DataTags;
  readonly #syntaxes = new Map<string, Syntax>();

  constructor(dataTags: DataTags) {
    this.#dataTags = dataTags;
  }

  find(opening: Opening): OrMore<Extent> {
    const { text, start, separator, isFinal } = opening;
    const syntax = this.#syntaxOf(separator);
    const isFramed = text.startsWith("8=", start);
    let hasType = text.startsWith("35=", start);
    for (let at = start + 2; ;) {
      const found = matchAt(syntax.landmark, text, at);
      if (found === null) return isFinal ? cutShort(opening, text.length) : NEEDS_MORE;
      const [whole, checksum, type, dataLength, lineEnd] = found;
      at = found.index + whole.length;
      if (checksum !== undefined) {
        if (!isFinal && text.length - at < LOOKAHEAD && matchAt(LINE_END, text, at) === null) return NEEDS_MORE;
        at += matchAt(syntax.checksum, text, at)![0].length;
        if (isFramed && matchAt(syntax.laterField, text, at) !== null) continue;
        return { logged: text.slice(start, at) + separator, end: at };
      } else if (type !== undefined) {
        if (hasType && !isFramed) return cutShort(opening, found.index + separator.length);
        hasType = true;
      } else if (dataLength !== undefined) {
        const next = afterData(opening, syntax, text.indexOf("=", at) + 1, dataLength);
        if (next === NEEDS_MORE) return next;
        at = next ?? at;
      } else if (lineEnd !== undefined) return acrossLines(opening, syntax, found.index);
      else return cutShort(opening, found.index);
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
      checksum: new RegExp(`\\d{0,3}(?=8=FIX)|\\w{0,8}(?=${cut})|\\d{0,8}`, "y"),
      laterField: new RegExp(`${cut}(?!(?:8|9|35)=)\\d{1,9}=`, "y"),
    };
    this.#syntaxes.set(separator, syntax);
    return syntax;
  }
}

function matchAt(expression: RegExp, text: string, at: number): RegExpExecArray | null {
  expression.lastIndex = at;
  return expression.exec(text);
}

/** A message without its checksum. Brackets and blanks after its last separator are the log's. */
function cutShort({ text, start, separator }: Opening, end: number): Extent {
  const logged = text.slice(start, end);
  const tailStart = logged.lastIndexOf(separator) + separator.length;
  const hasTail = tailStart < separator.length || /\w/.test(logged.slice(tailStart));
  return { logged: hasTail ? logged.trimEnd() + separator : logged.slice(0, tailStart), end };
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

/** A line ends the message, unless BodyLength shows that a value holds the line break or that the log wrapped it. */
function acrossLines(opening: Opening, syntax: Syntax, lineEnd: number): OrMore<Extent> {
  const { text, start, separator, isFinal } = opening;
  const body = declaredBody(opening, syntax);
  if (body === undefined) return cutShort(opening, lineEnd);
  const rest = text.slice(lineEnd);
  const other = OTHER_MESSAGE.exec(rest)?.index;
  const trailer = rest.slice(0, other).search(new RegExp(`(?:${toExpression(separator)}|[\\r\\n ])10=\\d{3}`));
  if (trailer < 0) {
    const mayGoOn = !isFinal && other === undefined && rest.length < 4 * body.length + LOOKAHEAD;
    return mayGoOn ? NEEDS_MORE : cutShort(opening, lineEnd);
  }
  const end = text.indexOf("10=", lineEnd + trailer) + "10=000".length;
  const whole = text.slice(start, end);
  const readings = [whole, whole.replaceAll("\r\n", "\n"), unwrapped(whole, opening.prefix)];
  const logged = readings.find(
    (reading) => declaredEnd({ ...opening, text: reading, start: 0 }, syntax) === reading.length - 3,
  );
  return logged === undefined ? cutShort(opening, lineEnd) : { logged: logged + separator, end };
}

/** Joins the lines. A logger that writes each read from the socket repeats its prefix, with another time. */
function unwrapped(lines: string, prefix: string): string {
  const shapeOf = (text: string): string => text.replace(/\d/g, "0");
  const shape = shapeOf(prefix);
  const hasPrefix = (line: string, index: number): boolean =>
    index > 0 && shapeOf(line.slice(0, shape.length)) === shape;
  return lines
    .split(LINE_END)
    .map((line, index) => (hasPrefix(line, index) ? line.slice(shape.length) : line))
    .join("");
}
