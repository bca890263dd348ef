import { NEEDS_MORE, type Opening, type OrMore, type Place } from "./found.js";
import { ANY_SEPARATOR, SOH, isProse, matchAt, toExpression } from "./separators.js";
import { marginRemover } from "./wrapped.js";

/** A line break with the next line's quote marks and indentation. A wrap may put one anywhere. */
const BREAK = String.raw`[\r\n]{1,4}[ \t>#]{0,24}`;
const wrappable = (text: string): string => [...text].join(`(?:${BREAK})?`);
const ESCAPED_EQUALS = String.raw`\\+u003[dD]|%3[dD]|&#61;|&#x3[dD];`;

/** What shows that a message is here: its BeginString, also escaped or encoded, or else its MsgType or checksum. */
export const SIGN = new RegExp(
  String.raw`${wrappable("8=FIX")}|8(?:${ESCAPED_EQUALS}|=3D| = )FIX|${wrappable("35=")}|35\\+u003[dD]|10=\d{3}`,
  "g",
);

const TAG = String.raw`[1-9]\d{0,8}=`;
const WORDLESS = String.raw`(?![\w.])${ANY_SEPARATOR}`;
const FRAMED = new RegExp(
  String.raw`8=FIX(?:[\w.]{0,16}(${WORDLESS})|T?\.\d\.\d(?!\d{0,3}\W)(${ANY_SEPARATOR}))(${TAG})`,
  "y",
);
const UNFRAMED = new RegExp(String.raw`35=\w{1,8}(${WORDLESS})${TAG}`, "y");
const BY_LINE = new RegExp(String.raw`(?:8=FIX[\w.]{0,16}|35=\w{1,8})${BREAK}${TAG}(?:(?! ${TAG}).)*[\r\n]`, "y");
/** Tag 35 last, or followed by no field. The separator is then the one before it, which cannot be just anything. */
const BEFORE_TYPE = /(?: \| |[\x01|;]|\^A|<SOH>|\\u0001|\\x01|\\001|\xe2\x90\x81)$/; // eslint-disable-line no-control-regex
const ALONE = /35=\w{1,8}([\x01|])[\r\n]/y; // eslint-disable-line no-control-regex
const ORPHAN = new RegExp(String.raw`(${WORDLESS})${TAG}[^=]{1,200}?\1$`);
const LOOKAHEAD = 120;

const QUOTED_PRINTABLE = "it is quoted-printable, as in the source of a mail: copy it from the mail as it is shown";

export interface Trouble {
  readonly cause: string;
  /** Matches the rest of the stretch. */
  readonly rest: RegExp;
}

const REST_OF_LINE = /[^](?:(?!8=FIX)[^\r\n]){0,4096}/y;
const REST_OF_SOFT_LINES = /[^](?:=\r?\n|(?!8=(?:3D)?FIX)[^\r\n]){0,4096}/y;
const trouble = (cause: string, rest = REST_OF_LINE): Trouble => ({ cause, rest });

/** What the sign at this place stands for: a message, something that cannot be read, or nothing. */
export function openingAt(place: Place, given: string | undefined): OrMore<Opening | Trouble | undefined> {
  const { text, start, isFinal } = place;
  if (text[start] === "1") return orphanAt(place);
  const isFramed = text[start] === "8";
  if (!isFramed && !mayStartField(place)) return undefined;
  if (/^(?:8=3DFIX|35=3D\w)/.test(text.slice(start, start + 7))) return trouble(QUOTED_PRINTABLE, REST_OF_SOFT_LINES);
  const open = (separator: string, isByLine = false): Opening => {
    const first = isFramed || isByLine ? start : start - fieldsAtEndOf(text.slice(place.prefixStart, start), separator);
    return { ...place, start: first, separator, isFramed, isByLine };
  };
  const followsDigit = /\d/.test(text[start - 1] ?? "");
  const separatorIn = (probe: string, at = 0): string | undefined => {
    const found = matchAt(given === undefined ? (isFramed ? FRAMED : UNFRAMED) : withSeparator(given), probe, at);
    return isFramed && followsDigit && !found?.[0].endsWith("9=") ? undefined : (found?.[1] ?? found?.[2]);
  };
  const plain = separatorIn(text, start);
  if (plain !== undefined) return open(plain);
  if (!isFinal && text.length - start < LOOKAHEAD) return NEEDS_MORE;

  const [ahead = ""] = text.slice(start, start + LOOKAHEAD).split(/(?=8=FIX)/, 1);
  if (!isFramed) {
    const before = BEFORE_TYPE.exec(text.slice(Math.max(place.prefixStart, start - 8), start))?.[0];
    const isLast = before !== undefined && new RegExp(`^35=\\w{1,8}(?:${toExpression(before)}|[\\r\\n])`).test(ahead);
    const separator = isLast ? before : matchAt(ALONE, ahead, 0)?.[1];
    if (separator !== undefined) return open(separator);
  }
  const withoutMargin = marginRemover(place);
  const lines = ahead.split(/[\r\n]+/).map((line, index) => (index === 0 ? line : withoutMargin(line).trimStart()));
  const wrapped = separatorIn(lines.join(""));
  if (wrapped !== undefined) return open(wrapped);
  if (!followsDigit && matchAt(BY_LINE, ahead, 0) !== null) return open(SOH, true);
  if (!isFramed || followsDigit) return undefined;
  const spaced = separatorIn(lines.join(" "));
  return spaced === undefined ? troubleWith(ahead, given) : open(spaced);
}

function withSeparator(separator: string): RegExp {
  return new RegExp(String.raw`(?:8=FIX[\w.]{0,16}?|35=\w{1,8}?)(${toExpression(separator)})${TAG}`, "y");
}

/** `135=` is another tag, but `\x0135=` is not. */
function mayStartField({ text, start }: Place): boolean {
  return !/[\w.]$/.test(text[start - 1] ?? "") || BEFORE_TYPE.test(text.slice(Math.max(0, start - 8), start));
}

function troubleWith(ahead: string, given: string | undefined): Trouble | undefined {
  if (/^8=FIXT?[a-z]/i.test(ahead) && !ahead.startsWith("8=FIXT.")) return undefined;
  if (!/^8[\s>#]*=[\s>#]*F/.test(ahead)) return trouble('its "=" signs are escaped');
  if (ahead.startsWith("8 = ")) return trouble('it has blanks around its "=" signs');
  if (/^8=FIXT?\.\d\.\d\d+=/.test(ahead))
    return trouble("its separators are lost, as when SOH is copied from a screen: use the log file itself");
  return trouble(
    given === undefined
      ? "no separator and no further field follow 8=FIX"
      : "the separator that was given does not follow its BeginString",
  );
}

function orphanAt({ text, start, prefixStart }: Place): Trouble | undefined {
  const separator = ORPHAN.exec(text.slice(Math.max(prefixStart, start - 240), start))?.[1];
  if (separator === undefined) return undefined;
  return trouble("it is the end of a message whose start is missing", /10=\d{3}/y);
}

/** The length of the run of whole fields that ends the text. */
function fieldsAtEndOf(text: string, separator: string): number {
  if (!text.endsWith(separator)) return 0;
  const cut = toExpression(separator);
  return new RegExp(`(?<![\\w.])(?:\\d{1,9}=(?:(?!${cut}).)*${cut})+$`).exec(text)?.[0].length ?? 0;
}

const SUBJECT = /\b(?:subject|re|fwd?):/i;
/** A word of a sentence, other than one that loggers put before a message. */
const SENTENCE =
  /\b(?!(?:in|out)(?:bound|coming|going)?\b|sen[dt]|rec[ev]|message|msg|[rt]x\b)[A-Za-z][a-z]+:? ["'(]?$/;
const HEADER_TAGS = /^(?:9|10|34|49|52|56)=/;

/** A few fields in a sentence, as in the subject of a mail, only speak of a message. */
export function isMention({ text, start, prefixStart, separator, isByLine }: Opening, logged: string): boolean {
  const prefix = text.slice(prefixStart, start);
  const fields = logged.split(separator, 8).filter((field) => /^\d+=/.test(field));
  if (isByLine) return fields.length < 3;
  if (/[a-z]{2}/.test(separator)) return true;
  if (isProse(separator) && separator !== ";" && fields.length < (/\w/.test(prefix) ? 6 : 3)) return true;
  if (!SUBJECT.test(prefix) && !SENTENCE.test(prefix)) return false;
  return fields.length < 6 && fields.filter((field) => HEADER_TAGS.test(field)).length < 2;
}
