import { quoteValue } from "../../text/wording.js";
import type { TrackableSession } from "./session.js";
import { Tracker } from "./tracker.js";
import type { OrderTracker, TrackOptions } from "./types.js";

/**
 * Follows the orders and trades of some sessions, starting from what their stores have. Call it before you add a
 * handler to them, or in the same tick: a trade that is handled before it counts as booked.
 */
export function trackOrders<Session extends TrackableSession>(
  sessions: Session | readonly Session[],
  options: TrackOptions = {},
): Promise<OrderTracker<NonNullable<Session["venue"]["types"]>>> {
  const list = [...new Set([sessions].flat() as Session[])];
  const fault = faultOf(list, options);
  if (fault !== undefined) return Promise.reject(new TypeError(fault));
  return new Tracker(list, options).start(options.since ?? new Date(0)) as Promise<never>;
}

function faultOf(
  sessions: readonly TrackableSession[],
  { newClOrdId, since, ...others }: TrackOptions,
): string | undefined {
  const [stray] = Object.keys(others);
  if (sessions.length === 0 || sessions.some((session) => typeof session?.observe !== "function"))
    return "trackOrders takes a session, or a list of sessions.";
  if (stray !== undefined) return `There is no option ${quoteValue(stray)}. The options are newClOrdId and since.`;
  if (newClOrdId !== undefined && typeof newClOrdId !== "function")
    return `newClOrdId must be a function, not ${quoteValue(newClOrdId)}.`;
  if (since !== undefined && !(since instanceof Date && since.getTime() >= 0))
    return `since must be a Date, not ${quoteValue(since)}.`;
  return undefined;
}
