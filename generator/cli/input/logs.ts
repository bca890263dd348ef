import { statSync } from "node:fs";
import { type Command, InvalidArgumentError, Option } from "commander";
import { toUtf8 } from "../../../src/records/source.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import { EVENT_LINE } from "../../tools/logs/find/finder.js";
import { type LogEntry, LogReader } from "../../tools/logs/log-reader.js";
import type { LogOptions } from "../../tools/logs/log-decoder.js";
import { fromOption, positiveInteger } from "../arguments.js";
import { UsageError } from "../usage-error.js";
import { ArchiveError } from "./archive-error.js";
import { decoderFor } from "./decoders.js";
import { PAUSE, withPauses } from "./pauses.js";
import { Progress } from "./progress.js";
import { StandardReader } from "./standard-reader.js";
import { unpacked } from "./unpack.js";

export interface LogInputOptions extends LogOptions {
  /** The file to read in a zip archive of several. */
  readonly entry?: string | undefined;
  /** Of a store: a part of the name of the sessions to read, and the schema in PostgreSQL. */
  readonly session?: string | undefined;
  readonly schema?: string | undefined;
}

/** Sees each entry as soon as it is read, and says whether it is to be given out. */
type Keep = (entry: LogEntry) => boolean;

interface Reading extends LogInputOptions {
  readonly keep: Keep;
  /** Sees each chunk of a file as it is read. */
  readonly onChunk: (chunk: Buffer | string) => void;
}

const SEPARATOR_NAMES: Readonly<Record<string, string>> = { soh: "\x01", space: " ", tab: "\t" };
/** Matches a mistyped connection string too, which may hold a password and must not be echoed as a file's name. */
const CONNECTION_STRING = /^[a-z][a-z\d+:]+:\/\/|^postgres(?:ql)?:|password=/i;

/** The flags that become `LogInputOptions`. */
export function withLogOptions(command: Command): Command {
  const unknownTags = new Option("--unknown-tags <policy>", "whether tags that the dictionary lacks are problems");
  return command
    .addOption(fromOption("who sent the messages"))
    .addOption(unknownTags.choices(["keep", "reject"]))
    .option("--separator <text>", "what stands between the fields: a text, or soh, space or tab", separatorOf)
    .option("--ignore-framing", "let tags 8, 9 and 10 be missing, and the length and checksum be stale")
    .option("--encoding <name>", "how text is encoded, such as utf8, latin1, windows-1252 or gbk")
    .option("--max-message-bytes <n>", "raise the venue's limit on a message, or that of 16 MB", positiveInteger)
    .option("--entry <name>", "the file to read in a zip archive of several")
    .option("--session <name>", "of a store: read only the sessions that have this in their name")
    .option("--schema <name>", "of a store in PostgreSQL: its schema, if not venuec");
}

function separatorOf(text: string): string {
  if (/^[^=\r\n]+$/.test(text)) return SEPARATOR_NAMES[text.toLowerCase()] ?? toUtf8(text);
  throw new InvalidArgumentError('It must be some text on one line, without "=".');
}

export function isStorePlace(input: string): boolean {
  return CONNECTION_STRING.test(input) || statSync(input, { throwIfNoEntry: false })?.isDirectory() === true;
}

/** Tells a user who named no file why the command is waiting. */
export function announceTerminalInput(inputs: readonly string[]): void {
  if (inputs.every((input) => input === "-") && process.stdin.isTTY)
    console.error("Reading standard input; end it with Ctrl-D.");
}

/** A store, or a log that venuec wrote, may rightly have no message yet. Such a log is known by its first chunk. */
export function emptinessOf(inputs: readonly string[]): Pick<Reading, "onChunk"> & { mayBeEmpty: () => boolean } {
  let isOurs: boolean | undefined = inputs.some(isStorePlace) || undefined;
  return {
    onChunk: (chunk) => void (isOurs ??= EVENT_LINE.test(String(chunk.slice(0, 64)))),
    mayBeEmpty: () => isOurs === true,
  };
}

/**
 * The messages of some logs and stores, and the stretches that cannot be read, in order and in batches. No input, or
 * `-`, is the standard input. Without a dictionary, each message is read by the version of the standard that it names.
 */
export async function* readLogs(
  dictionary: FixDictionary | undefined,
  inputs: readonly string[],
  options: Reading,
): AsyncGenerator<LogEntry[]> {
  const decoder = dictionary && (await decoderFor(dictionary, options));
  const keepOf = (source: string | undefined): Keep =>
    source === undefined ? options.keep : (entry) => options.keep(Object.assign(entry, { source }));
  const newReader = (keep: Keep): Reader =>
    decoder === undefined ? new StandardReader(options, keep) : new LogReader(decoder, keep);
  for (const flag of ["session", "schema"] as const)
    if (options[flag] !== undefined && !inputs.some(isStorePlace))
      throw new UsageError(`--${flag} is only for a store.`);
  for (const input of inputs.length === 0 ? ["-"] : inputs) {
    if (input !== "-" && isStorePlace(input)) {
      const { storedMessages } = await import("./stored-messages.js");
      for await (const { name, batches } of storedMessages(input, options)) {
        const reader = newReader(keepOf(name));
        for await (const batch of batches) yield await reader.take(batch);
        yield await reader.end();
      }
    } else {
      const keep = keepOf(inputs.length > 1 ? input : undefined);
      yield* readFile(newReader(keep), input === "-" ? undefined : input, { ...options, keep });
    }
  }
}

type Reader = LogReader | StandardReader;

async function* readFile(reader: Reader, path: string | undefined, options: Reading): AsyncGenerator<LogEntry[]> {
  const chunks = unpacked(path, { entry: options.entry, progress: new Progress(process.stderr) });
  let damage: string | undefined;
  try {
    for await (const chunk of path !== undefined && statSync(path).isFile() ? chunks : withPauses(chunks)) {
      if (chunk !== PAUSE) options.onChunk(chunk);
      yield chunk === PAUSE ? await reader.pause() : await reader.push(chunk);
    }
  } catch (error) {
    if (!(error instanceof ArchiveError)) throw error;
    damage = error.message;
  }
  const { line } = reader;
  yield await reader.end();
  if (damage !== undefined)
    yield [{ kind: "unreadable", line, cause: damage, endsReading: true } as const].filter(options.keep);
}
