#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, CommanderError } from "commander";
import { withoutConnectionSecrets } from "../../src/stores/postgres/address.js";
import { packageRoot } from "../read/package-root.js";
import { isExpected, showFailure } from "./failure.js";
import { guardOutput } from "./output/standard-output.js";

const WRONG_USAGE = 2;

const COMMANDS = {
  init: () => import("./commands/init.js"),
  generate: () => import("./commands/generate.js"),
  check: () => import("./commands/check.js"),
  decode: () => import("./commands/decode.js"),
  trace: () => import("./commands/trace.js"),
  trades: () => import("./commands/trades.js"),
  reconcile: () => import("./commands/reconcile.js"),
  sample: () => import("./commands/sample.js"),
  docs: () => import("./commands/docs.js"),
  simulate: () => import("./commands/simulate.js"),
  control: () => import("./commands/control.js"),
  migrate: () => import("./commands/migrate.js"),
  sequence: () => import("./commands/sequence.js"),
  "move-store": () => import("./commands/move-store.js"),
  diff: () => import("./commands/diff.js"),
  export: () => import("./commands/export.js"),
  list: () => import("./commands/list.js"),
};

const { version } = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")) as { version: string };

const program = new Command("venuec")
  .description("Compiles a trading venue's dictionary into typed messages, validators and codecs.")
  .version(version)
  .configureOutput({ outputError: (text, write) => write(withoutConnectionSecrets(text)) })
  .showHelpAfterError("Add --help to see the usage.")
  .exitOverride();

// Loading every command takes longer than most take to run, so all are loaded only for help or an unknown name.
const named = Object.entries(COMMANDS).filter(([name]) => name === process.argv[2]);
for (const [, load] of named.length > 0 ? named : Object.entries(COMMANDS)) (await load()).register(program);

guardOutput();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : WRONG_USAGE;
  else {
    if (isExpected(error)) showFailure(error);
    else console.error(error);
    process.exitCode = WRONG_USAGE;
  }
}
