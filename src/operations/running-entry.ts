import type { Clock } from "../net/clock.js";
import { asError } from "../net/errors.js";
import type { Transport } from "../net/transport.js";
import type { SessionId } from "../session.js";
import type { Entry } from "./file/entries.js";
import { type GatewaySession, gatewaySession } from "./gateway-session.js";
import { Keeper, type KeeperPlan } from "./keeper.js";
import type { LogSettings } from "./log/session-log.js";

/** What the sessions of one gateway share. */
export interface Surroundings {
  readonly clock: Clock;
  readonly transport: Transport | undefined;
  readonly log: LogSettings | undefined;
  readonly onSession: ((session: GatewaySession) => unknown) | undefined;
}

export interface Member {
  readonly keeper: Keeper;
  readonly session: GatewaySession;
}

/** One key of `sessions` at work: an initiator, or a listener and its peers. */
export interface RunningEntry {
  readonly entry: Entry;
  readonly members: readonly Member[];
  /** Takes the stores and the port. An initiator does not dial before `start`. */
  open(): Promise<void>;
  start(): void;
  /** Logs out, and releases what `open` took, also if that failed half way. */
  close(): Promise<void>;
}

export function memberOf(
  entry: Entry,
  { clock, log, onSession }: Surroundings,
  own: Pick<KeeperPlan, "name" | "id" | "open">,
): Member {
  const { venue, role, store, options } = entry;
  const keeper = new Keeper(
    { ...own, venue, role, store, log, clock: options.clock ?? clock },
    entry.kind === "initiator",
  );
  const session = gatewaySession(keeper);
  // Not awaited: the callback may well be the loop that reads the session.
  Promise.resolve(onSession?.(session)).catch((error: unknown) => {
    process.emitWarning(`${own.name}: onSession failed: ${asError(error).stack}`, "SessionWarning");
    return session.logout();
  });
  return { keeper, session };
}

/** Fails only once all have finished, so that nothing is still being opened while the rest is closed. */
export async function allOpened(openings: readonly Promise<void>[]): Promise<void> {
  await Promise.allSettled(openings);
  await Promise.all(openings);
}

/** As far as the file tells. An open session knows what its dictionary adds. */
export function idOf({ venue, options }: Entry, targetCompId = ""): SessionId {
  const { senderCompId = "", qualifier = "" } = options;
  return { beginString: venue.dialect.beginString, senderCompId, targetCompId, qualifier };
}
