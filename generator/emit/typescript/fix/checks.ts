// The body of a layout's `check`: presence, and the rules as code.
import { isNumber } from "../../../source/field-types.js";
import type { Comparison, Condition, Layout, Reference, Rule } from "../../../model/fix/fix-model.js";
import { groupBy } from "../../../source/group-by.js";
import { referencesOf } from "../../../model/rules/logic.js";
import { bracketed, indented } from "../module.js";
import { LINE_WIDTH, literal, quote } from "../quote.js";
import type { Subject } from "./codec.js";
import { valueExpression, wireLiteral } from "./value-code.js";

const OPERATORS: Readonly<Record<Comparison, string>> = { equals: "===", min: ">=", max: "<=", above: ">", below: "<" };

interface Context {
  /** The variables that hold the entries being tested, innermost first, and last the layout's own object. */
  readonly objects: readonly string[];
  /** A value compared twice would be narrowed by the first test, and the compiler might refuse the second. */
  readonly isComparedOnce: (ref: Reference) => boolean;
}

export function checkLines({ members, rules }: Layout, subject: Subject): string[] {
  const { object, table } = subject;
  return [
    ...members.flatMap(({ property, required }) =>
      required ? [`if (${object}.${property} === undefined) report.missing(${table}.${property});`] : [],
    ),
    ...rules.flatMap((rule) => ruleLines(rule, subject)),
    ...members.flatMap(({ property, group }) =>
      group === undefined
        ? []
        : [`if (${object}.${property} !== undefined) report.entries(${table}.${property}, ${object}.${property});`],
    ),
  ];
}

function ruleLines({ when, expect, member, reason, text }: Rule, { object, table }: Subject): string[] {
  const refs = [...referencesOf(when), ...referencesOf(expect)];
  const uses = groupBy(refs, (ref) => ref.member);
  const isComparedOnce = (ref: Reference): boolean => uses.get(ref.member)?.length === 1;
  const context = { objects: [object], isComparedOnce };
  const tests = [
    ...(refs.some(({ scope }) => scope === "header") ? ["report.header !== undefined"] : []),
    ...conjuncts(when, false, context),
    ...conjuncts(expect, true, context),
  ];
  const oneLine = `if (${tests.join(" && ")}) {`;
  const opening =
    oneLine.length + 2 <= LINE_WIDTH ? [oneLine] : ["if (", ...indented(tests.join(" &&\n").split("\n")), ") {"];
  const report = bracketed(
    "    report.broken(",
    [quote(reason), `${table}.${member.property}`, quote(text)],
    ");",
  ).trimStart();
  return [...opening, ...indented(report.split("\n")), "}"];
}

/** Expressions that must all be true, each safe to join with `&&`. */
function conjuncts(condition: Condition | undefined, negated: boolean, context: Context): string[] {
  if (condition === undefined) return [];
  if (condition.kind === "not") return conjuncts(condition.of, !negated, context);
  if (!("of" in condition)) return [test(condition, negated, context)];
  if ((condition.kind === "all") !== negated) return condition.of.flatMap((part) => conjuncts(part, negated, context));
  const alternatives = condition.of.map((part) => conjuncts(part, negated, context));
  return [`(${alternatives.map((parts) => (parts.length === 1 ? parts[0] : `(${parts.join(" && ")})`)).join(" || ")})`];
}

function test(condition: Exclude<Condition, { of: unknown }>, negated: boolean, context: Context): string {
  const call = (name: string, ...args: string[]): string => `${negated ? "!" : ""}fix.${name}(${args.join(", ")})`;
  const compared = (comparison: string): string => (negated ? `!(${comparison})` : comparison);
  if (condition.kind === "msgType") return call("isOneOf", "report.msgType", ...condition.values.map(quote));
  if (condition.kind === "count") {
    const { refs, min, max } = condition;
    const count = `fix.countPresent(${refs.map((ref) => access(ref, context)).join(", ")})`;
    if (max >= refs.length) return `${count} ${negated ? "<" : ">="} ${min}`;
    return min === 0 ? `${count} ${negated ? ">" : "<="} ${max}` : `${count} ${negated ? "!==" : "==="} ${min}`;
  }
  const { ref } = condition;
  const { member } = ref;
  const value = access(ref, context);
  const isOwn = ref.scope === context.objects.length - 1;
  // Only the enums of a layout's own members are imported.
  const written = (wire: string): string => (isOwn ? valueExpression(member, wire) : wireLiteral(member.field, wire));
  switch (condition.kind) {
    case "present":
      return `${value} ${negated ? "===" : "!=="} undefined`;
    case "is": {
      const { values } = condition;
      if (member.field.format === "decimal") return call("equalsOneOf", value, ...values.map(quote));
      const isPlain =
        values.length === 1 && isOwn && context.isComparedOnce(ref) && (member.values?.includes(values[0]!) ?? true);
      return isPlain
        ? `${value} ${negated ? "!==" : "==="} ${written(values[0]!)}`
        : call("isOneOf", value, ...values.map(written));
    }
    case "contains":
      return call("contains", value, ...condition.values.map(written));
    case "within":
      return call(member.group === undefined ? "isWithin" : "hasCountWithin", value, literal(condition.limits));
    case "compare": {
      const order = `fix.${isNumber(member.field.format) ? "compare" : "compareText"}(${value}, ${access(condition.other, context)})`;
      return compared(`${order} ${OPERATORS[condition.comparison]} 0`);
    }
    case "entry": {
      const item = `item${context.objects.length === 1 ? "" : context.objects.length}`;
      const tests = conjuncts(condition.where, false, {
        objects: [item, ...context.objects],
        isComparedOnce: () => false,
      });
      const usesItem = referencesOf(condition.where).some(({ scope }) => scope === 0);
      return call("hasEntry", value, `(${usesItem ? item : ""}) => ${tests.join(" && ")}`);
    }
  }
}

function access({ member: { property }, scope }: Reference, { objects }: Context): string {
  const own = objects.length - 1;
  if (scope === own) return `${objects[own]}.${property}`;
  if (scope === "header") return `report.header?.[${quote(property)}]`;
  return `${scope < own ? objects[scope] : `report.outer(${scope - own})`}[${quote(property)}]`;
}
