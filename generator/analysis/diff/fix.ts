import { unknownTagsOf } from "../../../src/fix/policy.js";
import type { Sender } from "../../../src/fix/policy.js";
import type { FixDictionary, Message } from "../../model/fix/fix-model.js";
import { groupBy } from "../../source/group-by.js";
import { usualSender } from "../../source/usual-senders.js";
import {
  type Change,
  type Finding,
  HARMLESS,
  INCOMPATIBLE,
  NARROWS,
  type Versions,
  WIDENS,
  finding,
  judge,
  mapVersions,
  noteFindings,
  settingFindings,
} from "./change.js";
import { historyFindings, tradingDayFindings } from "./history.js";
import { type ComparedGroups, type Side, layoutFindings } from "./layouts.js";
import { pairLayouts, selectedValues } from "./message-pairs.js";
import { fieldFindings, renaming } from "./names.js";
import { policyFindings } from "./policy.js";

export function diffFix(dictionaries: Versions<FixDictionary>, senders: readonly Sender[]): Change[] {
  const session = [
    ...tradingDayFindings(dictionaries),
    ...policyFindings(mapVersions(dictionaries, ({ policy }) => policy)),
    ...noteFindings(
      "The session",
      mapVersions(dictionaries, ({ policyProse }) => policyProse.notes),
    ),
  ];
  return [
    ...judge([...wireFindings(dictionaries), ...fieldFindings(dictionaries)], { part: "dictionary", from: "both" }),
    ...judge(session, { part: "session", from: "both" }),
    ...senders.flatMap((from) => judge(headerFindings(dictionaries, from), { part: "header", from })),
    ...senders.flatMap((from) => messageChanges(dictionaries, from)),
  ];
}

/** Whether the dictionary names no sender for any message, as is so for all QuickFIX XML. */
export function isUndirected({ messages }: FixDictionary): boolean {
  return messages.every(({ from }) => from === "both");
}

function wireFindings(dictionaries: Versions<FixDictionary>): Finding[] {
  const isGuess = dictionaries.before.beginStringAssumed || dictionaries.after.beginStringAssumed;
  const versions = mapVersions(dictionaries, ({ beginString }) => beginString);
  return [
    ...settingFindings("setting-changed", isGuess ? HARMLESS : INCOMPATIBLE, "BeginString (8)", versions),
    ...settingFindings(
      "setting-changed",
      INCOMPATIBLE,
      "The encoding",
      mapVersions(dictionaries, ({ encoding }) => encoding),
    ),
  ];
}

function headerFindings(dictionaries: Versions<FixDictionary>, sender: Sender): Finding[] {
  return layoutFindings(
    mapVersions(dictionaries, ({ headers, policy }) => ({
      layouts: [headers[sender]],
      header: headers[sender],
      keepsUnknownTags: unknownTagsOf(policy, sender) === "keep",
      selected: () => [],
    })),
    new Map(),
  );
}

function messageChanges(dictionaries: Versions<FixDictionary>, sender: Sender): Change[] {
  const compared: ComparedGroups = new Map();
  const undirected = mapVersions(dictionaries, isUndirected);
  const byType = mapVersions(dictionaries, ({ messages }) =>
    groupBy(
      messages.filter(({ from }) => from === sender || from === "both"),
      ({ msgType }) => msgType,
    ),
  );
  return [...new Set([...byType.after.keys(), ...byType.before.keys()])].flatMap((type) => {
    const layouts = mapVersions(byType, (messages) => messages.get(type) ?? []);
    const isStated =
      (!undirected.before && layouts.before.length > 0) || (!undirected.after && layouts.after.length > 0);
    if (!isStated && (usualSender(type) ?? sender) !== sender) return [];
    const { pairs, added, removed } = pairLayouts(layouts);
    const at = ({ name }: Message, findings: Finding[]): Change[] =>
      judge(findings, { part: "message", from: sender, type, name });
    return [
      ...added.flatMap((message) =>
        at(message, [finding("message-added", WIDENS, arrival(message, dictionaries.before, sender))]),
      ),
      ...removed.flatMap((message) => at(message, [departure(message, dictionaries.after, sender, undirected.before)])),
      ...pairs.flatMap((pair) => at(pair.after, messageFindings(pair, layouts, dictionaries, sender, compared))),
    ];
  });
}

function hasForOtherSide({ messages }: FixDictionary, { msgType, name }: Message, sender: Sender): boolean {
  return messages.some(
    (other) => other.msgType === msgType && other.name === name && other.from !== sender && other.from !== "both",
  );
}

function arrival(message: Message, before: FixDictionary, sender: Sender): string {
  return hasForOtherSide(before, message, sender) ? `The ${sender} may now send this message` : "This message is new";
}

function departure(message: Message, after: FixDictionary, sender: Sender, wasUndirected: boolean): Finding {
  if (!hasForOtherSide(after, message, sender)) return finding("message-removed", INCOMPATIBLE, "This message is gone");
  return finding(
    "message-removed",
    wasUndirected ? NARROWS : INCOMPATIBLE,
    `The ${sender} no longer sends this message`,
  );
}

function messageFindings(
  pair: Versions<Message>,
  siblings: Versions<readonly Message[]>,
  dictionaries: Versions<FixDictionary>,
  sender: Sender,
  compared: ComparedGroups,
): Finding[] {
  const sideOf = (version: keyof Versions<unknown>): Side => ({
    layouts: [pair[version]],
    header: dictionaries[version].headers[sender],
    keepsUnknownTags: (pair[version].unknownTags ?? unknownTagsOf(dictionaries[version].policy, sender)) === "keep",
    selected: (tag) => selectedValues(siblings[version], tag),
  });
  const sides = { before: sideOf("before"), after: sideOf("after") };
  const tolerance = mapVersions(sides, ({ keepsUnknownTags }) => (keepsUnknownTags ? "kept" : "rejected"));
  return [
    ...renaming(
      "This message",
      mapVersions(pair, ({ name }) => name),
    ),
    ...(pair.before.unknownTags === pair.after.unknownTags
      ? []
      : settingFindings(
          "setting-changed",
          sides.after.keepsUnknownTags ? WIDENS : NARROWS,
          "An unknown tag",
          tolerance,
        )),
    ...layoutFindings(sides, compared),
    ...historyFindings(pair),
    ...noteFindings(
      "This message",
      mapVersions(pair, ({ notes }) => notes),
    ),
  ];
}
