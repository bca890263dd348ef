import type { Problem } from "../../../src/fix/problem.js";
import { countOf, listOf } from "../../../src/text/wording.js";
import type { LogDecoder, LoggedMessage } from "./log-decoder.js";
import { type Row, explain, located } from "./rows.js";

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
const FRAMING_TAGS: readonly (number | undefined)[] = [8, 9, 10];

/** A message for a person: a heading, a line for each field with its problems below it, and a blank line. */
export function toText(decoder: LogDecoder, message: LoggedMessage, style: Style): string {
  const { rows, otherProblems } = explain(decoder, message);
  const width = Math.min(
    WIDEST_LABEL,
    rows.reduce((widest, row) => Math.max(widest, labelOf(row).length), 0),
  );
  const lines = [style.heading(style.escape(headingOf(message)))];
  for (const row of rows) {
    const tag = style.faint(String(row.tag ?? "").padStart(TAG_WIDTH));
    const meaning = row.meaning === undefined ? "" : ` ${style.faint(`(${row.meaning})`)}`;
    lines.push(`${tag}  ${style.escape(labelOf(row).padEnd(width))}  ${style.escape(row.value)}${meaning}`);
    const indent = TAG_WIDTH + 2 + 2 * row.depth;
    for (const problem of row.problems) lines.push(problemLine(problem.message, indent, style));
  }
  const unframed = otherProblems.filter(isMissingFrame);
  if (unframed.length > 0) {
    const tags = listOf(
      unframed.map(({ tag }) => String(tag)),
      "and",
    );
    lines.push(
      problemLine(
        `The line lacks ${unframed.length === 1 ? "tag" : "tags"} ${tags}; its fields are shown as they are`,
        2,
        style,
      ),
    );
  }
  for (const problem of otherProblems)
    if (!isMissingFrame(problem)) lines.push(problemLine(located(problem), 2, style));
  return `${lines.join("\n")}\n\n`;
}

function headingOf({ line, layout, msgType, problems }: LoggedMessage): string {
  const type = msgType === undefined ? "" : ` (35=${msgType})`;
  const verdict = problems.length === 0 ? "" : `, ${countOf(problems.length, "problem")}`;
  return `Line ${line}: ${layout?.kind ?? "Unknown message"}${type}${verdict}`;
}

function labelOf({ name, depth, startsEntry }: Row): string {
  return (startsEntry ? `${"  ".repeat(depth - 1)}- ` : "  ".repeat(depth)) + (name ?? "?");
}

function isMissingFrame({ reason, tag }: Problem): boolean {
  return reason === "required-tag-missing" && FRAMING_TAGS.includes(tag);
}

function problemLine(words: string, indent: number, style: Style): string {
  return " ".repeat(indent) + style.problem(`! ${style.escape(words)}`);
}
