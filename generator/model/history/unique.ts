// "unique": ids that are not used twice.
import type { IdScope } from "../../../src/fix/order-rules.js";
import { MsgType, Tag } from "../../../src/fix/tags.js";
import { locate, locateKey } from "../../source/location.js";
import type { SourceOrders, SourceUnique } from "../../source/order-source.js";
import type { Member } from "../fix/fix-model.js";
import { labelOf } from "../rules/labels.js";
import { type Context, caseClause, conditionAt } from "./context.js";
import type { HistoryRule } from "./history-model.js";

const DEMANDS: Readonly<Record<IdScope, string>> = {
  open: "must differ from that of every open order",
  session: "must be unique until the sequence numbers start again",
  day: "must be unique within the trading day",
  week: "must be unique within the week",
  ever: "must never be used twice",
};

/** The engine keeps these itself, to know a repeat and to find an order. */
const KEPT_BY_ENGINE: readonly number[] = [Tag.ExecID, Tag.OrderID];
const REQUESTS: readonly string[] = ["order", "replace", "cancel", "massCancel"];

export interface UniqueRules {
  readonly scopes: Record<number, IdScope | false>;
  readonly rules: Map<Context, HistoryRule[]>;
}

export function uniqueRules({ unique }: SourceOrders, contexts: readonly Context[]): UniqueRules {
  const found: UniqueRules = { scopes: {}, rules: new Map(contexts.map((context) => [context, []])) };
  const [any] = contexts;
  for (const [name, given] of Object.entries(unique ?? {})) {
    if (given === null || any === undefined) continue;
    const at = locateKey(unique!, name);
    const tag = any.vocabulary.tagOf(name);
    if (tag === undefined) {
      any.shared.reference(name, at);
      continue;
    }
    const stated = typeof given === "object" ? given : given && { within: given };
    if (tag === Tag.ClOrdID || KEPT_BY_ENGINE.includes(tag)) found.scopes[tag] = stated && stated.within;
    if (stated === false) continue;
    if (stated.within === "open" && tag !== Tag.ClOrdID && tag !== Tag.OrderID)
      any.diagnostics.error(at, "invalid-rule", '"open" is a scope for ClOrdID and OrderID alone.');
    const makers = makersOf(tag, stated, contexts);
    if (makers.length === 0)
      any.diagnostics.warning(at, "invalid-rule", `No message makes a ${name}, so this rule does nothing.`);
    for (const context of makers) found.rules.get(context)!.push(ruleOf(context, tag, stated));
  }
  return found;
}

/** The messages that give the id a new value, as against those that repeat one. */
function makersOf(tag: number, stated: SourceUnique, contexts: readonly Context[]): Context[] {
  const holders = contexts.filter(({ message }) => pathTo(message.members, tag) !== undefined);
  if (stated.in !== undefined) {
    return stated.in.flatMap((name, index) => {
      const holder = holders.find(({ message }) => message.name === name);
      const hint = { name, among: () => holders.map(({ message }) => message.name) };
      if (holder === undefined)
        contexts[0]!.diagnostics.error(
          locate(stated.in!, index),
          "unknown-message",
          `No message ${name} has this field.`,
          hint,
        );
      return holder ?? [];
    });
  }
  if (tag === Tag.ClOrdID) return holders.filter(({ role }) => REQUESTS.includes(role));
  if (tag === Tag.OrderID) return holders.filter(({ role }) => role === "report");
  if (tag === Tag.ExecID)
    return holders.filter(
      ({ role, message }) => role === "report" || message.msgType === MsgType.TradeCaptureReportAck,
    );
  if (tag === Tag.TradeReportID) return holders.filter(({ role }) => role === "tradeReport");
  const ofClient = holders.filter(({ message, role }) => message.from !== "venue" && role !== "report");
  return ofClient.length > 0 ? ofClient : holders;
}

function ruleOf(context: Context, tag: number, stated: SourceUnique): HistoryRule {
  const path = pathTo(context.message.members, tag)!;
  const member = path.at(-1)!;
  const { within } = stated;
  const subject = `${labelOf(member.field)} ${DEMANDS[within]}`;
  if (context.role === "report" && KEPT_BY_ENGINE.includes(tag))
    return { kind: "setting", value: [tag, within], member, text: subject };
  const when = conditionAt(context.shared, stated, "if");
  if (stated.with !== undefined) context.shared.reference(stated.with, locate(stated, "with"));
  const pool = stated.with === undefined ? tag : (context.vocabulary.tagOf(stated.with) ?? tag);
  const text = `${subject}${pool === tag ? "" : `, also among the values of ${stated.with}`}${caseClause({ when, ifOrder: true })}`;
  return { kind: "unique", groups: path.slice(0, -1), pool, within, when, member, text };
}

/** The groups that lead to a field, and then the field. */
export function pathTo(members: readonly Member[], tag: number | undefined): Member[] | undefined {
  const own = members.find(({ field }) => field.tag === tag);
  if (own !== undefined) return [own];
  for (const member of members) {
    const inner = member.group && pathTo(member.group.members, tag);
    if (inner !== undefined) return [member, ...inner];
  }
  return undefined;
}
