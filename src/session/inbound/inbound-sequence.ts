import { MsgType, isSessionType } from "../../fix/tags.js";
import type { SequenceState } from "../../stores/store.js";
import { latin1Text } from "../../text/ascii.js";
import { MESSAGE_OVERHEAD, Share } from "../budget.js";
import { Inbound } from "../messages/inbound.js";
import { msgTypeOf } from "../messages/stored.js";
import type { Reporter } from "../reporter.js";
import type { Profile } from "../setup/profile.js";
import type { Settings } from "../setup/settings.js";

/** Stands among the early messages for one that was acted on when it came. */
const ACTED_ON = "";
/** The most that is kept of early messages once their connection has ended. */
const MAX_KEPT_BYTES = 1024 * 1024;

/** Owns the expected number and the gap. It passes a number only for its message, a gap fill or a `lost` event. */
export class InboundSequence {
  readonly #profile: Profile;
  readonly #reporter: Reporter;
  #expected: number;
  #known: number;
  /** The messages of this connection that came ahead of their turn, as text. */
  readonly #early = new Map<number, string>();
  readonly #share: Share;
  /** A client's early application messages from past connections. They are asked for again, and used if that fails. */
  #kept = new Map<number, string>();
  /** Takes a message that was in hand when its gap was given up. */
  readonly #salvage: (inbound: Inbound) => void;
  /** Numbers below the expected one that the application has asked to have again. */
  #replays: { from: number; readonly to: number }[] = [];

  constructor(
    { profile, budget }: Settings,
    state: SequenceState,
    reporter: Reporter,
    salvage: (inbound: Inbound) => void,
  ) {
    this.#salvage = salvage;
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
   * Moves on to `next`, and gives the application messages, Rejects and Logout that are in hand on the way. The other
   * numbers are reported as lost, unless the peer has filled them.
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
    this.#kept = new Map([...this.#kept].filter(([kept]) => kept < seqNum));
    this.#reporter.emit({ type: "lost", from: seqNum, to });
  }

  /** The gap can no longer be asked for. What is in hand is delivered, and the rest is reported as lost. */
  giveUpGap(): void {
    const expected = this.#expected;
    this.#salvageBelow(this.known + 1);
    [this.#expected, this.#known] = [expected, 0];
    this.#kept.clear();
  }

  /** Goes on at this number, and gives up the part of a gap that lies below it. */
  set(expected: number): void {
    this.#salvageBelow(Math.min(this.known + 1, expected));
    if (expected < this.#expected) this.#known = 0;
    this.#expected = expected;
    this.forgetConnection();
  }

  expectReplay(from: number, to: number): void {
    this.#replays = [...this.#replays.filter((range) => range.from <= range.to), { from, to }];
  }

  /** Whether this duplicate is one that the application asked for. */
  takeReplayed(seqNum: number): boolean {
    const range = this.#replays.find(({ from, to }) => seqNum >= from && seqNum <= to);
    if (range !== undefined) range.from = seqNum + 1;
    return range !== undefined;
  }

  /** A venue keeps nothing: a client that fills over its order on the next connection has withdrawn it. */
  forgetConnection(): void {
    const inHand = this.#profile.role === "client" ? [...this.#kept, ...this.#early] : [];
    const isWanted = (seqNum: number, text: string): boolean =>
      seqNum >= this.#expected && seqNum <= this.#known && text !== ACTED_ON && !isSessionType(typeOfText(text));
    let bytes = 0;
    this.#kept = new Map(
      inHand.filter(([seqNum, text]) => isWanted(seqNum, text) && (bytes += text.length) <= MAX_KEPT_BYTES),
    );
    this.#early.clear();
    this.#share.clear();
    this.#replays = [];
  }

  #salvageBelow(end: number): void {
    if (end <= this.#expected) return;
    for (const inbound of this.skipTo(end, false)) if (!isSessionType(inbound.msgType)) this.#salvage(inbound);
  }

  #passTo(next: number, isGapFill: boolean): void {
    const from = this.#expected;
    this.#expected = next;
    if (!isGapFill && from < next) this.#reporter.emit({ type: "lost", from, to: next - 1 });
  }

  /** In rising order, by whichever is shorter: the range or the messages in hand. */
  #earlyBelow(end: number): number[] {
    const [from, early, kept] = [this.#expected, this.#early, this.#kept];
    const candidates =
      end - from > early.size + kept.size
        ? [...new Set([...early.keys(), ...kept.keys()])].sort((a, b) => a - b)
        : Array.from({ length: end - from }, (_, index) => from + index);
    return candidates.filter((key) => key >= from && key < end && (early.has(key) || kept.has(key)));
  }

  #takeOut(seqNum: number): Inbound | undefined {
    const text = this.#early.get(seqNum) ?? this.#kept.get(seqNum)!;
    if (this.#early.delete(seqNum)) this.#share.add(-text.length - MESSAGE_OVERHEAD);
    this.#kept.delete(seqNum);
    return text === ACTED_ON ? undefined : new Inbound(this.#profile, Buffer.from(text, "latin1"));
  }
}

function typeOfText(text: string): string {
  return msgTypeOf(Buffer.from(text, "latin1"));
}

function outlastsSkip(msgType: string): boolean {
  return !isSessionType(msgType) || msgType === MsgType.Reject || msgType === MsgType.Logout;
}
