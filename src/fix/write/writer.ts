import * as ascii from "../../text/ascii.js";
import type { Encoding, Field } from "../field.js";
import { METHOD_OF_FORMAT } from "../values/format-method.js";
import type { UnknownField, Values } from "../layout.js";
import type { Output } from "./output.js";
import type { Report } from "../report.js";
import type { Spellings } from "../values/spellings.js";
import { Tag } from "../tags.js";
import { MASK, STANDARD_SECRET_TAGS } from "../../text/secrets.js";
import { usualTimestampLength } from "../../text/time-syntax.js";
import {
  checkCount,
  checkLimits,
  checkList,
  checkText,
  checkValue,
  isWellFormed,
  refuse,
  refuseSyntax,
} from "../values/value-checks.js";

const { SOH, latin1Bytes, latin1Text } = ascii;

const LONE_SURROGATE = /\p{Surrogate}/u;

const EXACT_NUMBER = "be a decimal string, or a number of at most 15 significant digits";

const MAX_SMALL_INT = 2 ** 30 - 1;

/** A string that needs no check but that of its syntax. */
function isPlain(field: Field, value: unknown): value is string {
  return typeof value === "string" && (value.length - 1) >>> 0 < field.plainLength;
}

function allowsZero(field: Field): boolean {
  return Number(field.spec.min) <= 0 || field.lists(0);
}

/** Writes and checks values. It trusts none of them, since plain JavaScript can pass anything. */
export class Writer {
  declare readonly report: Report;
  declare private readonly output: Output;
  declare private readonly encoding: Encoding;
  declare private readonly spellings: Spellings | undefined;

  constructor(output: Output, report: Report, encoding: Encoding, spellings?: Spellings) {
    this.report = report;
    this.output = output;
    this.encoding = encoding;
    this.spellings = spellings;
  }

  text(field: Field, value: unknown): void {
    if (field.secret === true && value === MASK) this.refuseMask(field);
    else if (!isPlain(field, value) || !this.output.asciiField(field, value)) this.char(field, value);
  }

  char(field: Field, value: unknown): void {
    const code = typeof value === "string" && value.length === 1 ? value.charCodeAt(0) : SOH;
    if (code > SOH && code < 0x80 && field.plainCodes[code] === 1) this.output.byteField(field, code);
    else this.checkedText(field, value, "a string");
  }

  decimal(field: Field, value: unknown): void {
    if (isPlain(field, value) && this.output.decimalField(field, value)) return;
    if (Number.isFinite(value)) refuse(this.report, "incorrect-data-format", field, EXACT_NUMBER, value);
    else this.checkedText(field, value, "a decimal string or a finite number");
  }

  time(field: Field, value: unknown): void {
    const { output } = this;
    if (typeof value !== "string" || !output.asciiField(field, value)) return this.checkedTime(field, value);
    const start = (output.at - 1 - value.length) | 0;
    if (((field.plainTimestamps >> usualTimestampLength(output.view, start)) & 1) === 0)
      this.checkWritten(field, value, value.length);
  }

  int(field: Field, value: unknown): void {
    if (typeof value !== "number" || (value & MAX_SMALL_INT) !== value || value === 0 || this.spellings !== undefined)
      return this.checkedInt(field, value);
    if (field.restricted === true && (value > 0x7f || field.plainCodes[value] === 0))
      checkValue(this.report, field, value);
    this.output.intField(field, value);
  }

  bigint(field: Field, value: unknown): void {
    if (typeof value !== "bigint") return this.refuseType(field, "a bigint", value);
    if (value >= 2n ** 64n || value < -(2n ** 63n))
      refuse(this.report, "value-incorrect", field, "fit in 64 bits", value);
    if (field.restricted) checkValue(this.report, field, value);
    this.number(field.prefix, value);
  }

  boolean(field: Field, value: unknown): void {
    if (typeof value !== "boolean") return this.refuseType(field, "true or false", value);
    if (field.restricted) checkValue(this.report, field, value);
    this.output.field(field.prefix, value ? "Y" : "N");
  }

  list(field: Field, value: unknown): void {
    if (!Array.isArray(value) || !Array.from(value).every((item) => typeof item === "string" && !item.includes(" "))) {
      return this.refuseType(field, "an array of strings without spaces", value);
    }
    const text = value.join(" ");
    this.string(field, text);
    checkList(this.report, field, value.length === 0 ? [""] : (value as string[]), text);
  }

  data(field: Field, value: unknown): void {
    if (!(value instanceof Uint8Array)) return this.refuseType(field, "a Uint8Array", value);
    if (value.length === 0) refuseSyntax(this.report, field, "");
    else if (field.secret && latin1Text(value) === MASK) this.refuseMask(field);
    else if (field.restricted) checkLimits(this.report, field, latin1Text(value));
    this.number(`${field.firstTag}=`, value.length);
    this.output.rawField(field.prefix, value);
  }

  group(field: Field, value: unknown): void {
    this.count(field, value);
    this.entries(field, value);
  }

  count(field: Field, value: unknown): void {
    if (!Array.isArray(value)) return this.refuseType(field, "an array of entries", value);
    if (field.restricted) checkCount(this.report, field, value.length);
    if (this.spellings === undefined) this.output.intField(field, value.length);
    else this.number(field.prefix, value.length);
  }

  entries(field: Field, value: unknown): void {
    if (!Array.isArray(value)) return;
    const { report } = this;
    const outer = report.scope;
    const scope = report.enter(field);
    for (scope.index = 0; scope.index < value.length; scope.index++) {
      const entry: unknown = value[scope.index];
      if (typeof entry === "object" && entry !== null) {
        scope.layout.write(this, entry as Values);
        this.unknownFields(entry as Values);
      } else {
        report.isIncomplete = true;
        report.add(
          "incorrect-data-format",
          field.tag,
          scope.pathTo(""),
          `Each entry of ${field.label} must be an object`,
        );
      }
    }
    report.scope = outer;
  }

  /** Writes any member by its format, where no generated line does. */
  member(field: Field, value: unknown): void {
    this[METHOD_OF_FORMAT[field.format]](field, value);
  }

  unknownFields(source: Values): void {
    const fields = source["unknownFields"] as readonly UnknownField[] | undefined;
    if (fields === undefined) return;
    for (const { tag, value } of fields) {
      const bytes = typeof value === "string" && !value.includes("\x01") ? this.bytesOf(value) : undefined;
      const isMask = value === MASK && STANDARD_SECRET_TAGS.has(tag);
      if (bytes?.length && !isMask && Number.isSafeInteger(tag) && tag > 0) this.output.rawField(`${tag}=`, bytes);
      else {
        const path = this.report.scope.pathTo("unknownFields");
        this.report.isIncomplete = true;
        this.report.add("incorrect-data-format", tag, path, "An unknown field cannot be written");
      }
    }
  }

  private number(prefix: string, value: number | bigint): void {
    this.output.field(prefix, this.spellings?.get(prefix + value) ?? String(value));
  }

  private checkedInt(field: Field, value: unknown): void {
    if (typeof value !== "number" || !Number.isSafeInteger(value))
      return this.refuseType(field, "a whole number", value);
    if (value < 0 && field.format !== "int") refuseSyntax(this.report, field, String(value));
    if (value === 0 && field.tag === Tag.MsgSeqNum && !allowsZero(field))
      refuse(this.report, "value-incorrect", field, "be at least 1", value);
    if (field.restricted) checkValue(this.report, field, value);
    this.number(field.prefix, value);
  }

  private checkedTime(field: Field, value: unknown): void {
    if (field.spec.local !== true) return this.checkedText(field, value, "a string or a valid Date");
    if (!(value instanceof Date)) return this.checkedText(field, value, "a string");
    const maker = field.format === "date" ? "toLocalDate" : field.format === "time" ? "toLocalTime" : "toMonthYear";
    const fault = `${field.label} is local to the market, so it takes no Date. Use ${maker}(date, timeZone)`;
    this.report.isIncomplete = true;
    this.report.fault("incorrect-data-format", field, fault);
  }

  private checkedText(field: Field, value: unknown, type: string): void {
    if (typeof value !== "string") return this.refuseType(field, type, value);
    const length = this.string(field, value);
    if (length !== undefined) this.checkWritten(field, value, length);
  }

  private checkWritten(field: Field, value: string, length: number): void {
    const { bytes, at } = this.output;
    checkText(this.report, field, value, isWellFormed(field, bytes, at - 1 - length, at - 1));
  }

  /** Gives the number of bytes that the value took; `undefined` if it cannot be written. */
  private string(field: Field, value: string): number | undefined {
    if (this.output.asciiField(field, value)) return value.length;
    const bytes = this.bytesOf(value);
    if (value.includes("\x01"))
      this.report.fault("delimiter-in-value", field, `${field.label} holds the field delimiter (SOH)`);
    else if (bytes === undefined) {
      const encoding = this.encoding === "utf8" ? "UTF-8" : "Latin-1";
      this.report.fault("incorrect-data-format", field, `${field.label} has a character that ${encoding} lacks`);
    } else {
      this.output.rawField(field.prefix, bytes);
      return bytes.length;
    }
    this.report.isIncomplete = true;
    return undefined;
  }

  private bytesOf(text: string): Uint8Array | undefined {
    if (this.encoding === "latin1") return latin1Bytes(text);
    return LONE_SURROGATE.test(text) ? undefined : new TextEncoder().encode(text);
  }

  /** What was printed or logged may come back as input. */
  private refuseMask(field: Field): void {
    this.report.isIncomplete = true;
    this.report.fault("value-incorrect", field, `${field.label} is the mask ${MASK}, and not the secret that it hides`);
  }

  private refuseType(field: Field, type: string, value: unknown): void {
    // Text is written as it is, in case the dictionary excuses it.
    const isText = typeof value === "string" && value !== "" && field.format !== "data" && field.entry === undefined;
    if (isText) this.string(field, value);
    else this.report.isIncomplete = true;
    refuse(this.report, "incorrect-data-format", field, `be ${type}`, value);
  }
}
