import { printable } from "../text/printable.js";
import { latin1Bytes } from "../text/ascii.js";
import type { Sender } from "../fix/policy.js";
import type { RecordCodec } from "../records/codec.js";
import type { FeedRules } from "../records/feed-rules.js";
import type { RecordLayout } from "../records/layout.js";
import { encodeLine } from "../records/write/line-encoder.js";
import { InvalidRecordError } from "../records/problem.js";
import { type FileRecord, isSecret } from "../records/record.js";
import type { RecordResult } from "../records/result.js";

/** A record dictionary as a feed's two ends use it. A line is Latin-1 text, without its line feed. */
export class FeedProtocol {
  readonly rules: FeedRules;
  readonly #codec: Pick<RecordCodec, "index" | "decode">;

  constructor(codec: Pick<RecordCodec, "index" | "decode">) {
    const { id, session } = codec.index.format;
    if (session === undefined) throw new TypeError(`The dictionary "${id}" has no session.`);
    this.rules = session;
    this.#codec = codec;
  }

  /** Told by the envelope alone, so that a record which cannot be read still takes its number. */
  isSequenced(line: string): boolean {
    return line.startsWith(this.rules.sequencedPrefix);
  }

  layoutOf(kind: string): RecordLayout | undefined {
    return this.#codec.index.layouts.find((layout) => layout.kind === kind);
  }

  /** @throws {InvalidRecordError} */
  compose(kind: string, values: object = {}): string {
    const line = encodeLine(this.layoutOf(kind)!, values, undefined);
    if (typeof line !== "string") throw new InvalidRecordError(kind, line);
    return line;
  }

  read(line: string, from: Sender): RecordResult<FileRecord> {
    return this.#codec.decode(bytesOfLine(line), { from });
  }

  /** For a log. A line that cannot be read may hold a secret anywhere, so only its start is shown. */
  masked(line: string, from: Sender): string {
    const result = from === "client" ? this.read(line, from) : undefined;
    const shown = result === undefined ? line : result.ok ? withoutSecrets(result.message) : `${line.slice(0, 1)}...`;
    return printable(shown);
  }
}

export function bytesOfLine(line: string): Uint8Array {
  return latin1Bytes(`${line}\n`)!;
}

function withoutSecrets(record: FileRecord): string {
  const values = Object.entries(record).map(([key, value]) => [key, isSecret(record.layout, key) ? "*" : value]);
  const line = encodeLine(record.layout, Object.fromEntries(values) as object, undefined);
  return typeof line === "string" ? line : record.kind;
}
