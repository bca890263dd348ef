import { MsgType, SessionStatus, Tag } from "../fix/tags.js";
import type { RefusalCause } from "../fix/policy.js";
import type { Outline } from "./composer.js";
import type { Core } from "./core.js";
import { sendingTimeFault } from "./header-checks.js";
import type { Inbound } from "./inbound.js";
import type { Link } from "./link.js";
import type { Profile } from "./profile.js";

export interface Refusal {
  readonly cause: RefusalCause;
  readonly text: string;
  readonly sessionStatus?: number | undefined;
}

export interface LogonTerms {
  readonly heartbeat: number;
  readonly flagsReset: boolean;
  /** NextExpectedMsgSeqNum (789), where it is used. */
  readonly nextExpected: number | undefined;
}

/** Gives the Logon's number. */
export function sendLogon(core: Core, link: Link, terms: LogonTerms): number {
  const { ledger, clock } = core;
  const [seqNum, now] = [ledger.nextOutbound, clock.now()];
  ledger.post(core.composer.compose(logonOutline(core, terms, now), seqNum, now), false, link.outlet);
  return seqNum;
}

function logonOutline(core: Core, { heartbeat, flagsReset, nextExpected }: LogonTerms, now: number): Outline {
  const { profile, settings } = core;
  const given = { ...core.logonFields(now) };
  for (const tag of [Tag.HeartBtInt, Tag.ResetSeqNumFlag, Tag.NextExpectedMsgSeqNum]) {
    delete given[profile.layoutOf(MsgType.Logon)!.byTag(tag)?.property ?? ""];
  }
  const fields = {
    [Tag.EncryptMethod]: 0,
    [Tag.HeartBtInt]: heartbeat,
    [Tag.ResetSeqNumFlag]: flagsReset ? true : undefined,
    [Tag.NextExpectedMsgSeqNum]: nextExpected,
    [Tag.DefaultApplVerID]: profile.policy.applVerId,
  };
  const ifRequired = {
    [Tag.SessionStatus]: SessionStatus.Active,
    [Tag.ResetSeqNumFlag]: false,
    [Tag.NextExpectedMsgSeqNum]: core.expected,
  };
  return { msgType: MsgType.Logon, fields, ifRequired, given, inventsNothing: settings.isInitiator };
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
  return profile.heartbeatFault(heartbeat) ?? resetFault(profile, logon);
}

export function resetFault({ policy: { resetOnLogon } }: Profile, logon: Inbound): string | undefined {
  if (!logon.flag(Tag.ResetSeqNumFlag))
    return resetOnLogon === "required" ? "ResetSeqNumFlag (141) must be Y" : undefined;
  if (resetOnLogon === "forbidden") return "ResetSeqNumFlag (141) is not supported";
  return logon.seqNum === 1 ? undefined : "MsgSeqNum (34) must be 1 when ResetSeqNumFlag (141) is Y";
}

export function tooLowText(expected: number, seqNum: number): string {
  return `MsgSeqNum too low, expecting ${expected} but received ${seqNum}`;
}

/** Why the two ends cannot go on from the numbers in this Logon, if they cannot. */
export function sequenceFault({ expected, ledger }: Core, logon: Inbound): string | undefined {
  if (logon.seqNum! < expected) return tooLowText(expected, logon.seqNum!);
  const nextExpected = logon.number(Tag.NextExpectedMsgSeqNum) ?? 0;
  if (nextExpected <= ledger.nextOutbound) return undefined;
  return `NextExpectedMsgSeqNum (789) too high, expecting at most ${ledger.nextOutbound} but received ${nextExpected}`;
}
