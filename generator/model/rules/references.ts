import type { Reference } from "../fix/fix-model.js";
import { type Condition, conditionKind } from "./conditions/index.js";
import type { ReferenceFinder } from "./kind.js";
import { type Operand, operandKind } from "./operands/index.js";

const finder: ReferenceFinder = {
  condition: (condition) => conditionKind(condition).references(condition, finder),
  operand: (operand) => operandKind(operand).references(operand, finder),
  outward: (references) =>
    references
      .filter(({ scope }) => scope !== 0)
      .map(({ member, scope }) => ({ member, scope: typeof scope === "number" ? scope - 1 : scope })),
};

/** Every field that a condition looks at, with scopes counted from the condition's own layout. */
export function referencesOf(condition: Condition | undefined): Reference[] {
  return condition === undefined ? [] : finder.condition(condition);
}

export function operandReferences(operand: Operand): Reference[] {
  return finder.operand(operand);
}
