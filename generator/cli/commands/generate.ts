import { existsSync, readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { countOf } from "../../../src/text/wording.js";
import { type Change, MODULE_SCOPE, applyChanges, isGenerated, planOutput } from "../../emit/output.js";
import { IMPORT_EXTENSIONS, type ImportExtension } from "../../emit/typescript/module.js";
import { emitTypeScript } from "../../emit/typescript/modules.js";
import type { Dictionary, LoadOptions } from "../../model/load.js";
import { CONFIG_FILE, configPathFor, readConfig } from "../project/config.js";
import { requireDictionaries, requireDistinctIds, withLoadOptions } from "../dictionaries.js";
import { shownPath } from "../output/shown-path.js";
import { type UserProject, findsRuntime, userProject } from "../project/user-project.js";
import { type Follow, watch } from "../project/watch.js";

interface Options extends LoadOptions {
  readonly out?: string;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly config?: string;
  readonly importExtension?: ImportExtension;
}

interface Job {
  readonly dictionaries: readonly Dictionary[];
  readonly out: string;
  readonly folderOf: (id: string) => string;
  /** The job names every dictionary that belongs in `out`, so the folders of others are stale. */
  readonly ownsOut: boolean;
  readonly importExtension: ImportExtension | undefined;
}

export function register(program: Command): void {
  withLoadOptions(program.command("generate"))
    .description("compile dictionaries into TypeScript")
    .argument("[dictionary...]", `built-in ids or paths; without any, those of ${CONFIG_FILE}`)
    .option("-o, --out <dir>", "where to write: <dir>/index.ts for one dictionary, <dir>/<id>/index.ts for several")
    .option("--check", "write nothing, and exit 1 if the output is not current")
    .addOption(
      new Option("-w, --watch", "generate again when a dictionary, a base or the config changes").conflicts("check"),
    )
    .addOption(
      new Option(
        "--import-extension <ending>",
        "of imports between generated files; ts for Node's type stripping",
      ).choices(IMPORT_EXTENSIONS),
    )
    .option("--config <file>", `read this in place of the nearest ${CONFIG_FILE}`)
    .addHelpText("after", "\nExamples:\n  venuec generate acme.xml --out src/acme\n  venuec generate --check")
    .action(async (names: string[], options: Options) => {
      // Found once, so that a watch outlives a checkout that takes the config away for a moment.
      const config = configPathFor(names, options.config);
      const jobOf = (follow?: Follow): Job =>
        config === undefined ? namedJob(names, options, follow) : configuredJob(config, options, follow);
      const run = (follow?: Follow): Promise<void> => generate(jobOf(follow), options.check === true);
      await (options.watch === true ? watch(run) : run());
    });
}

function namedJob(names: readonly string[], options: Options, follow: Follow | undefined): Job {
  const out = resolve(options.out ?? "generated");
  const isAlone = names.length === 1 && options.out !== undefined;
  const dictionaries = requireDictionaries(names, options, follow);
  return {
    dictionaries,
    out,
    folderOf: (id) => (isAlone ? out : join(out, id)),
    ownsOut: false,
    importExtension: options.importExtension,
  };
}

function configuredJob(path: string, options: Options, follow: Follow | undefined): Job {
  const config = readConfig(path, follow);
  const out = options.out === undefined ? config.out : resolve(options.out);
  const dictionaries = requireDictionaries(config.dictionaries, { strict: config.strict, ...options }, follow);
  const importExtension = options.importExtension ?? config.importExtension;
  return { dictionaries, out, folderOf: (id) => join(out, id), ownsOut: true, importExtension };
}

async function generate(job: Job, checkOnly: boolean): Promise<void> {
  const project = await userProject(job.folderOf(job.dictionaries[0]!.id), job.importExtension);
  const changes = await plan(job, project);
  const what = countOf(job.dictionaries.length, "dictionary", "dictionaries");
  if (checkOnly && changes.length > 0) {
    for (const { kind, path } of changes) console.log(`${kind}: ${shownPath(path)}`);
    console.error(`The output is not current. Run "venuec generate".`);
    process.exitCode = 1;
  } else if (checkOnly) console.log(`${shownPath(job.out)} is current for ${what}.`);
  else {
    applyChanges(changes);
    console.log(`Compiled ${what} into ${shownPath(job.out)}: ${countOf(changes.length, "file")} changed.`);
    for (const warning of project.warnings) console.error(`warning: ${warning}`);
    if (!findsRuntime(job.out))
      console.error(
        `warning: "venuec/runtime" will not resolve from ${shownPath(job.out)}. Install venuec in that project.`,
      );
  }
}

async function plan({ dictionaries, out, folderOf, ownsOut }: Job, project: UserProject): Promise<Change[]> {
  requireDistinctIds(dictionaries);
  const plans: Change[][] = [];
  for (const dictionary of dictionaries) {
    const files = await emitTypeScript(dictionary, project.importExtension);
    if (project.needsModuleScope) files.set("package.json", MODULE_SCOPE);
    plans.push(planOutput(folderOf(dictionary.id), files));
  }
  const others =
    ownsOut && existsSync(out) ? readdirSync(out).filter((name) => !dictionaries.some(({ id }) => id === name)) : [];
  for (const name of others)
    if (existsSync(join(out, name, "index.ts")) && isGenerated(join(out, name, "index.ts")))
      plans.push(planOutput(join(out, name), new Map()));
  return plans.flat();
}
