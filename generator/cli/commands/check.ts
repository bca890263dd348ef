import type { Command } from "commander";
import { countOf } from "../../../src/text/wording.js";
import type { LoadOptions } from "../../model/load.js";
import { requireDictionaries, withLoadOptions } from "../dictionaries.js";

export function register(program: Command): void {
  withLoadOptions(program.command("check"))
    .description("report what is wrong with dictionaries, and write nothing")
    .argument("<dictionary...>", "built-in ids, or paths to JSON or XML files")
    .addHelpText("after", "\nExample:\n  venuec check --strict acme.json")
    .action((names: string[], options: LoadOptions) => {
      const dictionaries = requireDictionaries(names, options);
      console.log(`Checked ${countOf(dictionaries.length, "dictionary", "dictionaries")}: no errors.`);
    });
}
