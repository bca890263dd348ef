import { isListOf, isString, isWhole, or } from "../../text/option-checks.js";
import { listOf } from "../../text/wording.js";
import { type PolicyKeys, choices, counted, whenRaised } from "./key.js";

export interface RecoveryPolicy {
  readonly recovery?: "resend" | "next-expected" | "none";
  readonly onGap?: "queue" | "drop" | "logout";
  readonly onLowNumber?: "logout" | "reject" | "disconnect";
  readonly onBackwardReset?: "reject" | "logout";
  readonly onEarlyLogout?: "ask" | "confirm";
  readonly infinity?: number | "none";
  readonly maxSeqNum?: number;
  readonly resendChunk?: number;
  readonly resendDepth?: number;
  readonly neverResent?: readonly string[];
}

export const RECOVERY_KEYS = {
  recovery: {
    default: "resend",
    topic: "Recovery",
    ...choices({
      resend: "Missed messages are asked for with a ResendRequest.",
      "next-expected": "Missed messages are sent again from the Logon's NextExpectedMsgSeqNum (789).",
      none: "Messages missed between connections are not recovered.",
    }),
  },
  onGap: {
    default: "queue",
    topic: "Sequence numbers",
    ...choices({
      queue: "A message whose number is too high waits until the gap is filled.",
      drop: "A message whose number is too high is dropped, and must be sent again.",
      logout: "A number that is too high ends the session with a Logout.",
    }),
  },
  onLowNumber: {
    default: "logout",
    topic: "Sequence numbers",
    ...choices({
      logout: "A number that is too low, without PossDupFlag (43), ends the session with a Logout.",
      reject: "A number that is too low, without PossDupFlag (43), brings a Reject.",
      disconnect: "A number that is too low, without PossDupFlag (43), ends the connection without a Logout.",
    }),
  },
  onBackwardReset: {
    default: "reject",
    topic: "Sequence numbers",
    ...choices({
      reject: "A SequenceReset that would lower the number brings a Reject.",
      logout: "A SequenceReset that would lower the number ends the session with a Logout.",
    }),
  },
  onEarlyLogout: {
    default: "ask",
    topic: "Logout",
    ...choices({
      ask: "A Logout whose number is too high is answered once the missing messages have been resent.",
      confirm: "A Logout whose number is too high is answered at once.",
    }),
  },
  infinity: {
    check: or(isWhole(0), "none"),
    default: 0,
    topic: "Recovery",
    say: (end) =>
      end === "none"
        ? "A ResendRequest must name the end of its range."
        : `An EndSeqNo (16) of ${end} asks for everything up to the latest message.`,
  },
  maxSeqNum: {
    check: isWhole(2),
    eases: whenRaised,
    topic: "Sequence numbers",
    say: (number) => `The highest number is ${number.toLocaleString("en-US")}.`,
  },
  resendChunk: {
    check: isWhole(1),
    eases: whenRaised,
    topic: "Recovery",
    say: (count) => `One ResendRequest may ask for at most ${counted(count, "message")}.`,
  },
  resendDepth: {
    check: isWhole(0),
    eases: whenRaised,
    topic: "Recovery",
    say: (count) =>
      count === 0 ? "The venue resends nothing." : `The venue can resend its latest ${counted(count, "message")}.`,
  },
  neverResent: {
    check: isListOf(isString),
    default: [] as readonly string[],
    topic: "Recovery",
    say(types) {
      const named = types.map((type) => `35=${type}`);
      if (named.length === 0) return "The venue resends application messages of every type.";
      return `The venue never resends ${listOf(named, "or")}, and fills the gap.`;
    },
  },
} satisfies PolicyKeys<RecoveryPolicy>;
