import { type Command, Option } from "commander";
import { Tag } from "../../../src/fix/tags.js";
import type { Trade } from "../../../src/orders/trade.js";
import { printable, printableJson } from "../../../src/text/printable.js";
import { countOf, listOf } from "../../../src/text/wording.js";
import type { OrderLog } from "../../tools/orders/order-log.js";
import { type Break, type Matching, reconcile } from "../../tools/orders/reconciliation.js";
import { Wording } from "../../tools/orders/wording.js";
import { DICTIONARY_HELP } from "../arguments.js";
import { isStorePlace } from "../input/logs.js";
import {
  type ReadOptions,
  readOrders,
  requireFixDictionary,
  warnOfDoubts,
  withReadOptions,
} from "../orders/read-orders.js";
import { rowOf } from "../orders/trade-views.js";
import { writeEach, writeOutput } from "../output/standard-output.js";
import { UsageError } from "../usage-error.js";

const EXAMPLES = `
Examples:
  venuec reconcile acme.json orders.log acme-drop.json drop-copy.log`;

type Options = ReadOptions & { readonly by: Matching["by"]; readonly json?: boolean };

export function register(program: Command): void {
  const by = new Option("--by <key>", "pair trades by their ids, or by side, quantity, price and symbol");
  const command = program
    .command("reconcile")
    .description("set the trades of two logs against each other")
    .argument("<dictionary>", DICTIONARY_HELP)
    .argument("<file>", "a log or a store")
    .argument("<other-dictionary>", "the same for the second log")
    .argument("<other-file>", "the second log")
    .addOption(by.choices(["id", "terms"]).default("id"))
    .option("--json", "one JSON line for each difference");
  withReadOptions(command).addHelpText("after", EXAMPLES).action(run);
}

async function run(name: string, file: string, otherName: string, otherFile: string, options: Options): Promise<void> {
  if (file === "-" && otherFile === "-") throw new UsageError("Only one of the two logs can be the standard input.");
  const dictionary = requireFixDictionary(name, options);
  const otherDictionary = otherName === name ? dictionary : requireFixDictionary(otherName, options);
  const { session, schema, ...ofFile } = options;
  const optionsFor = (input: string, other: string): Options =>
    isStorePlace(other) && !isStorePlace(input) ? ofFile : options;
  const first = await readOrders(dictionary, [file], optionsFor(file, otherFile));
  const second = await readOrders(otherDictionary, [otherFile], optionsFor(otherFile, file));
  warnOfDoubts(first, "the first log");
  warnOfDoubts(second, "the second log");
  const isSameInterface = dictionary.id === otherDictionary.id;
  const { matched, breaks } = reconcile(first.trades, second.trades, { by: options.by, isSameInterface });
  if (breaks.length > 0) process.exitCode = 1;
  if (options.json === true) return writeEach(breaks, jsonLine);
  const [firstWords, secondWords] = [describer(first), describer(second)];
  await writeEach(breaks, (found) => textOf(found, firstWords, secondWords));
  await writeOutput(
    `${countOf(matched, "trade")} alike, ${breaks.length === 0 ? "no differences" : countOf(breaks.length, "difference")}\n`,
  );
  const isUnpaired = breaks.every((found) => found.differences.length === 0);
  if (options.by === "id" && matched === 0 && isUnpaired && first.trades.length > 0 && second.trades.length > 0)
    console.error("venuec: The logs have no id in common. If each has ids of its own, add --by terms.");
}

function jsonLine({ first, second, differences }: Break): string {
  return `${printableJson({ first: first ? rowOf(first) : null, second: second ? rowOf(second) : null, differences })}\n`;
}

type Describer = (trade: Trade) => string;

function describer({ venue }: OrderLog): Describer {
  const wording = venue && new Wording(venue);
  return ({ id, side, quantity, symbol, price }) =>
    printable(
      `${id}, ${wording!.value(Tag.Side, side)} ${quantity}${symbol === undefined ? "" : ` ${symbol}`} at ${price}`,
    );
}

function textOf({ first, second, differences }: Break, ofFirst: Describer, ofSecond: Describer): string {
  if (second === undefined) return `Only in the first:  ${ofFirst(first!)}\n`;
  if (first === undefined) return `Only in the second: ${ofSecond(second)}\n`;
  return `Different ${listOf(differences, "and")}:\n  first:  ${ofFirst(first)}\n  second: ${ofSecond(second)}\n`;
}
