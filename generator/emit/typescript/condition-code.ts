// Conditions as expressions, for the checks of messages and of records.
import type { Condition, Member, Reference, Rule } from "../../model/fix/fix-model.js";
import { conditionKind } from "../../model/rules/conditions/index.js";
import type { Code } from "../../model/rules/kind.js";
import { operandKind } from "../../model/rules/operands/index.js";
import { operandReferences, referencesOf } from "../../model/rules/references.js";
import { groupBy } from "../../source/group-by.js";
import { indented } from "./module.js";
import { LINE_WIDTH, literal, quote } from "./quote.js";

/** How the function that holds a check reaches the runtime and the fields. */
export interface Target {
  /** The name under which the runtime is imported. */
  readonly runtime: string;
  /** The variable that holds the layout's own message, record or entry. */
  readonly object: string;
  /** Its type has no named properties. */
  readonly isUntyped?: boolean;
  /** An expression for what lies `levels` outside it. */
  outer(levels: number): string;
  /** An expression for the header, which may give `undefined`. */
  readonly header: string;
  readonly msgType: string;
  /** An expression for a field that is not simply a property of its holder. */
  access?(ref: Reference, isOwn: boolean): string | undefined;
  /** One of a member's values. `isOwn`: the member is one of the layout's own, so its enum is at hand. */
  value(member: Member, wire: string, isOwn: boolean): string;
}

/** Expressions that must all be true, each safe to join with `&&`. */
export function conditionCode(condition: Condition, negated: boolean, target: Target): string[] {
  const uses = groupBy(referencesOf(condition), ({ member }) => member);
  return codeFor(target, [], ({ member }) => uses.get(member)?.length === 1).conjuncts(condition, negated);
}

/** True of what breaks the rule. */
export function breachCode({ when, expect }: Pick<Rule, "when" | "expect">, target: Target): string[] {
  return conditionCode({ kind: "all", of: [...(when ? [when] : []), { kind: "not", of: expect }] }, false, target);
}

export function ifLines(tests: readonly string[], body: readonly string[]): string[] {
  const oneLine = `if (${tests.join(" && ")}) {`;
  const opening =
    oneLine.length + 2 <= LINE_WIDTH ? [oneLine] : ["if (", ...indented(tests.join(" &&\n").split("\n")), ") {"];
  return [...opening, ...indented(body), "}"];
}

/** `items` are the variables that hold the entries being tested, innermost first. */
function codeFor(target: Target, items: readonly string[], isComparedOnce: (ref: Reference) => boolean): Code {
  const isOwn = ({ scope }: Reference): boolean => scope === items.length;
  const ofEntry = (references: readonly Reference[], body: (inner: Code) => string): string => {
    const item = `item${items.length === 0 ? "" : items.length + 1}`;
    const parameter = references.some(({ scope }) => scope === 0) ? item : "";
    return `(${parameter}) => ${body(codeFor(target, [item, ...items], () => false))}`;
  };
  const code: Code = {
    msgType: target.msgType,
    field(ref) {
      const {
        member: { property },
        scope,
      } = ref;
      const special = target.access?.(ref, isOwn(ref));
      if (special !== undefined) return special;
      if (scope === items.length)
        return target.isUntyped === true ? `${target.object}[${quote(property)}]` : `${target.object}.${property}`;
      if (scope === "header") return `${target.header}?.[${quote(property)}]`;
      return `${items[scope] ?? target.outer(scope - items.length)}[${quote(property)}]`;
    },
    fieldValue: (ref, wire) => target.value(ref.member, wire, isOwn(ref)),
    isPlainlyComparable: (ref) => isOwn(ref) && isComparedOnce(ref),
    literal,
    call: (name, ...args) => `${target.runtime}.${name}(${args.join(", ")})`,
    test: (negated, name, ...args) => `${negated ? "!" : ""}${code.call(name, ...args)}`,
    conjuncts: (condition, negated) => conditionKind(condition).code(condition, negated, code),
    operand: (operand) => operandKind(operand).code(operand, code),
    entryTest: (condition) =>
      ofEntry(referencesOf(condition), (inner) => inner.conjuncts(condition, false).join(" && ")),
    entryValue: (operand) => ofEntry(operandReferences(operand), (inner) => inner.operand(operand)),
  };
  return code;
}
