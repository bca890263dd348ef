import type { Values } from "../../../../src/fix/layout.js";
import { MsgType, Tag } from "../../../../src/fix/tags.js";
import type { VenueTypes } from "../../../../src/fix/venue.js";
import { asError } from "../../../../src/net/errors.js";
import { tcp } from "../../../../src/net/tcp.js";
import { connect } from "../../../../src/session/connect.js";
import type { SessionEvent } from "../../../../src/session/events.js";
import { listen } from "../../../../src/session/listen.js";
import type { SessionOptions } from "../../../../src/session/options.js";
import type { Session } from "../../../../src/session/session.js";
import { compressedMemoryStore } from "../../../../src/stores/memory-store.js";
import { type SessionId, sessionKey } from "../../../../src/stores/store.js";
import { memberWithTag } from "../../../analysis/samples/draft.js";
import { sampleValues, senderOf } from "../../../analysis/samples/index.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import { type Simulator, SimulatorError } from "../options.js";
import { Line, type Peer } from "./line.js";
import { noticeOf } from "./notices.js";
import { refusalOfInvalid } from "./orders/refusals.js";
import type { Stage } from "./stage.js";
import { type Part, VenueSession } from "./venue-session.js";
import { WireFaults, withFaults } from "./wire-faults.js";

/** Stopping should not hang on a client that never answers a Logout. */
const LOGOUT_SECONDS = 2;
const REDIAL = { delaySeconds: 0.25, maxDelaySeconds: 2, fromStart: true };

type Opened = Pick<Simulator, "port" | "closed" | "close">;

/** The sessions of one port. */
export class Gateway {
  readonly #stage: Stage;
  readonly #part: Part;
  readonly #logon: Message;
  readonly #sessions = new Set<VenueSession>();
  readonly #peers = new Map<string, Peer>();
  readonly #faultsByAddress = new Map<string, WireFaults>();
  /** A Logon counts only once it is accepted: a second connection's may be refused. */
  readonly #offered = new Map<string, Peer["logon"]>();

  constructor(stage: Stage, part: Part) {
    [this.#stage, this.#part, this.#logon] = [stage, part, logonOf(stage.dictionary)];
  }

  get sessions(): VenueSession[] {
    return [...this.#sessions];
  }

  async open(): Promise<Opened> {
    const { settings, dictionary } = this.#stage;
    return (settings.policy?.opens ?? dictionary.policy.opens) === "venue" ? this.#callClient() : this.#awaitClients();
  }

  #peerOf(id: SessionId): Peer {
    const key = sessionKey(id);
    if (!this.#peers.has(key)) this.#peers.set(key, { logon: this.#offered.get(key) ?? {}, faults: new WireFaults() });
    return this.#peers.get(key)!;
  }

  #admit(session: Session<VenueTypes, "venue">): void {
    const played = new VenueSession(new Line(this.#stage, session, this.#peerOf(session.id)), this.#part);
    this.#sessions.add(played);
    void session.closed.then(() => this.#sessions.delete(played));
  }

  #note(event: SessionEvent, id: SessionId): void {
    const peer = this.#peerOf(id);
    if (event.type === "connected") this.#faultsByAddress.set(event.address, peer.faults);
    else if (event.type === "logon") peer.logon = this.#offered.get(sessionKey(id)) ?? {};
    else if (event.type === "disconnected") {
      peer.faults.isSilent = false;
      for (const [address, faults] of this.#faultsByAddress)
        if (faults === peer.faults) this.#faultsByAddress.delete(address);
    }
    const text = noticeOf(event);
    if (text !== undefined) this.#stage.settings.notice(`${id.targetCompId}: ${text}`);
  }

  #sessionOptions(): SessionOptions<VenueTypes, "venue"> {
    const { policy, log, schedule, transport = tcp } = this.#stage.settings;
    return {
      ...{ policy, log, schedule },
      clock: this.#stage.sessionClock,
      transport: withFaults(transport, this.#faultsByAddress),
      as: "venue",
      invalidMessages: "reject",
      answersInvalid: (message) => refusalOfInvalid(this.#stage, message) !== undefined,
      // A client that kept its numbers from an earlier rehearsal is asked for its messages, and events become notices.
      store: compressedMemoryStore(),
      quiet: ["lost", "unconfirmed", "rejected", "unhandled", "paused", "closed"],
      logoutTimeoutSeconds: LOGOUT_SECONDS,
      // A mass cancel is answered with a report for each order, all at once.
      maxQueuedMessages: Number.MAX_SAFE_INTEGER,
      onEvent: (event, id) => this.#note(event, id),
    };
  }

  async #awaitClients(): Promise<Opened> {
    const { host, port, senderCompId, notice } = this.#stage.settings;
    const listener = await listen(this.#stage.module.venue, {
      ...this.#sessionOptions(),
      ...{ host, port, senderCompId },
      authenticate: (logon, { session }) => Boolean(this.#offered.set(sessionKey(session), logon)),
      onSession: (session) => this.#admit(session),
      onRefusal: ({ address, text }) => notice(`${address}: refused: ${text}`),
    });
    let finish: (nothing: undefined) => void;
    const closed = new Promise<undefined>((resolve) => (finish = resolve));
    return { port: listener.port, closed, close: () => listener.close().finally(() => finish(undefined)) };
  }

  /** Returns at once, and keeps dialling: the client may start after the simulator. */
  #callClient(): Opened {
    const { dictionary, module, settings } = this.#stage;
    const { host, port } = settings;
    if (port === 0) {
      throw new SimulatorError(
        `At ${dictionary.id} the venue opens the connection: give the port at which you listen.`,
      );
    }
    const { header, body } = sampleValues(dictionary, this.#logon, { from: "venue" });
    const sampled = (tag: number): string | undefined =>
      header[memberWithTag(dictionary.headers.venue, tag)?.property ?? ""] as string | undefined;
    const stopping = new AbortController();
    const run = async (): Promise<Error | undefined> => {
      const session = await connect(module.venue, {
        ...this.#sessionOptions(),
        ...{ host, port, header, logon: body as Values, reconnect: REDIAL, signal: stopping.signal },
        senderCompId: settings.senderCompId ?? sampled(Tag.SenderCompID),
        targetCompId: settings.targetCompId ?? sampled(Tag.TargetCompID),
      });
      this.#admit(session);
      return session.closed;
    };
    const closed = run().catch((error: unknown) => (stopping.signal.aborted ? undefined : asError(error)));
    const close = async (): Promise<void> => {
      stopping.abort();
      await closed;
    };
    return { port, closed, close };
  }
}

function logonOf({ id, messages, headers }: FixDictionary): Message {
  const logon = messages.find((layout) => layout.msgType === MsgType.Logon && senderOf(layout, "venue") === "venue");
  if (logon !== undefined && memberWithTag(headers.venue, Tag.MsgSeqNum) !== undefined) return logon;
  throw new SimulatorError(`${id} has no session to simulate: it needs a Logon from the venue, and MsgSeqNum (34).`);
}
