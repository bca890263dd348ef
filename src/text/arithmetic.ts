// Exact arithmetic on decimals. No result has trailing zeros or an exponent.
import { type Decimal, type DecimalInput, fromUnits, isDecimalText, scaleOf, toDecimal, toUnits } from "./decimal.js";
import { listOf, quoteValue } from "./wording.js";

const ROUNDINGS = ["halfExpand", "halfEven", "floor", "ceil", "trunc", "expand"] as const;

/** Named as in `Intl.NumberFormat`. `halfExpand` goes to the nearest, and a tie goes away from zero. */
export type Rounding = (typeof ROUNDINGS)[number];

/** Whole numbers so short that their sum is exact as a `number`. Most quantities are. */
const SHORT_INTEGER = /^-?\d{1,15}$/;
const MAX_SCALE = 1000;

export function addDecimals(a: DecimalInput, b: DecimalInput): Decimal {
  return sum(a, b, 1);
}

export function subtractDecimals(a: DecimalInput, b: DecimalInput): Decimal {
  return sum(a, b, -1);
}

export function multiplyDecimals(a: DecimalInput, b: DecimalInput): Decimal {
  const [left, right] = [checked(a), checked(b)];
  const [leftScale, rightScale] = [scaleOf(left), scaleOf(right)];
  return shortest(toUnits(left, leftScale) * toUnits(right, rightScale), leftScale + rightScale);
}

/** The quotient, rounded to `scale` digits after the point. */
export function divideDecimals(
  dividend: DecimalInput,
  divisor: DecimalInput,
  scale: number,
  rounding: Rounding = "halfExpand",
): Decimal {
  if (!Number.isInteger(scale) || scale < 0 || scale > MAX_SCALE)
    throw new RangeError(`The scale must be a whole number from 0 to ${MAX_SCALE}, not ${quoteValue(scale)}.`);
  const [top, bottom] = aligned(dividend, divisor);
  if (bottom === 0n) throw new RangeError(`${checked(dividend)} cannot be divided by zero.`);
  return shortest(quotient(top * 10n ** BigInt(scale), bottom, rounding), scale);
}

/** A multiple of `step`, such as a tick or a lot. */
export function roundToStep(value: DecimalInput, step: DecimalInput, rounding: Rounding = "halfExpand"): Decimal {
  const [units, stepUnits, scale] = aligned(value, step);
  if (stepUnits <= 0n) throw new RangeError(`The step must be above zero, not ${checked(step)}.`);
  return shortest(quotient(units, stepUnits, rounding) * stepUnits, scale);
}

function sum(a: DecimalInput, b: DecimalInput, sign: 1 | -1): Decimal {
  if (typeof a === "string" && typeof b === "string" && SHORT_INTEGER.test(a) && SHORT_INTEGER.test(b))
    return String(Number(a) + sign * Number(b));
  const [left, right, scale] = aligned(a, b);
  return shortest(left + BigInt(sign) * right, scale);
}

function checked(value: DecimalInput): Decimal {
  if (typeof value === "number" && Number.isFinite(value)) return toDecimal(value);
  if (typeof value === "string" && isDecimalText(value)) return value;
  throw new RangeError(`Expected a decimal such as "101.25", not ${quoteValue(value)}.`);
}

function aligned(a: DecimalInput, b: DecimalInput): [a: bigint, b: bigint, scale: number] {
  const [left, right] = [checked(a), checked(b)];
  const scale = Math.max(scaleOf(left), scaleOf(right));
  return [toUnits(left, scale), toUnits(right, scale), scale];
}

function shortest(units: bigint, scale: number): Decimal {
  for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
  return fromUnits(units, scale);
}

function quotient(top: bigint, bottom: bigint, rounding: Rounding): bigint {
  if (!ROUNDINGS.includes(rounding))
    throw new RangeError(
      `The rounding must be ${listOf(ROUNDINGS.map(quoteValue), "or")}, not ${quoteValue(rounding)}.`,
    );
  const truncated = top / bottom;
  if (truncated * bottom === top) return truncated;
  const isNegative = top < 0n !== bottom < 0n;
  const pastHalf = magnitude(2n * (top % bottom)) - magnitude(bottom);
  const goesAwayFromZero: Record<Rounding, boolean> = {
    halfExpand: pastHalf >= 0n,
    halfEven: pastHalf > 0n || (pastHalf === 0n && truncated % 2n !== 0n),
    floor: isNegative,
    ceil: !isNegative,
    trunc: false,
    expand: true,
  };
  return goesAwayFromZero[rounding] ? truncated + (isNegative ? -1n : 1n) : truncated;
}

function magnitude(units: bigint): bigint {
  return units < 0n ? -units : units;
}
