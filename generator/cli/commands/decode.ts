import { closeSync, openSync, readSync, statSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { type Command, InvalidArgumentError, Option } from "commander";
import { instantiate } from "../../emit/typescript/in-memory.js";
import { type Dictionary, type LoadOptions } from "../../model/load.js";
import { builtInPath } from "../../read/built-in.js";
import { textOf } from "../../read/encoding.js";
import { type Filter, toTimeBound } from "../../tools/logs/filter.js";
import { DICTIONARY_HELP, positiveInteger } from "../arguments.js";
import { type DecodeFixOptions, decodeFix } from "../fix/decode-fix.js";
import { requireDictionary, withLoadOptions } from "../dictionaries.js";
import { announceTerminalInput, isStorePlace, withLogOptions } from "../input/logs.js";
import { type DecodeRecordsOptions, decodeRecords } from "../records/decode-records.js";
import { UsageError } from "../usage-error.js";

const EXAMPLES = `
Examples:
  venuec decode acme.json session.log
  venuec decode session.log --type D,8 --where 11=ORD1002 --since 14:30
  grep ORD1002 session.log | venuec decode acme.json --json --from venue
  venuec decode positions.json today.zip --csv --record Position`;

/** The options that the other protocol has no use for. */
const OWN_OPTIONS = {
  fix: "unknownTags maxMessageBytes separator ignoreFraming session schema type where since until".split(" "),
  records: ["csv", "record", "decimalMark", "maxLineLength"],
};
const JSON_LINES = /^\{.*\}\r?\n\{/;
const SNIFFED_BYTES = 1 << 16;
const DICTIONARY_START =
  /^\s*(?:<[^]*<(?:fix[\s>]|(?:\w+:)?repository\b)|<fix[\s>]|[{/][^]*"(?:extends|beginString|records)"\s*:)/i;

type DecodeCommandOptions = DecodeFixOptions & DecodeRecordsOptions & LoadOptions;

export function register(program: Command): void {
  const command = program
    .command("decode")
    .description("explain and validate the messages in a log or a store, or the records in a file")
    .argument("[dictionary]", `${DICTIONARY_HELP}; without it, the FIX standard`)
    .argument("[file...]", "logs, stores or a record file; standard input without any")
    .option("--json", "one JSON line for each message")
    .option("--problems", "show only what has problems")
    .option("--type <types>", "only messages of these types or names, as in D,ExecutionReport", addTypes)
    .option("--where <tag=value>", "only messages with this field, by tag or name; may be repeated", addField)
    .option("--since <time>", "only messages sent from then on: a date, a time of day or both, in UTC", timeBound)
    .option("--until <time>", "only messages sent up to then", timeBound);
  withLogOptions(command)
    .option("--record <name>", "records: show only those of this name or type")
    .option("--csv", "records: a table of the one kind that --record names")
    .addOption(
      new Option("--decimal-mark <mark>", "records: of a file with ; or tabs between its cells").choices([".", ","]),
    )
    .option("--max-line-length <n>", "records: raise the limit of 1 MiB on a line", positiveInteger);
  withLoadOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (first: string | undefined, rest: string[], options: DecodeCommandOptions) => {
      // By default V8 lets garbage grow to several times what the stream needs. A smaller heap costs some speed.
      setFlagsFromString(options.problems === true ? "--heap-growing-percent=20" : "--optimize-for-size");
      const isLog = first === undefined || namesLog(first, rest);
      const dictionary = isLog ? undefined : requireDictionary(first, options);
      const inputs = isLog && first !== undefined ? [first, ...rest] : rest;
      refuseForeignOptions(command, dictionary, options);
      announceTerminalInput(inputs);
      if (!(await decode(dictionary, inputs, options))) process.exitCode = 1;
    });
}

async function decode(
  dictionary: Dictionary | undefined,
  inputs: string[],
  options: DecodeCommandOptions,
): Promise<boolean> {
  if (dictionary?.protocol !== "records") return decodeFix(dictionary, inputs, options);
  if (inputs.length > 1) throw new UsageError("Record files are read one at a time.");
  const { codec } = await instantiate(dictionary);
  return decodeRecords(dictionary, codec, inputs[0] === "-" ? undefined : inputs[0], options);
}

/** Whether the first argument is already an input. A log, too, may be JSON, but then it holds a message. */
function namesLog(first: string, rest: readonly string[]): boolean {
  if (builtInPath(first) !== undefined) return false;
  if (first === "-" || isStorePlace(first)) return true;
  const stats = statSync(first, { throwIfNoEntry: false });
  if (stats?.isFile() !== true) return stats !== undefined && rest.length === 0;
  const [file, head] = [openSync(first, "r"), Buffer.alloc(SNIFFED_BYTES)];
  const start = textOf(head.subarray(0, readSync(file, head)));
  closeSync(file);
  if (DICTIONARY_START.test(start) && !JSON_LINES.test(start)) return false;
  return !/\.(?:jsonc?|xml)$/i.test(first) || /8(?:=|\\u003d)FIX/i.test(start);
}

function refuseForeignOptions(command: Command, dictionary: Dictionary | undefined, options: object): void {
  const foreign = OWN_OPTIONS[dictionary?.protocol === "records" ? "fix" : "records"];
  const stray = command.options.find(
    (option) => foreign.includes(option.attributeName()) && option.attributeName() in options,
  );
  if (stray !== undefined) throw new UsageError(`${stray.long} does not apply to ${dictionary?.id ?? "FIX"}.`);
}

function addTypes(text: string, types: Filter["types"] = []): Filter["types"] {
  return [...types, ...text.split(",").map((type) => type.trim().replace(/^35=/, ""))];
}

function addField(text: string, fields: Filter["fields"] = []): Filter["fields"] {
  const [, field, value] = /^(\w+)(?:=(.*))?$/s.exec(text) ?? [];
  if (field === undefined) throw new InvalidArgumentError("It must be like 11=ORD1 or ClOrdID=ORD1.");
  return [...fields, { field, value }];
}

function timeBound(text: string): string {
  const bound = toTimeBound(text);
  if (bound !== undefined) return bound;
  throw new InvalidArgumentError("It must be like 14:30, 2026-03-02, 2026-03-02T14:30:00.5 or 20260302-14:30:00.");
}
