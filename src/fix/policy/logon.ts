import { isListOf, isOneOf, isPositive, isString, isWhole } from "../../text/option-checks.js";
import { listOf } from "../../text/wording.js";
import { type PolicyKeys, choices, counted, flag, whenLowered } from "./key.js";

/** The two ends of a session. The venue is the party that wrote the specification, whoever connects. */
export type Sender = "client" | "venue";

/** Why a Logon is refused. */
export type RefusalCause = "identity" | "malformed" | "terms" | "credentials" | "sequence";

export interface LogonPolicy {
  readonly opens?: Sender;
  readonly applVerId?: string;
  readonly identifiedBy?: "comp-ids" | "sub-ids";
  readonly resetOnLogon?: "allowed" | "forbidden" | "required";
  readonly newSession?: "by-agreement" | "each-connection" | "logon-at-one";
  readonly testRequestAtLogon?: boolean;
  readonly silentRefusals?: readonly RefusalCause[];
  readonly failureStatus?: number;
  readonly confirmsLogout?: boolean;
  readonly reconnectSeconds?: number;
}

const REFUSALS: Record<RefusalCause, string> = {
  identity: "an unknown identity",
  malformed: "a malformed message",
  terms: "terms that the venue does not accept",
  credentials: "wrong credentials",
  sequence: "a wrong sequence number",
};

export const LOGON_KEYS = {
  opens: {
    check: isOneOf("client", "venue"),
    default: "client",
    topic: "Logon",
    say: (side) => `The ${side} opens the connection and sends the first Logon.`,
  },
  applVerId: { check: isString, topic: "Version", say: (id) => `The application version (ApplVerID) is ${id}.` },
  identifiedBy: {
    default: "comp-ids",
    topic: "Logon",
    ...choices({
      "comp-ids": "A session is known by its CompIDs.",
      "sub-ids": "A session is known by its CompIDs and SubIDs together.",
    }),
  },
  resetOnLogon: {
    default: "allowed",
    eases: (_, after) => after === "allowed",
    topic: "Logon",
    ...choices({
      allowed: "A Logon may reset the sequence numbers with ResetSeqNumFlag (141).",
      forbidden: "A Logon may not reset the sequence numbers.",
      required: "Every Logon must reset the sequence numbers with ResetSeqNumFlag (141).",
    }),
  },
  newSession: {
    default: "by-agreement",
    topic: "Sequence numbers",
    ...choices({
      "by-agreement": "The numbers start again when both sides have agreed that they do.",
      "each-connection": "The numbers start again with each connection.",
      "logon-at-one": "A Logon with the number 1 starts the numbers again.",
    }),
  },
  testRequestAtLogon: {
    default: false,
    topic: "Logon",
    ...flag(
      "After the Logon, the venue sends a TestRequest, and application messages wait for the answer.",
      "Application messages may follow the Logon at once.",
    ),
  },
  silentRefusals: {
    check: isListOf(isOneOf(...Object.keys(REFUSALS))),
    default: ["identity", "malformed"],
    topic: "Logon",
    say(causes) {
      const refusals = causes.map((cause) => REFUSALS[cause]);
      if (refusals.length === 0) return "Every refused Logon is answered with a Logout.";
      return `No Logout answers a Logon that is refused for ${listOf(refusals, "or")}.`;
    },
  },
  failureStatus: {
    check: isWhole(0),
    topic: "Errors",
    say: (status) => `A Logout for a session-level fault has SessionStatus (1409) ${status}.`,
  },
  confirmsLogout: {
    default: true,
    topic: "Logout",
    ...flag("The venue answers a Logout with its own.", "The venue answers a Logout by closing the connection."),
  },
  reconnectSeconds: {
    check: isPositive,
    default: 1,
    eases: whenLowered,
    topic: "Logon",
    say: (seconds) => `Wait ${counted(seconds, "second")} before connecting again.`,
  },
} satisfies PolicyKeys<LogonPolicy>;
