import { readFileSync, statSync } from "node:fs";
import type { SourceFile } from "../source/location.js";
import { textOf } from "./encoding.js";

const SYSTEM_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file",
  ENOTDIR: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
};

export class UnreadableFileError extends Error {
  readonly code: "unreadable-file" | "limit-exceeded";

  constructor(code: UnreadableFileError["code"], message: string) {
    super(message);
    this.code = code;
  }
}

/** Reads a file as editors save it, with any line ends. */
export function readSourceFile(path: string, maxBytes: number): SourceFile {
  const text = textOf(readBytes(path, maxBytes)).replace(/\r\n?/g, "\n");
  return { path, text, foreign: /^\s*</.test(text) };
}

function readBytes(path: string, maxBytes: number): Buffer {
  try {
    const stats = statSync(path);
    if (stats.isCharacterDevice()) throw new Error("it is a device");
    if (stats.size <= maxBytes) return readFileSync(path);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new UnreadableFileError("unreadable-file", `Cannot read ${path}: ${SYSTEM_FAULTS[code] ?? message}.`);
  }
  throw new UnreadableFileError("limit-exceeded", `${path} is larger than maxDictionaryBytes (${maxBytes}).`);
}
