import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { printTable, root, times } from "./workbench.js";

/** The commit of version 0.1.0. */
const RELEASE = "c4d97ff";

/** `npm start` on a fresh clone, with npm's cache as it is. */
export function benchStart(): void {
  const [before, now] = [RELEASE, "HEAD"].map((commit) => Math.min(secondsToStart(commit), secondsToStart(commit)));
  printTable(
    "`npm start` on a fresh clone, set-up included",
    ["Seconds", "Version 0.1.0, seconds", "Ratio"],
    [[now!.toFixed(0), before!.toFixed(0), times(now! / before!)]],
  );
}

function secondsToStart(commit: string): number {
  const cwd = mkdtempSync(join(tmpdir(), "venuec-start-"));
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)/.test(name)),
  );
  try {
    execFileSync("git", ["clone", "--quiet", root, cwd]);
    execFileSync("git", ["checkout", "--quiet", commit], { cwd });
    const start = performance.now();
    execFileSync("npm", ["start"], { cwd, env, stdio: "pipe" });
    return (performance.now() - start) / 1000;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
