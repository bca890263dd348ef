import { MsgType, STANDARD_DATA_TAGS, Tag } from "../../../src/fix/tags.js";
import { STANDARD_SECRET_TAGS } from "../../../src/text/secrets.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import { BUILT_IN_PREFIX, STANDARD_VERSIONS, standardIdFor } from "../../read/built-in.js";
import { type Finding, MessageFinder } from "../../tools/logs/find/finder.js";
import type { LogDecoder, LogOptions } from "../../tools/logs/log-decoder.js";
import type { LogEntry } from "../../tools/logs/log-reader.js";
import { valueOf } from "../../tools/logs/wire-fields.js";
import { requireDictionary } from "../dictionaries.js";
import { decoderFor } from "./decoders.js";

const MAX_SESSIONS = 10_000;
const decoders = new WeakMap<LogOptions, Map<string, LogDecoder>>();

/** Reads each message by the version of the standard that it names, compiling a version when it first turns up. */
export class StandardReader {
  readonly #options: LogOptions;
  readonly #keep: ((entry: LogEntry) => boolean) | undefined;
  readonly #finder: MessageFinder;
  readonly #decoders: Map<string, LogDecoder>;
  /** The DefaultApplVerID of each session's Logon. */
  readonly #defaults = new Map<string, string>();
  /** For a message that names no version, or none that exists. */
  #latest = STANDARD_VERSIONS.at(-1)!.id;

  constructor(options: LogOptions, keep?: (entry: LogEntry) => boolean) {
    this.#keep = keep;
    this.#options = options;
    this.#finder = new MessageFinder({ ...options, dataTags: STANDARD_DATA_TAGS, secrets: STANDARD_SECRET_TAGS });
    this.#decoders = decoders.get(options) ?? new Map<string, LogDecoder>();
    decoders.set(options, this.#decoders);
  }

  get line(): number {
    return this.#finder.line;
  }

  push(chunk: Uint8Array | string): Promise<LogEntry[]> {
    return this.take(this.#finder.push(chunk));
  }

  pause(): Promise<LogEntry[]> {
    return this.take(this.#finder.pause());
  }

  end(): Promise<LogEntry[]> {
    return this.take(this.#finder.end());
  }

  async take(findings: readonly Finding[]): Promise<LogEntry[]> {
    const entries: LogEntry[] = [];
    for (const finding of findings) {
      let entry: LogEntry;
      if (finding.kind === "unreadable") entry = finding;
      else {
        const id = (this.#latest = this.#versionOf(finding.wire ?? "") ?? this.#latest);
        entry = (this.#decoders.get(id) ?? (await this.#compile(id))).decode(finding);
      }
      if (this.#keep?.(entry) !== false) entries.push(entry);
    }
    return entries;
  }

  #versionOf(wire: string): string | undefined {
    const beginString = valueOf(wire, Tag.BeginString) ?? "";
    if (!beginString.startsWith("FIXT")) return standardIdFor(beginString);
    const session = [valueOf(wire, Tag.SenderCompID), valueOf(wire, Tag.TargetCompID)].sort().join("\x01");
    const stated = valueOf(wire, Tag.MsgType) === MsgType.Logon ? valueOf(wire, Tag.DefaultApplVerID) : undefined;
    if (stated !== undefined && this.#defaults.size < MAX_SESSIONS) this.#defaults.set(session, stated);
    return standardIdFor(beginString, valueOf(wire, Tag.ApplVerID) ?? this.#defaults.get(session));
  }

  async #compile(id: string): Promise<LogDecoder> {
    const dictionary = requireDictionary(BUILT_IN_PREFIX + id) as FixDictionary;
    const decoder = await decoderFor(dictionary, {
      ...this.#options,
      unknownTags: this.#options.unknownTags ?? "keep",
    });
    this.#decoders.set(id, decoder);
    return decoder;
  }
}
