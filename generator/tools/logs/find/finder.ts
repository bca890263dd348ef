import { MAX_MESSAGE_BYTES } from "../../../../src/fix/dialect.js";
import { latin1Bytes } from "../../../../src/text/ascii.js";
import type { DataTags } from "../wire-fields.js";
import { NEEDS_MORE, type Opening, type OrMore, type Place, type Unreadable, Found } from "./found.js";
import { UNFINISHED, hasRightChecksum, isProven, tidyEnd } from "./framing.js";
import { LogWindow } from "./log-window.js";
import { EndFinder } from "./message-end.js";
import { SIGN, type Trouble, isMention, openingAt } from "./opening.js";
import { quoteBefore, unquoted } from "./quoted.js";
import { bestReadings } from "./restore.js";
import { SOH, matchAt } from "./separators.js";

export interface FinderOptions {
  readonly dataTags: DataTags;
  readonly secrets: ReadonlySet<number>;
  readonly maxMessageBytes?: number | undefined;
  /** Without it, whatever follows each message's BeginString. */
  readonly separator?: string | undefined;
}

export type Finding = Found | Unreadable;

/** A line of our own logs that tells of an event. A message that it quotes has a line of its own. */
export const EVENT_LINE = /^\d{4}-[\d-]+T[\d:.]+Z event /;

/** How much of a line is remembered before a message: its prefix, or fields that come before tag 35. */
const LOOKBEHIND = 1024;
/** Below this, looking at a message again with each chunk costs nothing. */
const SMALL_MESSAGE = 1 << 16;
/** JSON in JSON in CSV. */
const MAX_QUOTING = 3;
const BOM = "\xef\xbb\xbf";
const CAPTURE =
  /^(?:\xd4\xc3\xb2\xa1|\xa1\xb2\xc3\xd4|\x4d\x3c\xb2\xa1|\xa1\xb2\x3c\x4d|\n\r\r\n[^]{4}(?:\x4d\x3c|.\x2b))/;
const CAPTURE_ADVICE =
  "this is a packet capture, so only messages that lie whole in one packet are read. Get the stream out with " +
  "tshark -r FILE -q -z follow,tcp,raw,0 | grep -E '^\\s*[0-9a-f]+$' | xxd -r -p";

/** `idle`: more may come, but not soon, so a message that looks whole is not held for a look at what follows it. */
type Stage = "more" | "idle" | "end";

/** Finds the FIX messages in a log that arrives in chunks, holding no more than one message at a time. */
export class MessageFinder {
  readonly #options: FinderOptions;
  readonly #limit: number;
  readonly #window = new LogWindow();
  readonly #ends: EndFinder;
  #found: Finding[] = [];
  /** Where the last message ended, and where the search goes on. */
  #last = 0;
  #at = 0;
  #awaited = 0;
  #form: "unknown" | "log" | "capture" = "unknown";
  #isTranscoded = false;
  #quoting = 0;

  constructor(options: FinderOptions, outer?: MessageFinder) {
    this.#options = options;
    this.#limit = options.maxMessageBytes ?? MAX_MESSAGE_BYTES;
    this.#ends = outer === undefined ? new EndFinder(options.dataTags) : outer.#ends;
    if (outer !== undefined) [this.#quoting, this.#isTranscoded] = [outer.#quoting + 1, true];
  }

  /** The line that the search has reached. */
  get line(): number {
    return this.#window.line;
  }

  /** A string is for a log whose bytes are not known: one that was pasted, or saved as UTF-16. */
  push(chunk: Uint8Array | string): Finding[] {
    this.#isTranscoded ||= typeof chunk === "string";
    this.#window.append(typeof chunk === "string" ? new TextEncoder().encode(chunk) : chunk);
    return this.#window.text.length < this.#awaited ? [] : this.#scan("more");
  }

  /** Says that the log has gone quiet, and gives a whole message that was held back. */
  pause(): Finding[] {
    return this.#scan("idle");
  }

  /** Says that the log has ended, and gives all that was held back. */
  end(): Finding[] {
    this.#window.append(Uint8Array.of(0x0a));
    return this.#scan("end");
  }

  #scan(stage: Stage): Finding[] {
    const { text } = this.#window;
    if (this.#form === "unknown" && !this.#readStart(stage)) return [];
    for (;;) {
      const start = this.#nextSign(text);
      if (start < 0) {
        this.#wait(Math.max(this.#at, text.length - LOOKBEHIND));
        break;
      }
      this.#window.countLinesTo(start);
      if (this.#takeTidy(text, start) || this.#takeOther(start, stage) !== NEEDS_MORE) continue;
      this.#wait(start);
      break;
    }
    const found = this.#found;
    this.#found = [];
    return found;
  }

  #readStart(stage: Stage): boolean {
    const { text } = this.#window;
    if (text.length < 12 && stage !== "end") return false;
    if (text.startsWith(BOM)) this.#last = this.#at = this.#window.lineStart = BOM.length;
    this.#form = CAPTURE.test(text) ? "capture" : "log";
    if (this.#form === "capture") this.#unreadable(CAPTURE_ADVICE);
    return true;
  }

  #nextSign(text: string): number {
    const next = text.charCodeAt(this.#at) === 0x0a ? this.#at + 1 : this.#at;
    return text.startsWith("8=FIX", next) ? next : (matchAt(SIGN, text, this.#at)?.index ?? -1);
  }

  #takeTidy(text: string, start: number): boolean {
    const window = this.#window;
    const end = text.startsWith("8=FIX", start) ? tidyEnd(text, start, window.nextBreak) : -1;
    if (end < 0 || end - start > this.#limit) return false;
    const { separator: given } = this.#options;
    if (given !== undefined && given !== text[end - 1]) return false;
    const separator = text.charCodeAt(end - 1);
    const wire = window.wireAt(start, end, separator);
    const bytes = window.bytesAt(start, end, separator);
    // A bar may also be part of a value, so only a right checksum shows that this reading is the true one.
    if ((separator !== 1 || this.#form === "capture") && !hasRightChecksum(wire, bytes)) return false;
    const prefixStart = Math.max(window.lineStart, start - LOOKBEHIND, this.#last);
    this.#found.push(new Found(window.line, prefixStart === start ? "" : text.slice(prefixStart, start), wire, bytes));
    this.#last = this.#at = end;
    return true;
  }

  #takeOther(start: number, stage: Stage): OrMore<void> {
    const { text } = this.#window;
    const lineStart = Math.max(this.#window.lineStart, start - LOOKBEHIND);
    const isFull = text.length - start > this.#limit + LOOKBEHIND;
    const place = {
      text,
      start,
      lineStart,
      prefixStart: Math.max(lineStart, this.#last),
      isFinal: isFull || stage === "end",
    };
    const mayBeTidy = text.startsWith("8=FIX", start) && tidyEnd(text, start, this.#window.nextBreak) === UNFINISHED;
    if (mayBeTidy && stage === "more" && !isFull) return NEEDS_MORE;
    if (EVENT_LINE.test(text.slice(lineStart, Math.min(start, lineStart + 48)))) return void (this.#at = start + 1);
    const isTaken = text[start] !== "1" && this.#takeQuoted(place);
    if (isTaken !== false) return isTaken === true ? undefined : isTaken;
    const isQuiet = stage === "idle" && text.endsWith("\n");
    let opening = openingAt(place, this.#options.separator);
    if (opening === NEEDS_MORE && isQuiet) opening = openingAt({ ...place, isFinal: true }, this.#options.separator);
    if (opening === NEEDS_MORE) return opening;
    if (opening === undefined) return void (this.#at = start + 1);
    if ("cause" in opening) return this.#takeTrouble({ ...place, isFinal: place.isFinal || isQuiet }, opening);
    return this.#takeMessage({ ...opening, isFinal: place.isFinal }, start, stage);
  }

  #takeMessage(opening: Opening, sign: number, stage: Stage): OrMore<void> {
    const { text, start, prefixStart, separator, isFramed, isFinal } = opening;
    const extent = this.#ends.find(stage === "idle" ? { ...opening, isFinal: true } : opening);
    if (extent === NEEDS_MORE) return extent;
    const reachesEnd = extent.end === text.length;
    if (stage === "idle" && !isFinal && !extent.hasChecksum && (isFramed || reachesEnd)) return NEEDS_MORE;
    if (!isFramed && isMention(opening, extent.readings[0]!)) return void (this.#at = sign + 1);
    this.#last = this.#at = extent.end;
    const prefix = text.slice(prefixStart, start);
    if (stage !== "end" && isFinal && reachesEnd) return void this.#found.push(new Found(this.#window.line, prefix));
    const rules = { ...this.#options, isTranscoded: this.#isTranscoded };
    const [wire = "", ...rivals] = bestReadings(extent.readings, separator, rules);
    if (this.#form === "capture" && !isProven(wire)) return this.#unreadable("it is cut where a packet ends");
    if (isFramed && !wire.includes(`${SOH}35=`) && /\D35=/.test(wire))
      return this.#unreadable("its separator changes after the BeginString");
    this.#found.push(
      new Found(this.#window.line, prefix, wire.length > this.#limit ? undefined : wire, undefined, rivals),
    );
  }

  /** Reads the JSON string or CSV cell around the sign as a log of its own. False if there is none. */
  #takeQuoted(place: Place): OrMore<boolean> {
    const quote = this.#quoting < MAX_QUOTING && this.#form === "log" ? quoteBefore(place) : undefined;
    const strings = quote === undefined ? [] : unquoted(place, quote);
    if (strings === NEEDS_MORE) return strings;
    const readings = strings.map(({ content, end }) => {
      const inner = new MessageFinder(this.#options, this);
      return { end, found: [...inner.push(latin1Bytes(content)!), ...inner.end()] };
    });
    const isSound = (finding: Finding): boolean => finding.kind === "found" && isProven(finding.wire ?? "");
    const reading = readings.find(({ found }) => found.length > 0 && found.every(isSound)) ?? readings[0];
    if (reading === undefined) return false;
    const { line } = this.#window;
    const outer = place.text.slice(place.prefixStart, quote);
    for (const finding of reading.found) {
      if (finding.kind === "unreadable") this.#unreadable(finding.cause);
      else this.#found.push({ ...finding, line, prefix: outer + finding.prefix });
    }
    this.#last = this.#at = reading.end;
    return true;
  }

  #takeTrouble({ text, start, isFinal }: Place, { cause, rest }: Trouble): OrMore<void> {
    const end = start + matchAt(rest, text, start)![0].length;
    if (!isFinal && end + "8=3DFIX".length > text.length) return NEEDS_MORE;
    this.#last = this.#at = end;
    this.#unreadable(cause);
  }

  #unreadable(cause: string): void {
    this.#found.push({ kind: "unreadable", line: this.#window.line, cause });
  }

  /** Lets go of what lies well before `position`. A large message is looked at again only when it has grown manyfold. */
  #wait(position: number): void {
    const window = this.#window;
    window.countLinesTo(Math.min(position, window.text.length - 1));
    const dropped = Math.max(window.lineStart, position - LOOKBEHIND);
    window.drop(dropped);
    this.#at = position - dropped;
    this.#last = Math.max(this.#last - dropped, 0);
    const held = window.text.length;
    const grown = 8 * held < this.#limit ? 4 * held : this.#limit + 3 * LOOKBEHIND;
    this.#awaited = held < SMALL_MESSAGE ? 0 : grown;
  }
}
