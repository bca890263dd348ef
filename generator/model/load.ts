import { statSync } from "node:fs";
import { basename, extname } from "node:path";
import { builtInPath } from "../read/built-in.js";
import { type Diagnostic, Diagnostics } from "../source/diagnostics.js";
import { LayerReader } from "../read/layers.js";
import { type ReadLimits, defaultReadLimits } from "../read/read-limits.js";
import type { FixDictionary } from "./fix/fix-model.js";
import { MemberBudget, OverBudget } from "./member-budget.js";
import type { RecordsDictionary } from "./records/record-model.js";
import { resolveRecords } from "./records/resolve-records.js";
import { resolveFix } from "./fix/resolve-fix.js";

export type Dictionary = FixDictionary | RecordsDictionary;

export interface LoadOptions extends Partial<ReadLimits> {
  /** Makes warnings errors. */
  readonly strict?: boolean;
}

export interface Loaded {
  /** `undefined` where there are errors. */
  readonly dictionary: Dictionary | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The dictionary's file and all that it extends. */
  readonly files: readonly string[];
}

/** Reads and checks a dictionary, given as a path or as a built-in id. */
export function loadDictionary(idOrPath: string, options: LoadOptions = {}): Loaded {
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  const limits: ReadLimits = { ...defaultReadLimits, ...Object.fromEntries(given) };
  const path = pathOf(idOrPath);
  const collected = new Diagnostics();
  const reader = new LayerReader(collected, limits);
  const dictionary = resolve(path, path !== idOrPath, reader, collected, limits);
  const diagnostics =
    options.strict === true ? collected.all.map((found) => ({ ...found, severity: "error" as const })) : collected.all;
  const isSound = diagnostics.every(({ severity }) => severity !== "error");
  return { dictionary: isSound ? dictionary : undefined, diagnostics, files: [...reader.paths] };
}

function resolve(
  path: string,
  isBuiltIn: boolean,
  reader: LayerReader,
  diagnostics: Diagnostics,
  limits: ReadLimits,
): Dictionary | undefined {
  const budget = new MemberBudget(limits.maxMembers, diagnostics);
  try {
    const top = reader.read(path, isBuiltIn);
    return top?.protocol === "records"
      ? resolveRecords(reader.layers, idFromPath(path), diagnostics, budget)
      : top && resolveFix(reader.layers, idFromPath(path), diagnostics, budget, limits.maxNesting);
  } catch (error) {
    if (error instanceof OverBudget) return undefined;
    // The XML readers follow references from group to group before any depth is known.
    if (!(error instanceof RangeError && error.message.includes("call stack"))) throw error;
    const fault = `Definitions are nested too deeply to be read, whatever maxNesting (${limits.maxNesting}) allows.`;
    diagnostics.error({ file: { path, text: "", foreign: false }, offset: 0 }, "limit-exceeded", fault);
    return undefined;
  }
}

/** A file goes before a built-in dictionary of the same name. */
export function pathOf(idOrPath: string): string {
  return isFile(idOrPath) ? idOrPath : (builtInPath(idOrPath) ?? idOrPath);
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function idFromPath(path: string): string {
  return (
    basename(path, extname(path))
      .replace(/[^A-Za-z0-9._-]+/g, "-")
      .replace(/^[^A-Za-z0-9]+/, "") || "dictionary"
  );
}
