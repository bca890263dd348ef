import { MsgType, Tag, isSessionType } from "../../../src/fix/tags.js";
import type { Journal, SequenceState, StoredMessage } from "../../../src/stores/store.js";
import { latin1Text } from "../../../src/text/ascii.js";
import { standardMasker } from "../../../src/text/secrets.js";
import { valueOf } from "../../tools/logs/wire-fields.js";
import { type QuickFixStore, sentMessages, timeOf } from "./quickfix-store.js";

interface SentMessage extends StoredMessage {
  /**
   * False for the session messages that a resend leaves out, and for a message with a secret, which is never stored.
   */
  readonly isResendable: boolean;
}

/** Whether venuec has used numbers that QuickFIX's store does not know of. */
export function isAhead(state: SequenceState, source: QuickFixStore): boolean {
  const hasRun = state.nextOutbound > 1 || state.nextInbound > 1;
  if (state.startedAt !== source.startedAt) return hasRun && state.startedAt > source.startedAt;
  return state.nextOutbound > source.nextOutbound || state.nextInbound > source.nextInbound;
}

/** Starts a series with QuickFIX's numbers, and the messages that the peer may yet ask for. Gives their count. */
export async function carryStore(source: QuickFixStore, journal: Journal): Promise<number> {
  const { nextInbound, startedAt } = source;
  const commit = (messages: StoredMessage[], nextOutbound: number, archive = false): void | Promise<void> => {
    // QuickFIX keeps no record of what the peer has, so nothing of its time is reported as in doubt.
    const numbers = { nextOutbound, nextInbound, confirmed: nextOutbound - 1, knownInbound: 0 };
    return journal.commit({ archive, messages, state: { ...journal.state, ...numbers, startedAt, site: "" } });
  };
  await commit([], 1, journal.state.startedAt !== 0);
  let count = 0;
  for await (const piece of sentMessages(source)) {
    for (const run of risingRuns(
      piece.map(sentMessage).filter(({ seqNum }) => seqNum > 0 && seqNum < source.nextOutbound),
    )) {
      // Where an operator set the number back, the later message is the one that counts.
      if (run[0]!.seqNum < journal.state.nextOutbound) await commit([], run[0]!.seqNum);
      const resendable = run.filter(({ isResendable }) => isResendable);
      await commit(resendable, run.at(-1)!.seqNum + 1);
      count += resendable.length;
    }
  }
  await commit([], source.nextOutbound);
  return count;
}

function sentMessage(bytes: Uint8Array): SentMessage {
  const text = latin1Text(bytes);
  const field = (tag: number): string => valueOf(text, tag) ?? "";
  const msgType = field(Tag.MsgType);
  const isResendable = (!isSessionType(msgType) || msgType === MsgType.Reject) && !standardMasker.mayHoldSecret(text);
  const [seqNum, time] = [Number.parseInt(field(Tag.MsgSeqNum)), timeOf(field(Tag.SendingTime)) ?? 0];
  return { direction: "out", seqNum, time, bytes, isResendable };
}

function risingRuns(messages: readonly SentMessage[]): SentMessage[][] {
  const runs: SentMessage[][] = [];
  for (const message of messages) {
    if (message.seqNum <= (runs.at(-1)?.at(-1)?.seqNum ?? Infinity)) runs.push([]);
    runs.at(-1)!.push(message);
  }
  return runs;
}
