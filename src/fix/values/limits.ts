import { type Decimal, compareDecimals, decimalPlaces, isMultiple } from "../../text/decimal.js";
import { countOf, listOf } from "../../text/wording.js";

/** Limits on a value's text on the wire. On a group, `min` and `max` bound the count. */
export interface Limits {
  readonly min?: Decimal;
  readonly max?: Decimal;
  readonly above?: Decimal;
  readonly below?: Decimal;
  readonly multipleOf?: Decimal;
  readonly decimals?: number;
  readonly minLength?: number;
  readonly maxLength?: number;
  readonly charset?: string;
  readonly pattern?: string;
  readonly precision?: readonly number[];
}

export interface LimitCheck {
  /** Completes "must …". */
  readonly demand: string;
  readonly holds: (text: string) => boolean;
}

/** Whether a value's order against each kind of bound is right. */
const BOUNDS = {
  min: (order: number) => order >= 0,
  max: (order: number) => order <= 0,
  above: (order: number) => order > 0,
  below: (order: number) => order < 0,
};

type Bound = keyof typeof BOUNDS;

const expressions = new Map<string, RegExp>();

function expression(source: string): RegExp {
  let compiled = expressions.get(source);
  if (compiled === undefined) expressions.set(source, (compiled = new RegExp(source, "s")));
  return compiled;
}

export function wholeValueExpression(pattern: string): RegExp {
  return expression(`^(?:${pattern})$`);
}

/** The matcher's stack runs out on millions of rounds of a group. Such a value is refused, and nothing is thrown. */
function matches(shape: RegExp, text: string): boolean {
  try {
    return shape.test(text);
  } catch {
    return false;
  }
}

/** Lengths come first, so that an overlong value never reaches a pattern. */
export function limitChecks(limits: Limits): LimitCheck[] {
  return [...lengthChecks(limits), ...numberChecks(limits), ...textChecks(limits)];
}

/** For rules, whose limits are stated anew at each call. Plain bounds on a number, the usual case, build no checks. */
export function isWithinLimits(text: string, limits: Limits): boolean {
  for (const key in limits) {
    const holds = Object.hasOwn(BOUNDS, key) ? BOUNDS[key as Bound] : undefined;
    if (holds === undefined) return limitChecks(limits).every((check) => check.holds(text));
    if (!holds(compareDecimals(text, limits[key as Bound]!))) return false;
  }
  return true;
}

function lengthChecks({ minLength, maxLength }: Limits): LimitCheck[] {
  if (minLength !== undefined && minLength === maxLength) {
    return [{ demand: `have exactly ${countOf(minLength, "character")}`, holds: (text) => text.length === minLength }];
  }
  const checks: LimitCheck[] = [];
  if (minLength !== undefined && minLength > 0) {
    checks.push({
      demand: `have at least ${countOf(minLength, "character")}`,
      holds: (text) => text.length >= minLength,
    });
  }
  if (maxLength !== undefined) {
    checks.push({
      demand: `have at most ${countOf(maxLength, "character")}`,
      holds: (text) => text.length <= maxLength,
    });
  }
  return checks;
}

function numberChecks({ min, max, above, below, multipleOf, decimals }: Limits): LimitCheck[] {
  const checks: LimitCheck[] = [];
  const bound = (words: string, limit: Decimal | undefined, holds: (order: number) => boolean): void => {
    if (limit === undefined) return;
    checks.push({ demand: `be ${words}${limit}`, holds: (text) => holds(compareDecimals(text, limit)) });
  };
  if (min === max) bound("", min, (order) => order === 0);
  else {
    bound("at least ", min, BOUNDS.min);
    bound("at most ", max, BOUNDS.max);
  }
  bound("above ", above, BOUNDS.above);
  bound("below ", below, BOUNDS.below);
  if (multipleOf !== undefined) {
    checks.push({ demand: `be a multiple of ${multipleOf}`, holds: (text) => isMultiple(text, multipleOf) });
  }
  if (decimals !== undefined) {
    const demand = decimals === 0 ? "be a whole number" : `have at most ${countOf(decimals, "decimal")}`;
    checks.push({ demand, holds: (text) => decimalPlaces(text) <= decimals });
  }
  return checks;
}

function textChecks({ charset, pattern, precision }: Limits): LimitCheck[] {
  const checks: LimitCheck[] = [];
  if (charset !== undefined) {
    const allowed = wholeValueExpression(`[${charset}]*`);
    checks.push({ demand: `have only characters in [${charset}]`, holds: (text) => allowed.test(text) });
  }
  if (pattern !== undefined) {
    const shape = wholeValueExpression(pattern);
    checks.push({ demand: `match the pattern ${pattern}`, holds: (text) => matches(shape, text) });
  }
  if (precision !== undefined) {
    checks.push({
      demand: `have ${listOf([...precision].sort((a, b) => a - b).map(String), "or")} fraction digits`,
      holds: (text) => precision.includes(/\.(\d+)/.exec(text)?.[1]?.length ?? 0),
    });
  }
  return checks;
}
