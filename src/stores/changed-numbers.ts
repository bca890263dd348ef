import type { Batch, SequenceState } from "./store.js";

export interface NumberChanges {
  readonly nextOutbound?: number | undefined;
  readonly nextInbound?: number | undefined;
  readonly reset?: boolean | undefined;
}

/** The commit that sets a stopped session's numbers. What has arrived and is not handled stays, whatever they become. */
export function changedNumbers(state: SequenceState, changes: NumberChanges, now = Date.now()): Batch {
  const { reset = false } = changes;
  const base = reset ? { ...state, nextOutbound: 1, nextInbound: 1, confirmed: 0, knownInbound: 0 } : state;
  const { nextOutbound = base.nextOutbound, nextInbound = base.nextInbound } = changes;
  // Numbers that are skipped had no messages, so there is nothing in them to confirm.
  const confirmed =
    base.confirmed >= base.nextOutbound - 1 ? nextOutbound - 1 : Math.min(base.confirmed, nextOutbound - 1);
  const knownInbound = changes.nextInbound === undefined ? base.knownInbound : 0;
  // The numbers count as today's, or a schedule would reset them at the next logon.
  return {
    archive: reset,
    messages: [],
    state: { ...base, nextOutbound, nextInbound, confirmed, knownInbound, startedAt: now },
  };
}
