import { InvalidMessageError } from "../fix/problem.js";
import { observe } from "../net/observe.js";
import { type SessionId, StoreError, sessionName } from "../stores/store.js";
import { countOf } from "../text/wording.js";
import { LogonRefusedError, hasCode } from "./errors.js";
import type { Counters, SessionEvent } from "./events.js";
import { maskedText } from "./messages/wire-text.js";
import type { Settings } from "./setup/settings.js";

/** A peer can cause some warnings without end, so each of those is given once, and this many at most. */
const MAX_WARNINGS = 100;
/** These are warned of every time. */
const VITAL: readonly string[] = ["lost", "unconfirmed", "delivery-stopped", "paused", "closed"];
/** The events that are process warnings too. */
export const WARNINGS: readonly string[] = [...VITAL, "rejected", "unhandled", "store-failed"];

/** Beside wrong numbers, these stop a session by themselves. The last two come from a Logon that cannot be built. */
const STOPS = [LogonRefusedError, StoreError, InvalidMessageError, TypeError];

/** Tells the application what happens: by events, counters, the log and process warnings. */
export class Reporter {
  readonly counters: Counters = {
    ...{ messagesIn: 0, messagesOut: 0, bytesIn: 0, bytesOut: 0 },
    ...{ delivered: 0, resent: 0, duplicates: 0, invalid: 0, gaps: 0, logons: 0 },
  };
  readonly listeners = new Set<(event: SessionEvent) => void>();
  /** In milliseconds since 1970. */
  readonly lastAt: { in?: number; out?: number; logon?: number } = {};
  readonly #settings: Settings;
  /** Absent for connections that have reached no session. */
  readonly #id: SessionId | undefined;
  readonly #warnings = new Set<string>();

  constructor(settings: Settings, id: SessionId | undefined) {
    this.#settings = settings;
    this.#id = id;
  }

  emit(event: SessionEvent): void {
    const { onEvent, quiet } = this.#settings;
    if (onEvent !== undefined) observe(onEvent, event, this.#id!);
    for (const listener of this.listeners) observe(listener, event);
    // Until the first Logon, the error that closes a session is thrown by `connect`.
    if (quiet.includes(event.type) || (event.type === "closed" && this.counters.logons === 0)) return;
    const warning = warningFor(event);
    if (warning !== undefined) this.warn(warning, VITAL.includes(event.type));
  }

  warn(warning: string, isVital = false): void {
    if (!isVital && (this.#warnings.has(warning) || this.#warnings.size >= MAX_WARNINGS)) return;
    if (!isVital) this.#warnings.add(warning);
    process.emitWarning(`${this.#id === undefined ? "listen" : sessionName(this.#id)}: ${warning}`, "SessionWarning");
  }

  log(direction: "in" | "out", bytes: Uint8Array): void {
    const { counters } = this;
    if (direction === "in") {
      counters.messagesIn++;
      counters.bytesIn += bytes.length;
    } else {
      counters.messagesOut++;
      counters.bytesOut += bytes.length;
    }
    const { log, onWire, profile } = this.#settings;
    if (onWire !== undefined) observe(onWire, direction, bytes, this.#id);
    if (log !== undefined) observe(log, { direction, text: maskedText(bytes, profile.lexicon), session: this.#id });
  }
}

function warningFor(event: SessionEvent): string | undefined {
  switch (event.type) {
    case "delivery-stopped":
      return `delivery stopped at message ${event.seqNum}: ${event.error.stack}`;
    case "unhandled":
      return `no handler takes ${event.kind}`;
    case "lost":
      return `messages ${event.from} to ${event.to} cannot be recovered`;
    case "unconfirmed":
      return `${countOf(event.messages.length, "message")} from number ${event.messages[0]!.seqNum} may not have arrived, and cannot be resent (${event.cause})`;
    case "rejected":
      return `the peer rejected message ${event.refSeqNum}: ${JSON.stringify(event.text ?? "")}`;
    case "store-failed":
      return `the store failed: ${event.error.message}`;
    case "paused":
    case "closed": {
      const { error } = event;
      const isStop = hasCode(error, "sequence") || STOPS.some((kind) => error instanceof kind);
      return isStop ? `the session has stopped: ${error!.message}` : undefined;
    }
    default:
      return undefined;
  }
}
