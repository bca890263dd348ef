import { crc32 } from "node:zlib";
import {
  NEW_SESSION,
  type SequenceState,
  type SessionId,
  StoreError,
  type StoredMessage,
  sessionKey,
  sessionOfKey,
} from "../store.js";
import { pack, packedSize, sendingTimeOf, unpack } from "../stored-messages.js";

// A journal is one line of text, `venuec-journal <format> <session id as JSON>`, and then an entry for each commit:
//
//   u32 length of the rest after these 12 bytes | u32 CRC-32 of that length | u32 CRC-32 of the rest
//   f64 each of: nextOutbound, nextInbound, startedAt, confirmed, knownInbound, arrived, handled
//   u8 1 if carried | u16 length of site | site in UTF-8
//   the messages, packed
//   a line feed
//
// Numbers are little-endian. The length has a checksum of its own so that damage to it cannot pass for a torn entry.
// Format 1 had only the first three numbers before the site, and messages as f64 seqNum | u32 length | bytes.

export const FORMAT = 2;
export const ENTRY_PREFIX_BYTES = 12;

const HEADING = /^venuec-journal (\d+) (.*)\n/s;
const STATE_BYTES = 59;
const FORMAT_1_STATE_BYTES = 26;
const LINE_FEED = 0x0a;

export interface Entry {
  readonly state: SequenceState;
  readonly messages: readonly StoredMessage[];
  /** The messages are of an earlier series. They were copied at a reset, because they had not been handled. */
  readonly isCarried?: boolean;
}

export function encodeHeading(id: SessionId): Buffer {
  return Buffer.from(`venuec-journal ${FORMAT} ${sessionKey(id)}\n`);
}

export function decodeHeading(start: Buffer, path: string): { id: SessionId; format: number; length: number } {
  const length = start.indexOf(LINE_FEED) + 1;
  const [, digits, key] = HEADING.exec(start.toString("utf8", 0, length)) ?? [];
  const format = Number(digits);
  if (format < 1 || format > FORMAT) {
    throw new StoreError("unsupported-format", `${path} has format ${format}, and this venuec reads up to ${FORMAT}.`);
  }
  try {
    return { id: sessionOfKey(key!), format, length };
  } catch {
    throw new StoreError(
      "damaged",
      `${path} ${start.length === 0 ? "is empty" : "does not start as a venuec journal does"}.`,
    );
  }
}

export function encodeEntry({ state, messages, isCarried }: Entry): Buffer {
  const siteBytes = state.site === "" ? 0 : Buffer.byteLength(state.site);
  const length = STATE_BYTES + siteBytes + packedSize(messages) + 1;
  const entry = Buffer.allocUnsafe(ENTRY_PREFIX_BYTES + length);
  let at = entry.writeDoubleLE(state.nextOutbound, ENTRY_PREFIX_BYTES);
  at = entry.writeDoubleLE(state.nextInbound, at);
  at = entry.writeDoubleLE(state.startedAt, at);
  at = entry.writeDoubleLE(state.confirmed, at);
  at = entry.writeDoubleLE(state.knownInbound, at);
  at = entry.writeDoubleLE(state.arrived, at);
  at = entry.writeDoubleLE(state.handled, at);
  at = entry.writeUInt8(isCarried ? 1 : 0, at);
  at = entry.writeUInt16LE(siteBytes, at);
  if (siteBytes > 0) at += entry.write(state.site, at);
  for (const message of messages) at = pack(message, entry, at);
  entry[at] = LINE_FEED;
  entry.writeUInt32LE(length, 0);
  entry.writeUInt32LE(checksumOfLength(length), 4);
  entry.writeUInt32LE(crc32(entry.subarray(ENTRY_PREFIX_BYTES)), 8);
  return entry;
}

/** The whole size of the entry that starts here; `undefined` if its length is damaged. */
export function entrySize(prefix: Buffer): number | undefined {
  const length = prefix.readUInt32LE(0);
  return checksumOfLength(length) === prefix.readUInt32LE(4) ? ENTRY_PREFIX_BYTES + length : undefined;
}

// A call into zlib costs as much for four bytes as for a message, and the same few lengths come again and again.
const shortLengthChecksums = new Uint32Array(4096);

function checksumOfLength(length: number): number {
  const known = shortLengthChecksums[length];
  if (known) return known;
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(length);
  const checksum = crc32(bytes);
  if (length < shortLengthChecksums.length) shortLengthChecksums[length] = checksum;
  return checksum;
}

/** `undefined` if the entry is damaged. The messages are views of `entry`. */
export function decodeEntry(entry: Buffer, format: number): Entry | undefined {
  const rest = entry.subarray(ENTRY_PREFIX_BYTES);
  const stateBytes = format === 1 ? FORMAT_1_STATE_BYTES : STATE_BYTES;
  if (rest.length <= stateBytes || crc32(rest) !== entry.readUInt32LE(8)) return undefined;
  const start = stateBytes + rest.readUInt16LE(stateBytes - 2);
  const site = start === stateBytes ? "" : rest.toString("utf8", stateBytes, start);
  const [nextOutbound, nextInbound, startedAt] = [rest.readDoubleLE(0), rest.readDoubleLE(8), rest.readDoubleLE(16)];
  if (format === 1) {
    const state = { ...NEW_SESSION, nextOutbound, nextInbound, startedAt, site, confirmed: nextOutbound - 1 };
    return { state, messages: messagesOfFormat1(rest, start) };
  }
  const [confirmed, knownInbound] = [rest.readDoubleLE(24), rest.readDoubleLE(32)];
  const [arrived, handled] = [rest.readDoubleLE(40), rest.readDoubleLE(48)];
  const state = { nextOutbound, nextInbound, startedAt, site, confirmed, knownInbound, arrived, handled };
  return { state, messages: unpack(rest, start, rest.length - 1), isCarried: rest[56] === 1 };
}

function messagesOfFormat1(rest: Buffer, start: number): StoredMessage[] {
  const messages: StoredMessage[] = [];
  for (let at = start; at < rest.length - 1;) {
    const bytes = rest.subarray(at + 12, at + 12 + rest.readUInt32LE(at + 8));
    messages.push({ direction: "out", seqNum: rest.readDoubleLE(at), time: sendingTimeOf(bytes), bytes });
    at += 12 + bytes.length;
  }
  return messages;
}
