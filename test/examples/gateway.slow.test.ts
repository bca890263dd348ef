import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { expect, it, onTestFinished } from "vitest";
import { newFolder } from "../operations/rig.js";
import { venuec } from "../operations/run-venuec-beside.js";
import { root } from "../support/environment.js";
import { until } from "../support/until.js";

const PROGRAM = "examples/gateway/main.ts";

it("is a program of under 40 lines", () => {
  expect(readFileSync(join(root, PROGRAM), "utf8").trimEnd().split("\n").length).toBeLessThan(40);
});

it("trades at two venues, and replays one's reports when an operator sets the inbound number back", async () => {
  const folder = newFolder();
  const child = spawn(process.execPath, ["--import", "tsx", PROGRAM, folder], {
    cwd: root,
    stdio: ["ignore", "pipe", "inherit"],
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const lines: string[] = [];
  createInterface({ input: child.stdout }).on("line", (line) => lines.push(line));
  const said = (pattern: RegExp) => lines.filter((line) => pattern.test(line));
  const awaitLines = (pattern: RegExp, count: number) =>
    until(`${pattern}`, () => said(pattern).length >= count || child.exitCode !== null);
  const control = async (...args: string[]) =>
    JSON.parse((await venuec("control", join(folder, "control.sock"), ...args, "--json")).stdout);

  await awaitLines(/100 filled/, 2);
  const reports = [0, 50, 100].map((filled, index) => `equities ${2 + index}: ${filled} filled`);
  expect(said(/^equities/)).toEqual(reports);
  const url = /http:\S+(?=\/metrics)/.exec(lines[0]!)![0];
  const health = async () => (await fetch(`${url}/health`, { headers: { connection: "close" } })).status;
  expect(await health()).toBe(200);

  expect(await control("pause", "equities")).toMatchObject({ name: "equities", state: "paused" });
  expect(await health()).toBe(503);
  expect(await control("numbers", "equities", "--next-inbound", "3")).toMatchObject({ nextInbound: 3 });
  await control("resume", "equities");
  await awaitLines(/again/, 2);
  expect(said(/again/)).toEqual(reports.slice(1).map((report) => `${report} (again)`));
  expect(await control("status", "futures")).toMatchObject({ state: "ready", healthy: true });

  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([0, null]);
});
