import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect, it } from "vitest";
import { root, scratchFolders } from "../support/environment.js";

const scratch = scratchFolders();

function shell(script: string) {
  const venuec = 'venuec() { "$0" "$MAIN" "$@"; }';
  const env = { ...process.env, MAIN: join(root, "dist/generator/cli/main.js") };
  return spawnSync("bash", ["-c", `${venuec}; ${script}`, process.execPath], { cwd: scratch(), env, encoding: "utf8" });
}

it.each(["export a2x --format json", "sample polaris --full", "list --json"])(
  "exits 2 if %s is cut short",
  (command) => {
    expect(shell(`ulimit -f 1; venuec ${command} > out`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("Cannot write the output"),
    });
  },
);

it.each([
  ["a2x", "'35=D|11=A|'"],
  ["ice-span-csv", "10,x"],
])("keeps exit 1 of decode %s when head closes the pipe", (dictionary, line) => {
  const script = `yes ${line} | head -20000 > bad; venuec decode ${dictionary} bad --json | head -2; exit \${PIPESTATUS[0]}`;
  expect(shell(script)).toMatchObject({ status: 1, stdout: expect.stringContaining('"reason"') });
});
