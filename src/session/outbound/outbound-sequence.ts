import type { Message } from "../../fix/message.js";
import { MsgType, Tag, isSessionType } from "../../fix/tags.js";
import { asError } from "../../net/errors.js";
import { Queue } from "../../net/queue.js";
import type { Journal, StoredMessage } from "../../stores/store.js";
import type { CommitQueue, Entry } from "../commit-queue.js";
import type { SentMessage, UnconfirmedCause } from "../events.js";
import type { Inbound } from "../messages/inbound.js";
import { idsOf } from "../messages/meanings.js";
import type { Secrets } from "../messages/secrets.js";
import { decodeStored, msgTypeOf, storedPages } from "../messages/stored.js";
import type { Reporter } from "../reporter.js";
import type { Profile } from "../setup/profile.js";
import type { Settings } from "../setup/settings.js";

/** Numbering waits while this much has not been committed. */
const MAX_UNCOMMITTED_BYTES = 256 * 1024;
/** How far back the store is searched for a message that a rejection names by its id alone. */
const SEARCH_DEPTH = 500;
/** A flood of rejections is reported without their messages. */
const MAX_LOOKUPS = 1000;

export interface Waiter {
  resolve(seqNum: number): void;
  reject(error: unknown): void;
}

/** A numbered message, on its way through the store to the wire. */
export interface Outgoing extends StoredMessage {
  readonly msgType: string;
  /** With its secrets, which `bytes` lacks. */
  readonly wire: Uint8Array;
  /** Whether it is stored for resending. Its number always is. */
  readonly isKept: boolean;
}

export interface Posting {
  readonly wire: Uint8Array;
  readonly msgType: string;
  readonly time: number;
  readonly hasSecret: boolean;
  /** Absent while the peer is away. */
  readonly writer: { write(message: Outgoing): void } | undefined;
  readonly waiter: Waiter;
}

/** Owns the outbound number, and knows which stored messages the peer has yet to confirm. */
export class OutboundSequence {
  readonly #profile: Profile;
  readonly #secrets: Secrets;
  readonly #journal: Journal;
  readonly #commits: CommitQueue;
  readonly #reporter: Reporter;
  #next: number;
  /** Counts the times that the numbers started again or were set. */
  #series = 0;
  #uncommittedBytes = 0;
  /** The numbers of the application messages that are not confirmed, in runs. */
  #unconfirmed = new Queue<{ from: number; to: number }>();
  #unconfirmedCount = 0;
  /** The messages whose stored copies have masks in them. */
  readonly #withSecrets = new Map<number, Uint8Array>();
  readonly #lookups = new Queue<Inbound>();
  /** Resolves when each rejection so far has been reported. */
  reported = Promise.resolve();

  constructor({ profile, secrets }: Settings, journal: Journal, commits: CommitQueue, reporter: Reporter) {
    const { nextOutbound, confirmed } = journal.state;
    this.#profile = profile;
    this.#secrets = secrets;
    this.#journal = journal;
    this.#commits = commits;
    this.#reporter = reporter;
    this.#next = nextOutbound;
    if (confirmed < nextOutbound - 1) this.#noteUnconfirmed(confirmed + 1, nextOutbound - 1);
  }

  get next(): number {
    return this.#next;
  }

  get series(): number {
    return this.#series;
  }

  /** No application message up to this number awaits confirmation. */
  get confirmed(): number {
    return (this.#unconfirmed.peek()?.from ?? this.#next) - 1;
  }

  get unconfirmedCount(): number {
    return this.#unconfirmedCount;
  }

  get isFull(): boolean {
    return this.#uncommittedBytes >= MAX_UNCOMMITTED_BYTES;
  }

  /** Stores a message that carries the number `next`, and only then writes it: the peer may ask for all that it saw. */
  post({ wire, msgType, time, hasSecret, writer, waiter }: Posting): void {
    const [seqNum, series] = [this.#next++, this.#series];
    const isApplication = !isSessionType(msgType);
    // A Reject may be all that the peer ever hears of its order, so it alone among session messages is resent.
    const isKept =
      (isApplication || msgType === MsgType.Reject) && !this.#profile.conduct.neverResent?.includes(msgType);
    let bytes = isKept ? this.#secrets.withoutHeaderSecrets(wire) : wire;
    if (isKept && isApplication) this.#noteUnconfirmed(seqNum, seqNum);
    if (isKept && hasSecret) {
      this.#withSecrets.set(seqNum, wire);
      bytes = this.#secrets.masked(bytes, msgType);
    }
    const message: Outgoing & Entry = {
      direction: "out",
      seqNum,
      time,
      bytes,
      msgType,
      wire,
      isKept,
      stored: () => {
        this.#uncommittedBytes -= wire.length;
        writer?.write(message);
        waiter.resolve(seqNum);
      },
      failed: (error) => {
        this.#uncommittedBytes -= wire.length;
        if (series === this.#series && seqNum < this.#next) this.#forgetFrom(seqNum);
        waiter.reject(error);
      },
    };
    this.#uncommittedBytes += wire.length;
    this.#commits.add(message, isKept ? message : undefined);
  }

  /** A stored message as it was first sent. Absent where its secrets ended with an earlier process. */
  original({ seqNum, bytes }: StoredMessage): Uint8Array | undefined {
    const kept = this.#withSecrets.get(seqNum);
    if (kept !== undefined || this.#secrets.stripped(bytes, msgTypeOf(bytes)) !== bytes) return kept;
    return this.#secrets.withHeaderSecrets(bytes);
  }

  /** The peer has shown that it has every message up to this number. */
  confirm(upTo: number): void {
    for (let run; (run = this.#unconfirmed.peek()) !== undefined && run.from <= upTo;) {
      this.#unconfirmedCount -= Math.min(run.to, upTo) - run.from + 1;
      if (run.to > upTo) run.from = upTo + 1;
      else this.#unconfirmed.shift();
      this.#commits.noteProgress();
    }
  }

  /** What is unconfirmed can no longer be resent. */
  giveUp(cause: UnconfirmedCause): void {
    this.#reportFrom(1, cause);
    this.confirm(this.#next - 1);
  }

  reportUnconfirmed(cause: UnconfirmedCause, stored: readonly StoredMessage[]): void {
    const messages = stored.filter(({ bytes }) => !isSessionType(msgTypeOf(bytes))).map((each) => this.#decoded(each));
    if (messages.length > 0) this.#reporter.emit({ type: "unconfirmed", cause, messages });
  }

  /** Gives the `rejected` event for a Reject or a BusinessMessageReject, once its message has been looked up. */
  reportRejection(rejection: Inbound): void {
    if (this.#lookups.length >= MAX_LOOKUPS) return this.#emitRejected(rejection, undefined);
    this.#lookups.push(rejection);
    this.reported = this.reported.then(async () => {
      const found = await this.#findRejected(rejection).catch((error: unknown) => {
        this.#reporter.emit({ type: "store-failed", error: asError(error) });
      });
      this.#emitRejected(this.#lookups.shift()!, found ?? undefined);
    });
  }

  /** Takes back the numbers from this one, where they went to session messages that the peer refused. */
  takeBack(seqNum: number): void {
    const lastApplication = this.#unconfirmed.peek(this.#unconfirmed.length - 1)?.to ?? 0;
    if (lastApplication >= seqNum || seqNum >= this.#next) return;
    this.#next = seqNum;
    this.#commits.noteProgress();
  }

  /** For an operator. What was stored under the numbers that come again can no longer be resent. */
  set(next: number): void {
    this.#reportFrom(next, "numbers-set");
    this.#series++;
    this.#forgetFrom(next);
  }

  /** For a new series, after `giveUp`. */
  restart(next: number): void {
    this.#series++;
    this.#withSecrets.clear();
    this.#next = next;
  }

  /** The event comes before the next commit, so that a crash cannot leave the messages unreported. */
  #reportFrom(first: number, cause: UnconfirmedCause): void {
    const [from, to] = [Math.max(first, this.confirmed + 1), this.#next - 1];
    if (from > to) return;
    this.#commits.interpose(async () => {
      for await (const page of storedPages(this.#journal, from, to)) this.reportUnconfirmed(cause, page);
    });
  }

  #forgetFrom(next: number): void {
    const runs = this.#unconfirmed;
    [this.#next, this.#unconfirmed, this.#unconfirmedCount] = [next, new Queue(), 0];
    for (let run; (run = runs.shift()) !== undefined && run.from < next;)
      this.#noteUnconfirmed(run.from, Math.min(run.to, next - 1));
    for (const seqNum of this.#withSecrets.keys()) if (seqNum >= next) this.#withSecrets.delete(seqNum);
  }

  #noteUnconfirmed(from: number, to: number): void {
    const last = this.#unconfirmed.peek(this.#unconfirmed.length - 1);
    if (last?.to === from - 1) last.to = to;
    else this.#unconfirmed.push({ from, to });
    this.#unconfirmedCount += to - from + 1;
  }

  #decoded(stored: StoredMessage): SentMessage {
    return { seqNum: stored.seqNum, message: decodeStored(this.#profile, stored) as unknown as Message };
  }

  async #findRejected(rejection: Inbound): Promise<SentMessage | undefined> {
    const [refSeqNum, id] = [rejection.number(Tag.RefSeqNum), rejection.text(Tag.BusinessRejectRefID)];
    if (!refSeqNum && id === undefined) return undefined;
    // A reset may have come right behind the rejection, and the journal still has the numbers from before it.
    const last = this.#journal.state.nextOutbound - 1;
    const [from, to] = refSeqNum ? [refSeqNum, refSeqNum] : [Math.max(1, last - SEARCH_DEPTH), last];
    let found: SentMessage | undefined;
    for await (const page of storedPages(this.#journal, from, Math.min(to, last))) {
      const candidates = page.filter(({ bytes }) => refSeqNum || Buffer.from(bytes).includes(`=${id}\x01`));
      const sent = candidates.map((each) => this.#decoded(each));
      found = sent.findLast(({ message }) => refSeqNum || idsOf(message as never)[0]?.value === id) ?? found;
    }
    return found;
  }

  #emitRejected(rejection: Inbound, sent: SentMessage | undefined): void {
    this.#reporter.emit({
      type: "rejected",
      refSeqNum: sent?.seqNum ?? rejection.number(Tag.RefSeqNum),
      reason: rejection.number(Tag.SessionRejectReason) ?? rejection.number(Tag.BusinessRejectReason),
      tag: rejection.number(Tag.RefTagID),
      text: rejection.text(Tag.Text),
      message: sent?.message,
    });
  }
}
