import { didYouMean } from "./suggest.js";
import { listOf, quoteValue } from "./wording.js";

export type OptionPath = readonly (string | number)[];

export interface OptionProblem {
  readonly path: OptionPath;
  /** Names the option. */
  readonly message: string;
}

/** Gives all that is wrong with the value at a path. */
export type Check = ((value: unknown, path: OptionPath) => OptionProblem[]) & { readonly isRequired?: boolean };

/** A check for every key, so that an option without one does not compile. */
export type Checks<Options> = { readonly [Key in keyof Options]-?: Check };

type CheckTable = Readonly<Record<string, Check>>;

/** What other libraries call an option, in small letters. */
const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["ssl", "tls"],
  ["secure", "tls"],
  ["usessl", "tls"],
  ["hostname", "host"],
  ["heartbtint", "heartbeatSeconds"],
  ["heartbeatinterval", "heartbeatSeconds"],
  ["tz", "timeZone"],
  ["zone", "timeZone"],
  ["weekdays", "days"],
  ["cafile", "ca"],
]);

/** Unknown keys and wrong values, at any depth. An option that is `undefined` counts as left out. */
export function optionProblems(options: unknown, checks: CheckTable, path: OptionPath = []): OptionProblem[] {
  const problems = isObject(options, path);
  if (problems.length > 0) return problems;
  const given = options as Readonly<Record<string, unknown>>;
  for (const key of Object.keys(given)) {
    if (Object.hasOwn(checks, key) || given[key] === undefined) continue;
    const message = `There is no option ${quoteValue(optionName([...path, key]))}. ${hintFor(key, Object.keys(checks))}`;
    problems.push({ path: [...path, key], message });
  }
  for (const [key, check] of Object.entries(checks)) {
    if (given[key] !== undefined) problems.push(...check(given[key], [...path, key]));
    else if (check.isRequired) problems.push(problemAt([...path, key], "is needed"));
  }
  return problems;
}

/** @throws {TypeError} with every problem, a line each. */
export function checkOptions(options: unknown, checks: CheckTable): void {
  refuseProblems(optionProblems(options, checks));
}

export function refuseProblems(problems: readonly OptionProblem[]): void {
  if (problems.length > 0) throw new TypeError(problems.map(({ message }) => message).join("\n"));
}

export function problemAt(path: OptionPath, fault: string): OptionProblem {
  return { path, message: `${optionName(path)} ${fault}.` };
}

function optionName(path: OptionPath): string {
  const steps = path.map((step) => (typeof step === "number" ? `[${step}]` : `.${step}`));
  return steps.join("").slice(1) || "The options";
}

function hintFor(key: string, known: readonly string[]): string {
  const small = key.toLowerCase();
  const likely = [SYNONYMS.get(small), ...known.filter((each) => each.toLowerCase().startsWith(small))];
  const meant = likely.find((each) => known.includes(each!)) ?? key;
  return didYouMean(meant, known) ?? `The options here are ${listOf(known, "and")}.`;
}

/** Names only the kind of a wrong value, which may be a secret in the wrong place. */
export function isKind(expected: string, fits: (value: unknown) => boolean): Check {
  return (value, path) => {
    if (fits(value)) return [];
    const kind = ["string", "number"].includes(typeof value) ? `a ${typeof value}` : quoteValue(value);
    return [problemAt(path, `must be ${expected}, not ${value === "" ? "an empty string" : kind}`)];
  };
}

export function isNumber(expected: string, fits: (value: number) => boolean): Check {
  return (value, path) => {
    if (typeof value === "number" && fits(value)) return [];
    const shown = `${typeof value === "string" ? "the string " : ""}${quoteValue(value)}`;
    return [problemAt(path, `must be ${expected}, not ${shown}`)];
  };
}

export const isString = isKind("a string", (value) => typeof value === "string");
export const isBoolean = isKind("true or false", (value) => typeof value === "boolean");
export const isFunction = isKind("a function", (value) => typeof value === "function");
export const isSignal = isKind("an AbortSignal", (value) => value instanceof AbortSignal);
export const isObject = isKind("an object", (value) => typeof value === "object" && !!value && !Array.isArray(value));
export const isPositive = isNumber("a number above 0", (value) => value > 0);

export function isWhole(min: number, max = Infinity): Check {
  const range = `a whole number from ${min} ${max === Infinity ? "up" : `to ${max}`}`;
  return isNumber(range, (value) => Number.isSafeInteger(value) && value >= min && value <= max);
}

export function isOneOf(...choices: readonly unknown[]): Check {
  const expected = listOf(choices.map(quoteValue), "or");
  return (value, path) =>
    choices.includes(value) ? [] : [problemAt(path, `must be ${expected}, not ${quoteValue(value)}`)];
}

export function isListOf(check: Check): Check {
  return andThen(isKind("an array", Array.isArray), (value, path) =>
    (value as unknown[]).flatMap((item, index) => check(item, [...path, index])),
  );
}

/** An object with keys of the user's choosing. */
export function isMapOf(check: Check): Check {
  return andThen(isObject, (value, path) =>
    Object.entries(value as object).flatMap(([key, item]) => check(item, [...path, key])),
  );
}

export function hasOptions(checks: CheckTable): Check {
  return (value, path) => optionProblems(value, checks, path);
}

/** For an object of the user's own, such as a clock, which may have any other members too. */
export function hasMethods(...methods: readonly string[]): Check {
  const has = (value: unknown, method: string): boolean => typeof Object(value)[method] === "function";
  return isKind(`an object with ${listOf(methods, "and")}`, (value) => methods.every((method) => has(value, method)));
}

export function required(check: Check): Check {
  return Object.assign((value: unknown, path: OptionPath) => check(value, path), { isRequired: true });
}

/** Also takes these values as they are, such as `false` in place of an object. */
export function or(check: Check, ...values: readonly unknown[]): Check {
  return (value, path) => (values.includes(value) ? [] : check(value, path));
}

/** The second check sees only a value that has passed the first. */
export function andThen(first: Check, second: Check): Check {
  return (value, path) => {
    const problems = first(value, path);
    return problems.length > 0 ? problems : second(value, path);
  };
}
