import { setFlagsFromString } from "node:v8";
import { type Command, Option } from "commander";
import { instantiate } from "../../emit/typescript/in-memory.js";
import type { LoadOptions } from "../../model/load.js";
import { type DecodeFixOptions, decodeFix } from "../decode-fix.js";
import { positiveInteger, requireDictionary, withLoadOptions } from "../dictionaries.js";
import { type DecodeRecordsOptions, decodeRecords } from "../records/decode-records.js";
import { UsageError } from "../usage-error.js";

const EXAMPLES = `
Examples:
  venuec decode acme.json session.log
  grep ORD1002 session.log | venuec decode acme.json --json --from venue
  venuec decode positions.json today.zip --csv --record Position`;

/** The options that the other protocol has no use for. */
const OWN_OPTIONS = {
  fix: ["unknownTags", "maxMessageBytes"],
  records: ["csv", "record", "encoding", "decimalMark", "maxLineLength"],
};

type DecodeCommandOptions = DecodeFixOptions & DecodeRecordsOptions & LoadOptions;

export function register(program: Command): void {
  const command = program
    .command("decode")
    .description("explain and validate the messages in a log, or the records in a file")
    .argument("<dictionary>", "a built-in id, or the path to a JSON or XML file")
    .argument("[file]", "the log or file; standard input without it")
    .option("--json", "one JSON line for each message")
    .option("--problems", "show only what has problems")
    .addOption(new Option("--from <sender>", "who sent the messages").choices(["client", "venue"]))
    .addOption(
      new Option("--unknown-tags <policy>", "whether tags that the dictionary lacks are problems").choices([
        "keep",
        "reject",
      ]),
    )
    .option("--max-message-bytes <n>", "raise the venue's limit on a message, or that of 16 MB", positiveInteger)
    .option("--record <name>", "records: show only those of this name or type")
    .option("--csv", "records: a table of the one kind that --record names")
    .option("--entry <name>", "the file to read in a zip archive of several")
    .addOption(
      new Option("--encoding <name>", "records: how text is encoded and columns count").choices([
        "latin1",
        "windows-1252",
        "utf8",
        "utf8-bytes",
      ]),
    )
    .addOption(
      new Option("--decimal-mark <mark>", "records: of a file with ; or tabs between its cells").choices([".", ","]),
    )
    .option("--max-line-length <n>", "records: raise the limit of 1 MiB on a line", positiveInteger);
  withLoadOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (name: string, file: string | undefined, options: DecodeCommandOptions) => {
      // Left alone, the engine lets garbage grow to several times what a stream holds.
      setFlagsFromString("--optimize-for-size");
      const dictionary = requireDictionary(name, options);
      const foreign = OWN_OPTIONS[dictionary.protocol === "fix" ? "records" : "fix"];
      const stray = command.options.find(
        (option) => foreign.includes(option.attributeName()) && option.attributeName() in options,
      );
      if (stray !== undefined) throw new UsageError(`${stray.long} does not apply to ${dictionary.id}.`);
      const path = file === "-" ? undefined : file;
      if (path === undefined && process.stdin.isTTY) console.error("Reading standard input; end it with Ctrl-D.");
      const isValid =
        dictionary.protocol === "fix"
          ? await decodeFix(dictionary, (await instantiate(dictionary)).venue, path, options)
          : await decodeRecords(dictionary, (await instantiate(dictionary)).codec, path, options);
      if (!isValid) process.exitCode = 1;
    });
}
