import type { Placement } from "../../../../../src/fix/field.js";
import type { Layout } from "../../../../../src/fix/layout.js";
import type { Problem } from "../../../../../src/fix/problem.js";
import { Tag } from "../../../../../src/fix/tags.js";
import { fromUtf8 } from "../../../../../src/records/source.js";
import { quoteValue } from "../../../../../src/text/wording.js";
import type { LoggedMessage } from "../../../logs/logged-message.js";
import { type Row, explain } from "../../../logs/rows.js";
import { fieldPath, layoutPath } from "../../paths.js";
import type { Card } from "./card.js";

type ShownRow = Omit<Row, "value"> & { readonly value: string | undefined };

/** A paste is UTF-8 whatever the dictionary's encoding, as is the dash that a mail editor puts in. */
export function readable(text: string): string {
  return /[\x80-\xff]/.test(text) ? (fromUtf8(text) ?? text) : text;
}

export function messageCard(message: LoggedMessage, withPage: ReadonlySet<number>): Card {
  const { layout, decoder, otherwise } = message;
  const { id } = decoder.venue;
  const { rows, otherProblems } = explain(message);
  const wordsOf = (problem: Problem, value = ""): string =>
    problem.message.replace(quoteValue(value), () => quoteValue(readable(value))) + entryOf(message, problem);
  const doubt = otherwise && (otherwise.problems.map((problem) => wordsOf(problem)).join("; ") || "it is valid");
  return {
    // The standard has no pages at all.
    href: layout && withPage.size > 0 ? layoutPath(id, layout.kind) : undefined,
    code: message.msgType && `35=${message.msgType}`,
    problems: otherProblems.filter((problem) => !isMissing(problem)).map((problem) => wordsOf(problem)),
    remarks: otherwise
      ? [`Nothing tells who sent it. As the ${otherwise.from}'s ${otherwise.layout!.kind}: ${doubt}.`]
      : [],
    source: rows.flatMap(({ tag, value, problems }) => [
      { text: readable(tag === undefined ? value : `${tag}=${value}`), isFaulty: problems.length > 0 },
      { text: "|", isFaulty: false },
    ]),
    placeHeading: "Tag",
    fields: withMissing(message, rows, otherProblems.filter(isMissing)).map(({ tag, name, problems, ...row }) => ({
      ...row,
      value: row.value && readable(row.value),
      place: String(tag ?? ""),
      name: name ?? (tag === undefined ? "Not a field" : "Unknown tag"),
      href: tag !== undefined && withPage.has(tag) ? fieldPath(id, tag) : undefined,
      problems: problems.map((problem) => wordsOf(problem, row.value)),
    })),
  };
}

function isMissing({ reason, tag }: Problem): boolean {
  return reason === "required-tag-missing" && tag !== undefined;
}

/** The groups that a problem lies in, outermost first. */
function groupsOf(message: LoggedMessage, { path }: Problem): { tag: number; name: string; index: number }[] {
  let layout: Layout | undefined = path.startsWith("header.") ? message.decoder.headersOf(message)[0] : message.layout;
  return [...path.matchAll(/([^.]+)\[(\d+)\]/g)].flatMap(([, property, index]) => {
    const field = layout?.byProperty(property!);
    layout = field?.entry;
    return field?.entry === undefined ? [] : [{ tag: field.tag, name: field.spec.name, index: Number(index) }];
  });
}

function entryOf(message: LoggedMessage, problem: Problem): string {
  return groupsOf(message, problem)
    .reverse()
    .map(({ tag, name, index }) => `, in entry ${index + 1} of ${name} (${tag})`)
    .join("");
}

/** Gives each missing field a row where the layout has it, or at the end of the entry that lacks it. */
function withMissing(message: LoggedMessage, rows: readonly Row[], missing: readonly Problem[]): ShownRow[] {
  const { decoder, layout } = message;
  const known = [...decoder.headersOf(message)[0]!.fields, ...(layout?.fields ?? [])];
  const placed = (...placements: Placement[]): number[] =>
    known.filter(({ placement }) => placements.includes(placement)).map(({ tag }) => tag);
  const opening = [Tag.BeginString, Tag.BodyLength, Tag.MsgType];
  const order = [...opening, ...placed("header", "either"), ...placed("body"), ...placed("trailer"), Tag.CheckSum];
  const ranks = rows.map(({ tag, depth }) => (depth === 0 ? order.indexOf(tag ?? 0) : -1));
  const added = missing.map((problem) => {
    const { tag } = problem;
    const groups = groupsOf(message, problem);
    const [rank, depth] = [order.indexOf(tag!), groups.length];
    const before = depth > 0 ? endOfEntry(rows, groups) : ranks.findIndex((other) => other > rank);
    const name = decoder.glossary.names.get(tag!);
    const row = { tag, name, value: undefined, meaning: undefined, depth, startsEntry: false, problems: [problem] };
    return { at: before < 0 ? rows.length : before, rank, row };
  });
  return [...added, ...rows.map((row, at) => ({ at, rank: order.length, row }))]
    .sort((a, b) => a.at - b.at || a.rank - b.rank)
    .map(({ row }) => row);
}

function endOfEntry(rows: readonly Row[], groups: readonly { tag: number; index: number }[]): number {
  const after = (from: number, test: (row: Row) => boolean): number =>
    rows.findIndex((row, at) => at > from && test(row));
  let start = -1;
  for (const [level, { tag, index }] of groups.entries()) {
    start = after(start - 1, (row) => row.tag === tag);
    for (let entry = 0; entry <= index; entry++)
      start = after(start, (row) => row.startsEntry && row.depth === level + 1);
  }
  return after(start, ({ depth, startsEntry }) => depth < groups.length || (startsEntry && depth === groups.length));
}
