import { MAX_MESSAGE_BYTES } from "../../../src/fix/dialect.js";
import type { Layout, Values } from "../../../src/fix/layout.js";
import type { MessageLayout } from "../../../src/fix/message-layout.js";
import type { Sender } from "../../../src/fix/policy.js";
import type { Problem } from "../../../src/fix/problem.js";
import type { DecodeOptions } from "../../../src/fix/read/decode.js";
import { Tag } from "../../../src/fix/tags.js";
import type { Venue } from "../../../src/fix/venue.js";
import { fromUtf8 } from "../../../src/records/source.js";
import { latin1Bytes } from "../../../src/text/ascii.js";
import type { Found } from "./find/found.js";
import { hasRightChecksum } from "./find/framing.js";
import { type Definition, type Glossary, glossaryOf } from "./glossary.js";
import { LoggedMessage } from "./logged-message.js";
import { LogSecrets, isMask, maskedProblems } from "./secrets.js";
import { ENVELOPE_TAGS, type WireField, splitFields } from "./wire-fields.js";

export interface LogOptions extends DecodeOptions {
  /** What stands for SOH. Without it, whatever follows each message's BeginString. */
  readonly separator?: string | undefined;
  /** Tags 8, 9 and 10 may be missing, and the length and checksum stale. */
  readonly ignoreFraming?: boolean | undefined;
  /** The encoding in which text is shown, where it is neither Latin-1 nor the dictionary's UTF-8. */
  readonly encoding?: string | undefined;
}

/** A message of more fields is judged whole, but shown only so far. */
export const MAX_SHOWN_FIELDS = 20_000;

const NOT_ASCII = /[\x80-\xff]/;

/** Decodes the messages of one log by one dictionary. It and the views of its messages also run in a browser. */
export class LogDecoder {
  readonly venue: Venue;
  readonly options: LogOptions;
  readonly glossary: Glossary;
  readonly secrets: LogSecrets;
  /** A message over the venue's own limit is still shown, up to this one. */
  readonly maxMessageBytes: number;
  readonly #layouts: ReadonlyMap<unknown, MessageLayout>;
  /** The layouts whose valid messages may bring a secret. */
  readonly #secretive: ReadonlySet<MessageLayout | undefined>;
  readonly #decodeOptions: Readonly<Record<Sender | "any", DecodeOptions>>;
  readonly #textDecoder: InstanceType<typeof TextDecoder> | undefined;

  constructor(venue: Venue, options: LogOptions = {}, fields?: Iterable<Definition>) {
    const { unknownTags, maxMessageBytes, encoding } = options;
    this.venue = venue;
    this.options = options;
    this.glossary = glossaryOf(venue, fields);
    this.secrets = new LogSecrets(this.glossary);
    this.maxMessageBytes = maxMessageBytes ?? Math.max(venue.dialect.maxMessageBytes, MAX_MESSAGE_BYTES);
    this.#layouts = new Map(venue.layouts.map((layout) => [layout.kind, layout]));
    this.#secretive = new Set(
      venue.layouts.filter(
        ({ msgType, fields }) => msgType === "A" || fields.some(({ tag }) => this.secrets.isSecret(tag)),
      ),
    );
    const sentBy = (from?: Sender): DecodeOptions => ({ from, unknownTags, maxMessageBytes });
    this.#decodeOptions = { any: sentBy(), client: sentBy("client"), venue: sentBy("venue") };
    this.#textDecoder = encoding === undefined ? undefined : new TextDecoder(encoding);
  }

  /** Of several readings of a wrapped message, the first with the fewest problems is taken. */
  decode(found: Found, from = this.options.from): LoggedMessage {
    let best = this.#decode(found, found.wire, found.bytes, from);
    if (found.rivals === undefined) return best;
    for (const wire of found.rivals) {
      if (best.problems.length === 0) break;
      const message = this.#decode(found, wire, undefined, from);
      // A reading that has no layout has few problems only because little of it is judged.
      if (message.layout !== undefined && message.problems.length < best.problems.length) best = message;
    }
    return best;
  }

  /** The sender's first. */
  headersOf({ from }: LoggedMessage): Layout[] {
    const { headers } = this.venue.dialect;
    return [...new Set([headers[from ?? "venue"], headers.venue, headers.client])];
  }

  /** The message's fields in wire order, with secrets masked. */
  fieldsOf(message: LoggedMessage, most = Infinity): WireField[] {
    return this.#masked(message, this.#split(message.wire, most));
  }

  /** Bytes, given as one character each, in the log's encoding. */
  textOf(bytes: string): string {
    if (!NOT_ASCII.test(bytes)) return bytes;
    const decoder = this.#textDecoder;
    // Without `stream`, Node 20 decodes Windows-1252 as Latin-1.
    if (decoder !== undefined) return decoder.decode(latin1Bytes(bytes), { stream: true }) + decoder.decode();
    return this.venue.dialect.encoding === "utf8" ? (fromUtf8(bytes) ?? bytes) : bytes;
  }

  #split(wire: string, most: number): WireField[] {
    const fields = splitFields(wire, this.glossary.dataTags, undefined, most);
    return NOT_ASCII.test(wire) ? fields.map(({ tag, value }) => ({ tag, value: this.textOf(value) })) : fields;
  }

  #masked(message: LoggedMessage, fields: readonly WireField[]): WireField[] {
    const { wire, layout } = message;
    const isForeign = (tag: number): boolean =>
      !ENVELOPE_TAGS.includes(tag) &&
      layout?.ownerOf(tag) === undefined &&
      this.headersOf(message).every((header) => header.ownerOf(tag) === undefined) &&
      !hasRightChecksum(wire);
    return this.secrets.fields(fields, isForeign);
  }

  #decode(
    { line, prefix }: Found,
    wire: string | undefined,
    given: Uint8Array | undefined,
    from?: Sender,
  ): LoggedMessage {
    const message = new LoggedMessage(this, line, prefix, wire ?? "");
    message.from = from;
    if (wire === undefined) {
      const words = `The message is longer than maxMessageBytes, which is ${this.maxMessageBytes}`;
      message.problems = [{ reason: "message-too-large", tag: undefined, path: "", message: words }];
      return message;
    }
    this.#read(message, given ?? latin1Bytes(wire)!);
    if (message.problems.length > 0) this.#review(message);
    else if (this.#secretive.has(message.layout)) this.secrets.remember(this.#split(wire, MAX_SHOWN_FIELDS));
    return message;
  }

  #read(message: LoggedMessage, bytes: Uint8Array): void {
    const options = this.#decodeOptions[message.from ?? "any"];
    let result = this.venue.decode(bytes, options);
    if (!result.ok) {
      const tooLarge = result.problems.filter(({ reason }) => reason === "message-too-large");
      if (tooLarge.length > 0) result = this.venue.decode(bytes, { ...options, maxMessageBytes: this.maxMessageBytes });
      message.problems = tooLarge.concat(result.ok ? [] : result.problems);
    }
    const body = (result.ok ? result.message : (result.partial ?? {})) as Values;
    message.layout = this.#layouts.get(body["kind"]);
    message.body = body;
    message.header = ((result.ok ? body["header"] : result.header) ?? {}) as Values;
    message.msgType = result.ok
      ? message.layout?.msgType
      : result.msgType && this.secrets.value(undefined, result.msgType);
  }

  /** Takes out the problems that are the logger's doing, and the secrets from the rest. */
  #review(message: LoggedMessage): void {
    const { wire } = message;
    if (this.options.ignoreFraming === true) message.problems = message.problems.filter((each) => !isOfFraming(each));
    if (!this.secrets.mayBeIn(wire)) return;
    const fields = this.#split(wire, MAX_SHOWN_FIELDS);
    this.secrets.remember(fields);
    const masks = fields.filter(
      ({ tag, value }) => isMask(value) && (this.secrets.isSecret(tag) || tag === Tag.CheckSum),
    );
    if (masks.length > 0) this.#excuseMasks(message, fields, masks);
    message.problems = maskedProblems(message.problems, fields, this.#masked(message, fields));
  }

  /** A mask has another length and sum than the secret had, and fits none of its rules. */
  #excuseMasks(message: LoggedMessage, fields: readonly WireField[], masks: readonly WireField[]): void {
    const lengths = fields.flatMap(({ tag = 0, value }, index) => {
      const data = fields[index + 1];
      const isOfMask = data !== undefined && masks.includes(data) && this.glossary.dataTags.get(tag) === data.tag;
      return isOfMask ? [[`\x01${tag}=${value}\x01`, `\x01${tag}=${data.value.length}\x01`] as const] : [];
    });
    if (lengths.length > 0)
      this.#read(message, latin1Bytes(lengths.reduce((wire, [was, is]) => wire.replace(was, is), message.wire))!);
    const isOfMask = ({ tag, reason }: Problem): boolean =>
      reason === "incorrect-body-length" ||
      reason === "incorrect-checksum" ||
      ((reason === "value-incorrect" || reason === "incorrect-data-format") && masks.some((mask) => mask.tag === tag));
    const isIgnored = (problem: Problem): boolean => this.options.ignoreFraming === true && isOfFraming(problem);
    message.problems = message.problems.filter((problem) => !isOfMask(problem) && !isIgnored(problem));
  }
}

/** Another version's BeginString is no matter of framing: it says that the dictionary is the wrong one. */
function isOfFraming({ tag, reason }: Problem): boolean {
  return ENVELOPE_TAGS.includes(tag) && reason !== "incorrect-begin-string";
}
