import { MsgType, Tag } from "../../fix/tags.js";
import type { DecodeOptions } from "../../fix/read/decode.js";
import { Framer } from "../../fix/read/framer.js";
import type { Layout } from "../../fix/layout.js";
import type { MessageLayout } from "../../fix/message-layout.js";
import {
  type ResolvedPolicy,
  type Sender,
  type SessionPolicy,
  resolvePolicy,
  usualHeartbeat,
} from "../../fix/policy.js";
import type { Venue } from "../../fix/venue.js";
import { type Lexicon, lexiconOf } from "../messages/wire-text.js";

/** The properties under which a header holds the fields that every message is checked by. */
export interface HeaderProperties {
  readonly seqNum: string;
  readonly sendingTime: string;
  readonly possDup: string;
  readonly processed: string;
  readonly applVerId: string;
}

/** A dictionary as one side sees it: what it may send, and the policy with its defaults. */
export class Profile {
  readonly venue: Venue;
  readonly role: Sender;
  readonly peerRole: Sender;
  readonly policy: ResolvedPolicy;
  /** The policy's rules on how the venue treats its clients. A client does not play those, and has the defaults. */
  readonly conduct: ResolvedPolicy;
  /** In milliseconds. A venue that ignores its clients' clocks still has a clock that they can check. */
  readonly sendingTimeTolerance: number;
  readonly header: Layout;
  readonly peerHeader: Layout;
  readonly properties: HeaderProperties;
  readonly peerProperties: HeaderProperties;
  readonly lexicon: Lexicon;
  readonly maxMessageBytes: number;
  readonly decodeOptions: DecodeOptions;
  /** Whether an invalid message is rejected, or else used as far as it can be read. */
  readonly strict: boolean;
  readonly #layouts = new Map<string, MessageLayout>();

  constructor(venue: Venue, role: Sender, overrides: SessionPolicy | undefined, strict: boolean) {
    const { policy, headers, maxMessageBytes } = venue.dialect;
    this.venue = venue;
    this.role = role;
    this.peerRole = role === "client" ? "venue" : "client";
    this.policy = resolvePolicy(policy, overrides);
    this.conduct = role === "venue" ? this.policy : resolvePolicy({});
    const seconds = [this.policy, this.conduct]
      .map((each) => each.sendingTimeTolerance)
      .find((each) => each !== "none");
    this.sendingTimeTolerance = 1000 * (seconds ?? Infinity);
    this.header = headers[role];
    this.peerHeader = headers[this.peerRole];
    this.properties = propertiesOf(this.header);
    this.peerProperties = propertiesOf(this.peerHeader);
    this.lexicon = lexiconOf(venue);
    this.maxMessageBytes = overrides?.maxMessageBytes ?? maxMessageBytes;
    this.strict = strict;
    const tolerance = overrides?.unknownTags;
    const unknownTags = typeof tolerance === "object" ? tolerance[this.peerRole] : tolerance;
    this.decodeOptions = { from: this.peerRole, maxMessageBytes: this.maxMessageBytes, unknownTags };
    for (const layout of venue.layouts) {
      const isFirstChoice = !this.#layouts.has(layout.msgType) || layout.select.length === 0;
      if (layout.isSentBy(role) && isFirstChoice) this.#layouts.set(layout.msgType, layout);
    }
    if (!this.maySend(MsgType.Logon) || this.header.byTag(Tag.MsgSeqNum) === undefined) {
      throw new TypeError(
        `The dictionary "${venue.id}" has no session layer: the ${role} needs a Logon and MsgSeqNum.`,
      );
    }
  }

  get defaultHeartbeat(): number {
    return usualHeartbeat(this.policy);
  }

  /** Why this interval is not allowed, if it is not. */
  heartbeatFault(seconds: number): string | undefined {
    const { min = 0, max = Infinity } = this.policy.heartbeat;
    if (Number.isInteger(seconds) && seconds >= min && seconds <= max) return undefined;
    const range = max === Infinity ? `at least ${min}` : `from ${min} to ${max}`;
    return `The heartbeat interval must be a whole number of seconds, ${range}, not ${seconds}`;
  }

  layoutOf(msgType: string): MessageLayout | undefined {
    return this.#layouts.get(msgType);
  }

  maySend(msgType: string): boolean {
    return this.#layouts.has(msgType);
  }

  newFramer(): Framer {
    return new Framer({ venue: this.venue, maxMessageBytes: this.maxMessageBytes });
  }
}

function propertiesOf(header: Layout): HeaderProperties {
  const propertyOf = (tag: number): string => header.byTag(tag)?.property ?? "";
  return {
    seqNum: propertyOf(Tag.MsgSeqNum),
    sendingTime: propertyOf(Tag.SendingTime),
    possDup: propertyOf(Tag.PossDupFlag),
    processed: propertyOf(Tag.LastMsgSeqNumProcessed),
    applVerId: propertyOf(Tag.ApplVerID),
  };
}
