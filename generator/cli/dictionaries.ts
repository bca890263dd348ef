import { existsSync } from "node:fs";
import type { Command } from "commander";
import { countOf } from "../../src/text/wording.js";
import { type Dictionary, type LoadOptions, type Loaded, loadDictionary } from "../model/load.js";
import { builtInIds, builtInPath, standardIds } from "../read/built-in.js";
import { didYouMean } from "../../src/text/suggest.js";
import { positiveInteger } from "./arguments.js";
import { showDiagnostics } from "./output/show-diagnostics.js";
import { UsageError } from "./usage-error.js";

/** The flags that become `LoadOptions`. */
export function withLoadOptions(command: Command): Command {
  return command
    .option("--strict", "treat warnings as errors")
    .option("--max-dictionary-bytes <n>", "raise the limit of 16 MB on a dictionary", positiveInteger)
    .option(
      "--max-items <n>",
      "raise the limit of 500,000 values, or elements and attributes, in a file",
      positiveInteger,
    )
    .option("--max-nesting <n>", "raise the limit of 64 on nested groups and components", positiveInteger)
    .option("--max-extends <n>", 'raise the limit of 16 on a chain of "extends"', positiveInteger)
    .option("--max-members <n>", "raise the limit of 2 million members, written out in full", positiveInteger);
}

/** Loads a dictionary that the user named. A bare word that is neither a file nor an id is wrong usage. */
function loadNamed(name: string, options: LoadOptions): Loaded {
  if (!/[./\\]/.test(name) && !existsSync(name) && builtInPath(name) === undefined) {
    const hint = didYouMean(name, [...builtInIds(), ...standardIds()]) ?? 'Run "venuec list" to see the built-in ones.';
    throw new UsageError(`There is no file or built-in dictionary "${name}". ${hint}`);
  }
  return loadDictionary(name, options);
}

/** Loads them all and shows all their diagnostics before giving up, so that one run says everything. */
export function requireDictionaries(
  names: readonly string[],
  options: LoadOptions = {},
  follow?: (paths: readonly string[]) => void,
): Dictionary[] {
  const loaded = names.map((name) => loadNamed(name, options));
  follow?.(loaded.flatMap(({ files }) => files));
  for (const { diagnostics } of loaded) showDiagnostics(diagnostics);
  const errors = loaded.flatMap(({ diagnostics }) => diagnostics).filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw new UsageError(`Found ${countOf(errors.length, "error")}.`);
  return loaded.map(({ dictionary }) => dictionary!);
}

/** For commands that use a dictionary and are not about it: its warnings would bury their output. */
export function requireDictionary(name: string, options: LoadOptions = {}): Dictionary {
  const { dictionary, diagnostics } = loadNamed(name, options);
  if (dictionary !== undefined) return dictionary;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  showDiagnostics(errors);
  throw new UsageError(`Found ${countOf(errors.length, "error")}.`);
}

/** Each dictionary is written to a folder named by its id, and some file systems ignore letter case. */
export function requireDistinctIds(dictionaries: readonly Dictionary[]): void {
  const ids = dictionaries.map(({ id }) => id.toLowerCase());
  const twin = ids.find((id, index) => ids.indexOf(id) < index);
  if (twin !== undefined)
    throw new UsageError(`Two dictionaries have the id "${twin}", and would share a folder. Give one another "id".`);
}
