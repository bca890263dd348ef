import { type Command, Option } from "commander";
import { printable } from "../../../src/text/printable.js";
import { countOf } from "../../../src/text/wording.js";
import { printDictionary } from "../../emit/json/print.js";
import { type QuickFixExport, emitQuickFix } from "../../emit/quickfix/index.js";
import { groupBy } from "../../source/group-by.js";
import { type Dictionary, type LoadOptions, pathOf } from "../../model/load.js";
import { standaloneForm } from "../../analysis/standalone/index.js";
import { DICTIONARY_HELP } from "../arguments.js";
import { requireDictionaries, withLoadOptions } from "../dictionaries.js";
import { writeOutput } from "../output/standard-output.js";
import { paletteFor } from "../output/palette.js";
import { UsageError } from "../usage-error.js";

interface Options extends LoadOptions {
  readonly format: "quickfix" | "json";
}

const EXAMPLES = `
Examples:
  venuec export acme.json --format quickfix > acme.xml
  venuec export acme.xml --format json > acme.json`;

export function register(program: Command): void {
  const command = program
    .command("export")
    .description("print a dictionary as QuickFIX XML, or as one JSON file that extends nothing")
    .argument("<dictionary>", DICTIONARY_HELP)
    .addOption(new Option("--format <format>", "what to print").choices(["quickfix", "json"]).makeOptionMandatory());
  withLoadOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (name: string, options: Options) => {
      const dictionary = requireDictionaries([name], options)[0]!;
      await (options.format === "json" ? exportJson(dictionary, name, options) : exportQuickFix(dictionary, options));
    });
}

async function exportJson(dictionary: Dictionary, name: string, options: Options): Promise<void> {
  const form = standaloneForm(dictionary, pathOf(name), options);
  if (form === undefined)
    throw new UsageError(`${name} cannot be read a second time. Save it to a file, and export that.`);
  await writeOutput(printDictionary(form));
}

async function exportQuickFix(dictionary: Dictionary, { strict }: Options): Promise<void> {
  if (dictionary.protocol === "records") {
    throw new UsageError(
      `${dictionary.id} describes records, whose fields have columns and no tags. QuickFIX XML holds only FIX messages. Use --format json.`,
    );
  }
  const result = emitQuickFix(dictionary);
  const { red, yellow } = paletteFor(process.stderr);
  const report = reportOf(result, strict === true ? red("error") : yellow("warning"));
  if (report.length > 0) console.error(report.join("\n"));
  if (strict === true && report.length > 0) process.exitCode = 1;
  else await writeOutput(result.xml);
}

function reportOf({ losses, obstacles }: QuickFixExport, severity: string): string[] {
  const lost = [...groupBy(losses, ({ places }) => places.join(", "))].flatMap(([places, own]) => [
    `  In ${printable(places)}:`,
    ...own.map(({ rule }) => `    ${printable(rule)}`),
  ]);
  const blocked = obstacles.map((obstacle) => `  ${printable(obstacle)}`);
  const count = countOf(losses.length, "rule");
  return [
    ...(lost.length === 0
      ? []
      : [`${severity}: QuickFIX XML cannot hold ${count}, which other engines will not check.`, ...lost]),
    ...(blocked.length === 0 ? [] : [`${severity}: QuickFIX may refuse some messages that are valid.`, ...blocked]),
  ];
}
