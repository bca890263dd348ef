import type { Layout, Values } from "../../fix/layout.js";
import type { Sender } from "../../fix/policy.js";
import { Tag } from "../../fix/tags.js";
import type { Venue } from "../../fix/venue.js";
import { type Clock, systemClock } from "../../net/clock.js";
import { Timetable } from "../../net/schedule.js";
import { tcp } from "../../net/tcp.js";
import type { Transport } from "../../net/transport.js";
import { memoryStore } from "../../stores/memory-store.js";
import type { Store } from "../../stores/store.js";
import type { Budget } from "../budget.js";
import { Secrets } from "../messages/secrets.js";
import type { LogonSource, SessionOptions } from "../options.js";
import { Profile } from "./profile.js";

const OWNED_TAGS: readonly number[] = [
  Tag.MsgSeqNum,
  Tag.SenderCompID,
  Tag.TargetCompID,
  Tag.SendingTime,
  Tag.PossDupFlag,
  Tag.OrigSendingTime,
];

/** The options with their defaults, for one session or all of a listener's. Times are in milliseconds. */
export interface Settings extends Pick<
  SessionOptions,
  "answersInvalid" | "shouldResend" | "onEvent" | "log" | "onWire"
> {
  readonly profile: Profile;
  readonly isInitiator: boolean;
  readonly header: Values;
  readonly secrets: Secrets;
  readonly logon: LogonSource<Values>;
  readonly store: Store;
  /** Without one, what is stored ends with the session or the listener. */
  readonly hasGivenStore: boolean;
  readonly clock: Clock;
  readonly transport: Transport;
  readonly timetable: Timetable | undefined;
  readonly closingNotice: number;
  readonly reset: NonNullable<SessionOptions["reset"]>;
  readonly logonTimeout: number;
  readonly logoutTimeout: number;
  readonly maxWait: number;
  readonly maxQueuedMessages: number;
  readonly budget: Budget;
  readonly quiet: readonly string[];
}

/** For options that have been checked. */
export function settingsOf(
  venue: Venue,
  options: SessionOptions & { logon?: unknown },
  isInitiator: boolean,
): Settings {
  const { invalidMessages = isInitiator ? "deliver" : "reject", shouldResend, onEvent, log, onWire } = options;
  const profile = new Profile(venue, roleOf(venue, options, isInitiator), options.policy, invalidMessages === "reject");
  const header = applicationHeader(profile.header, options.header ?? {});
  return {
    ...{ profile, isInitiator, header, shouldResend, onEvent, log, onWire },
    answersInvalid: options.answersInvalid,
    secrets: new Secrets(profile, header),
    logon: (options.logon ?? {}) as LogonSource<Values>,
    store: options.store ?? memoryStore(),
    hasGivenStore: options.store !== undefined,
    clock: options.clock ?? systemClock,
    transport: options.transport ?? tcp,
    timetable: options.schedule && new Timetable(options.schedule),
    closingNotice: 1000 * (options.closingNoticeSeconds ?? 0),
    reset: options.reset ?? "never",
    logonTimeout: 1000 * (options.logonTimeoutSeconds ?? 10),
    logoutTimeout: 1000 * (options.logoutTimeoutSeconds ?? 10),
    maxWait: profile.role === "client" ? 1000 * (options.maxWaitSeconds ?? 5) : Infinity,
    maxQueuedMessages: options.maxQueuedMessages ?? 250_000,
    budget: { limit: options.maxWaitingBytes ?? 64 * 1024 * 1024, used: 0 },
    quiet: options.quiet ?? [],
  };
}

function roleOf(venue: Venue, options: SessionOptions, isInitiator: boolean): Sender {
  if (options.as !== undefined) return options.as;
  if ((options.policy?.opens ?? venue.dialect.policy.opens) !== "venue") return isInitiator ? "client" : "venue";
  const ways = `call listen with { as: "client" }, or connect with { as: "venue" }`;
  throw new TypeError(`At "${venue.id}" the venue opens the connection: ${ways}.`);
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
