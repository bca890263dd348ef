import { MsgType, Tag } from "../../fix/tags.js";
import { SessionError } from "../../net/errors.js";
import type { InboundSequence } from "../inbound/inbound-sequence.js";
import type { Inbound } from "../messages/inbound.js";
import type { MessageWriter } from "../outbound/message-writer.js";
import type { Settings } from "../setup/settings.js";

interface Awaited {
  /** The last missing number that the peer is known to be sending. */
  readonly to: number;
  readonly isOpenEnded: boolean;
  progressAt: number;
  isSecondTry: boolean;
}

/** Asks for the gap on one connection, a range at a time, and sees that it closes. */
export class ResendRequests {
  /** The peer's words, where it has rejected a request for the gap at hand. */
  refusal: string | undefined;
  readonly #settings: Settings;
  readonly #inbound: InboundSequence;
  readonly #writer: MessageWriter;
  #awaited: Awaited | undefined;
  /** The number of our latest request, for a gap or for a replay. */
  #lastSeqNum: number | undefined;

  constructor(settings: Settings, inbound: InboundSequence, writer: MessageWriter) {
    this.#settings = settings;
    this.#inbound = inbound;
    this.#writer = writer;
  }

  get isAwaiting(): boolean {
    return this.#awaited !== undefined;
  }

  /** Set while later messages are held up by a gap that the peer has refused or failed to fill. */
  get fault(): Error | undefined {
    if (this.refusal === undefined && this.#awaited?.isSecondTry !== true) return undefined;
    const why = this.refusal === undefined ? "" : `: the peer says ${this.refusal}`;
    return new SessionError("sequence", `Messages from ${this.#inbound.expected} were not resent${why}`);
  }

  ask(): void {
    const { expected: from, gapEnd } = this.#inbound;
    const to = Math.min(gapEnd, from + (this.#settings.profile.policy.resendChunk ?? Infinity) - 1);
    const { infinity, resendChunk } = this.#settings.profile.policy;
    const isOpenEnded = resendChunk === undefined && infinity !== "none" && (infinity === 0 || infinity > to);
    this.send(from, isOpenEnded ? infinity : to);
    this.#await(to, isOpenEnded);
  }

  send(from: number, to: number): void {
    const fields = { [Tag.BeginSeqNo]: from, [Tag.EndSeqNo]: to };
    this.#lastSeqNum = this.#writer.send({ msgType: MsgType.ResendRequest, fields });
  }

  /** The peer resends unasked, having read our NextExpectedMsgSeqNum. */
  expectUnasked(): void {
    this.#await(this.#inbound.gapEnd, false);
  }

  /** After the expected number has moved: asks for what is missing beyond the range that has come. */
  noteProgress(): void {
    const awaited = this.#awaited;
    if (awaited === undefined) return;
    [awaited.progressAt, awaited.isSecondTry, this.refusal] = [this.#settings.clock.elapsed(), false, undefined];
    if (this.#inbound.expected <= awaited.to) return;
    this.#awaited = undefined;
    if (this.#inbound.hasEarly || (!awaited.isOpenEnded && this.#inbound.known > 0)) this.ask();
  }

  isRefusedBy(rejection: Inbound): boolean {
    if (this.#lastSeqNum === undefined) return false;
    return (
      rejection.number(Tag.RefSeqNum) === this.#lastSeqNum || rejection.text(Tag.RefMsgType) === MsgType.ResendRequest
    );
  }

  /** Whether the message rejects our request for the gap. */
  noteRejection(rejection: Inbound): boolean {
    if (this.#awaited === undefined || !this.isRefusedBy(rejection)) return false;
    this.refusal = JSON.stringify(rejection.text(Tag.Text) ?? "");
    return true;
  }

  /** Asks once more for a gap that is not closing, and then says so. `isHeldUp`: this side is the cause of any delay. */
  hasStalled(now: number, timeout: number, isHeldUp: boolean): boolean {
    const awaited = this.#awaited;
    if (awaited !== undefined && isHeldUp) awaited.progressAt = now;
    if (awaited === undefined || now - awaited.progressAt < timeout) return false;
    const { profile } = this.#settings;
    if (awaited.isSecondTry || profile.policy.onGap === "logout" || !profile.maySend(MsgType.ResendRequest))
      return true;
    this.ask();
    this.#awaited!.isSecondTry = true;
    return false;
  }

  forget(): void {
    this.#awaited = this.refusal = this.#lastSeqNum = undefined;
  }

  #await(to: number, isOpenEnded: boolean): void {
    this.#awaited = { to, isOpenEnded, progressAt: this.#settings.clock.elapsed(), isSecondTry: false };
  }
}
