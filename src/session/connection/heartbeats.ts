import { MsgType, Tag } from "../../fix/tags.js";
import { toTimestamp } from "../../text/time.js";
import type { MessageWriter } from "../outbound/message-writer.js";
import type { Settings } from "../setup/settings.js";

/** No Heartbeat is sent within this part of an interval before a silent peer is given up. */
const QUIET_BEFORE_TIMEOUT = 0.25;
/** The least time that a peer is given to read or to resend, also in a session without heartbeats. */
const MIN_TIMEOUT = 30_000;
const MAX_UNANSWERED = 1000;

interface TestRequest {
  readonly id: string;
  /** Its answer confirms our messages up to this number. */
  proves: number;
  readonly answered: (() => void) | undefined;
}

/** Heartbeats, test requests, and the judgement that a peer has gone silent. */
export class Heartbeats {
  /** 0 where there are no heartbeats. */
  readonly interval: number;
  /** How long a peer that is alive may keep this side waiting. */
  readonly peerTimeout: number;
  readonly #settings: Settings;
  readonly #writer: MessageWriter;
  readonly #testAfter: number;
  readonly #silenceTimeout: number;
  readonly #unanswered: TestRequest[] = [];
  #heardAt: number;
  #testsSinceHeard = 0;

  constructor(settings: Settings, writer: MessageWriter, seconds: number) {
    const { heartbeat } = settings.profile.policy;
    const { testRequestAfter, graceSeconds, timeoutAfter, maxTestRequests = Infinity } = heartbeat;
    this.#settings = settings;
    this.#writer = writer;
    this.interval = seconds * 1000;
    this.#testAfter = settings.profile.maySend(MsgType.TestRequest)
      ? Math.round(this.interval * testRequestAfter + graceSeconds * 1000)
      : Infinity;
    const afterLastTest = (maxTestRequests + 1) * this.#testAfter;
    this.#silenceTimeout = Number.isFinite(afterLastTest) ? afterLastTest : Math.round(this.interval * timeoutAfter);
    this.peerTimeout = Math.max(this.#silenceTimeout, MIN_TIMEOUT);
    this.#heardAt = settings.clock.elapsed();
  }

  /** When `beat` or `silence` next has something to say. */
  get nextDeadline(): number {
    return this.interval === 0
      ? Infinity
      : Math.min(this.#heartbeatAt, this.#testAt, this.#heardAt + this.#silenceTimeout);
  }

  noteHeard(now: number): void {
    this.#heardAt = now;
    this.#testsSinceHeard = 0;
  }

  /** Why the peer is to be given up, if it is. */
  silence(now: number): string | undefined {
    if (this.interval === 0 || now < this.#heardAt + this.#silenceTimeout) return undefined;
    return `Heartbeat timeout: nothing was received for ${this.#silenceTimeout / 1000} seconds`;
  }

  beat(now: number): void {
    if (this.interval === 0) return;
    if (now >= this.#testAt) {
      this.#testsSinceHeard++;
      this.sendTestRequest("TEST");
    }
    if (now < this.#heartbeatAt) return;
    this.#writer.send({ msgType: MsgType.Heartbeat });
    this.#writer.lastSentAt = now;
  }

  /** Gives the TestReqID that was sent. */
  sendTestRequest(name: string, answered?: () => void): string {
    const { profile, clock } = this.#settings;
    const isTime = profile.policy.heartbeat.testRequestId === "time";
    const id = isTime ? toTimestamp(new Date(clock.now()), 0).slice(9).replaceAll(":", "") : name;
    const proves = this.#writer.send({ msgType: MsgType.TestRequest, fields: { [Tag.TestReqID]: id } });
    if (proves !== undefined && this.#unanswered.length < MAX_UNANSWERED)
      this.#unanswered.push({ id, proves, answered });
    return id;
  }

  /** Gives the number up to which the Heartbeat confirms our messages, if it answers a request. */
  noteHeartbeat(testReqId: string | undefined): number | undefined {
    const index = this.#unanswered.findIndex(({ id }) => id === testReqId);
    if (index < 0) return undefined;
    const [{ proves, answered }] = this.#unanswered.splice(index, 1) as [TestRequest];
    answered?.();
    return proves;
  }

  /** A peer may answer a TestRequest while it still has a gap, so the answers to earlier ones confirm nothing. */
  noteResendRequest(): void {
    for (const request of this.#unanswered) request.proves = 0;
  }

  get #testAt(): number {
    return this.#heardAt + (this.#testsSinceHeard + 1) * this.#testAfter;
  }

  get #heartbeatAt(): number {
    const due = this.#writer.lastSentAt + this.interval;
    const isTooLate =
      this.#testsSinceHeard > 0 && due > this.#heardAt + this.#silenceTimeout - QUIET_BEFORE_TIMEOUT * this.interval;
    return isTooLate ? Infinity : due;
  }
}
