import { MsgType, Tag } from "../fix/tags.js";
import type { Framed } from "../fix/read/framer.js";
import { Conversation } from "./conversation.js";
import type { Core } from "./core.js";
import { LogonRefusedError } from "./errors.js";
import { type Identity, identityFault, sendingTimeFault } from "./header-checks.js";
import { Inbound } from "./inbound.js";
import { type Link, type Stage, disconnection } from "./link.js";
import { type LogonTerms, sendLogon, sequenceFault } from "./logon.js";

export interface Opening {
  readonly identity: Identity;
  /** Whether the application asked for the numbers to start again with this Logon. */
  readonly wantsReset: boolean;
  /** Called before the first message of the conversation is read. */
  loggedOn(conversation: Conversation, peerLogon: Inbound): void;
}

/** The side that connected: sends the Logon, and judges the answer. */
export class Initiation implements Stage {
  readonly #core: Core;
  readonly #link: Link;
  readonly #opening: Opening;
  #terms: LogonTerms;
  #seqNum = 0;

  /** @throws where the application's Logon fields are not valid. */
  constructor(core: Core, link: Link, opening: Opening, heartbeat: number) {
    const { profile, settings } = core;
    const { resetOnLogon, newSession, recovery } = profile.policy;
    // Where only a Logon numbered 1 opens a session, a first one that failed must be repeated.
    const isUnopened = newSession === "logon-at-one" && core.expected === 1;
    const asksReset = opening.wantsReset || resetOnLogon === "required";
    if (asksReset || isUnopened || newSession === "each-connection") core.reset();
    this.#core = core;
    this.#link = link;
    this.#opening = opening;
    this.#terms = {
      heartbeat,
      flagsReset: asksReset && resetOnLogon !== "forbidden",
      nextExpected: recovery === "next-expected" ? core.expected : undefined,
    };
    link.enter(this);
    link.dropAfter(
      settings.logonTimeout,
      disconnection(`No Logon came within ${settings.logonTimeout / 1000} seconds`),
    );
    this.#seqNum = sendLogon(core, link, this.#terms);
  }

  /** Many venues refuse a Logon without a word. */
  get closingHint(): string {
    const unanswered = `, and the Logon, with MsgSeqNum ${this.#seqNum}, got no answer`;
    return `${unanswered}. Check that number, the CompIDs, the credentials and TLS, and that the session is not in use`;
  }

  stop(): void {}

  receive(frame: Framed): void {
    const [core, link] = [this.#core, this.#link];
    if (!frame.ok) return link.drop(disconnection(`The answer to the Logon is not FIX: ${frame.problem.message}`));
    const reply = new Inbound(core.profile, frame.bytes);
    if (reply.garbling !== undefined) return link.drop(disconnection(reply.garbling.message));
    if (reply.msgType === MsgType.Logout || reply.msgType === MsgType.Reject) {
      // Its number is often 1, whatever the session's are, and so is not counted.
      return link.close(new LogonRefusedError(reply.number(Tag.SessionStatus), reply.text(Tag.Text)));
    }
    const fault = this.#faultOf(reply);
    if (fault !== undefined) return link.fail(fault);
    if (reply.flag(Tag.ResetSeqNumFlag) && (this.#seqNum !== 1 || core.expected !== 1)) {
      core.reset();
      this.#terms = { ...this.#terms, flagsReset: true, nextExpected: undefined };
      this.#seqNum = sendLogon(core, link, this.#terms);
    }
    const mismatch = sequenceFault(core, reply);
    if (mismatch !== undefined) return link.fail(mismatch);
    const heartbeat = reply.number(Tag.HeartBtInt) ?? this.#terms.heartbeat;
    open(core, link, this.#opening, reply, { ...this.#terms, heartbeat }, this.#seqNum);
  }

  #faultOf(reply: Inbound): string | undefined {
    const { profile, clock } = this.#core;
    if (reply.msgType !== MsgType.Logon) return "The first message must be a Logon";
    if (reply.hasWrongBeginString || (profile.strict && reply.problems.length > 0)) return reply.problems[0]!.message;
    if (reply.seqNum === undefined) return "MsgSeqNum (34) is required";
    return (identityFault(this.#opening.identity.compIds, reply) ?? sendingTimeFault(profile, reply, clock.now()))
      ?.text;
  }
}

/** The side that was called: answers the Logon of a peer that has been authenticated. */
export function answerLogon(core: Core, link: Link, opening: Opening, logon: Inbound): void {
  const { profile } = core;
  const { newSession, recovery } = profile.policy;
  const flagsReset = logon.flag(Tag.ResetSeqNumFlag);
  const isNewSession = newSession === "each-connection" || (newSession === "logon-at-one" && logon.seqNum === 1);
  if (flagsReset || isNewSession || opening.wantsReset) core.reset();
  const mismatch = sequenceFault(core, logon);
  if (mismatch !== undefined) {
    return profile.refusesSilently("sequence") ? link.drop(disconnection(mismatch)) : link.fail(mismatch);
  }
  const usesNextExpected = recovery !== "none" && logon.has(Tag.NextExpectedMsgSeqNum);
  const terms = {
    heartbeat: logon.number(Tag.HeartBtInt) ?? profile.defaultHeartbeat,
    flagsReset,
    nextExpected: usesNextExpected ? core.expected + (logon.seqNum === core.expected ? 1 : 0) : undefined,
  };
  open(core, link, opening, logon, terms, sendLogon(core, link, terms));
}

function open(core: Core, link: Link, opening: Opening, logon: Inbound, terms: LogonTerms, ownSeqNum: number): void {
  // The application has had its turn, in an event or a hook, and may have ended the connection.
  if (link.reason !== undefined) return;
  const { profile } = core;
  const wanted = profile.policy.recovery === "none" ? undefined : logon.number(Tag.NextExpectedMsgSeqNum);
  const hasAsked =
    terms.nextExpected !== undefined && profile.layoutOf(MsgType.Logon)!.byTag(Tag.NextExpectedMsgSeqNum) !== undefined;
  const conversation = new Conversation(core, link, opening.identity, terms);
  link.enter(conversation);
  opening.loggedOn(conversation, logon);
  // The resend runs over our own Logon too, since a peer with a gap may not have counted it.
  const hasMissed = wanted !== undefined && Math.max(wanted, 1) < ownSeqNum;
  conversation.start(logon, hasAsked && wanted !== undefined, hasMissed ? [Math.max(wanted, 1), ownSeqNum] : undefined);
}
