import { execFile } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { buildSync } from "esbuild";
import { afterAll, describe, expect, it } from "vitest";
import { writeFiles } from "../support/compile.js";
import { lacks, root } from "../support/environment.js";
import { programsOf } from "../support/manual.js";

const PAGE = "docs/adding-a-venue.md";
const INSTALL_TIMEOUT = 900_000;

const outside = mkdtempSync(join(tmpdir(), "venuec-install-"));
afterAll(() => rmSync(outside, { recursive: true, force: true }));

// What `npm test` tells its children about this package must not reach another project's npm.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);

async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  try {
    return (await promisify(execFile)(program, args, { cwd, env })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}

const COMMON_JS = `const { Framer } = require("venuec/runtime");
const { connect } = require("venuec/session");
const { builtInIds } = require("venuec/generator");
const { Heartbeat, decode } = require("venuec/venues/a2x");
const bytes = new Heartbeat().encode({ senderCompId: "A", targetCompId: "B", msgSeqNum: 1, sendingTime: new Date() });
console.log(decode(new Framer().push(bytes)[0].bytes).message.kind, typeof connect, builtInIds().includes("a2x"));`;

/** Follows the manual's page in a new project: its dictionary, `generate`, `tsc`, and an order to the simulator. */
async function tradeFrom(name: string, source: string): Promise<string> {
  const project = join(outside, name);
  const [{ code, output }] = programsOf(PAGE);
  const { devDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  writeFiles(project, {
    "package.json": {
      type: "module",
      private: true,
      devDependencies: { typescript: devDependencies.typescript, "@types/node": devDependencies["@types/node"] },
    },
    "tsconfig.json": {
      compilerOptions: {
        strict: true,
        module: "nodenext",
        target: "es2022",
        types: ["node"],
        outDir: "out",
        rootDir: ".",
      },
      files: ["trade.ts"],
    },
    "acme.json": /```jsonc\n(.*?)```/s.exec(readFileSync(join(root, PAGE), "utf8"))![1],
    "trade.ts": code,
    "required.cjs": COMMON_JS,
  });
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", source);
  await run(project, "node_modules/.bin/venuec", "generate", "acme.json", "--out", "acme");
  await run(project, "node_modules/.bin/tsc");
  expect(await run(project, process.execPath, "out/trade.js")).toBe(output);
  expect(await run(project, process.execPath, "--no-warnings", "required.cjs")).toMatch(/^Heartbeat function \S*true/);
  return project;
}

describe("the package", { timeout: INSTALL_TIMEOUT }, () => {
  it("works when installed from npm pack, and a bundle of one venue holds no compiler", async () => {
    const [{ filename }] = JSON.parse(
      await run(root, "npm", "pack", "--json", "--ignore-scripts", "--pack-destination", outside),
    );
    const project = await tradeFrom("packed", join(outside, filename));

    await run(project, "node_modules/.bin/venuec", "docs", "acme.json", "--out", "site");
    expect(existsSync(join(project, "site/index.html"))).toBe(true);

    const contents = 'export * from "venuec/venues/polaris"; export * from "venuec/session";';
    const { metafile } = buildSync({
      stdin: { contents, resolveDir: project },
      absWorkingDir: project,
      bundle: true,
      platform: "node",
      format: "esm",
      write: false,
      metafile: true,
    });
    const folders = Object.keys(metafile.inputs).map(
      (path) => /^node_modules\/venuec\/dist\/(src|generated\/[^/]+)\//.exec(path)?.[1] ?? path,
    );
    expect([...new Set(folders)].sort()).toEqual(["<stdin>", "generated/polaris", "src"]);
  });

  it.skipIf(lacks("a git checkout", existsSync(join(root, ".git"))))(
    "works when installed from a git URL",
    async () => {
      await tradeFrom("cloned", `git+${pathToFileURL(root).href.replace(/\/$/, "")}`);
    },
  );
});
