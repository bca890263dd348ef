import { isNumber, isWhole } from "../../text/option-checks.js";
import { type PolicyKeys, choices, counted, whenLowered, whenRaised } from "./key.js";

export interface HeartbeatPolicy {
  readonly min?: number;
  readonly max?: number;
  readonly default?: number;
  readonly testRequestAfter?: number;
  readonly graceSeconds?: number;
  readonly timeoutAfter?: number;
  readonly maxTestRequests?: number;
  readonly onTimeout?: "disconnect" | "logout";
  readonly testRequestId?: "text" | "time";
}

const topic = "Heartbeats";
const check = isNumber("a number from 0 up", (value) => value >= 0);

export const HEARTBEAT_KEYS = {
  min: {
    check,
    eases: whenLowered,
    topic,
    say: (seconds) => `The interval is at least ${counted(seconds, "second")}.`,
  },
  max: { check, eases: whenRaised, topic, say: (seconds) => `The interval is at most ${counted(seconds, "second")}.` },
  default: {
    check,
    default: 30,
    eases: () => true,
    topic,
    say: (seconds) => `The usual interval is ${counted(seconds, "second")}.`,
  },
  testRequestAfter: {
    check,
    default: 1.2,
    eases: whenRaised,
    topic,
    say: (count) => `A TestRequest is due after ${counted(count, "interval")} of silence.`,
  },
  graceSeconds: {
    check,
    default: 0,
    eases: whenRaised,
    topic,
    say: (seconds) => `A grace of ${counted(seconds, "second")} is added to that wait.`,
  },
  timeoutAfter: {
    check,
    default: 2.4,
    eases: whenRaised,
    topic,
    say: (count) => `The connection is given up after ${counted(count, "interval")} of silence.`,
  },
  maxTestRequests: {
    check: isWhole(1),
    eases: whenRaised,
    topic,
    say: (count) => `The connection is given up after ${counted(count, "unanswered TestRequest")}.`,
  },
  onTimeout: {
    default: "disconnect",
    topic,
    ...choices({
      disconnect: "The venue disconnects a silent client without a Logout.",
      logout: "The venue sends a Logout to a silent client.",
    }),
  },
  testRequestId: {
    default: "text",
    topic,
    ...choices({ text: "A TestReqID is any text.", time: "A TestReqID is the time in UTC, as HHMMSS." }),
  },
} satisfies PolicyKeys<HeartbeatPolicy>;
