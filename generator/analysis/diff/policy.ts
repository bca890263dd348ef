import type { Sender, SessionPolicy, UnknownTags } from "../../../src/fix/policy.js";
import { MAX_MESSAGE_BYTES } from "../../../src/fix/dialect.js";
import { POLICY_DEFAULTS } from "../../../src/fix/policy-defaults.js";
import { type Finding, HARMLESS, NARROWS, type Versions, mapVersions, settingFindings } from "./change.js";

type Setting = string | number | boolean;

/** To write a default out is no change. */
const DEFAULTS: SessionPolicy = {
  ...POLICY_DEFAULTS,
  heartbeat: { ...POLICY_DEFAULTS.heartbeat, graceSeconds: 0, onTimeout: "disconnect", testRequestId: "text" },
  opens: "client",
  identifiedBy: "comp-ids",
  resetOnLogon: "allowed",
  newSession: "by-agreement",
  testRequestAtLogon: false,
  silentRefusals: ["identity", "malformed"],
  confirmsLogout: true,
  reconnectSeconds: 1,
  recovery: "resend",
  onGap: "queue",
  onLowNumber: "logout",
  onBackwardReset: "reject",
  neverResent: [],
  onError: "reject",
  checksPossDup: true,
  maxMessageBytes: MAX_MESSAGE_BYTES,
};

/** A client that kept to one of these keeps to any higher one. */
const CEILINGS = new Set([
  ...["heartbeat.max", "heartbeat.testRequestAfter", "heartbeat.graceSeconds", "heartbeat.timeoutAfter"],
  ...["resendChunk", "resendDepth", "maxSeqNum", "maxUnread", "maxMessageBytes", "rateLimit.messages"],
  ...["heartbeat.maxTestRequests", "sendingTimeTolerance"],
]);
const FLOORS = new Set(["heartbeat.min", "rateLimit.seconds", "reconnectSeconds"]);
/** The value of each that asks least of a client. */
const MILDEST: Readonly<Record<string, Setting>> = {
  "unknownTags.client": "keep",
  "unknownTags.venue": "reject",
  resetOnLogon: "allowed",
  checksPossDup: false,
};

export function unknownTagsOf({ unknownTags }: SessionPolicy, sender: Sender): UnknownTags {
  return (typeof unknownTags === "object" ? unknownTags[sender] : unknownTags) ?? "reject";
}

/** A change of policy breaks, unless it is known to leave a client more room. */
export function policyFindings(policies: Versions<SessionPolicy>): Finding[] {
  const settings = mapVersions(policies, settingsOf);
  return [...new Set([...settings.before.keys(), ...settings.after.keys()])].flatMap((key) => {
    const values = mapVersions(settings, (each) => each.get(key));
    return settingFindings("setting-changed", isEased(key, values) ? HARMLESS : NARROWS, key, values);
  });
}

function settingsOf(policy: SessionPolicy): Map<string, Setting> {
  const unknownTags = { client: unknownTagsOf(policy, "client"), venue: unknownTagsOf(policy, "venue") };
  const flattened = (node: object, prefix: string): [string, Setting][] =>
    Object.entries(node).flatMap(([key, value]: [string, Setting | object]): [string, Setting][] => {
      if (Array.isArray(value)) return [[prefix + key, value.toSorted().join(", ") || "empty"]];
      return typeof value === "object" ? flattened(value, `${prefix}${key}.`) : [[prefix + key, value]];
    });
  return new Map([...flattened(DEFAULTS, ""), ...flattened({ ...policy, unknownTags }, "")]);
}

function isEased(key: string, { before, after }: Versions<Setting | undefined>): boolean {
  const amount = (value: Setting | undefined, unset: number): number => (typeof value === "number" ? value : unset);
  if (CEILINGS.has(key)) return amount(after, Infinity) > amount(before, Infinity);
  if (FLOORS.has(key)) return amount(after, 0) <= amount(before, 0);
  return key === "heartbeat.default" || (after !== undefined && after === MILDEST[key]);
}
