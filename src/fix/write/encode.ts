import { openingOf } from "../dialect.js";
import type { Field } from "../field.js";
import { filled } from "./fill.js";
import type { Layout, Values } from "../layout.js";
import type { MessageLayout } from "../message-layout.js";
import { Output } from "./output.js";
import type { Sender } from "../policy.js";
import { InvalidMessageError, type Problem } from "../problem.js";
import { Report, Scope } from "../report.js";
import { BEGIN_STRING, spellingsOf } from "../values/spellings.js";
import { Writer } from "./writer.js";

export interface EncodeOptions {
  /** Who sends a message that both sides may send. Without it, the header must suit one of them. */
  readonly from?: Sender | undefined;
  /** Overrides the dictionary's limit, or the 16 MB that hold without one. */
  readonly maxMessageBytes?: number | undefined;
}

/** Validating is encoding with the bytes thrown away, so the two cannot disagree. */
export function validateMessage(layout: MessageLayout, message: Values): Problem[] {
  const report = new Report(new Scope(undefined, layout, "", message), layout.msgType);
  report.header = message["header"] as Values | undefined;
  writeBody(new Writer(new Output(layout.dialect.opening), report, layout.dialect.encoding), layout, message, message);
  return report.problems;
}

export function checkMember(report: Report, field: Field, value: unknown, layout: MessageLayout): void {
  new Writer(new Output(layout.dialect.opening), report, layout.dialect.encoding).member(field, value);
}

export function encodeMessage(
  layout: MessageLayout,
  message: Values,
  header: object | undefined,
  options: EncodeOptions | undefined,
): Uint8Array {
  const from = options?.from;
  if (from !== undefined && !layout.isSentBy(from)) {
    const wrongSender = `${layout.kind} (35=${layout.msgType}) is sent only by the ${layout.from}`;
    throw new InvalidMessageError(layout.kind, [
      { reason: "invalid-msg-type", tag: 35, path: "", message: wrongSender },
    ]);
  }
  const limit = options?.maxMessageBytes ?? layout.dialect.maxMessageBytes;
  const first = attempt(layout, message, header, from ?? (layout.from === "venue" ? "venue" : "client"), limit);
  if (!Array.isArray(first)) return first;
  const second =
    from === undefined && layout.from === "both" ? attempt(layout, message, header, "venue", limit) : first;
  if (!Array.isArray(second)) return second;
  throw new InvalidMessageError(layout.kind, second.length < first.length ? second : first);
}

function attempt(
  layout: MessageLayout,
  message: Values,
  given: object | undefined,
  from: Sender,
  limit: number,
): Uint8Array | Problem[] {
  const { dialect } = layout;
  const headerLayout = from === "client" ? dialect.headers.client : dialect.headers.venue;
  const decoded = given === undefined ? (message["header"] as Values | undefined) : undefined;
  const header = decoded ?? filled(headerLayout, given ?? {});
  const spelt = spellingsOf(message);
  const beginString = spelt?.get(BEGIN_STRING);
  const output = new Output(beginString === undefined ? dialect.opening : openingOf(beginString));
  const headerScope = new Scope(undefined, headerLayout, "header", header);
  const report = new Report(headerScope, layout.msgType);
  const writer = new Writer(output, report, dialect.encoding, spelt);
  const split = layout.headerFields.length === 0 ? undefined : splitHeader(layout, headerLayout, message, header);

  output.msgType(layout.msgType);
  headerLayout.write(writer, split?.general ?? header);
  headerLayout.check(report, (report.header = split?.whole ?? header));
  report.scope = new Scope(undefined, layout, "", message);
  writeBody(writer, layout, message, split?.message ?? message);
  report.scope = headerScope;
  const { trailer } = headerLayout;
  for (let index = 0; index < trailer.length; index++) {
    const field = trailer[index]!;
    if (header[field.property] !== undefined) writer.member(field, header[field.property]);
  }
  if (report.problems.length > 0) return report.problems;

  const bytes = output.finish();
  if (bytes.length <= limit) return bytes;
  const tooLarge = `The message has ${bytes.length} bytes, and maxMessageBytes is ${limit}`;
  return [{ reason: "message-too-large", tag: undefined, path: "", message: tooLarge }];
}

function writeBody(writer: Writer, layout: MessageLayout, message: Values, completed: Values): void {
  layout.write(writer, completed);
  writer.unknownFields(message);
  layout.check(writer.report, completed);
}

/** A field of both the general header and the message is written once, by the message, whose value wins. */
function splitHeader(
  layout: MessageLayout,
  headerLayout: Layout,
  message: Values,
  header: Values,
): { whole: Values; general: Values; message: Values } | undefined {
  let split: { whole: Values; general: Values; message: Values } | undefined;
  for (const { tag, property } of layout.headerFields) {
    const shared = headerLayout.byTag(tag)?.property;
    if (shared === undefined) continue;
    const copy = (): Values => Object.assign(headerLayout.create(), header);
    split ??= { whole: copy(), general: copy(), message };
    if (message[property] === undefined && header[shared] !== undefined) {
      split.message = Object.assign(layout.create(), split.message, { [property]: header[shared] });
    }
    split.whole[shared] = split.message[property];
    split.general[shared] = undefined;
  }
  return split;
}
