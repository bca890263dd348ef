import { MsgType, Tag } from "../../../../../src/fix/tags.js";
import type { Venue } from "../../../../../src/fix/venue.js";
import { toUtf8 } from "../../../../../src/records/source.js";
import { groupBy } from "../../../../source/group-by.js";
import { passes } from "../../../logs/filter.js";
import { LogDecoder } from "../../../logs/log-decoder.js";
import { type LogEntry, LogReader } from "../../../logs/log-reader.js";
import type { LoggedMessage } from "../../../logs/logged-message.js";
import { valueOf } from "../../../logs/wire-fields.js";
import type { FieldNote } from "../../script-data.js";
import type { Card } from "./card.js";
import { messageCard, readable } from "./fix-card.js";
import { glanceAt } from "./fix-glance.js";
import { type Entry, type Glance, type Log, type Query, type ReadOptions, SIDES, faultEntry } from "./log.js";
import { OrderStories, type OrderStory } from "./order-stories.js";
import { isRejection } from "./rejections.js";

const NO_VALUES = {};

export class FixLog implements Log {
  readonly noun = "message";
  readonly entries: Entry[] = [];
  readonly #decoder: LogDecoder;
  readonly #reader: LogReader;
  readonly #stories: OrderStories;
  readonly #withPage: ReadonlySet<number>;
  readonly #sides = new Map<string | undefined, string>();
  /** The CompIDs whose Logon has had no answer. */
  readonly #loggingOn = new Set<string | undefined>();

  constructor(venue: Venue, fields: readonly FieldNote[], options: ReadOptions) {
    this.#decoder = new LogDecoder(venue, options, fields);
    this.#reader = new LogReader(this.#decoder);
    this.#stories = new OrderStories(venue);
    this.#withPage = new Set(fields.filter(({ hasPage }) => hasPage).map(({ tag }) => tag));
  }

  get orders(): readonly OrderStory[] {
    return this.#stories.all;
  }

  push(chunk: Uint8Array | string): void {
    for (const found of this.#reader.push(chunk)) this.#add(found);
  }

  end(): void {
    for (const found of this.#reader.end()) this.#add(found);
    // A CompID's side may show only after its first messages.
    for (const entry of this.entries)
      if (entry instanceof MessageEntry) entry.sender = this.#sides.get(entry.sender) ?? entry.sender;
  }

  /** A message with a secret may be wrapped or escaped, so it is written anew in place of all its lines. */
  masked(lines: readonly string[]): string[] {
    const masked = lines.map((line) => this.#decoder.secrets.value(Tag.Text, line));
    const starts = [...groupBy(this.entries, ({ line }) => line)];
    for (const [index, [line, entries]] of starts.entries()) {
      const messages = entries.filter((entry) => entry instanceof MessageEntry);
      if (!messages.some((message) => message.holdsSecret)) continue;
      masked.fill("", line, (starts[index + 1]?.[0] ?? Infinity) - 1);
      masked[line - 1] = messages.map((message) => message.transcript()).join("");
    }
    return masked;
  }

  #add(found: LogEntry): void {
    if (found.kind === "unreadable")
      return void this.entries.push(faultEntry(found.line, "Unreadable", `This cannot be read: ${found.cause}`));
    const entry = new MessageEntry(found, this.#withPage, this.#refusesLogon(found) || isRejection(found));
    if (found.from !== undefined) this.#sides.set(valueOf(found.wire, Tag.SenderCompID), entry.sender);
    this.#stories.take(found, entry);
    // The views work from the wire, and the decoded values of a long log would fill the memory.
    found.body = found.header = NO_VALUES;
    this.entries.push(entry);
  }

  #refusesLogon({ msgType, wire }: LoggedMessage): boolean {
    if (msgType !== MsgType.Logon && this.#loggingOn.size === 0) return false;
    const isAnswer = this.#loggingOn.delete(valueOf(wire, Tag.TargetCompID));
    if (msgType === MsgType.Logon && !isAnswer) this.#loggingOn.add(valueOf(wire, Tag.SenderCompID));
    else this.#loggingOn.delete(valueOf(wire, Tag.SenderCompID));
    return isAnswer && msgType === MsgType.Logout;
  }
}

class MessageEntry implements Entry {
  readonly line: number;
  readonly code: string;
  readonly name: string;
  sender: string;
  readonly category: Entry["category"];
  readonly isRejection: boolean;
  readonly problemCount: number;
  warnings: readonly string[] = [];
  story: OrderStory | undefined = undefined;
  readonly #message: LoggedMessage;
  readonly #withPage: ReadonlySet<number>;

  constructor(message: LoggedMessage, withPage: ReadonlySet<number>, isRejection: boolean) {
    const { line, msgType = "", layout, from, problems, decoder, wire } = message;
    this.#message = message;
    this.#withPage = withPage;
    this.line = line;
    this.code = msgType;
    this.name = layout?.kind ?? "Unknown message";
    this.category = layout?.category ?? "unknown";
    this.sender =
      (from && SIDES[from]) ??
      message.direction ??
      decoder.secrets.value(Tag.SenderCompID, valueOf(wire, Tag.SenderCompID) ?? "");
    this.isRejection = isRejection;
    this.problemCount = problems.length;
  }

  get holdsSecret(): boolean {
    const { decoder, wire } = this.#message;
    return decoder.secrets.mayBeIn(wire);
  }

  glance(): Glance {
    return glanceAt(this.#message);
  }

  card(): Card {
    return messageCard(this.#message, this.#withPage);
  }

  matches(query: Query): boolean {
    const { wire, prefix, problems } = this.#message;
    const has = (word: RegExp): boolean =>
      word.test(wire) ||
      word.test(this.name) ||
      word.test(prefix) ||
      problems.some(({ message }) => word.test(message));
    return query.words.every(has) && passes(this.#message, query);
  }

  /** On one line, with secrets masked. A length and a checksum that were right stay so. */
  transcript(): string {
    const { decoder, prefix, problems } = this.#message;
    let fields = decoder.fieldsOf(this.#message).map(({ tag, value }) => readable(tag ? `${tag}=${value}` : value));
    const framing: (number | undefined)[] = [Tag.BeginString, Tag.BodyLength, Tag.CheckSum];
    const isFramed = fields[1]?.startsWith("9=") === true && fields.at(-1)!.startsWith("10=");
    if (isFramed && !problems.some(({ tag }) => framing.includes(tag))) fields = reframed(fields);
    const separator = fields.some((field) => field.includes("|")) ? "\x01" : "|";
    return decoder.secrets.value(Tag.Text, readable(prefix)) + fields.join(separator) + separator;
  }
}

function reframed(fields: readonly string[]): string[] {
  const bytesOf = (some: readonly string[]): string => toUtf8(`${some.join("\x01")}\x01`);
  const body = fields.slice(2, -1);
  const summed = [fields[0]!, `9=${bytesOf(body).length}`, ...body];
  const sum = [...bytesOf(summed)].reduce((total, byte) => total + byte.charCodeAt(0), 0);
  return [...summed, `10=${String(sum % 256).padStart(3, "0")}`];
}
