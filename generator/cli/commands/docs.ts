import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Command } from "commander";
import { printable } from "../../../src/text/printable.js";
import { countOf } from "../../../src/text/wording.js";
import { applyChanges } from "../../emit/output.js";
import { HOME } from "../../tools/site/paths.js";
import { planSite } from "../../tools/site/site-output.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import type { Dictionary, LoadOptions } from "../../model/load.js";
import { STANDARD_VERSIONS, builtInIds, builtInPath } from "../../read/built-in.js";
import { packageRoot } from "../../read/package-root.js";
import { CONFIG_FILE, configPathFor, readConfig } from "../project/config.js";
import { requireDictionaries, requireDistinctIds, withLoadOptions } from "../dictionaries.js";
import { UsageError } from "../usage-error.js";

interface Options extends LoadOptions {
  readonly out?: string;
  readonly config?: string;
}

interface Job {
  readonly names: readonly string[];
  readonly out: string;
  readonly strict: boolean;
}

const DEFAULT_OUT = "site";

export function register(program: Command): void {
  withLoadOptions(program.command("docs"))
    .description("write a static site with every message, a search and a decoder")
    .argument("[dictionary...]", `built-in ids or paths; without any, those of ${CONFIG_FILE}`)
    .option("-o, --out <dir>", `where to write (default: "${DEFAULT_OUT}", beside the config if one is read)`)
    .option("--config <file>", `read this in place of the nearest ${CONFIG_FILE}`)
    .addHelpText("after", "\nExamples:\n  venuec docs acme.xml other.json --out public/fix\n  venuec docs")
    .action((names: string[], options: Options) => writeSite(jobOf(names, options), options));
}

function jobOf(names: readonly string[], { out, config }: Options): Job {
  const path = configPathFor(names, config);
  if (path === undefined) return { names: [...new Set(names)], out: resolve(out ?? DEFAULT_OUT), strict: false };
  const { dictionaries, strict } = readConfig(path);
  return { names: dictionaries, out: resolve(out ?? join(dirname(path), DEFAULT_OUT)), strict };
}

async function writeSite({ names, out, strict }: Job, options: LoadOptions): Promise<void> {
  if (statSync(out, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new UsageError(`${out} is a file. The site needs a folder.`);
  const dictionaries = requireDictionaries(names, { strict, ...options });
  requireDistinctIds(dictionaries);
  // Loaded here, so that other commands do not wait for handlebars.
  const { emitSite } = await import("../../tools/site/site.js");
  const isBuiltIn = (dictionary: Dictionary): boolean =>
    namesBuiltIn(names[dictionaries.indexOf(dictionary)]!, dictionary.id);
  const { files, warnings } = await emitSite(dictionaries, {
    packageRoot,
    isBuiltIn,
    standards: standardsFor(dictionaries, isBuiltIn),
  });
  for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
  applyChanges(planSite(out, files));
  const pages = countOf([...files.keys()].filter((path) => path.endsWith(".html")).length, "page");
  const what = countOf(dictionaries.length, "dictionary", "dictionaries");
  console.log(`Wrote ${pages} for ${what}. Open ${pathToFileURL(join(out, HOME)).href}`);
}

/** On a site of several built-in venues, a log may well be of none. FIX 5.0's code is too large to go along. */
function standardsFor(
  dictionaries: readonly Dictionary[],
  isBuiltIn: (dictionary: Dictionary) => boolean,
): FixDictionary[] {
  if (dictionaries.filter((each) => each.protocol === "fix" && isBuiltIn(each)).length < 2) return [];
  const taken = dictionaries.map(({ id }) => id.toLowerCase());
  const wanted = STANDARD_VERSIONS.filter(
    ({ id, beginString }) => beginString.startsWith("FIX.") && !taken.includes(id),
  );
  return requireDictionaries(
    wanted.map(({ id }) => builtInPath(id)!),
    {},
  ).filter((each) => each.protocol === "fix");
}

/** A user's own file may have the id of a built-in venue. */
function namesBuiltIn(name: string, id: string): boolean {
  const isFile = existsSync(name) && statSync(name).isFile();
  return builtInIds().includes(id) && (isFile ? resolve(name) : builtInPath(name)) === builtInPath(id);
}
