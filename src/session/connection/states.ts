import type { LogonTerms } from "../setup/logon-fields.js";
import type { SessionState } from "../session.js";

/** When the state gives up, by the steady clock. */
interface Timed {
  readonly deadline: number;
}

/** Why the connection ends, however it now does. */
interface Ending {
  readonly reason: Error;
}

export interface LogonSent extends Timed {
  readonly name: "logon-sent";
  readonly terms: LogonTerms;
  readonly seqNum: number;
  /** The site of a series that starts with this Logon, if the peer accepts it. Until then the old numbers stand. */
  readonly newSeriesAt: string | undefined;
}

/** Where one connection stands. Whatever happens to it goes to a handler that returns the next state. */
export type State =
  | { readonly name: "connected" }
  | LogonSent
  /** There is a gap before the peer's Logon. */
  | { readonly name: "recovering"; readonly logonSeqNum: number }
  /** The venue awaits the answer to its TestRequest at logon, or the client awaits that request. */
  | ({ readonly name: "testing" } & Timed)
  | { readonly name: "ready" }
  /** Before a reset within the connection, a TestRequest makes sure that the peer has everything. */
  | ({ readonly name: "reset-testing"; readonly testReqId: string } & Timed)
  | ({ readonly name: "reset-sent" } & Timed)
  /** The peer's Logout waits behind a gap. `expected` shows whether that is closing. */
  | ({ readonly name: "logout-received"; readonly expected: number } & Timed & Ending)
  /** The peer's answer confirms our messages up to `proves`. */
  | ({ readonly name: "logout-sent"; readonly proves: number } & Timed & Ending)
  /** Our Logout was over a fault, and nothing but the peer's is heeded. */
  | ({ readonly name: "failed" } & Timed & Ending)
  /** Nothing more is acted on, and what has been sent is going out. `isAnswered`: our Logout went before the peer's came. */
  | ({ readonly name: "closing"; readonly proves: number; readonly isAnswered: boolean } & Timed & Ending)
  /** Our side is closed. If the peer closes its side in order, it has read to the end. */
  | ({ readonly name: "half-closed"; readonly proves: number } & Timed & Ending)
  | ({ readonly name: "closed"; readonly isOrderly: boolean } & Ending);

export const READY: State = { name: "ready" };

export const PUBLIC_NAMES: Readonly<Record<State["name"], SessionState>> = {
  connected: "logging-on",
  "logon-sent": "logging-on",
  recovering: "synchronising",
  testing: "synchronising",
  ready: "ready",
  "reset-testing": "synchronising",
  "reset-sent": "synchronising",
  "logout-received": "logging-out",
  "logout-sent": "logging-out",
  failed: "logging-out",
  closing: "logging-out",
  "half-closed": "logging-out",
  closed: "disconnected",
};

/** Whether the peer's messages are still acted on. */
export function isListening({ name }: State): boolean {
  return name !== "failed" && name !== "closing" && name !== "half-closed" && name !== "closed";
}

/** In any other state, the time that a client's message waits counts against `maxWaitSeconds`. */
export function isOnline(state: State | undefined): boolean {
  return state?.name === "ready" || state?.name === "testing";
}

export function dropped(state: State, reason: Error): State {
  return state.name === "closed"
    ? state
    : { name: "closed", reason: "reason" in state ? state.reason : reason, isOrderly: false };
}
