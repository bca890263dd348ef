import { basename, dirname, resolve } from "node:path";
import { up } from "empathic/find";
import { escapePath, globSync } from "tinyglobby";
import type { ImportExtension } from "../../emit/typescript/module.js";
import { builtInPath } from "../../read/built-in.js";
import { Diagnostics } from "../../source/diagnostics.js";
import { parseJson } from "../../read/json.js";
import { locate } from "../../source/location.js";
import { defaultReadLimits } from "../../read/read-limits.js";
import { conformToSchema } from "../../read/schema.js";
import { UnreadableFileError, readSourceFile } from "../../read/source-file.js";
import { showDiagnostics } from "../output/show-diagnostics.js";
import { UsageError } from "../usage-error.js";

export const CONFIG_FILE = "venuec.config.json";

export interface Config {
  /** Built-in ids and paths. */
  readonly dictionaries: readonly string[];
  readonly out: string;
  readonly strict: boolean;
  readonly importExtension: ImportExtension | undefined;
}

/** The config that a command goes by: none where the user named the dictionaries. */
export function configPathFor(names: readonly string[], given: string | undefined): string | undefined {
  if (names.length > 0) {
    if (given !== undefined) throw new UsageError("Name dictionaries or a config, not both.");
    return undefined;
  }
  const path = given ?? up(CONFIG_FILE);
  if (path === undefined)
    throw new UsageError(`Name a dictionary, or write a ${CONFIG_FILE}. "venuec init" starts one.`);
  return path;
}

/** Paths in the config are relative to it. */
export function readConfig(path: string, follow?: (paths: readonly string[]) => void): Config {
  follow?.([path]);
  const diagnostics = new Diagnostics();
  const root = parseJson(readConfigFile(path), diagnostics, defaultReadLimits);
  if (root !== undefined) conformToSchema(root, "config.schema.json", diagnostics);
  const { dictionaries = [], out = "generated", strict = false, importExtension } = (root ?? {}) as Partial<Config>;
  const folder = dirname(path);
  const names = dictionaries.flatMap((name, index) => {
    const pattern = builtInPath(name) ?? resolve(folder, name.replaceAll("\\", "/"));
    follow?.([pattern]);
    const matches = matchesOf(pattern);
    if (matches.length === 0) diagnostics.error(locate(dictionaries, index), "no-match", `No file matches "${name}".`);
    return matches;
  });
  showDiagnostics(diagnostics.all);
  if (diagnostics.hasErrors) throw new UsageError(`${basename(path)} has errors.`);
  return { dictionaries: [...new Set(names)], out: resolve(folder, out), strict, importExtension };
}

function readConfigFile(path: string): ReturnType<typeof readSourceFile> {
  try {
    return readSourceFile(path, defaultReadLimits.maxDictionaryBytes);
  } catch (error) {
    throw error instanceof UnreadableFileError ? new UsageError(error.message) : error;
  }
}

/** A `*` in the file's name stands for any text. */
export function matchesOf(path: string): string[] {
  if (!basename(path).includes("*")) return [path];
  const pattern = basename(path).split("*").map(escapePath).join("*").replace(/\*+/g, "*");
  const files = globSync(pattern, {
    cwd: dirname(path),
    caseSensitiveMatch: false,
    dot: true,
    expandDirectories: false,
  });
  return files.sort().map((file) => resolve(dirname(path), file));
}
