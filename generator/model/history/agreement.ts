// "refersTo" and "echoes": how a request or a report must agree with its order.
import { isOfRequest } from "../../../src/fix/order-rules.js";
import { Tag } from "../../../src/fix/tags.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import type { SourceChange, SourceEchoes, SourceRefersTo } from "../../source/order-source.js";
import type { Member, Reference } from "../fix/fix-model.js";
import { memberWithTag } from "../fix/walk.js";
import { labelOf } from "../rules/labels.js";
import { allOf } from "../rules/logic.js";
import { type Context, caseClause, conditionAt } from "./context.js";
import type { Case, HistoryRule } from "./history-model.js";

export const ALWAYS: Case = { when: true, ifOrder: true };

export function refersToRules(context: Context, source: SourceRefersTo): HistoryRule[] {
  const { members } = context.message;
  const member = memberWithTag(members, Tag.OrigClOrdID);
  const isAlwaysGiven = source.omitted === "removed";
  const rules: HistoryRule[] = [];
  if (source.open === true) rules.push({ kind: "open", member: undefined, text: "The order must be open" });
  if (source.latest === true)
    rules.push({ kind: "latest", member, text: "OrigClOrdID (41) must be the order's latest ClOrdID" });
  if (source.omitted !== undefined) {
    const text = `A field that is left out ${isAlwaysGiven ? "is taken off the order" : "keeps its value"}`;
    rules.push({ kind: "setting", value: source.omitted, member: undefined, text });
  }
  for (const { ref, ofOrder, unless } of fixedFields(context, source)) {
    const demand = isAlwaysGiven ? "must repeat the order's" : "must be that of the order";
    const text = `${labelOf(ref.member.field)} ${demand}${unless === undefined ? "" : caseClause(unless, "unless")}`;
    rules.push({ kind: "same", ref, ofOrder, isAlwaysGiven, unless, ...ALWAYS, member: ref.member, text });
  }
  return rules;
}

interface Pair {
  readonly ref: Reference;
  readonly ofOrder: Member;
  readonly unless?: Case | undefined;
}

/**
 * The fields that a request may not change: those in `same`, or with `mayChange`, every other field that the order has
 * too.
 */
function fixedFields(context: Context, { same, mayChange }: SourceRefersTo): Pair[] {
  const named = (same ?? []).flatMap((name, index) => pairOf(context, name, name, locate(same!, index)) ?? []);
  const changes = new Map<Member, Case | undefined>();
  mayChange?.forEach((item, index) => {
    for (const [name, change] of typeof item === "string" ? [[item, undefined] as const] : Object.entries(item)) {
      const at = typeof item === "string" ? locate(mayChange, index) : locateKey(item, name);
      const pair = change && pairOf(context, name, name, at);
      const member = (change === undefined ? context.own.reference(name, at) : pair?.ref)?.member;
      if (member !== undefined) changes.set(member, pair && caseOf(context, pair, change!));
    }
  });
  const others = (mayChange === undefined ? [] : context.message.members).flatMap((member): Pair[] => {
    const ofOrder = memberWithTag(context.order.scope.layouts[0]!, member.field.tag);
    const unless = changes.get(member);
    const isFree = changes.has(member) ? unless === undefined : isOfRequest(member.field.tag);
    return ofOrder === undefined || isFree ? [] : [{ ref: { member, scope: 0 }, ofOrder, unless }];
  });
  const isNamed = ({ ref }: Pair): boolean => named.some((pair) => pair.ref.member === ref.member);
  return [...named, ...others.filter((pair) => !isNamed(pair))];
}

function caseOf({ own, order }: Context, { ref, ofOrder }: Pair, change: SourceChange): Case {
  const from =
    change.from === undefined || order.is({ member: ofOrder, scope: 0 }, change.from, locate(change, "from"));
  return {
    when: change.to === undefined || own.is(ref, change.to, locate(change, "to")),
    ifOrder: allOf([from, conditionAt(order, change, "ifOrder")]),
  };
}

function pairOf({ own, order }: Context, name: string, orderName: string, at: Location): Pair | undefined {
  const ref = own.reference(name, at);
  const ofOrder = ref && order.reference(orderName, at)?.member;
  return ref && ofOrder && { ref, ofOrder };
}

export function echoRules(
  context: Context,
  source: { echoes?: SourceEchoes | null; alwaysEchoes?: SourceEchoes | null },
  given: Case,
): HistoryRule[] {
  return (["echoes", "alwaysEchoes"] as const).flatMap((key) => {
    const list = source[key] ?? [];
    const pairs = list.flatMap((item, index) =>
      typeof item === "string"
        ? (pairOf(context, item, item, locate(list, index)) ?? [])
        : Object.entries(item).flatMap(([name, of]) => pairOf(context, name, of, locateKey(item, name)) ?? []),
    );
    const isAlwaysGiven = key === "alwaysEchoes";
    return pairs.map(({ ref, ofOrder }): HistoryRule => {
      const of = ofOrder.field === ref.member.field ? "that of the order" : `the order's ${labelOf(ofOrder.field)}`;
      const demand = isAlwaysGiven ? `must be present where the order has it, and be ${of}` : `must be ${of}`;
      const text = `${labelOf(ref.member.field)} ${demand}${caseClause(given)}`;
      return { kind: "echo", ref, ofOrder, isAlwaysGiven, unless: undefined, ...given, member: ref.member, text };
    });
  });
}
