import type { Values } from "../../../src/fix/layout.js";
import type { MessageLayout } from "../../../src/fix/message-layout.js";
import type { Sender } from "../../../src/fix/policy.js";
import type { Problem } from "../../../src/fix/problem.js";
import { Tag } from "../../../src/fix/tags.js";
import type { LogDecoder } from "./log-decoder.js";
import { valueOf } from "./wire-fields.js";

/** What a message is, and what is wrong with it, if this side sent it. */
export interface Verdict {
  readonly from: Sender;
  readonly layout: MessageLayout | undefined;
  readonly problems: readonly Problem[];
}

const STAMP = /(?<!\d)(\d{4})[-/]?(\d\d)[-/]?(\d\d)[-T _]?(\d\d:\d\d:\d\d)(?:[.,](\d+))?/;
const DIRECTION =
  /(?<![a-z])(?:(in|inbound|incoming|recv|rcvd|receive[d]?|receiving|rx)|out|outbound|outgoing|sen[dt]|sending|tx)(?![a-z])/gi;

/** A message of a log, decoded as far as it could be. `header`, `body` and `wire` still hold its secrets. */
export class LoggedMessage {
  readonly kind = "message";
  /** The file or the stored session, where several are read. */
  source: string | undefined = undefined;
  /** `undefined` where nothing tells. */
  from: Sender | undefined = undefined;
  /** Where the sender is unknown and matters: the verdict that was not taken. */
  otherwise: Verdict | undefined = undefined;
  msgType: string | undefined = undefined;
  /** Absent where the dictionary has no layout for the message. */
  layout: MessageLayout | undefined = undefined;
  header: Values = NOTHING;
  body: Values = NOTHING;
  problems: readonly Problem[] = NO_PROBLEMS;
  /** The dictionary by which it was read. */
  declare readonly decoder: LogDecoder;
  declare readonly line: number;
  /** What the logger wrote before it. */
  declare readonly prefix: string;
  /** One character a byte. */
  declare readonly wire: string;

  constructor(decoder: LogDecoder, line: number, prefix: string, wire: string) {
    this.decoder = decoder;
    this.line = line;
    this.prefix = prefix;
    this.wire = wire;
  }

  /** Its SendingTime, or else the logger's, as in `2026-03-02T14:30:00.000`. */
  get time(): string | undefined {
    const stamp = STAMP.exec(valueOf(this.wire, Tag.SendingTime) ?? "") ?? STAMP.exec(this.prefix);
    if (stamp === null) return undefined;
    const [, year, month, day, time, fraction] = stamp;
    return `${year}-${month}-${day}T${time}${fraction === undefined ? "" : `.${fraction}`}`;
  }

  /** As the logger saw it, where its prefix says. */
  get direction(): "in" | "out" | undefined {
    const word = [...this.prefix.matchAll(DIRECTION)].at(-1);
    return word && (word[1] === undefined ? "out" : "in");
  }
}

const NOTHING: Values = Object.freeze({});
const NO_PROBLEMS: readonly Problem[] = Object.freeze([]);
