import { UnreadableFileError, readSourceFile } from "../../read/source-file.js";
import { UsageError } from "../usage-error.js";

const MAX_SETTINGS_BYTES = 16 * 1024 * 1024;

export interface Setting {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

/** One `[SESSION]`, with what it inherits from `[DEFAULT]`, by keys in small letters. */
export interface Section {
  readonly line: number;
  readonly settings: ReadonlyMap<string, Setting>;
}

/** What is said of one line. It never quotes a setting that may be a secret. */
export interface Remark {
  readonly line: number;
  readonly text: string;
}

export interface SettingsFile {
  readonly sections: readonly Section[];
  readonly settings: readonly Setting[];
  /** Lines that are no part of any session. */
  readonly strays: readonly Remark[];
}

/** Reads the settings of QuickFIX C++, J, n or go, which share one syntax. */
export function readSettingsFile(path: string): SettingsFile {
  const defaults = new Map<string, Setting>();
  const sections: { line: number; settings: Map<string, Setting> }[] = [];
  const strays: Remark[] = [];
  let current: Map<string, Setting> | undefined;
  for (const [index, written] of textOf(path).split("\n").entries()) {
    const [text, line] = [written.trim(), index + 1];
    if (text === "" || /^[#;]/.test(text)) continue;
    const heading = /^\[([^\]]*)\]/.exec(text)?.[1]!.trim().toLowerCase();
    const [, key, value = ""] = /^([\w.-]+)\s*=(.*)/s.exec(text) ?? [];
    if (heading === "default") current = defaults;
    else if (heading === "session") sections.push({ line, settings: (current = new Map()) });
    else if (heading !== undefined) {
      current = undefined;
      strays.push({ line, text: "This heading is neither [DEFAULT] nor [SESSION]." });
    } else if (key === undefined) strays.push({ line, text: "This line is not of the form Key=value." });
    else if (current === undefined) strays.push({ line, text: `${key}: It is not under [DEFAULT] or [SESSION].` });
    else current.set(key.toLowerCase(), { key, value: value.trim(), line });
  }
  if (sections.length === 0) throw new UsageError(`${path} has no [SESSION], so it is not a QuickFIX settings file.`);
  return {
    sections: sections.map(({ line, settings }) => ({ line, settings: new Map([...defaults, ...settings]) })),
    settings: [defaults, ...sections.map(({ settings }) => settings)].flatMap((settings) => [...settings.values()]),
    strays,
  };
}

function textOf(path: string): string {
  try {
    return readSourceFile(path, MAX_SETTINGS_BYTES).text;
  } catch (error) {
    if (!(error instanceof UnreadableFileError)) throw error;
    throw new UsageError(error.code === "limit-exceeded" ? `${path} is larger than 16 MB.` : error.message);
  }
}
