import type { Scalar } from "../../fix/field.js";
import { type Problem, sessionRejectReasons } from "../../fix/problem.js";
import type { ByTag, Outline } from "./composer.js";
import type { Inbound } from "./inbound.js";
import { idsOf } from "./meanings.js";
import type { Profile } from "../setup/profile.js";
import {
  BusinessRejectReason,
  MsgType,
  ROUTING_MIRRORS,
  RejectReason,
  SessionStatus,
  Tag,
  isSessionType,
} from "../../fix/tags.js";

/** A breach of the session rules by one message. */
export interface Fault {
  /** SessionRejectReason (373). */
  readonly reason: number;
  readonly text: string;
  readonly tag: number | undefined;
  /** The reason already says which field is meant, so RefTagID is sent only where the dictionary requires it. */
  readonly isTagImplied?: boolean;
}

/** The message that a rejection refers to. */
export interface Referent {
  readonly seqNum: number | undefined;
  readonly msgType: string;
  /** Its own id, such as its ClOrdID. */
  readonly id?: string | undefined;
  /** The same, where it is to be sent only if the dictionary requires it. */
  readonly idIfRequired?: string | undefined;
  headerText(tag: number): string | undefined;
}

/** For the session's own refusals. */
export function referentOf(inbound: Inbound): Referent {
  const { seqNum, msgType, message = {} } = inbound;
  return { seqNum, msgType, idIfRequired: idsOf(message)[0]?.value, headerText: (tag) => inbound.headerText(tag) };
}

export function faultOf(profile: Profile, { problems, msgType }: Inbound): Fault {
  // A group is judged after its entries, but where its count is wrong they may have been misread.
  const problem = problems.find(({ reason }) => reason === "incorrect-group-count") ?? problems[0]!;
  const { reason, tag, message } = problem;
  const more = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
  // The standard's own test cases answer an undefined tag with "invalid tag number".
  const code = isUndefinedTag(profile, msgType, problem) ? RejectReason.InvalidTagNumber : sessionRejectReasons[reason];
  return { reason: code, text: message + more, tag, isTagImplied: reason === "invalid-msg-type" };
}

/** FIXT is a protocol of its own, to whose messages the application's tags are unknown. */
function isUndefinedTag({ venue }: Profile, msgType: string, { reason, tag }: Problem): boolean {
  if (reason !== "tag-not-defined-for-message") return reason === "undefined-tag";
  if (!isSessionType(msgType) || !venue.dialect.beginString.startsWith("FIXT")) return false;
  const layouts = [
    ...venue.layouts.filter((layout) => isSessionType(layout.msgType)),
    ...Object.values(venue.dialect.headers),
  ];
  return layouts.every((layout) => layout.ownerOf(tag!) === undefined);
}

/** The standard has a BusinessMessageReject for this, and a Reject for every other breach of the dictionary. */
export function lacksConditionalField({ problems, msgType, layout }: Inbound): boolean {
  const { reason, tag } = problems[0]!;
  if (reason !== "required-tag-missing" || isSessionType(msgType) || tag === undefined) return false;
  const field = layout?.byTag(tag);
  return field !== undefined && field.spec.required !== true && field.format !== "data" && field.format !== "group";
}

export function sessionReject(referent: Referent, { reason, text, tag, isTagImplied }: Fault): Outline {
  const fields = { ...reference(referent, text), [Tag.SessionRejectReason]: reason };
  const refTag = { [Tag.RefTagID]: tag };
  return {
    msgType: MsgType.Reject,
    fields: isTagImplied === true ? fields : { ...fields, ...refTag },
    ifRequired: refTag,
    header: returnRoute(referent),
  };
}

/** A BusinessMessageReject, or a Reject where this side has none. */
export function businessReject(
  profile: Profile,
  referent: Referent,
  reason: number,
  text: string,
  tag?: number,
): Outline {
  if (profile.maySend(MsgType.BusinessMessageReject)) {
    const details = { [Tag.BusinessRejectReason]: reason, [Tag.RefTagID]: tag, [Tag.BusinessRejectRefID]: referent.id };
    const fields = { ...reference(referent, text), ...details };
    const ifRequired = {
      [Tag.BusinessRejectReason]: BusinessRejectReason.Other,
      [Tag.BusinessRejectRefID]: referent.idIfRequired,
    };
    return { msgType: MsgType.BusinessMessageReject, fields, ifRequired, header: returnRoute(referent) };
  }
  if (reason === BusinessRejectReason.UnsupportedMessageType) {
    return sessionReject(referent, { reason: RejectReason.InvalidMsgType, text, tag: Tag.MsgType, isTagImplied: true });
  }
  const isMissing = reason === BusinessRejectReason.ConditionallyRequiredFieldMissing;
  return sessionReject(referent, {
    reason: isMissing ? RejectReason.RequiredTagMissing : RejectReason.Other,
    text,
    tag,
  });
}

export function normalLogout(text: string | undefined): Outline {
  const ifRequired = { [Tag.SessionStatus]: SessionStatus.LogoutComplete, [Tag.Text]: "Logged out" };
  return { msgType: MsgType.Logout, fields: { [Tag.Text]: text }, ifRequired };
}

export function failureLogout({ policy }: Profile, text: string, sessionStatus?: number): Outline {
  const ifRequired = { [Tag.SessionStatus]: policy.failureStatus };
  return { msgType: MsgType.Logout, fields: { [Tag.Text]: text, [Tag.SessionStatus]: sessionStatus }, ifRequired };
}

function reference({ seqNum, msgType }: Referent, text: string): ByTag {
  return { [Tag.RefSeqNum]: seqNum, [Tag.RefMsgType]: msgType, [Tag.Text]: text };
}

/** A message that came through a third party is answered back through it. */
function returnRoute(referent: Referent): ByTag {
  const route: Record<number, Scalar | undefined> = {};
  for (const [tag, mirror] of ROUTING_MIRRORS) route[mirror] = referent.headerText(tag);
  return route;
}
