// Conditions in words, for problems, hover text and docs.
import { type Condition, conditionKind } from "./conditions/index.js";
import type { Words } from "./kind.js";
import { type Operand, operandKind } from "./operands/index.js";

export { labelOf, limitDemands, membersLabel, valueLabel, valuesLabel } from "./labels.js";

/** "is" for a condition, "must be" for a demand. */
type Mood = "states" | "demands";

/** `OrdType (40) is Limit (2)` */
export function describeCondition(condition: Condition): string {
  return wordsFor("states", false).clause(condition);
}

/** `OrdType (40) must be Limit (2)` */
export function describeDemand(condition: Condition): string {
  return capitalised(wordsFor("demands", false).clause(condition));
}

/** `OrderQty (38) less CumQty (14)` */
export function describeOperand(operand: Operand): string {
  return wordsFor("states", false).noun(operand);
}

export function whenClause(condition: Condition | undefined): string {
  return condition === undefined ? "" : ` when ${describeCondition(condition)}`;
}

/** A field's name keeps its own first letter. */
function capitalised(text: string): string {
  return text.replace(/^(the|characters?|no) /, (word) => word.charAt(0).toUpperCase() + word.slice(1));
}

function wordsFor(mood: Mood, negated: boolean): Words {
  const words: Words = {
    negated,
    verb: (predicate) => conjugated(predicate, mood, negated),
    opposite: () => wordsFor(mood, !negated),
    clause: (condition) => conditionKind(condition).english(condition, words),
    statement: describeCondition,
    noun: (operand) => operandKind(operand).english(operand, words),
  };
  return words;
}

function conjugated(predicate: string, mood: Mood, negated: boolean): string {
  if (mood === "demands") return `must ${negated ? "not " : ""}${predicate}`;
  if (predicate.startsWith("be ")) return `is ${negated ? "not " : ""}${predicate.slice(3)}`;
  if (negated) return `does not ${predicate}`;
  return predicate.replace(/^\w+/, (verb) => (verb === "have" ? "has" : verb === "match" ? "matches" : `${verb}s`));
}
