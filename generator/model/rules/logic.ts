import type { Condition } from "../fix/fix-model.js";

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
