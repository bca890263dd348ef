import { didYouMean } from "../text/suggest.js";
import { listOf, quoteValue } from "../text/wording.js";

/** Throws an error that starts with `name` unless the value will do. */
export type Check = ((value: unknown, name: string) => void) & { readonly isRequired?: boolean };

/** A check for every key, so that an option without one does not compile. */
export type Checks<Options> = { readonly [Key in keyof Options]-?: Check };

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

/** Refuses unknown keys and wrong values. An option that is `undefined` counts as left out. */
export function checkOptions(options: unknown, checks: Readonly<Record<string, Check>>, name = ""): void {
  isObject(options, name || "The options");
  const given = options as Readonly<Record<string, unknown>>;
  const prefix = name === "" ? "" : `${name}.`;
  for (const key of Object.keys(given)) {
    if (Object.hasOwn(checks, key) || given[key] === undefined) continue;
    throw new TypeError(`There is no option ${quoteValue(prefix + key)}. ${hintFor(key, Object.keys(checks))}`);
  }
  for (const [key, check] of Object.entries(checks)) {
    if (given[key] !== undefined) check(given[key], prefix + key);
    else if (check.isRequired) throw new TypeError(`${prefix}${key} is needed.`);
  }
}

function hintFor(key: string, known: readonly string[]): string {
  const small = key.toLowerCase();
  const likely = [SYNONYMS.get(small), ...known.filter((each) => each.toLowerCase().startsWith(small))];
  const meant = likely.find((each) => known.includes(each!)) ?? key;
  return didYouMean(meant, known) ?? `The options here are ${listOf(known, "and")}.`;
}

/** Names only the kind of a value, which may be a secret in the wrong place. */
function kindOf(value: unknown): string {
  return ["string", "number"].includes(typeof value) ? `a ${typeof value}` : quoteValue(value);
}

export function isKind(expected: string, fits: (value: unknown) => boolean): Check {
  return (value, name) => {
    if (!fits(value)) throw new TypeError(`${name} must be ${expected}, not ${kindOf(value)}.`);
  };
}

export function isNumber(expected: string, fits: (value: number) => boolean): Check {
  return (value, name) => {
    if (typeof value === "number" && fits(value)) return;
    const shown = `${typeof value === "string" ? "the string " : ""}${quoteValue(value)}`;
    throw new (typeof value === "number" ? RangeError : TypeError)(`${name} must be ${expected}, not ${shown}.`);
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
  return (value, name) => {
    if (choices.includes(value)) return;
    throw new RangeError(`${name} must be ${listOf(choices.map(quoteValue), "or")}, not ${quoteValue(value)}.`);
  };
}

export function isListOf(check: Check): Check {
  return (value, name) => {
    isKind("an array", Array.isArray)(value, name);
    for (const [index, item] of (value as unknown[]).entries()) check(item, `${name}[${index}]`);
  };
}

/** An object with keys of the user's choosing. */
export function isMapOf(check: Check): Check {
  return (value, name) => {
    isObject(value, name);
    for (const [key, item] of Object.entries(value as object)) check(item, `${name}[${quoteValue(key)}]`);
  };
}

export function hasOptions(checks: Readonly<Record<string, Check>>): Check {
  return (value, name) => checkOptions(value, checks, name);
}

/** For an object of the user's own, such as a clock, which may have any other members too. */
export function hasMethods(...methods: readonly string[]): Check {
  const has = (value: unknown, method: string): boolean => typeof Object(value)[method] === "function";
  return isKind(`an object with ${listOf(methods, "and")}`, (value) => methods.every((method) => has(value, method)));
}

export function required(check: Check): Check {
  return Object.assign((value: unknown, name: string) => check(value, name), { isRequired: true });
}

/** Also takes these values as they are, such as `false` in place of an object. */
export function or(check: Check, ...values: readonly unknown[]): Check {
  return (value, name) => void (values.includes(value) || check(value, name));
}

export function positive(name: string, value: number): number {
  isPositive(value, name);
  return value;
}
