import { latin1Text } from "../text/ascii.js";
import type { Batch, HistoryMessage, StoredMessage } from "./store.js";

// A packed message is: u8 1 if inbound | f64 seqNum | f64 time | u32 length | bytes. Numbers are little-endian.
const PREFIX_BYTES = 21;

// eslint-disable-next-line no-control-regex
const SENDING_TIME = /\x0152=(\d{4})(\d\d)(\d\d)-(\d\d:\d\d:\d\d(?:\.\d{3})?)/;

/** How far a session's clock may have been set back. A search by time skips only what is older by more than this. */
export const CLOCK_STEP_ALLOWANCE = 86_400_000;

export const isInbound = ({ direction }: StoredMessage): boolean => direction === "in";
export const isOutbound = (message: StoredMessage): boolean => !isInbound(message);

export function packedSize(messages: readonly StoredMessage[]): number {
  let size = 0;
  for (const { bytes } of messages) size += PREFIX_BYTES + bytes.length;
  return size;
}

/** Gives the offset after the message. */
export function pack(message: StoredMessage, target: Buffer, at: number): number {
  const { seqNum, time, bytes } = message;
  target[at] = isInbound(message) ? 1 : 0;
  target.writeDoubleLE(seqNum, at + 1);
  target.writeDoubleLE(time, at + 9);
  target.writeUInt32LE(bytes.length, at + 17);
  target.set(bytes, at + PREFIX_BYTES);
  return at + PREFIX_BYTES + bytes.length;
}

/** The messages are views of `source`. */
export function unpack(source: Buffer, start: number, end: number): StoredMessage[] {
  const messages: StoredMessage[] = [];
  for (let at = start; at < end;) {
    const bytes = source.subarray(at + PREFIX_BYTES, at + PREFIX_BYTES + source.readUInt32LE(at + 17));
    const direction = source[at] === 1 ? "in" : "out";
    messages.push({ direction, seqNum: source.readDoubleLE(at + 1), time: source.readDoubleLE(at + 9), bytes });
    at += PREFIX_BYTES + bytes.length;
  }
  return messages;
}

export function arrivalsBefore({ messages, state }: Omit<Batch, "archive">): number {
  return state.arrived - messages.filter(isInbound).length;
}

export function withArrivals(messages: readonly StoredMessage[], before: number): HistoryMessage[] {
  let arrival = before;
  return messages.map((message) => ({ ...message, arrival: isInbound(message) ? ++arrival : 0 }));
}

/** Stands in for the time that format 1 did not keep. */
export function sendingTimeOf(bytes: Uint8Array): number {
  const [, year, month, day, time] = SENDING_TIME.exec(latin1Text(bytes.subarray(0, 1024))) ?? [];
  return Date.parse(`${year}-${month}-${day}T${time}Z`) || 0;
}
