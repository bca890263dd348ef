import type { Command } from "commander";
import { DICTIONARY_HELP } from "../arguments.js";
import { requireFixDictionary, withReadOptions } from "../orders/read-orders.js";
import { type TraceOptions, trace } from "../orders/trace.js";

const EXAMPLES = `
Examples:
  venuec trace acme.json session.log
  venuec trace acme.json monday.log tuesday.log --order ORD1002`;

export function register(program: Command): void {
  const command = program
    .command("trace")
    .description("follow each order through a log, and check the rules that span messages")
    .argument("<dictionary>", DICTIONARY_HELP)
    .argument("[file...]", "logs or stores, oldest first; standard input without any")
    .option("--order <id>", "only the order that has had this ClOrdID or OrderID")
    .option("--problems", "show only the orders that have problems")
    .option("--json", "one JSON line for each order");
  withReadOptions(command)
    .addHelpText("after", EXAMPLES)
    .action((name: string, inputs: string[], options: TraceOptions) =>
      trace(requireFixDictionary(name, options), inputs, options),
    );
}
