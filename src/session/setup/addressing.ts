import { ADDRESS_MIRRORS, ROUTING_MIRRORS, Tag } from "../../fix/tags.js";
import type { Layout, Values } from "../../fix/layout.js";
import type { SessionId } from "../../stores/store.js";
import { Composer } from "../messages/composer.js";
import type { Identity } from "../messages/header-checks.js";
import type { Profile } from "./profile.js";
import type { Settings } from "./settings.js";

const COMP_IDS: readonly number[] = [Tag.SenderCompID, Tag.TargetCompID];
const PER_MESSAGE_TAGS: readonly number[] = [Tag.MsgSeqNum, Tag.SendingTime];

/** Who the two ends of a session are, as the store, our header and the peer's header each say it. */
export interface Addressing {
  readonly id: SessionId;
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
    const value = names[option] ?? defaultCompId(profile.header, tag);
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
    composer: new Composer(profile, header, settings.clock),
    identity: identityOf(profile, (tag) => ownValue(ADDRESS_MIRRORS.get(tag)!)),
  };
}

/** Our header answers the peer's: what the dictionary requires and the options leave open is taken from there. */
export function addressingOfAcceptor(
  settings: Settings,
  names: Names,
  peerValue: (tag: number) => unknown,
): Addressing {
  const { profile } = settings;
  const header = baseHeader(settings);
  const targetCompId = String(peerValue(Tag.SenderCompID) ?? "");
  const senderCompId = String(peerValue(Tag.TargetCompID) || names.senderCompId || "");
  for (const { tag, property, spec, allowed } of profile.header.fields) {
    const isNeeded = spec.required === true || namingTags(profile).includes(tag);
    if (!isNeeded || PER_MESSAGE_TAGS.includes(tag)) continue;
    const mirror = ADDRESS_MIRRORS.get(tag) ?? ROUTING_MIRRORS.get(tag) ?? tag;
    // A header without the other half of a pair names the same party in both directions.
    const source = profile.peerHeader.byTag(mirror) === undefined ? tag : mirror;
    header[property] ??= peerValue(source) ?? spec.default ?? [...(allowed ?? [])][0];
  }
  const subIds = [peerValue(Tag.TargetSubID), peerValue(Tag.SenderSubID)];
  return {
    id: idOf(profile, { senderCompId, targetCompId, qualifier: names.qualifier }, subIds),
    composer: new Composer(profile, header, settings.clock),
    identity: identityOf(profile, peerValue),
  };
}

/** The one value that the dictionary allows for a header field, if it is so strict. */
export function onlyValue(header: Layout, tag: number): string | undefined {
  const field = header.byTag(tag);
  const value = field?.spec.constant ?? (field?.allowed?.size === 1 ? [...field.allowed][0] : undefined);
  return typeof value === "string" ? value : undefined;
}

/** The CompID to dial with where the options give none: the one that the dictionary lists, even if it allows others. */
export function defaultCompId(header: Layout, tag: number): string | undefined {
  const listed = header.byTag(tag)?.spec.values;
  return onlyValue(header, tag) ?? (listed?.length === 1 ? String(listed[0]) : undefined);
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
