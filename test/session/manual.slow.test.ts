import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { describe, expect, it } from "vitest";
import { writeFiles } from "../support/compile.js";
import { root, scratchFolders } from "../support/environment.js";
import { againstSource, programsOf } from "../support/manual.js";

const newFolder = scratchFolders();
const read = (path: string) => readFileSync(join(root, path), "utf8");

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

describe("the page on session policy", () => {
  it("has the same keys as the schema and the type", () => {
    const { heartbeat, doc, notes, erratum, $replace, ...keys } = JSON.parse(read("dictionaries/schema.json"))
      .definitions.session.properties;
    const inSchema = [...Object.keys(keys), ...Object.keys(heartbeat.properties)].sort();
    const tables = read("docs/session-policy.md").replace(/\| Cause .*?\n\n/s, "");
    const onPage = tables.match(/^\| `[^|]+/gm)!.flatMap((cell) => cell.match(/\w+/g)!);
    const inType = read("src/fix/policy.ts").match(/(?<=^ +readonly )(?!heartbeat)\w+/gm)!;
    expect([onPage.sort(), inType.sort()]).toEqual([inSchema, inSchema]);
  });
});
