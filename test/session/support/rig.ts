import type { Venue } from "venuec/runtime";
import { type InitiatorSession, type Session, type SessionEvent, connect, listen, memoryStore } from "venuec/session";
import { desk } from "./desk.js";
import { MemoryTransport, TestClock } from "venuec/testing";
import { settle } from "./settle.js";
import { ScriptedPeer } from "./scripted-peer.js";

export const PORT = 9000;
export const QUIET = [
  "lost",
  "unconfirmed",
  "rejected",
  "unhandled",
  "delivery-stopped",
  "store-failed",
  "paused",
  "closed",
] as const;

/** Beside these, any option of `connect` or `listen`. */
export interface RigOptions {
  readonly venue?: Venue;
  /** The header fields by which the scripted peer names the two ends. */
  readonly names?: string;
  readonly start?: string;
  readonly [option: string]: unknown;
}

function surroundings({ venue = desk.venue, names, start, ...options }: RigOptions, usualNames: string) {
  const clock = new TestClock(start);
  const network = new MemoryTransport(clock);
  const events: SessionEvent[] = [];
  const header = { beginString: venue.dialect.beginString, names: names ?? usualNames };
  const onEvent = (event: SessionEvent) => events.push(event);
  const shared = { port: PORT, clock, transport: network, store: memoryStore(), onEvent, quiet: QUIET, ...options };
  const eventsOf = (type: SessionEvent["type"]) => events.filter((event) => event.type === type);
  return { venue, clock, network, events, eventsOf, header, shared, store: shared.store };
}

/** `listen`, with scripted clients. */
export async function venueRig(options: RigOptions = {}) {
  const { venue, shared, header, ...around } = surroundings(options, "49=ME|56=VENUE");
  const received: Record<string, unknown>[] = [];
  const refusals: string[] = [];
  const listener = await listen(venue, {
    authenticate: () => true,
    onSession: (session) => session.onMessage((message) => received.push(message as never)),
    onRefusal: ({ text }) => refusals.push(text),
    ...shared,
  });
  const dial = async (names = header.names) =>
    new ScriptedPeer(await around.network.dial({ port: PORT }), around.clock, { ...header, names });
  return {
    ...around,
    listener,
    received,
    refusals,
    dial,
    get session(): Session {
      return listener.sessions[0] as never;
    },
    async logOn(logon = "35=A|34=1|98=0|108=30") {
      const peer = await dial();
      await peer.say(logon);
      return peer;
    },
  };
}

/** `connect`, with a scripted venue that has not yet answered. */
export async function clientRig(options: RigOptions = {}) {
  const { venue, shared, header, ...around } = surroundings(options, "49=VENUE|56=ME");
  const peers: ScriptedPeer[] = [];
  const serve = (port: number) =>
    around.network.serve({ port }, (connection) => peers.push(new ScriptedPeer(connection, around.clock, header)));
  const server = await serve(PORT);
  const connecting = connect(venue, { host: "venue", senderCompId: "ME", targetCompId: "VENUE", ...shared });
  connecting.catch(() => {});
  await settle();
  return {
    ...around,
    peers,
    server,
    serve,
    connecting: connecting as Promise<InitiatorSession>,
    /** The venue's end of the latest connection. */
    get peer(): ScriptedPeer {
      return peers.at(-1)!;
    },
  };
}

/** `connect`, logged on to a scripted venue. */
export async function loggedOnClient(options: RigOptions = {}, reply = "35=A|34=1|98=0|108=30") {
  const rig = await clientRig(options);
  await rig.peer.say(reply);
  return Object.assign(rig, { session: await rig.connecting });
}

/** How a promise stands, without waiting for it. */
export async function stateOf(promise: Promise<unknown>): Promise<"pending" | "resolved" | "rejected"> {
  const outcome = promise.then(
    () => "resolved" as const,
    () => "rejected" as const,
  );
  return Promise.race([outcome, settle().then(() => "pending" as const)]);
}
