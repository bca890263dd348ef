import type { Framed } from "../../fix/read/framer.js";
import { ADDRESS_MIRRORS, SessionStatus, Tag } from "../../fix/tags.js";
import { SessionError, asError } from "../../net/errors.js";
import { observe } from "../../net/observe.js";
import { PendingLogons } from "../../net/pending-logons.js";
import type { Connection } from "../../net/transport.js";
import { sessionKey } from "../../stores/store.js";
import { type Refusal, numbersFault } from "../connection/logon-exchange.js";
import { Engine } from "../engine.js";
import type { ListenOptions } from "../listen.js";
import { Inbound } from "../messages/inbound.js";
import { failureLogout } from "../messages/rejections.js";
import { OpenSession } from "../open-session.js";
import { Reporter } from "../reporter.js";
import { type Addressing, addressingOfAcceptor } from "../setup/addressing.js";
import type { Settings } from "../setup/settings.js";
import { Authentication } from "./authentication.js";
import type { Credentials } from "./credentials.js";
import { PendingLogon } from "./pending-logon.js";

const IN_USE: Refusal = { cause: "identity", text: "The session is already in use" };

interface Opened {
  readonly engine: Engine;
  readonly session: OpenSession;
}

/** Leads each peer to its session. Nothing touches the store before a peer is authenticated. */
export class Acceptor {
  readonly #settings: Settings;
  readonly #options: ListenOptions;
  readonly #authentication: Authentication;
  readonly #reporter: Reporter;
  readonly #pending = new Set<PendingLogon>();
  /** Those of them that have yet to send a Logon. */
  readonly #silent: PendingLogons<PendingLogon>;
  readonly #open = new Map<string, Opened>();
  /** The sessions whose journals are being opened. */
  readonly #opening = new Map<string, Promise<Opened>>();
  readonly #closing = new AbortController();

  constructor(settings: Settings, options: ListenOptions) {
    this.#settings = settings;
    this.#options = options;
    this.#authentication = new Authentication(settings, options);
    this.#reporter = new Reporter(settings, undefined);
    const drop = (oldest: PendingLogon): void =>
      oldest.dismiss(`More than maxPendingLogons (${this.#silent.cap}) connections await a Logon`);
    this.#silent = new PendingLogons(drop, options.maxPendingLogons);
  }

  get sessions(): OpenSession[] {
    return [...this.#open.values()].map(({ session }) => session);
  }

  accept(connection: Connection): void {
    if (this.#closing.signal.aborted) return connection.destroy();
    const pending = new PendingLogon(this.#settings, connection, {
      received: (first) => {
        this.#silent.delete(pending);
        this.#screen(pending, first).catch((error: unknown) => this.#fail(pending, error));
      },
      dismissed: (text) => {
        this.#pending.delete(pending);
        this.#silent.delete(pending);
        this.noteRefusal(connection.address, text);
      },
    });
    this.#pending.add(pending);
    this.#silent.add(pending);
  }

  noteRefusal(address: string, text: string): void {
    if (this.#options.onRefusal !== undefined) observe(this.#options.onRefusal, { address, text });
  }

  /** As if the peer's Logon had mirrored our own header. */
  async open(compId: string): Promise<OpenSession> {
    const { profile, header } = this.#settings;
    const own = this.#authentication.checkedOwnCompId(compId);
    const mirrored = (tag: number): unknown =>
      header[profile.header.byTag(ADDRESS_MIRRORS.get(tag) ?? tag)?.property ?? ""];
    const peerValue = (tag: number): unknown =>
      tag === Tag.SenderCompID ? compId : tag === Tag.TargetCompID ? own : mirrored(tag);
    return (
      await this.#sessionFor(addressingOfAcceptor(this.#settings, this.#options, peerValue), this.#closing.signal)
    ).session;
  }

  addPeer(compId: string, credentials: Credentials): void {
    this.#authentication.addPeer(compId, credentials);
  }

  async removePeer(compId: string): Promise<void> {
    this.#authentication.removePeer(compId);
    await this.#logOut(({ id }) => id.targetCompId === compId);
  }

  async close(): Promise<void> {
    this.#closing.abort(new SessionError("closed", "The listener is closed."));
    for (const pending of this.#pending) pending.dismiss("The listener is closing");
    await Promise.allSettled(this.#opening.values());
    await this.#logOut(() => true);
  }

  async #logOut(isMeant: (engine: Engine) => boolean): Promise<void> {
    await Promise.all([...this.#open.values()].map(({ engine }) => isMeant(engine) && engine.logout(undefined)));
  }

  async #screen(pending: PendingLogon, first: Framed): Promise<void> {
    if (!first.ok) return pending.dismiss(first.problem.message);
    const { profile } = this.#settings;
    const logon = new Inbound(profile, first.bytes);
    const addressing = addressingOfAcceptor(this.#settings, this.#options, (tag) => logon.headerValue(tag));
    const refuse = (refusal: Refusal): void => this.#refuse(pending, logon, addressing, refusal);
    const refusal = await this.#authentication.refusalOf(logon, addressing.id, pending.connection);
    if (refusal !== undefined) return refuse(refusal);
    const { engine } = await this.#sessionFor(addressing, pending.gone);
    // The peer may be back before the end of its last connection has been seen to.
    if (engine.state === "logging-out" && engine.connection?.state.name === "half-closed")
      await engine.connection.ended;
    const mismatch = numbersFault(engine.parts, logon);
    if (mismatch === undefined && !pending.gone.aborted && sessionRefusal(engine, logon) === undefined) {
      await this.#authentication.changePassword(logon, addressing.id);
    }
    if (pending.gone.aborted) return;
    if (engine.life.name === "closed" && engine.life.error !== undefined)
      return pending.dismiss(engine.life.error.message);
    const unavailable = sessionRefusal(engine, logon) ?? this.#authentication.unknownPeer(addressing.id.targetCompId);
    if (unavailable !== undefined) return refuse(unavailable);
    if (profile.conduct.testRequestAtLogon && pending.following.length > 0) {
      return pending.dismiss("A message came before the Logons had been exchanged");
    }
    // The peer cannot mend this one.
    if (mismatch?.includes("no store was given")) this.#reporter.warn(`${addressing.id.targetCompId}: ${mismatch}`);
    this.#admit(pending, logon, addressing, engine);
  }

  #admit(pending: PendingLogon, logon: Inbound, addressing: Addressing, engine: Engine): void {
    const { reporter, settings } = engine.parts;
    const wasStopped = engine.life.name === "paused";
    this.#pending.delete(pending);
    pending.admit();
    reporter.log("in", logon.bytes);
    reporter.lastAt.in = settings.clock.now();
    const connection = engine.attach(pending.connection, pending.framer, addressing, ({ logons }, state) =>
      logons.answer(state, logon),
    );
    if (wasStopped && connection.inSession !== undefined) engine.resume();
    connection.receive(pending.following);
  }

  /** The fault is this side's, such as a store that does not open, and would otherwise turn peers away unseen. */
  #fail(pending: PendingLogon, thrown: unknown): void {
    const { message } = asError(thrown);
    if (this.#options.onRefusal === undefined && !pending.gone.aborted)
      this.#reporter.warn(`a Logon failed: ${message}`);
    pending.dismiss(message);
  }

  /** The Logout is numbered 1 and belongs to no session, so a stranger can move nobody's numbers. */
  #refuse(
    pending: PendingLogon,
    logon: Inbound,
    { composer }: Addressing,
    { cause, text, sessionStatus }: Refusal,
  ): void {
    const { profile, clock } = this.#settings;
    const stamp = { seqNum: 1, sendingTime: composer.timestamp(clock.now()), processed: 0 };
    this.#reporter.log("in", logon.bytes);
    let logout: Uint8Array | undefined;
    try {
      if (!profile.policy.silentRefusals.includes(cause))
        logout = composer.compose(failureLogout(profile, text, sessionStatus), stamp);
    } catch {
      // The peer's header is too broken to be answered.
    }
    if (logout !== undefined) this.#reporter.log("out", logout);
    pending.dismiss(text, logout);
  }

  async #sessionFor(addressing: Addressing, signal: AbortSignal): Promise<Opened> {
    const key = sessionKey(addressing.id);
    const known = this.#open.get(key);
    if (known?.engine.life.name === "closed") await known.engine.closed;
    else if (known !== undefined) return known;
    signal.throwIfAborted();
    const opening =
      this.#opening.get(key) ?? this.#openSession(key, addressing, signal).finally(() => this.#opening.delete(key));
    this.#opening.set(key, opening);
    return opening;
  }

  async #openSession(key: string, addressing: Addressing, signal: AbortSignal): Promise<Opened> {
    const engine = await Engine.open(addressing, this.#settings, signal);
    const session = new OpenSession(engine);
    this.#open.set(key, { engine, session });
    void engine.closed.then(() => this.#open.delete(key));
    // Not awaited: the callback may well be the loop that reads the session.
    const serve = async (): Promise<unknown> => this.#options.onSession(session as never);
    serve().catch((thrown: unknown) => {
      const error = asError(thrown);
      if (engine.isOpen) this.#reporter.warn(`onSession failed: ${error.stack}`);
      return engine.close(error);
    });
    return { engine, session };
  }
}

/** A session that stopped over its numbers takes a peer that starts them again. */
function sessionRefusal({ life, connection, isOpen, parts }: Engine, logon: Inbound): Refusal | undefined {
  if (connection !== undefined || !isOpen) return IN_USE;
  if (life.name !== "paused" || (life.error !== undefined && (logon.seqNum === 1 || parts.series.isOutdated)))
    return undefined;
  return { cause: "terms", text: "The session is paused", sessionStatus: SessionStatus.LogonsNotAllowed };
}
