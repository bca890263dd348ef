import { BusinessRejectReason, MsgType, RejectReason, Tag, isSessionType } from "../fix/tags.js";
import type { Framed } from "../fix/read/framer.js";
import type { Problem } from "../fix/problem.js";
import type { Core } from "./core.js";
import { type Identity, identityFault, possDupFault, sendingTimeFault, sendingTimeTolerance } from "./header-checks.js";
import { Inbound } from "./inbound.js";
import { type Link, type Stage, disconnection } from "./link.js";
import { Liveness } from "./liveness.js";
import { type LogonTerms, resetFault, sendLogon, tooLowText } from "./logon.js";
import type { Outlet } from "./outlet.js";
import type { Profile } from "./profile.js";
import {
  type Fault,
  failureLogout,
  faultOf,
  lacksConditionalField,
  normalLogout,
  sessionReject,
} from "./rejections.js";
import { Sequencer } from "./sequencer.js";
import { startsAfresh } from "./settings.js";
import { Synchronisation } from "./synchronisation.js";
import { Watch } from "./watch.js";

/** The session protocol on one connection, from the exchange of Logons to that of Logouts. */
export class Conversation implements Stage {
  readonly #core: Core;
  readonly #profile: Profile;
  readonly #link: Link;
  readonly #outlet: Outlet;
  readonly #identity: Identity;
  readonly #liveness: Liveness;
  readonly #synchronisation: Synchronisation;
  readonly #watch: Watch;
  #sequencer: Sequencer;
  /** Set once our Logout is out. After a fault nothing but the peer's Logout is heeded. */
  #farewell: { readonly reason: Error; readonly isFault: boolean } | undefined;
  /** Where gaps are fatal, a ResendRequest is in order only as the first message after a Logon without tag 789. */
  #expectsResendRequest = false;
  #hasFlaggedReset: boolean;
  #now: number;

  constructor(core: Core, link: Link, identity: Identity, { heartbeat, flagsReset }: LogonTerms) {
    this.#hasFlaggedReset = flagsReset;
    this.#core = core;
    this.#profile = core.profile;
    this.#link = link;
    this.#outlet = link.outlet;
    this.#identity = identity;
    this.#now = core.clock.now();
    this.#liveness = new Liveness(core, link.outlet, heartbeat);
    this.#synchronisation = new Synchronisation(core, link, this.#liveness);
    this.#sequencer = new Sequencer(core, link.outlet, this);
    this.#watch = new Watch(core, link, this.#liveness, (now, isHeldUp) => {
      this.#sequencer.checkProgress(now, this.#liveness.patience, isHeldUp);
      this.#synchronisation.check(now);
      if (this.#hasRunOutOfNumbers) this.logout("The sequence numbers have reached their limit");
    });
  }

  get isListening(): boolean {
    return this.#link.reason === undefined && this.#farewell?.isFault !== true;
  }

  get state(): "synchronising" | "ready" | "logging-out" {
    if (this.#farewell !== undefined || this.#link.reason !== undefined) return "logging-out";
    return this.#synchronisation.isDone ? "ready" : "synchronising";
  }

  /** A handler that awaits `send` must not be held for a gap that cannot close until the handler has finished. */
  get takesApplicationMessages(): boolean {
    const { state } = this;
    const isOpen = state === "ready" || (state === "synchronising" && this.#core.isBackedUp);
    return isOpen && this.#outlet.isFree && !this.#hasRunOutOfNumbers;
  }

  /** `usesNextExpected`: both Logons carried tag 789. `missed`: what the peer's says that it lacks. */
  start(logon: Inbound, usesNextExpected: boolean, missed: readonly [number, number] | undefined): void {
    const core = this.#core;
    this.#expectsResendRequest = !usesNextExpected;
    this.#synchronisation.begin(logon.seqNum!);
    core.counters.logons++;
    if (logon.problems.length > 0) this.#noteInvalid(logon.seqNum, logon.problems);
    core.emit({ type: "logon", sessionStatus: logon.number(Tag.SessionStatus), text: logon.text(Tag.Text) });
    this.#sequencer.takeLogon(logon, usesNextExpected);
    if (missed !== undefined) this.#outlet.resend(...missed);
    this.#synchronisation.advance();
  }

  stop(): void {
    this.#watch.stop();
  }

  noteData(): void {
    this.#now = this.#core.clock.now();
    this.#liveness.noteHeard(this.#core.clock.elapsed());
  }

  noteRoom(): void {
    this.#watch.resumeReading();
  }

  receive(frame: Framed): void {
    if (!frame.ok) return this.#receiveGarbled(frame.problem);
    const inbound = new Inbound(this.#profile, frame.bytes);
    const { garbling } = inbound;
    if (garbling !== undefined) return this.#receiveGarbled(garbling);
    if (!this.isListening) return inbound.msgType === MsgType.Logout ? this.#receiveLogout(inbound) : undefined;
    if (inbound.hasWrongBeginString)
      return this.#logoutForFault(`Incorrect BeginString: ${inbound.problems[0]!.message}`);
    if (inbound.seqNum === undefined) return this.fail("MsgSeqNum (34) is missing or is not a number");
    const fault = identityFault(this.#identity.compIds, inbound) ?? this.#lateness(inbound);
    if (fault !== undefined) return this.#rejectAndLogout(inbound, fault);
    this.#route(inbound);
    this.#expectsResendRequest = false;
    if (!this.#synchronisation.isDone) this.#synchronisation.advance();
  }

  /** Sends a Logout, and ends the connection at the answer or the time-out. */
  logout(text: string | undefined): void {
    if (this.state === "logging-out") return;
    this.#outlet.send(normalLogout(text));
    this.#awaitLogout(disconnection(text ?? "Logged out"), false);
  }

  fail(text: string): void {
    this.#link.fail(text);
  }

  /** Acts on a message whose turn has come. */
  process(inbound: Inbound): void {
    const fault = inbound.isPossDup ? possDupFault(this.#profile, inbound) : undefined;
    if (fault !== undefined) return this.#refuseDuplicate(inbound, fault);
    const misaddressed = this.#profile.strict ? identityFault(this.#identity.subIds, inbound) : undefined;
    if (misaddressed !== undefined) return this.#reject(inbound, misaddressed);
    if (inbound.problems.length > 0 && !this.#tolerates(inbound)) return;
    if (!isSessionType(inbound.msgType)) {
      this.#core.deliver(inbound);
      if (this.#core.isBackedUp) this.#watch.pauseReading();
    } else if (inbound.msgType === MsgType.Heartbeat) this.#synchronisation.noteHeartbeat(inbound.text(Tag.TestReqID));
    else if (inbound.msgType === MsgType.TestRequest) {
      this.#outlet.send({ msgType: MsgType.Heartbeat, fields: { [Tag.TestReqID]: inbound.text(Tag.TestReqID) } });
      this.#synchronisation.noteTestRequest();
    } else if (inbound.msgType === MsgType.SequenceReset) this.#moveExpected(inbound, inbound.seqNum!);
    else if (inbound.msgType === MsgType.Reject) this.#core.noteReject(inbound);
    else if (inbound.msgType === MsgType.Logout) this.#answerLogout(inbound);
  }

  get #hasRunOutOfNumbers(): boolean {
    const { maxSeqNum } = this.#profile.policy;
    return maxSeqNum !== undefined && Math.max(this.#core.ledger.nextOutbound, this.#core.expected) >= maxSeqNum;
  }

  /** What is missing can wait for the next connection, unless that may start a new series and so cost a client a fill. */
  get #isLastChance(): boolean {
    const { settings } = this.#core;
    if (this.#profile.role === "venue") return this.#profile.policy.newSession === "each-connection";
    return startsAfresh(settings) || settings.timetable?.resets === true;
  }

  /** Some types are acted on whatever their number. */
  #route(inbound: Inbound): void {
    const { msgType } = inbound;
    if (msgType === MsgType.Logon && !inbound.isPossDup) return this.#receiveSecondLogon(inbound);
    if (msgType === MsgType.Logout && !inbound.isPossDup) return this.#receiveLogout(inbound);
    if (msgType === MsgType.SequenceReset && !inbound.flag(Tag.GapFillFlag)) {
      if (inbound.problems.length > 0 && !this.#tolerates(inbound)) return;
      this.#moveExpected(inbound, this.#core.expected);
      return this.#sequencer.catchUp();
    }
    const isLow = inbound.seqNum! < this.#core.expected;
    // Served at once: if both ends waited for their own gaps to close first, neither gap would.
    const isServed = msgType === MsgType.ResendRequest && !(isLow && inbound.isPossDup) && this.#serveResend(inbound);
    if (!this.isListening) return;
    if (isLow) this.#receiveLow(inbound);
    else this.#sequencer.take(inbound, isServed);
  }

  #receiveLow(inbound: Inbound): void {
    if (inbound.isPossDup) {
      this.#core.counters.duplicates++;
      const fault = possDupFault(this.#profile, inbound);
      return fault === undefined ? undefined : this.#refuseDuplicate(inbound, fault);
    }
    const text = tooLowText(this.#core.expected, inbound.seqNum!);
    const { onLowNumber } = this.#profile.conduct;
    if (onLowNumber === "disconnect") this.#link.drop(disconnection(text));
    else if (onLowNumber === "reject")
      this.#reject(inbound, { reason: RejectReason.ValueIncorrect, text, tag: Tag.MsgSeqNum });
    else this.fail(text);
  }

  #receiveGarbled(problem: Problem): void {
    this.#noteInvalid(undefined, [problem]);
    // Asking again for a message that is too large would only bring it again.
    if (problem.reason === "message-too-large" || this.#profile.conduct.onError === "logout")
      this.fail(problem.message);
  }

  /** Whether the request was in order. One that is not is rejected in its turn, like any invalid message. */
  #serveResend(request: Inbound): boolean {
    const [from, to] = [request.number(Tag.BeginSeqNo), request.number(Tag.EndSeqNo)];
    if (from === undefined || to === undefined || (this.#profile.strict && request.problems.length > 0)) return false;
    const isOpenEnded = to === 0 || to === this.#profile.policy.infinity;
    if (this.#profile.conduct.onGap === "logout" && !this.#expectsResendRequest) {
      this.fail("A ResendRequest is allowed only straight after a Logon without NextExpectedMsgSeqNum (789)");
    } else if (!isOpenEnded && to < from) {
      const text = `EndSeqNo (16) is ${to}, which is below BeginSeqNo (7), ${from}`;
      this.#reject(request, { reason: RejectReason.ValueIncorrect, text, tag: Tag.EndSeqNo });
    } else {
      this.#outlet.resend(Math.max(from, 1), isOpenEnded ? Infinity : to);
      this.#synchronisation.noteResend();
    }
    return true;
  }

  #moveExpected(reset: Inbound, from: number): void {
    const newSeqNo = reset.number(Tag.NewSeqNo) ?? 0;
    if (newSeqNo >= this.#core.expected) return this.#sequencer.skip(from, newSeqNo, reset.flag(Tag.GapFillFlag));
    const text = `NewSeqNo (36) is ${newSeqNo}, which would lower the expected number from ${this.#core.expected}`;
    if (this.#profile.conduct.onBackwardReset === "logout") return this.fail(text);
    this.#reject(reset, { reason: RejectReason.ValueIncorrect, text, tag: Tag.NewSeqNo, isTagImplied: true });
  }

  /** In the middle of a session, a Logon can only ask for the numbers to start again. */
  #receiveSecondLogon(logon: Inbound): void {
    const core = this.#core;
    const isReset = logon.flag(Tag.ResetSeqNumFlag) && !(this.#profile.strict && logon.problems.length > 0);
    const text = isReset ? resetFault(this.#profile, logon) : "The session is already logged on";
    if (text !== undefined) return this.#rejectAndLogout(logon, { reason: RejectReason.Other, text, tag: undefined });
    // Straight after our own flag it only confirms that, and if both ends answered there would be no end.
    if (core.settings.isInitiator && this.#hasFlaggedReset && core.expected === 2) return;
    this.#sequencer.abandonGap();
    if (!this.isListening) return;
    this.#hasFlaggedReset = true;
    core.reset();
    core.expected = 2;
    this.#sequencer = new Sequencer(core, this.#outlet, this);
    this.#synchronisation.noteReset();
    sendLogon(core, this.#link, {
      heartbeat: this.#liveness.interval / 1000,
      flagsReset: true,
      nextExpected: undefined,
    });
  }

  #receiveLogout(logout: Inbound): void {
    const core = this.#core;
    const isEarly = logout.seqNum! > core.expected && this.isListening;
    if (isEarly && this.#isLastChance) return this.#sequencer.take(logout, false);
    if (isEarly) core.knownUpTo = logout.seqNum! - 1;
    if (logout.seqNum === core.expected) core.expected++;
    this.#answerLogout(logout);
  }

  #answerLogout(logout: Inbound): void {
    if (this.#farewell !== undefined) return this.#link.close(this.#farewell.reason);
    if (this.#profile.conduct.confirmsLogout !== false) this.#outlet.send(normalLogout(undefined));
    const [text, status] = [logout.text(Tag.Text), logout.number(Tag.SessionStatus)];
    const detail = `${status === undefined ? "" : ` with SessionStatus ${status}`}${text === undefined ? "" : `: ${JSON.stringify(text)}`}`;
    this.#link.close(disconnection(`The peer logged out${detail}`));
  }

  /** Reports an invalid message, and rejects it unless this side makes do with what it can read. */
  #tolerates(inbound: Inbound): boolean {
    const { problems, msgType } = inbound;
    this.#noteInvalid(inbound.seqNum, problems);
    if (!this.#profile.strict) return true;
    const fault = faultOf(this.#profile, inbound);
    // Rejecting a Reject could go on for ever.
    if (msgType === MsgType.Reject && this.#profile.policy.onError !== "logout") return true;
    if (lacksConditionalField(inbound) && this.#profile.maySend(MsgType.BusinessMessageReject)) {
      this.#core.refuse(inbound, BusinessRejectReason.ConditionallyRequiredFieldMissing, fault.text, fault.tag);
    } else this.#reject(inbound, fault);
    return false;
  }

  #noteInvalid(seqNum: number | undefined, problems: readonly Problem[]): void {
    this.#core.counters.invalid++;
    this.#core.emit({ type: "invalid", seqNum, problems });
  }

  /** Messages that waited unread while this side was not reading are late through no fault of the peer. */
  #lateness(inbound: Inbound): Fault | undefined {
    const fault = sendingTimeFault(this.#profile, inbound, this.#now);
    return fault !== undefined && this.#watch.hasPausedWithin(sendingTimeTolerance(this.#profile)) ? undefined : fault;
  }

  #refuseDuplicate(inbound: Inbound, fault: Fault): void {
    if (fault.reason === RejectReason.SendingTimeAccuracy) this.#rejectAndLogout(inbound, fault);
    else this.#reject(inbound, fault);
  }

  #reject(inbound: Inbound, fault: Fault): void {
    if (this.#profile.policy.onError === "logout") this.fail(fault.text);
    else this.#outlet.send(sessionReject(inbound, fault));
  }

  /** A side that must lose nothing leaves the message uncounted, so that it comes again after the next Logon. */
  #rejectAndLogout(inbound: Inbound, fault: Fault): void {
    if (this.#profile.strict) {
      if (inbound.seqNum === this.#core.expected) this.#core.expected++;
      this.#reject(inbound, fault);
    }
    this.#logoutForFault(fault.text);
  }

  #logoutForFault(text: string): void {
    if (this.#link.reason !== undefined) return;
    if (this.#profile.policy.onError === "logout") return this.fail(text);
    if (this.#farewell === undefined) this.#outlet.send(failureLogout(this.#profile, text));
    this.#awaitLogout(disconnection(text), true);
  }

  #awaitLogout(reason: Error, isFault: boolean): void {
    this.#farewell = { reason, isFault };
    this.#link.expectEnd(reason);
    this.#watch.stop();
  }
}
