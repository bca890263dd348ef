import { printable } from "../../src/text/printable.js";
import type { DecodeOptions } from "../../src/fix/read/decode.js";
import type { Venue } from "../../src/fix/venue.js";
import type { FixDictionary } from "../model/fix/fix-model.js";
import { toJson } from "../tools/logs/json-view.js";
import { LogDecoder, type LoggedMessage } from "../tools/logs/log-decoder.js";
import { Tally } from "../tools/logs/tally.js";
import { toText } from "../tools/logs/text-view.js";
import { Progress } from "./input/progress.js";
import { unpacked } from "./input/unpack.js";
import { ArchiveError } from "./input/archive-error.js";
import { writeOutput } from "./output.js";
import { paletteFor } from "./terminal.js";

export interface DecodeFixOptions extends DecodeOptions {
  readonly json?: boolean;
  /** Prints only the messages that have problems. */
  readonly problems?: boolean;
  /** The file to read in a zip archive of several. */
  readonly entry?: string;
}

const BATCH_CHARACTERS = 1 << 15;

/** Prints the messages of a log, or of standard input. True if there was one, and none had a problem. */
export async function decodeFix(
  dictionary: FixDictionary,
  venue: Venue,
  path: string | undefined,
  options: DecodeFixOptions,
): Promise<boolean> {
  const { from, unknownTags, maxMessageBytes } = options;
  const decoder = new LogDecoder(venue, { from, unknownTags, maxMessageBytes }, dictionary.fields.values());
  const show = viewOf(decoder, options);
  const tally = new Tally();
  const print = async (messages: Iterable<LoggedMessage>): Promise<void> => {
    let batch = "";
    for (const message of messages) {
      tally.add(message.problems);
      // Set now, since a reader that closes the pipe ends the process.
      if (message.problems.length > 0) process.exitCode = 1;
      if (options.problems !== true || message.problems.length > 0) batch += show(message);
      if (batch.length < BATCH_CHARACTERS) continue;
      await writeOutput(batch);
      batch = "";
    }
    await writeOutput(batch);
  };
  const damage = await readLog(path, options.entry, (chunk) => print(decoder.push(chunk)));
  await print(decoder.end());

  if (tally.total === 0) {
    const shape = "A message starts with 8=FIX or has tag 35, with SOH, |, ^A or ; between its fields.";
    console.error(`venuec: No FIX message was found in ${printable(path ?? "the standard input")}. ${shape}`);
  } else if (options.json !== true) await writeOutput(tally.summary("message"));
  if (damage !== undefined) console.error(`venuec: Reading stopped: ${printable(damage)}.`);
  return damage === undefined && tally.total > 0 && tally.invalid === 0;
}

function viewOf(decoder: LogDecoder, { json }: DecodeFixOptions): (message: LoggedMessage) => string {
  if (json === true) return (message) => `${toJson(decoder, message)}\n`;
  const { bold, dim, red } = paletteFor(process.stdout);
  const style = { escape: printable, heading: bold, faint: dim, problem: red };
  return (message) => toText(decoder, message, style);
}

/** Gives what is wrong with the packing of the input, if anything is. */
async function readLog(
  path: string | undefined,
  entry: string | undefined,
  take: (chunk: Uint8Array) => Promise<void>,
): Promise<string | undefined> {
  let mark = "\ufeff";
  try {
    for await (const chunk of unpacked(path, { entry, progress: new Progress(process.stderr) })) {
      // The finder must see that a log was UTF-16, since its bytes on the wire are then unknown.
      await take(typeof chunk === "string" ? Buffer.from(mark + chunk, "utf16le") : chunk);
      mark = "";
    }
    return undefined;
  } catch (error) {
    if (error instanceof ArchiveError) return error.message;
    throw error;
  }
}
