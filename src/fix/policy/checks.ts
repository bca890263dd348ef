import { MAX_MESSAGE_BYTES } from "../dialect.js";
import { hasOptions, isOneOf, isPositive, isWhole, or, required } from "../../text/option-checks.js";
import { type PolicyKeys, choices, counted, flag, whenLowered, whenRaised } from "./key.js";
import type { Sender } from "./logon.js";

export type UnknownTags = "reject" | "keep";

export interface ChecksPolicy {
  readonly onError?: "reject" | "logout";
  readonly unknownTags?: UnknownTags | { readonly [From in Sender]?: UnknownTags };
  readonly checksPossDup?: boolean;
  readonly sendingTimeTolerance?: number | "none";
  readonly maxMessageBytes?: number;
  readonly maxUnread?: number;
  readonly rateLimit?: { readonly messages: number; readonly seconds: number };
}

const TOLERANCE: Record<UnknownTags, string> = { keep: "is tolerated", reject: "makes the message invalid" };
const DEFAULT_TOLERANCE = "reject";
const isTolerance = isOneOf("reject", "keep");
const isToleranceBySender = hasOptions({ client: isTolerance, venue: isTolerance });

export function unknownTagsOf(
  { unknownTags }: { readonly unknownTags?: ChecksPolicy["unknownTags"] },
  sender: Sender,
): UnknownTags {
  return (typeof unknownTags === "object" ? unknownTags[sender] : unknownTags) ?? DEFAULT_TOLERANCE;
}

export const CHECKS_KEYS = {
  onError: {
    default: "reject",
    topic: "Errors",
    ...choices({
      reject: "An invalid message brings a Reject.",
      logout: "An invalid message ends the session with a Logout.",
    }),
  },
  unknownTags: {
    check: (value, name) => (typeof value === "object" ? isToleranceBySender : isTolerance)(value, name),
    default: DEFAULT_TOLERANCE,
    eases(before, after) {
      const isMild = (sender: Sender, mildest: UnknownTags): boolean =>
        [mildest, unknownTagsOf({ unknownTags: before }, sender)].includes(
          unknownTagsOf({ unknownTags: after }, sender),
        );
      return isMild("client", "keep") && isMild("venue", "reject");
    },
    topic: "Errors",
    say: (setting) =>
      typeof setting === "string"
        ? `An unknown tag ${TOLERANCE[setting]}.`
        : Object.entries(setting)
            .map(([side, each]) => `An unknown tag from the ${side} ${TOLERANCE[each]}.`)
            .join(" "),
  },
  checksPossDup: {
    default: true,
    eases: (_, after) => after === false,
    topic: "Recovery",
    ...flag(
      "A resent message needs a fitting OrigSendingTime (122).",
      "OrigSendingTime (122) is not checked on a resent message.",
    ),
  },
  sendingTimeTolerance: {
    check: or(isPositive, "none"),
    default: 120,
    eases: whenRaised,
    topic: "Errors",
    say: (seconds) =>
      seconds === "none"
        ? "SendingTime (52) is not compared with the clock."
        : `SendingTime (52) may be off by at most ${counted(seconds, "second")}.`,
  },
  maxMessageBytes: {
    check: isWhole(1),
    default: MAX_MESSAGE_BYTES,
    eases: whenRaised,
    topic: "Limits",
    say: (bytes) => `A message has at most ${counted(bytes, "byte")}.`,
  },
  maxUnread: {
    check: isWhole(1),
    eases: whenRaised,
    topic: "Limits",
    say: (count) => `The venue holds at most ${counted(count, "message")} for a client that is not reading.`,
  },
  rateLimit: {
    check: hasOptions({ messages: required(isWhole(1)), seconds: required(isPositive) }),
    eases: (before, after) =>
      whenRaised(before?.messages, after?.messages) && whenLowered(before?.seconds, after?.seconds),
    topic: "Limits",
    say: ({ messages, seconds }) =>
      `The client may send ${counted(messages, "application message")} in ${counted(seconds, "second")}.`,
  },
} satisfies PolicyKeys<ChecksPolicy>;
