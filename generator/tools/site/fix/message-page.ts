import { listOf } from "../../../../src/text/wording.js";
import { labelOf, valuesLabel } from "../../../model/rules/english.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import type { Example } from "../example.js";
import { DIRECTIONS, type Link, type Menu, type Page, mergedProse } from "../page.js";
import { layoutPath, sectionPath } from "../paths.js";
import type { Table } from "./tables.js";
import { isDemand } from "./usage.js";

export interface MessageLink extends Link {
  /** Absent where the dictionary does not say. */
  readonly direction: string | undefined;
  readonly from: Message["from"];
  readonly doc: string | undefined;
}

export interface MessageContent {
  readonly message: Message;
  readonly table: Table;
  /** Or the reason why there is none. */
  readonly example: Example | string;
  readonly comparisonHref: string | undefined;
}

const UNKNOWN_TAGS = {
  keep: "Tags that are not listed here are tolerated in this message.",
  reject: "A tag that is not listed here makes this message invalid.",
};

/** QuickFIX XML has no way to, and then "both ways" would be our claim and not the file's. */
export function statesDirections({ messages }: FixDictionary): boolean {
  return messages.some(({ from }) => from !== "both");
}

export function messageLink(dictionary: FixDictionary, { name, msgType, from, doc }: Message): MessageLink {
  const direction = statesDirections(dictionary) ? DIRECTIONS[from] : undefined;
  return { label: name, href: layoutPath(dictionary.id, name), code: msgType, direction, from, doc };
}

export function messagePage(dictionary: FixDictionary, content: MessageContent, menu: Menu): Page {
  const { id, messages } = dictionary;
  const { message, table, example, comparisonHref } = content;
  const link = messageLink(dictionary, message);
  const marks = message.select.map(
    ({ member: { field }, values }) => `${labelOf(field)} is ${valuesLabel(field, values)}`,
  );
  const history = message.orders?.rules ?? [];
  const view = {
    ...link,
    prose: mergedProse(message),
    isSession: message.category === "session",
    selectedBy: listOf(marks, "and"),
    siblings: messages
      .filter((other) => other !== message && other.msgType === message.msgType)
      .map((other) => messageLink(dictionary, other)),
    unknownTags: message.unknownTags && UNKNOWN_TAGS[message.unknownTags],
    headerHref: sectionPath(id, "header"),
    comparisonHref: comparisonHref && `${comparisonHref}#first=${encodeURIComponent(id)}`,
    table,
    historyRules: history.filter(isDemand).map(({ text }) => text),
    meanings: history.filter((rule) => !isDemand(rule)).map(({ text }) => text),
    example: typeof example === "string" ? undefined : example,
    noExample: typeof example === "string" ? example : undefined,
  };
  return { path: link.href, template: "message", title: message.name, menu, view };
}
