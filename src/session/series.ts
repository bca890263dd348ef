import type { SequenceState } from "../stores/store.js";
import type { CommitQueue } from "./commit-queue.js";
import type { Arrivals } from "./inbound/arrivals.js";
import type { InboundSequence } from "./inbound/inbound-sequence.js";
import type { OutboundSequence } from "./outbound/outbound-sequence.js";
import type { Reporter } from "./reporter.js";
import type { ScheduleWatch } from "./schedule-watch.js";
import type { Settings } from "./setup/settings.js";

/** Stored as `startedAt` while a reset is unanswered, so that the next run knows of it too. No real start is so early. */
const IN_DOUBT = 1000;

interface Parts {
  readonly settings: Settings;
  readonly commits: CommitQueue;
  readonly inbound: InboundSequence;
  readonly arrivals: Arrivals;
  readonly outbound: OutboundSequence;
  readonly schedule: ScheduleWatch;
  readonly reporter: Reporter;
}

/** The run of sequence numbers since the last reset. Every reset, whatever its cause, goes through `restart`. */
export class Series {
  startedAt: number;
  site: string;
  /** How many messages had arrived before this series. It is exact only while some of those are unhandled. */
  arrivedBefore = 0;
  readonly #parts: Parts;

  constructor(parts: Parts, { startedAt, site }: SequenceState) {
    this.#parts = parts;
    this.startedAt = startedAt || Math.max(parts.settings.clock.now(), parts.schedule.start);
    this.site = site;
  }

  /** The numbers belong to a period that is over. */
  get isOutdated(): boolean {
    const { settings, schedule } = this.#parts;
    return settings.timetable?.resets === true && this.startedAt < schedule.start && !this.isInDoubt;
  }

  /** The numbers are already those of the next period, and the clock has gone back since. */
  get isEarly(): boolean {
    const { schedule } = this.#parts;
    return this.startedAt >= schedule.end && schedule.isNearBoundary;
  }

  /** A reset within a connection has had no answer, so the peer may have either numbers. The next Logon must reset. */
  get isInDoubt(): boolean {
    return this.startedAt === IN_DOUBT;
  }

  set isInDoubt(isInDoubt: boolean) {
    const { settings, schedule, commits } = this.#parts;
    if (isInDoubt === this.isInDoubt) return;
    this.startedAt = isInDoubt ? IN_DOUBT : Math.max(settings.clock.now(), schedule.start);
    commits.commit().catch(() => {});
  }

  /** By the options or the venue's rules, the next Logon starts the numbers again. */
  get endsAtLogon(): boolean {
    const { settings, reporter } = this.#parts;
    const { newSession, resetOnLogon } = settings.profile.policy;
    const isAsked =
      settings.reset === "each-logon" || (settings.reset === "first-logon" && reporter.counters.logons === 0);
    return isAsked || this.isInDoubt || resetOnLogon === "required" || newSession === "each-connection";
  }

  /** Reports what the old numbers leave in doubt or missing. What has arrived is still delivered. */
  restart(nextOutbound = 1, nextInbound = 1, site = this.site): void {
    const { settings, commits, inbound, arrivals, outbound, schedule, reporter } = this.#parts;
    const wasUsed = outbound.next > 1 || inbound.expected > 1 || inbound.known > 0;
    inbound.giveUpGap();
    this.arrivedBefore = arrivals.count;
    outbound.giveUp("reset");
    if (wasUsed) commits.archive(() => outbound.reported);
    else commits.noteProgress();
    // Between two periods, the new numbers are those of the next.
    [this.startedAt, this.site] = [Math.max(settings.clock.now(), schedule.start), site];
    outbound.restart(nextOutbound);
    inbound.set(nextInbound);
    if (wasUsed) reporter.emit({ type: "reset" });
  }

  /** For a session without a connection. Where the next Logon will recover nothing, reports that now and not then. */
  reportDoomed(): void {
    const { settings, commits, inbound, outbound } = this.#parts;
    const isEnding = this.isOutdated || (this.endsAtLogon && !this.isInDoubt);
    if (!isEnding && settings.profile.policy.recovery !== "none") return;
    outbound.giveUp(isEnding ? "reset" : "no-recovery");
    if (isEnding) inbound.giveUpGap();
    commits.noteProgress();
  }
}
