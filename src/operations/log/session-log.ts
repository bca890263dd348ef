import { readdir, rm } from "node:fs/promises";
import { join } from "node:path";
import { secretTagsOf } from "../../fix/secret-tags.js";
import type { Venue } from "../../fix/venue.js";
import type { Clock } from "../../net/clock.js";
import type { LogEntry } from "../../session.js";
import { latin1Text } from "../../text/ascii.js";
import { printableJson } from "../../text/printable.js";
import { Masker } from "../../text/secrets.js";
import { DailyFile } from "./daily-file.js";

const DAY = 86_400_000;
const HEARTBEAT = "\x0135=0\x01";
// eslint-disable-next-line no-control-regex -- A line end in a peer's text would pass for a line of ours.
const CONTROL = /[\0\x02-\x1f\x7f]/;

const maskers = new WeakMap<Venue, Masker>();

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
  readonly #masker: Masker;
  readonly #fileName: string;
  readonly #file: DailyFile;
  #now = Number.NaN;
  #stamp = "";
  #day = "";
  #fault: string | undefined;

  constructor(settings: LogSettings, { name, venue, clock }: LogContext) {
    this.#settings = settings;
    this.#clock = clock;
    this.#masker = maskers.get(venue) ?? new Masker(secretTagsOf(venue));
    maskers.set(venue, this.#masker);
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

  message(entry: LogEntry): void {
    const text = latin1Text(entry.bytes!);
    if (this.#settings.heartbeats === false && text.startsWith(HEARTBEAT, text.indexOf("\x0135="))) return;
    const isPlain = !CONTROL.test(text) && !this.#masker.mayHoldSecret(text);
    this.#line(entry.direction === "in" ? " in  " : " out ", isPlain ? text : entry.text);
  }

  event(type: string, details: object = {}): void {
    const json = printableJson(plain(details, this.#masker));
    // Nothing that an event quotes may be taken for a message.
    const shown = json === "{}" ? "" : ` ${json.replace(/(?<=35)=|=(?=FIX)/g, "\\u003d")}`;
    this.#line(" event ", latin1Text(Buffer.from(type + shown)));
  }

  flush(): void {
    this.#file.flush();
  }

  close(): void {
    this.#file.close();
  }

  #line(kind: string, text: string): void {
    const now = this.#clock.now();
    if (now !== this.#now) this.#moveTo(now);
    this.#file.append(this.#day, `${this.#stamp}${kind}${text}\n`);
  }

  #moveTo(now: number): void {
    this.#now = now;
    this.#stamp = new Date(now).toISOString();
    if (this.#day !== "" && this.#stamp.startsWith(this.#day)) return;
    this.#day = this.#stamp.slice(0, 10);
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
