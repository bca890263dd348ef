import { type TradingDay, standardRole } from "../../../src/fix/order-rules.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type FixSource, rowsOf } from "../../source/fix-source.js";
import { locate, locateKey } from "../../source/location.js";
import type { SourceMessageOrders, SourceOrders } from "../../source/order-source.js";
import type { FieldTable, Writable } from "../fix/field-table.js";
import type { Member, Message } from "../fix/fix-model.js";
import { proseOf } from "../prose.js";
import { fixVocabulary } from "../rules/vocabulary.js";
import { ALWAYS, echoRules, refersToRules } from "./agreement.js";
import { type Context, needsRole, readersOf } from "./context.js";
import type { DictionaryOrders, HistoryRule, MessageOrders } from "./history-model.js";
import { listedRules, todayRules } from "./listed-rules.js";
import { meaningRules, tradeRules } from "./meanings.js";
import { uniqueRules } from "./unique.js";

interface Surroundings {
  readonly fields: FieldTable;
  readonly diagnostics: Diagnostics;
  readonly headerMembers: Readonly<Record<Message["from"], readonly Member[]>>;
}

/** Gives each message its rules with history. `undefined` where the dictionary has none. */
export function resolveHistory(
  source: FixSource,
  messages: readonly Writable<Message>[],
  { fields, diagnostics, headerMembers }: Surroundings,
): DictionaryOrders | undefined {
  const sources = sourcesByClass(source);
  if (source.orders == null && sources.size === 0) return undefined;
  const general = source.orders ?? {};
  const roleOf = ({ name, msgType }: Message): Context["role"] => sources.get(name)?.role ?? standardRole(msgType);
  const orderMembers = messages.flatMap((message) => (roleOf(message) === "order" ? message.members : []));
  const tools = { vocabulary: fixVocabulary(fields), diagnostics };
  const contexts = messages.map((message) => ({
    ...tools,
    ...readersOf(message, headerMembers[message.from], orderMembers, tools),
    message,
    role: roleOf(message),
  }));
  const unique = uniqueRules(general, contexts);
  for (const context of contexts) {
    const orders = messageOrders(context, general, sources.get(context.message.name) ?? {}, unique.rules.get(context)!);
    if (orders !== undefined) context.message.orders = orders;
  }
  return { ...proseOf(general), day: dayOf(general, diagnostics), unique: unique.scopes };
}

/** A message whose members differ by sender is two classes. */
function sourcesByClass({ messages }: FixSource): Map<string, SourceMessageOrders> {
  const rows = rowsOf(messages);
  const isDefined = (name: string): boolean => rows.some(([other]) => other === name);
  return new Map(
    rows.flatMap(([name, { orders, venueName }]) => {
      if (orders == null) return [];
      const twin = venueName ?? `Venue${name}`;
      return (isDefined(twin) ? [name] : [name, twin]).map((className) => [className, orders] as const);
    }),
  );
}

function messageOrders(
  context: Context,
  general: SourceOrders,
  own: SourceMessageOrders,
  unique: readonly HistoryRule[],
): MessageOrders | undefined {
  const { role, message } = context;
  const { refersTo, echoes, alwaysEchoes } = own;
  const trade = tradeRules(context, general, own);
  const refers = refersTo != null && needsRole(context, "refersTo", locateKey(own, "refersTo"), "replace", "cancel");
  const echoKey = echoes != null ? "echoes" : alwaysEchoes != null ? "alwaysEchoes" : undefined;
  const echoing =
    echoKey !== undefined && needsRole(context, echoKey, locateKey(own, echoKey), "report", "cancelReject");
  const rules = [
    ...(role === standardRole(message.msgType) ? [] : [roleRule(role)]),
    ...unique,
    ...todayRules(context, own.today ?? []),
    ...(refers ? refersToRules(context, refersTo) : []),
    ...(echoing ? echoRules(context, own, ALWAYS) : []),
    ...(own.rules ?? []).flatMap((rule) => listedRules(context, rule)),
    ...meaningRules(context, general, own),
    ...trade.rules,
  ];
  const statesAgreement = echoing || (refersTo?.same ?? refersTo?.mayChange) !== undefined;
  if (rules.length === 0 && !statesAgreement) return undefined;
  return { role, rules, statesAgreement, removesOmitted: refersTo?.omitted === "removed", trade: trade.tags };
}

const ROLES: Readonly<Record<Context["role"], string>> = {
  order: "enters an order",
  replace: "replaces an order",
  cancel: "cancels an order",
  massCancel: "cancels many orders",
  report: "reports on an order",
  cancelReject: "refuses a cancel or a replace",
  tradeReport: "reports a trade",
  tradeReportAck: "answers a trade report",
  none: "changes no order and no trade",
};

function roleRule(role: Context["role"]): HistoryRule {
  return { kind: "setting", value: role, member: undefined, text: `It ${ROLES[role]}` };
}

function dayOf({ day }: SourceOrders, diagnostics: Diagnostics): TradingDay | undefined {
  if (day == null) return undefined;
  const { timeZone, start } = day;
  try {
    new Intl.DateTimeFormat("en-US", { timeZone });
  } catch {
    const hint = 'Write a name such as "America/New_York".';
    diagnostics.error(locate(day, "timeZone"), "invalid-value", `There is no time zone "${timeZone}".`, hint);
  }
  return start === undefined ? { timeZone } : { timeZone, start };
}

export function describeDay(day: TradingDay | undefined): string {
  return day === undefined ? "00:00 in UTC" : `${day.start ?? "00:00"} in ${day.timeZone}`;
}

/** What is said of orders as a whole, and so with no message. */
export function ordersInEnglish(orders: DictionaryOrders | undefined): string[] {
  if (orders === undefined) return [];
  const { day, doc, notes, errata } = orders;
  return [
    ...(doc === undefined ? [] : [doc]),
    ...(day === undefined ? [] : [`The trading day starts at ${describeDay(day)}.`]),
    ...notes.map((note) => `Not checked: ${note}`),
    ...errata.map((erratum) => `Erratum: ${erratum}`),
  ];
}
