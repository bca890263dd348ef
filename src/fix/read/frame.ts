import * as ascii from "../../text/ascii.js";
import type { Dialect } from "../dialect.js";
import type { Problem, Reason } from "../problem.js";
import { quoteValue } from "../../text/wording.js";
import { FRAMING_NAMES } from "../tags.js";
import { loadWorkspace, workspace as importedWorkspace, workspaceChecksum } from "./workspace.js";

const { EQUALS, SOH, ZERO, latin1Text } = ascii;
const workspace = importedWorkspace;

/** The length of `10=123|`. */
export const TRAILER_BYTES = 7;

const MULTIBYTE = /[\x80-\xff]/;

/** One message with tags 8, 9, 35 and 10 checked and set aside. A missing one is a problem, but the rest is still read. */
export class Frame {
  /** Ends with the delimiter. */
  declare readonly text: string;
  declare readonly multibyte: boolean;
  /** Where the fields between MsgType and CheckSum lie. */
  declare start: number;
  declare end: number;
  declare msgType: string | undefined;
  /** Set where the dictionary only assumes a BeginString, and the message has another. */
  declare beginString: string | undefined;
  declare problems: Problem[] | undefined;

  constructor(input: Uint8Array, dialect: Dialect) {
    const message = input[input.length - 1] === SOH ? input : terminated(input);
    loadWorkspace(message);
    this.text = latin1Text(message, 0, message.length);
    this.multibyte = dialect.encoding === "utf8" && MULTIBYTE.test(this.text);
    this.start = this.end = 0;
    this.msgType = this.beginString = this.problems = undefined;
    if (!this.readTidy(dialect)) this.readUntidy(dialect);
  }

  /** The value of the first field with this tag. */
  peek(tag: number): string | undefined {
    const prefix = `\x01${tag}=`;
    const at = this.text.indexOf(prefix, this.start - 1);
    return at < 0 ? undefined : this.text.slice(at + prefix.length, this.text.indexOf("\x01", at + 1));
  }

  private readTidy({ opening }: Dialect): boolean {
    const { bytes, view } = workspace;
    const end = this.text.length - TRAILER_BYTES;
    if (end <= opening.length) return false;
    if (bytes[end - 1] !== SOH || bytes[end] !== ZERO + 1 || bytes[end + 1] !== ZERO || bytes[end + 2] !== EQUALS)
      return false;
    const { words } = opening;
    let at = opening.length;
    for (let index = 0; index < words.length; index++) {
      if (view.getInt32(Math.min(4 * index, at - 4), true) !== words[index]) return false;
    }
    let length = 0;
    for (; (bytes[at]! - ZERO) >>> 0 < 10 && length < end; at++) length = length * 10 + bytes[at]! - ZERO;
    if (length !== end - at - 1 || bytes[at] !== SOH) return false;
    if (bytes[at + 1] !== ZERO + 3 || bytes[at + 2] !== ZERO + 5 || bytes[at + 3] !== EQUALS) return false;
    const typeStart = at + 4;
    for (at = typeStart; bytes[at] !== SOH;) at++;
    const sum = workspaceChecksum(end);
    const hundreds = bytes[end + 3]! - ZERO;
    const tens = bytes[end + 4]! - ZERO;
    const ones = bytes[end + 5]! - ZERO;
    if (hundreds * 100 + tens * 10 + ones !== sum || tens >>> 0 > 9 || ones >>> 0 > 9) return false;
    this.msgType = at === typeStart + 1 ? String.fromCharCode(bytes[typeStart]!) : this.text.slice(typeStart, at);
    this.start = at + 1;
    this.end = end;
    return true;
  }

  private readUntidy(dialect: Dialect): void {
    const { text } = this;
    const lastField = text.lastIndexOf("\x01", text.length - 2) + 1;
    const sum = text.startsWith("10=", lastField) ? text.slice(lastField + 3, -1) : undefined;
    this.end = sum === undefined ? text.length : lastField;

    const beginString = this.take(8);
    if (beginString === undefined) this.absent(8, "first");
    else if (dialect.beginStringAssumed === true && beginString !== "") this.beginString = beginString;
    else if (beginString !== dialect.beginString)
      this.wrong("incorrect-begin-string", 8, dialect.beginString, beginString);

    const length = this.take(9);
    const actualLength = this.end - this.start;
    if (length === undefined) this.absent(9, "second");
    else if (!/^\d+$/.test(length) || Number(length) !== actualLength) {
      this.wrong("incorrect-body-length", 9, String(actualLength), length);
    }

    this.msgType = this.take(35);
    if (this.msgType === undefined) {
      this.absent(35, "third");
      this.msgType = this.peek(35);
    }

    const actualSum = String(workspaceChecksum(this.end)).padStart(3, "0");
    if (sum === undefined) this.absent(10, "last");
    else if (sum !== actualSum) this.wrong("incorrect-checksum", 10, actualSum, sum);
  }

  private take(tag: number): string | undefined {
    const prefix = `${tag}=`;
    if (!this.text.startsWith(prefix, this.start)) return undefined;
    const valueStart = this.start + prefix.length;
    this.start = this.text.indexOf("\x01", valueStart) + 1;
    return this.text.slice(valueStart, this.start - 1);
  }

  private absent(tag: number, place: string): void {
    if (this.peek(tag) === undefined) this.add("required-tag-missing", tag, "is required");
    else this.add("tag-out-of-order", tag, `must come ${place}`);
  }

  private wrong(reason: Reason, tag: number, expected: string, found: string): void {
    this.add(reason, tag, `must be ${expected}, not ${quoteValue(found)}`);
  }

  private add(reason: Reason, tag: number, words: string): void {
    (this.problems ??= []).push({ reason, tag, path: "", message: `${FRAMING_NAMES[tag]} (${tag}) ${words}` });
  }
}

/** Text copied from a log often has a line end, or lacks the last delimiter. */
function terminated(input: Uint8Array): Uint8Array {
  let end = input.length;
  while (input[end - 1] === 0x0a || input[end - 1] === 0x0d) end--;
  if (input[end - 1] === SOH) return input.subarray(0, end);
  const bytes = new Uint8Array(end + 1);
  bytes.set(input.subarray(0, end));
  bytes[end] = SOH;
  return bytes;
}
