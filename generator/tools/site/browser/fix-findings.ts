import type { Placement } from "../../../../src/fix/field.js";
import type { Sender } from "../../../../src/fix/policy.js";
import type { Problem } from "../../../../src/fix/problem.js";
import type { Venue } from "../../../../src/fix/venue.js";
import { LogDecoder } from "../../logs/log-decoder.js";
import { LogReader } from "../../logs/log-reader.js";
import type { LoggedMessage } from "../../logs/logged-message.js";
import { type Row, explain, located } from "../../logs/rows.js";
import { unreadableText } from "../../logs/text-view.js";
import { fieldPath, layoutPath } from "../paths.js";
import type { FieldNote } from "../script-data.js";
import { type Card, type Findings, drawCard } from "./findings.js";

export function findMessages(
  venue: Venue,
  fields: readonly FieldNote[],
  text: string,
  from: Sender | undefined,
): Findings {
  const withPage = new Set(fields.filter(({ hasPage }) => hasPage).map(({ tag }) => tag));
  const reader = new LogReader(new LogDecoder(venue, { from }, fields));
  const entries = [...reader.push(text), ...reader.end()];
  const found = entries
    .filter((entry) => entry.kind === "message")
    .map((message) => ({
      problemCount: message.problems.length,
      draw: () => drawCard(cardOf(venue.id, withPage, message)),
    }));
  const remarks = entries.filter((entry) => entry.kind === "unreadable").map(unreadableText);
  return { noun: "message", found, remarks };
}

function cardOf(id: string, withPage: ReadonlySet<number>, message: LoggedMessage): Card {
  const { line, layout, msgType, problems } = message;
  const { rows, otherProblems } = explain(message);
  const all = withMissing(message, rows, otherProblems.filter(isMissing));
  return {
    line,
    name: layout?.kind ?? "Unknown message",
    href: layout && layoutPath(id, layout.kind),
    code: msgType && `35=${msgType}`,
    problemCount: problems.length,
    problems: otherProblems.filter((problem) => !isMissing(problem)).map(located),
    source: rows.flatMap(({ tag, value, problems }) => [
      { text: tag === undefined ? value : `${tag}=${value}`, isFaulty: problems.length > 0 },
      { text: "|", isFaulty: false },
    ]),
    placeHeading: "Tag",
    fields: all.map(({ tag, name, problems, ...row }) => ({
      ...row,
      place: String(tag ?? ""),
      name: name ?? (tag === undefined ? "Not a field" : "Unknown tag"),
      href: tag !== undefined && withPage.has(tag) ? fieldPath(id, tag) : undefined,
      problems: problems.map((problem) => (row.value === undefined ? located(problem) : problem.message)),
    })),
  };
}

function isMissing({ reason, tag }: Problem): boolean {
  return reason === "required-tag-missing" && tag !== undefined;
}

type ShownRow = Omit<Row, "value"> & { readonly value: string | undefined };

/** Gives each missing field a row where the layout has it, or at the end of the group that lacks it. */
function withMissing(message: LoggedMessage, rows: readonly Row[], missing: readonly Problem[]): ShownRow[] {
  const { decoder, layout } = message;
  const known = [...decoder.headersOf(message)[0]!.fields, ...(layout?.fields ?? [])];
  const placed = (...placements: Placement[]): number[] =>
    known.filter(({ placement }) => placements.includes(placement)).map(({ tag }) => tag);
  const order = [8, 9, 35, ...placed("header", "either"), ...placed("body"), ...placed("trailer"), 10];
  const ranks = rows.map(({ tag, depth }) => (depth === 0 ? order.indexOf(tag ?? 0) : -1));
  const added = missing.map((problem) => {
    const { tag, path } = problem;
    const group = path.includes("[") ? layout?.byProperty(path.slice(0, path.indexOf("["))) : undefined;
    const rank = order.indexOf(group?.tag ?? tag!);
    const before = ranks.findIndex((other) => other > rank);
    const name = decoder.glossary.names.get(tag!);
    const depth = path.split("[").length - 1;
    const row = { tag, name, value: undefined, meaning: undefined, depth, startsEntry: false, problems: [problem] };
    return { at: before < 0 ? rows.length : before, rank, row };
  });
  return [...added, ...rows.map((row, at) => ({ at, rank: order.length, row }))]
    .sort((a, b) => a.at - b.at || a.rank - b.rank)
    .map(({ row }) => row);
}
