import { type Command, Option } from "commander";
import type { Sender } from "../../../src/fix/policy.js";
import { diffDictionaries, isUndirected } from "../../analysis/diff/index.js";
import type { LoadOptions } from "../../model/load.js";
import { DICTIONARY_HELP, fromOption } from "../arguments.js";
import { requireDictionary, withLoadOptions } from "../dictionaries.js";
import { toJson, toMarkdown, toText } from "../output/diff-views.js";
import { writeOutput } from "../output/standard-output.js";
import { paletteFor } from "../output/palette.js";
import { UsageError } from "../usage-error.js";

interface Options extends LoadOptions {
  readonly json?: boolean;
  readonly markdown?: boolean;
  readonly from?: Sender;
}

const EXAMPLES = `
Examples:
  venuec diff acme-1.0.xml acme-1.1.xml
  venuec diff FIX44.xml acme.json --markdown > acme-and-the-standard.md`;

const UNDIRECTED =
  "note: Neither dictionary says who sends what. Orders and requests are taken as the client's, " +
  "their answers as the venue's, and other messages as sent by both.";

export function register(program: Command): void {
  const command = program
    .command("diff")
    .description("say what changed between two dictionaries, and exit 1 if it breaks a client")
    .argument("<old>", DICTIONARY_HELP)
    .argument("<new>", "the same, in any format")
    .addOption(new Option("--json", "one JSON object").conflicts("markdown"))
    .option("--markdown", "for a pull request or a change log")
    .addOption(fromOption("only what this side sends"));
  withLoadOptions(command).addHelpText("after", EXAMPLES).action(diff);
}

async function diff(oldName: string, newName: string, options: Options): Promise<void> {
  const [before, after] = [requireDictionary(oldName, options), requireDictionary(newName, options)];
  if (before.protocol !== after.protocol) {
    const [fix, records] = before.protocol === "fix" ? [oldName, newName] : [newName, oldName];
    throw new UsageError(`${fix} describes FIX messages and ${records} records, so they cannot be compared.`);
  }
  const changes = diffDictionaries(before, after, options.from);
  // Set first, since a reader that closes the pipe ends the process.
  if (changes.some(({ breaking }) => breaking)) process.exitCode = 1;
  if (changes.length > 0 && [before, after].every((each) => each.protocol === "fix" && isUndirected(each)))
    console.error(UNDIRECTED);
  const view = options.json === true ? toJson : options.markdown === true ? toMarkdown : toText;
  await writeOutput(view({ before, after, changes }, paletteFor(process.stdout)));
}
