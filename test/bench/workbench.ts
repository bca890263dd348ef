import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const corpus = resolve(root, process.env.VENUEC_CORPUS ?? "../shared/corpus");
export const cli = join(root, "dist/generator/cli/main.js");
export const FILES = ["order", "execution", "snapshot"];

export const standardXml = (version: string) => join(corpus, `standard/quickfix/${version}.xml`);
export const messageFile = (name: string) => join(corpus, `../bench/${name}.fix`);
export const driver = (name: string) => join(root, "test/bench/drivers", name);

let scratch: string | undefined;

/** A path in a folder that goes when the run ends. It lies in the checkout, so that `venuec/runtime` resolves. */
export function scratchPath(name: string): string {
  if (scratch === undefined) {
    mkdirSync(join(root, ".scratch"), { recursive: true });
    const folder = (scratch = mkdtempSync(join(root, ".scratch", "bench-")));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  }
  return join(scratch, name);
}

/** Compiles a dictionary by the ordinary `generate`, strips the types file by file, and gives its `index.js`. */
export function generated(name: string, dictionary: string): string {
  const [source, outdir] = [scratchPath(`${name}-ts`), scratchPath(name)];
  if (!existsSync(outdir)) {
    execFileSync(process.execPath, [cli, "generate", dictionary, "--out", source], { stdio: "pipe" });
    const files = readdirSync(source, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
    buildSync({ entryPoints: files.map((file) => join(source, file)), outdir, target: "es2022" });
  }
  return join(outdir, "index.js");
}

/** Compiles a C++ driver against QuickFIX, and gives the program. */
export function compiledDriver(name: string): string {
  const program = scratchPath(name);
  if (!existsSync(program))
    execFileSync("g++", ["-O2", "-std=c++14", "-w", driver(`${name}.cpp`), "-lquickfix", "-lpthread", "-o", program]);
  return program;
}

export function runJson(program: string, args: string[]) {
  return JSON.parse(execFileSync(program, args, { encoding: "utf8" }));
}

/** The wall time and peak memory of a whole Node process, from the fastest of some runs. */
export function measureProcess(args: string[], runs = 1): { seconds: number; megabytes: number } {
  const reporter = scratchPath("peak.cjs");
  writeFileSync(reporter, 'process.on("exit", () => require("fs").writeSync(3, `${process.resourceUsage().maxRSS}`));');
  const results = Array.from({ length: runs }, () => {
    const start = performance.now();
    const { status, output } = spawnSync(process.execPath, ["--require", reporter, ...args], {
      cwd: root,
      stdio: ["ignore", "ignore", "pipe", "pipe"],
    });
    if (status !== 0) throw new Error(`node ${args.join(" ")} failed: ${output[2]}`);
    return { seconds: (performance.now() - start) / 1000, megabytes: (Number(String(output[3])) * 1024) / 1e6 };
  });
  return results.sort((a, b) => a.seconds - b.seconds)[0];
}

export const times = (ratio: number) => `${ratio.toFixed(ratio < 10 ? 2 : 1)}x`;
export const thousands = (value: number) => Math.round(value).toLocaleString("en-US");

export function printTable(title: string, columns: string[], rows: (string | number)[][]): void {
  const line = (cells: (string | number)[]) => `| ${cells.join(" | ")} |`;
  console.log([`${title}\n`, line(columns), `|${"---|".repeat(columns.length)}`, ...rows.map(line), ""].join("\n"));
}
