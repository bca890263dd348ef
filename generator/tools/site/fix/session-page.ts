import type { FixDictionary } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import type { Menu, Page } from "../page.js";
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
  const { id, policyProse, messages } = dictionary;
  const senders = SESSION_MESSAGES.map(([code, label]) => {
    const sentBy = (sender: string): object[] =>
      messages
        .filter(({ msgType, from }) => msgType === code && (from === sender || from === "both"))
        .map((message) => messageLink(dictionary, message));
    return { code, label, sides: [sentBy("client"), sentBy("venue")] };
  });
  const topics = topicsOf(dictionary);
  const view = { prose: policyProse, topics, senders: statesDirections(dictionary) ? senders : [], isFix: true };
  return { path: sectionPath(id, "session"), template: "session", title: "Session rules", menu, view };
}

export function sessionEntries(dictionary: FixDictionary): SearchEntry[] {
  return topicsOf(dictionary).map(({ topic, anchor, rules }) => ({
    kind: "topic",
    venue: dictionary.id,
    name: topic,
    code: "",
    owner: "Session rules",
    href: `${sectionPath(dictionary.id, "session")}#${anchor}`,
    doc: rules.map(({ text }) => text).join(" "),
  }));
}
