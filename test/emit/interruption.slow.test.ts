import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { runVenuec, venuecPath } from "../support/run-venuec.js";

const newFolder = scratchFolders();

const dictionary = (id: string) => ({
  id,
  extends: "venuec:fix44",
  messages: { Order: { type: "D", fields: { Side: "required" } } },
});

/** Makes the process signal itself at its third rename, when some files are replaced and others are not. */
const signalling = (signal: string) => `const fs = require("node:fs");
const { renameSync } = fs;
let calls = 0;
fs.renameSync = (...args) => { if (++calls === 3) process.kill(process.pid, "${signal}"); renameSync(...args); };
require("node:module").syncBuiltinESMExports();`;

/** Each file's first line names the dictionary, so a new id changes them all. */
function interrupted(signal: string) {
  const folder = newFolder();
  const out = join(folder, "out");
  const before = writeFiles(folder, {
    "old.json": dictionary("old"),
    "new.json": dictionary("new"),
    "signal.cjs": signalling(signal),
  });
  const files = () =>
    readdirSync(out, { recursive: true, encoding: "utf8" })
      .filter((name) => name.includes("."))
      .sort();
  runVenuec(["generate", before, "--out", out]);
  const whole = files();
  const args = ["generate", join(folder, "new.json"), "--out", out];
  expect(spawnSync(process.execPath, ["--require", join(folder, "signal.cjs"), venuecPath, ...args]).signal).toBe(
    signal,
  );
  const outdated = () => whole.filter((name) => !readFileSync(join(out, name), "utf8").includes('dictionary "new"'));
  return { whole, files, outdated, args };
}

describe("generate", () => {
  it("finishes its output before Ctrl-C ends it", () => {
    const { whole, files, outdated } = interrupted("SIGINT");
    expect([files(), outdated()]).toEqual([whole, []]);
  });

  it("leaves no module missing when it is killed, and the next run clears up", () => {
    const { whole, files, outdated, args } = interrupted("SIGKILL");
    expect(files()).toEqual(expect.arrayContaining([...whole, expect.stringMatching(/\.new$/)]));
    expect(runVenuec(args).status).toBe(0);
    expect([files(), outdated()]).toEqual([whole, []]);
  });
});
