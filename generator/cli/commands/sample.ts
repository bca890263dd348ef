import type { Command } from "commander";
import type { LoadOptions } from "../../model/load.js";
import { DICTIONARY_HELP, fromOption } from "../arguments.js";
import { requireDictionary, withLoadOptions } from "../dictionaries.js";
import { sampleRecords } from "../records/sample-records.js";
import { type SampleFixOptions, sampleFix } from "../fix/sample-fix.js";

const EXAMPLES = `
Examples:
  venuec sample acme.json NewOrderSingle
  venuec sample acme.json --full --from venue | venuec decode acme.json`;

export function register(program: Command): void {
  const command = program
    .command("sample")
    .description("print valid messages or records, one a line")
    .argument("<dictionary>", DICTIONARY_HELP)
    .argument("[message]", "a name or a type, in any letter case; every message without it")
    .option("--full", "as many optional fields as the rules allow, not only the required ones")
    .addOption(fromOption("only what this side sends"))
    .option("--bars", "write | in place of SOH, as is done on a terminal");
  withLoadOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (name: string, message: string | undefined, options: SampleFixOptions & LoadOptions) => {
      const dictionary = requireDictionary(name, options);
      if (dictionary.protocol === "records") await sampleRecords(dictionary, message, options);
      else await sampleFix(dictionary, message, options);
    });
}
