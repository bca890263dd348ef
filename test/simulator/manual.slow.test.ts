import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../support/compile.js";
import { root, scratchFolders } from "../support/environment.js";
import { againstSource, programsOf } from "../support/manual.js";

const newFolder = scratchFolders();
const programs = ["docs/simulator.md", "docs/feeds.md"].flatMap(programsOf);
const run = (path: string, cwd: string) =>
  promisify(execFile)(process.execPath, ["--import", "tsx", path], againstSource(cwd));

describe("the pages on the simulator and on feeds", () => {
  it("have three programs", () => {
    expect(programs).toHaveLength(3);
  });

  it.each(programs)("show what program %# prints", async ({ code, output }) => {
    const folder = newFolder();
    expect(await run(writeFiles(folder, { "program.ts": code }), folder)).toEqual({ stdout: output, stderr: "" });
  });
});

it("shows the test of a strategy as it is run", () => {
  const shown = programsOf("docs/testing.md").at(-1)!.code;
  expect(shown).toBe(readFileSync(join(root, "test/testing/strategy.test.ts"), "utf8"));
});

it("keeps the book of the market data example over a reconnection", async () => {
  const { stdout, stderr } = await run(join(root, "examples/market-data/main.ts"), newFolder());
  const subscription = /(?:snapshot: BOOK\n)(?:increment: BOOK\n){3}/.source.replaceAll(
    "BOOK",
    "\\S+ \\S+ \\| \\S+ \\S+",
  );
  expect(stdout).toMatch(new RegExp(`^${subscription}disconnected: none \\| none\n${subscription}`));
  expect(stderr).toBe("");
});

it("ends the first example with its fill", async () => {
  expect(await run(join(root, "examples/first-order.ts"), newFolder())).toEqual({
    stdout: expect.stringMatching(/\nFilled: bought 100 NPNj at 101\.25, as order \d+\.\n$/),
    stderr: "",
  });
});
