import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import type { Values } from "../../../src/fix/layout.js";
import type { Step } from "../../../src/orders/step.js";
import { printable } from "../../../src/text/printable.js";
import { countOf } from "../../../src/text/wording.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import type { LoadOptions } from "../../model/load.js";
import { isNode } from "../../model/merge.js";
import type { LogDecoder } from "../../tools/logs/log-decoder.js";
import type { LogEntry } from "../../tools/logs/log-reader.js";
import type { LoggedMessage } from "../../tools/logs/logged-message.js";
import { type LoggedProblem, OrderLog } from "../../tools/orders/order-log.js";
import { requireDictionary, withLoadOptions } from "../dictionaries.js";
import { type LogInputOptions, announceTerminalInput, emptinessOf, readLogs, withLogOptions } from "../input/logs.js";
import { UsageError } from "../usage-error.js";

export type ReadOptions = LogInputOptions & LoadOptions;

const MAX_DOUBTS_SHOWN = 10;

export function withReadOptions(command: Command): Command {
  return withLoadOptions(withLogOptions(command));
}

export function requireFixDictionary(name: string, options: LoadOptions): FixDictionary {
  const dictionary = requireDictionary(name, options);
  if (dictionary.protocol === "fix") return dictionary;
  throw new UsageError(`${dictionary.id} is a record format. Orders and trades are read from FIX messages.`);
}

/** Reads the logs to their end. One without a message sets the exit code. */
export async function readOrders(
  dictionary: FixDictionary,
  inputs: readonly string[],
  options: ReadOptions,
  onStep?: (step: Step, message: LoggedMessage) => void,
): Promise<OrderLog> {
  // By default V8 lets garbage grow to several times what the orders need.
  setFlagsFromString("--heap-growing-percent=20");
  // In some runs it also takes a short-lived kind of object for one that stays, and then needs twice the time and memory.
  setFlagsFromString("--no-allocation-site-pretenuring");
  const log = new OrderLog();
  announceTerminalInput(inputs);
  const { onChunk, mayBeEmpty } = emptinessOf(inputs);
  const keep = (entry: LogEntry): boolean => {
    if (options.encoding !== undefined && entry.kind === "message") recode(entry.body, entry.decoder);
    const step = log.take(entry);
    if (entry.kind === "message") onStep?.(step!, entry);
    return false;
  };
  const reading = readLogs(dictionary, inputs, { ...options, onChunk, keep });
  while ((await reading.next()).done !== true);
  if (log.messages === 0 && !mayBeEmpty()) {
    console.error(`venuec: No FIX message was found in ${printable(inputs.join(", ") || "the standard input")}.`);
    process.exitCode = 1;
  }
  return log;
}

/** In an encoding that the codec lacks, it has read bytes. */
function recode(values: Values, decoder: LogDecoder): void {
  if (decoder.venue.dialect.encoding === "utf8") return;
  for (const [key, value] of Object.entries(values)) {
    if (typeof value === "string") values[key] = decoder.textOf(value);
    else if (Array.isArray(value)) recode(value as unknown as Values, decoder);
    else if (Array.isArray(values) && isNode(value)) recode(value, decoder);
  }
}

export function placeOf({ file, line }: Pick<LoggedProblem, "file" | "line">): string {
  return file === undefined ? `line ${line}` : `${file}, line ${line}`;
}

/** Says on standard error why the log's trades may be wrong, and then sets the exit code. */
export function warnOfDoubts({ doubts, problems }: OrderLog, name = "the log"): void {
  for (const doubt of doubts.slice(0, MAX_DOUBTS_SHOWN))
    console.error(printable(`venuec: In ${name}, ${placeOf(doubt)}: ${doubt.message}`));
  const others = problems.length - Math.min(doubts.length, MAX_DOUBTS_SHOWN);
  if (others > 0)
    console.error(
      printable(
        `venuec: "venuec trace" shows ${countOf(others, doubts.length > 0 ? "more problem" : "problem")} in ${name}.`,
      ),
    );
  if (doubts.length > 0) process.exitCode = 1;
}
