import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import { type BuildOptions, type Plugin, build } from "esbuild";
import * as runtime from "../../../src/runtime.js";
import type { Dictionary } from "../../model/load.js";
import { GENERATED_INDEX, generatedCode } from "../../emit/typescript/in-memory.js";
import { RUNTIME } from "../../emit/typescript/module.js";
import { quote } from "../../emit/typescript/quote.js";
import { type CodecNotes, DELIVERIES } from "./script-data.js";

const BUNDLING = {
  bundle: true,
  write: false,
  minify: true,
  target: "es2022",
  logLevel: "silent",
  tsconfigRaw: { compilerOptions: { useDefineForClassFields: true } },
} as const satisfies BuildOptions;

/** A dictionary's generated code. The examples are made by the very code that the decoder runs. */
export interface CompiledCodec {
  readonly code: string;
  readonly exports: Readonly<Record<string, unknown>>;
}

export async function compileCodec(dictionary: Dictionary): Promise<CompiledCodec> {
  const plugins = [generatedCode(dictionary)];
  const built = await build({
    ...BUNDLING,
    entryPoints: [GENERATED_INDEX],
    plugins,
    external: [RUNTIME],
    format: "cjs",
  });
  const code = `"use strict";${built.outputFiles[0]!.text}`;
  const module = { exports: {} };
  compileFunction(code, ["module", "require"], { filename: `venuec:${dictionary.id}` })(module, () => runtime);
  return { code, exports: module.exports };
}

export function codecScript(path: string, { code }: CompiledCodec, notes: CodecNotes): string {
  return delivery(path, `{ notes: ${parsed(notes)}, run(module, require) {\n${code}} }`);
}

export function dataScript(path: string, data: unknown): string {
  return delivery(path, parsed(data));
}

function delivery(path: string, expression: string): string {
  return `(globalThis.${DELIVERIES} ??= new Map()).set(${quote(path)}, ${expression});\n`;
}

/** A browser reads JSON several times as fast as the same data in a literal. */
function parsed(data: unknown): string {
  return `JSON.parse(${quote(JSON.stringify(data))})`;
}

/** The scripts of browser/, as classic ones: a page opened from a file cannot load modules. */
export async function pageScripts(folder: string): Promise<{ readonly site: string; readonly decoder: string }> {
  const bundle = async (entry: string): Promise<string> => {
    const entryPoints = [join(folder, entry)];
    const built = await build({ ...BUNDLING, entryPoints, plugins: [runningCode(folder)], format: "iife" });
    return built.outputFiles[0]!.text;
  };
  const [site, decoder] = await Promise.all([bundle("site.ts"), bundle("decoder.ts")]);
  return { site: searchLicence() + site, decoder };
}

/** The package ships browser/ as source and all else compiled, so what lies outside it is found from this module. */
function runningCode(folder: string): Plugin {
  const here = dirname(fileURLToPath(import.meta.url));
  return {
    name: "running-code",
    setup(bundler) {
      bundler.onResolve({ filter: /^\.\.\// }, ({ path, resolveDir, kind }) => {
        const target = relative(folder, join(resolveDir, path));
        const leaves = resolveDir.startsWith(folder) && target.startsWith("..");
        return leaves ? bundler.resolve(join(here, "browser", target), { resolveDir, kind }) : undefined;
      });
    },
  };
}

/** Every site holds a copy of MiniSearch, and its licence asks to go along. */
function searchLicence(): string {
  const main = createRequire(import.meta.url).resolve("minisearch");
  return `/*! Includes MiniSearch.\n${readFileSync(join(dirname(main), "../../LICENSE.txt"), "utf8")}*/\n`;
}
