import type { OperandKind } from "../kind.js";
import { type Arithmetic, difference, product, sum } from "./arithmetic.js";
import { type DateOf, date } from "./date.js";
import { type Distance, days, seconds } from "./distance.js";
import { type EntryCount, count } from "./entry-count.js";
import { type FieldValue, field } from "./field.js";
import { type OfOrder, type Today, order, today } from "./history.js";
import { type Literal, literal } from "./literal.js";
import { type NumberIn, number } from "./number.js";
import { type Part, part } from "./part.js";
import { type Total, total } from "./total.js";

/** A value that a condition compares. It has none where a field that it needs is absent or malformed. */
export type Operand =
  FieldValue | Literal | Arithmetic | Part | NumberIn | DateOf | Distance | EntryCount | Total | Today | OfOrder;

export const OPERAND_KINDS: { readonly [Kind in Operand["kind"]]: OperandKind<Operand & { kind: Kind }> } = {
  field,
  literal,
  sum,
  difference,
  product,
  part,
  number,
  date,
  days,
  seconds,
  count,
  total,
  today,
  order,
};

export function operandKind({ kind }: Operand): OperandKind<Operand> {
  return OPERAND_KINDS[kind];
}
