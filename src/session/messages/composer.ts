import { RejectReason, Tag } from "../../fix/tags.js";
import { encodeMessage } from "../../fix/write/encode.js";
import type { Field, Scalar } from "../../fix/field.js";
import { fill } from "../../fix/write/fill.js";
import type { Layout, Values } from "../../fix/layout.js";
import { type MessageLayout, layoutOf } from "../../fix/message-layout.js";
import { InvalidMessageError } from "../../fix/problem.js";
import type { Clock } from "../../net/clock.js";
import { toTimestamp } from "../../text/time.js";
import { toWire } from "../../fix/values/value-checks.js";
import type { Profile } from "../setup/profile.js";
import { withFieldsReplaced } from "./wire-text.js";

const MAX_TEXT_LENGTH = 250;
const RESEND_MARKS: ReadonlySet<number> = new Set([Tag.PossDupFlag, Tag.SendingTime, Tag.OrigSendingTime]);

export type ByTag = Readonly<Record<number, Scalar | undefined>>;

/** A message of the session's own, before it is fitted to the dictionary. */
export interface Outline {
  readonly msgType: string;
  /** Left out where the dictionary has no place for them. */
  readonly fields?: ByTag;
  /** Used only where the dictionary requires the field. */
  readonly ifRequired?: ByTag;
  readonly header?: ByTag;
  /** The application's own values, by property. They are never altered: an invalid one is an error. */
  readonly given?: Values | undefined;
  /** A required field without a value is an error, where otherwise it would get a stand-in. */
  readonly inventsNothing?: boolean;
  /** In place of the stamp's, where the application has signed it. */
  readonly sendingTime?: string;
}

/** The header fields that differ from one message to the next. */
export interface Stamp {
  readonly seqNum: number;
  readonly sendingTime: string;
  /** LastMsgSeqNumProcessed (369). */
  readonly processed: number;
}

/** Puts one side's header on messages, and builds the session's own so that they obey the dictionary. */
export class Composer {
  /** How much longer a message is when it is sent again. */
  readonly resendOverhead: number;
  readonly #profile: Profile;
  readonly #clock: Clock;
  readonly #options: { from: Profile["role"]; maxMessageBytes: number };
  readonly #timeDigits: number;
  /** Used again for every message. */
  readonly #header: Values;
  /** Where the header requires LastMsgSeqNumProcessed, or the application gave it any value. */
  readonly #processed: Field | undefined;
  #stampedAt = Number.NaN;
  #stamp = "";
  /** From the steady clock to the time of day. */
  #offset = 0;

  constructor(profile: Profile, header: Values, clock: Clock) {
    const precisions = profile.header.byTag(Tag.SendingTime)?.spec.precision;
    const usual = profile.venue.dialect.beginString < "FIX.4.2" ? 0 : 3;
    const processed = profile.header.byTag(Tag.LastMsgSeqNumProcessed);
    this.#profile = profile;
    this.#clock = clock;
    this.#options = { from: profile.role, maxMessageBytes: profile.maxMessageBytes };
    this.#timeDigits = precisions === undefined || precisions.includes(usual) ? usual : precisions[0]!;
    this.#header = { ...header };
    this.#processed =
      processed?.spec.required === true || header[processed?.property ?? ""] !== undefined ? processed : undefined;
    this.resendOverhead = `43=Y|122=${this.timestamp(0)}|`.length;
  }

  timestamp(now: number): string {
    if (now !== this.#stampedAt) [this.#stampedAt, this.#stamp] = [now, toTimestamp(new Date(now), this.#timeDigits)];
    if (this.#timeDigits <= 3) return this.#stamp;
    // The time of day has whole milliseconds. The steady clock, kept in step with it, gives the rest.
    const elapsed = this.#clock.elapsed();
    const fraction = Math.min(Math.max(this.#offset - Math.floor(now) + elapsed, 0), 0.999);
    this.#offset = Math.floor(now) + fraction - elapsed;
    const finer = this.#timeDigits - 3;
    return this.#stamp.slice(0, -finer) + fraction.toFixed(3).slice(2).padEnd(finer, "0").slice(0, finer);
  }

  /** @throws {InvalidMessageError} */
  encode(message: Values, { seqNum, sendingTime, processed }: Stamp, extraHeader?: Values): Uint8Array {
    const { properties } = this.#profile;
    const header = extraHeader === undefined ? this.#header : { ...this.#header, ...extraHeader };
    header[properties.seqNum] = seqNum;
    header[properties.sendingTime] = sendingTime;
    if (this.#processed !== undefined) header[this.#processed.property] = fitted(this.#processed, processed);
    return encodeMessage(layoutOf(message), message, header, this.#options);
  }

  /** Encodes the outline, giving up or replacing each value that the dictionary refuses. */
  compose(outline: Outline, stamp: Stamp): Uint8Array {
    const layout = this.#profile.layoutOf(outline.msgType)!;
    const values = { ...propertiesOf(layout, outline.fields), ...outline.given };
    const header = propertiesOf(this.#profile.header, outline.header);
    const standIns = new Map<Field, Scalar[]>();
    for (;;) {
      const message = layout.create();
      fill(message, layout, values);
      try {
        return this.encode(message, { ...stamp, sendingTime: outline.sendingTime ?? stamp.sendingTime }, header);
      } catch (error) {
        if (!(error instanceof InvalidMessageError)) throw error;
        const mended = error.problems.some(
          ({ tag }) =>
            tag !== undefined && (this.#dropFrom(header, tag) || mend(layout, tag, values, outline, standIns)),
        );
        if (!mended) throw error;
      }
    }
  }

  /** Gives a stored message the present SendingTime, and the marks of a resend if it is one. */
  restamped(bytes: Uint8Array, isResend: boolean): Uint8Array {
    const { header, lexicon } = this.#profile;
    const field = (tag: number, value: string): string => (header.byTag(tag) ? `${tag}=${value}\x01` : "");
    const time = this.timestamp(this.#clock.now());
    return withFieldsReplaced(bytes, lexicon, RESEND_MARKS, (firstTime = time) => {
      if (!isResend) return field(Tag.SendingTime, time);
      // The clock may have gone back since, and a peer rejects a message that was first sent in the future.
      const original = firstTime < time ? firstTime : time;
      return field(Tag.PossDupFlag, "Y") + field(Tag.SendingTime, time) + field(Tag.OrigSendingTime, original);
    });
  }

  #dropFrom(header: Values, tag: number): boolean {
    const property = this.#profile.header.byTag(tag)?.property;
    return property !== undefined && property in header && delete header[property];
  }
}

/** Moves a field on to its next stand-in: none at all, then the outline's, then whatever the dictionary suggests. */
function mend(
  layout: MessageLayout,
  tag: number,
  values: Values,
  outline: Outline,
  standIns: Map<Field, Scalar[]>,
): boolean {
  const field = layout.byTag(tag);
  if (field === undefined || outline.given?.[field.property] !== undefined) return false;
  let candidates = standIns.get(field);
  if (candidates === undefined) {
    const offered = [outline.ifRequired?.[tag], ...(outline.inventsNothing === true ? [] : suggestionsFor(field))];
    standIns.set(field, (candidates = offered.filter((value) => value !== undefined)));
    if (values[field.property] !== undefined) return delete values[field.property];
  }
  if (candidates.length === 0) return false;
  values[field.property] = fitted(field, candidates.shift()!);
  return true;
}

function suggestionsFor({ spec, allowed, format, tag }: Field): (Scalar | undefined)[] {
  const other = spec.names?.["Other"] ?? (tag === Tag.SessionRejectReason ? RejectReason.Other : undefined);
  const vague = tag === Tag.SessionRejectReason ? RejectReason.ValueIncorrect : undefined;
  const plain = format === "boolean" ? [false] : format === "text" ? ["NA", "0"] : [0, 1];
  return [spec.default, other, vague, ...(allowed ?? []), spec.min, ...plain];
}

function propertiesOf(layout: Layout, byTag: ByTag = {}): Values {
  const values: Values = {};
  for (const [tag, value] of Object.entries(byTag)) {
    const field = layout.byTag(Number(tag));
    if (field !== undefined && value !== undefined) values[field.property] = fitted(field, value);
  }
  return values;
}

/** The value in the form that this dictionary gives the field. */
export function fitted({ format, tag, spec }: Field, value: Scalar): Scalar {
  if (format === "int" || format === "unsigned" || format === "bigint") return Number(value);
  if (format === "boolean") return value;
  if (tag !== Tag.Text) return toWire(value);
  return String(value)
    .replace(/[^\x20-\x7e]/g, "?")
    .slice(0, Math.min(spec.maxLength ?? Infinity, MAX_TEXT_LENGTH));
}
