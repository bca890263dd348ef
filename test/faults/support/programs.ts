import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { build } from "esbuild";
import { onTestFinished } from "vitest";
import { generatedCode } from "../../../generator/emit/typescript/in-memory.js";
import { loadDictionary } from "../../../generator/model/load.js";
import { root } from "../../support/environment.js";
import { until } from "../../support/until.js";

/** A line from a program. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Note = { type: string } & Record<string, any>;

/** Bundles one of `../programs`, so that each of its many starts costs no compiling. */
export async function bundle(name: string, folder: string): Promise<string> {
  const outfile = join(folder, `${name}.mjs`);
  await build({
    entryPoints: [join(root, "test/faults/programs", `${name}.ts`)],
    plugins: [generatedCode(loadDictionary(join(root, "test/session/desk.json")).dictionary!)],
    alias: Object.fromEntries(
      ["runtime", "session", "orders"].map((name) => [`venuec/${name}`, join(root, `src/${name}.ts`)]),
    ),
    bundle: true,
    platform: "node",
    format: "esm",
    outfile,
  });
  return outfile;
}

/** A running program. It is killed when the test ends, and any other end that the test did not cause is a failure. */
export class Program {
  readonly notes: Note[] = [];
  readonly process: ChildProcess;
  readonly #counts = new Map<string, number>();
  readonly #ended: Promise<unknown>;
  #errors = "";

  constructor(path: string, task: object, nodeFlags: string[] = []) {
    this.process = spawn(process.execPath, [...nodeFlags, path, JSON.stringify(task)], {
      stdio: ["ignore", "pipe", "pipe", "ipc"],
    });
    this.#ended = once(this.process, "close");
    this.process.stderr!.on("data", (chunk) => (this.#errors += chunk));
    createInterface(this.process.stdout!).on("line", (line) => {
      const note = JSON.parse(line);
      this.notes.push(note);
      this.#counts.set(note.type, (this.#counts.get(note.type) ?? 0) + 1);
    });
    onTestFinished(() => this.kill());
  }

  count(type: string): number {
    this.#checkAlive();
    return this.#counts.get(type) ?? 0;
  }

  all(type: string): Note[] {
    return this.notes.filter((note) => note.type === type);
  }

  /** The latest note of the type, once there are `count` of them. */
  async says(type: string, count = 1): Promise<Note> {
    await until(`a program has said "${type}" ${count} times`, () => this.count(type) >= count).catch((error) => {
      throw new Error(`${error.message} Its last notes: ${JSON.stringify(this.notes.slice(-12))}`);
    });
    return this.notes.findLast((note) => note.type === type)!;
  }

  /** Nudges the program, and awaits its answer. */
  ask(answer: string): Promise<Note> {
    const before = this.count(answer);
    this.process.send("nudge");
    return this.says(answer, before + 1);
  }

  /** Resolves when all that it wrote has been read. */
  async kill(): Promise<void> {
    this.process.kill("SIGKILL");
    await this.#ended;
    this.#checkAlive();
  }

  #checkAlive(): void {
    const { exitCode, signalCode } = this.process;
    if (exitCode !== null || (signalCode ?? "SIGKILL") !== "SIGKILL") {
      throw new Error(`A program ended by itself (${exitCode ?? signalCode}):\n${this.#errors}`);
    }
  }
}
