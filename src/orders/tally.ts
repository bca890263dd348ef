// Our own sum of an order's fills, held against the venue's CumQty.
import { Tag } from "../fix/tags.js";
import { addDecimals, subtractDecimals } from "../text/arithmetic.js";
import { type Decimal, compareDecimals } from "../text/decimal.js";
import type { OrderProblem } from "./problem.js";
import { isSameDecimal, shared } from "./read/values.js";

export interface Tally {
  /** The sum of the fills that were seen, net of busts and corrections. */
  filledQty: Decimal;
  /** @internal Whether CumQty was known before this report. It is not where a log starts in the order's life. */
  isAnchored: boolean;
  /** @internal Absent while the sums agree, which keeps an order small. */
  difference: Difference | undefined;
  /** @internal A leg's lots for each unit of the strategy, as its reports show it. */
  ratio?: Decimal;
}

export interface Difference {
  /** CumQty less `filledQty`, as far as it is explained or has been reported. */
  offset: Decimal;
  /** What the venue may have left in CumQty after a bust or a correction that gave no total. */
  slack: Decimal;
  holes: { readonly problem: OrderProblem; missing: Decimal; readonly tradeId?: string }[];
  /** Raised by a status alone, and settled by the next total. */
  suspicion: OrderProblem | undefined;
}

/** Where problems go, and those that later messages explain. */
export interface Findings {
  raise(problem: OrderProblem): void;
  retract(problem: OrderProblem): void;
}

export function differenceOf(tally: Tally): Difference {
  return (tally.difference ??= { offset: "0", slack: "0", holes: [], suspicion: undefined });
}

/** The CumQty that the venue should have now. */
export function expectedOf({ filledQty, difference }: Tally): Decimal {
  return difference === undefined ? filledQty : addDecimals(filledQty, difference.offset);
}

export function count(tally: Tally, change: Decimal): void {
  tally.filledQty = shared(addDecimals(tally.filledQty, change));
}

/** Whether this fill is one that CumQty showed before it came. */
export function isLate(tally: Tally, quantity: Decimal, cumQty: Decimal | undefined): boolean {
  const { difference } = tally;
  if (difference === undefined || cumQty === undefined) return false;
  return compareDecimals(quantity, difference.offset) <= 0 && compareDecimals(cumQty, expectedOf(tally)) <= 0;
}

/** Counts a change that CumQty already holds, and takes back the problem of a hole that it closes. */
export function countLate(tally: Tally, change: Decimal, findings: Findings): void {
  const difference = differenceOf(tally);
  count(tally, change);
  difference.offset = subtractDecimals(difference.offset, change);
  closeHole(tally, change, findings);
}

export function closeHole(tally: Tally, change: Decimal, findings: Findings): void {
  const { holes } = differenceOf(tally);
  const hole =
    holes.find(({ missing }) => isSameDecimal(missing, change)) ??
    holes.find(({ missing }) => Number(missing) / Number(change) > 1);
  if (hole === undefined) return;
  hole.missing = subtractDecimals(hole.missing, change);
  if (hole.missing !== "0") return;
  holes.splice(holes.indexOf(hole), 1);
  findings.retract(hole.problem);
}

/** Takes the venue's total. `isExcused` says which differences are no problem. */
export function balance(
  tally: Tally,
  cumQty: Decimal,
  findings: Findings,
  isExcused: (missing: Decimal) => boolean,
): void {
  const { isAnchored, difference } = tally;
  const expected = expectedOf(tally);
  const slack = difference?.slack;
  tally.isAnchored = true;
  if (difference !== undefined) {
    if (difference.suspicion !== undefined) findings.retract(difference.suspicion);
    difference.suspicion = undefined;
    difference.slack = "0";
  }
  if (isSameDecimal(cumQty, expected)) return;
  const missing = subtractDecimals(cumQty, expected);
  differenceOf(tally).offset = subtractDecimals(cumQty, tally.filledQty);
  if (!isAnchored || isSameDecimal(missing, slack) || isExcused(missing)) return;
  const sums = `CumQty (14) is ${cumQty}, but the fills add up to ${expected}`;
  const problem: OrderProblem = missing.startsWith("-")
    ? { reason: "cum-qty-mismatch", tag: Tag.CumQty, message: `${sums}: a bust is missing, or a fill came twice` }
    : { reason: "missing-fill", tag: Tag.CumQty, message: `${sums}: fills of ${missing} are missing` };
  differenceOf(tally).holes.push({ problem, missing });
  findings.raise(problem);
}
