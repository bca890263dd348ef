import { EQUALS, MINUS, SOH, ZERO, latin1Text } from "../../text/ascii.js";
import { type Decimal, isDecimal } from "../../text/decimal.js";
import type { Field } from "../field.js";
import type { Frame } from "./frame.js";
import type { Values } from "../layout.js";
import { END, MALFORMED } from "./no-tag.js";
import { type DetachedGroup, readGroup } from "./read-group.js";
import type { Report } from "../report.js";
import type { Route } from "./route.js";
import { usualTimestampLength } from "../../text/time-syntax.js";
import type { Time } from "../../text/time.js";
import {
  checkLimits,
  checkList,
  checkText,
  checkValue,
  isWellFormed,
  refuse,
  refuseSyntax,
} from "../values/value-checks.js";
import { workspace } from "./workspace.js";

const MAX_TAG_DIGITS = 9;
const MAX_EXACT_DIGITS = 15;
const MAX_SMALL_DIGITS = 9;
/** A longer text would be a view of its message, and keep that alive. */
const MAX_REMEMBERED = 12;
const INTEGER = /^-?\d+$/;

const utf8 = /* @__PURE__ */ new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/**
 * A cursor over the fields of one message. Each method reads and checks the value at hand and moves to the next field.
 * A value that cannot be read is reported and returned as its text, so that the field still counts as present.
 * The result takes the type of the property that it goes to, in which TypeScript before 6 includes `undefined`.
 */
export class Reader {
  // V8 folds into the code what it finds on a prototype, but not a module's constants once a bundler has made them
  // variables. For the same reason the commonest paths spell their bytes as numbers: 1 is SOH, and 0x30 is "0".
  static {
    Object.assign(this.prototype, { workspace });
  }

  declare private readonly workspace: typeof workspace;
  declare readonly report: Report;
  declare readonly route: Route;
  declare readonly message: Values;
  declare tag: number;
  /** Where the value at hand starts. */
  declare at: number;
  declare spellings: Map<string, string> | undefined;
  declare detached: DetachedGroup[] | undefined;
  declare private readonly source: string;
  declare private readonly multibyte: boolean;
  declare private readonly end: number;
  declare private mark: number;
  /** Past `at` when a value has been read and the cursor is yet to move there. */
  declare private next: number;

  constructor(frame: Frame, report: Report, route: Route, message: Values) {
    this.message = message;
    this.report = report;
    this.route = route;
    this.tag = this.at = this.next = 0;
    this.spellings = this.detached = undefined;
    this.source = frame.text;
    this.multibyte = frame.multibyte;
    this.end = frame.end;
    this.mark = -1;
    this.moveTo(frame.start);
  }

  /**
   * Whether a field was read since the last call. A generated loop ends at the first field that it leaves alone.
   * The commonest values leave the step to the next tag to this one place, which lets V8 inline them all.
   */
  moves(): boolean {
    if (this.next <= this.at) return this.mark !== (this.mark = this.at) || this.halt();
    this.moveTo(this.next);
    this.mark = this.at;
    return true;
  }

  /** Takes the step that `moves` would, after a value was read outside a generated loop. */
  settle(): void {
    if (this.next > this.at) this.moveTo(this.next);
  }

  text<V extends string | undefined>(field: Field): V {
    const start = this.at;
    const end = this.delimiterFrom(start);
    if (end - start === 1) return this.char(field);
    if ((end - start - 1) >>> 0 >= field.plainLength || this.multibyte === true)
      return this.limitedText(field, start, end) as V;
    return this.take(start, end) as V;
  }

  char<V extends string | undefined>(field: Field): V {
    const { at } = this;
    // Below 0x80 only if the delimiter follows.
    const code = this.workspace.view.getUint16(at, true) ^ 0x100;
    if (code > 0x7f || code === 1 || field.plainCodes[code] === 0) return this.checkedText(field) as V;
    this.next = (at + 2) | 0;
    return String.fromCharCode(code) as V;
  }

  decimal<V extends Decimal | undefined>(field: Field): V {
    const { bytes } = this.workspace;
    const start = this.at;
    let end = start;
    let point = -1;
    for (let byte; (byte = bytes[end]!) !== 1; end = (end + 1) | 0) {
      if ((byte - 0x30) >>> 0 < 10) continue;
      if (byte !== 0x2e || point >= 0 || end === start) return this.unusualDecimal(field) as V;
      point = end;
    }
    if ((end - start - 1) >>> 0 >= field.plainLength) return this.checkedText(field) as V;
    this.next = (end + 1) | 0;
    return (end - start > 4 ? this.source.slice(start, end) : this.shortText(start, end)) as V;
  }

  time<V extends Time | undefined>(field: Field): V {
    const start = this.at;
    const length = usualTimestampLength(this.workspace.view, start);
    const isPlain = ((field.plainTimestamps >> length) & 1) === 1;
    return (isPlain ? this.take(start, (start + length) | 0) : this.checkedText(field)) as V;
  }

  int<V extends number | undefined>(field: Field): V {
    const { at } = this;
    const digit = this.workspace.view.getUint16(at, true) ^ 0x130;
    if (digit > 9 || field.restricted === true) return this.checkedInt(field) as V;
    this.next = (at + 2) | 0;
    return digit as V;
  }

  /** A whole number, not yet held against the field's limits. */
  count(field: Field): number | string {
    const { at } = this;
    // Below 10 only for one digit and the delimiter.
    const digit = this.workspace.view.getUint16(at, true) ^ 0x130;
    if (digit > 9) return this.longerCount(field);
    this.next = (at + 2) | 0;
    return digit;
  }

  bigint<V extends bigint | undefined>(field: Field): V {
    const text = this.skip();
    if (!INTEGER.test(text)) refuseSyntax(this.report, field, text);
    else if (text.length > 40 || BigInt(text) >= 2n ** 64n || BigInt(text) < -(2n ** 63n)) {
      refuse(this.report, "value-incorrect", field, "fit in 64 bits", text);
    } else {
      checkValue(this.report, field, this.spelt(field.prefix, BigInt(text), text));
      return BigInt(text) as V;
    }
    return text as never;
  }

  boolean<V extends boolean | undefined>(field: Field): V {
    const text = this.skip();
    if (text !== "Y" && text !== "N") {
      refuseSyntax(this.report, field, text);
      return text as never;
    }
    if (field.restricted) checkValue(this.report, field, text === "Y");
    return (text === "Y") as V;
  }

  list<V extends string>(field: Field): readonly V[] {
    const text = this.skip(field);
    const items = text.split(" ");
    checkList(this.report, field, items, text);
    return items as V[];
  }

  /** Reads the length at hand and the data that follows it. */
  data(field: Field): Uint8Array | undefined {
    const { report } = this;
    const lengthText = this.skip();
    if (this.tag !== field.tag) {
      report.fault(
        "required-tag-missing",
        field,
        `${field.label} must come right after its length (${field.firstTag})`,
      );
      return undefined;
    }
    const start = this.at;
    const end = /^\d+$/.test(lengthText) ? start + Number(lengthText) : this.end;
    if (end >= this.end || this.workspace.bytes[end] !== SOH) {
      const fault = `Tag ${field.firstTag} does not give the length of ${field.label}`;
      report.fault(lengthText === "" ? "tag-without-value" : "incorrect-data-format", field, fault, field.firstTag);
      return this.bareData();
    }
    if (end === start) refuseSyntax(report, field, "");
    else if (field.restricted) checkLimits(report, field, this.source.slice(start, end));
    this.spelt(`${field.firstTag}=`, end - start, lengthText);
    return this.takeBytes(start, end | 0);
  }

  /** Reads data of unknown length, up to the next delimiter. */
  bareData(): Uint8Array {
    return this.takeBytes(this.at, this.delimiterFrom(this.at));
  }

  group<Entry>(field: Field): readonly Entry[] {
    return readGroup(this, field) as Entry[];
  }

  /** Passes over the value at hand, and gives its text. */
  skip(field?: Field): string {
    return this.takeText(field, this.at, this.delimiterFrom(this.at));
  }

  /** Mostly a negative one. */
  private unusualDecimal(field: Field): string {
    const start = this.at;
    const end = this.delimiterFrom(start);
    const isPlain = end - start <= field.plainLength && isDecimal(this.workspace.bytes, start, end);
    return isPlain ? this.take(start, end) : this.checkedText(field);
  }

  /** Round lots come again and again, so a text of up to four bytes is looked up before a string is made for it. */
  private shortText(start: number, end: number): string {
    const { view, shortWords, shortTexts } = this.workspace;
    const word = view.getInt32(start, true) << ((start - end) << 3);
    const slot = Math.imul(word, 0x2f0b4c47) >>> 22;
    if (shortWords[slot] !== word) {
      shortWords[slot] = word;
      shortTexts[slot] = this.source.slice(start, end);
    }
    return shortTexts[slot]!;
  }

  /** The place of the next delimiter, which the end of every frame guarantees. */
  private delimiterFrom(start: number): number {
    for (let at = start; ; at = (at + 4) | 0) {
      const flipped = this.workspace.view.getInt32(at, true) ^ 0x01010101;
      // The lowest bit that this sets is the top bit of the first delimiter.
      const found = (flipped - 0x01010101) & ~flipped & 0x80808080;
      if (found !== 0) return (at + 3 - (Math.clz32(found & (0 - found)) >> 3)) | 0;
    }
  }

  private takeText(field: Field | undefined, start: number, end: number): string {
    const text = this.take(start, end);
    this.settle();
    return this.multibyte ? this.decodeUtf8(field, start, end) : text;
  }

  private take(start: number, end: number): string {
    this.next = (end + 1) | 0;
    return this.source.slice(start, end);
  }

  private takeBytes(start: number, end: number): Uint8Array {
    this.moveTo(end + 1);
    return this.workspace.bytes.slice(start, end);
  }

  /** Reads the tag that starts here. Most have two or three digits, and lie in one word with their `=`. */
  private moveTo(at: number): void {
    // Digits become 0 to 9, and "=" 13. Adding 0x76 to a byte above 9 sets its top bit.
    const word = this.workspace.view.getInt32(at, true) ^ 0x30303030;
    const notDigits = ((word + 0x76767676) | word) & 0x808080;
    const two = (word & 0xff) * 10 + ((word >> 8) & 0xff);
    if (at >= this.end) {
      this.tag = END;
      this.at = at;
    } else if (two < 10) this.moveToAnyTag(at);
    else if (notDigits === 0x800000 && (word & 0xff0000) === 0x0d0000) {
      this.tag = two;
      this.at = (at + 3) | 0;
    } else if (notDigits === 0 && word >> 24 === 0x0d) {
      this.tag = two * 10 + ((word >> 16) & 0xff);
      this.at = (at + 4) | 0;
    } else this.moveToAnyTag(at);
  }

  private moveToAnyTag(start: number): void {
    const { bytes } = this.workspace;
    let tag = 0;
    let at = start;
    while ((bytes[at]! - ZERO) >>> 0 < 10 && at - start < MAX_TAG_DIGITS) tag = tag * 10 + bytes[at++]! - ZERO;
    const wellFormed = bytes[at] === EQUALS && at > start && bytes[start] !== ZERO;
    this.tag = wellFormed ? tag : MALFORMED;
    this.at = wellFormed ? at + 1 : start;
  }

  private halt(): false {
    this.mark = -1;
    return false;
  }

  private limitedText(field: Field, start: number, end: number): string {
    if (field.format !== "text" || end === start || this.multibyte === true) return this.checkedText(field);
    const value = this.take(start, end);
    if (value === field.lastAccepted) return value;
    checkValue(this.report, field, value);
    if (value.length <= MAX_REMEMBERED && !field.secret && this.report.problems.length === 0)
      field.lastAccepted = value;
    return value;
  }

  private checkedText(field: Field): string {
    const start = this.at;
    const end = this.delimiterFrom(start);
    const value = this.takeText(field, start, end);
    checkText(this.report, field, value, isWellFormed(field, this.workspace.bytes, start, end));
    return value;
  }

  private checkedInt(field: Field): number | string {
    const value = this.count(field);
    if (
      field.restricted === true &&
      typeof value === "number" &&
      (value < 0 || value > 0x7f || field.plainCodes[value] === 0)
    )
      checkValue(this.report, field, value);
    return value;
  }

  private longerCount(field: Field): number | string {
    const { bytes } = this.workspace;
    const start = this.at;
    let end = start;
    let value = 0;
    for (let digit; (digit = bytes[end]! - 0x30) >>> 0 < 10; end = (end + 1) | 0)
      value = (Math.imul(value, 10) + digit) | 0;
    if (bytes[end] !== 1 || end === start || end - start > MAX_SMALL_DIGITS || bytes[start] === 0x30)
      return this.unusualInt(field);
    this.next = (end + 1) | 0;
    return value;
  }

  private unusualInt(field: Field): number | string {
    const text = this.skip();
    if (!INTEGER.test(text) || (text.charCodeAt(0) === MINUS && field.format !== "int"))
      refuseSyntax(this.report, field, text);
    else if (text.length > MAX_EXACT_DIGITS && !Number.isSafeInteger(Number(text))) {
      refuse(this.report, "value-incorrect", field, `be within ±${Number.MAX_SAFE_INTEGER} to be read exactly`, text);
    } else return this.spelt(field.prefix, Number(text) || 0, text);
    return text;
  }

  private spelt<V extends number | bigint>(prefix: string, value: V, text: string): V {
    if (String(value) !== text) (this.spellings ??= new Map()).set(prefix + value, text);
    return value;
  }

  private decodeUtf8(field: Field | undefined, start: number, end: number): string {
    try {
      return utf8.decode(this.workspace.bytes.subarray(start, end));
    } catch {
      if (field === undefined) this.report.add("incorrect-data-format", undefined, "", "A value is not valid UTF-8");
      else this.report.fault("incorrect-data-format", field, `${field.label} is not valid UTF-8`);
      return latin1Text(this.workspace.bytes, start, end);
    }
  }
}
