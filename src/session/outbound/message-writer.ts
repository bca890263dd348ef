import { setImmediate as nextTurn } from "node:timers/promises";
import { MsgType, Tag } from "../../fix/tags.js";
import { sleep } from "../../net/clock.js";
import { SessionError, asError } from "../../net/errors.js";
import { Queue } from "../../net/queue.js";
import type { Connection } from "../../net/transport.js";
import type { Journal, StoredMessage } from "../../stores/store.js";
import { toDate } from "../../text/time.js";
import { MESSAGE_OVERHEAD, Share } from "../budget.js";
import type { CommitQueue } from "../commit-queue.js";
import type { Composer, Outline, Stamp } from "../messages/composer.js";
import { readStored, storedPages } from "../messages/stored.js";
import type { Reporter } from "../reporter.js";
import type { Settings } from "../setup/settings.js";
import type { OutboundSequence, Outgoing } from "./outbound-sequence.js";
import type { RateLimit } from "./rate-limit.js";

/** Once a congested connection has been given this much more, further messages are read back from the store. */
const MAX_UNSENT_BYTES = 512 * 1024;

const TIME_SLICE = 5;

/** Numbers whose messages are to be read from the store. */
interface Range {
  readonly from: number;
  to: number;
  readonly isResend: boolean;
  readonly series: number;
}

export interface WriterParts {
  readonly settings: Settings;
  readonly journal: Journal;
  readonly commits: CommitQueue;
  readonly outbound: OutboundSequence;
  readonly rateLimit: RateLimit | undefined;
  readonly reporter: Reporter;
  stamp(composer: Composer, now: number): Stamp;
}

export interface WriterOwner {
  /** The backlog has been written. */
  freed(): void;
  drop(error: Error): void;
}

/** The sending half of one connection. It writes in the order of the numbers, and no faster than the peer reads. */
export class MessageWriter {
  readonly composer: Composer;
  lastSentAt: number;
  /** While set, session messages are not sent: the peer would not know in which series their numbers are. */
  isMuted = false;
  readonly #parts: WriterParts;
  readonly #connection: Connection;
  readonly #owner: WriterOwner;
  /** What waits behind a resend or behind a peer that does not read. The first is being written. */
  readonly #backlog = new Queue<Uint8Array | Range | (() => void)>();
  /** Session messages do not wait for room, so a peer could ask for them without end. */
  readonly #unsentReplies: Share;
  #resends = 0;
  /** The messages in the backlog that have never been written. */
  #unwritten = 0;
  #congestion: { since: number; unsentBytes: number | undefined; added: number } | undefined;
  #wake: (() => void) | undefined;
  #isOpen = true;

  constructor(parts: WriterParts, connection: Connection, composer: Composer, owner: WriterOwner) {
    this.composer = composer;
    this.lastSentAt = parts.settings.clock.elapsed();
    this.#parts = parts;
    this.#connection = connection;
    this.#owner = owner;
    this.#unsentReplies = new Share(parts.settings.budget);
  }

  get isFree(): boolean {
    return this.#congestion === undefined && this.#resends === 0 && this.#backlog.length === 0;
  }

  get isResending(): boolean {
    return this.#resends > 0;
  }

  get unwritten(): number {
    return this.#unwritten;
  }

  /** Whether all messages up to this number have been given to the connection. */
  hasWritten(seqNum: number): boolean {
    return seqNum < this.#parts.journal.state.nextOutbound && this.#resends === 0 && this.#backlog.length === 0;
  }

  /** For how long the peer has read nothing of what waits for it. */
  blockedFor(now: number): number {
    const congestion = this.#congestion;
    if (congestion === undefined) return 0;
    const { unsentBytes } = this.#connection;
    if (unsentBytes! < congestion.unsentBytes!) congestion.since = now;
    congestion.unsentBytes = unsentBytes;
    return now - congestion.since;
  }

  /** Numbers a session message, stores the number and then writes it, if the dictionary lets this side send its type. */
  send(content: Outline | ((stamp: Stamp, now: number) => Outline)): number | undefined {
    const { settings, outbound, stamp: stampOf } = this.#parts;
    const time = settings.clock.now();
    const stamp = stampOf(this.composer, time);
    const outline = typeof content === "function" ? content(stamp, time) : content;
    if (!this.#isOpen || this.isMuted || !settings.profile.maySend(outline.msgType)) return undefined;
    const wire = this.composer.compose(outline, stamp);
    if (this.isFree && !outbound.isFull) this.#unsentReplies.clear();
    else this.#unsentReplies.add(wire.length + MESSAGE_OVERHEAD);
    if (this.#unsentReplies.isOver) {
      throw new SessionError("limit", `More than maxWaitingBytes (${settings.budget.limit}) of replies are unsent.`);
    }
    outbound.post({ wire, msgType: outline.msgType, time, hasSecret: false, writer: this, waiter: this.#waiter });
    this.lastSentAt = settings.clock.elapsed();
    return stamp.seqNum;
  }

  /** Sends without storing or using a number, as for a Logon whose reset counts only if the peer accepts it. */
  sendAhead(seqNum: number, content: (stamp: Stamp, now: number) => Outline): void {
    const { settings, commits, stamp: stampOf } = this.#parts;
    const now = settings.clock.now();
    const stamp = { ...stampOf(this.composer, now), seqNum, processed: 0 };
    const wire = this.composer.compose(content(stamp, now), stamp);
    // A reset would end the peer's copies of the messages that a failing store has yet to take.
    commits.afterPending(() =>
      commits.failure === undefined ? this.#enqueue(() => this.#transmit(wire)) : this.#waiter.reject(commits.failure),
    );
  }

  /** For a message that has just been stored. */
  write({ wire, seqNum, msgType, isKept }: Outgoing): void {
    if (this.#backlog.length === 0 && (this.#congestion?.added ?? 0) < MAX_UNSENT_BYTES) return this.#transmit(wire);
    // Heartbeats overtake a resend, unless the peer would log out over the gap in their numbers.
    const mayOvertake = msgType === MsgType.Heartbeat && this.#parts.settings.profile.policy.onGap !== "logout";
    if (mayOvertake && this.#resends > 0 && this.#unwritten === 0) return this.#transmit(wire);
    const { series } = this.#parts.outbound;
    const last = this.#backlog.length > 1 ? this.#backlog.peek(this.#backlog.length - 1) : undefined;
    this.#unwritten++;
    if (!isKept) this.#enqueue(wire);
    else if (isRange(last) && !last.isResend && last.to === seqNum - 1 && last.series === series) last.to++;
    else this.#enqueue({ from: seqNum, to: seqNum, isResend: false, series });
  }

  /** Sends these numbers again, as far as they have been used. */
  resend(from: number, asked: number): void {
    const { outbound, commits, reporter } = this.#parts;
    const [to, series] = [Math.min(asked, outbound.next - 1), outbound.series];
    if (from > to || this.isMuted) return;
    this.#resends++;
    this.#unsentReplies.add(MESSAGE_OVERHEAD);
    if (this.#unsentReplies.isOver) throw new SessionError("limit", "The peer asks for resends faster than it reads.");
    // A commit may fail meanwhile, and give its numbers back.
    commits.afterPending(() => this.#enqueue({ from, to: Math.min(to, outbound.next - 1), isResend: true, series }));
    reporter.emit({ type: "resending", from, to });
  }

  /** Calls back once all that has been sent so far is written. */
  afterAll(callback: () => void): void {
    this.#parts.commits.afterPending(() => this.#enqueue(callback));
  }

  noteDrain(): void {
    this.#congestion = undefined;
    if (this.#backlog.length === 0) this.#unsentReplies.clear();
    this.#wake?.();
  }

  close(): void {
    this.#isOpen = false;
    this.#unsentReplies.clear();
    this.#wake?.();
  }

  /** If a session message cannot be stored, the connection is dropped. */
  readonly #waiter = {
    resolve() {},
    reject: (error: unknown) => queueMicrotask(() => this.#owner.drop(asError(error))),
  };

  #transmit(bytes: Uint8Array): void {
    if (!this.#isOpen) return;
    const { settings, reporter } = this.#parts;
    this.lastSentAt = settings.clock.elapsed();
    reporter.log("out", bytes);
    if (this.#connection.write(bytes) && this.#congestion === undefined) return;
    this.#congestion ??= { since: this.lastSentAt, unsentBytes: undefined, added: 0 };
    this.#congestion.added += bytes.length;
  }

  #enqueue(job: Uint8Array | Range | (() => void)): void {
    if (!this.#isOpen) return;
    if (this.#backlog.length === 0 && typeof job === "function") return job();
    this.#backlog.push(job);
    if (this.#backlog.length > 1) return;
    this.#writeBacklog().catch((error: unknown) => {
      if (this.#isOpen) this.#parts.reporter.emit({ type: "store-failed", error: asError(error) });
      this.#owner.drop(asError(error));
    });
  }

  async #writeBacklog(): Promise<void> {
    // Begins after the commit that started it has told all its messages.
    await undefined;
    for (let job; this.#isOpen && (job = this.#backlog.peek()) !== undefined; this.#backlog.shift()) {
      if (typeof job === "function") job();
      else if (!isRange(job)) {
        if (this.#congestion !== undefined) await this.#drained();
        this.#transmit(this.composer.restamped(job, false));
        this.#unwritten--;
      } else {
        await this.#writeRange(job);
        if (job.isResend) this.#resends--;
        else this.#unwritten -= job.to - job.from + 1;
      }
    }
    this.#owner.freed();
  }

  /** Fills the gaps between the messages of a resend. */
  async #writeRange({ from, to, isResend, series }: Range): Promise<void> {
    const { settings, journal, outbound, rateLimit, reporter } = this.#parts;
    const { clock, profile } = settings;
    const isWanted = (): boolean => this.#isOpen && outbound.series === series;
    const oldest = isResend ? outbound.next - (profile.conduct.resendDepth ?? Infinity) : 0;
    let [next, yieldedAt] = [from, clock.elapsed()];
    for await (const page of storedPages(journal, Math.max(from, Math.min(oldest, outbound.confirmed + 1)), to)) {
      if (!isWanted()) return;
      const originals = page.map((stored) => (stored.seqNum < oldest ? undefined : this.#originalOf(stored, isResend)));
      const skipped = page.filter(({ seqNum }, index) => originals[index] === undefined && seqNum > outbound.confirmed);
      outbound.reportUnconfirmed("gap-fill", skipped);
      for (const [index, bytes] of originals.entries()) {
        if (bytes === undefined) continue;
        for (let delay; isResend && isWanted() && (delay = rateLimit?.delay(clock.elapsed()));)
          await sleep(clock, Math.min(delay, 1000));
        if (this.#congestion !== undefined) await this.#drained();
        if (!isWanted()) return;
        this.#fillGap(next, page[index]!.seqNum);
        this.#transmit(this.composer.restamped(bytes, isResend));
        next = page[index]!.seqNum + 1;
        if (!isResend) continue;
        rateLimit?.count(clock.elapsed());
        reporter.counters.resent++;
      }
      // Where little is written, nothing else would give timers and sockets their turn.
      if (clock.elapsed() - yieldedAt > TIME_SLICE) yieldedAt = await nextTurn().then(() => clock.elapsed());
    }
    if (this.#congestion !== undefined && next <= to) await this.#drained();
    if (isWanted()) this.#fillGap(next, to + 1);
  }

  #drained(): Promise<void> | undefined {
    return this.#isOpen ? new Promise((resolve) => (this.#wake = resolve)) : undefined;
  }

  #fillGap(from: number, newSeqNo: number): void {
    const { settings, stamp: stampOf } = this.#parts;
    if (from >= newSeqNo || !settings.profile.maySend(MsgType.SequenceReset)) return;
    const stamp = {
      ...stampOf(this.composer, settings.clock.now()),
      seqNum: from,
      processed: this.#parts.journal.state.nextInbound - 1,
    };
    const fields = { [Tag.GapFillFlag]: true, [Tag.NewSeqNo]: newSeqNo };
    const header = { [Tag.PossDupFlag]: true, [Tag.OrigSendingTime]: stamp.sendingTime };
    this.#transmit(this.composer.compose({ msgType: MsgType.SequenceReset, fields, header }, stamp));
  }

  #originalOf(stored: StoredMessage, isResend: boolean): Uint8Array | undefined {
    return isResend && isDeclined(this.#parts.settings, stored) ? undefined : this.#parts.outbound.original(stored);
  }
}

function isRange(job: unknown): job is Range {
  return typeof job === "object" && !(job instanceof Uint8Array);
}

function isDeclined({ shouldResend, profile }: Settings, stored: StoredMessage): boolean {
  if (shouldResend === undefined) return false;
  const { problems, msgType, message, header } = readStored(profile, stored);
  // One that was stored under an earlier dictionary cannot be given as the class that the hook expects.
  if (problems.length > 0 || msgType === MsgType.Reject) return false;
  const sentAt = header[profile.properties.sendingTime] as string | undefined;
  try {
    const verdict: unknown = shouldResend(
      message as never,
      sentAt === undefined ? new Date(stored.time) : toDate(sentAt),
    );
    if (!(verdict instanceof Promise)) return !verdict;
    // It would pass for a yes, and let a stale order through.
    verdict.catch(() => {});
    throw new TypeError("It must answer at once, not by a promise.");
  } catch (cause) {
    throw new Error(`shouldResend failed: ${asError(cause).message}`, { cause });
  }
}
