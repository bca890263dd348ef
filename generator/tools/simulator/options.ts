import type { SessionPolicy } from "../../../src/fix/policy.js";
import type { VenueTypes } from "../../../src/fix/venue.js";
import type { FileRecord } from "../../../src/records/record.js";
import type { Clock } from "../../../src/net/clock.js";
import type { LogEntry } from "../../../src/session/events.js";
import type { ReceivedBy, Rejection, SentBy } from "../../../src/session/session.js";
import type { Transport } from "../../../src/net/transport.js";
import type { SessionId } from "../../../src/stores/store.js";
import type { Schedule } from "../../../src/net/schedule.js";
import type { Decimal, DecimalInput } from "../../../src/text/decimal.js";

/** A message's fields by property, as its constructor takes them. */
export type FieldValues = Readonly<Record<string, unknown>>;

/** A trade that stands. */
export interface SimulatedFill {
  /** Its ExecID. */
  readonly id: string;
  readonly quantity: Decimal;
  readonly price: Decimal;
}

/** An order in the venue's book. Each event is reported at once, and throws where the order or the venue rules it out. */
export interface SimulatedOrder<Types extends VenueTypes = VenueTypes> {
  readonly session: SimulatedSession<Types>;
  /** `pending` is not yet acknowledged. */
  readonly state: "pending" | "open" | "done";
  /** The id of the last request that was accepted. */
  readonly clOrdId: string | undefined;
  readonly orderId: string | undefined;
  /** Its fields by property, with accepted replaces applied. */
  readonly terms: FieldValues;
  readonly filledQty: Decimal;
  readonly leavesQty: Decimal;
  readonly fills: readonly SimulatedFill[];
  /** For an order that `acknowledge: false` has left pending. */
  accept(): void;
  /** For an order that has not traded. */
  reject(text?: string): void;
  /** By default all that is left, at the order's own price. */
  fill(quantity?: DecimalInput, price?: DecimalInput): SimulatedFill;
  cancel(text?: string): void;
  expire(): void;
  bust(fill: SimulatedFill): void;
  correct(fill: SimulatedFill, to: { readonly quantity?: DecimalInput; readonly price?: DecimalInput }): SimulatedFill;
  /** Refuses the next cancel or replace of this order. */
  refuseNextRequest(text?: string): void;
}

/** The venue's end of one FIX session. */
export interface SimulatedSession<Types extends VenueTypes = VenueTypes> {
  readonly id: SessionId;
  /** Oldest first, finished ones too. */
  readonly orders: readonly SimulatedOrder<Types>[];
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
  /** Refuses the next application message, whatever it is. */
  refuseNextRequest(text?: string): void;
  /** The next application messages are numbered and stored, and not written: the client finds a gap. */
  dropNext(count?: number): void;
  /** Writes nothing more on this connection, not even a heartbeat. It still reads. */
  goSilent(): void;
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
  /** With `false`, an order stays pending until the test accepts, fills or rejects it. */
  readonly acknowledge?: boolean | undefined;
  /** Sends PendingNew, PendingCancel and PendingReplace ahead of each acceptance, where the venue has them. */
  readonly pendingReports?: boolean | undefined;
  /** In place of what the dictionary says. */
  readonly cancelOnDisconnect?: boolean | undefined;
  /** Copies every report to a second port: as it is, or in the messages of another dictionary, given by id or path. */
  readonly dropCopy?:
    boolean | { readonly dictionary?: string | undefined; readonly port?: number | undefined } | undefined;
  /** The venue's hours, as in a session. */
  readonly schedule?: Schedule | undefined;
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
  /** With the option `dropCopy`. */
  readonly dropCopy?: { readonly port: number; readonly sessions: readonly SimulatedSession[] };
  /** Only for a record dictionary. */
  readonly feed?: SimulatedFeed;
  /** Resolves once the simulator has stopped, with the error that stopped it, if any. */
  readonly closed: Promise<Error | undefined>;
  /** Gives each order that was not refused, once and in order of arrival. Rejects if the simulator stops first. */
  nextOrder(): Promise<SimulatedOrder<Types>>;
  /** Cuts every connection without a word, as a failing network would. */
  disconnect(): void;
  /** Logs every session out, and stops. */
  close(): Promise<void>;
}

/** The dictionary or the options rule a simulation out, or an order rules an event out. */
export class SimulatorError extends Error {
  override readonly name = "SimulatorError";
}
