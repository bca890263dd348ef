import { quoteValue } from "../../../src/text/wording.js";
import type { Remark, Section, Setting } from "./settings-file.js";

/** What has become of a file's settings, over all of its sessions. */
export class Findings {
  /** Carried, or explained in a note. */
  readonly settled = new Set<Setting>();
  readonly notes: Remark[] = [];
  /** With any of these, nothing is written. */
  readonly faults: Remark[] = [];
}

/** Where a sessions file finds a secret, or a certificate. */
export type Reference = { readonly env: string } | { readonly file: string };

/** One session's settings. Reading one marks it as carried. */
export class SessionSettings {
  readonly #section: Section;
  readonly #findings: Findings;

  constructor(section: Section, findings: Findings) {
    this.#section = section;
    this.#findings = findings;
  }

  /** The first of these keys that has a value. The engines have different names for some settings. */
  find(...keys: string[]): Setting | undefined {
    return keys.map((key) => this.#section.settings.get(key.toLowerCase())).find((setting) => setting?.value);
  }

  /** Those of `Key`, `Key1`, `Key2` and so on that are there, in that order. */
  numbered(key: string): string[] {
    const pattern = new RegExp(`^${key}\\d*$`, "i");
    const keys = [...this.#section.settings.keys()].filter((each) => pattern.test(each) && this.find(each));
    return keys.sort((one, other) => Number(one.slice(key.length)) - Number(other.slice(key.length)));
  }

  /** QuickFIX/J's `${name}` is taken from the environment. */
  text(...keys: string[]): string | undefined {
    const setting = this.#take(keys);
    return setting?.value.replace(/\$\{([^${}]+)\}/g, (variable, name: string) => {
      if (process.env[name] === undefined) this.fault(setting.key, `Set ${name} in the environment, for ${variable}.`);
      return process.env[name] ?? variable;
    });
  }

  needed(key: string): string {
    const text = this.text(key);
    if (text === undefined) this.fault(key, "This session needs it.");
    return text ?? "";
  }

  /** The groups of a value that has to fit a pattern. */
  match(pattern: RegExp, expected: string, ...keys: string[]): (string | undefined)[] | undefined {
    const text = this.text(...keys);
    if (text === undefined || text.includes("${")) return undefined;
    const match = pattern.exec(text);
    if (match === null) this.fault(this.find(...keys)!.key, `It must be ${expected}, not ${quoteValue(text)}.`);
    return match ?? undefined;
  }

  flag(...keys: string[]): boolean | undefined {
    const match = this.match(/^(?:(y|yes|true)|n|no|false)$/i, "Y or N", ...keys);
    return match && match[1] !== undefined;
  }

  number(...keys: string[]): number | undefined {
    const match = this.match(/^\d{1,9}$/, "a whole number", ...keys);
    return match && Number(match[0]);
  }

  /** Never the value, but the variable that is to hold it. */
  secret(variable: string, ...keys: string[]): Reference | undefined {
    const setting = this.#take(keys);
    if (setting === undefined) return undefined;
    const env = /^(?:\d+=)?\$\{(\w+)\}$/.exec(setting.value)?.[1] ?? variable;
    this.note(setting.key, `A secret is not written to the file. Set ${env} in the environment.`);
    return { env };
  }

  note(key: string, text: string): void {
    this.#findings.notes.push(this.#remark(key, text));
  }

  fault(key: string, text: string): void {
    this.#findings.faults.push(this.#remark(key, text));
  }

  #take(keys: string[]): Setting | undefined {
    const setting = this.find(...keys);
    if (setting !== undefined) this.#findings.settled.add(setting);
    return setting;
  }

  #remark(key: string, text: string): Remark {
    const setting = this.#take([key]);
    return { line: (setting ?? this.#section).line, text: `${setting?.key ?? key}: ${text}` };
  }
}
