import { Tag } from "../fix/tags.js";
import type { Layout, Values } from "../fix/layout.js";
import type { Sender } from "../fix/policy.js";
import type { Venue } from "../fix/venue.js";
import { listOf, quoteValue } from "../text/wording.js";
import { memoryStore } from "../stores/memory-store.js";
import type { Store } from "../stores/store.js";
import { type Clock, systemClock } from "../net/clock.js";
import type { LogonSource, SessionOptions } from "./options.js";
import { Profile } from "./profile.js";
import { positive } from "../text/option-checks.js";
import { Timetable } from "../net/schedule.js";
import { tcp } from "../net/tcp.js";
import type { Transport } from "../net/transport.js";

const OWNED_TAGS: readonly number[] = [
  Tag.MsgSeqNum,
  Tag.SenderCompID,
  Tag.TargetCompID,
  Tag.SendingTime,
  Tag.PossDupFlag,
  Tag.OrigSendingTime,
];

/** The options, checked and with their defaults. Times are in milliseconds. */
export interface Settings extends Pick<SessionOptions, "shouldResend" | "onEvent" | "log"> {
  readonly profile: Profile;
  readonly isInitiator: boolean;
  readonly header: Values;
  readonly logon: LogonSource<Values>;
  readonly store: Store;
  /** Whether the store outlasts a session that closes. The one that `connect` makes for itself does not. */
  readonly isResumable: boolean;
  readonly clock: Clock;
  readonly transport: Transport;
  readonly timetable: Timetable | undefined;
  readonly reset: NonNullable<SessionOptions["reset"]>;
  readonly logonTimeout: number;
  readonly logoutTimeout: number;
  readonly maxWaitingBytes: number;
}

export function settingsOf(
  venue: Venue,
  options: SessionOptions & { logon?: unknown },
  isInitiator: boolean,
): Settings {
  const { invalidMessages = isInitiator ? "deliver" : "reject" } = options;
  const strict = oneOf("invalidMessages", invalidMessages, ["deliver", "reject"]) === "reject";
  const profile = new Profile(venue, roleOf(venue, options, isInitiator), options.policy, strict);
  const { rateLimit, resendChunk } = profile.policy;
  positive("policy.rateLimit.messages", rateLimit?.messages ?? 1);
  positive("policy.rateLimit.seconds", rateLimit?.seconds ?? 1);
  positive("policy.resendChunk", resendChunk ?? 1);
  return {
    profile,
    isInitiator,
    header: applicationHeader(profile.header, options.header ?? {}),
    logon: (options.logon ?? {}) as LogonSource<Values>,
    store: options.store ?? memoryStore(),
    isResumable: options.store !== undefined || !isInitiator,
    clock: options.clock ?? systemClock,
    transport: options.transport ?? tcp,
    timetable: options.schedule && new Timetable(options.schedule),
    reset: oneOf("reset", options.reset ?? "never", ["never", "first-logon", "each-logon"]),
    logonTimeout: 1000 * positive("logonTimeoutSeconds", options.logonTimeoutSeconds ?? 10),
    logoutTimeout: 1000 * positive("logoutTimeoutSeconds", options.logoutTimeoutSeconds ?? 10),
    maxWaitingBytes: positive("maxWaitingBytes", options.maxWaitingBytes ?? 64 * 1024 * 1024),
    shouldResend: options.shouldResend,
    onEvent: options.onEvent,
    log: options.log,
  };
}

/** Whether a later run starts the numbers again, and so cannot ask for what this one left unfinished. */
export function startsAfresh({ profile: { policy }, reset }: Settings): boolean {
  return policy.newSession === "each-connection" || policy.resetOnLogon === "required" || reset !== "never";
}

function roleOf(venue: Venue, options: SessionOptions, isInitiator: boolean): Sender {
  if (options.as !== undefined) return oneOf("as", options.as, ["client", "venue"]);
  if ((options.policy?.opens ?? venue.dialect.policy.opens) !== "venue") return isInitiator ? "client" : "venue";
  const ways = `call listen with { as: "client" }, or connect with { as: "venue" }`;
  throw new TypeError(`At "${venue.id}" the venue opens the connection: ${ways}.`);
}

function oneOf<Value extends string>(name: string, value: Value, choices: readonly Value[]): Value {
  if (choices.includes(value)) return value;
  throw new RangeError(`${name} must be ${listOf(choices.map(quoteValue), "or")}, not ${quoteValue(value)}.`);
}

/** The given header fields without the session's own, so that a received header may be passed as it is. */
export function applicationHeader(layout: Layout, given: object): Values {
  const header: Values = {};
  for (const [property, value] of Object.entries(given)) {
    if (value === undefined) continue;
    const field = layout.byProperty(property);
    if (field === undefined) throw new TypeError(`The header has no field ${JSON.stringify(property)}.`);
    if (!OWNED_TAGS.includes(field.tag)) header[property] = value;
  }
  return header;
}
