import { MsgType, Tag, isSessionType } from "../fix/tags.js";
import { latin1Text } from "../text/ascii.js";
import type { Core } from "./core.js";
import { Inbound } from "./inbound.js";
import type { Outlet } from "./outlet.js";

/** Stands in the queue for a message that was acted on when it came. */
const HANDLED = "";
/** What an entry of the queue costs beside its text. */
const ENTRY_BYTES = 64;

export interface SequencerOwner {
  readonly isListening: boolean;
  /** Takes each message in order. Its number has already been counted. */
  process(inbound: Inbound): void;
  fail(text: string): void;
}

/** Puts the messages of one connection in order, and asks for those that are missing. */
export class Sequencer {
  readonly #core: Core;
  readonly #outlet: Outlet;
  readonly #owner: SequencerOwner;
  readonly #early = new Map<number, string>();
  #earlyBytes = 0;
  #highestSeen = 0;
  /** The last missing number that the peer is known to be sending. */
  #awaitedTo: number | undefined;
  #isOpenEnded = false;
  #progressAt = 0;
  #hasAskedAgain = false;

  constructor(core: Core, outlet: Outlet, owner: SequencerOwner) {
    this.#core = core;
    this.#outlet = outlet;
    this.#owner = owner;
  }

  /** Takes a message whose number is not too low. `isHandled`: only the number is left to count. */
  take(inbound: Inbound, isHandled: boolean): void {
    const seqNum = inbound.seqNum!;
    if (seqNum > this.#core.expected && !this.#skipsGapBefore(seqNum)) return this.#takeEarly(inbound, isHandled);
    this.#core.expected = seqNum + 1;
    if (!isHandled) this.#owner.process(inbound);
    if (this.#awaitedTo !== undefined) this.catchUp();
  }

  /** `isComing`: the peer resends unasked, having read our NextExpectedMsgSeqNum. */
  takeLogon(logon: Inbound, isComing: boolean): void {
    const { profile, expected } = this.#core;
    const seqNum = logon.seqNum!;
    const isRecoverable = profile.policy.recovery !== "none" && (isComing || profile.maySend(MsgType.ResendRequest));
    if (seqNum > expected && isRecoverable) {
      this.#highestSeen = seqNum;
      this.#core.knownUpTo = seqNum - 1;
      this.#early.set(seqNum, HANDLED);
      this.#earlyBytes += ENTRY_BYTES;
      this.#core.counters.gaps++;
      this.#core.emit({ type: "gap", from: expected, to: seqNum - 1 });
      return isComing ? this.#await(seqNum - 1) : this.#ask();
    }
    const isNewSeries = profile.policy.newSession === "each-connection";
    if (seqNum > expected && !isNewSeries) this.#core.emit({ type: "lost", from: expected, to: seqNum - 1 });
    this.#core.expected = seqNum + 1;
  }

  /** Obeys a SequenceReset. Application messages, Rejects and a Logout that are in hand still count. */
  skip(from: number, newSeqNo: number, isGapFill: boolean): void {
    const core = this.#core;
    const beyondReach = Math.min(newSeqNo - 1, this.#highestSeen - (core.profile.policy.resendDepth ?? Infinity));
    if (isGapFill && core.profile.role === "client" && from <= beyondReach)
      core.emit({ type: "lost", from, to: beyondReach });
    // Unlike a gap fill, a plain reset does not say that what it passes over is of no matter.
    const passTo = (next: number): void => {
      if (!isGapFill && core.expected < next) core.emit({ type: "lost", from: core.expected, to: next - 1 });
    };
    for (const seqNum of this.#earlyBelow(newSeqNo)) {
      const inbound = this.#takeOut(seqNum);
      passTo(seqNum);
      core.expected = seqNum + 1;
      if (inbound !== undefined && outlastsReset(inbound.msgType)) this.#owner.process(inbound);
      if (!this.#owner.isListening) return;
    }
    passTo(newSeqNo);
    core.expected = newSeqNo;
  }

  /** The numbers are about to start again, so a gap will never close. What waits behind it still counts. */
  abandonGap(): void {
    if (this.#highestSeen >= this.#core.expected) this.skip(this.#core.expected, this.#highestSeen + 1, false);
  }

  /** Goes on with the queue after the expected number has moved. */
  catchUp(): void {
    const core = this.#core;
    while (this.#owner.isListening && this.#early.has(core.expected)) {
      const inbound = this.#takeOut(core.expected++);
      if (inbound !== undefined) this.#owner.process(inbound);
    }
    this.#progressAt = core.clock.elapsed();
    this.#hasAskedAgain = false;
    if (this.#awaitedTo === undefined || core.expected <= this.#awaitedTo || !this.#owner.isListening) return;
    this.#awaitedTo = undefined;
    if (this.#early.size > 0 || (!this.#isOpenEnded && this.#highestSeen >= core.expected)) this.#ask();
  }

  /** Asks once more for a gap that is not closing, and then gives up. */
  checkProgress(now: number, patience: number, isHeldUp: boolean): void {
    if (isHeldUp) this.#progressAt = now;
    if (this.#awaitedTo === undefined || now - this.#progressAt < patience) return;
    if (this.#hasAskedAgain || this.#core.profile.policy.onGap === "logout") {
      return this.#owner.fail(`Messages from ${this.#core.expected} were not resent`);
    }
    this.#ask();
    this.#hasAskedAgain = true;
  }

  #skipsGapBefore(seqNum: number): boolean {
    const { profile, expected } = this.#core;
    const { recovery, onGap } = profile.policy;
    if (profile.maySend(MsgType.ResendRequest) || recovery !== "none" || onGap === "logout") return false;
    this.#core.emit({ type: "lost", from: expected, to: seqNum - 1 });
    return true;
  }

  #takeEarly(inbound: Inbound, isHandled: boolean): void {
    const { profile, settings, expected, counters } = this.#core;
    const seqNum = inbound.seqNum!;
    const isNewGap = this.#awaitedTo === undefined;
    if (isNewGap && profile.policy.onGap === "logout") return this.#failTooHigh(seqNum);
    this.#core.knownUpTo = this.#highestSeen = Math.max(this.#highestSeen, seqNum);
    // A Logout is never resent.
    const isKept = profile.conduct.onGap !== "drop" || inbound.msgType === MsgType.Logout;
    if (isKept && !this.#early.has(seqNum)) {
      const text = isHandled ? HANDLED : latin1Text(inbound.bytes);
      this.#early.set(seqNum, text);
      this.#earlyBytes += text.length + ENTRY_BYTES;
    }
    if (this.#earlyBytes > settings.maxWaitingBytes) {
      return this.#owner.fail(
        `More than maxWaitingBytes (${settings.maxWaitingBytes}) are waiting for message ${expected}`,
      );
    }
    if (!isNewGap) return;
    counters.gaps++;
    this.#core.emit({ type: "gap", from: expected, to: seqNum - 1 });
    this.#ask();
  }

  #ask(): void {
    const { profile, expected: from } = this.#core;
    if (!profile.maySend(MsgType.ResendRequest)) return this.#failTooHigh(this.#highestSeen);
    const { infinity, resendChunk } = profile.policy;
    const [firstInHand = this.#highestSeen + 1] = this.#early.keys();
    const to = Math.min(firstInHand - 1, from + (resendChunk ?? Infinity) - 1);
    this.#isOpenEnded = resendChunk === undefined && infinity !== "none" && (infinity === 0 || infinity > to);
    const fields = { [Tag.BeginSeqNo]: from, [Tag.EndSeqNo]: this.#isOpenEnded ? infinity : to };
    this.#outlet.send({ msgType: MsgType.ResendRequest, fields });
    this.#await(to);
  }

  #await(to: number): void {
    this.#awaitedTo = to;
    this.#progressAt = this.#core.clock.elapsed();
  }

  #failTooHigh(seqNum: number): void {
    this.#owner.fail(`MsgSeqNum too high, expecting ${this.#core.expected} but received ${seqNum}`);
  }

  /** In rising order, by whichever is shorter: the range or the queue. */
  #earlyBelow(end: number): number[] {
    const { expected } = this.#core;
    if (end - expected > this.#early.size)
      return [...this.#early.keys()].filter((key) => key < end).sort((a, b) => a - b);
    return Array.from({ length: end - expected }, (_, index) => expected + index).filter((key) => this.#early.has(key));
  }

  #takeOut(seqNum: number): Inbound | undefined {
    const text = this.#early.get(seqNum)!;
    this.#early.delete(seqNum);
    this.#earlyBytes -= text.length + ENTRY_BYTES;
    return text === HANDLED ? undefined : new Inbound(this.#core.profile, Buffer.from(text, "latin1"));
  }
}

function outlastsReset(msgType: string): boolean {
  return !isSessionType(msgType) || msgType === MsgType.Reject || msgType === MsgType.Logout;
}
