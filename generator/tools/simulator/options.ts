import type { SessionPolicy } from "../../../src/fix/policy.js";
import type { VenueTypes } from "../../../src/fix/venue.js";
import type { FileRecord } from "../../../src/records/record.js";
import type { Clock } from "../../../src/net/clock.js";
import type { LogEntry } from "../../../src/session/events.js";
import type { ReceivedBy, Rejection, SentBy } from "../../../src/session/session.js";
import type { Transport } from "../../../src/net/transport.js";
import type { SessionId } from "../../../src/stores/store.js";

/** A message's fields by property, as its constructor takes them. */
export type FieldValues = Readonly<Record<string, unknown>>;

/** The venue's end of one FIX session. */
export interface SimulatedSession<Types extends VenueTypes = VenueTypes> {
  readonly id: SessionId;
  /** Sends a message as it is. Resolves with its sequence number. */
  send(message: SentBy<Types, "venue">): Promise<number>;
  /** Sends the message of this name, with these values and samples for whatever else it requires. */
  send(kind: Types["venue"]["kind"], values?: FieldValues): Promise<number>;
  /** As `send`, and the message also echoes the fields of the request that it has a place for. */
  reply(request: ReceivedBy<Types, "venue">, kind: Types["venue"]["kind"], values?: FieldValues): Promise<number>;
  /** Sends a BusinessMessageReject, or what the dictionary has in its place. */
  reject(request: ReceivedBy<Types, "venue">, rejection: Rejection): Promise<void>;
  /** Gives the simulator's own answer. */
  answer(request: ReceivedBy<Types, "venue">): void;
  /** Cuts the connection without a Logout. The session recovers on the next one. */
  disconnect(): void;
}

/** The venue's end of a feed of records. */
export interface SimulatedFeed {
  /** Adds a sequenced record to the session. Gives its number. */
  publish(record: FileRecord): number;
  /** Adds the record of this name, with these values and samples for the rest. */
  publish(kind: string, values?: FieldValues): number;
}

/** Each function replaces one part of what the simulator does. The next message waits for a returned promise. */
export interface Answers<Types extends VenueTypes = VenueTypes> {
  /** Called when a session is first ready, in place of the flow of reports. */
  readonly onSession?: ((session: SimulatedSession<Types>) => unknown) | undefined;
  /** Called with each valid application message, in place of the simulator's answer. */
  readonly onMessage?: ((message: ReceivedBy<Types, "venue">, session: SimulatedSession<Types>) => unknown) | undefined;
  /** Called once for a record dictionary, in place of its script. */
  readonly onFeed?: ((feed: SimulatedFeed) => unknown) | undefined;
}

export interface SimulateOptions<Types extends VenueTypes = VenueTypes> {
  /** `127.0.0.1` by default. */
  readonly host?: string | undefined;
  /** A free port by default. Where the venue opens the connection, the port at which the client listens. */
  readonly port?: number | undefined;
  readonly answers?: Answers<Types> | undefined;
  /** How long an order rests before each of its two fills; 0.5 by default. With `Infinity` it rests for good. */
  readonly fillSeconds?: number | undefined;
  /** The time between the reports of a flow; 1 by default. With `Infinity` there is no flow. */
  readonly reportSeconds?: number | undefined;
  /** By default any CompID that the dictionary allows, or `VENUE` where the venue opens the connection. */
  readonly senderCompId?: string | undefined;
  /** Where the venue opens the connection: the client's CompID, `CLIENT` by default. */
  readonly targetCompId?: string | undefined;
  /** Replaces keys of a FIX dictionary's session policy. */
  readonly policy?: SessionPolicy | undefined;
  /** Told of each message on the wire. */
  readonly log?: ((entry: LogEntry) => void) | undefined;
  /** Told, in a sentence, of logons, refusals and lost connections. */
  readonly onNotice?: ((text: string) => void) | undefined;
  /** Told when an answer fails. By default that is a process warning. */
  readonly onError?: ((error: Error) => void) | undefined;
  readonly clock?: Clock | undefined;
  readonly transport?: Transport | undefined;
}

export interface Simulator<Types extends VenueTypes = VenueTypes> extends AsyncDisposable {
  readonly host: string;
  readonly port: number;
  /** The open FIX sessions, connected or not. */
  readonly sessions: readonly SimulatedSession<Types>[];
  /** Only for a record dictionary. */
  readonly feed?: SimulatedFeed;
  /** Resolves once the simulator has stopped, with the error that stopped it, if any. */
  readonly closed: Promise<Error | undefined>;
  /** Cuts every connection without a word, as a failing network would. */
  disconnect(): void;
  /** Logs every session out, and stops. */
  close(): Promise<void>;
}

/** The dictionary or the options rule a simulation out. */
export class SimulatorError extends Error {
  override readonly name = "SimulatorError";
}
