import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { root } from "../support/environment.js";

export interface Caps {
  readonly heapMegabytes: number;
  /** Of processor time, which a busy machine does not stretch. It is many times what a run needs. */
  readonly seconds: number;
}

/** Runs a program of the checkout in a process that is killed when it passes a cap. */
export function runCapped(program: string, args: readonly (string | number)[], { heapMegabytes, seconds }: Caps) {
  const loader = program.endsWith(".ts") ? ["--import", "tsx"] : [];
  const node = [process.execPath, `--max-old-space-size=${heapMegabytes}`, ...loader, join(root, program)];
  const script = ["-c", `ulimit -c 0; ulimit -t ${seconds}; exec "$@"`, "sh", ...node, ...args.map(String)];
  const { status, signal, stdout, stderr } = spawnSync("sh", script, {
    cwd: root,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  if (signal !== null)
    throw new Error(`${program} passed a cap (${signal}) after:\n${stdout.slice(-500)}${stderr.slice(-2000)}`);
  return { status, stdout, stderr };
}

/** What a program in `programs/` prints, a line of JSON at a time. */
export function reportsOf(program: string, args: readonly (string | number)[], caps: Caps) {
  const { status, stdout, stderr } = runCapped(`test/limits/programs/${program}.ts`, args, caps);
  if (status !== 0) throw new Error(stderr);
  return stdout
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}
