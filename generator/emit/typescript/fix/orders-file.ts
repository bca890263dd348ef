// The rules with history, as the tables and functions that the order engine calls.
import { standardRole } from "../../../../src/fix/order-rules.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import type { HistoryRule } from "../../../model/history/history-model.js";
import { type Part, importOf, indented } from "../module.js";
import { literal, propertyKey } from "../quote.js";
import { historyCheckLines, parametersOf, testOf } from "./history-checks.js";
import { RUNTIME_IMPORT } from "./layout-code.js";

export function ordersFile({ messages, orders }: FixDictionary): Part[] {
  const ruled = messages.filter((message) => message.orders !== undefined);
  const { day, unique } = orders!;
  return [
    [RUNTIME_IMPORT, ...ruled.flatMap(({ name }) => importOf([`type ${name}`], `./messages/${name}.js`))].join("\n"),
    ...ruled.map((message) =>
      [
        `const of${message.name} = fix.defineOrderRules<${message.name}>({`,
        ...indented(propertyLines(message)),
        "});",
      ].join("\n"),
    ),
    [
      "/** The rules that span messages, for `venuec/orders`. */",
      "export const orders: fix.OrderRules = {",
      ...indented([
        ...(day === undefined ? [] : [`day: ${literal(day)},`]),
        ...(Object.keys(unique).length === 0 ? [] : [`unique: ${literal(unique)},`]),
        ...block(
          "messages: {",
          ruled.map(({ name }) => `${propertyKey(name)}: of${name},`),
          "},",
          true,
        ),
      ]),
      "};",
    ].join("\n"),
  ];
}

function block(open: string, lines: readonly string[], close: string, isNeeded = false): string[] {
  if (lines.length === 0) return isNeeded ? [open + close] : [];
  return [open, ...indented(lines), close];
}

function propertyLines({ orders, msgType }: Message): string[] {
  const { role, rules, statesAgreement, removesOmitted, trade } = orders!;
  const meanings = rules.filter((rule): rule is HistoryRule & { kind: "meaning" } => rule.kind === "meaning");
  const alike = meanings.find((rule) => rule.alike !== undefined)?.alike;
  const data = {
    role: role === standardRole(msgType) ? undefined : role,
    statesAgreement: statesAgreement || undefined,
    removesOmitted: removesOmitted || undefined,
    cancelsAlike: alike?.map(({ property }) => property),
    trade: trade !== undefined && Object.keys(trade).length > 0 ? trade : undefined,
  };
  const checks = historyCheckLines(rules);
  return [
    ...Object.entries(data).flatMap(([key, value]) => (value === undefined ? [] : [`${key}: ${literal(value)},`])),
    ...rules.flatMap((rule) =>
      rule.kind === "ourSide" ? [`isOurSide: ${arrow(["entry"], testOf(rule.when, "entry"))},`] : [],
    ),
    ...block(
      "is: {",
      meanings.map(({ name, when }) => `${name}: ${arrow(["message", "header"], testOf(when, "message"))},`),
      "},",
    ),
    ...block(`check(${parametersOf(["history", "message", "header"], checks.join("\n"))}) {`, checks, "},"),
  ];
}

function arrow(parameters: readonly string[], body: string): string {
  return `(${parametersOf(parameters, body)}) => ${body}`;
}
