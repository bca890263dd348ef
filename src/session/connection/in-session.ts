import type { Problem } from "../../fix/problem.js";
import type { Framed } from "../../fix/read/framer.js";
import { BusinessRejectReason, MsgType, RejectReason, Tag, isRejection, isSessionType } from "../../fix/tags.js";
import { SessionError } from "../../net/errors.js";
import { observe } from "../../net/observe.js";
import { disconnection } from "../errors.js";
import type { InboundSequence } from "../inbound/inbound-sequence.js";
import {
  type Identity,
  identityFault,
  possDupFault,
  sendingTimeFault,
  tooLowText,
  versionFault,
} from "../messages/header-checks.js";
import { Inbound } from "../messages/inbound.js";
import { type Fault, faultOf, lacksConditionalField, sessionReject } from "../messages/rejections.js";
import type { MessageWriter } from "../outbound/message-writer.js";
import type { LogonTerms } from "../setup/logon-fields.js";
import type { Profile } from "../setup/profile.js";
import { Heartbeats } from "./heartbeats.js";
import { resetFault } from "./logon-exchange.js";
import { type Logouts, PeerLogout, saysTooLow } from "./logouts.js";
import type { SessionParts } from "./parts.js";
import { ResendRequests } from "./resend-requests.js";
import { READY, type State, dropped, isListening } from "./states.js";

/** The session protocol after the Logons. Each handler is given the state, and returns the next. */
export class InSession {
  readonly heartbeats: Heartbeats;
  readonly resendRequests: ResendRequests;
  /** The time of the read at hand, and whether its messages may have waited for this side. */
  #now: number;
  #mayBeLate = false;
  readonly #parts: SessionParts;
  readonly #profile: Profile;
  readonly #inbound: InboundSequence;
  readonly #writer: MessageWriter;
  readonly #logouts: Logouts;
  readonly #identity: Identity;
  /** Where gaps are fatal, a ResendRequest is in order only as the first message after a Logon without tag 789. */
  #expectsResendRequest = false;
  #hasFlaggedReset: boolean;

  constructor(parts: SessionParts, writer: MessageWriter, logouts: Logouts, identity: Identity, terms: LogonTerms) {
    this.heartbeats = new Heartbeats(parts.settings, writer, terms.heartbeat);
    this.resendRequests = new ResendRequests(parts.settings, parts.inbound, writer);
    this.#now = parts.settings.clock.now();
    this.#parts = parts;
    this.#profile = parts.settings.profile;
    this.#inbound = parts.inbound;
    this.#writer = writer;
    this.#logouts = logouts;
    this.#identity = identity;
    this.#hasFlaggedReset = terms.flagsReset;
  }

  /** Counts the peer's Logon, and starts the recovery of both directions. */
  start(logon: Inbound, terms: LogonTerms, ownSeqNum: number): State {
    const [profile, inbound, seqNum] = [this.#profile, this.#inbound, logon.seqNum!];
    const { recovery, newSession } = profile.policy;
    const wanted = recovery === "none" ? undefined : logon.number(Tag.NextExpectedMsgSeqNum);
    const hasAsked =
      terms.nextExpected !== undefined &&
      profile.layoutOf(MsgType.Logon)!.byTag(Tag.NextExpectedMsgSeqNum) !== undefined;
    const isComing = hasAsked && wanted !== undefined;
    this.#expectsResendRequest = !isComing;
    if (logon.problems.length > 0) this.#noteInvalid(seqNum, logon.problems);
    if (recovery === "none") this.#parts.outbound.giveUp("no-recovery");
    if (wanted !== undefined) this.#parts.outbound.confirm(wanted - 1);
    inbound.noteLogon(seqNum);
    if (seqNum > inbound.expected && recovery !== "none" && (isComing || profile.maySend(MsgType.ResendRequest))) {
      inbound.hold(logon, true);
      this.#noteGap(seqNum);
      if (isComing) this.resendRequests.expectUnasked();
      else this.resendRequests.ask();
    } else {
      this.#skipTo(READY, seqNum, newSession === "each-connection");
      inbound.advance();
    }
    // The resend runs over our own Logon too, since a peer with a gap may not have counted it.
    if (wanted !== undefined && Math.max(wanted, 1) < ownSeqNum) this.#writer.resend(Math.max(wanted, 1), ownSeqNum);
    return this.#afterRecovery({ name: "recovering", logonSeqNum: seqNum });
  }

  noteRead(elapsed: number, mayBeLate: boolean): void {
    this.#now = this.#parts.settings.clock.now();
    this.#mayBeLate = mayBeLate;
    this.heartbeats.noteHeard(elapsed);
  }

  receive(state: State, frame: Framed): State {
    if (!frame.ok) return this.#receiveGarbled(state, frame.problem);
    const inbound = new Inbound(this.#profile, frame.bytes);
    const { garbling } = inbound;
    if (garbling !== undefined) return this.#receiveGarbled(state, garbling);
    if (state.name === "failed" && inbound.msgType === MsgType.Logout) return this.#receiveLogout(state, inbound);
    if (!isListening(state)) return this.#receiveLate(state, inbound);
    if (inbound.hasWrongBeginString)
      return this.#logouts.failAndWait(state, `Incorrect BeginString: ${inbound.problems[0]!.message}`);
    if (inbound.seqNum === undefined) return this.#logouts.fail("MsgSeqNum (34) is missing or is not a number");
    const fault =
      identityFault(this.#identity.compIds, inbound) ??
      (this.#mayBeLate ? undefined : sendingTimeFault(this.#profile, inbound, this.#now));
    if (fault !== undefined) return this.#rejectAndLogout(state, inbound, fault);
    const next = this.#route(state, inbound);
    this.#expectsResendRequest = false;
    return next;
  }

  /** For a state that has reached its deadline. */
  timeOut(state: State): State {
    if (state.name === "testing") {
      if (this.#writer.isResending) return this.#testing();
      // The venue may have its TestRequest at logon turned off, so a client goes on without it.
      return this.#profile.role === "client"
        ? READY
        : dropped(state, disconnection("The TestRequest at logon went unanswered"));
    }
    if (state.name !== "logout-received")
      return dropped(state, new SessionError("timeout", "The peer did not answer the reset"));
    const { expected } = this.#inbound;
    return expected > state.expected
      ? { ...state, expected, deadline: this.#logouts.deadline }
      : this.#logouts.fail(`Messages from ${expected} were not resent`, state.reason);
  }

  /** For each tick while no Logout has been sent or received. `isHeldUp`: this side is the cause of any delay. */
  tick(state: State, now: number, isHeldUp: boolean): State {
    const { heartbeats, resendRequests } = this;
    const silence = heartbeats.silence(now);
    if (silence !== undefined) {
      return this.#profile.conduct.heartbeat.onTimeout === "logout"
        ? this.#logouts.fail(silence)
        : dropped(state, disconnection(silence));
    }
    if (resendRequests.hasStalled(now, heartbeats.peerTimeout, isHeldUp)) {
      // Another connection would only be refused again.
      const isFinal = resendRequests.refusal !== undefined && this.#parts.settings.isInitiator;
      const text = `Messages from ${this.#inbound.expected} were not resent`;
      return this.#logouts.fail(text, isFinal ? resendRequests.fault : undefined);
    }
    const text = "The sequence numbers have reached their limit";
    if (this.hasRunOutOfNumbers) return this.#logouts.logout(state, text, disconnection(text));
    heartbeats.beat(now);
    return state;
  }

  get hasRunOutOfNumbers(): boolean {
    const { maxSeqNum } = this.#profile.policy;
    return maxSeqNum !== undefined && Math.max(this.#parts.outbound.next, this.#inbound.expected) >= maxSeqNum;
  }

  /** The standard's reset within a connection: a TestRequest, and at its answer a Logon. */
  reset(): State {
    if (!this.#profile.maySend(MsgType.TestRequest)) return this.#sendReset();
    const testReqId = this.heartbeats.sendTestRequest("RESET");
    return { name: "reset-testing", testReqId, deadline: this.#logonDeadline };
  }

  /** Some types are acted on whatever their number. */
  #route(state: State, inbound: Inbound): State {
    const { msgType, isPossDup } = inbound;
    const isLow = inbound.seqNum! < this.#inbound.expected;
    if (isSessionType(msgType)) {
      // Delivers earlier messages first, so that their replies go out before our answer to this one.
      if (this.#parts.arrivals.isPending) this.#parts.commits.flush();
      if (msgType === MsgType.Logon && !isPossDup) return this.#receiveSecondLogon(state, inbound);
      if (msgType === MsgType.Logout && !isPossDup) return this.#receiveLogout(state, inbound);
      if (msgType === MsgType.SequenceReset && !inbound.flag(Tag.GapFillFlag)) {
        return this.#catchUp(this.#refuseInvalid(state, inbound) ?? this.#receiveSequenceReset(state, inbound));
      }
      // Served at once: if both ends waited for their own gaps to close first, neither gap would.
      const served =
        msgType === MsgType.ResendRequest && !(isLow && isPossDup) ? this.#serveResend(state, inbound) : undefined;
      if (served !== undefined && !isListening(served)) return served;
      if (served !== undefined) return isLow ? this.#receiveLow(served, inbound) : this.#take(served, inbound, true);
    }
    return isLow ? this.#receiveLow(state, inbound) : this.#take(state, inbound, false);
  }

  /** For a message whose number is not too low. `isActedOn`: only its number is left to count. */
  #take(state: State, inbound: Inbound, isActedOn: boolean): State {
    const [profile, seqNum] = [this.#profile, inbound.seqNum!];
    if (seqNum > this.#inbound.expected) {
      const isSkipped =
        profile.policy.recovery === "none" &&
        profile.policy.onGap !== "logout" &&
        !profile.maySend(MsgType.ResendRequest);
      if (!isSkipped) return this.#takeEarly(state, inbound, isActedOn);
      this.#skipTo(state, seqNum, false);
    }
    this.#inbound.advance();
    const next = isActedOn ? state : this.#process(state, inbound);
    return this.resendRequests.isAwaiting ? this.#catchUp(next) : next;
  }

  #takeEarly(state: State, inbound: Inbound, isActedOn: boolean): State {
    const [sequence, requests, seqNum] = [this.#inbound, this.resendRequests, inbound.seqNum!];
    if (!requests.isAwaiting && !this.#mayAskForGap) {
      sequence.noteExisting(seqNum);
      return this.#logouts.fail(`MsgSeqNum too high, expecting ${sequence.expected} but received ${seqNum}`);
    }
    // A refusal to resend lies behind the very gap that it leaves open, so it is reported at once.
    const isRefusal = isRejection(inbound.msgType) && requests.noteRejection(inbound);
    if (isRefusal) this.#parts.outbound.reportRejection(inbound);
    sequence.hold(inbound, isActedOn || isRefusal);
    if (sequence.isOverflowing) {
      return this.#logouts.fail(
        `More than maxWaitingBytes (${this.#parts.settings.budget.limit}) are waiting for message ${sequence.expected}`,
      );
    }
    if (requests.isAwaiting) return state;
    this.#noteGap(seqNum);
    requests.ask();
    return state;
  }

  get #mayAskForGap(): boolean {
    return this.#profile.policy.onGap !== "logout" && this.#profile.maySend(MsgType.ResendRequest);
  }

  #noteGap(seqNum: number): void {
    this.#parts.reporter.counters.gaps++;
    this.#parts.reporter.emit({ type: "gap", from: this.#inbound.expected, to: seqNum - 1 });
  }

  /** Goes on with the early messages after the expected number has moved. */
  #catchUp(state: State): State {
    const next = this.#processAll(state, this.#inbound.due());
    if (isListening(next)) this.resendRequests.noteProgress();
    return this.#afterRecovery(next);
  }

  #skipTo(state: State, next: number, isGapFill: boolean): State {
    return this.#processAll(state, this.#inbound.skipTo(next, isGapFill));
  }

  #processAll(first: State, messages: Iterable<Inbound>): State {
    let state = first;
    if (!isListening(state)) return state;
    for (const inbound of messages) {
      if (isSessionType(inbound.msgType)) this.#parts.commits.flush();
      if (state.name === "recovering" && inbound.seqNum! > state.logonSeqNum) state = this.#afterRecovery(state);
      state = this.#process(state, inbound);
      if (!isListening(state)) break;
    }
    return state;
  }

  #afterRecovery(state: State): State {
    if (state.name !== "recovering" || this.#inbound.expected <= state.logonSeqNum) return state;
    if (!this.#profile.policy.testRequestAtLogon) return READY;
    if (this.#profile.role === "venue") this.heartbeats.sendTestRequest("SYNC");
    return this.#testing();
  }

  #testing(): State {
    const { interval, peerTimeout } = this.heartbeats;
    return { name: "testing", deadline: this.#parts.settings.clock.elapsed() + (interval || peerTimeout) };
  }

  /** Acts on a message whose turn has come, and whose number has been counted. */
  #process(state: State, inbound: Inbound): State {
    const profile = this.#profile;
    const refused = inbound.isPossDup ? this.#refuseDuplicate(state, inbound) : undefined;
    if (refused !== undefined) return refused;
    const fault = profile.strict
      ? (identityFault(this.#identity.subIds, inbound) ?? this.#versionFault(inbound))
      : undefined;
    if (fault !== undefined) return this.#reject(state, inbound, fault);
    const invalid = this.#refuseInvalid(state, inbound);
    if (invalid !== undefined) return invalid;
    const processed = inbound.header[profile.peerProperties.processed];
    if (processed !== undefined && !inbound.isPossDup)
      this.#parts.outbound.confirm(Math.min(Number(processed), this.#parts.outbound.next - 1));
    switch (inbound.msgType) {
      case MsgType.Heartbeat:
        return this.#receiveHeartbeat(state, inbound.text(Tag.TestReqID));
      case MsgType.TestRequest:
        this.#writer.send({ msgType: MsgType.Heartbeat, fields: { [Tag.TestReqID]: inbound.text(Tag.TestReqID) } });
        return state.name === "testing" && profile.role === "client" ? READY : state;
      case MsgType.SequenceReset:
        return this.#receiveSequenceReset(state, inbound);
      case MsgType.Logout:
        return this.#logouts.receive(state, inbound);
      case MsgType.Logon:
      case MsgType.ResendRequest:
        return state;
      case MsgType.Reject:
        return this.#receiveReject(state, inbound);
      default:
        this.#parts.arrivals.add(inbound, this.#now);
        return state;
    }
  }

  #receiveHeartbeat(state: State, testReqId: string | undefined): State {
    const proves = this.heartbeats.noteHeartbeat(testReqId);
    if (proves === undefined) return state;
    this.#parts.outbound.confirm(proves);
    if (state.name === "reset-testing" && testReqId === state.testReqId) return this.#sendReset();
    return state.name === "testing" && this.#profile.role === "venue" ? READY : state;
  }

  #receiveReject(state: State, reject: Inbound): State {
    this.#parts.arrivals.add(reject, this.#now);
    const refusesReset =
      state.name === "reset-sent" &&
      (reject.text(Tag.RefMsgType) === MsgType.Logon || reject.number(Tag.RefSeqNum) === 1);
    if (refusesReset) this.#writer.isMuted = this.#parts.series.isInDoubt = false;
    if (refusesReset) return READY;
    const text = `The peer finds our MsgSeqNum too low: ${JSON.stringify(reject.text(Tag.Text) ?? "")}`;
    const isAboutNumber =
      (reject.number(Tag.RefTagID) || Tag.MsgSeqNum) === Tag.MsgSeqNum && !this.resendRequests.isRefusedBy(reject);
    return isAboutNumber && saysTooLow(reject, Infinity)
      ? this.#logouts.close(new SessionError("sequence", text))
      : state;
  }

  /** The connection is ending, so the message is not acted on. It still shows what either end lacks. */
  #receiveLate(state: State, inbound: Inbound): State {
    const { msgType, seqNum } = inbound;
    const isFromPeer = !inbound.hasWrongBeginString && identityFault(this.#identity.compIds, inbound) === undefined;
    if (isFromPeer && seqNum !== undefined && !isSessionType(msgType)) this.#inbound.noteExisting(seqNum);
    return "proves" in state && msgType === MsgType.ResendRequest ? { ...state, proves: 0 } : state;
  }

  #receiveLow(state: State, inbound: Inbound): State {
    if (inbound.isPossDup) {
      if (!isSessionType(inbound.msgType) && this.#inbound.takeReplayed(inbound.seqNum!))
        return this.#process(state, inbound);
      this.#parts.reporter.counters.duplicates++;
      return this.#refuseDuplicate(state, inbound) ?? state;
    }
    const text = tooLowText(this.#inbound.expected, inbound.seqNum!);
    const { onLowNumber } = this.#profile.conduct;
    if (onLowNumber === "disconnect") return dropped(state, disconnection(text));
    if (onLowNumber === "logout") return this.#logouts.fail(text);
    return this.#reject(state, inbound, { reason: RejectReason.ValueIncorrect, text, tag: Tag.MsgSeqNum });
  }

  #receiveGarbled(state: State, problem: Problem): State {
    this.#noteInvalid(undefined, [problem]);
    // Asking again for a message that is too large would only bring it again.
    const isFatal = problem.reason === "message-too-large" || this.#profile.conduct.onError === "logout";
    return isFatal && isListening(state) ? this.#logouts.fail(problem.message) : state;
  }

  /** Gives nothing for a request that is not in order. That is rejected in its turn, like any invalid message. */
  #serveResend(state: State, request: Inbound): State | undefined {
    const [from, to] = [request.number(Tag.BeginSeqNo), request.number(Tag.EndSeqNo)];
    if (from === undefined || to === undefined || (this.#profile.strict && request.problems.length > 0))
      return undefined;
    const isOpenEnded = to === 0 || to === this.#profile.policy.infinity;
    if (this.#profile.conduct.onGap === "logout" && !this.#expectsResendRequest) {
      return this.#logouts.fail(
        "A ResendRequest is allowed only straight after a Logon without NextExpectedMsgSeqNum (789)",
      );
    }
    if (!isOpenEnded && to < from) {
      const text = `EndSeqNo (16) is ${to}, which is below BeginSeqNo (7), ${from}`;
      return this.#reject(state, request, { reason: RejectReason.ValueIncorrect, text, tag: Tag.EndSeqNo });
    }
    this.#writer.resend(Math.max(from, 1), isOpenEnded ? Infinity : to);
    this.heartbeats.noteResendRequest();
    // The resend fills over our TestRequest, so another must follow it.
    if (state.name === "testing") return this.#afterRecovery({ name: "recovering", logonSeqNum: 0 });
    if (state.name === "reset-testing") return { ...state, testReqId: this.heartbeats.sendTestRequest("RESET") };
    // A peer may answer our Logout without waiting for the resend, so its answer no longer confirms anything.
    return state.name === "logout-sent" ? { ...state, proves: 0 } : state;
  }

  #receiveSequenceReset(state: State, reset: Inbound): State {
    const [newSeqNo, isGapFill] = [reset.number(Tag.NewSeqNo) ?? 0, reset.flag(Tag.GapFillFlag)];
    const { expected } = this.#inbound;
    if (newSeqNo >= expected && isGapFill) this.#inbound.noteGapFill(reset.seqNum!, newSeqNo);
    if (newSeqNo >= expected) return this.#skipTo(state, newSeqNo, isGapFill);
    const text = `NewSeqNo (36) is ${newSeqNo}, which would lower the expected number from ${expected}`;
    if (this.#profile.conduct.onBackwardReset === "logout") return this.#logouts.fail(text);
    const fault = { reason: RejectReason.ValueIncorrect, text, tag: Tag.NewSeqNo, isTagImplied: true };
    return this.#reject(state, reset, fault);
  }

  /** In the middle of a session, a Logon can only ask for the numbers to start again, or agree to that. */
  #receiveSecondLogon(state: State, logon: Inbound): State {
    const { settings, series, logonFields } = this.#parts;
    const isAnswer = state.name === "reset-sent" && logon.seqNum === 1;
    const isReset = logon.flag(Tag.ResetSeqNumFlag) && !(this.#profile.strict && logon.problems.length > 0);
    const text = isAnswer ? undefined : isReset ? resetFault(this.#profile, logon) : "The session is already logged on";
    if (text !== undefined)
      return this.#rejectAndLogout(state, logon, { reason: RejectReason.Other, text, tag: undefined });
    // Straight after our own reset this only confirms it. An answer would start an endless exchange of Logons.
    if (!isAnswer && settings.isInitiator && this.#hasFlaggedReset && this.#inbound.expected === 2) return state;
    // A Logout is under way, so the peer will get no answer to its reset. Both ends keep the old numbers.
    if ("reason" in state) return state;
    const next = this.#inbound.known > 0 ? this.#skipTo(state, this.#inbound.known + 1, false) : state;
    if (!isListening(next)) return next;
    this.#hasFlaggedReset = true;
    this.#writer.isMuted = false;
    this.resendRequests.forget();
    this.heartbeats.noteResendRequest();
    series.restart(isAnswer ? 2 : 1, 2);
    if (!isAnswer) this.#writer.send((stamp, now) => logonFields.outline(this.#resetTerms, stamp, now));
    return state.name === "testing" || state.name === "recovering"
      ? this.#afterRecovery({ name: "recovering", logonSeqNum: 1 })
      : READY;
  }

  #sendReset(): State {
    this.#parts.series.isInDoubt = true;
    this.#writer.sendAhead(1, (stamp, now) => this.#parts.logonFields.outline(this.#resetTerms, stamp, now));
    this.#writer.isMuted = true;
    return { name: "reset-sent", deadline: this.#logonDeadline };
  }

  get #resetTerms(): LogonTerms {
    return { heartbeat: this.heartbeats.interval / 1000, flagsReset: true, nextExpected: undefined };
  }

  get #logonDeadline(): number {
    return this.#parts.settings.clock.elapsed() + this.#parts.settings.logonTimeout;
  }

  /** What is missing before a Logout is asked for first, since there may be no next connection. */
  #receiveLogout(state: State, logout: Inbound): State {
    const [sequence, { conduct }] = [this.#inbound, this.#profile];
    // A Logout that goes on with the old numbers shows that the peer has not made our reset.
    if (state.name === "reset-sent" && logout.seqNum! >= sequence.expected) this.#parts.series.isInDoubt = false;
    if (logout.seqNum === sequence.expected) sequence.advance();
    if (logout.seqNum! < sequence.expected) return this.#logouts.receive(state, logout);
    sequence.noteExisting(logout.seqNum! - 1);
    const isFutile =
      state.name === "failed" || state.name === "reset-sent" || saysTooLow(logout, this.#parts.outbound.next);
    if (conduct.onEarlyLogout === "confirm" || isFutile || !this.#mayAskForGap)
      return this.#logouts.receive(state, logout);
    const reason = new PeerLogout(logout, "disconnected");
    const [{ expected }, { deadline }] = [sequence, this.#logouts];
    const waiting: State = { name: "logout-received", reason, expected, deadline };
    return this.#takeEarly(state.name === "logout-sent" ? state : waiting, logout, false);
  }

  #versionFault({ header }: Inbound): Fault | undefined {
    const found = header[this.#profile.peerProperties.applVerId];
    return found === undefined
      ? undefined
      : versionFault(this.#profile, this.#profile.peerHeader.byTag(Tag.ApplVerID), found);
  }

  /** Reports an invalid message. Gives nothing where this side makes do with what it can read. */
  #refuseInvalid(state: State, inbound: Inbound): State | undefined {
    if (inbound.problems.length === 0) return undefined;
    const profile = this.#profile;
    this.#noteInvalid(inbound.seqNum, inbound.problems);
    // Rejecting a Reject could go on for ever.
    if (!profile.strict || (inbound.msgType === MsgType.Reject && profile.policy.onError !== "logout"))
      return undefined;
    if (this.#isLeftToApplication(inbound)) return undefined;
    const fault = faultOf(profile, inbound);
    if (!lacksConditionalField(inbound) || !profile.maySend(MsgType.BusinessMessageReject))
      return this.#reject(state, inbound, fault);
    this.#parts.refuse(inbound, BusinessRejectReason.ConditionallyRequiredFieldMissing, fault.text, fault.tag);
    return state;
  }

  #isLeftToApplication({ msgType, asInvalid }: Inbound): boolean {
    const { answersInvalid } = this.#parts.settings;
    let isPicked = false;
    // Its number is counted already, so where the hook throws, the message must still be rejected.
    if (!isSessionType(msgType)) observe(() => (isPicked = answersInvalid?.(asInvalid as never) === true));
    return isPicked;
  }

  #noteInvalid(seqNum: number | undefined, problems: readonly Problem[]): void {
    this.#parts.reporter.counters.invalid++;
    this.#parts.reporter.emit({ type: "invalid", seqNum, problems });
  }

  #refuseDuplicate(state: State, inbound: Inbound): State | undefined {
    const fault = possDupFault(this.#profile, inbound);
    if (fault === undefined) return undefined;
    return fault.reason === RejectReason.SendingTimeAccuracy
      ? this.#rejectAndLogout(state, inbound, fault)
      : this.#reject(state, inbound, fault);
  }

  #reject(state: State, inbound: Inbound, fault: Fault): State {
    if (this.#profile.policy.onError === "logout") return this.#logouts.fail(fault.text);
    this.#writer.send(sessionReject(inbound, fault));
    return state;
  }

  /** A side that rejects nothing leaves the message uncounted, so that it comes again after the next Logon. */
  #rejectAndLogout(state: State, inbound: Inbound, fault: Fault): State {
    const isFromPeer = fault.reason !== RejectReason.CompIdProblem && inbound.msgType !== MsgType.Logon;
    if (this.#profile.strict && inbound.seqNum === this.#inbound.expected) this.#inbound.advance();
    else if (isFromPeer) this.#inbound.noteExisting(inbound.seqNum!);
    return this.#logouts.failAndWait(this.#profile.strict ? this.#reject(state, inbound, fault) : state, fault.text);
  }
}
