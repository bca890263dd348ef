import { type Command, Option } from "commander";
import { DICTIONARY_HELP } from "../arguments.js";
import {
  type ReadOptions,
  readOrders,
  requireFixDictionary,
  warnOfDoubts,
  withReadOptions,
} from "../orders/read-orders.js";
import { writeTrades } from "../orders/trade-views.js";

const EXAMPLES = `
Examples:
  venuec trades acme.json drop-copy.log
  venuec trades acme.json drop-copy.log --csv > trades.csv`;

export function register(program: Command): void {
  const command = program
    .command("trades")
    .description("list the trades that stand at the end of a log: each once, with busts and corrections applied")
    .argument("<dictionary>", DICTIONARY_HELP)
    .argument("[file...]", "logs or stores, oldest first; standard input without any")
    .option("--json", "one JSON line for each trade")
    .addOption(new Option("--csv", "a table for a spreadsheet").conflicts("json"));
  withReadOptions(command)
    .addHelpText("after", EXAMPLES)
    .action(async (name: string, inputs: string[], options: ReadOptions & { json?: boolean; csv?: boolean }) => {
      const log = await readOrders(requireFixDictionary(name, options), inputs, options);
      warnOfDoubts(log);
      await writeTrades(log, options.json === true ? "json" : options.csv === true ? "csv" : "text");
    });
}
