import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { asError } from "../../src/net/errors.js";
import type { Answers } from "../tools/simulator/options.js";
import { UsageError } from "./usage-error.js";

type Exports = Answers & { readonly default?: Answers };

/** Loads a user's answers from JavaScript or TypeScript, as named exports or as the default one. */
export async function loadAnswers(path: string): Promise<Answers> {
  if (!existsSync(path)) throw new UsageError(`There is no file ${path}.`);
  const loading = /\.[cm]?ts$/.test(path) ? importTypeScript(resolve(path)) : importFile(resolve(path));
  const exported = await loading.catch((error: unknown) => {
    throw new UsageError(`Cannot load ${path}: ${asError(error).message}`);
  });
  const answers = [exported, exported.default ?? {}].find((each) => hooksOf(each).length > 0);
  if (answers !== undefined && hooksOf(answers).every((hook) => typeof hook === "function")) return answers;
  throw new UsageError(`${path} must export one or more of the functions onMessage, onSession and onFeed.`);
}

function hooksOf({ onMessage, onSession, onFeed }: Answers): unknown[] {
  return [onMessage, onSession, onFeed].filter((hook) => hook !== undefined);
}

function importFile(path: string): Promise<Exports> {
  return import(pathToFileURL(path).href) as Promise<Exports>;
}

/** Node 20 runs no TypeScript, so the module is bundled with what it imports. */
async function importTypeScript(path: string): Promise<Exports> {
  const folder = await mkdtemp(join(tmpdir(), "venuec-"));
  const outfile = join(folder, "answers.mjs");
  const url = JSON.stringify(pathToFileURL(path).href);
  try {
    await build({
      entryPoints: [path],
      outfile,
      bundle: true,
      platform: "node",
      format: "esm",
      target: "node20",
      logLevel: "silent",
      define: { "import.meta.url": url },
      banner: { js: `const require = (await import("node:module")).createRequire(${url});` },
    });
    return await importFile(outfile);
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
