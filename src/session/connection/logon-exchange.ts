import type { RefusalCause } from "../../fix/policy.js";
import type { Framed } from "../../fix/read/framer.js";
import { MsgType, Tag } from "../../fix/tags.js";
import { SessionError } from "../../net/errors.js";
import { LogonRefusedError, disconnection } from "../errors.js";
import { type Identity, identityFault, sendingTimeFault, tooLowText, versionFault } from "../messages/header-checks.js";
import { Inbound } from "../messages/inbound.js";
import { failureLogout } from "../messages/rejections.js";
import type { MessageWriter } from "../outbound/message-writer.js";
import type { LogonTerms } from "../setup/logon-fields.js";
import type { Profile } from "../setup/profile.js";
import type { Settings } from "../setup/settings.js";
import { type Logouts, SEQ_NUM, saysTooLow } from "./logouts.js";
import type { SessionParts } from "./parts.js";
import { type LogonSent, type State, dropped } from "./states.js";

/** Beside the words for MsgSeqNum: a refusal in these would come again until somebody sets the numbers. */
const OTHER_NUMBERS =
  /NextExpectedMsgSeqNum|ResetSeqNum|\(789\)|\b789\b.*too high|\bexpect(ed|ing):? \d+,? (but )?(received|got)/i;

export interface Refusal {
  readonly cause: RefusalCause;
  readonly text: string;
  readonly sessionStatus?: number | undefined;
}

/** What an initiator brings to a connection. */
export interface Opening {
  readonly heartbeat: number;
  readonly site: string;
  /** The number of a Logon that starts a series at another site. */
  readonly firstAtSite: number;
}

/** The two Logons, and the number of ours. */
export type LoggedOn = (logon: Inbound, terms: LogonTerms, ownSeqNum: number) => State;

/** The first Logons of a connection, at either end. */
export class LogonExchange {
  readonly #parts: SessionParts;
  readonly #writer: MessageWriter;
  readonly #logouts: Logouts;
  readonly #loggedOn: LoggedOn;

  constructor(parts: SessionParts, writer: MessageWriter, logouts: Logouts, loggedOn: LoggedOn) {
    this.#parts = parts;
    this.#writer = writer;
    this.#logouts = logouts;
    this.#loggedOn = loggedOn;
  }

  /** The initiator's Logon. @throws where the application's fields are not valid. */
  open({ heartbeat, site, firstAtSite }: Opening): State {
    const { settings, series, inbound, logonFields } = this.#parts;
    const { resetOnLogon, newSession, recovery } = settings.profile.policy;
    // Some venues open a session only at a Logon numbered 1, so until one is answered, each has that number.
    const restarts = series.endsAtLogon || (newSession === "logon-at-one" && inbound.expected === 1);
    const asksReset =
      series.isInDoubt || (series.endsAtLogon && (settings.reset !== "never" || resetOnLogon === "required"));
    const newSeriesAt = restarts || site !== series.site ? site : undefined;
    const nextExpected = recovery !== "next-expected" ? undefined : newSeriesAt === undefined ? inbound.expected : 1;
    const terms = { heartbeat, flagsReset: asksReset && resetOnLogon !== "forbidden", nextExpected };
    const seqNum = newSeriesAt === undefined ? this.#sendLogon(terms) : restarts ? 1 : firstAtSite;
    if (newSeriesAt !== undefined)
      this.#writer.sendAhead(seqNum, (stamp, now) => logonFields.outline(terms, stamp, now));
    const deadline = settings.clock.elapsed() + settings.logonTimeout;
    return { name: "logon-sent", terms, seqNum, newSeriesAt, deadline };
  }

  receiveAnswer(state: LogonSent, frame: Framed, identity: Identity): State {
    const { settings, series, outbound, inbound } = this.#parts;
    if (!frame.ok) return dropped(state, disconnection(`The answer to the Logon is not FIX: ${frame.problem.message}`));
    const reply = new Inbound(settings.profile, frame.bytes);
    if (reply.garbling !== undefined) return dropped(state, disconnection(reply.garbling.message));
    if (reply.msgType === MsgType.Logout || reply.msgType === MsgType.Reject) return this.#receiveRefusal(state, reply);
    const fault = answerFault(settings, reply, identity) ?? this.#resetFault(state, reply);
    if (fault !== undefined) return this.#fail(state, fault);
    let { terms, seqNum } = state;
    const isReset = reply.flag(Tag.ResetSeqNumFlag);
    const isAtOne = seqNum === 1 && (state.newSeriesAt !== undefined || inbound.expected === 1);
    const [expected, next] =
      state.newSeriesAt !== undefined || isReset ? [1, seqNum + 1] : [inbound.expected, outbound.next];
    const mismatch = sequenceFault(reply, expected, next) ?? storeFault(this.#parts, reply);
    if (mismatch !== undefined) return this.#fail(state, mismatch, new SessionError("sequence", mismatch));
    if (isReset && !isAtOne) {
      series.restart(1, 1, state.newSeriesAt);
      terms = { ...terms, flagsReset: true, nextExpected: undefined };
      seqNum = this.#sendLogon(terms);
    } else if (state.newSeriesAt !== undefined) series.restart(seqNum + 1, 1, state.newSeriesAt);
    // A peer that sends no heartbeats may still want ours.
    return this.#loggedOn(reply, { ...terms, heartbeat: reply.number(Tag.HeartBtInt) || terms.heartbeat }, seqNum);
  }

  /** The acceptor's answer to the Logon of a peer that has been authenticated. */
  answer(state: State, logon: Inbound): State {
    const { settings, series, inbound, outbound } = this.#parts;
    const { policy, defaultHeartbeat } = settings.profile;
    const [mismatch, restarts] = [numbersFault(this.#parts, logon), restartsSeries(this.#parts, logon)];
    if (mismatch !== undefined) {
      if (policy.silentRefusals.includes("sequence")) return dropped(state, disconnection(mismatch));
      if (logon.seqNum! < inbound.expected && !restarts) return this.#logouts.fail(mismatch);
      // Our own number may be too low. This Logout does not use it up, or refusals would raise it until it passed.
      this.#writer.sendAhead(restarts ? 1 : outbound.next, () => failureLogout(settings.profile, mismatch));
      return this.#logouts.close(disconnection(mismatch));
    }
    if (restarts) series.restart();
    const usesNextExpected = policy.recovery !== "none" && logon.has(Tag.NextExpectedMsgSeqNum);
    const terms = {
      heartbeat: logon.number(Tag.HeartBtInt) ?? defaultHeartbeat,
      flagsReset: logon.flag(Tag.ResetSeqNumFlag),
      nextExpected: usesNextExpected ? inbound.expected + (logon.seqNum === inbound.expected ? 1 : 0) : undefined,
    };
    return this.#loggedOn(logon, terms, this.#sendLogon(terms));
  }

  #sendLogon(terms: LogonTerms): number {
    return this.#writer.send((stamp, now) => this.#parts.logonFields.outline(terms, stamp, now))!;
  }

  /** A refusal is often numbered 1 whatever the session's numbers are, so its number is not counted. */
  #receiveRefusal({ seqNum, newSeriesAt }: LogonSent, reply: Inbound): State {
    const { series, outbound } = this.#parts;
    const [status, text] = [reply.number(Tag.SessionStatus), reply.text(Tag.Text)];
    // Whatever the wording: to try again with a higher number could pass over messages that our store lacks.
    const isAboutNumbers = saysTooLow(reply, seqNum + 1) || SEQ_NUM.test(text ?? "") || OTHER_NUMBERS.test(text ?? "");
    if (isAboutNumbers && newSeriesAt === undefined) outbound.takeBack(seqNum);
    // A peer that refuses this reset did not make the unanswered one either, so the old numbers are worth a try.
    const isFinal = isAboutNumbers && !series.isInDoubt;
    if (isAboutNumbers) series.isInDoubt = false;
    return this.#logouts.close(new LogonRefusedError(status, text, isFinal ? "sequence" : "refused"));
  }

  #resetFault({ terms, newSeriesAt }: LogonSent, { seqNum }: Inbound): string | undefined {
    const { settings, series } = this.#parts;
    const wasAsked = terms.flagsReset || (newSeriesAt !== undefined && series.endsAtLogon);
    if (!wasAsked || seqNum === 1 || settings.profile.policy.newSession === "each-connection") return undefined;
    series.isInDoubt = false;
    return `The reset was not honoured: the answer to the Logon has MsgSeqNum ${seqNum}, not 1`;
  }

  #fail({ seqNum, newSeriesAt }: LogonSent, text: string, reason = disconnection(text)): State {
    if (newSeriesAt === undefined) return this.#logouts.fail(text, reason);
    this.#writer.sendAhead(seqNum + 1, () => failureLogout(this.#parts.settings.profile, text));
    return this.#logouts.close(reason);
  }
}

/** Whether an acceptor starts the numbers again at this Logon. */
function restartsSeries({ series, settings }: SessionParts, logon: Inbound): boolean {
  const isNew = settings.profile.policy.newSession === "logon-at-one" && logon.seqNum === 1;
  return isNew || series.endsAtLogon || logon.flag(Tag.ResetSeqNumFlag);
}

/** Why an acceptor cannot go on from the numbers in this Logon, if it cannot. */
export function numbersFault(parts: SessionParts, logon: Inbound): string | undefined {
  const { settings, series, inbound, outbound } = parts;
  if (!restartsSeries(parts, logon)) {
    const [expected, next] = series.isOutdated ? [1, 1] : [inbound.expected, outbound.next];
    return sequenceFault(logon, expected, next) ?? storeFault(parts, logon);
  }
  // To ask such a peer for its messages from 1 would bring old orders again.
  if (logon.seqNum === 1 || settings.profile.policy.newSession === "each-connection") return sequenceFault(logon, 1, 1);
  return `The numbers start again at this Logon, so MsgSeqNum (34) must be 1, not ${logon.seqNum}`;
}

function sequenceFault(logon: Inbound, expected: number, nextOutbound: number): string | undefined {
  if (logon.seqNum! < expected) return tooLowText(expected, logon.seqNum!);
  const nextExpected = logon.number(Tag.NextExpectedMsgSeqNum) ?? 0;
  if (nextExpected <= nextOutbound) return undefined;
  return `NextExpectedMsgSeqNum (789) too high, expecting at most ${nextOutbound} but received ${nextExpected}`;
}

/** Without a store, nothing tells which of the peer's earlier messages an earlier run has handled. */
function storeFault({ settings, inbound, reporter }: SessionParts, { seqNum }: Inbound): string | undefined {
  const { recovery, newSession } = settings.profile.policy;
  if (settings.hasGivenStore || reporter.counters.logons > 0 || seqNum! <= inbound.expected) return undefined;
  // Above 1, the number was set by the application or is that of an earlier session of this listener.
  if (recovery === "none" || newSession === "each-connection" || inbound.expected > 1) return undefined;
  return (
    `The first Logon has MsgSeqNum ${seqNum}, and no store was given. Give store: fileStore(folder) to keep the numbers, ` +
    `reset: "first-logon" to start them again, or store: memoryStore() to have every earlier message again`
  );
}

function answerFault({ profile, clock }: Settings, reply: Inbound, identity: Identity): string | undefined {
  if (reply.msgType !== MsgType.Logon) return "The first message must be a Logon";
  if (reply.hasWrongBeginString || (profile.strict && reply.problems.length > 0)) return reply.problems[0]!.message;
  if (reply.seqNum === undefined) return "MsgSeqNum (34) is required";
  if (reply.flag(Tag.ResetSeqNumFlag) && reply.seqNum !== 1) return `The reset was not honoured: ${NOT_AT_ONE}`;
  return (identityFault(identity.compIds, reply) ?? sendingTimeFault(profile, reply, clock.now()))?.text;
}

/** What is wrong with a peer's first Logon in itself, whoever sent it and whatever the numbers. */
export function logonRefusal(profile: Profile, logon: Inbound, now: number): Refusal | undefined {
  const [problem] = profile.strict ? logon.problems : [];
  if (problem !== undefined) {
    const isAboutTerms = problem.reason === "value-incorrect" || problem.reason === "tag-forbidden";
    return { cause: isAboutTerms ? "terms" : "malformed", text: problem.message };
  }
  if (logon.seqNum === undefined) return { cause: "malformed", text: "MsgSeqNum (34) is required" };
  const stale = sendingTimeFault(profile, logon, now);
  if (stale !== undefined) return { cause: "malformed", text: stale.text };
  const text = termsFault(profile, logon);
  return text === undefined ? undefined : { cause: "terms", text };
}

function termsFault(profile: Profile, logon: Inbound): string | undefined {
  if ((logon.number(Tag.EncryptMethod) ?? 0) !== 0) return "EncryptMethod (98) must be 0";
  const heartbeat = logon.has(Tag.HeartBtInt) ? (logon.number(Tag.HeartBtInt) ?? -1) : profile.defaultHeartbeat;
  const version = versionFault(profile, logon.layout?.byTag(Tag.DefaultApplVerID), logon.text(Tag.DefaultApplVerID));
  return version?.text ?? profile.heartbeatFault(heartbeat) ?? resetFault(profile, logon);
}

const NOT_AT_ONE = "MsgSeqNum (34) must be 1 when ResetSeqNumFlag (141) is Y";

export function resetFault({ policy: { resetOnLogon } }: Profile, logon: Inbound): string | undefined {
  if (!logon.flag(Tag.ResetSeqNumFlag))
    return resetOnLogon === "required" ? "ResetSeqNumFlag (141) must be Y" : undefined;
  if (resetOnLogon === "forbidden") return "ResetSeqNumFlag (141) is not supported";
  return logon.seqNum === 1 ? undefined : NOT_AT_ONE;
}
