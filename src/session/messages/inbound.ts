import { Tag } from "../../fix/tags.js";
import type { Decoding } from "../../fix/read/decode.js";
import type { Values } from "../../fix/layout.js";
import { type MessageLayout, layoutOf } from "../../fix/message-layout.js";
import type { Problem } from "../../fix/problem.js";
import type { Profile } from "../setup/profile.js";

const NO_PROBLEMS: readonly Problem[] = [];
const NOTHING: Values = {};

/** No class has this name, since those start with a capital. */
export const INVALID_KIND = "invalid";

/** A message from the peer, valid or not, read by tag. With other options, one of ours from the store. */
export class Inbound {
  readonly bytes: Uint8Array;
  readonly msgType: string;
  readonly problems: readonly Problem[];
  /** What could be read. Absent where the type is unknown. */
  readonly message: Values | undefined;
  readonly header: Values;
  readonly seqNum: number | undefined;
  readonly isPossDup: boolean;
  readonly #profile: Profile;

  constructor(profile: Profile, bytes: Uint8Array, options = profile.decodeOptions) {
    const result = profile.venue.decode(bytes, options) as Decoding;
    this.#profile = profile;
    this.bytes = bytes;
    this.message = result.ok ? result.message : result.partial;
    this.msgType = result.ok ? (result.message["msgType"] as string) : (result.msgType ?? "");
    this.problems = result.ok ? NO_PROBLEMS : result.problems;
    this.header = (result.ok ? (result.message["header"] as Values) : result.header) ?? NOTHING;
    this.seqNum = wholeNumber(this.header[profile.peerProperties.seqNum]);
    this.isPossDup = isYes(this.header[profile.peerProperties.possDup]);
  }

  get layout(): MessageLayout | undefined {
    return this.message === undefined ? undefined : layoutOf(this.message);
  }

  /** What stands for it where it cannot be given as its class. */
  get asInvalid(): Values {
    const { msgType, header, message: partial, problems, bytes } = this;
    return { kind: INVALID_KIND, msgType, header, partial, problems, bytes };
  }

  /** A fault after which nothing in the message can be trusted, not even its number. */
  get garbling(): Problem | undefined {
    return this.problems.length === 0 ? undefined : this.problems.find(isGarbling);
  }

  get hasWrongBeginString(): boolean {
    return this.problems.length > 0 && this.problems.some(({ reason }) => reason === "incorrect-begin-string");
  }

  headerText(tag: number): string | undefined {
    return nonEmptyText(this.headerValue(tag));
  }

  headerValue(tag: number): unknown {
    return this.header[this.#profile.peerHeader.byTag(tag)?.property ?? ""];
  }

  has(tag: number): boolean {
    return this.#value(tag) !== undefined;
  }

  text(tag: number): string | undefined {
    return nonEmptyText(this.#value(tag));
  }

  number(tag: number): number | undefined {
    return wholeNumber(this.#value(tag));
  }

  flag(tag: number): boolean {
    return isYes(this.#value(tag));
  }

  /** Also finds a tag that the dictionary does not list for this message. */
  #value(tag: number): unknown {
    const property = this.layout?.byTag(tag)?.property;
    if (property !== undefined) return this.message![property];
    const unknown = this.message?.["unknownFields"] as { tag: number; value: string }[] | undefined;
    return unknown?.find((field) => field.tag === tag)?.value;
  }
}

function isGarbling({ reason, tag }: Problem): boolean {
  if (tag === Tag.MsgType) return reason === "tag-out-of-order" || reason === "required-tag-missing";
  return reason === "incorrect-checksum" || reason === "incorrect-body-length" || reason === "garbled";
}

/** Before FIX 4.2, flags are characters. */
function isYes(value: unknown): boolean {
  return value === true || value === "Y";
}

function nonEmptyText(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}

/** Dictionaries declare these fields as numbers, as 64-bit numbers or as text. */
export function wholeNumber(value: unknown): number | undefined {
  if (typeof value === "number") return value >= 0 ? value : undefined;
  if (typeof value !== "bigint" && !(typeof value === "string" && /^\d+$/.test(value))) return undefined;
  return Number(value) >= 0 ? Math.min(Number(value), Number.MAX_SAFE_INTEGER) : undefined;
}
