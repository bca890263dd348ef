import type { Problem } from "../../../src/fix/problem.js";
import { countOf, listOf } from "../../../src/text/wording.js";
import type { Unreadable } from "./find/found.js";
import { MAX_SHOWN_FIELDS } from "./log-decoder.js";
import type { LoggedMessage, Verdict } from "./logged-message.js";
import { type Row, explain, located } from "./rows.js";
import { ENVELOPE_TAGS } from "./wire-fields.js";

/** How text reaches a terminal. */
export interface Style {
  /** Makes a log's control characters harmless. */
  readonly escape: (text: string) => string;
  readonly heading: (text: string) => string;
  readonly faint: (text: string) => string;
  readonly problem: (text: string) => string;
}

const TAG_WIDTH = 7;
const WIDEST_LABEL = 40;
const LONGEST_VALUE = 1 << 16;

/** A message for a person: a heading, a line for each field with its problems below it, and a blank line. */
export function toText(message: LoggedMessage, style: Style): string {
  const { rows, otherProblems } = explain(message);
  const width = Math.min(
    WIDEST_LABEL,
    rows.reduce((widest, row) => Math.max(widest, labelOf(row).length), 0),
  );
  const lines = [style.heading(style.escape(headingOf(message)))];
  for (const row of rows) {
    const tag = style.faint(String(row.tag ?? "").padStart(TAG_WIDTH));
    const meaning = row.meaning === undefined ? "" : ` ${style.faint(`(${row.meaning})`)}`;
    lines.push(`${tag}  ${style.escape(labelOf(row).padEnd(width))}  ${style.escape(shortened(row.value))}${meaning}`);
    const indent = TAG_WIDTH + 2 + 2 * row.depth;
    for (const problem of row.problems) lines.push(problemLine(problem.message, indent, style));
  }
  if (rows.length === MAX_SHOWN_FIELDS)
    lines.push(style.faint(`  … Only the first ${MAX_SHOWN_FIELDS} fields are shown.`));
  const last = [...frameLacking(otherProblems), ...otherProblems.filter((each) => !isMissingFrame(each)).map(located)];
  for (const words of last.slice(0, MAX_SHOWN_FIELDS)) lines.push(problemLine(words, 2, style));
  if (message.otherwise !== undefined) lines.push(...doubtLines(message.otherwise).map(style.escape));
  return `${lines.join("\n")}\n\n`;
}

export function unreadableText(stretch: Unreadable): string {
  return `${placeOf(stretch)} ${stretch.endsReading ? "is where reading stopped" : "cannot be read"}: ${stretch.cause}`;
}

function placeOf({ source, line }: Unreadable | LoggedMessage): string {
  return source === undefined ? `Line ${line}` : `${source}, line ${line}`;
}

function headingOf(message: LoggedMessage): string {
  const { layout, msgType, problems } = message;
  const type = msgType === undefined ? "" : ` (35=${shortened(msgType)})`;
  const verdict = problems.length === 0 ? "" : `, ${countOf(problems.length, "problem")}`;
  return `${placeOf(message)}: ${layout?.kind ?? "Unknown message"}${type}${verdict}`;
}

function shortened(value: string): string {
  const rest = value.length - LONGEST_VALUE;
  return rest <= 0 ? value : `${value.slice(0, LONGEST_VALUE)}… and ${countOf(rest, "more character")}`;
}

function frameLacking(problems: readonly Problem[]): string[] {
  const tags = problems.filter(isMissingFrame).map(({ tag }) => String(tag));
  if (tags.length === 0) return [];
  return [
    `The line lacks ${tags.length === 1 ? "tag" : "tags"} ${listOf(tags, "and")}; its fields are shown as they are`,
  ];
}

function doubtLines({ from, layout, problems }: Verdict): string[] {
  const verdict = `it is ${layout!.kind} with ${countOf(problems.length, "problem")}`;
  return [
    `  ? Nothing tells who sent it. If the ${from} did, ${verdict}:`,
    ...problems.slice(0, MAX_SHOWN_FIELDS).map((problem) => `    ${located(problem)}`),
  ];
}

function labelOf({ name, depth, startsEntry }: Row): string {
  return (startsEntry ? `${"  ".repeat(depth - 1)}- ` : "  ".repeat(depth)) + (name ?? "?");
}

function isMissingFrame({ reason, tag }: Problem): boolean {
  return reason === "required-tag-missing" && ENVELOPE_TAGS.includes(tag);
}

function problemLine(words: string, indent: number, style: Style): string {
  return " ".repeat(indent) + style.problem(`! ${style.escape(words)}`);
}
