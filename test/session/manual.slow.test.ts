import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { againstSource, programsOf } from "../support/manual.js";

const newFolder = scratchFolders();

const programs = programsOf("docs/sessions.md");

describe("the page on sessions", () => {
  it("has clients that print what it shows, when they talk to its venue", async () => {
    expect(programs).toHaveLength(4);
    const options = againstSource(newFolder());
    const command = (name: string, code: string, port: string) => {
      return ["--import", "tsx", writeFiles(options.cwd, { [name]: code.replace(/port: \d+/g, `port: ${port}`) })];
    };
    const { code: venueCode } = programs.find(({ output }) => output === undefined)!;
    const venue = spawn(process.execPath, command("venue.ts", venueCode, "0"), {
      ...options,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const exit = once(venue, "exit");
    try {
      const [, port] = /^Listening on 127\.0\.0\.1:(\d+)/.exec(
        String(await Promise.race([once(venue.stdout, "data"), exit])),
      )!;
      for (const { code, output } of programs.filter((program) => program.code !== venueCode)) {
        const printed = await promisify(execFile)(process.execPath, command("client.ts", code, port!), options);
        expect(printed).toEqual({ stdout: output, stderr: "" });
      }
    } finally {
      venue.kill("SIGINT");
    }
    expect(await exit).toEqual([0, null]);
  });
});
