import type { Batch, Journal, SequenceState } from "../stores/store.js";
import type { Clock } from "../net/clock.js";
import { asError } from "../net/errors.js";

/** Numbering waits while this much has not been committed. */
const MAX_UNCOMMITTED_BYTES = 256 * 1024;
/** Inbound progress alone is not worth a commit at once: a reply usually follows, and carries it along. */
const PROGRESS_DELAY = 5;

export interface Waiter {
  resolve(seqNum: number): void;
  reject(error: unknown): void;
}

/** A numbered message on its way through the store. */
export interface Posting {
  readonly seqNum: number;
  readonly bytes: Uint8Array;
  /** Whether the bytes are stored for resending. The number always is. */
  readonly isKept: boolean;
  readonly outlet: { write(bytes: Uint8Array): void };
  /** Absent for a session message. */
  readonly waiter: Waiter | undefined;
}

export interface LedgerOwner {
  nextInbound(): number;
  committed(): void;
  failed(error: Error, postings: readonly Posting[]): void;
}

interface Round {
  readonly archive: boolean;
  readonly postings: Posting[];
  readonly watchers: (() => void)[];
  /** Set when no more may join. */
  state?: SequenceState;
}

/** Hands out sequence numbers, commits them in batches, and lets a message go only once it is stored. */
export class Ledger {
  nextOutbound: number;
  startedAt: number;
  site: string;
  /** Counts the resets. */
  epoch = 0;
  readonly #journal: Journal;
  readonly #clock: Clock;
  readonly #owner: LedgerOwner;
  #rounds: Round[] = [];
  #uncommittedBytes = 0;
  /** `due`: a commit is to start when the caller returns. */
  #phase: "idle" | "due" | "running" = "idle";
  /** The last commit was finished when it returned. */
  #commitsAtOnce = false;
  /** A reset whose commit failed, and which the next commit must carry. */
  #owesArchive = false;
  #cancelProgress: (() => void) | undefined;
  #isClosed = false;

  constructor(journal: Journal, clock: Clock, owner: LedgerOwner) {
    this.#journal = journal;
    this.#clock = clock;
    this.#owner = owner;
    this.nextOutbound = journal.state.nextOutbound;
    this.startedAt = journal.state.startedAt || clock.now();
    this.site = journal.state.site;
  }

  get isFull(): boolean {
    return this.#uncommittedBytes >= MAX_UNCOMMITTED_BYTES;
  }

  /** The bytes must carry the number `nextOutbound`. */
  post(bytes: Uint8Array, isKept: boolean, outlet: Posting["outlet"], waiter?: Waiter): void {
    this.#openRound().postings.push({ seqNum: this.nextOutbound++, bytes, isKept, outlet, waiter });
    this.#uncommittedBytes += bytes.length;
  }

  noteInboundProgress(): void {
    // A round that is still open carries the progress along.
    if (this.#isClosed || this.#unsealedRound() !== undefined) return;
    this.#cancelProgress ??= this.#clock.after(PROGRESS_DELAY, () => {
      this.#cancelProgress = undefined;
      this.#commitProgress();
    });
  }

  /** Commits what has been posted without waiting for more, unless the store is slow and so better served by one batch. */
  commitEarly(): void {
    if (this.#commitsAtOnce) this.#start();
  }

  /** A reset of numbers that have not been used: there is nothing to archive. */
  restamp(site: string): void {
    [this.startedAt, this.site] = [this.#clock.now(), site];
  }

  reset(site: string): void {
    const last = this.#rounds.at(-1);
    if (last !== undefined) last.state ??= this.#state();
    this.restamp(site);
    this.nextOutbound = 1;
    this.epoch++;
    this.#owesArchive = true;
    this.#openRound();
  }

  /** Resolves when all that has been posted so far is committed and written, or has failed. */
  settled(): Promise<void> {
    const last = this.#rounds.at(-1);
    return last === undefined ? Promise.resolve() : new Promise((resolve) => last.watchers.push(resolve));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#cancelProgress?.();
    await this.settled();
    if (this.#journal.lost?.aborted !== true) this.#commitProgress();
    await this.settled();
    await this.#journal.close();
  }

  #commitProgress(): void {
    if (this.#owner.nextInbound() !== this.#journal.state.nextInbound) this.#openRound();
  }

  #unsealedRound(): Round | undefined {
    const last = this.#rounds.at(-1);
    return last?.state === undefined ? last : undefined;
  }

  #openRound(): Round {
    const open = this.#unsealedRound();
    if (open !== undefined) return open;
    const round = { archive: this.#owesArchive, postings: [], watchers: [] };
    this.#owesArchive = false;
    this.#rounds.push(round);
    if (this.#phase === "idle") {
      this.#phase = "due";
      // Everything posted before the caller returns joins the same commit.
      void Promise.resolve().then(this.#start);
    }
    return round;
  }

  readonly #start = (): void => {
    if (this.#phase !== "due") return;
    this.#phase = "running";
    this.#run();
  };

  readonly #run = (): void => {
    while (this.#rounds.length > 0) {
      let pending: void | Promise<void>;
      try {
        pending = this.#journal.commit(this.#seal(this.#rounds[0]!));
      } catch (error) {
        this.#fail(error);
        continue;
      }
      this.#commitsAtOnce = pending === undefined;
      if (pending !== undefined) return void Promise.resolve(pending).then(this.#release, this.#fail).then(this.#run);
      this.#release();
    }
    this.#phase = "idle";
  };

  #seal(round: Round): Batch {
    const { archive, postings } = round;
    const time = this.#clock.now();
    return {
      archive,
      messages: postings
        .filter(({ isKept }) => isKept)
        .map(({ seqNum, bytes }) => ({ direction: "out", seqNum, time, bytes })),
      state: (round.state ??= this.#state()),
    };
  }

  #state(): SequenceState {
    const { nextOutbound, startedAt, site } = this;
    return { ...this.#journal.state, nextOutbound, nextInbound: this.#owner.nextInbound(), startedAt, site };
  }

  readonly #release = (): void => {
    const { postings, watchers } = this.#rounds.shift()!;
    for (const { bytes, outlet, waiter, seqNum } of postings) {
      this.#uncommittedBytes -= bytes.length;
      outlet.write(bytes);
      waiter?.resolve(seqNum);
    }
    for (const watcher of watchers) watcher();
    this.#owner.committed();
  };

  /** Later rounds fail too, since their numbers follow from this one's. */
  readonly #fail = (thrown: unknown): void => {
    const rounds = this.#rounds;
    const postings = rounds.flatMap((round) => round.postings);
    this.#rounds = [];
    this.#uncommittedBytes = 0;
    this.#owesArchive = rounds.some(({ archive }) => archive);
    this.nextOutbound = this.#owesArchive ? 1 : this.#journal.state.nextOutbound;
    for (const { waiter } of postings) waiter?.reject(thrown);
    for (const { watchers } of rounds) for (const watcher of watchers) watcher();
    this.#owner.failed(asError(thrown), postings);
  };
}
