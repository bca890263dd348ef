import { BusinessRejectReason, MsgType, Tag } from "../fix/tags.js";
import type { Framed, Framer } from "../fix/read/framer.js";
import type { Values } from "../fix/layout.js";
import { type Journal, type SessionId, sessionName } from "../stores/store.js";
import type { Addressing } from "./addressing.js";
import type { Clock } from "../net/clock.js";
import type { Composer } from "./composer.js";
import type { Conversation } from "./conversation.js";
import type { Core } from "./core.js";
import { SessionError, asError } from "../net/errors.js";
import { type SessionEvent, zeroCounters } from "./events.js";
import { observe } from "../net/observe.js";
import { Initiation, type Opening, answerLogon } from "./handshake.js";
import type { Identity } from "./header-checks.js";
import { withoutHeaderSecrets } from "./header-secrets.js";
import type { Inbound } from "./inbound.js";
import { Inbox } from "./inbox.js";
import { Ledger, type Posting } from "./ledger.js";
import { Link, disconnection } from "./link.js";
import { LogonFields } from "./logon-fields.js";
import { Outbox } from "./outbox.js";
import type { Profile } from "./profile.js";
import { RateLimit } from "./rate-limit.js";
import { type Referent, businessReject } from "./rejections.js";
import { Requests } from "./requests.js";
import type { SessionState } from "./session.js";
import { type Settings, startsAfresh } from "./settings.js";
import type { Connection } from "../net/transport.js";
import { Warnings } from "./warnings.js";
import { maskedText } from "./wire-text.js";

const END_OF_PERIOD = "End of the scheduled session";

/** A caller whose Logon has passed the gate. */
export interface Arrival {
  readonly connection: Connection;
  readonly framer: Framer;
  readonly logon: Inbound;
  /** What came behind the Logon. */
  readonly following: readonly Framed[];
  readonly composer: Composer;
  readonly identity: Identity;
}

/** A session across its connections. It does no I/O of its own: the clock, the connection and the journal are given. */
export class Engine implements Core {
  readonly id: SessionId;
  readonly settings: Settings;
  readonly profile: Profile;
  readonly clock: Clock;
  readonly journal: Journal;
  readonly ledger: Ledger;
  readonly inbox: Inbox;
  readonly outbox: Outbox;
  readonly requests: Requests;
  readonly counters = zeroCounters();
  readonly rateLimit: RateLimit | undefined;
  readonly listeners = new Set<(event: SessionEvent) => void>();
  readonly closed: Promise<Error | undefined>;
  composer: Composer;
  expected: number;
  knownUpTo = 0;
  onLogon: (() => void) | undefined;
  readonly #closing = new AbortController();
  readonly #logonFields: LogonFields;
  readonly #warnings: Warnings;
  #link: Link | undefined;
  #conversation: Conversation | undefined;
  #finish: ((error: Error | undefined) => void) | undefined;

  constructor({ id, header, composer }: Addressing, settings: Settings, opened: Journal) {
    const { profile, clock } = settings;
    const journal = withoutHeaderSecrets(opened, profile, header);
    const { rateLimit } = profile.policy;
    [this.id, this.settings, this.profile, this.clock] = [id, settings, profile, clock];
    [this.journal, this.composer, this.expected] = [journal, composer, journal.state.nextInbound];
    this.rateLimit = rateLimit !== undefined && profile.role === "client" ? new RateLimit(rateLimit) : undefined;
    this.#logonFields = new LogonFields(settings);
    this.#warnings = new Warnings(sessionName(id));
    this.requests = new Requests(clock);
    this.outbox = new Outbox(this, () =>
      this.#conversation?.takesApplicationMessages ? this.#link!.outlet : undefined,
    );
    this.inbox = new Inbox(profile, {
      received: () => this.#noteReceived(),
      unhandled: (inbound) => this.#noteUnhandled(inbound),
      stopped: (seqNum, error) => {
        // While closing, a handler fails merely because it can no longer send.
        if (!this.closing.aborted) this.emit({ type: "delivery-stopped", seqNum, error });
      },
    });
    this.ledger = new Ledger(journal, clock, {
      nextInbound: () => this.inbox.firstUnfinished ?? this.expected,
      committed: () => this.release(),
      failed: (error, postings) => this.#noteStoreFailure(error, postings),
    });
    this.closed = new Promise((resolve) => (this.#finish = resolve));
    settings.timetable?.atEachEnd(clock, this.closing, () => this.#endPeriod());
    journal.lost?.addEventListener("abort", () => void this.close(asError(journal.lost!.reason)));
  }

  /** Aborts as soon as the session starts to close. */
  get closing(): AbortSignal {
    return this.#closing.signal;
  }

  get state(): SessionState {
    if (this.#finish === undefined) return "closed";
    return this.#conversation?.state ?? (this.#link === undefined ? "disconnected" : "logging-on");
  }

  get isBackedUp(): boolean {
    return this.inbox.waitingBytes > this.settings.maxWaitingBytes;
  }

  get isUnobserved(): boolean {
    return this.settings.onEvent === undefined && this.listeners.size === 0;
  }

  get heldCount(): number {
    return this.outbox.length;
  }

  /** Logs on over a new connection. Resolves, when that is over, with the reason. */
  initiate(connection: Connection, site: string, identity: Identity, heartbeat: number): Promise<Error> {
    const link = this.#attach(connection, this.profile.newFramer());
    if (site !== this.ledger.site && link.reason === undefined) this.reset(site);
    this.#guard(link, () => new Initiation(this, link, this.#opening(identity), heartbeat));
    return link.ended;
  }

  accept({ connection, framer, logon, following, composer, identity }: Arrival): void {
    const link = this.#attach(connection, framer);
    this.composer = composer;
    this.counters.messagesIn++;
    this.counters.bytesIn += logon.bytes.length;
    this.log("in", logon.bytes);
    this.#guard(link, () => answerLogon(this, link, this.#opening(identity), logon));
    link.receive(following);
  }

  /** Ends the connection, by Logout where it has got that far. */
  async endConnection(text: string | undefined): Promise<void> {
    const link = this.#link;
    if (this.#conversation !== undefined) this.#conversation.logout(text);
    else link?.drop(disconnection(text ?? "Logged out"));
    await link?.ended;
  }

  disconnect(): void {
    this.#link?.drop(disconnection("The application dropped the connection"));
  }

  async logout(text: string | undefined): Promise<void> {
    this.#closing.abort(new SessionError("closed", "The session is closed."));
    await this.endConnection(text);
    await this.close(undefined);
  }

  async close(error: Error | undefined): Promise<void> {
    const finish = this.#finish;
    if (finish === undefined) return void (await this.closed);
    const closed = new SessionError("closed", "The session is closed.", error && { cause: error });
    this.#finish = undefined;
    this.#closing.abort(closed);
    this.#link?.drop(error ?? closed);
    this.outbox.failAll(closed);
    this.requests.failAll(closed);
    this.inbox.end(error, this.#isLastChance);
    const outcome = await this.ledger.close().then(
      () => error,
      (failure: unknown) => error ?? asError(failure),
    );
    this.emit({ type: "closed", error: outcome });
    finish(outcome);
  }

  emit(event: SessionEvent): void {
    const { onEvent } = this.settings;
    if (onEvent !== undefined) observe(onEvent, event, this.id);
    for (const listener of this.listeners) observe(listener, event);
    if (this.isUnobserved) this.#warnings.consider(event);
  }

  log(direction: "in" | "out", bytes: Uint8Array): void {
    const { log } = this.settings;
    if (log !== undefined) observe(log, { direction, text: maskedText(bytes, this.profile.lexicon), session: this.id });
  }

  reset(site = this.ledger.site): void {
    if (this.ledger.nextOutbound === 1 && this.expected === 1) return this.ledger.restamp(site);
    const missing = { from: this.expected, to: this.knownUpTo };
    this.ledger.reset(site);
    [this.expected, this.knownUpTo] = [1, 0];
    this.inbox.noteReset();
    if (missing.from <= missing.to) this.emit({ type: "lost", ...missing });
    this.emit({ type: "reset" });
  }

  deliver(inbound: Inbound): void {
    this.inbox.push(inbound, this.requests.offer(inbound));
    if (this.isBackedUp) this.requests.failAll(this.backlogError());
  }

  backlogError(): Error {
    const limit = `maxWaitingBytes (${this.settings.maxWaitingBytes})`;
    return new SessionError("limit", `No reply can be read while more than ${limit} wait for the application.`);
  }

  /** Resolves once the refusal is on its way, or cannot be sent. */
  refuse(referent: Referent, reason: number, text: string, tag?: number): Promise<void> {
    const outline = businessReject(this.profile, referent, reason, text, tag);
    if (outline.msgType === MsgType.BusinessMessageReject && !this.closing.aborted)
      return this.outbox.addRefusal(outline);
    if (this.profile.policy.onError === "logout") this.#conversation?.fail(text);
    else if (this.#conversation?.isListening) this.#link!.outlet.send(outline);
    return this.ledger.settled();
  }

  noteReject(reject: Inbound): void {
    const [refSeqNum, reason, tag] = [Tag.RefSeqNum, Tag.SessionRejectReason, Tag.RefTagID].map((key) =>
      reject.number(key),
    );
    this.requests.offer(reject);
    this.emit({ type: "rejected", refSeqNum, reason, tag, text: reject.text(Tag.Text) });
  }

  release(): void {
    this.outbox.release();
  }

  logonFields(now: number): Values {
    const sendingTime = this.composer.timestamp(now);
    return this.#logonFields.next({ session: this.id, seqNum: this.ledger.nextOutbound, sendingTime, now });
  }

  #attach(connection: Connection, framer: Framer): Link {
    const link = (this.#link = new Link(this, connection, framer, (error) => {
      this.#link = this.#conversation = undefined;
      this.emit({ type: "disconnected", error });
    }));
    this.emit({ type: "connected", address: connection.address });
    this.#enterPeriod(link);
    return link;
  }

  #guard(link: Link, logOn: () => unknown): void {
    try {
      if (link.reason === undefined) logOn();
    } catch (error) {
      link.drop(asError(error));
    }
  }

  #opening(identity: Identity): Opening {
    const { reset } = this.settings;
    return {
      identity,
      wantsReset: reset === "each-logon" || (reset === "first-logon" && this.counters.logons === 0),
      loggedOn: (conversation, logon) => {
        this.#conversation = conversation;
        this.#logonFields.noteAccepted(logon.number(Tag.SessionStatus));
        this.onLogon?.();
      },
    };
  }

  /** Numbers from an earlier period start again, however long the process was down. */
  #enterPeriod(link: Link): void {
    const now = this.clock.now();
    // The period may have ended while the connection was being made.
    if ((this.settings.timetable?.periodAt(now).start ?? now) > now) link.drop(disconnection(END_OF_PERIOD));
    else if (this.#isOutdated && !this.closing.aborted) this.reset();
  }

  /** No later session could ask for the messages that the application has not had. */
  get #isLastChance(): boolean {
    const { settings } = this;
    return (
      !settings.isResumable || startsAfresh(settings) || this.profile.policy.recovery === "none" || this.#isOutdated
    );
  }

  /** The numbers belong to a period that is over. */
  get #isOutdated(): boolean {
    const { timetable } = this.settings;
    return timetable?.resets === true && this.ledger.startedAt < timetable.periodAt(this.clock.now()).start;
  }

  #endPeriod(): void {
    this.outbox.failAll(new SessionError("timeout", "The scheduled session ended before the message could be sent."));
    void this.endConnection(END_OF_PERIOD);
  }

  #noteReceived(): void {
    this.counters.delivered++;
    this.ledger.noteInboundProgress();
    if (!this.isBackedUp) this.#conversation?.noteRoom();
  }

  #noteUnhandled(inbound: Inbound): void {
    const { kind, msgType } = inbound.layout!;
    this.emit({ type: "unhandled", seqNum: inbound.seqNum!, kind });
    if (this.profile.strict && msgType !== MsgType.BusinessMessageReject) {
      void this.refuse(inbound, BusinessRejectReason.UnsupportedMessageType, `Unsupported message type: ${kind}`);
    }
  }

  /** The application is told of its own messages, but the protocol cannot go on without one of the session's. */
  #noteStoreFailure(error: Error, postings: readonly Posting[]): void {
    this.emit({ type: "store-failed", error });
    if (postings.some(({ waiter, outlet }) => waiter === undefined && outlet === this.#link?.outlet))
      this.#link?.drop(error);
    this.release();
  }
}
