import type { Sender } from "../fix/policy.js";
import type { VenueTypes } from "../fix/venue.js";
import { observe as observeCall } from "../net/observe.js";
import type { Counters, InitiatorSession, Session, SessionStatus } from "../session.js";
import type { Keeper } from "./keeper.js";

export interface GatewayStatus extends SessionStatus {
  readonly name: string;
  /** Another process has the session, and this one waits to take it over. It does not know the numbers, and shows 0. */
  readonly standby: boolean;
  /** Why the last connection failed, until the next Logon. A pause or a scheduled close is no failure. */
  readonly connectionError: string | undefined;
}

/** A session of a gateway. It stays the same object, with the same handlers, on a standby and through every takeover. */
export interface GatewaySession<
  Types extends VenueTypes = VenueTypes,
  Role extends Sender = "client",
> extends InitiatorSession<Types, Role> {
  readonly name: string;
  readonly status: GatewayStatus;
}

const NO_COUNTS: Counters = {
  ...{ messagesIn: 0, messagesOut: 0, bytesIn: 0, bytesOut: 0 },
  ...{ delivered: 0, resent: 0, duplicates: 0, invalid: 0, gaps: 0, logons: 0 },
};

/** Passes each call on to whichever session the keeper has. */
export function gatewaySession(keeper: Keeper): GatewaySession {
  const { name, venue, role, clock } = keeper.plan;
  const present = (): InitiatorSession => keeper.require() as InitiatorSession;
  const logout = (text?: string): Promise<void> => keeper.end((session) => session.logout(text));
  return {
    ...{ name, venue, role: role as "client", clock, closed: keeper.ended },
    get id() {
      return keeper.last?.id ?? keeper.plan.id;
    },
    get status() {
      const status = {
        name,
        ...(keeper.session?.status ?? statusWithoutSession(keeper)),
        standby: keeper.isStandby,
        connectionError: keeper.connectionError,
      };
      const fault = keeper.log?.fault;
      return fault === undefined ? status : { ...status, healthy: false, stoppedBy: status.stoppedBy ?? fault };
    },
    get state() {
      return (keeper.session ?? statusWithoutSession(keeper)).state;
    },
    get nextInbound() {
      return (keeper.session ?? statusWithoutSession(keeper)).nextInbound;
    },
    get nextOutbound() {
      return (keeper.session ?? statusWithoutSession(keeper)).nextOutbound;
    },
    get counters() {
      return keeper.last?.counters ?? NO_COUNTS;
    },
    get waiting() {
      return keeper.session?.waiting ?? [];
    },
    send: (...args) => keeper.session?.send(...args) ?? Promise.reject(keeper.absence()),
    request: async (...args) => present().request(...args),
    reject: (...args) => keeper.session?.reject(...args) ?? Promise.reject(keeper.absence()),
    withdraw: (...args) => keeper.session?.withdraw(...args) ?? 0,

    on: (...args: unknown[]) => keeper.subscribe((session) => session.on(...(args as Parameters<Session["on"]>))),
    onMessage: (handler) => keeper.subscribe((session) => session.onMessage(handler)),
    onInvalid: (handler) => keeper.subscribe((session) => session.onInvalid(handler)),
    onEvent: (listener) => keeper.subscribe((session) => session.onEvent(listener)),
    observe(observer) {
      let sessions = 0;
      return keeper.subscribe((session) => {
        if (sessions++ > 0) observeCall(() => observer.reopened?.());
        return session.observe(observer);
      });
    },
    async *history(...args) {
      yield* ((await keeper.next()) ?? present()).history(...args);
    },
    async *[Symbol.asyncIterator]() {
      for (let session = await keeper.next(); session !== undefined; session = await keeper.next(session)) {
        yield* untilClosed(session);
      }
    },

    pause: (text) => keeper.pause(text),
    resume: () => keeper.resume(),
    resumeDelivery: () => keeper.session?.resumeDelivery(),
    setNumbers: async (numbers) => present().setNumbers(numbers),
    reset: async () => present().reset(),
    ping: async () => present().ping(),
    requestResend: async (from, to) => present().requestResend(from, to),
    async switchTo(endpoint) {
      if (!("switchTo" in present())) throw new TypeError(`${name} is a listener's session, and has no endpoints.`);
      await present().switchTo(endpoint);
    },
    disconnect: () => keeper.session?.disconnect(),
    close: () => keeper.end((session) => session.close()),
    logout,
    [Symbol.asyncDispose]: () => logout(),
  };
}

/** The error that closes a session is the keeper's to deal with, and does not end the application's loop. */
async function* untilClosed<Item>(session: AsyncIterable<Item> & Pick<Session, "state">): AsyncGenerator<Item> {
  try {
    yield* session;
  } catch (error) {
    if (session.state !== "closed") throw error;
  }
}

function statusWithoutSession({ last, isStandby, isPaused, hasEnded, obstacle }: Keeper): SessionStatus {
  const known = isStandby ? undefined : last?.status;
  return {
    state: hasEnded ? "closed" : isPaused ? "paused" : "disconnected",
    healthy: isStandby && !isPaused,
    inSchedule: last?.status.inSchedule ?? true,
    ...{ nextInbound: known?.nextInbound ?? 0, nextOutbound: known?.nextOutbound ?? 0 },
    ...{ waiting: 0, undelivered: 0, unconfirmed: known?.unconfirmed ?? 0 },
    ...{ lastReceivedAt: known?.lastReceivedAt, lastSentAt: known?.lastSentAt, lastLogonAt: known?.lastLogonAt },
    stoppedBy: isStandby ? undefined : obstacle?.message,
  };
}
