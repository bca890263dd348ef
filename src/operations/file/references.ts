import { readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import { MASK } from "../../text/secrets.js";
import type { Mistake, Path } from "./mistakes.js";

const MAX_FILE_BYTES = 4 * 1024 * 1024;

const NUMERIC_KEYS: readonly unknown[] = ["port", "localPort"];
const BINARY_KEYS: readonly unknown[] = ["pfx"];

/** Stands for a value that is not to be written in the sessions file. A path is relative to that file. */
export type Reference = { readonly env: string } | { readonly file: string };

/** Puts the values in the place of references, and keeps them out of what is said about them. */
export class References {
  readonly mistakes: Mistake[] = [];
  readonly #folder: string;
  readonly #values: string[] = [];

  constructor(folder: string) {
    this.#folder = folder;
  }

  resolved(value: unknown, path: Path): unknown {
    if (Array.isArray(value)) return value.map((item, index) => this.resolved(item, [...path, index]));
    if (!isPlain(value)) return value;
    const entries = Object.entries(value);
    const [kind, name] = entries[0] ?? [];
    if (entries.length === 1 && (kind === "env" || kind === "file") && typeof name === "string") {
      return this.#valueOf(kind, name, path);
    }
    return Object.fromEntries(entries.map(([key, item]) => [key, this.resolved(item, [...path, key])]));
  }

  /** Without the echoes of a reference that has no value, and without any value quoted. */
  screened(mistakes: readonly Mistake[]): Mistake[] {
    const within = (inner: Path, outer: Path): boolean => outer.every((key, at) => String(key) === String(inner[at]));
    // A long value is quoted cut short.
    const isValue = (quoted: string): boolean =>
      this.#values.some((value) => value.startsWith(quoted.replace(/…"$/, "")));
    const masked = (message: string): string =>
      message.replace(/"(?:[^"\\]|\\.)*"/g, (quoted) => (isValue(quoted) ? MASK : quoted));
    return mistakes
      .filter(({ path }) => !this.mistakes.some((failed) => within(path, failed.path)))
      .map(({ path, message }) => ({ path, message: masked(message) }));
  }

  #valueOf(kind: "env" | "file", name: string, path: Path): unknown {
    try {
      if (kind === "file" && BINARY_KEYS.includes(path.at(-1))) return readSmallFile(resolve(this.#folder, name));
      const text = kind === "env" ? process.env[name] : this.#textOf(name);
      if (!text) throw new Error(kind === "env" ? `The variable ${name} is not set.` : `${name} is empty.`);
      this.#values.push(JSON.stringify(text));
      return NUMERIC_KEYS.includes(path.at(-1)) && /^\d+$/.test(text) ? Number(text) : text;
    } catch (error) {
      this.mistakes.push({ path, message: (error as Error).message });
      return MASK;
    }
  }

  /** An editor ends a password's file with a line end. */
  #textOf(name: string): string {
    return readText(resolve(this.#folder, name)).replace(/\r?\n$/, "");
  }
}

export function isPlain(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

export function readText(path: string): string {
  const bytes = readSmallFile(path);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Error(`${path} is not UTF-8. Save it as that.`);
  }
}

function readSmallFile(path: string): Buffer {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() !== true) throw new Error(`There is no file ${path}.`);
  if (stats.size > MAX_FILE_BYTES) throw new Error(`${path} is larger than ${MAX_FILE_BYTES / 2 ** 20} MB.`);
  return readFileSync(path);
}
