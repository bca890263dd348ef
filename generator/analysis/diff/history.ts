// Rules with history are compared by structure: no single message shows whether two of them agree.
import type { FixDictionary, Member, Message } from "../../model/fix/fix-model.js";
import type { HistoryRule } from "../../model/history/history-model.js";
import { describeDay } from "../../model/history/resolve-history.js";
import { isNode } from "../../model/merge.js";
import {
  type Effect,
  type Finding,
  INCOMPATIBLE,
  NARROWS,
  type Versions,
  WIDENS,
  finding,
  mapVersions,
  noteFindings,
  settingFindings,
} from "./change.js";

export function tradingDayFindings(dictionaries: Versions<FixDictionary>): Finding[] {
  const days = mapVersions(dictionaries, ({ orders }) => describeDay(orders?.day));
  return [
    ...settingFindings("setting-changed", INCOMPATIBLE, "The start of the trading day", days),
    ...noteFindings(
      "The handling of orders",
      mapVersions(dictionaries, ({ orders }) => orders?.notes ?? []),
    ),
  ];
}

export function historyFindings(pair: Versions<Message>): Finding[] {
  const { before, after } = mapVersions(
    pair,
    ({ orders }) => new Map(orders?.rules.map((rule) => [identityOf(rule), rule])),
  );
  const only = (rules: typeof before, others: typeof before): HistoryRule[] =>
    [...rules].flatMap(([identity, rule]) => (others.has(identity) ? [] : [rule]));
  return [
    ...only(after, before).map((rule) => findingOf(rule, "rule-added", NARROWS, "New rule")),
    ...only(before, after).map((rule) => findingOf(rule, "rule-removed", WIDENS, "No longer a rule")),
  ];
}

function findingOf(
  { kind, text, member }: HistoryRule,
  change: Finding["kind"],
  effect: Effect,
  label: string,
): Finding {
  // A meaning neither allows nor forbids, but a program that relied on the old one goes wrong.
  const isMeaning = kind === "meaning" || kind === "ourSide" || (kind === "setting" && member === undefined);
  return {
    ...finding(change, isMeaning ? INCOMPATIBLE : effect, `${label}: ${text}`),
    ...(member && { field: member.field }),
  };
}

/** By tags and wire values, so that a new name is no new rule. */
function identityOf(rule: HistoryRule): string {
  return JSON.stringify({ ...rule, text: undefined }, (key, value: unknown) =>
    key === "patternDemand"
      ? undefined
      : isNode(value) && "property" in value
        ? (value as unknown as Member).field.tag
        : value,
  );
}
