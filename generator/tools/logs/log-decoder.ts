import { maskedProblems } from "./secrets.js";
import { Masker } from "../../../src/text/secrets.js";
import { latin1Text } from "../../../src/text/ascii.js";
import type { DecodeOptions } from "../../../src/fix/read/decode.js";
import { MAX_MESSAGE_BYTES } from "../../../src/fix/dialect.js";
import type { Layout, Values } from "../../../src/fix/layout.js";
import type { MessageLayout } from "../../../src/fix/message-layout.js";
import type { Problem } from "../../../src/fix/problem.js";
import type { Venue } from "../../../src/fix/venue.js";
import { type Found, MessageFinder } from "./finder.js";
import { type Definition, type Glossary, glossaryOf } from "./glossary.js";
import { fromUtf8 } from "./log-text.js";
import { type WireField, splitFields } from "./wire-fields.js";

/** A message of a log, decoded as far as it could be. `header` and `body` still hold its secrets. */
export interface LoggedMessage {
  readonly line: number;
  readonly msgType: string | undefined;
  /** Absent where the dictionary has no layout for the message. */
  readonly layout: MessageLayout | undefined;
  readonly header: Values;
  readonly body: Values;
  readonly problems: readonly Problem[];
  /** One character a byte. */
  readonly wire: string;
}

/** Finds and decodes the messages of one log. It and the views of its messages also run in a browser. */
export class LogDecoder {
  readonly glossary: Glossary;
  readonly masker: Masker;
  /** The given sender's first. */
  readonly headers: readonly Layout[];
  readonly #venue: Venue;
  readonly #options: DecodeOptions;
  readonly #finder: MessageFinder;
  readonly #layouts: ReadonlyMap<unknown, MessageLayout>;
  /** A message over the venue's own limit is still shown, up to this one. */
  readonly #limit: number;

  constructor(venue: Venue, options: DecodeOptions = {}, fields?: Iterable<Definition>) {
    const { headers, maxMessageBytes } = venue.dialect;
    this.glossary = glossaryOf(venue, fields);
    this.masker = new Masker(this.glossary.secrets);
    this.headers = [...new Set([headers[options.from ?? "venue"], headers.venue, headers.client])];
    this.#venue = venue;
    this.#options = options;
    this.#limit = options.maxMessageBytes ?? Math.max(maxMessageBytes, MAX_MESSAGE_BYTES);
    this.#finder = new MessageFinder(this.glossary.dataTags, this.#limit);
    this.#layouts = new Map(venue.layouts.map((layout) => [layout.kind, layout]));
  }

  *push(chunk: Uint8Array): Generator<LoggedMessage> {
    for (const found of this.#finder.push(chunk)) yield this.#decode(found);
  }

  *end(): Generator<LoggedMessage> {
    for (const found of this.#finder.end()) yield this.#decode(found);
  }

  /** The message's fields in wire order, with secrets masked. */
  fieldsOf({ wire }: LoggedMessage): WireField[] {
    return this.masker.fields(this.#split(wire));
  }

  /** Bytes, given as one character each, in the dictionary's encoding. */
  textOf(bytes: string): string {
    return this.#venue.dialect.encoding === "utf8" ? (fromUtf8(bytes) ?? bytes) : bytes;
  }

  #split(wire: string): WireField[] {
    return splitFields(wire, this.glossary.dataTags).map(({ tag, value }) => ({ tag, value: this.textOf(value) }));
  }

  #decode({ line, bytes }: Found): LoggedMessage {
    if (bytes === undefined) {
      const message = `The message is longer than maxMessageBytes, which is ${this.#limit}`;
      const problems: Problem[] = [{ reason: "message-too-large", tag: undefined, path: "", message }];
      return { line, msgType: undefined, layout: undefined, header: {}, body: {}, problems, wire: "" };
    }
    const wire = latin1Text(bytes);
    const verdict = this.#venue.decode(bytes, this.#options);
    const sizeProblems = verdict.ok ? [] : verdict.problems.filter(({ reason }) => reason === "message-too-large");
    const result =
      sizeProblems.length === 0
        ? verdict
        : this.#venue.decode(bytes, { ...this.#options, maxMessageBytes: this.#limit });
    const body = ((result.ok ? result.message : result.partial) ?? {}) as Values;
    const { msgType, header = {} } = result.ok ? result.message : result;
    const problems = [...sizeProblems, ...(result.ok ? [] : result.problems)];
    const mayLeak = problems.length > 0 && this.masker.mayHoldSecret(wire);
    return {
      line,
      msgType: msgType && this.masker.value(undefined, msgType),
      layout: this.#layouts.get(body["kind"]),
      header: header as Values,
      body,
      problems: mayLeak ? maskedProblems(this.masker, problems, this.#split(wire)) : problems,
      wire,
    };
  }
}
