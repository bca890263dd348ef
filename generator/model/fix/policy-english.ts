// A session policy in words. A key or a value without a wording here is still shown, as it is written.
import type { RefusalCause, SessionPolicy, UnknownTags } from "../../../src/fix/policy.js";
import { countOf, listOf } from "../../../src/text/wording.js";

export interface PolicyRule {
  readonly topic: string;
  readonly text: string;
}

type Wording<Value> = readonly [topic: string, say: (value: Value) => string | undefined];
type Wordings<Settings> = { readonly [Key in keyof Settings]?: Wording<NonNullable<Settings[Key]>> };

const counted = (count: number, noun: string): string => countOf(count.toLocaleString("en-US"), noun);

function oneOf<Value extends string | boolean>(
  texts: Partial<Record<`${Value}`, string>>,
): (value: Value) => string | undefined {
  return (value) => texts[`${value}`];
}

const REFUSALS: Partial<Record<RefusalCause, string>> = {
  identity: "an unknown identity",
  malformed: "a malformed message",
  terms: "terms that the venue does not accept",
  credentials: "wrong credentials",
  sequence: "a wrong sequence number",
};

const TOLERANCE: Record<UnknownTags, string> = { keep: "is tolerated", reject: "makes the message invalid" };

const HEARTBEAT: Wordings<NonNullable<SessionPolicy["heartbeat"]>> = {
  min: ["Heartbeats", (seconds) => `The interval is at least ${counted(seconds, "second")}.`],
  max: ["Heartbeats", (seconds) => `The interval is at most ${counted(seconds, "second")}.`],
  default: ["Heartbeats", (seconds) => `The usual interval is ${counted(seconds, "second")}.`],
  testRequestAfter: ["Heartbeats", (count) => `A TestRequest is due after ${counted(count, "interval")} of silence.`],
  graceSeconds: ["Heartbeats", (seconds) => `A grace of ${counted(seconds, "second")} is added to that wait.`],
  timeoutAfter: ["Heartbeats", (count) => `The connection is given up after ${counted(count, "interval")} of silence.`],
  maxTestRequests: [
    "Heartbeats",
    (count) => `The connection is given up after ${counted(count, "unanswered TestRequest")}.`,
  ],
  onTimeout: [
    "Heartbeats",
    oneOf({
      disconnect: "The venue disconnects a silent client without a Logout.",
      logout: "The venue sends a Logout to a silent client.",
    }),
  ],
  testRequestId: [
    "Heartbeats",
    oneOf({ text: "A TestReqID is any text.", time: "A TestReqID is the time in UTC, as HHMMSS." }),
  ],
};

const POLICY: Wordings<SessionPolicy> = {
  applVerId: ["Version", (id) => `The application version (ApplVerID) is ${id}.`],
  opens: ["Logon", (side) => `The ${side} opens the connection and sends the first Logon.`],
  identifiedBy: [
    "Logon",
    oneOf({
      "comp-ids": "A session is known by its CompIDs.",
      "sub-ids": "A session is known by its CompIDs and SubIDs together.",
    }),
  ],
  resetOnLogon: [
    "Logon",
    oneOf({
      allowed: "A Logon may reset the sequence numbers with ResetSeqNumFlag (141).",
      forbidden: "A Logon may not reset the sequence numbers.",
      required: "Every Logon must reset the sequence numbers with ResetSeqNumFlag (141).",
    }),
  ],
  testRequestAtLogon: [
    "Logon",
    oneOf({
      true: "After the Logon, the venue sends a TestRequest, and application messages wait for the answer.",
      false: "Application messages may follow the Logon at once.",
    }),
  ],
  silentRefusals: [
    "Logon",
    (causes) =>
      causes.length === 0
        ? "Every refused Logon is answered with a Logout."
        : `No Logout answers a Logon that is refused for ${listOf(
            causes.map((cause) => REFUSALS[cause] ?? cause),
            "or",
          )}.`,
  ],
  reconnectSeconds: ["Logon", (seconds) => `Wait ${counted(seconds, "second")} before connecting again.`],
  newSession: [
    "Sequence numbers",
    oneOf({
      "by-agreement": "The numbers start again when both sides have agreed that they do.",
      "each-connection": "The numbers start again with each connection.",
      "logon-at-one": "A Logon with the number 1 starts the numbers again.",
    }),
  ],
  maxSeqNum: ["Sequence numbers", (number) => `The highest number is ${number.toLocaleString("en-US")}.`],
  onGap: [
    "Sequence numbers",
    oneOf({
      queue: "A message whose number is too high waits until the gap is filled.",
      drop: "A message whose number is too high is dropped, and must be sent again.",
      logout: "A number that is too high ends the session with a Logout.",
    }),
  ],
  onLowNumber: [
    "Sequence numbers",
    oneOf({
      logout: "A number that is too low, without PossDupFlag (43), ends the session with a Logout.",
      reject: "A number that is too low, without PossDupFlag (43), brings a Reject.",
      disconnect: "A number that is too low, without PossDupFlag (43), ends the connection without a Logout.",
    }),
  ],
  onBackwardReset: [
    "Sequence numbers",
    oneOf({
      reject: "A SequenceReset that would lower the number brings a Reject.",
      logout: "A SequenceReset that would lower the number ends the session with a Logout.",
    }),
  ],
  recovery: [
    "Recovery",
    oneOf({
      resend: "Missed messages are asked for with a ResendRequest.",
      "next-expected": "Missed messages are sent again from the Logon's NextExpectedMsgSeqNum (789).",
      none: "Messages missed between connections are not recovered.",
    }),
  ],
  infinity: [
    "Recovery",
    (end) =>
      end === "none"
        ? "A ResendRequest must name the end of its range."
        : `An EndSeqNo (16) of ${end} asks for everything up to the latest message.`,
  ],
  resendChunk: ["Recovery", (count) => `One ResendRequest may ask for at most ${counted(count, "message")}.`],
  resendDepth: [
    "Recovery",
    (count) =>
      count === 0 ? "The venue resends nothing." : `The venue can resend its latest ${counted(count, "message")}.`,
  ],
  neverResent: [
    "Recovery",
    (types) =>
      types.length === 0
        ? undefined
        : `The venue never resends ${listOf(
            types.map((type) => `35=${type}`),
            "or",
          )}, and fills the gap.`,
  ],
  checksPossDup: [
    "Recovery",
    oneOf({
      true: "A resent message needs a fitting OrigSendingTime (122).",
      false: "OrigSendingTime (122) is not checked on a resent message.",
    }),
  ],
  onError: [
    "Errors",
    oneOf({
      reject: "An invalid message brings a Reject.",
      logout: "An invalid message ends the session with a Logout.",
    }),
  ],
  unknownTags: [
    "Errors",
    (setting) =>
      typeof setting === "string"
        ? `An unknown tag ${TOLERANCE[setting]}.`
        : Object.entries(setting)
            .map(([side, each]) => `An unknown tag from the ${side} ${TOLERANCE[each]}.`)
            .join(" "),
  ],
  sendingTimeTolerance: [
    "Errors",
    (seconds) =>
      seconds === "none"
        ? "SendingTime (52) is not compared with the clock."
        : `SendingTime (52) may be off by at most ${counted(seconds, "second")}.`,
  ],
  failureStatus: ["Errors", (status) => `A Logout for a session-level fault has SessionStatus (1409) ${status}.`],
  confirmsLogout: [
    "Logout",
    oneOf({
      true: "The venue answers a Logout with its own.",
      false: "The venue answers a Logout by closing the connection.",
    }),
  ],
  maxMessageBytes: ["Limits", (bytes) => `A message has at most ${counted(bytes, "byte")}.`],
  rateLimit: [
    "Limits",
    ({ messages, seconds }) =>
      `The client may send ${counted(messages, "application message")} in ${counted(seconds, "second")}.`,
  ],
  maxUnread: [
    "Limits",
    (count) => `The venue holds at most ${counted(count, "message")} for a client that is not reading.`,
  ],
};

const TOPICS = [
  "Version",
  "Logon",
  "Heartbeats",
  "Sequence numbers",
  "Recovery",
  "Errors",
  "Logout",
  "Limits",
  "Other",
];

/** A sentence for each thing that the dictionary states, in the order of a session's life. */
export function policyInEnglish({ heartbeat = {}, ...others }: SessionPolicy): PolicyRule[] {
  return [...worded(others, POLICY, "Other"), ...worded(heartbeat, HEARTBEAT, "Heartbeats")].sort(
    (a, b) => TOPICS.indexOf(a.topic) - TOPICS.indexOf(b.topic),
  );
}

function worded<Settings extends object>(
  settings: Settings,
  wordings: Wordings<Settings>,
  otherTopic: string,
): PolicyRule[] {
  const keys = new Set([...Object.keys(wordings), ...Object.keys(settings)]) as Set<keyof Settings & string>;
  return [...keys].flatMap((key) => {
    const value = settings[key];
    if (value === undefined || value === null) return [];
    const [topic, say] = wordings[key] ?? [otherTopic];
    return [{ topic, text: say?.(value) ?? `${key} is ${JSON.stringify(value)}.` }];
  });
}
