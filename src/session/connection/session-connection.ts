import type { Framed, Framer } from "../../fix/read/framer.js";
import { Tag } from "../../fix/tags.js";
import { SessionError, asError } from "../../net/errors.js";
import type { Connection } from "../../net/transport.js";
import { disconnection } from "../errors.js";
import type { Inbound } from "../messages/inbound.js";
import { MessageWriter } from "../outbound/message-writer.js";
import type { Addressing } from "../setup/addressing.js";
import type { LogonTerms } from "../setup/logon-fields.js";
import { InSession } from "./in-session.js";
import { LogonExchange } from "./logon-exchange.js";
import { Logouts } from "./logouts.js";
import type { SessionParts } from "./parts.js";
import { type State, dropped } from "./states.js";

/** In a long read, replies go out after this many frames, so that the peer works on them while this side reads on. */
const FRAMES_PER_FLUSH = 32;
/** The longest time between two checks. */
const TICK = 1000;
/** A timer this late means that the process stood still, and that what the peer sent meanwhile is still unread. */
const STALL = 250;

type Step = (state: State) => State;

export interface ConnectionOwner {
  /** The messages that wait for a number. */
  waiting(): number;
  /** Whether there is no room for further inbound messages. */
  isFull(): boolean;
  loggedOn(logon: Inbound): void;
  /** Messages that were held back may be able to go. */
  unblocked(): void;
  entered(state: State, previous: State): void;
}

/** One connection of a session: its state, its socket and its timer. */
export class SessionConnection {
  readonly writer: MessageWriter;
  readonly logouts: Logouts;
  readonly logons: LogonExchange;
  /** Resolves, when the connection is over, with the reason. */
  readonly ended: Promise<Error>;
  /** Set once the Logons have been exchanged. */
  inSession: InSession | undefined;
  /** The state before the present one. */
  lastState: State = { name: "connected" };
  #state: State = { name: "connected" };
  /** While a step runs: those that it causes, through events and handlers, and that must wait for its result. */
  #steps: Step[] | undefined;
  readonly #parts: SessionParts;
  readonly #socket: Connection;
  readonly #addressing: Addressing;
  readonly #owner: ConnectionOwner;
  #end!: (reason: Error) => void;
  #onReady: ((reason?: Error) => void) | undefined;
  #cancelTimer: (() => void) | undefined;
  #isReading = true;
  #resumedAt = -Infinity;

  constructor(parts: SessionParts, socket: Connection, framer: Framer, addressing: Addressing, owner: ConnectionOwner) {
    this.#parts = parts;
    this.#socket = socket;
    this.#addressing = addressing;
    this.#owner = owner;
    this.writer = new MessageWriter(parts, socket, addressing.composer, {
      freed: owner.unblocked,
      drop: (error) => this.drop(error),
    });
    this.logouts = new Logouts(parts, this.writer);
    this.logons = new LogonExchange(parts, this.writer, this.logouts, (...logons) => this.#startSession(...logons));
    this.ended = new Promise((resolve) => (this.#end = resolve));
    socket.attach({
      data: (chunk) => this.receive(framer.push(chunk)),
      drain: () => {
        this.writer.noteDrain();
        owner.unblocked();
      },
      close: (cause) => this.apply((state) => this.#noteClosed(state, cause)),
    });
  }

  get state(): State {
    return this.#state;
  }

  /** The only way in which the state changes. A step that throws ends the connection, and not the process. */
  apply(step: Step): void {
    if (this.#steps !== undefined) return void this.#steps.push(step);
    const steps = (this.#steps = [step]);
    for (let index = 0; index < steps.length && this.#state.name !== "closed"; index++) {
      const previous = this.#state;
      try {
        this.#state = steps[index]!(previous);
      } catch (error) {
        this.#state = dropped(previous, asError(error));
      }
      if (this.#state.name !== previous.name) this.#enter(this.#state, previous);
    }
    this.#steps = undefined;
  }

  /** Leaves `ready` by this step. Resolves on the return there, or with the reason for the connection's end. */
  runUntilReady(step: Step): Promise<Error | undefined> {
    return new Promise((resolve) => {
      this.apply((state) => {
        if (state.name !== "ready") return (resolve(disconnection("The session is not ready")), state);
        this.#onReady = resolve;
        return step(state);
      });
      void this.ended.then(resolve);
    });
  }

  drop(reason: Error): void {
    this.apply((state) => dropped(state, reason));
  }

  receive(frames: readonly Framed[]): void {
    const { settings, commits } = this.#parts;
    const now = settings.clock.elapsed();
    // Messages that waited while this side was not reading are late through no fault of the peer.
    this.inSession?.noteRead(now, !this.#isReading || now - this.#resumedAt <= settings.profile.sendingTimeTolerance);
    let count = 0;
    for (const frame of frames) {
      this.apply((state) => this.#receive(state, frame));
      if (++count % FRAMES_PER_FLUSH === 0) {
        commits.flush();
        this.#socket.flush?.();
      }
    }
    this.#parts.reporter.lastAt.in = settings.clock.now();
    commits.noteProgress();
    this.regulate();
  }

  /** Reads only while there is room. */
  regulate(): void {
    // An earlier run may have left a full backlog, whose handlers are attached only after the Logon.
    const mayRead = !this.#owner.isFull() || this.inSession === undefined || this.#state.name === "half-closed";
    if (mayRead === this.#isReading || this.#state.name === "closed") return;
    this.#isReading = mayRead;
    if (!mayRead) return this.#socket.pause();
    this.#resumedAt = this.#parts.settings.clock.elapsed();
    this.inSession?.heartbeats.noteHeard(this.#resumedAt);
    this.#socket.resume();
  }

  #receive(state: State, frame: Framed): State {
    if (frame.ok) this.#parts.reporter.log("in", frame.bytes);
    if (state.name === "logon-sent") return this.logons.receiveAnswer(state, frame, this.#addressing.identity);
    return this.inSession?.receive(state, frame) ?? state;
  }

  #startSession(logon: Inbound, terms: LogonTerms, ownSeqNum: number): State {
    this.inSession = new InSession(this.#parts, this.writer, this.logouts, this.#addressing.identity, terms);
    this.#parts.logonFields.noteAccepted(logon.number(Tag.SessionStatus));
    this.#owner.loggedOn(logon);
    return this.inSession.start(logon, terms, ownSeqNum);
  }

  #enter(state: State, previous: State): void {
    this.lastState = previous;
    this.#cancelTimer?.();
    if (state.name === "ready") this.#onReady?.();
    if (state.name === "closing") this.writer.afterAll(() => this.apply((now) => this.#closeOurSide(now)));
    if (state.name === "closed") {
      this.writer.close();
      if (!state.isOrderly) this.#socket.destroy();
      this.#end(state.reason);
    } else this.#arm(false);
    this.#owner.entered(state, previous);
  }

  #closeOurSide(state: State): State {
    if (state.name !== "closing") return state;
    const { outbound, settings } = this.#parts;
    const { reason, proves, isAnswered } = state;
    const needsProof = proves > outbound.confirmed && outbound.unconfirmedCount > 0;
    this.#socket.end(needsProof && !isAnswered);
    if (!needsProof) return { name: "closed", reason, isOrderly: true };
    return { name: "half-closed", reason, proves, deadline: settings.clock.elapsed() + TICK };
  }

  #noteClosed(state: State, cause: Error | undefined): State {
    if (cause === undefined && "proves" in state && this.#isCloseProof(state))
      this.#parts.outbound.confirm(state.proves);
    // Many venues refuse a Logon without a word.
    const hint =
      state.name === "logon-sent"
        ? `, and the Logon, with MsgSeqNum ${state.seqNum}, got no answer. Check that number, the CompIDs, the credentials and TLS, and that the session is not in use`
        : "";
    return dropped(state, disconnection((cause?.message.trim() ?? "The connection was closed") + hint, cause));
  }

  /** Whether a peer that closes in order now has read up to our Logout. Some venues answer a Logout in no other way. */
  #isCloseProof(state: Extract<State, { proves: number }>): boolean {
    if (state.name !== "logout-sent") return state.name === "half-closed" || state.isAnswered;
    const { role, policy } = this.#parts.settings.profile;
    return role === "client" && !policy.confirmsLogout && this.writer.hasWritten(state.proves);
  }

  #arm(followsStall: boolean): void {
    const { clock } = this.#parts.settings;
    const [state, armedAt] = [this.#state, clock.elapsed()];
    const beatAt = "reason" in state ? Infinity : (this.inSession?.heartbeats.nextDeadline ?? Infinity);
    const delay = Math.max(1, Math.min("deadline" in state ? state.deadline - armedAt : TICK, beatAt - armedAt, TICK));
    this.#cancelTimer = clock.after(delay, () => {
      const now = clock.elapsed();
      const hasStalled = !followsStall && now - armedAt - delay > STALL;
      if (!hasStalled) this.apply((current) => this.#tick(current, now));
      this.#cancelTimer?.();
      if (this.#state.name !== "closed") this.#arm(hasStalled);
    });
  }

  #tick(state: State, now: number): State {
    const { inSession, writer } = this;
    if ("deadline" in state && now >= state.deadline) return this.#timeOut(state);
    this.regulate();
    if (inSession === undefined || "reason" in state) return state;
    if (!this.#isReading) inSession.heartbeats.noteHeard(now);
    const blockage = this.#blockage(writer.blockedFor(now), inSession.heartbeats.peerTimeout);
    if (blockage !== undefined) return dropped(state, new SessionError("limit", blockage));
    return inSession.tick(state, now, !this.#isReading || writer.isResending);
  }

  #timeOut(state: State): State {
    if (state.name === "half-closed") return { name: "closed", reason: state.reason, isOrderly: true };
    if (state.name === "logon-sent")
      return dropped(state, disconnection(`No Logon came within ${this.#parts.settings.logonTimeout / 1000} seconds`));
    return this.inSession === undefined ? dropped(state, disconnection("Timed out")) : this.inSession.timeOut(state);
  }

  #blockage(blockedFor: number, timeout: number): string | undefined {
    const { maxUnread = Infinity } = this.#parts.settings.profile.conduct;
    if (blockedFor >= TICK && this.#owner.waiting() + this.writer.unwritten > maxUnread) {
      return `More than maxUnread (${maxUnread}) messages wait for the peer to read`;
    }
    return blockedFor >= timeout ? `The peer has not read for ${timeout / 1000} seconds` : undefined;
  }
}
