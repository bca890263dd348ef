import type { Values } from "../../fix/layout.js";
import type { MessageLayout } from "../../fix/message-layout.js";
import { MsgType, Tag, isRejection } from "../../fix/tags.js";
import type { Clock } from "../../net/clock.js";
import type { SessionError } from "../../net/errors.js";
import { RequestError } from "../errors.js";
import type { Inbound } from "../messages/inbound.js";
import { idsOf, textOf } from "../messages/meanings.js";
import { onAbort } from "./on-abort.js";
import type { OutboundSequence, Waiter } from "./outbound-sequence.js";

export interface Request {
  readonly message: Values;
  readonly replies: readonly MessageLayout[];
  readonly where: ((message: never) => boolean) | undefined;
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
  /** Gives the way to withdraw the message, if it is still waiting. */
  send(waiter: Waiter): (error: unknown) => void;
}

interface Pending {
  readonly request: Request;
  readonly ids: ReturnType<typeof idsOf>;
  /** Set once the request is stored; nothing that came before can be its reply. */
  seqNum: number | undefined;
  /** False after a reset, when the same number is another message's. */
  hasItsNumber(): boolean;
  resolve(reply: Values): void;
  fail(errorFor: (seqNum: number | undefined) => unknown): void;
}

/** The requests that await a reply. Each message is shown to them as it is stored, ahead of any queue. */
export class Requests {
  readonly #clock: Clock;
  readonly #outbound: OutboundSequence;
  readonly #pending = new Set<Pending>();

  constructor(clock: Clock, outbound: OutboundSequence) {
    this.#outbound = outbound;
    this.#clock = clock;
  }

  ask(request: Request): Promise<Values> {
    const { signal, timeout } = request;
    return new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      let failure: Parameters<Pending["fail"]>[0] | undefined;
      let series: number | undefined;
      const cleanUps: (() => unknown)[] = [() => this.#pending.delete(pending)];
      const end = <Outcome>(settle: (outcome: Outcome) => void, outcome: Outcome): void => {
        for (const cleanUp of cleanUps) cleanUp();
        settle(outcome);
      };
      const pending: Pending = {
        request,
        ids: idsOf(request.message),
        seqNum: undefined,
        hasItsNumber: () => series === this.#outbound.series,
        resolve: (reply) => end(resolve, reply),
        // A request that is being committed cannot be withdrawn. It fails once the commit shows whether it went out.
        fail(errorFor) {
          if (pending.seqNum === undefined) withdraw((failure ??= errorFor)(undefined));
          else end(reject, errorFor(pending.seqNum));
        },
      };
      const text = `No reply came within ${timeout / 1000} seconds.`;
      const withdraw = request.send({
        resolve: (seqNum) => {
          [pending.seqNum, series] = [seqNum, this.#outbound.series];
          if (failure !== undefined) pending.fail(failure);
        },
        reject: (error) => void Promise.resolve().then(() => end(reject, error)),
      });
      this.#pending.add(pending);
      cleanUps.push(
        this.#clock.after(timeout, () => pending.fail((seqNum) => new RequestError("timeout", text, seqNum))),
      );
      if (signal !== undefined) cleanUps.push(onAbort(signal, () => pending.fail(() => signal.reason)));
    });
  }

  /** Whether the message settled a request. `fits`: it can be given as its class. */
  offer(inbound: Inbound, fits: boolean): boolean {
    if (this.#pending.size === 0) return false;
    for (const pending of this.#pending) {
      if (pending.seqNum !== undefined && settles(pending, inbound, fits)) return true;
    }
    return false;
  }

  failAll({ code, message }: SessionError): void {
    for (const pending of this.#pending) pending.fail((seqNum) => new RequestError(code, message, seqNum));
  }
}

function settles(pending: Pending, inbound: Inbound, fits: boolean): boolean {
  const { message, layout, problems } = inbound;
  if (pending.request.replies.includes(layout!) && isReply(pending, inbound)) {
    const text = `The reply, ${layout!.kind}, is not valid: ${problems[0]?.message}.`;
    if (fits) pending.resolve(message!);
    else pending.fail((seqNum) => new RequestError("invalid-reply", text, seqNum, inbound.asInvalid));
    return true;
  }
  if (!isRejectionOf(pending, inbound)) return false;
  const text = `The peer rejected the request: ${JSON.stringify(inbound.text(Tag.Text) ?? "")}.`;
  pending.fail((seqNum) => new RequestError("rejected", text, seqNum, message));
  return true;
}

function isRejectionOf({ seqNum, ids, hasItsNumber }: Pending, inbound: Inbound): boolean {
  if (!isRejection(inbound.msgType)) return false;
  const refSeqNum = inbound.number(Tag.RefSeqNum);
  if (refSeqNum) return refSeqNum === seqNum && hasItsNumber();
  return ids.length > 0 && inbound.text(Tag.BusinessRejectRefID) === ids[0]!.value;
}

function isReply(pending: Pending, inbound: Inbound): boolean {
  const { request, ids } = pending;
  try {
    if (request.where !== undefined) return request.where(inbound.message as never);
  } catch (error) {
    pending.fail(() => error);
    return false;
  }
  if (inbound.msgType === MsgType.BusinessMessageReject) return isRejectionOf(pending, inbound);
  const echoed = ids.find(({ tag }) => textOf(inbound.message!, tag) !== undefined);
  if (echoed !== undefined) return textOf(inbound.message!, echoed.tag) === echoed.value;
  // If no class of reply has a field for the id, the first reply is taken.
  return !request.replies.some((layout) => ids.some(({ tag }) => layout.byTag(tag) !== undefined));
}
