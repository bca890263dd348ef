// The body of a message's check against history.
import type { Member, Reference } from "../../../model/fix/fix-model.js";
import type { Agreement, Case, HistoryRule } from "../../../model/history/history-model.js";
import type { Outcome } from "../../../model/rules/logic.js";
import { type Target, conditionCode, ifLines } from "../condition-code.js";
import { bracketed, indented } from "../module.js";
import { quote } from "../quote.js";
import { wireLiteral } from "./value-code.js";

/** Indentation that the lines will get, which counts towards their width. */
const MARGIN = "      ";

export function historyCheckLines(rules: readonly HistoryRule[]): string[] {
  const lines = rules.map((rule) => ruleLines(rule));
  const needsOrder = (code: readonly string[]): boolean => uses("order", code.join("\n"));
  const ofOrder = lines.filter(needsOrder).flat();
  return [
    ...lines.filter((code) => !needsOrder(code)).flat(),
    ...(ofOrder.length === 0 ? [] : ["const { order } = history;", "if (order === undefined) return;", ...ofOrder]),
  ];
}

/** The parameters up to the last that the code uses. One that it skips gets an underscore. */
export function parametersOf(names: readonly string[], code: string): string {
  const last = names.findLastIndex((name) => uses(name, code));
  return names
    .slice(0, last + 1)
    .map((name) => (uses(name, code) ? name : `_${name}`))
    .join(", ");
}

function uses(variable: string, code: string): boolean {
  return new RegExp(`(?<![\\w.])${variable}(?:\\??\\.|\\[)`).test(code.replace(/"(?:[^"\\]|\\.)*"/g, '""'));
}

export function testOf(outcome: Outcome, object: string): string {
  return testsOf(outcome, false, object).join(" && ") || "true";
}

function testsOf(outcome: Outcome, negated: boolean, object: string): string[] {
  if (typeof outcome === "boolean") return outcome === negated ? ["false"] : [];
  const target: Target = {
    runtime: "fix",
    object,
    isUntyped: object !== "message",
    outer: () => "message",
    header: "header",
    msgType: "message.msgType",
    value: ({ field }, wire) => wireLiteral(field, wire),
  };
  return conditionCode(outcome, negated, target);
}

function caseTests({ when, ifOrder }: Case): string[] {
  return [...testsOf(when, false, "message"), ...testsOf(ifOrder, false, "order")];
}

function outsideTests({ when, ifOrder }: Case): string[] {
  const ways = [testsOf(when, true, "message"), testsOf(ifOrder, true, "order")].filter(
    (tests) => !tests.includes("false"),
  );
  if (ways.some((tests) => tests.length === 0)) return [];
  return ways.length < 2 ? (ways[0] ?? ["false"]) : [`(${ways.map((tests) => tests.join(" && ")).join(" || ")})`];
}

function call(method: string, ...args: (string | number)[]): string[] {
  return bracketed(`${MARGIN}history.${method}(`, args.map(String), ");").trimStart().split("\n");
}

function guarded(tests: readonly string[], body: readonly string[]): string[] {
  if (tests.includes("false")) return [];
  return tests.length === 0 ? [...body] : ifLines(tests, body);
}

function access({ member, scope }: Reference): string {
  return scope === "header" ? `header[${quote(member.property)}]` : `message.${member.property}`;
}

function withDefault(value: string, { field, default: wire }: Member): string {
  return wire === undefined ? value : `${value} ?? ${wireLiteral(field, wire)}`;
}

function ruleLines(rule: HistoryRule): string[] {
  const text = quote(rule.text);
  switch (rule.kind) {
    case "unique":
      return guarded(testsOf(rule.when, false, "message"), uniqueLines(rule, rule.groups, "message"));
    case "open":
      return call("isOpen", text);
    case "latest":
      return call("isLatest", text);
    case "today":
      return call("isToday", rule.ref.member.field.tag, access(rule.ref), text);
    case "same":
    case "echo":
      return agreementLines(rule, text);
    case "must":
      return guarded([...caseTests(rule), ...testsOf(rule.expect, true, "message")], call("broken", rule.tag, text));
    case "meaning":
    case "ourSide":
    case "setting":
      return [];
  }
}

function uniqueLines(rule: HistoryRule & { kind: "unique" }, groups: readonly Member[], object: string): string[] {
  const [group, ...inner] = groups;
  const { field, property } = rule.member!;
  if (group === undefined)
    return call("unique", field.tag, `${object}.${property}`, rule.pool, quote(rule.within), quote(rule.text));
  const entry = `entry${inner.length === 0 ? "" : inner.length + 1}`;
  return [
    `for (const ${entry} of ${object}.${group.property} ?? []) {`,
    ...indented(uniqueLines(rule, inner, entry)),
    "}",
  ];
}

function agreementLines(rule: Agreement, text: string): string[] {
  const { kind, ref, ofOrder, isAlwaysGiven, unless } = rule;
  const [value, ordered] = [access(ref), `order[${quote(ofOrder.property)}]`];
  const tests = [...caseTests(rule), ...(unless === undefined ? [] : outsideTests(unless))];
  const method = kind === "same" ? (isAlwaysGiven ? "repeats" : "same") : isAlwaysGiven ? "alwaysEchoes" : "echoes";
  const values = [
    isAlwaysGiven ? withDefault(value, ref.member) : value,
    // A report need not return a default that the order did not send.
    method === "alwaysEchoes" ? ordered : withDefault(ordered, ofOrder),
  ];
  return guarded(tests, call(method, ref.member.field.tag, ...values, text));
}
