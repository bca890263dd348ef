import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "./environment.js";

/** The built command line. `npm test` builds it first. */
export const venuecPath = join(root, "dist/generator/cli/main.js");

/** Runs the command line, with its output on a pipe. */
export function runVenuec(args: readonly string[], input: string | Uint8Array = "") {
  const command = [venuecPath, ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd: root, input, maxBuffer: 1 << 28 });
  return { status, stdout: stdout.toString(), stderr: stderr.toString(), bytes: stdout };
}
