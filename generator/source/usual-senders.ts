import type { Sender } from "../../src/fix/policy.js";

/** Orders, cancels and requests. */
const OF_CLIENTS = new Set("D E F G H K L M V c e g q s t u x AB AC AD AF AN BE BW CA".split(" "));
/** Their answers, and market data. */
const OF_VENUES = new Set("8 9 N W X Y d f h r y AO AP AQ BF BX BZ".split(" "));

/** The side that sends a standard message type, where the standard leaves no doubt. */
export function usualSender(msgType: string): Sender | undefined {
  return OF_CLIENTS.has(msgType) ? "client" : OF_VENUES.has(msgType) ? "venue" : undefined;
}
