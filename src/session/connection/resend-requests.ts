import { MsgType, Tag } from "../../fix/tags.js";
import type { InboundSequence } from "../inbound/inbound-sequence.js";
import type { Inbound } from "../messages/inbound.js";
import type { MessageWriter } from "../outbound/message-writer.js";
import type { Settings } from "../setup/settings.js";

interface Awaited {
  /** The last missing number that the peer is known to be sending. */
  readonly to: number;
  readonly isOpenEnded: boolean;
  /** That of our request. */
  readonly seqNum: number | undefined;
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

  constructor(settings: Settings, inbound: InboundSequence, writer: MessageWriter) {
    this.#settings = settings;
    this.#inbound = inbound;
    this.#writer = writer;
  }

  get isAwaiting(): boolean {
    return this.#awaited !== undefined;
  }

  ask(): void {
    const { expected: from, gapEnd } = this.#inbound;
    const to = Math.min(gapEnd, from + (this.#settings.profile.policy.resendChunk ?? Infinity) - 1);
    const { infinity, resendChunk } = this.#settings.profile.policy;
    const isOpenEnded = resendChunk === undefined && infinity !== "none" && (infinity === 0 || infinity > to);
    this.#await(to, isOpenEnded, this.send(from, isOpenEnded ? infinity : to));
  }

  send(from: number, to: number): number | undefined {
    return this.#writer.send({
      msgType: MsgType.ResendRequest,
      fields: { [Tag.BeginSeqNo]: from, [Tag.EndSeqNo]: to },
    });
  }

  /** The peer resends unasked, having read our NextExpectedMsgSeqNum. */
  expectUnasked(): void {
    this.#await(this.#inbound.gapEnd, false, undefined);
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

  /** Whether the message rejects our request. */
  noteRejection(rejection: Inbound): boolean {
    const isOurs =
      rejection.number(Tag.RefSeqNum) === this.#awaited?.seqNum ||
      rejection.text(Tag.RefMsgType) === MsgType.ResendRequest;
    if (this.#awaited?.seqNum === undefined || !isOurs) return false;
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
    this.#awaited = this.refusal = undefined;
  }

  #await(to: number, isOpenEnded: boolean, seqNum: number | undefined): void {
    this.#awaited = { to, isOpenEnded, seqNum, progressAt: this.#settings.clock.elapsed(), isSecondTry: false };
  }
}
