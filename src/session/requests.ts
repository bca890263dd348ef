import { MsgType, Tag } from "../fix/tags.js";
import type { Values } from "../fix/layout.js";
import { InvalidMessageError } from "../fix/problem.js";
import type { Clock } from "../net/clock.js";
import { SessionError } from "../net/errors.js";
import type { Inbound } from "./inbound.js";

export interface Question {
  readonly kinds: readonly string[];
  readonly where: ((message: never) => boolean) | undefined;
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
  send(withdrawal: AbortSignal): Promise<number>;
}

interface Pending {
  readonly question: Question;
  /** Set once the request has gone; nothing that came before can be its reply. */
  seqNum: number | undefined;
  resolve(reply: Values): void;
  reject(error: unknown): void;
}

/** The requests that await a reply. Each message is shown to them as it arrives, ahead of any queue. */
export class Requests {
  readonly #clock: Clock;
  readonly #pending = new Set<Pending>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  async ask(question: Question): Promise<Values> {
    const { signal, timeout } = question;
    signal?.throwIfAborted();
    const withdrawal = new AbortController();
    let pending!: Pending;
    const reply = new Promise<Values>(
      (resolve, reject) => (pending = { question, seqNum: undefined, resolve, reject }),
    );
    const abort = (): void => pending.reject(signal!.reason);
    const cancelTimer = this.#clock.after(timeout, () => {
      pending.reject(new SessionError("timeout", `No reply came within ${timeout / 1000} seconds.`));
    });
    signal?.addEventListener("abort", abort);
    this.#pending.add(pending);
    question.send(withdrawal.signal).then((seqNum) => (pending.seqNum = seqNum), pending.reject);
    try {
      return await reply;
    } finally {
      cancelTimer();
      signal?.removeEventListener("abort", abort);
      this.#pending.delete(pending);
      if (pending.seqNum === undefined) withdrawal.abort();
    }
  }

  /** Whether the message settled a request. */
  offer(inbound: Inbound): boolean {
    if (this.#pending.size === 0) return false;
    for (const pending of this.#pending) {
      if (pending.seqNum !== undefined && settles(pending, inbound)) return this.#pending.delete(pending);
    }
    return false;
  }

  failAll(error: Error): void {
    for (const pending of this.#pending) pending.reject(error);
  }
}

function settles(pending: Pending, inbound: Inbound): boolean {
  const { message, msgType, problems } = inbound;
  const kind = message?.["kind"] as string;
  if (pending.question.kinds.includes(kind) && isWanted(pending, message!)) {
    if (problems.length === 0) pending.resolve(message!);
    else pending.reject(new InvalidMessageError(kind, problems));
    return true;
  }
  const isRejection = msgType === MsgType.Reject || msgType === MsgType.BusinessMessageReject;
  if (!isRejection || inbound.number(Tag.RefSeqNum) !== pending.seqNum) return false;
  const text = JSON.stringify(inbound.text(Tag.Text) ?? "");
  pending.reject(new SessionError("rejected", `The peer rejected the request: ${text}`, { cause: message }));
  return true;
}

function isWanted({ question: { where }, reject }: Pending, message: Values): boolean {
  try {
    return where === undefined || where(message as never);
  } catch (error) {
    reject(error);
    return false;
  }
}
