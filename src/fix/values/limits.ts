import { isDigit } from "../../text/ascii.js";
import { type Decimal, decimalPlaces, isMultiple } from "../../text/decimal.js";
import { countOf, listOf } from "../../text/wording.js";
import { charsetDemand } from "./charset-words.js";
import { FORMS, type Form, isDateInForm } from "./forms.js";
import { compareNumbers } from "./short-numbers.js";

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
  /** No limit of its own, but `pattern` in words. It completes "must …". */
  readonly patternDemand?: string;
  readonly precision?: readonly number[];
  readonly dateForm?: string;
  readonly form?: Form;
  readonly startsWith?: readonly string[];
}

export interface LimitCheck {
  /** Completes "must …". */
  readonly demand: string;
  readonly holds: (text: string) => boolean;
}

export type LimitKey = Exclude<keyof Limits, "patternDemand">;

type Stated = Required<Pick<Limits, LimitKey>>;

interface Charset {
  readonly expression: RegExp;
  /** 1 for each ASCII code that it has. */
  readonly ascii: Uint8Array;
}

interface LimitTest<Limit> {
  demand(limit: Limit): string;
  holds(text: string, limit: Limit): boolean;
}

/** Lengths come first, so that an overlong value never reaches a pattern. */
const TESTS: { readonly [Key in keyof Stated]: LimitTest<Stated[Key]> } = {
  minLength: {
    demand: (length) => `have at least ${countOf(length, "character")}`,
    holds: (text, length) => text.length >= length,
  },
  maxLength: {
    demand: (length) => `have at most ${countOf(length, "character")}`,
    holds: (text, length) => text.length <= length,
  },
  min: { demand: (bound) => `be at least ${bound}`, holds: (text, bound) => compareNumbers(text, bound) >= 0 },
  max: { demand: (bound) => `be at most ${bound}`, holds: (text, bound) => compareNumbers(text, bound) <= 0 },
  above: { demand: (bound) => `be above ${bound}`, holds: (text, bound) => compareNumbers(text, bound) > 0 },
  below: { demand: (bound) => `be below ${bound}`, holds: (text, bound) => compareNumbers(text, bound) < 0 },
  multipleOf: { demand: (step) => `be a multiple of ${step}`, holds: isMultiple },
  decimals: {
    demand: (places) => (places === 0 ? "be a whole number" : `have at most ${countOf(places, "decimal")}`),
    holds: (text, places) => decimalPlaces(text) <= places,
  },
  charset: {
    demand: charsetDemand,
    holds: isInCharset,
  },
  pattern: {
    demand: (pattern) => `match the pattern ${pattern}`,
    holds: (text, pattern) => matches(wholeValueExpression(pattern), text),
  },
  precision: {
    demand: (digits) => `have ${listOf([...digits].sort((a, b) => a - b).map(String), "or")} fraction digits`,
    holds: (text, digits) => digits.includes(fractionDigits(text)),
  },
  startsWith: {
    demand: (starts) =>
      `start with ${listOf(
        starts.map((start) => `"${start}"`),
        "or",
      )}`,
    holds: startsWithOneOf,
  },
  form: { demand: (form) => `be ${FORMS[form].name}`, holds: (text, form) => FORMS[form].holds(text) },
  dateForm: {
    demand: (form) => `be a valid ${/YY|MM|DD/.test(form) ? "date" : "time"} in the form ${form}`,
    holds: isDateInForm,
  },
};

const KEYS = /* @__PURE__ */ Object.keys(TESTS) as LimitKey[];

const patterns = new Map<string, RegExp>();
const charsets = new Map<string, Charset>();

export function wholeValueExpression(pattern: string): RegExp {
  let compiled = patterns.get(pattern);
  if (compiled === undefined) patterns.set(pattern, (compiled = new RegExp(`^(?:${pattern})$`, "s")));
  return compiled;
}

function compiledCharset(charset: string): Charset {
  let compiled = charsets.get(charset);
  if (compiled === undefined) {
    const expression = wholeValueExpression(`[${charset}]*`);
    const ascii = Uint8Array.from({ length: 0x80 }, (_, code) => Number(expression.test(String.fromCharCode(code))));
    charsets.set(charset, (compiled = { expression, ascii }));
  }
  return compiled;
}

/** Values are short and nearly always ASCII, and for those a table is quicker than the expression. */
function isInCharset(text: string, charset: string): boolean {
  const { expression, ascii } = compiledCharset(charset);
  for (let at = 0; at < text.length; at++)
    if (ascii[text.charCodeAt(at) & 0x7f] === 0 || text.charCodeAt(at) > 0x7f) return expression.test(text);
  return true;
}

/** Letter by letter, which for a few letters is quicker than a call of `startsWith`. */
function startsWithOneOf(text: string, starts: readonly string[]): boolean {
  for (const start of starts) {
    let at = 0;
    while (at < start.length && text.charCodeAt(at) === start.charCodeAt(at)) at++;
    if (at === start.length) return true;
  }
  return false;
}

/** A zone may follow them. */
function fractionDigits(time: string): number {
  const start = time.indexOf(".") + 1;
  let end = start;
  while (start > 0 && end < time.length && isDigit(time.charCodeAt(end))) end++;
  return end - start;
}

/** The matcher's stack runs out on millions of rounds of a group. Such a value is refused, and nothing is thrown. */
function matches(shape: RegExp, text: string): boolean {
  try {
    return shape.test(text);
  } catch {
    return false;
  }
}

export function limitChecks(limits: Limits): LimitCheck[] {
  const { minLength, maxLength, min, max, patternDemand } = limits;
  const checks: LimitCheck[] = [];
  for (const key of KEYS) {
    const limit = limits[key];
    if (limit === undefined || (key === "minLength" && limit === 0)) continue;
    const { demand, holds }: LimitTest<typeof limit> = TESTS[key];
    // Two bounds that meet are said as one.
    if (key === "maxLength" && minLength === maxLength && limit !== 0)
      checks[0] = {
        demand: `have exactly ${countOf(maxLength!, "character")}`,
        holds: (text) => text.length === limit,
      };
    else if (key === "max" && min === max)
      checks.splice(-1, 1, { demand: `be ${max}`, holds: (text) => compareNumbers(text, max!) === 0 });
    else
      checks.push({
        demand: (key === "pattern" && patternDemand) || demand(limit),
        holds: (text) => holds(text, limit),
      });
  }
  return checks;
}

/** For rules, whose limits are stated anew at each call. */
export function isWithinLimits(text: string, limits: Limits): boolean {
  if (text.length > (limits.maxLength ?? Infinity)) return false;
  for (const key in limits) {
    if (key === "patternDemand") continue;
    const test: LimitTest<unknown> = TESTS[key as LimitKey];
    const limit = limits[key as LimitKey];
    if (limit !== undefined && !test.holds(text, limit)) return false;
  }
  return true;
}
