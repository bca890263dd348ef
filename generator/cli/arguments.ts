// The arguments and options that several commands take.
import { InvalidArgumentError, Option } from "commander";

export const DICTIONARY_HELP = "a built-in id, or the path to a JSON or XML file";

export function positiveInteger(text: string): number {
  if (/^[1-9]\d{0,14}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("It must be a whole number from 1 up.");
}

export function fromOption(help: string): Option {
  return new Option("--from <sender>", help).choices(["client", "venue"]);
}
