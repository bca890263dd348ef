import { MsgType, isSessionType } from "../../fix/tags.js";
import type { SequenceState } from "../../stores/store.js";
import { latin1Text } from "../../text/ascii.js";
import { MESSAGE_OVERHEAD, Share } from "../budget.js";
import { Inbound } from "../messages/inbound.js";
import type { Reporter } from "../reporter.js";
import type { Profile } from "../setup/profile.js";
import type { Settings } from "../setup/settings.js";

/** Stands among the early messages for one that was acted on when it came. */
const ACTED_ON = "";

/** Owns the expected number and the gap. It passes a number only for its message, a gap fill or a `lost` event. */
export class InboundSequence {
  readonly #profile: Profile;
  readonly #reporter: Reporter;
  #expected: number;
  #known: number;
  /** The messages of this connection that came ahead of their turn, as text. */
  readonly #early = new Map<number, string>();
  readonly #share: Share;
  /** Numbers below the expected one that the application has asked to have again. */
  #replay = { from: 1, to: 0 };

  constructor({ profile, budget }: Settings, state: SequenceState, reporter: Reporter) {
    this.#profile = profile;
    this.#reporter = reporter;
    this.#expected = state.nextInbound;
    this.#known = state.knownInbound;
    this.#share = new Share(budget);
  }

  get expected(): number {
    return this.#expected;
  }

  /** The highest number that the peer is known to have used, while there is a gap. */
  get known(): number {
    return this.#known >= this.#expected ? this.#known : 0;
  }

  /** The last number before the first message in hand. */
  get gapEnd(): number {
    const [first = this.#known + 1] = this.#early.keys();
    return first - 1;
  }

  get hasEarly(): boolean {
    return this.#early.size > 0;
  }

  get isOverflowing(): boolean {
    return this.#share.used > this.#share.budget.limit;
  }

  /** Counts the expected message. */
  advance(): void {
    this.#expected++;
  }

  noteExisting(seqNum: number): void {
    this.#known = Math.max(this.#known, seqNum);
  }

  /** Keeps a message until its turn. Where others have used up the budget it is dropped, and asked for again. */
  hold(inbound: Inbound, isActedOn: boolean): void {
    const seqNum = inbound.seqNum!;
    const isSpare = this.#profile.conduct.onGap === "drop" || this.#share.isOver;
    // A Logon and a Logout are never resent, and nothing is lost with them.
    const isBoundary = inbound.msgType === MsgType.Logon || inbound.msgType === MsgType.Logout;
    this.noteExisting(isBoundary ? seqNum - 1 : seqNum);
    if ((isSpare && !isBoundary) || this.#early.has(seqNum)) return;
    const text = isActedOn ? ACTED_ON : latin1Text(inbound.bytes);
    this.#early.set(seqNum, text);
    this.#share.add(text.length + MESSAGE_OVERHEAD);
  }

  /** Counts and gives the early messages whose turn has come. */
  *due(): Iterable<Inbound> {
    while (this.#early.has(this.#expected)) {
      const inbound = this.#takeOut(this.#expected++);
      if (inbound !== undefined) yield inbound;
    }
  }

  /**
   * Moves on to `next`, and gives the application messages, Rejects and Logout that are in hand on the way. Unlike a gap
   * fill, nothing else says that what it passes over is of no matter.
   */
  *skipTo(next: number, isGapFill: boolean): Iterable<Inbound> {
    for (const seqNum of this.#earlyBelow(next)) {
      const inbound = this.#takeOut(seqNum);
      this.#passTo(seqNum, isGapFill);
      this.#expected++;
      if (inbound !== undefined && outlastsSkip(inbound.msgType)) yield inbound;
    }
    this.#passTo(next, isGapFill);
  }

  /** A gap fill over messages that are too old for the venue to resend hides a loss. */
  noteGapFill(from: number, newSeqNo: number): void {
    const newest = Math.max(this.#known, this.#early.has(this.#known + 1) ? this.#known + 1 : 0);
    const to = Math.min(newSeqNo - 1, newest - (this.#profile.policy.resendDepth ?? Infinity));
    if (this.#profile.role === "client" && from <= to) this.#reporter.emit({ type: "lost", from, to });
  }

  /** A peer whose Logon is numbered below what it has already used no longer has those messages. */
  noteLogon(seqNum: number): void {
    if (seqNum > this.known) return;
    const to = this.#known;
    this.#known = seqNum - 1;
    this.#reporter.emit({ type: "lost", from: seqNum, to });
  }

  /** Goes on at this number. With `isNewSeries`, or for the numbers below it, the gap can no longer be asked for. */
  set(expected: number, isNewSeries: boolean): void {
    const [from, to] = [this.#expected, isNewSeries ? this.known : Math.min(this.known, expected - 1)];
    if (isNewSeries || expected < from) this.#known = 0;
    this.#expected = expected;
    this.forgetConnection();
    if (from <= to) this.#reporter.emit({ type: "lost", from, to });
  }

  expectReplay(from: number, to: number): void {
    this.#replay = { from, to: Math.min(to, this.#expected - 1) };
  }

  /** Whether this duplicate is one that the application asked for. */
  takeReplayed(seqNum: number): boolean {
    if (seqNum < this.#replay.from || seqNum > this.#replay.to) return false;
    this.#replay.from = seqNum + 1;
    return true;
  }

  /** What was in hand is asked for again on the next connection. */
  forgetConnection(): void {
    this.#early.clear();
    this.#share.clear();
    this.expectReplay(1, 0);
  }

  #passTo(next: number, isGapFill: boolean): void {
    const from = this.#expected;
    this.#expected = next;
    if (!isGapFill && from < next) this.#reporter.emit({ type: "lost", from, to: next - 1 });
  }

  /** In rising order, by whichever is shorter: the range or the messages in hand. */
  #earlyBelow(end: number): number[] {
    const [from, early] = [this.#expected, this.#early];
    if (end - from > early.size) return [...early.keys()].filter((key) => key < end).sort((a, b) => a - b);
    return Array.from({ length: end - from }, (_, index) => from + index).filter((key) => early.has(key));
  }

  #takeOut(seqNum: number): Inbound | undefined {
    const text = this.#early.get(seqNum)!;
    this.#early.delete(seqNum);
    this.#share.add(-text.length - MESSAGE_OVERHEAD);
    return text === ACTED_ON ? undefined : new Inbound(this.#profile, Buffer.from(text, "latin1"));
  }
}

function outlastsSkip(msgType: string): boolean {
  return !isSessionType(msgType) || msgType === MsgType.Reject || msgType === MsgType.Logout;
}
