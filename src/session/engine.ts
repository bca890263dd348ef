import type { Framer } from "../fix/read/framer.js";
import { BusinessRejectReason, MsgType, Tag, isRejection } from "../fix/tags.js";
import { SessionError, asError } from "../net/errors.js";
import type { Connection } from "../net/transport.js";
import type { Journal, SequenceState, SessionId } from "../stores/store.js";
import { Share } from "./budget.js";
import { CommitQueue } from "./commit-queue.js";
import { PeerLogout } from "./connection/logouts.js";
import type { SessionParts } from "./connection/parts.js";
import { SessionConnection } from "./connection/session-connection.js";
import { PUBLIC_NAMES, type State, isListening, isOnline } from "./connection/states.js";
import { NotReadyError, deliveryStopped, disconnection, hasCode, sessionClosed } from "./errors.js";
import { Arrivals, unhandledMessages } from "./inbound/arrivals.js";
import { DeliveryQueue } from "./inbound/delivery-queue.js";
import { InboundSequence } from "./inbound/inbound-sequence.js";
import type { Composer, Stamp } from "./messages/composer.js";
import { INVALID_KIND, type Inbound } from "./messages/inbound.js";
import { isCancel } from "./messages/meanings.js";
import { type Referent, businessReject, referentOf } from "./messages/rejections.js";
import { msgTypeOf, readStored } from "./messages/stored.js";
import { OutboundSequence } from "./outbound/outbound-sequence.js";
import { Requests } from "./outbound/requests.js";
import { type Route, SendQueue } from "./outbound/send-queue.js";
import { Reporter } from "./reporter.js";
import { END_OF_PERIOD, ScheduleWatch } from "./schedule-watch.js";
import { Series } from "./series.js";
import type { SessionState } from "./session.js";
import type { Addressing } from "./setup/addressing.js";
import { LogonFields } from "./setup/logon-fields.js";
import type { Settings } from "./setup/settings.js";

/** Whether a session may have connections. `error` is what stopped it. */
export type Life =
  { readonly name: "running" | "closing" } | { readonly name: "paused" | "closed"; readonly error: Error | undefined };

/** A session across its connections: it joins the owners of its numbers and queues. It does no I/O of its own. */
export class Engine {
  readonly id: SessionId;
  readonly parts: SessionParts;
  readonly schedule: ScheduleWatch;
  readonly sendQueue: SendQueue;
  readonly delivery: DeliveryQueue;
  readonly requests: Requests;
  readonly closed: Promise<Error | undefined>;
  onLife: ((life: Life) => void) | undefined;
  #life: Life = { name: "running" };
  #connection: SessionConnection | undefined;
  /** What waits for the handlers, and at a venue for the client to read. */
  readonly #backlog: Share;
  readonly #replies: Share;
  #route: Route;
  #finish!: (error: Error | undefined) => void;

  /** Takes the session's journal, and queues what an earlier run left unhandled. */
  static async open(
    addressing: Addressing,
    settings: Settings,
    signal: AbortSignal | undefined,
    isPaused = false,
  ): Promise<Engine> {
    const journal = await settings.store.open(addressing.id, signal);
    const unhandled = [];
    try {
      if (typeof journal.unhandled !== "function")
        throw new TypeError("A store's journal needs the methods unhandled and history.");
      for await (const message of unhandledMessages(settings, journal)) unhandled.push(message);
    } catch (error) {
      await journal.close();
      throw error;
    }
    const engine = new Engine(addressing, settings, journal);
    const { series, outbound } = engine.parts;
    for (const [index, message] of unhandled.entries()) {
      engine.delivery.push(message, false);
      if (message.time < series.startedAt) series.arrivedBefore = journal.state.handled + index + 1;
      // The last run may have ended between storing a rejection and reporting it.
      else if (isRejection(msgTypeOf(message.bytes))) outbound.reportRejection(readStored(settings.profile, message));
    }
    if (isPaused) engine.#life = { name: "paused", error: undefined };
    return engine;
  }

  private constructor({ id, composer }: Addressing, settings: Settings, journal: Journal) {
    const reporter = new Reporter(settings, id);
    const commits = new CommitQueue(journal, settings.clock, {
      state: () => this.#stateToStore(),
      committed: () => this.#moveOn(),
      failed: (error) => reporter.emit({ type: "store-failed", error }),
    });
    const arrivals = new Arrivals(settings, journal.state.arrived, commits, (message) => this.#noteArrived(message));
    const inbound = new InboundSequence(settings, journal.state, reporter, (message) =>
      arrivals.add(message, settings.clock.now()),
    );
    const outbound = new OutboundSequence(settings, journal, commits, reporter);
    const stamp = (from: Composer, now: number): Stamp => {
      reporter.lastAt.out = now;
      return { seqNum: outbound.next, sendingTime: from.timestamp(now), processed: inbound.expected - 1 };
    };
    this.id = id;
    this.#route = { composer, writer: undefined, peerMaxBytes: Infinity };
    [this.#backlog, this.#replies] = [new Share(settings.budget), new Share(settings.budget)];
    this.requests = new Requests(settings.clock, outbound);
    this.schedule = new ScheduleWatch(settings, {
      closingSoon: (closesAt) => reporter.emit({ type: "closing-soon", closesAt }),
      ended: () => this.#endPeriod(),
    });
    this.sendQueue = new SendQueue(settings, outbound, this.#replies, {
      id,
      route: () => this.#openRoute(),
      isOffline: () => !isOnline(this.#connection?.state),
      isInHandler: () => this.delivery.isInHandler,
      stamp,
      sent: (message, seqNum) => this.delivery.handlers.noteSent(message, seqNum),
    });
    this.delivery = new DeliveryQueue(settings, journal, this.#backlog, {
      handled: () => this.#noteHandled(),
      unhandled: (message) => this.#noteUnhandled(message),
      stopped: (seqNum, error) => this.#noteStopped(seqNum, error),
    });
    this.parts = {
      ...{ settings, journal, commits, inbound, arrivals, outbound, reporter, stamp },
      rateLimit: this.sendQueue.rateLimit,
      series: new Series(
        { settings, commits, inbound, arrivals, outbound, reporter, schedule: this.schedule },
        journal.state,
      ),
      logonFields: new LogonFields(settings, id),
      // A peer that causes refusals and does not read them gets no more.
      refuse: (message, reason, text, tag) => void this.refuse(referentOf(message), reason, text, tag).catch(() => {}),
    };
    this.closed = new Promise((resolve) => (this.#finish = resolve));
    journal.lost?.addEventListener("abort", () => void this.close(asError(journal.lost!.reason)));
    if (journal.lost?.aborted === true) queueMicrotask(() => void this.close(asError(journal.lost!.reason)));
  }

  get life(): Life {
    return this.#life;
  }

  get connection(): SessionConnection | undefined {
    return this.#connection;
  }

  get isOpen(): boolean {
    return this.#life.name === "running" || this.#life.name === "paused";
  }

  get state(): SessionState {
    const { name } = this.#life;
    if (name !== "closed" && this.#connection !== undefined) return PUBLIC_NAMES[this.#connection.state.name];
    return name === "paused" || name === "closed" ? name : "disconnected";
  }

  /** Reading has paused until the handlers, or the peer, catch up. */
  get isBackedUp(): boolean {
    return this.#backlog.isOver || this.#replies.isOver;
  }

  get backlogError(): SessionError {
    const limit = `maxWaitingBytes (${this.parts.settings.budget.limit})`;
    return new SessionError("limit", `No reply can be read while more than ${limit} wait for the application.`);
  }

  /** Takes a new connection, on which `logOn` sends or answers the Logon. */
  attach(
    socket: Connection,
    framer: Framer,
    addressing: Addressing,
    logOn: (connection: SessionConnection, state: State) => State,
  ): SessionConnection {
    const { reporter, series, arrivals, settings } = this.parts;
    const isInPeriod = this.schedule.isOpen && !series.isEarly;
    const connection = (this.#connection = new SessionConnection(this.parts, socket, framer, addressing, {
      waiting: () => this.sendQueue.length,
      isFull: () => this.isBackedUp || arrivals.isFull,
      loggedOn: (logon) => {
        this.#route = {
          composer: addressing.composer,
          writer: connection.writer,
          peerMaxBytes: logon.number(Tag.MaxMessageSize) || Infinity,
        };
        reporter.counters.logons++;
        reporter.lastAt.logon = settings.clock.now();
        reporter.emit({ type: "logon", sessionStatus: logon.number(Tag.SessionStatus), text: logon.text(Tag.Text) });
      },
      unblocked: () => this.#moveOn(),
      entered: (state, previous) => this.#noteEntered(state, previous),
    }));
    reporter.emit({ type: "connected", address: socket.address });
    // The period may have ended while the connection was being made.
    if (!isInPeriod) connection.drop(new SessionError("out-of-schedule", END_OF_PERIOD));
    connection.apply((state) => {
      if (series.isOutdated) series.restart();
      return logOn(connection, state);
    });
    return connection;
  }

  /** Ends the connection, by Logout where it has got that far. */
  async endConnection(text: string | undefined, reason: Error = disconnection(text ?? "Logged out")): Promise<void> {
    const connection = this.#connection;
    connection?.apply((state) => connection.logouts.logout(state, text, reason));
    await connection?.ended;
  }

  async pause(text: string | undefined, error?: Error): Promise<void> {
    const wasRunning = this.#life.name === "running";
    // A listener's session that stopped by itself may also resume by itself, but not once the application has paused it.
    const isTakenOver = this.#life.name === "paused" && !this.parts.settings.isInitiator && error === undefined;
    if (wasRunning || isTakenOver) this.#become({ name: "paused", error });
    const ending = this.endConnection(text);
    if (wasRunning) this.parts.reporter.emit({ type: "paused", error });
    await ending;
  }

  resume(): void {
    if (this.#life.name !== "paused") return;
    this.#become({ name: "running" });
    this.parts.reporter.emit({ type: "resumed" });
    this.sendQueue.release();
  }

  async logout(text: string | undefined): Promise<void> {
    if (this.isOpen) this.#become({ name: "closing" });
    await this.endConnection(text);
    await this.close(undefined);
  }

  async close(error: Error | undefined): Promise<void> {
    if (this.#life.name === "closed") return void (await this.closed);
    const { settings, journal, commits, inbound, outbound, reporter } = this.parts;
    const closed = sessionClosed(error);
    const isOwner = journal.lost?.aborted !== true;
    this.#become({ name: "closed", error });
    this.schedule.stop();
    this.#connection?.drop(error ?? closed);
    this.sendQueue.rejectAll(closed);
    const { reset, hasGivenStore, profile } = settings;
    if (!hasGivenStore) inbound.giveUpGap();
    // Messages that are being stored still reach their handlers.
    await commits.settled();
    this.requests.failAll(closed);
    const startsAfresh = reset !== "never" || this.parts.series.endsAtLogon || profile.policy.recovery === "none";
    this.delivery.end(error, isOwner && (!hasGivenStore || startsAfresh));
    if (!hasGivenStore) outbound.giveUp("closed");
    await outbound.reported;
    const outcome = await commits.close().then(
      () => error,
      (failure: unknown) => error ?? asError(failure),
    );
    reporter.emit({ type: "closed", error: outcome });
    this.#finish(outcome);
  }

  /** Resolves once the refusal is stored, and rejects as `send` does. */
  async refuse(referent: Referent, reason: number, text: string, tag?: number): Promise<void> {
    const { settings, commits, series } = this.parts;
    const { profile } = settings;
    const connection = this.#connection;
    // After a reset, the message's number is that of another, which the peer would take to be the refused one.
    const isStale =
      (this.delivery.firstSeqNum === referent.seqNum && this.delivery.handled < series.arrivedBefore) ||
      (connection === undefined && (series.endsAtLogon || series.isOutdated));
    const named = isStale ? { ...referent, seqNum: undefined, id: referent.id ?? referent.idIfRequired } : referent;
    const outline = businessReject(profile, named, reason, text, tag);
    if (outline.msgType === MsgType.Reject) {
      if (isStale) return;
      const logsOut = profile.policy.onError === "logout";
      if (connection?.inSession !== undefined && isListening(connection.state)) {
        connection.apply((state) => {
          if (logsOut) return isListening(state) ? connection.logouts.fail(text) : state;
          connection.writer.send(outline);
          return state;
        });
        return commits.settled();
      }
      if (logsOut || !profile.maySend(MsgType.Reject)) return;
    }
    if (!this.isOpen) throw sessionClosed(undefined);
    await new Promise((resolve, reject) => this.sendQueue.add(outline, resolve, reject));
  }

  #become(life: Life): void {
    this.#life = life;
    this.onLife?.(life);
  }

  #stateToStore(): SequenceState {
    const { inbound, outbound, series, arrivals } = this.parts;
    return {
      nextOutbound: outbound.next,
      nextInbound: inbound.expected,
      startedAt: series.startedAt,
      site: series.site,
      confirmed: outbound.confirmed,
      knownInbound: inbound.known,
      arrived: arrivals.count,
      handled: this.delivery.handled,
    };
  }

  /** Where a message may go now, if anywhere. */
  #openRoute(): Route | undefined {
    const isInPeriod = this.schedule.isOpen;
    const connection = this.#connection;
    if (connection === undefined) return this.#routeToStore();
    if (!isInPeriod || connection.inSession?.hasRunOutOfNumbers !== false) return undefined;
    const { name } = connection.state;
    if (name === "ready" && connection.writer.isFree) return this.#route;
    // To wait here could deadlock: the peer waits for us to read, reading waits for a handler, and the handler for its
    // send. So the message is stored now, and written later.
    const isLoggedOn = name === "ready" || name === "recovering" || name === "testing";
    return isLoggedOn && this.isBackedUp ? this.#route : undefined;
  }

  /** A venue numbers its messages while the client is away, wherever a resend can bring them to it. */
  #routeToStore(): Route | undefined {
    const { settings, series } = this.parts;
    const { role, policy } = settings.profile;
    const isStopped = !this.isOpen || ("error" in this.#life && this.#life.error !== undefined);
    if (role !== "venue" || isStopped || policy.recovery === "none" || series.endsAtLogon) return undefined;
    if (series.isOutdated) series.restart();
    return this.#route;
  }

  /** Lets delivery, sending and reading go on, after a commit, a drain or a change of state. */
  #moveOn(): void {
    const { stoppedBy } = this.delivery;
    // A handler that failed only because this session was not ready can now succeed. Another session's refusal may last.
    const couldNotSend = stoppedBy instanceof NotReadyError && stoppedBy.session === this.id;
    if (couldNotSend && this.#connection?.state.name === "ready" && this.schedule.isOpen) this.delivery.resume();
    else this.delivery.deliver();
    if (this.#backlog.isOver) this.requests.failAll(this.backlogError);
    this.sendQueue.release();
    this.#connection?.regulate();
  }

  #noteEntered(state: State, previous: State): void {
    if (state.name === "closed") this.#noteDisconnected(state.reason);
    // After a stall, the Logon may be read before the timer of an overdue message has run.
    this.sendQueue.expireOverdue(!isOnline(state) || !isOnline(previous));
    const isNewlyReady = state.name === "ready" && previous.name !== "reset-sent";
    if (isNewlyReady) this.parts.reporter.emit({ type: "ready" });
    this.#moveOn();
  }

  #noteDisconnected(error: Error): void {
    const { settings, reporter, inbound, series } = this.parts;
    const isPeersEnd =
      error instanceof PeerLogout && (error.text?.endsWith(END_OF_PERIOD) === true || this.schedule.isNearBoundary);
    this.#connection = undefined;
    this.#route = { ...this.#route, writer: undefined };
    inbound.forgetConnection();
    series.reportDoomed();
    const isStop = !settings.isInitiator && hasCode(error, "sequence") && !this.schedule.isNearBoundary;
    if (isStop) void this.pause(undefined, error);
    reporter.emit({ type: "disconnected", error, scheduled: isPeersEnd || hasCode(error, "out-of-schedule") });
  }

  #endPeriod(): void {
    if (!this.isOpen) return;
    const text = "The scheduled session ended before the message could be sent.";
    if (this.parts.settings.profile.role === "client")
      this.sendQueue.rejectAll(new NotReadyError("out-of-schedule", text, this.id));
    if (this.#connection === undefined) this.parts.series.reportDoomed();
    void this.endConnection(END_OF_PERIOD, new SessionError("out-of-schedule", END_OF_PERIOD));
  }

  #noteArrived(inbound: Inbound): void {
    const { delivery } = this;
    const message = delivery.messageOf(inbound);
    if (isRejection(inbound.msgType)) this.parts.outbound.reportRejection(inbound);
    delivery.handlers.noteArrived(message);
    const isAnswer = this.requests.offer(inbound, message["kind"] !== INVALID_KIND);
    delivery.push(inbound, isAnswer || inbound.msgType === MsgType.Reject);
  }

  #noteHandled(): void {
    this.parts.reporter.counters.delivered++;
    this.parts.commits.noteProgress();
    this.#connection?.regulate();
  }

  #noteStopped(seqNum: number, error: Error): void {
    // While closing, a handler fails merely because it can no longer send.
    if (!this.isOpen) return;
    // The fills of orders that still wait would not be booked either.
    if (this.parts.settings.profile.role === "client")
      this.sendQueue.withdraw((message) => !isCancel(message), deliveryStopped(error));
    this.parts.reporter.emit({ type: "delivery-stopped", seqNum, error });
  }

  #noteUnhandled(inbound: Inbound): void {
    const { settings, reporter, refuse } = this.parts;
    const [kind, [problem]] = [inbound.layout?.kind ?? INVALID_KIND, inbound.problems];
    if (inbound.msgType === MsgType.BusinessMessageReject) return;
    reporter.emit({ type: "unhandled", seqNum: inbound.seqNum!, kind });
    if (!settings.profile.strict) return;
    if (problem !== undefined) refuse(inbound, BusinessRejectReason.Other, problem.message, problem.tag);
    else refuse(inbound, BusinessRejectReason.UnsupportedMessageType, `Unsupported message type: ${kind}`);
  }
}
