import { printable } from "../../../src/text/printable.js";
import { countOf } from "../../../src/text/wording.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import { type Filter, passes } from "../../tools/logs/filter.js";
import type { Unreadable } from "../../tools/logs/find/found.js";
import { toJson } from "../../tools/logs/json-view.js";
import type { LogEntry } from "../../tools/logs/log-reader.js";
import type { LoggedMessage } from "../../tools/logs/logged-message.js";
import { Tally } from "../../tools/logs/tally.js";
import { toText, unreadableText } from "../../tools/logs/text-view.js";
import { type LogInputOptions, emptinessOf, readLogs } from "../input/logs.js";
import { writeEach, writeOutput } from "../output/standard-output.js";
import { paletteFor } from "../output/palette.js";

export interface DecodeFixOptions extends LogInputOptions {
  readonly json?: boolean;
  /** Prints only the messages that have problems. */
  readonly problems?: boolean;
  readonly type?: Filter["types"];
  readonly where?: Filter["fields"];
  readonly since?: string;
  readonly until?: string;
}

/** Prints the messages of some logs, or of standard input. True if all was read, and nothing had a problem. */
export async function decodeFix(
  dictionary: FixDictionary | undefined,
  inputs: readonly string[],
  options: DecodeFixOptions,
): Promise<boolean> {
  const printer = new Printer(options);
  const { onChunk, mayBeEmpty } = emptinessOf(inputs);
  const keep = (entry: LogEntry): boolean => entry.kind === "unreadable" || printer.count(entry);
  for await (const entries of readLogs(dictionary, inputs, { ...options, onChunk, keep })) await printer.print(entries);

  const { total, invalid, unreadable } = printer.tally;
  const isEmpty = total + unreadable + printer.leftOut === 0 && !mayBeEmpty();
  if (isEmpty) {
    const names = inputs.length === 0 ? "the standard input" : inputs.join(", ");
    console.error(
      `venuec: No FIX message was found in ${printable(names)}. One starts with 8=FIX, or has tag 35 among its fields.`,
    );
  } else if (options.json !== true) await writeOutput(printer.summary());
  return !isEmpty && invalid + unreadable === 0;
}

class Printer {
  readonly tally = new Tally();
  leftOut = 0;
  #inDoubt = 0;
  readonly #options: DecodeFixOptions;
  readonly #filter: Filter | undefined;
  readonly #palette = paletteFor(process.stdout);
  readonly #style = {
    escape: printable,
    heading: this.#palette.bold,
    faint: this.#palette.dim,
    problem: this.#palette.red,
  };

  constructor(options: DecodeFixOptions) {
    const { type: types, where: fields, since, until } = options;
    this.#options = options;
    this.#filter = (types ?? fields ?? since ?? until) === undefined ? undefined : { types, fields, since, until };
  }

  print(entries: readonly LogEntry[]): Promise<void> {
    return writeEach(entries, (entry) => (entry.kind === "message" ? this.#message(entry) : this.#unreadable(entry)));
  }

  summary(): string {
    const leftOut = this.leftOut === 0 ? "" : `The filters left out ${countOf(this.leftOut, "message")}.\n`;
    const doubt = `The verdict on ${countOf(this.#inDoubt, "message")} depends on the sender, which --from names.\n`;
    return leftOut + (this.#inDoubt === 0 ? "" : doubt) + this.tally.summary("message");
  }

  /** True if the message is to be printed. */
  count(message: LoggedMessage): boolean {
    if (this.#filter !== undefined && !passes(message, this.#filter)) {
      this.leftOut++;
      return false;
    }
    this.tally.add(message.problems);
    if (message.otherwise !== undefined) this.#inDoubt++;
    if (message.problems.length === 0) return this.#options.problems !== true;
    // Set now, since a reader that closes the pipe ends the process.
    process.exitCode = 1;
    return true;
  }

  #message(message: LoggedMessage): string {
    return this.#options.json === true ? `${toJson(message)}\n` : toText(message, this.#style);
  }

  /** JSON has a line for each message and no other. */
  #unreadable(stretch: Unreadable): string {
    this.tally.unreadable++;
    process.exitCode = 1;
    const words = printable(unreadableText(stretch));
    if (this.#options.json !== true && stretch.endsReading !== true) return `${this.#palette.red(words)}\n\n`;
    console.error(`venuec: ${words}`);
    return "";
  }
}
