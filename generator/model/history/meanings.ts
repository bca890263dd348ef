// What the values of a venue's messages mean to the engine and the simulator.
import type { Meaning, OrderRole, TradeTags } from "../../../src/fix/order-rules.js";
import { MsgType, Tag } from "../../../src/fix/tags.js";
import { listOf } from "../../../src/text/wording.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import type { ConditionMeaning, SourceMessageOrders, SourceOrders, SourceTrade } from "../../source/order-source.js";
import { memberWithTag } from "../fix/walk.js";
import { labelOf, membersLabel } from "../rules/labels.js";
import type { Outcome } from "../rules/logic.js";
import { type Context, caseClause, conditionAt, needsRole } from "./context.js";
import type { HistoryRule } from "./history-model.js";
import { pathTo } from "./unique.js";

const OF_TRADES: readonly OrderRole[] = ["report", "tradeReport"];
const OF_ANSWERS: readonly OrderRole[] = ["tradeReport", "tradeReportAck"];

/** The roles that each is for, and its sentence, in which `%` stands where "never" goes. */
const MEANINGS: Readonly<Record<ConditionMeaning, readonly [readonly OrderRole[], string]>> = {
  market: [["order"], "The order %trades at the market"],
  immediate: [["order"], "What does not trade at once is %canceled"],
  allOrNone: [["order"], "The order %has to trade whole"],
  overnight: [["order", "report"], "The order %outlives the trading day"],
  byLegs: [["order", "report"], "The order %trades leg by leg, in other symbols than its own,"],
  fill: [OF_TRADES, "It %reports a trade"],
  bust: [OF_TRADES, "It %busts a trade"],
  correction: [OF_TRADES, "It %corrects a trade"],
  status: [["report"], "It %restates what is known, with no news,"],
  canceled: [["report"], "It %tells that the order is canceled"],
  leg: [OF_TRADES, "It %tells of one leg"],
  runningTotal: [["report"], "Its status and quantities are %those of the order as it stands"],
  rejected: [OF_ANSWERS, "It %refuses a trade report"],
  pending: [OF_ANSWERS, "It %leaves a trade report pending"],
};

const TRADE_PARTS = {
  id: "id",
  side: "side",
  quantity: "quantity",
  price: "price",
  symbol: "instrument",
  legSymbol: "instrument of each leg",
  legSide: "side of each leg",
  legQuantity: "quantity of each leg",
  legPrice: "price of each leg",
} as const;

function meaning(name: Meaning, when: Outcome, sentence: string): HistoryRule & { kind: "meaning" } {
  const text = sentence.replace("%", when === false ? "never " : "") + caseClause({ when, ifOrder: true });
  return { kind: "meaning", name, when, member: undefined, text: text.replace(/,$/, "") };
}

export function meaningRules(context: Context, general: SourceOrders, own: SourceMessageOrders): HistoryRule[] {
  const stated = (Object.keys(MEANINGS) as ConditionMeaning[]).flatMap((name) => {
    const [roles, sentence] = MEANINGS[name];
    const applies =
      own[name] == null
        ? general[name] != null && roles.includes(context.role)
        : needsRole(context, name, locateKey(own, name), ...roles);
    const source: SourceOrders = own[name] == null ? general : own;
    return applies ? [meaning(name, conditionAt(context.shared, source, name), sentence)] : [];
  });
  return [...stated, ...disconnectRules(context, general), ...sweepRules(context, own)];
}

function disconnectRules({ message, role, shared }: Context, { cancelOnDisconnect }: SourceOrders): HistoryRule[] {
  if (!cancelOnDisconnect) return [];
  const stated = cancelOnDisconnect === true ? {} : cancelOnDisconnect;
  if (message.msgType === MsgType.Logon && message.from !== "venue" && stated.logon !== undefined)
    return [meaning("cancelOnDisconnect", conditionAt(shared, stated, "logon"), "It %asks for cancel on disconnect")];
  if (role !== "order") return [];
  const sentence = `${stated.logon === undefined ? "The" : "If the Logon asks for it, the"} order is %canceled on disconnect`;
  return [meaning("cancelOnDisconnect", conditionAt(shared, stated, "order"), sentence)];
}

function sweepRules(context: Context, own: SourceMessageOrders): HistoryRule[] {
  return (["massCancel", "cancelsEarlier"] as const).flatMap((name) => {
    const source = own[name];
    const roles: OrderRole[] = name === "massCancel" ? ["cancel", "massCancel"] : ["order"];
    if (source == null || !needsRole(context, name, locateKey(own, name), ...roles)) return [];
    const { same = [] } = source;
    const alike = same.flatMap((field, index) => context.own.reference(field, locate(same, index))?.member ?? []);
    const which = alike.length === 0 ? "" : ` that has its ${membersLabel(alike, "and")}`;
    const sentence = `It %cancels every ${name === "massCancel" ? "open" : "earlier"} order${which}`;
    return [{ ...meaning(name, conditionAt(context.own, source, "if"), sentence), alike }];
  });
}

export function tradeRules(
  context: Context,
  general: SourceOrders,
  own: SourceMessageOrders,
): { tags: TradeTags | undefined; rules: HistoryRule[] } {
  const roles: OrderRole[] = [...OF_TRADES, "tradeReportAck"];
  const isOwn = own.trade != null;
  const applies = isOwn ? needsRole(context, "trade", locateKey(own, "trade"), ...roles) : roles.includes(context.role);
  const source = applies ? (own.trade ?? general.trade) : undefined;
  if (source == null) return { tags: undefined, rules: [] };
  const tags: { -readonly [Key in keyof TradeTags]: TradeTags[Key] } = {};
  const rules: HistoryRule[] = [];
  const note = (value: unknown, text: string): void =>
    void rules.push({ kind: "setting", value, member: undefined, text });
  for (const part of Object.keys(TRADE_PARTS) as (keyof typeof TRADE_PARTS)[]) {
    const field = source[part] == null ? undefined : fieldIn(context, source[part], locate(source, part), isOwn);
    if (field === undefined) continue;
    tags[part] = field.tag;
    note([part, field.tag], `The ${TRADE_PARTS[part]} of a trade is ${field.label}`);
  }
  const pairs = Object.entries(source.refersBy ?? {}).flatMap(([name, ofTrade]) => {
    const at = locateKey(source.refersBy!, name);
    const [from, to] = [fieldIn(context, name, at, false), fieldIn(context, ofTrade, at, false)];
    return to === undefined ? [] : [{ from: from ?? { tag: context.vocabulary.tagOf(name) ?? 0, label: name }, to }];
  });
  if (pairs.length > 0) {
    tags.refersBy = pairs.map(({ from, to }) => [from.tag, to.tag]);
    const ways = pairs.map(({ from, to }) =>
      from.tag === to.tag ? `its ${to.label}` : `its ${to.label} in ${from.label}`,
    );
    note(tags.refersBy, `A bust or a correction names the trade by ${listOf(ways, "or")}`);
  }
  return { tags, rules: [...rules, ...ourSideRules(context, source)] };
}

function ourSideRules({ message, shared }: Context, source: SourceTrade): HistoryRule[] {
  const member = memberWithTag(message.members, Tag.NoSides);
  const inEntry = member && source.ourSide != null && shared.inside({ member, scope: 0 }, locate(source, "ourSide"));
  if (!inEntry) return [];
  const when = conditionAt(inEntry, source, "ourSide");
  return [
    { kind: "ourSide", when, member, text: `Our side is the entry${caseClause({ when, ifOrder: true }, "in which")}` },
  ];
}

/** A field at any depth. One that the message lacks is an error only where `isNeeded`. */
function fieldIn(
  context: Context,
  name: string,
  at: Location,
  isNeeded: boolean,
): { tag: number; label: string } | undefined {
  const field = pathTo(context.message.members, context.vocabulary.tagOf(name))?.at(-1)?.field;
  if (field === undefined) (isNeeded ? context.own : context.shared).reference(name, at);
  return field && { tag: field.tag, label: labelOf(field) };
}
