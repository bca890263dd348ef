// All that the compiler knows of each limit. Its test and its English are in the runtime's `limits.ts`.
import type { Format } from "../../../src/fix/field.js";
import { DATE_PART, FORMS, type Form } from "../../../src/fix/values/forms.js";
import { type LimitKey, type Limits, wholeValueExpression } from "../../../src/fix/values/limits.js";
import { compareDecimals, isDecimalText, isMultiple } from "../../../src/text/decimal.js";
import { listOf } from "../../../src/text/wording.js";
import { isNumber, isTime, isWholeNumber } from "../../source/field-types.js";
import { wireText } from "../../source/value-syntax.js";

/** Where the sampler should look for values that keep a limit, and for values that break it. */
export interface Clues {
  readonly numbers: readonly string[];
  readonly steps: readonly string[];
  readonly places: readonly number[];
  readonly lengths: readonly number[];
  readonly precisions: readonly number[];
  readonly charsets: readonly string[];
  readonly patterns: readonly string[];
  /** Whole values that keep the limit. */
  readonly texts: readonly string[];
  readonly prefixes: readonly string[];
}

interface LimitKind<Limit> {
  /** Why a field of this format cannot have the limit. */
  misuse(format: Format): string | undefined;
  /** What is wrong with the value as written. The schema does not look inside conditions. */
  fault(given: unknown): string | undefined;
  read?(given: unknown): Limit;
  /** What holds where the limit is not stated, if that is a limit too. */
  readonly unstated?: Limit;
  /** Whether every value within `inner` is sure to keep the limit. */
  followsFrom(inner: Limits, limit: Limit): boolean;
  clues(limit: Limit): Partial<Clues>;
}

type Stated = Required<Pick<Limits, LimitKey>>;

const USUAL_PRECISION = [0, 3, 6, 9, 12];

/** Several of each, for entries that must differ. The identifiers are made up. */
const FORM_SAMPLES: Readonly<Record<Form, readonly string[]>> = {
  isin: ["GB0000000009", "US0000000002", "DE0000000009"],
  lei: ["000000SAMPLE00000167", "000000SAMPLE00000264", "000000SAMPLE00000361"],
  bic: ["ABCDGB2L", "WXYZGB2L", "ABCDGB2LXXX", "WXYZGB2LXXX"],
  mic: ["XOFF", "XXXX", "SINT"],
  currency: ["USD", "EUR", "GBP"],
  currencyUnit: ["USD", "EUR", "GBp"],
  country: ["US", "DE", "GB"],
};

const DATE_SAMPLE: Readonly<Record<string, string>> = { YYYY: "2026", YY: "26", MMM: "DEC", MM: "12", hh: "14" };

const isCount = (given: unknown): boolean => Number.isInteger(given) && (given as number) >= 0;
const countFault = (given: unknown): string | undefined => (isCount(given) ? undefined : "must be a whole number");
const notOnGroup = (format: Format): string | undefined =>
  format === "group" ? "does not apply to a group" : undefined;
const onNumber = (format: Format): string | undefined =>
  format === "group" || isNumber(format) ? undefined : "needs a field that holds a number";

const onText = (format: Format): string | undefined =>
  format === "text" ? undefined : "needs a field that holds text";

const decimal = {
  misuse: onNumber,
  fault: (given: unknown) =>
    (typeof given === "number" || typeof given === "string") && isDecimalText(wireText(given))
      ? undefined
      : "must be a number",
  read: (given: unknown) => wireText(given as number | string),
  clues: (bound: string) => ({ numbers: [bound] }),
};

const length = { misuse: notOnGroup, fault: countFault, clues: (count: number) => ({ lengths: [count] }) };

export const LIMIT_KINDS: { readonly [Key in keyof Stated]: LimitKind<Stated[Key]> } = {
  min: { ...decimal, followsFrom: ({ min, above }, bound) => order(min, bound) >= 0 || order(above, bound) >= 0 },
  max: { ...decimal, followsFrom: ({ max, below }, bound) => order(max, bound) <= 0 || order(below, bound) <= 0 },
  above: { ...decimal, followsFrom: ({ min, above }, bound) => order(min, bound) > 0 || order(above, bound) >= 0 },
  below: { ...decimal, followsFrom: ({ max, below }, bound) => order(max, bound) < 0 || order(below, bound) <= 0 },
  multipleOf: {
    ...decimal,
    fault: (given) => decimal.fault(given) ?? (Number(given) > 0 ? undefined : "must be above 0"),
    followsFrom: ({ multipleOf }, step) => multipleOf !== undefined && isMultiple(multipleOf, step),
    clues: (step) => ({ numbers: [step], steps: [step] }),
  },
  decimals: {
    misuse: (format) => notOnGroup(format) ?? onNumber(format),
    fault: countFault,
    followsFrom: ({ decimals = Infinity }, places) => decimals <= places,
    clues: (places) => ({ places: [places, places + 1] }),
  },
  minLength: { ...length, unstated: 1, followsFrom: ({ minLength = 1 }, count) => minLength >= count },
  maxLength: { ...length, followsFrom: ({ maxLength = Infinity }, count) => maxLength <= count },
  charset: {
    misuse: notOnGroup,
    fault(given) {
      if (typeof given !== "string") return "must be a string";
      return /(^|[^\\])(\\\\)*\]/.test(given) ? 'must not hold a bare "]"' : expressionFault(`[${given}]*`);
    },
    followsFrom: ({ charset }, allowed) => charset !== undefined && isSubset(charset, allowed),
    clues: (charset) => ({ charsets: [charset] }),
  },
  pattern: {
    misuse: notOnGroup,
    fault(given) {
      if (typeof given === "string") return expressionFault(given);
      const { matches, means, ...others } = given as Record<string, unknown>;
      const isSound = typeof matches === "string" && typeof means === "string" && Object.keys(others).length === 0;
      return isSound && means !== ""
        ? expressionFault(matches)
        : 'must be a string, or have the strings "matches" and "means"';
    },
    read: (given) => (typeof given === "string" ? given : (given as { matches: string }).matches),
    followsFrom: (inner, pattern) => inner.pattern === pattern,
    clues: (pattern) => ({ patterns: [pattern] }),
  },
  precision: {
    misuse: (format) => (isTime(format) ? undefined : "needs a field that holds a time"),
    fault: (given) =>
      Array.isArray(given) && given.length > 0 && given.every(isCount) ? undefined : "must be a list of whole numbers",
    unstated: USUAL_PRECISION,
    followsFrom: ({ precision = USUAL_PRECISION }, allowed) => precision.every((digits) => allowed.includes(digits)),
    clues: (precisions) => ({ precisions }),
  },
  startsWith: {
    misuse: onText,
    fault: (given) =>
      [given].flat().length > 0 && [given].flat().every((start) => typeof start === "string" && start !== "")
        ? undefined
        : "must be a text or a list of texts",
    read: (given) => [given as string].flat(),
    followsFrom: ({ startsWith }, allowed) =>
      startsWith?.every((start) => allowed.some((other) => start.startsWith(other))) === true,
    clues: (prefixes) => ({ prefixes }),
  },
  form: {
    misuse: onText,
    fault: (given) =>
      typeof given === "string" && Object.hasOwn(FORMS, given)
        ? undefined
        : `must be ${listOf(
            Object.keys(FORMS).map((form) => `"${form}"`),
            "or",
          )}`,
    followsFrom: (inner, form) => inner.form === form,
    clues: (form) => ({ texts: FORM_SAMPLES[form] }),
  },
  dateForm: {
    misuse: (format) => (isWholeNumber(format) ? undefined : onText(format)),
    fault: dateFormFault,
    followsFrom: (inner, form) => inner.dateForm === form,
    clues: (form) => ({
      texts: ["15", "16", "17"].map((day) => form.replace(DATE_PART, (part) => DATE_SAMPLE[part] ?? day)),
    }),
  },
};

const KEYS = Object.keys(LIMIT_KINDS) as LimitKey[];

export function limitKind(key: LimitKey): LimitKind<unknown> {
  return LIMIT_KINDS[key];
}

/** Whether every value within `inner` is sure to be within `outer`. */
export function liesWithin(inner: Limits, outer: Limits): boolean {
  return KEYS.every((key) => {
    const limit = outer[key] ?? LIMIT_KINDS[key].unstated;
    return limit === undefined || limitKind(key).followsFrom(inner, limit);
  });
}

export function cluesOf(all: readonly Limits[]): Clues {
  const found = all.flatMap((limits) =>
    KEYS.flatMap((key) => (limits[key] === undefined ? [] : limitKind(key).clues(limits[key]))),
  );
  const gather = <Key extends keyof Clues>(key: Key): Clues[Key] =>
    found.flatMap((clues): readonly unknown[] => clues[key] ?? []) as unknown as Clues[Key];
  return {
    numbers: gather("numbers"),
    steps: gather("steps"),
    places: gather("places"),
    lengths: gather("lengths"),
    precisions: gather("precisions"),
    charsets: gather("charsets"),
    patterns: gather("patterns"),
    texts: gather("texts"),
    prefixes: gather("prefixes"),
  };
}

/** `NaN`, which fails every comparison, where there is no bound. */
function order(bound: string | undefined, other: string): number {
  return bound === undefined ? Number.NaN : compareDecimals(bound, other);
}

const subsets = new Map<string, boolean>();

function isSubset(charset: string, other: string): boolean {
  if (charset === other) return true;
  const key = JSON.stringify([charset, other]);
  if (!subsets.has(key)) {
    const everything = Array.from({ length: 0x10000 }, (_, code) => String.fromCharCode(code)).join("");
    const allowed = everything.match(new RegExp(`[${charset}]`, "g")) ?? [];
    subsets.set(key, wholeValueExpression(`[${other}]*`).test(allowed.join("")));
  }
  return subsets.get(key)!;
}

function dateFormFault(given: unknown): string | undefined {
  const parts = typeof given === "string" ? (given.match(DATE_PART) ?? []) : [];
  const isSound =
    parts.length > 0 &&
    new Set(parts.map((part) => part[0])).size === parts.length &&
    /^[-/:. TZ\d]*$/.test(String(given).replace(DATE_PART, ""));
  return isSound
    ? undefined
    : 'must be a form such as "DDMMYY": YYYY, YY, MMM, MM, DD, hh, mm and ss, each at most once, with separators';
}

function expressionFault(pattern: string): string | undefined {
  try {
    // The pattern is also compiled unwrapped, since "a)(b" is valid only inside brackets.
    new RegExp(pattern);
    wholeValueExpression(pattern);
    return undefined;
  } catch (error) {
    return `is not a valid regular expression (${(error as Error).message.split(": ").at(-1)})`;
  }
}
