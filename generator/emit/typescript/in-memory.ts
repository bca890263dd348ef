import { posix } from "node:path";
import { compileFunction } from "node:vm";
import { type Plugin, build } from "esbuild";
import * as runtime from "../../../src/runtime.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import type { Dictionary } from "../../model/load.js";
import type { RecordsDictionary } from "../../model/records/record-model.js";
import { RUNTIME } from "./module.js";
import { modulesOf } from "./modules.js";
import { printBare } from "./print-bare.js";

/** What a generated `index.ts` exports: these, and the classes and enums by name. */
export interface FixModule {
  readonly venue: runtime.Venue;
  readonly decode: runtime.Venue["decode"];
  readonly [name: string]: unknown;
}

export interface RecordsModule {
  readonly codec: runtime.RecordCodec;
  readonly [name: string]: unknown;
}

/** The import by which a bundle asks `generatedCode` for the dictionary's index. */
export const GENERATED_INDEX = "generated:/index.ts";

/** An esbuild plugin that serves a dictionary's generated code from memory. */
export function generatedCode(dictionary: Dictionary): Plugin {
  const modules = modulesOf(dictionary);
  const namespace = "generated";
  return {
    name: namespace,
    setup(bundler) {
      bundler.onResolve({ filter: /^generated:/ }, () => ({ path: "index.ts", namespace }));
      bundler.onResolve({ filter: /^\./, namespace }, ({ path, importer }) => ({
        path: posix.join(posix.dirname(importer), path).replace(/\.js$/, ".ts"),
        namespace,
      }));
      bundler.onLoad({ filter: /./, namespace }, ({ path }) => ({
        contents: printBare(modules.get(path)!),
        loader: "ts",
      }));
    },
  };
}

/** Binds the runtime's exports to constants. As an external module, each use of one would go through a getter. */
const ownRuntime: Plugin = {
  name: "runtime",
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`^${RUNTIME}$`) }, ({ path }) => ({ path, namespace: "runtime" }));
    bundler.onLoad({ filter: /./, namespace: "runtime" }, () => ({
      contents: `export const { ${Object.keys(runtime).join(", ")} } = venuecRuntime;`,
    }));
  },
};

/** Compiles a dictionary and runs the result, with no file written. */
export async function instantiate(dictionary: FixDictionary): Promise<FixModule>;
export async function instantiate(dictionary: RecordsDictionary): Promise<RecordsModule>;
export async function instantiate(dictionary: Dictionary): Promise<Record<string, unknown>>;
export async function instantiate(dictionary: Dictionary): Promise<Record<string, unknown>> {
  const { outputFiles } = await build({
    entryPoints: [GENERATED_INDEX],
    plugins: [generatedCode(dictionary), ownRuntime],
    bundle: true,
    write: false,
    format: "cjs",
    target: "es2022",
    logLevel: "silent",
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } },
  });
  const module = { exports: {} };
  const run = compileFunction(`"use strict";${outputFiles[0]!.text}`, ["module", "venuecRuntime"], {
    filename: `venuec:${dictionary.id}`,
  });
  run(module, runtime);
  return { ...module.exports };
}
