import { MsgType, Tag } from "../fix/tags.js";
import { toTimestamp } from "../text/time.js";
import type { Core } from "./core.js";
import type { Outlet } from "./outlet.js";

/** In intervals. A Heartbeat so shortly before a silent peer is given up would serve nothing. */
const LAST_GASP = 0.25;
/** Stands in for the time-out in a session without heartbeats, and is the least that a peer is given to read or resend. */
const MIN_PATIENCE = 30_000;

/** Heartbeats, test requests, and the judgement that a peer has gone silent. */
export class Liveness {
  /** 0 where there are no heartbeats. */
  readonly interval: number;
  /** How long a peer that is alive may keep this side waiting. */
  readonly patience: number;
  readonly #core: Core;
  readonly #outlet: Outlet;
  readonly #probeAfter: number;
  readonly #timeout: number;
  #heardAt: number;
  #probes = 0;

  constructor(core: Core, outlet: Outlet, seconds: number) {
    const { testRequestAfter, graceSeconds, timeoutAfter, maxTestRequests = Infinity } = core.profile.policy.heartbeat!;
    this.#core = core;
    this.#outlet = outlet;
    this.interval = seconds * 1000;
    this.#probeAfter = core.profile.maySend(MsgType.TestRequest)
      ? Math.round(this.interval * testRequestAfter + graceSeconds * 1000)
      : Infinity;
    const afterLastProbe = (maxTestRequests + 1) * this.#probeAfter;
    this.#timeout = Number.isFinite(afterLastProbe) ? afterLastProbe : Math.round(this.interval * timeoutAfter);
    this.patience = Math.max(this.#timeout, MIN_PATIENCE);
    this.#heardAt = core.clock.elapsed();
  }

  noteHeard(now: number): void {
    this.#heardAt = now;
    this.#probes = 0;
  }

  /** When `act` or `isSilent` next has something to say. */
  get nextDeadline(): number {
    if (this.interval === 0) return Infinity;
    return Math.min(this.#heartbeatAt, this.#probeAt, this.#heardAt + this.#timeout);
  }

  isSilent(now: number): boolean {
    return this.interval > 0 && now >= this.#heardAt + this.#timeout;
  }

  get silenceText(): string {
    return `Heartbeat timeout: nothing was received for ${this.#timeout / 1000} seconds`;
  }

  act(now: number): void {
    if (this.interval === 0) return;
    if (now >= this.#probeAt) {
      this.#probes++;
      this.sendTestRequest("TEST");
    }
    if (now >= this.#heartbeatAt) {
      this.#outlet.send({ msgType: MsgType.Heartbeat });
      // Also where the Heartbeat has to wait, so that it is not sent twice.
      this.#outlet.lastSentAt = now;
    }
  }

  /** Gives the TestReqID that was sent. */
  sendTestRequest(name: string): string {
    const { profile, clock } = this.#core;
    const isTime = profile.policy.heartbeat!.testRequestId === "time";
    const id = isTime ? toTimestamp(new Date(clock.now()), 0).slice(9).replaceAll(":", "") : name;
    this.#outlet.send({ msgType: MsgType.TestRequest, fields: { [Tag.TestReqID]: id } });
    return id;
  }

  get #probeAt(): number {
    return this.#heardAt + (this.#probes + 1) * this.#probeAfter;
  }

  get #heartbeatAt(): number {
    const due = this.#outlet.lastSentAt + this.interval;
    return this.#probes > 0 && due > this.#heardAt + this.#timeout - LAST_GASP * this.interval ? Infinity : due;
  }
}
