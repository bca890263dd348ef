import { MsgType, RejectReason, Tag } from "../../fix/tags.js";
import { toDate } from "../../text/time.js";
import { quoteValue } from "../../text/wording.js";
import type { Field } from "../../fix/field.js";
import type { Inbound } from "./inbound.js";
import type { Profile } from "../setup/profile.js";
import type { Fault } from "./rejections.js";

/** `YYYYMMDD-HH:MM:SS` */
const WHOLE_SECONDS = 17;

export interface Name {
  readonly field: Field;
  readonly value: string;
}

/** The header fields that name the session, each with the value that the peer must send. */
export interface Identity {
  /** A wrong one ends the connection. */
  readonly compIds: readonly Name[];
  /** A wrong one only spoils its message. */
  readonly subIds: readonly Name[];
}

/** A field that is absent or empty is left to the dictionary's checks. */
export function identityFault(names: readonly Name[], { header }: Inbound): Fault | undefined {
  for (const { field, value } of names) {
    const found = header[field.property];
    if (found === value || found === undefined || found === "") continue;
    const text = `CompID problem: ${field.label} must be ${quoteValue(value)}, not ${quoteValue(found)}`;
    return { reason: RejectReason.CompIdProblem, text, tag: field.tag, isTagImplied: true };
  }
  return undefined;
}

export function sendingTimeFault(profile: Profile, { header }: Inbound, now: number): Fault | undefined {
  const sentAt = secondOf(header[profile.peerProperties.sendingTime]);
  // SendingTime is read in whole seconds, so the clock is too.
  if (sentAt === undefined || Math.abs(now - (now % 1000) - sentAt) <= profile.sendingTimeTolerance) return undefined;
  return timeFault(`SendingTime (52) is ${Math.round(Math.abs(now - sentAt) / 1000)} seconds away from this clock`);
}

/** A resent message must say when it was first sent, and that cannot be later than now. */
export function possDupFault(profile: Profile, inbound: Inbound): Fault | undefined {
  const isChecked =
    profile.strict && profile.policy.checksPossDup !== false && inbound.msgType !== MsgType.SequenceReset;
  if (!isChecked || profile.peerHeader.byTag(Tag.OrigSendingTime) === undefined) return undefined;
  const firstSentAt = inbound.headerValue(Tag.OrigSendingTime);
  if (firstSentAt === undefined) {
    const text = "OrigSendingTime (122) is required when PossDupFlag (43) is Y";
    return { reason: RejectReason.RequiredTagMissing, text, tag: Tag.OrigSendingTime };
  }
  const isLater = secondOf(firstSentAt)! > secondOf(inbound.headerValue(Tag.SendingTime))!;
  return isLater ? timeFault("OrigSendingTime (122) is later than SendingTime (52)") : undefined;
}

/** For ApplVerID or DefaultApplVerID. A dictionary that narrows the field's values has had its own say. */
export function versionFault({ policy }: Profile, field: Field | undefined, found: unknown): Fault | undefined {
  if (found === undefined || policy.applVerId === undefined || String(found) === policy.applVerId) return undefined;
  if (field === undefined || (field.spec.values ?? field.spec.constant) !== undefined) return undefined;
  const text = `${field.label} must be ${quoteValue(policy.applVerId)}, not ${quoteValue(found)}`;
  return { reason: RejectReason.UnsupportedVersion, text, tag: field.tag };
}

export function tooLowText(expected: number, seqNum: number): string {
  return `MsgSeqNum too low, expecting ${expected} but received ${seqNum}`;
}

function timeFault(detail: string): Fault {
  const text = `SendingTime accuracy problem: ${detail}`;
  return { reason: RejectReason.SendingTimeAccuracy, text, tag: Tag.SendingTime, isTagImplied: true };
}

// Messages come many to a second, and parsing a timestamp costs as much as decoding one of them.
let lastText = "19700101-00:00:00";
let lastSecond = 0;

function secondOf(timestamp: unknown): number | undefined {
  if (typeof timestamp !== "string") return undefined;
  const text = timestamp.slice(0, WHOLE_SECONDS);
  if (text === lastText) return lastSecond;
  try {
    [lastSecond, lastText] = [toDate(text).getTime(), text];
    return lastSecond;
  } catch {
    return undefined;
  }
}
