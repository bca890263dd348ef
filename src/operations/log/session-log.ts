import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import type { Venue } from "../../fix/venue.js";
import type { Clock } from "../../net/clock.js";
import { lexiconOf, maskedText } from "../../session/messages/wire-text.js";
import { ZERO } from "../../text/ascii.js";
import { printableJson } from "../../text/printable.js";
import type { Masker } from "../../text/secrets.js";
import { DailyFile } from "./daily-file.js";
import { Screen, isHeartbeat } from "./screen.js";

const DAY = 86_400_000;
/** Where the milliseconds are in `2026-03-02T09:00:00.000Z`. */
const FRACTION_AT = 20;

type Kind = "in" | "out" | "event";

export interface LogSettings {
  readonly folder: string;
  /** Whether Heartbeats are logged; they are by default. */
  readonly heartbeats?: boolean | undefined;
  /** How many days before the present one are kept; all by default. */
  readonly keepDays?: number | undefined;
}

export interface LogContext {
  readonly name: string;
  readonly venue: Venue;
  readonly clock: Clock;
}

/** One session's messages and events, in the order in which they happened, in a file for each day in UTC. */
export class SessionLog {
  readonly #settings: LogSettings;
  readonly #clock: Clock;
  readonly #venue: Venue;
  readonly #screen: Screen;
  readonly #fileName: string;
  readonly #file: DailyFile;
  #second = Number.NaN;
  /** How a line of each kind starts within that second. */
  #starts!: Record<Kind, Buffer>;
  #day = "";
  #fault: string | undefined;

  constructor(settings: LogSettings, { name, venue, clock }: LogContext) {
    this.#settings = settings;
    this.#clock = clock;
    this.#venue = venue;
    this.#screen = Screen.of(venue);
    this.#fileName = fileNameOf(name);
    this.#file = new DailyFile(join(settings.folder, this.#fileName), {
      failed: ({ message }) => {
        this.#fault = `The log cannot be written: ${message}`;
        process.emitWarning(`${name}: ${this.#fault}`, "SessionWarning");
      },
      recovered: (dropped) => {
        this.#fault = undefined;
        this.event("log-recovered", { dropped });
        this.flush();
      },
    });
  }

  /** Why the log cannot be written, for as long as that is so. */
  get fault(): string | undefined {
    return this.#fault;
  }

  message(direction: "in" | "out", bytes: Uint8Array): void {
    if (this.#settings.heartbeats === false && isHeartbeat(bytes)) return;
    this.#line(
      direction,
      this.#screen.passes(bytes) ? bytes : Buffer.from(maskedText(bytes, lexiconOf(this.#venue)), "latin1"),
    );
  }

  event(type: string, details: object = {}): void {
    const json = printableJson(plain(details, this.#screen.masker));
    // Nothing that an event quotes may be taken for a message.
    const shown = json === "{}" ? "" : ` ${json.replace(/(?<=35)=|=(?=FIX)/g, "\\u003d")}`;
    this.#line("event", Buffer.from(type + shown));
  }

  flush(): void {
    this.#file.flush();
  }

  close(): void {
    this.#file.close();
  }

  #line(kind: Kind, text: Uint8Array): void {
    const now = Math.floor(this.#clock.now());
    const fraction = now % 1000;
    if (now - fraction !== this.#second) this.#moveTo(now - fraction);
    const start = this.#starts[kind];
    // A byte takes only the whole part.
    start[FRACTION_AT] = ZERO + fraction / 100;
    start[FRACTION_AT + 1] = ZERO + ((fraction / 10) % 10);
    start[FRACTION_AT + 2] = ZERO + (fraction % 10);
    this.#file.append(this.#day, start, text);
  }

  #moveTo(now: number): void {
    const stamp = new Date((this.#second = now)).toISOString();
    this.#starts = {
      in: Buffer.from(`${stamp} in  `),
      out: Buffer.from(`${stamp} out `),
      event: Buffer.from(`${stamp} event `),
    };
    if (this.#day === stamp.slice(0, 10)) return;
    this.#day = stamp.slice(0, 10);
    const { keepDays } = this.#settings;
    if (keepDays !== undefined) void this.#deleteBefore(new Date(now - keepDays * DAY).toISOString().slice(0, 10));
  }

  async #deleteBefore(oldestDay: string): Promise<void> {
    const { folder } = this.#settings;
    // A folder that cannot be read shows when it is written to.
    for (const file of await readdir(folder).catch(() => [])) {
      const [, name, day] = /^(.+)\.(\d{4}-\d\d-\d\d)\.log$/.exec(file) ?? [];
      if (name !== this.#fileName || day! >= oldestDay) continue;
      await rm(join(folder, file), { force: true }).catch((error: Error) => process.emitWarning(error));
    }
  }
}

/** A listener's session has the peer's CompID in its name, and that may hold anything. */
function fileNameOf(name: string): string {
  const escape = (character: string): string => `%${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
  return name.replace(/[^\w./-]/g, escape).replaceAll("/", "@");
}

/** An event's details as JSON can hold them. A message is named only: it has a line of its own. */
function plain(value: unknown, masker: Masker): unknown {
  if (typeof value === "string") return masker.value(undefined, value);
  if (typeof value !== "object" || value === null || value instanceof Date) return value;
  if (value instanceof Error) return plain(value.message, masker);
  if (Array.isArray(value)) return value.map((item) => plain(item, masker));
  if ("kind" in value && "msgType" in value) {
    return "clOrdId" in value ? `${String(value.kind)} ${String(value.clOrdId)}` : value.kind;
  }
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item, masker)]));
}
