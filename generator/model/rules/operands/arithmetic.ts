import * as runtime from "../../../../src/fix/values/operands.js";
import { divideDecimals } from "../../../../src/text/arithmetic.js";
import type { OperandKind } from "../kind.js";
import { asText } from "./computed.js";
import type { Operand } from "./index.js";

/** A difference is the first term less all the others. */
export interface Arithmetic {
  readonly kind: "sum" | "difference" | "product";
  readonly sort: "number";
  readonly of: readonly Operand[];
}

/** What the term at `index` must be for the whole to come to `target`. */
type Solver = (target: string, others: readonly (string | undefined)[], index: number) => runtime.Computed;

const QUOTIENT_PLACES = 18;

export const sum = operation("sum", "plus", (target, others) => runtime.difference(target, ...others));

export const difference = operation("difference", "less", (target, others, index) =>
  index === 0 ? runtime.sum(target, ...others) : runtime.difference(...others, target),
);

export const product = operation("product", "times", (target, others) => {
  const divisor = runtime.product(...others);
  if (divisor === undefined || Number(divisor) === 0) return undefined;
  return divideDecimals(target, divisor, QUOTIENT_PLACES);
});

function operation<Kind extends Arithmetic["kind"]>(
  kind: Kind,
  word: string,
  solve: Solver,
): OperandKind<Arithmetic & { kind: Kind }> {
  return {
    keys: [kind],
    read(source, reader) {
      const of = reader.operands(source, kind, "number", Infinity);
      return of && { kind, sort: "number", of };
    },
    references: ({ of }, within) => of.flatMap(within.operand),
    english: ({ of }, words) =>
      of.map((term) => (isArithmetic(term) ? `(${words.noun(term)})` : words.noun(term))).join(` ${word} `),
    code: ({ of }, code) => code.call(kind, ...of.map(code.operand)),
    value: ({ of }, sample) => asText(runtime[kind](...of.map(sample.value))),
    steps: ({ of }, targets, sample) =>
      of.flatMap((term, index) => {
        const others = of.toSpliced(index, 1).map(sample.value);
        return sample.stepsTo(
          term,
          targets.flatMap((target) => asText(solve(target, others, index)) ?? []),
        );
      }),
  };
}

function isArithmetic({ kind }: Operand): boolean {
  return kind === "sum" || kind === "difference" || kind === "product";
}
