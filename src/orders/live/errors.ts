import type { OrderProblem } from "../problem.js";

/** A request was not sent, because it would break a rule with history. */
export class OrderRuleError extends Error {
  override readonly name = "OrderRuleError";
  readonly problems: readonly OrderProblem[];

  constructor(kind: string, problems: readonly OrderProblem[]) {
    super(`${kind} was not sent:${problems.map(({ message }) => `\n  ${message}`).join("")}`);
    this.problems = problems;
  }
}

export function warn(text: string): void {
  if (typeof process === "undefined") console.warn(text);
  else process.emitWarning(text, "VenuecWarning");
}
