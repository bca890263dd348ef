import { lstatSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { up } from "empathic/find";
import { printable } from "../../../src/text/printable.js";
import { applyChanges } from "../../emit/output.js";
import { type LoadOptions, pathOf } from "../../model/load.js";
import { BUILT_IN_PREFIX, builtInPath, isFullStandardFile, isStandardFile } from "../../read/built-in.js";
import { CONFIG_FILE } from "../project/config.js";
import { requireDictionary, withLoadOptions } from "../dictionaries.js";
import { type Starter, starterConfig, starterDictionary } from "../project/starter.js";
import { UsageError } from "../usage-error.js";
import { userProject } from "../project/user-project.js";

interface Options extends LoadOptions {
  readonly id: string;
  readonly extends: string;
}

const EXAMPLES = `
Examples:
  venuec init --id acme
  venuec init trading --id acme --extends specs/acme.xml`;

export function register(program: Command): void {
  const command = program
    .command("init")
    .description(`start a project with a ${CONFIG_FILE} and a dictionary to edit`)
    .argument("[dir]", "where to write them", ".")
    .option("--id <id>", "names the dictionary, its file and its output folder", identifier, "my-venue")
    .option("--extends <dictionary>", "a standard base, a built-in id, or the venue's own file", "fix44");
  withLoadOptions(command).addHelpText("after", EXAMPLES).action(init);
}

function identifier(text: string): string {
  if (/^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$/.test(text)) return text;
  throw new InvalidArgumentError("It takes letters and digits, and after the first of them -, _ and . too.");
}

async function init(folder: string, options: Options): Promise<void> {
  const home = join(folder, "dictionaries");
  const file = [folder, home].find((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory() === false);
  if (file !== undefined) throw new UsageError(`${file} is a file, where a folder is needed. Nothing was written.`);
  const [config, dictionary] = [join(folder, CONFIG_FILE), join(home, `${options.id}.json`)];
  const taken = [config, dictionary].find((path) => lstatSync(path, { throwIfNoEntry: false }) !== undefined);
  if (taken !== undefined) throw new UsageError(`${taken} exists already. Nothing was written.`);
  const starter = { id: options.id, ...baseOf(options.extends, home, options) };
  applyChanges([
    { path: resolve(dictionary), kind: "missing", text: starterDictionary(starter, schemasFrom(home, folder)) },
    { path: resolve(config), kind: "missing", text: starterConfig(starter, schemasFrom(folder, folder)) },
  ]);
  const there = resolve(folder) === process.cwd() ? "" : ` in ${printable(folder)}`;
  console.log(`Wrote ${printable(config)} and ${printable(dictionary)}.`);
  console.log(`Edit the dictionary, and run "venuec generate --watch"${there}.`);
  for (const warning of (await userProject(resolve(folder))).warnings) console.error(`warning: ${warning}`);
}

function baseOf(name: string, home: string, options: LoadOptions): Omit<Starter, "id"> {
  const { protocol } = requireDictionary(name, options);
  const path = pathOf(name);
  if (path !== builtInPath(name)) return { base: pathFrom(home, path), kind: protocol };
  const base = BUILT_IN_PREFIX + name.toLowerCase().replace(BUILT_IN_PREFIX, "");
  return { base, kind: isStandardFile(path) && !isFullStandardFile(path) ? "standard" : protocol };
}

/** Where venuec is installed for the project, or else where it will be. */
function schemasFrom(from: string, project: string): string {
  const schemas = join("node_modules", "venuec", "dictionaries");
  return pathFrom(from, up(schemas, { cwd: project }) ?? join(project, schemas));
}

function pathFrom(folder: string, path: string): string {
  const steps = relative(folder, path).replaceAll("\\", "/");
  return steps.startsWith("../") || isAbsolute(steps) ? steps : `./${steps}`;
}
