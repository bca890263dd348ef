import type { Condition, Reference } from "../fix/fix-model.js";

/** A condition, or the answer where the dictionary alone settles it. */
export type Outcome = Condition | boolean;

export function allOf(parts: readonly Outcome[]): Outcome {
  return combined("all", parts, false);
}

export function anyOf(parts: readonly Outcome[]): Outcome {
  return combined("any", parts, true);
}

export function not(outcome: Outcome): Outcome {
  if (typeof outcome === "boolean") return !outcome;
  return outcome.kind === "not" ? outcome.of : { kind: "not", of: outcome };
}

function combined(kind: "all" | "any", parts: readonly Outcome[], decisive: boolean): Outcome {
  if (parts.includes(decisive)) return decisive;
  const of = parts.flatMap((part) => (typeof part === "boolean" ? [] : part.kind === kind ? part.of : [part]));
  return of.length === 0 ? !decisive : of.length === 1 ? of[0]! : { kind, of };
}

/** Every field that a condition looks at, with scopes counted from the condition's own layout. */
export function referencesOf(condition: Condition | undefined): Reference[] {
  if (condition === undefined) return [];
  switch (condition.kind) {
    case "msgType":
      return [];
    case "not":
      return referencesOf(condition.of);
    case "all":
    case "any":
      return condition.of.flatMap(referencesOf);
    case "count":
      return [...condition.refs];
    case "compare":
      return [condition.ref, condition.other];
    case "entry": {
      const outward = referencesOf(condition.where).filter(({ scope }) => scope !== 0);
      return [
        condition.ref,
        ...outward.map(({ member, scope }) => ({ member, scope: scope === "header" ? scope : scope - 1 })),
      ];
    }
    default:
      return [condition.ref];
  }
}
