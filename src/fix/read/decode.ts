import { latin1Bytes } from "../../text/ascii.js";
import type { Dialect } from "../dialect.js";
import type { Field } from "../field.js";
import { Frame } from "./frame.js";
import type { Values } from "../layout.js";
import { MessageLayout } from "../message-layout.js";
import type { Sender, UnknownTags } from "../policy.js";
import type { Problem, Reason } from "../problem.js";
import { type Reading, readMessage } from "./read-message.js";
import { Route, Routes, type TagNames } from "./route.js";
import { toWire } from "../values/value-checks.js";
import { listOf, quoteValue } from "../../text/wording.js";

export interface DecodeOptions {
  /** Who sent the message. Without it, the layout with the fewest problems is taken, the venue's on a tie. */
  readonly from?: Sender | undefined;
  /** Overrides the dictionary: whether tags that it does not list are problems, or are kept. */
  readonly unknownTags?: UnknownTags | undefined;
  /** Overrides the dictionary's limit, or the 16 MB that hold without one. */
  readonly maxMessageBytes?: number | undefined;
}

export type Decoding =
  | { ok: true; message: Values }
  | { ok: false; problems: Problem[]; msgType: string | undefined; header: Values | undefined; partial?: Values };

/** Picks the layout for a message, and reads the message by it. */
export class Decoder {
  readonly #dialect: Dialect;
  readonly #tagNames: TagNames;
  readonly #routes: Readonly<Record<Sender | "any", Routes>>;
  readonly #noBody: MessageLayout;

  constructor(dialect: Dialect, layouts: readonly MessageLayout[], tagNames: TagNames) {
    this.#dialect = dialect;
    this.#tagNames = tagNames;
    this.#routes = {
      client: new Routes(dialect, layouts, tagNames, ["client"]),
      venue: new Routes(dialect, layouts, tagNames, ["venue"]),
      any: new Routes(dialect, layouts, tagNames, ["venue", "client"]),
    };
    const identity = { kind: "", msgType: "", from: "both", category: "application" } as const;
    this.#noBody = new MessageLayout({ dialect, ...identity, field: {}, create: () => ({}) });
  }

  decode(input: Uint8Array | string, options: DecodeOptions | undefined): Decoding {
    const bytes = typeof input === "string" ? this.#bytesOf(input) : input;
    if (bytes === undefined) return unreadable("incorrect-data-format", "The text has a character that Latin-1 lacks");
    const limit = options?.maxMessageBytes ?? this.#dialect.maxMessageBytes;
    if (bytes.length > limit) {
      return unreadable("message-too-large", `The message has ${bytes.length} bytes, and maxMessageBytes is ${limit}`);
    }
    const frame = new Frame(bytes, this.#dialect);
    const from = options?.from;
    const bySender =
      from === undefined ? this.#routes.any : from === "client" ? this.#routes.client : this.#routes.venue;
    const routes = frame.msgType === undefined ? undefined : bySender.of(frame.msgType);
    if (routes === undefined) return this.#withoutRoute(frame, options);
    const selected = routes.length === 1 && routes[0]!.layout.select.length === 0 ? routes : selectedBy(frame, routes);
    if (selected.length === 0) return this.#headerOnly(frame, options, unselected(frame, routes));
    const { message, problems } = this.#readBest(frame, selected, options);
    if (problems.length === 0 && frame.problems === undefined) return { ok: true, message };
    return failure(frame, problems, message);
  }

  #bytesOf(text: string): Uint8Array | undefined {
    return this.#dialect.encoding === "utf8" ? new TextEncoder().encode(text) : latin1Bytes(text);
  }

  #readBest(frame: Frame, routes: readonly Route[], options: DecodeOptions | undefined): Reading {
    let best: Reading | undefined;
    const unknownTags = options?.unknownTags;
    for (let index = 0; index < routes.length; index++) {
      const route = routes[index]!;
      const reading = readMessage(frame, unknownTags === undefined ? route : route.tolerating(unknownTags === "keep"));
      if (reading.problems.length === 0) return reading;
      if (best === undefined || reading.problems.length < best.problems.length) best = reading;
    }
    return best!;
  }

  #withoutRoute(frame: Frame, options: DecodeOptions | undefined): Decoding {
    if (frame.msgType === undefined) return this.#headerOnly(frame, options, []);
    const invalidType = (message: string): Problem[] => [{ reason: "invalid-msg-type", tag: 35, path: "", message }];
    const routes = this.#routes.any.of(frame.msgType);
    if (routes === undefined) {
      return this.#headerOnly(
        frame,
        options,
        invalidType(`MsgType (35) ${quoteValue(frame.msgType)} is not in the dictionary`),
      );
    }
    const selected = selectedBy(frame, routes);
    const { message } = this.#readBest(frame, selected.length > 0 ? selected : routes, options);
    const wrongSender = `${String(message["kind"])} (35=${frame.msgType}) is sent only by the ${routes[0]!.layout.from}`;
    return failure(frame, invalidType(wrongSender), message);
  }

  /** A session needs the sequence number even of a message that it cannot read. */
  #headerOnly(frame: Frame, options: DecodeOptions | undefined, problems: Problem[]): Decoding {
    const header = this.#dialect.headers[options?.from ?? "venue"];
    const { message, problems: found } = readMessage(frame, new Route(this.#noBody, header, this.#tagNames, true));
    const malformed = found.filter(({ reason }) => reason === "invalid-tag-number");
    const all = [...malformed, ...(frame.problems ?? []), ...problems];
    return { ok: false, problems: all, msgType: frame.msgType, header: message["header"] as Values };
  }
}

function selects(frame: Frame, field: Field): boolean {
  const text = frame.peek(field.tag);
  if (text === undefined) return false;
  for (const value of field.allowed ?? []) {
    if (typeof value === "number" ? value === Number(text) : toWire(value) === text) return true;
  }
  return false;
}

/** The routes that the message's values select, or else those that take anything. Senders are judged apart. */
function selectedBy(frame: Frame, routes: readonly Route[]): readonly Route[] {
  const chosen = routes.filter(
    ({ layout }) => layout.select.length > 0 && layout.select.every((field) => selects(frame, field)),
  );
  const isCovered = ({ from }: MessageLayout): boolean =>
    chosen.some(({ layout }) => layout.from === from || layout.from === "both");
  return routes.filter((route) => (route.layout.select.length > 0 ? chosen.includes(route) : !isCovered(route.layout)));
}

function unselected(frame: Frame, routes: readonly Route[]): Problem[] {
  const selectors = routes.flatMap(({ layout }) => layout.select);
  const accepted = (tag: number): boolean => selectors.some((field) => field.tag === tag && selects(frame, field));
  const { tag, label, property: path } = selectors.find((field) => !accepted(field.tag)) ?? selectors.at(-1)!;
  const found = frame.peek(tag);
  if (found === undefined) return [{ reason: "required-tag-missing", tag, path, message: `${label} is required` }];
  const values = selectors
    .filter((field) => field.tag === tag)
    .flatMap((field) => [...(field.allowed ?? [])].map(toWire));
  const message = accepted(tag)
    ? `No layout of this message type has ${label} ${quoteValue(found)} with these other values`
    : `${label} must be ${listOf([...new Set(values)], "or")}, not ${quoteValue(found)}`;
  return [{ reason: "value-incorrect", tag, path, message }];
}

function failure(frame: Frame, problems: Problem[], partial: Values): Decoding {
  const framing = frame.problems ?? [];
  const repeats = ({ tag, reason }: Problem): boolean =>
    framing.some((known) => known.tag === tag && known.reason === reason);
  const all = [...framing, ...problems.filter((problem) => !repeats(problem))];
  return { ok: false, problems: all, msgType: frame.msgType, header: partial["header"] as Values, partial };
}

function unreadable(reason: Reason, message: string): Decoding {
  return {
    ok: false,
    problems: [{ reason, tag: undefined, path: "", message }],
    msgType: undefined,
    header: undefined,
  };
}
