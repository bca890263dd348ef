import { countOf } from "../../../src/text/wording.js";
import { printable, printableJson } from "../../../src/text/printable.js";
import type { Change } from "../../analysis/diff/index.js";
import { groupBy } from "../../source/group-by.js";
import type { Dictionary } from "../../model/load.js";
import { type Palette } from "./palette.js";

export interface Comparison {
  readonly before: Dictionary;
  readonly after: Dictionary;
  readonly changes: readonly Change[];
}

interface Section {
  readonly breaking: boolean;
  readonly title: string;
  /** Sentences by the places that they hold for. */
  readonly topics: readonly (readonly [string, readonly string[]])[];
}

const PARTS = { dictionary: "Dictionary", session: "Session", header: "Header" } as const;
const SENDERS = { client: "sent by the client", venue: "sent by the venue", both: "sent by both sides" } as const;

export function toJson({ before, after, changes }: Comparison): string {
  const identity = ({ id, title, version }: Dictionary): object => ({ id, title, version: version ?? null });
  const breaking = changes.some((change) => change.breaking);
  return `${printableJson({ old: identity(before), new: identity(after), breaking, changes })}\n`;
}

export function toText({ changes }: Comparison, { bold, red, green }: Palette): string {
  const lines = sectionsOf(changes).flatMap(({ breaking, title, topics }) => [
    bold((breaking ? red : green)(title)),
    ...topics.flatMap(([places, sentences]) => [
      `  ${bold(printable(places))}`,
      ...sentences.map((sentence) => `    ${printable(sentence)}`),
    ]),
    "",
  ]);
  return `${[...lines, summaryOf(changes)].join("\n")}\n`;
}

export function toMarkdown({ before, after, changes }: Comparison): string {
  const named = ({ title, version }: Dictionary): string =>
    markdownText(version === undefined ? title : `${title} ${version}`);
  const blocks = sectionsOf(changes).flatMap(({ title, topics }) => [
    `## ${title}`,
    ...topics.flatMap(([places, sentences]) => [
      `### ${markdownText(places)}`,
      sentences.map((sentence) => `- ${markdownText(sentence)}`).join("\n"),
    ]),
  ]);
  return `${[`# From ${named(before)} to ${named(after)}`, summaryOf(changes), ...blocks].join("\n\n")}\n`;
}

function markdownText(text: string): string {
  return printable(text)
    .trim()
    .replace(/[\\`*_[\]<>&|~#$@]|^[-+]/g, "\\$&")
    .replace(/^(\d+)([.)])/, "$1\\$2");
}

function summaryOf(changes: readonly Change[]): string {
  if (changes.length === 0) return "No changes.";
  const breaks = changes.filter(({ breaking }) => breaking).length;
  return `${countOf(changes.length, "change")}, ${breaks === 0 ? "none" : breaks} breaking.`;
}

/** A change to a field or a component is said once, under all the messages that have it. */
function sectionsOf(changes: readonly Change[]): Section[] {
  return [...groupBy(changes, ({ breaking }) => breaking)].map(([breaking, own]) => {
    const alike = groupBy(own, ({ part, from, message }) => `${part} ${from} ${message}`).values();
    const topics = [...groupBy(alike, placesOf)].map(
      ([places, groups]) => [places, groups.map(([change]) => change!.message)] as const,
    );
    return { breaking, title: breaking ? "Breaking" : "Not breaking", topics };
  });
}

function placesOf(changes: readonly Change[]): string {
  const { part, from } = changes[0]!;
  if (part === "dictionary" || part === "session") return PARTS[part];
  const names = changes.map(({ name, type }) => (type === null ? name : `${name} (${type})`));
  return `${part === "header" ? PARTS.header : names.join(", ")}, ${SENDERS[from]}`;
}
