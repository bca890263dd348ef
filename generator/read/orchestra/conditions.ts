import { isDecimalText } from "../../../src/text/decimal.js";
import { isNumber } from "../../source/field-types.js";
import type { SourceCondition } from "../../source/fix-source.js";
import { type OrchestraField, codeNamed, valueOf } from "./fields.js";
import { type Expression, Inexpressible, type Operand, type Operator, type Path, parseScore } from "./score.js";

/** The names that an expression can use. Each throws `Inexpressible` for one that is not there. */
export interface Names {
  /** A group's name gives its count. */
  field(name: string): OrchestraField;
  /** Those of an entry of the group. */
  inside(group: string): Names;
  isCount(field: OrchestraField): boolean;
}

const BOUNDS = { "<": "below", "<=": "max", ">": "above", ">=": "min" } as const;
const MIRRORED = { "==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<=" } as const;

/** @throws {Inexpressible} */
export function conditionOf(text: string, names: Names): SourceCondition {
  return translate(parseScore(text), names);
}

export function anyOf(conditions: readonly SourceCondition[]): SourceCondition | undefined {
  if (conditions.length < 2) return conditions[0];
  const tests = conditions.flatMap((condition) => Object.entries(condition));
  const [name] = tests[0]!;
  const isValues = (test: unknown): boolean => [test].flat().every((value) => typeof value === "string");
  // `A == x || A == y` is one test, which generated code can turn into a type.
  const isOneField = tests.length === conditions.length && tests.every(([key, test]) => key === name && isValues(test));
  return isOneField ? { [name]: tests.flatMap(([, test]) => test) } : { any: conditions };
}

function allOf(conditions: readonly SourceCondition[]): SourceCondition {
  const tests = conditions.flatMap((condition) => Object.entries(condition));
  return new Set(tests.map(([key]) => key)).size === tests.length ? Object.fromEntries(tests) : { all: conditions };
}

function translate(expression: Expression, names: Names): SourceCondition {
  switch (expression.kind) {
    case "all":
      return allOf(expression.of.map((part) => translate(part, names)));
    case "any":
      return anyOf(expression.of.map((part) => translate(part, names)))!;
    case "not":
      return { not: translate(expression.of, names) };
    case "exists":
      return testOf(expression.path, names, () => ({ present: true }));
    case "in":
      return testOf(expression.left, names, (field, scope) => expression.of.map((item) => wireOf(field, item, scope)));
    case "compare": {
      const { left, operator, right } = expression;
      return left.kind === "path"
        ? comparison(left, operator, right, names)
        : comparison(right, MIRRORED[operator], left, names);
    }
  }
}

function testOf(
  operand: Operand,
  names: Names,
  test: (field: OrchestraField, scope: Names) => unknown,
): SourceCondition {
  if (operand.kind !== "path") throw new Inexpressible("it tests no field");
  const { name, entry } = operand;
  const scope = entry === undefined ? names : names.inside(entry.group);
  const field = scope.field(name);
  const own = { [field.name]: test(field, scope) };
  return entry === undefined
    ? own
    : { [names.field(entry.group).name]: { contains: allOf([translate(entry.where, scope), own]) } };
}

function comparison(left: Operand, operator: Operator, right: Operand, names: Names): SourceCondition {
  return testOf(left, names, (field, scope) => {
    if (right.kind === "path" && !(isEquality(operator) && codeNamed(field, right.name))) {
      if (operator === "!=") throw new Inexpressible("it asks whether two fields differ");
      return { [operator === "==" ? "equals" : BOUNDS[operator]]: { field: comparable(field, right, scope) } };
    }
    if (operator === "==") return wireOf(field, right, scope);
    if (operator === "!=") return { not: wireOf(field, right, scope) };
    if (right.kind === "literal" && isDecimalText(right.text) && isNumber(field.format))
      return { [BOUNDS[operator]]: right.text };
    throw new Inexpressible(`it orders ${field.name} by something other than a number`);
  });
}

function isEquality(operator: Operator): boolean {
  return operator === "==" || operator === "!=";
}

function comparable(field: OrchestraField, path: Path, names: Names): string {
  const other = path.entry === undefined ? names.field(path.name) : undefined;
  if (other && isNumber(other.format) === isNumber(field.format) && !names.isCount(field) && !names.isCount(other))
    return other.name;
  throw new Inexpressible(`${field.name} cannot be compared with ${path.name}`);
}

function wireOf(field: OrchestraField, operand: Operand, names: Names): string | number {
  const text = operand.kind === "path" ? operand.name : operand.text;
  const wire = operand.kind === "literal" ? valueOf(field, text) : codeNamed(field, text);
  if (wire === undefined) throw new Inexpressible(`${field.name} has no value "${text}"`);
  return names.isCount(field) ? Number(wire) : wire;
}
