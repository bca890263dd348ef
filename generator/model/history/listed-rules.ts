// "today", and the rules that a message lists under "orders".
import { Tag } from "../../../src/fix/tags.js";
import { locate } from "../../source/location.js";
import type { SourceHistoryRule } from "../../source/order-source.js";
import { describeDemand } from "../rules/english.js";
import { labelOf } from "../rules/labels.js";
import { referencesOf } from "../rules/references.js";
import { echoRules } from "./agreement.js";
import { type Context, caseClause, conditionAt, describeCase } from "./context.js";
import type { HistoryRule } from "./history-model.js";

export function todayRules({ own, diagnostics }: Context, names: readonly string[]): HistoryRule[] {
  return names.flatMap((name, index): HistoryRule[] => {
    const ref = own.reference(name, locate(names, index));
    if (ref === undefined) return [];
    const { member } = ref;
    const { format } = member.field;
    if (!/^date$|timestamp$/i.test(format)) {
      diagnostics.error(locate(names, index), "invalid-rule", `${name} is neither a date nor a timestamp.`);
      return [];
    }
    return [{ kind: "today", ref, member, text: `${labelOf(member.field)} must be of the current trading day` }];
  });
}

export function listedRules(context: Context, source: SourceHistoryRule): HistoryRule[] {
  const given = {
    when: conditionAt(context.own, source, "if"),
    ifOrder: conditionAt(context.order, source, "ifOrder"),
  };
  const expect = conditionAt(context.own, source, "must");
  if (source.must === undefined && source.echoes === undefined && source.alwaysEchoes === undefined)
    context.diagnostics.error(locate(source), "invalid-rule", 'A rule needs "must", "echoes" or "alwaysEchoes".');
  const echoes = echoRules(context, source, given);
  if (given.when === false || given.ifOrder === false) return [];
  if (expect === true) return echoes;
  const named = [expect, given.when].flatMap((part) => (typeof part === "boolean" ? [] : referencesOf(part)));
  const member = named[0]?.member;
  const text =
    expect === false ? `It is not allowed that ${describeCase(given)}` : describeDemand(expect) + caseClause(given);
  return [...echoes, { kind: "must", tag: member?.field.tag ?? Tag.MsgType, expect, ...given, member, text }];
}
