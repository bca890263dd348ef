import { listOf } from "../../../../src/text/wording.js";
import { labelOf, valuesLabel } from "../../../model/rules/english.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import type { Example } from "../example.js";
import { DIRECTIONS, type Link, type Menu, type Page, mergedProse } from "../page.js";
import { layoutPath, sectionPath } from "../paths.js";
import type { Table } from "./tables.js";

export interface MessageLink extends Link {
  readonly direction: string;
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

export function messageLink(id: string, { name, msgType, from, doc }: Message): MessageLink {
  return { label: name, href: layoutPath(id, name), code: msgType, direction: DIRECTIONS[from], from, doc };
}

export function messagePage({ id, messages }: FixDictionary, content: MessageContent, menu: Menu): Page {
  const { message, table, example, comparisonHref } = content;
  const link = messageLink(id, message);
  const marks = message.select.map(
    ({ member: { field }, values }) => `${labelOf(field)} is ${valuesLabel(field, values)}`,
  );
  const view = {
    ...link,
    prose: mergedProse(message),
    isSession: message.category === "session",
    selectedBy: listOf(marks, "and"),
    siblings: messages
      .filter((other) => other !== message && other.msgType === message.msgType)
      .map((other) => messageLink(id, other)),
    unknownTags: message.unknownTags && UNKNOWN_TAGS[message.unknownTags],
    headerHref: sectionPath(id, "header"),
    comparisonHref,
    table,
    historyRules: message.orders?.rules.map(({ text }) => text),
    example: typeof example === "string" ? undefined : example,
    noExample: typeof example === "string" ? example : undefined,
  };
  return { path: link.href, template: "message", title: message.name, menu, view };
}
