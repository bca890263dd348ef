import { existsSync, mkdirSync, realpathSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve } from "node:path";
import { fileStore } from "../../../src/stores/file-store.js";
import { type Journal, StoreError } from "../../../src/stores/store.js";
import { UsageError } from "../usage-error.js";
import { adviceOn } from "./advice.js";
import { carryStore, isAhead } from "./carry-store.js";
import { type Plan, type PlannedSession, planSessions } from "./plan.js";
import { type QuickFixStore, readQuickFixStore } from "./quickfix-store.js";
import { Findings } from "./session-settings.js";
import { type Remark, readSettingsFile } from "./settings-file.js";

export interface MigrateOptions {
  readonly out: string;
  /** venuec's file store; `state` beside the sessions file by default. */
  readonly store?: string;
  /** Where QuickFIX ran, and so what its paths are relative to. */
  readonly from?: string;
  readonly numbersOnly?: boolean;
}

export interface Migration {
  /** Without a `source`, a session starts at 1. */
  readonly sessions: readonly { name: string; source: QuickFixStore | undefined; messages: number }[];
  readonly dictionaries: Plan["dictionaries"];
  /** What was not carried as it stood, in the order of the file. */
  readonly notes: readonly Remark[];
}

/** Checks all, then carries the stores, and writes the sessions file last: where that is there, the rest is too. */
export async function migrate(path: string, options: MigrateOptions): Promise<Migration> {
  const home = dirname(resolve(options.out));
  const store = resolve(options.store ?? resolve(home, "state"));
  const file = readSettingsFile(path);
  const findings = new Findings();
  const locate = locator(options.from === undefined ? [dirname(path), "."] : [options.from]);
  const plan = planSessions(file.sections, findings, (written) => pathFrom(home, locate(written)));
  if (findings.faults.length > 0) {
    throw new UsageError(
      inOrder(findings.faults)
        .map(({ line, text }) => `${path}:${line}: ${text}`)
        .join("\n"),
    );
  }
  const sources = plan.sessions.map((session) => sourceOf(session, locate));
  if (options.numbersOnly !== true && existsSync(options.out)) {
    throw new UsageError(`${options.out} is there already. Delete it, or keep it and add --numbers-only.`);
  }
  const counts = await carryAll(plan.sessions, sources, store);
  if (options.numbersOnly !== true) {
    const sessions = Object.fromEntries(plan.entries);
    writeWhole(options.out, { store: pathFrom(home, store), log: "logs", control: "control.sock", sessions });
  }
  const left = file.settings.filter((setting) => setting.value !== "" && !findings.settled.has(setting));
  return {
    sessions: plan.sessions.map(({ name }, index) => ({ name, source: sources[index], messages: counts[index]! })),
    dictionaries: plan.dictionaries,
    notes: inOrder([
      ...file.strays,
      ...findings.notes,
      ...left.map(({ key, line }) => ({ line, text: `${key}: ${adviceOn(key)}` })),
    ]),
  };
}

/** QuickFIX counts a path from its working folder, which its settings do not name. */
function locator(bases: readonly string[]): (written: string) => string {
  return (written) => {
    const candidates = bases.map((base) => resolve(base, written.replaceAll("\\", "/")));
    const found = [...new Set(candidates.filter((path) => existsSync(path)).map((path) => realpathSync(path)))];
    if (found.length < 2) return candidates.find((path) => existsSync(path)) ?? candidates[0]!;
    throw new UsageError(`${written} may be ${found.join(" or ")}. Name the folder that QuickFIX ran in with --from.`);
  };
}

function pathFrom(home: string, path: string): string {
  const inside = relative(home, path);
  return inside.startsWith("..") || isAbsolute(inside) ? path : inside || ".";
}

function sourceOf(
  { settings, identity, name }: PlannedSession,
  locate: (path: string) => string,
): QuickFixStore | undefined {
  const written = settings.text("FileStorePath");
  const folder = written === undefined ? undefined : locate(written);
  const source = folder === undefined ? undefined : readQuickFixStore(folder, identity);
  if (source === undefined) {
    const cause = folder === undefined ? "There is none" : `${folder} has no numbers of this session`;
    settings.note("FileStorePath", `${cause}, so ${name} starts at 1.`);
  }
  return source;
}

/** Takes every session before it changes any. Gives the count of each one's messages. */
async function carryAll(
  sessions: readonly PlannedSession[],
  sources: readonly (QuickFixStore | undefined)[],
  folder: string,
): Promise<number[]> {
  const store = fileStore(folder);
  const journals: Journal[] = [];
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  try {
    for (const [index, { id, name }] of sessions.entries()) {
      const [source, journal] = [sources[index], await store.open(id)];
      journals.push(journal);
      if (source !== undefined && isAhead(journal.state, source)) {
        throw new UsageError(`${name} has gone on in ${folder} since QuickFIX stopped, so no numbers were changed.`);
      }
    }
    const counts: number[] = [];
    for (const [index, source] of sources.entries())
      counts.push(source ? await carryStore(source, journals[index]!) : 0);
    return counts;
  } catch (error) {
    throw error instanceof StoreError ? new UsageError(error.message) : error;
  } finally {
    for (const journal of journals) await journal.close();
  }
}

function writeWhole(path: string, content: object): void {
  const draft = `${path}.${process.pid}.new`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, `${JSON.stringify(content, undefined, 2)}\n`);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** A line of `[DEFAULT]` is remarked on once, however many sessions inherit it. */
function inOrder(remarks: readonly Remark[]): Remark[] {
  const distinct = new Map(remarks.map((remark) => [`${remark.line} ${remark.text}`, remark]));
  return [...distinct.values()].sort((one, other) => one.line - other.line);
}
