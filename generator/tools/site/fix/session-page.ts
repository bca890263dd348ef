import { listOf } from "../../../../src/text/wording.js";
import type { FixDictionary } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import { policyInEnglish } from "../../../model/fix/policy-english.js";
import { ordersInEnglish } from "../../../model/history/resolve-history.js";
import type { Menu, Page } from "../page.js";
import { sectionPath } from "../paths.js";
import { messageLink } from "./message-page.js";

const SESSION_MESSAGES = [
  ["A", "Logon"],
  ["0", "Heartbeat"],
  ["1", "TestRequest"],
  ["2", "ResendRequest"],
  ["3", "Reject"],
  ["4", "SequenceReset"],
  ["5", "Logout"],
] as const;

export function sessionPage(dictionary: FixDictionary, menu: Menu): Page {
  const { id, policy, policyProse, messages, beginString, beginStringAssumed, encoding } = dictionary;
  const exceptions = messages.filter(({ unknownTags }) => unknownTags !== undefined).map(({ name }) => name);
  const rules = [
    {
      topic: "Version",
      text: beginStringAssumed
        ? `The dictionary gives no BeginString (8). Any is read, and ${beginString} is written.`
        : `BeginString (8) is ${beginString}.`,
    },
    ...policyInEnglish(policy),
    ...(exceptions.length === 0
      ? []
      : [{ topic: "Errors", text: `On unknown tags, see also ${listOf(exceptions, "and")}.` }]),
    ...ordersInEnglish(dictionary.orders).map((text) => ({ topic: "Orders", text })),
    { topic: "Text", text: `Text is encoded as ${encoding === "utf8" ? "UTF-8" : "Latin-1"}.` },
  ];
  const topics = [...groupBy(rules, ({ topic }) => topic)].map(([topic, ofTopic]) => ({ topic, rules: ofTopic }));
  const senders = SESSION_MESSAGES.map(([code, label]) => {
    const sentBy = (sender: string): object[] =>
      messages
        .filter(({ msgType, from }) => msgType === code && (from === sender || from === "both"))
        .map((message) => messageLink(id, message));
    return { code, label, sides: [sentBy("client"), sentBy("venue")] };
  });
  const view = { prose: policyProse, topics, senders, hasTypes: true };
  return { path: sectionPath(id, "session"), template: "session", title: "Session rules", menu, view };
}
