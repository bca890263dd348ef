import type { FixDictionary } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import { type Menu, type Page, mergedProse } from "../page.js";
import { sectionPath, topicAnchor } from "../paths.js";
import type { SearchEntry } from "../script-data.js";
import { messageLink, statesDirections } from "./message-page.js";
import { type SessionRule, sessionRules } from "./session-rules.js";

const SESSION_MESSAGES = [
  ["A", "Logon"],
  ["0", "Heartbeat"],
  ["1", "TestRequest"],
  ["2", "ResendRequest"],
  ["3", "Reject"],
  ["4", "SequenceReset"],
  ["5", "Logout"],
] as const;

function topicsOf(dictionary: FixDictionary): { topic: string; anchor: string; rules: SessionRule[] }[] {
  const topics = groupBy(sessionRules(dictionary), ({ topic }) => topic);
  return [...topics].map(([topic, rules]) => ({ topic, anchor: topicAnchor(topic), rules }));
}

export function sessionPage(dictionary: FixDictionary, menu: Menu): Page {
  const { id, policyProse, messages, orders } = dictionary;
  const senders = SESSION_MESSAGES.map(([code, label]) => {
    const sentBy = (sender: string): object[] =>
      messages
        .filter(({ msgType, from }) => msgType === code && (from === sender || from === "both"))
        .map((message) => messageLink(dictionary, message));
    return { code, label, sides: [sentBy("client"), sentBy("venue")] };
  });
  const topics = topicsOf(dictionary);
  const prose = orders === undefined ? policyProse : { ...mergedProse(policyProse, orders), doc: policyProse.doc };
  const view = { prose, topics, senders: statesDirections(dictionary) ? senders : [], isFix: true };
  return { path: sectionPath(id, "session"), template: "session", title: "Session rules", menu, view };
}

export function sessionEntries(dictionary: FixDictionary): SearchEntry[] {
  const { id, policyProse, orders } = dictionary;
  const entry = (
    name: string,
    owner: string,
    fragment: string,
    texts: readonly (string | undefined)[],
  ): SearchEntry => {
    const href = sectionPath(id, "session") + fragment;
    return { kind: "topic", venue: id, name, code: "", owner, href, doc: texts.filter(Boolean).join(" ") };
  };
  return [
    entry("Session rules", "", "", [policyProse.doc, ...policyProse.notes, ...(orders?.notes ?? [])]),
    ...topicsOf(dictionary).map(({ topic, anchor, rules }) =>
      entry(
        topic,
        "Session rules",
        `#${anchor}`,
        rules.map(({ text }) => text),
      ),
    ),
  ];
}
