import { countOf, listOf } from "../../../../src/text/wording.js";
import type { Mark, RecordFormat } from "../../../../src/records/layout.js";
import { describeColumns } from "../../../../src/records/problem.js";
import { groupBy } from "../../../source/group-by.js";
import { type RecordType, type RecordsDictionary, fieldsOf, sortingOf } from "../../../model/records/record-model.js";
import { literal } from "../../../emit/typescript/quote.js";
import type { Example, GeneratedCode } from "../example.js";
import { type Chapter, DIRECTIONS, type Link, type Menu, type Page, mergedProse } from "../page.js";
import { decoderLink, layoutPath, sectionPath } from "../paths.js";
import type { CodecNotes, SearchEntry } from "../script-data.js";
import { exampleOf } from "./example.js";
import { type RecordRow, recordRows } from "./rows.js";
import { rulerOf } from "./ruler.js";
import { sessionPage } from "./session-page.js";

interface Content {
  readonly record: RecordType;
  readonly link: Link;
  readonly rows: readonly RecordRow[];
  /** Or the reason why there is none. */
  readonly example: Example | string;
}

export function recordsChapter(dictionary: RecordsDictionary, code: GeneratedCode): Chapter {
  const { id, title, format, records } = dictionary;
  const contents = records.map((record) => {
    const { type, from } = record.framing;
    const link = { label: record.name, href: layoutPath(id, record.name), code: type?.values[0] ?? "" };
    return {
      record,
      link: { ...link, doc: record.doc, from, direction: from && DIRECTIONS[from] },
      rows: recordRows(record),
      example: exampleOf(dictionary, record, code),
    };
  });
  const sections = [
    { label: "Overview", href: sectionPath(id, "index") },
    ...(format.session === undefined ? [] : [{ label: "Session rules", href: sectionPath(id, "session") }]),
    { label: "Fields", href: sectionPath(id, "fields") },
    { label: "Decode records", href: decoderLink(id) },
  ];
  const menu = { id, title, sections, lists: [{ heading: "Records", links: contents.map(({ link }) => link) }] };
  return {
    pages: [
      overviewPage(dictionary, menu),
      ...(format.session === undefined ? [] : [sessionPage(dictionary, format.session, menu)]),
      fieldsPage(id, contents, menu),
      ...contents.map((content) => recordPage(format, content, menu)),
    ],
    entries: entriesOf(id, contents),
    notes: notesOf(contents),
    warnings: contents.flatMap(({ example }) => (typeof example === "string" ? [example] : [])),
  };
}

function overviewPage(dictionary: RecordsDictionary, menu: Menu): Page {
  const { id, title, version, format, records } = dictionary;
  const facts = [
    {
      term: "Format",
      text: format.delimiter === undefined ? "Fixed width" : `Delimited by ${literal(format.delimiter)}`,
    },
    ...(version === undefined ? [] : [{ term: "Version", text: version }]),
    { term: "Records", text: records.length },
    ...(format.delimiter === undefined ? [{ term: "Numbers padded with", text: format.padding }] : []),
  ];
  const hasDirections = records.some(({ framing }) => framing.from !== undefined);
  const view = {
    prose: mergedProse(dictionary),
    facts,
    lists: menu.lists,
    hasDirections,
    sequences: sequencesOf(records),
  };
  return { path: sectionPath(id, "index"), template: "overview", title, menu, view };
}

/** The order in which records must come. */
function sequencesOf(records: readonly RecordType[]): string[] {
  const ranked = records.filter(({ framing }) => framing.rank !== undefined);
  ranked.sort((a, b) => a.framing.rank! - b.framing.rank!);
  return [...groupBy(ranked, ({ framing }) => listOf(framing.under ?? [], "or"))].flatMap(([parent, siblings]) => {
    const steps = [...groupBy(siblings, ({ framing }) => framing.rank).values()];
    const text = steps
      .map((alike) =>
        listOf(
          alike.map(({ name }) => name),
          "and",
        ),
      )
      .join("; then ");
    return steps.length > 1 ? [`${parent === "" ? "In the file" : `Under ${parent}`}: ${text}.`] : [];
  });
}

function recordPage(format: RecordFormat, { record, link, rows, example }: Content, menu: Menu): Page {
  const isDelimited = format.delimiter !== undefined;
  const { length } = record.framing;
  const view = {
    ...link,
    prose: mergedProse(record),
    length: length === Infinity ? "Any length" : countOf(length, isDelimited ? "cell" : "column"),
    rules: framingRules(format, record),
    isDelimited,
    ruler: rulerOf(record, isDelimited, typeof example === "string" ? "" : example.wire[0]!.text),
    rows,
    example: typeof example === "string" ? undefined : example,
    noExample: typeof example === "string" ? example : undefined,
  };
  return { path: link.href, template: "record", title: record.name, menu, view };
}

function framingRules(format: RecordFormat, record: RecordType): string[] {
  const { framing, members } = record;
  const sorting = sortingOf(record);
  const { prefix, type, select = [], role, required, recordCount, maxLength, under, otherTypes } = framing;
  const held = (mark: Mark): string => `${listOf(mark.values.map(literal), "or")} in ${describeColumns(mark)}`;
  const marks = [...(type === undefined ? [] : [type]), ...select];
  const hasShortYears = fieldsOf(members).some(({ spec }) => /(?<!Y)YY(?!Y)/.test(spec.pattern ?? ""));
  return [
    prefix !== undefined && `The line starts with ${literal(prefix)}.`,
    marks.length > 0 && `The record is known by ${listOf(marks.map(held), "and")}.`,
    role !== undefined && `It is the file's ${role}${required === true ? ", and a file must have it" : ""}.`,
    otherTypes === true && "It takes each line of a type that no other record has, so that a reader can pass over it.",
    under !== undefined && `It lies under the latest ${listOf(under, "or")}.`,
    sorting !== undefined && `These records come ${sorting}.`,
    recordCount !== undefined && `${recordCount} counts the records between the header and the trailer.`,
    maxLength !== undefined && `With its optional block it runs to column ${maxLength}.`,
    format.extensible === true && "Text past its last column is tolerated.",
    hasShortYears && `A year of two digits lies between ${format.firstYear} and ${format.firstYear + 99}.`,
  ].filter((rule) => rule !== false);
}

function usesOf(contents: readonly Content[]): (Link & { row: RecordRow })[] {
  return contents.flatMap(({ link: { label, href, code = "" }, rows }) =>
    rows.map((row) => ({ label, code, href: `${href}#${row.anchor}`, row })),
  );
}

/** Fields are the same where their name, type and values are. */
function fieldsPage(id: string, contents: readonly Content[], menu: Menu): Page {
  const fields = [...groupBy(usesOf(contents), ({ row }) => JSON.stringify([row.name, row.type, row.values])).values()]
    .map((uses) => ({ ...uses[0]!.row, uses }))
    .sort((a, b) => a.name.localeCompare(b.name, "en"));
  return { path: sectionPath(id, "fields"), template: "record-fields", title: "Fields", menu, view: { fields } };
}

function entriesOf(venue: string, contents: readonly Content[]): SearchEntry[] {
  const uses = usesOf(contents);
  const values = uses.flatMap(({ href, row }) =>
    row.values.map(({ wire, name = wire }): SearchEntry => ({
      kind: "value",
      venue,
      name,
      code: wire,
      owner: row.name,
      href,
    })),
  );
  return [
    ...contents.map(({ record, link: { label, code = "", href } }): SearchEntry => ({
      kind: "record",
      venue,
      name: label,
      code,
      owner: "",
      doc: record.doc,
      href,
    })),
    ...uses.map(({ label, code, href, row }): SearchEntry => ({
      kind: "field",
      venue,
      name: row.name,
      code: "",
      owner: label,
      ownerCode: code,
      doc: row.doc,
      href,
    })),
    ...[...groupBy(values, ({ owner, code }) => JSON.stringify([owner, code])).values()].map((same) => same[0]!),
  ];
}

function notesOf(contents: readonly Content[]): CodecNotes {
  const lines = contents.flatMap(({ record, example }) =>
    typeof example === "string" || record.framing.role !== undefined ? [] : [example.input],
  );
  const enums = contents.flatMap(({ record }) =>
    fieldsOf(record.members).flatMap(({ spec, enum: named }) =>
      named === undefined ? [] : [{ record: record.name, from: spec.from, values: named.values }],
    ),
  );
  return { protocol: "records", example: lines[0] ?? "", enums };
}
