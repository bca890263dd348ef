import type { Sender } from "../../../src/fix/policy.js";

export type ChangeKind =
  | "setting-changed"
  | "message-added"
  | "message-removed"
  | "field-added"
  | "field-removed"
  | "presence-changed"
  | "type-changed"
  | "values-added"
  | "values-removed"
  | "limits-changed"
  | "default-changed"
  | "position-changed"
  | "rule-added"
  | "rule-removed"
  | "rule-changed"
  | "note-added"
  | "note-removed"
  | "renamed";

/** One difference between two dictionaries. These are the keys of `diff --json`. */
export interface Change {
  readonly kind: ChangeKind;
  /** A client that is right under the old dictionary may fail under the new one. */
  readonly breaking: boolean;
  readonly part: "dictionary" | "session" | "header" | "message";
  /** Whose messages it is about. */
  readonly from: Sender | "both";
  /** The type on the wire and the class, where `part` is `message`. */
  readonly type: string | null;
  readonly name: string | null;
  /** The field's name, after those of the groups around it. */
  readonly path: readonly string[];
  readonly tag: number | null;
  readonly message: string;
}

export interface Effect {
  /** Something that was valid no longer is, which breaks the side that sends it. */
  readonly narrows: boolean;
  /** Something is valid that was not, which breaks the side that receives it. */
  readonly widens: boolean;
}

export const HARMLESS: Effect = { narrows: false, widens: false };
export const NARROWS: Effect = { narrows: true, widens: false };
export const WIDENS: Effect = { narrows: false, widens: true };
export const INCOMPATIBLE: Effect = { narrows: true, widens: true };

/** A difference, before it is known who sends the message. */
export interface Finding {
  readonly kind: ChangeKind;
  readonly effect: Effect;
  readonly text: string;
  readonly groups?: readonly string[];
  readonly field?: { readonly name: string; readonly tag?: number };
}

export interface Versions<T> {
  readonly before: T;
  readonly after: T;
}

export function mapVersions<T, U>({ before, after }: Versions<T>, map: (item: T) => U): Versions<U> {
  return { before: map(before), after: map(after) };
}

export function finding(kind: ChangeKind, effect: Effect, text: string): Finding {
  return { kind, effect, text };
}

export function insideGroup(name: string, findings: readonly Finding[]): Finding[] {
  return findings.map((found) => ({ ...found, groups: [name, ...(found.groups ?? [])] }));
}

export type Place = Pick<Change, "part" | "from"> & { readonly type?: string | undefined; readonly name?: string };

export function judge(findings: readonly Finding[], { part, from, type, name }: Place): Change[] {
  return findings.map(({ kind, effect, text, groups = [], field }) => ({
    kind,
    breaking: (effect.narrows && from !== "venue") || (effect.widens && from !== "client"),
    part,
    from,
    type: type ?? null,
    name: name ?? null,
    path: field === undefined ? groups : [...groups, field.name],
    tag: field?.tag ?? null,
    message: groups.length === 0 ? text : `In ${groups.join(" > ")}: ${text}`,
  }));
}

/** Joins a change that was found for both senders into one, which is breaking if it is for either. */
export function joinSenders(changes: readonly Change[]): Change[] {
  const joined = new Map<string, Change>();
  for (const change of changes) {
    const key = JSON.stringify([change.part, change.type, change.name, change.message]);
    const twin = joined.get(key) ?? change;
    const from = twin.from === change.from ? twin.from : "both";
    joined.set(key, { ...twin, from, breaking: twin.breaking || change.breaking });
  }
  return [...joined.values()];
}

export function lacking<T>(items: readonly T[], others: readonly T[]): T[] {
  const known = new Set(others);
  return items.filter((item) => !known.has(item));
}

/** Notes are rules that nothing checks, so a person must judge them. */
export function noteFindings(subject: string, { before, after }: Versions<readonly string[]>): Finding[] {
  return [
    ...lacking(after, before).map((note) => finding("note-added", HARMLESS, `${subject} has a new note: ${note}`)),
    ...lacking(before, after).map((note) => finding("note-removed", HARMLESS, `${subject} lost the note: ${note}`)),
  ];
}

/** `X is now b (was a)`, if they differ. */
export function settingFindings(
  kind: ChangeKind,
  effect: Effect,
  subject: string,
  { before, after }: Versions<string | number | boolean | undefined>,
): Finding[] {
  if (before === after) return [];
  return [finding(kind, effect, `${subject} is now ${after ?? "not set"} (was ${before ?? "not set"})`)];
}
