import { MsgType } from "../../../../src/fix/tags.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import type { GeneratedCode } from "../example.js";
import { type Chapter, DIRECTIONS, type Menu, type Page, mergedProse } from "../page.js";
import { decoderLink, layoutPath, sectionPath } from "../paths.js";
import type { CodecNotes, SearchEntry } from "../script-data.js";
import type { Comparisons } from "./comparisons.js";
import { exampleOf } from "./example.js";
import { type FieldView, type Placed, fieldEntries, fieldPages, fieldViews, usesIn } from "./field-pages.js";
import { type MessageContent, type MessageLink, messageLink, messagePage, statesDirections } from "./message-page.js";
import { sessionEntries, sessionPage } from "./session-page.js";
import { type Part, Tables } from "./tables.js";

/** With more messages than this, the many pages of fields and parts leave their list out. */
const LONGEST_REPEATED_MENU = 60;

export function fixChapter(dictionary: FixDictionary, code: GeneratedCode, comparisons: Comparisons): Chapter {
  const { id, messages } = dictionary;
  const tables = new Tables(dictionary);
  const headers = headerTables(dictionary, tables);
  const contents = messages.map((message) => ({
    message,
    table: tables.of(message),
    example: exampleOf(dictionary, message, code),
    comparisonHref: comparisons.hrefOf(message.msgType),
  }));
  const placed: Placed[] = [
    ...headers,
    ...contents.map(({ message, table }) => {
      const link = messageLink(dictionary, message);
      return { ...link, remark: link.direction ?? `35=${message.msgType}`, table };
    }),
    ...tables.parts.map((part) => ({ ...part, remark: part.kind })),
  ];
  const fields = fieldViews(dictionary, placed);
  const menu = menuOf(dictionary);
  const shortMenu = messages.length > LONGEST_REPEATED_MENU ? { ...menu, lists: [] } : menu;
  return {
    pages: [
      overviewPage(dictionary, fields.length, menu),
      sessionPage(dictionary, menu),
      { path: sectionPath(id, "header"), template: "header", title: "Header and trailer", menu, view: { headers } },
      ...contents.map((content) => messagePage(dictionary, content, menu)),
      ...partPages(tables.parts, placed, shortMenu),
      ...fieldPages(id, fields, menu, shortMenu),
    ],
    entries: [
      ...messages.map((message) => messageEntry(id, message)),
      ...fieldEntries(id, fields),
      ...sessionEntries(dictionary),
    ],
    notes: notesOf(dictionary, fields, contents),
    warnings: contents.flatMap(({ example }) => (typeof example === "string" ? [example] : [])),
  };
}

function headerTables({ id, headers }: FixDictionary, tables: Tables): Placed[] {
  const page = { label: "Header and trailer", href: sectionPath(id, "header") };
  if (headers.client === headers.venue) return [{ ...page, remark: "Every message", table: tables.of(headers.client) }];
  return (["client", "venue"] as const).map((from) => ({
    ...page,
    remark: DIRECTIONS[from],
    table: tables.of(headers[from], `${from}-tag`),
  }));
}

function messageLists(dictionary: FixDictionary): { heading: string; links: MessageLink[] }[] {
  const { messages } = dictionary;
  const list = (heading: string, category: Message["category"]): { heading: string; links: MessageLink[] } => ({
    heading,
    links: messages
      .filter((message) => message.category === category)
      .map((message) => messageLink(dictionary, message)),
  });
  return [list("Application messages", "application"), list("Session messages", "session")].filter(
    ({ links }) => links.length > 0,
  );
}

function menuOf(dictionary: FixDictionary): Menu {
  const { id, title } = dictionary;
  const sections = [
    { label: "Overview", href: sectionPath(id, "index") },
    { label: "Session rules", href: sectionPath(id, "session") },
    { label: "Header and trailer", href: sectionPath(id, "header") },
    { label: "Fields", href: sectionPath(id, "fields") },
    { label: "Decode a log", href: decoderLink(id) },
  ];
  return { id, title, sections, lists: messageLists(dictionary) };
}

function overviewPage(dictionary: FixDictionary, fieldCount: number, menu: Menu): Page {
  const { id, title, version, beginString, messages } = dictionary;
  const facts = [
    { term: "Protocol", text: beginString },
    ...(version === undefined ? [] : [{ term: "Version", text: version }]),
    { term: "Messages", text: messages.length },
    { term: "Fields", text: fieldCount },
  ];
  const view = {
    prose: mergedProse(dictionary),
    facts,
    lists: menu.lists,
    hasDirections: statesDirections(dictionary),
    sequences: [],
  };
  return { path: sectionPath(id, "index"), template: "overview", title, menu, view };
}

function partPages(parts: readonly Part[], placed: readonly Placed[], menu: Menu): Page[] {
  const uses = groupBy(usesIn(placed), ({ row }) => row.part?.href);
  return parts.map(({ href, label, kind, table }) => ({
    path: href,
    template: "part",
    title: label,
    menu,
    view: { kind, table, uses: uses.get(href) },
  }));
}

function messageEntry(venue: string, { name, msgType, doc }: Message): SearchEntry {
  return { kind: "message", venue, name, code: `35=${msgType}`, owner: "", href: layoutPath(venue, name), doc };
}

export function notesWithoutPages(dictionary: FixDictionary, code: GeneratedCode): CodecNotes {
  const orders = dictionary.messages.filter(({ msgType }) => msgType === MsgType.NewOrderSingle);
  return notesOf(
    dictionary,
    [],
    orders.map((message) => ({ message, example: exampleOf(dictionary, message, code) })),
  );
}

function notesOf(
  { fields }: FixDictionary,
  shown: readonly FieldView[],
  contents: readonly Pick<MessageContent, "message" | "example">[],
): CodecNotes {
  const withPage = new Set(shown.map(({ field }) => field.tag));
  const application = contents.filter(({ message }) => message.category === "application");
  const examples = (application.length > 0 ? application : contents).flatMap(({ example }) =>
    typeof example === "string" ? [] : [example.input],
  );
  return {
    protocol: "fix",
    example: examples.slice(0, 2).join("\n"),
    fields: [...fields.values()].map(({ tag, name, secret, lengthField }) => ({
      tag,
      name,
      secret,
      lengthField: lengthField && { tag: lengthField.tag },
      hasPage: withPage.has(tag),
    })),
  };
}
