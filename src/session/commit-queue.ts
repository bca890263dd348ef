import type { Clock } from "../net/clock.js";
import { asError } from "../net/errors.js";
import type { Journal, SequenceState, StoredMessage } from "../stores/store.js";

/** Progress alone is not worth a commit at once: a message usually follows, and carries it along. */
const PROGRESS_DELAY = 5;
const RETRY_DELAY = 500;

/** Something that waits for a commit. */
export interface Entry {
  /** For a message. */
  readonly seqNum?: number;
  stored(): void;
  /** Without this, the entry stays until a later commit succeeds. */
  failed?(error: unknown): void;
}

export interface CommitOwner {
  /** The state to commit, gathered from the owners of its parts. */
  state(): SequenceState;
  committed(): void;
  failed(error: Error): void;
}

interface Round {
  archive: boolean;
  /** Run, one by one, before the round is committed. */
  readonly tasks: (() => Promise<void>)[];
  readonly messages: StoredMessage[];
  readonly entries: Entry[];
  /** Set when no more may join. */
  state: SequenceState | undefined;
}

/** Commits both directions to the journal in batches, in the order in which things happened. */
export class CommitQueue {
  /** Why the last commit failed, until one succeeds. */
  failure: Error | undefined;
  readonly #journal: Journal;
  readonly #clock: Clock;
  readonly #owner: CommitOwner;
  #rounds: Round[] = [];
  /** `due`: a commit is to start when the caller returns. */
  #phase: "idle" | "due" | "running" | "closed" = "idle";
  /** The last commit was finished when it returned. */
  #commitsAtOnce = false;
  #cancelTimer: (() => void) | undefined;

  constructor(journal: Journal, clock: Clock, owner: CommitOwner) {
    this.#journal = journal;
    this.#clock = clock;
    this.#owner = owner;
  }

  add(entry: Entry, message?: StoredMessage): void {
    const round = this.#openRound();
    round.entries.push(entry);
    if (message !== undefined) round.messages.push(message);
  }

  /** Runs the task once all before it is in the journal, and commits nothing later until it is done. */
  interpose(task: () => Promise<void>): void {
    this.#seal();
    this.#openRound().tasks.push(task);
  }

  /** What follows belongs to a new series of numbers. The task is the last to read the old one. */
  archive(task: () => Promise<void>): void {
    this.interpose(task);
    this.#openRound().archive = true;
  }

  /** The state has changed, and may be committed without haste. */
  noteProgress(): void {
    if (this.#rounds.length === 0 || this.#rounds.at(-1)!.state !== undefined) this.#commitAfter(PROGRESS_DELAY);
  }

  /** Commits without waiting for more, unless the store is slow and so better served by one batch. */
  flush(): void {
    if (this.#commitsAtOnce) this.#start();
  }

  /** Resolves once the present state is in the journal. */
  async commit(): Promise<void> {
    if (!this.#isBehind) return;
    const committed = new Promise<void>((stored, failed) => this.add({ stored, failed }));
    this.#seal();
    await committed;
  }

  /** Calls back when all that has been added so far is committed, or has failed. */
  afterPending(callback: () => void): void {
    const last = this.#rounds.at(-1);
    if (last === undefined || this.#phase === "idle") callback();
    else last.entries.push({ stored: callback, failed: callback });
  }

  settled(): Promise<void> {
    return new Promise((resolve) => this.afterPending(resolve));
  }

  async close(): Promise<void> {
    // Handlers that a commit lets run make further progress.
    for (let pass = 0; pass < 2; pass++) {
      await this.settled();
      if (this.#journal.lost?.aborted !== true) await this.commit().catch(() => {});
    }
    await this.settled();
    this.#phase = "closed";
    this.#cancelTimer?.();
    await this.#journal.close();
  }

  get #isBehind(): boolean {
    const [stored, state] = [this.#journal.state, this.#owner.state()];
    const differs = (key: string): boolean => Reflect.get(stored, key) !== Reflect.get(state, key);
    return this.#phase !== "closed" && (this.#rounds.length > 0 || Object.keys(state).some(differs));
  }

  #commitAfter(delay: number): void {
    if (this.#phase === "closed") return;
    this.#cancelTimer ??= this.#clock.after(delay, () => {
      this.#cancelTimer = undefined;
      if (this.#isBehind) this.#openRound();
    });
  }

  #seal(): void {
    const last = this.#rounds.at(-1);
    if (last !== undefined) last.state ??= this.#owner.state();
  }

  #openRound(): Round {
    if (this.#phase === "idle") {
      this.#phase = "due";
      // Everything added before the caller returns joins the same commit.
      void Promise.resolve().then(this.#start);
    }
    const last = this.#rounds.at(-1);
    if (last !== undefined && last.state === undefined) return last;
    const round = { archive: false, tasks: [], messages: [], entries: [], state: undefined };
    this.#rounds.push(round);
    return round;
  }

  readonly #start = (): void => {
    if (this.#phase !== "due") return;
    this.#phase = "running";
    this.#run();
  };

  readonly #run = (): void => {
    for (let round; (round = this.#rounds[0]) !== undefined;) {
      if (round.tasks.length > 0) return void round.tasks[0]!().then(this.#finishTask, this.#fail);
      let pending: void | Promise<void>;
      try {
        const { archive, messages } = round;
        pending = this.#journal.commit({ archive, messages, state: (round.state ??= this.#owner.state()) });
      } catch (error) {
        return this.#fail(error);
      }
      this.#commitsAtOnce = pending === undefined;
      if (pending !== undefined) return void Promise.resolve(pending).then(this.#finishCommit, this.#fail);
      this.#release();
    }
    this.#phase = "idle";
  };

  readonly #finishTask = (): void => {
    this.#rounds[0]!.tasks.shift();
    this.#run();
  };

  readonly #finishCommit = (): void => {
    this.#release();
    this.#run();
  };

  #release(): void {
    this.failure = undefined;
    // The round stays in place meanwhile, so that whoever asks to come after it does.
    for (const entry of this.#rounds[0]!.entries) entry.stored();
    this.#rounds.shift();
    this.#owner.committed();
  }

  /** Outbound messages fail, later ones too, since their numbers follow. All else is kept for another try. */
  readonly #fail = (thrown: unknown): void => {
    const rounds = this.#rounds;
    const entries = rounds.flatMap((round) => round.entries);
    const archiveAt = rounds.findIndex(({ archive }) => archive);
    this.#rounds = [
      {
        archive: archiveAt >= 0,
        tasks: rounds.slice(0, archiveAt < 0 ? undefined : archiveAt + 1).flatMap(({ tasks }) => tasks),
        messages: rounds.flatMap(({ messages }) => messages).filter(({ direction }) => direction === "in"),
        entries: entries.filter((entry) => entry.failed === undefined),
        state: undefined,
      },
    ];
    this.#phase = "idle";
    this.failure = asError(thrown);
    this.#commitAfter(RETRY_DELAY);
    // The numbers go back before anybody else is told, who might send.
    for (const entry of entries) if ("seqNum" in entry) entry.failed?.(thrown);
    for (const entry of entries) if (!("seqNum" in entry)) entry.failed?.(thrown);
    this.#owner.failed(this.failure);
    this.#owner.committed();
  };
}
