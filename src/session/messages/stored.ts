import type { Values } from "../../fix/layout.js";
import type { Journal, StoredMessage } from "../../stores/store.js";
import type { Profile } from "../setup/profile.js";
import { Inbound } from "./inbound.js";
import { fitsItsClass } from "./meanings.js";

/** Reads a message of either direction from the store. It may be from an earlier dictionary, or have masks in it. */
export function readStored(profile: Profile, { direction, bytes }: StoredMessage): Inbound {
  const options = direction === "in" ? profile.decodeOptions : { from: profile.role, unknownTags: "keep" as const };
  return new Inbound(profile, bytes, { ...options, maxMessageBytes: bytes.length });
}

export function decodeStored(profile: Profile, stored: StoredMessage): Values {
  const read = readStored(profile, stored);
  const header = stored.direction === "in" ? profile.peerHeader : profile.header;
  return read.problems.length === 0 || fitsItsClass(read, header) ? read.message! : read.asInvalid;
}

/** The outbound messages of a range, a page at a time. */
export async function* storedPages(
  journal: Journal,
  from: number,
  to: number,
): AsyncIterable<readonly StoredMessage[]> {
  for (let page; from <= to && (page = await journal.read(from, to)).length > 0; from = page.at(-1)!.seqNum + 1) {
    yield page;
  }
}

/** MsgType is the third field of every message. */
export function msgTypeOf(bytes: Uint8Array): string {
  const start = bytes.indexOf(1, bytes.indexOf(1) + 1) + "|35=".length;
  return String.fromCharCode(...bytes.subarray(start, bytes.indexOf(1, start)));
}
