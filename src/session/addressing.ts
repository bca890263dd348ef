import { ADDRESS_MIRRORS, ROUTING_MIRRORS, Tag } from "../fix/tags.js";
import type { Layout, Values } from "../fix/layout.js";
import type { SessionId } from "../stores/store.js";
import { Composer } from "./composer.js";
import type { Identity } from "./header-checks.js";
import type { Inbound } from "./inbound.js";
import type { Profile } from "./profile.js";
import type { Settings } from "./settings.js";

const COMP_IDS: readonly number[] = [Tag.SenderCompID, Tag.TargetCompID];
const PER_MESSAGE_TAGS: readonly number[] = [Tag.MsgSeqNum, Tag.SendingTime];

/** Who the two ends of a session are, as the store, our header and the peer's header each say it. */
export interface Addressing {
  readonly id: SessionId;
  /** What every message of ours carries. */
  readonly header: Values;
  readonly composer: Composer;
  readonly identity: Identity;
}

export interface Names {
  readonly senderCompId?: string | undefined;
  readonly targetCompId?: string | undefined;
  readonly qualifier?: string | undefined;
}

export function addressingOfInitiator(settings: Settings, names: Names): Addressing {
  const { profile } = settings;
  const header = baseHeader(settings);
  const compId = (option: "senderCompId" | "targetCompId", tag: number): string => {
    const field = profile.header.byTag(tag);
    const value = names[option] ?? onlyValue(profile.header, tag);
    if (field !== undefined && value === undefined) throw new TypeError(`The option ${option} is needed.`);
    if (field !== undefined) header[field.property] = value;
    return value ?? "";
  };
  const [senderCompId, targetCompId] = [
    compId("senderCompId", Tag.SenderCompID),
    compId("targetCompId", Tag.TargetCompID),
  ];
  const ownValue = (tag: number): unknown => header[profile.header.byTag(tag)?.property ?? ""];
  const subIds = [ownValue(Tag.SenderSubID), ownValue(Tag.TargetSubID)];
  return {
    id: idOf(profile, { senderCompId, targetCompId, qualifier: names.qualifier }, subIds),
    header,
    composer: new Composer(profile, header),
    identity: identityOf(profile, (tag) => ownValue(ADDRESS_MIRRORS.get(tag)!)),
  };
}

/** Our header answers the caller's: what the dictionary requires and the options leave open is taken from its Logon. */
export function addressingOfAcceptor(settings: Settings, names: Names, logon: Inbound): Addressing {
  const { profile } = settings;
  const header = baseHeader(settings);
  const targetCompId = logon.headerText(Tag.SenderCompID) ?? "";
  const senderCompId = logon.headerText(Tag.TargetCompID) ?? names.senderCompId ?? "";
  for (const { tag, property, spec, allowed } of profile.header.fields) {
    const isNeeded = spec.required === true || namingTags(profile).includes(tag);
    if (!isNeeded || PER_MESSAGE_TAGS.includes(tag)) continue;
    const mirror = ADDRESS_MIRRORS.get(tag) ?? ROUTING_MIRRORS.get(tag) ?? tag;
    // A header without the other half of a pair names the same party in both directions.
    const source = profile.peerHeader.byTag(mirror) === undefined ? tag : mirror;
    header[property] ??= logon.headerValue(source) ?? spec.default ?? [...(allowed ?? [])][0];
  }
  const subIds = [logon.headerValue(Tag.TargetSubID), logon.headerValue(Tag.SenderSubID)];
  return {
    id: idOf(profile, { senderCompId, targetCompId, qualifier: names.qualifier }, subIds),
    header,
    composer: new Composer(profile, header),
    identity: identityOf(profile, (tag) => logon.headerValue(tag)),
  };
}

/** The one value that the dictionary allows for a header field, if it is so strict. */
export function onlyValue(header: Layout, tag: number): string | undefined {
  const field = header.byTag(tag);
  const value = field?.spec.constant ?? (field?.allowed?.size === 1 ? [...field.allowed][0] : undefined);
  return typeof value === "string" ? value : undefined;
}

function baseHeader({ profile, header: given }: Settings): Values {
  const header = { ...given };
  for (const { tag, property, spec } of profile.header.fields) {
    if (spec.required !== true || ADDRESS_MIRRORS.has(tag)) continue;
    header[property] ??=
      onlyValue(profile.header, tag) ?? (tag === Tag.ApplVerID ? profile.policy.applVerId : undefined);
  }
  return header;
}

function namingTags({ policy }: Profile): readonly number[] {
  return policy.identifiedBy === "sub-ids" ? [...COMP_IDS, Tag.SenderSubID, Tag.TargetSubID] : COMP_IDS;
}

function identityOf(profile: Profile, valueOf: (tag: number) => unknown): Identity {
  const names = namingTags(profile).flatMap((tag) => {
    const [field, value] = [profile.peerHeader.byTag(tag), valueOf(tag)];
    return field !== undefined && typeof value === "string" ? [{ field, value }] : [];
  });
  const compIds = names.filter(({ field }) => COMP_IDS.includes(field.tag));
  return { compIds, subIds: names.filter((name) => !compIds.includes(name)) };
}

function idOf(
  profile: Profile,
  { senderCompId = "", targetCompId = "", qualifier }: Names,
  subIds: unknown[],
): SessionId {
  // Escaped, so that no two pairs of SubIDs come to the same text.
  const named =
    profile.policy.identifiedBy === "sub-ids" ? subIds.map((id) => String(id ?? "").replace(/[\\/]/g, "\\$&")) : [];
  const parts = qualifier === undefined ? named : [...named, qualifier];
  return { beginString: profile.venue.dialect.beginString, senderCompId, targetCompId, qualifier: parts.join("/") };
}
