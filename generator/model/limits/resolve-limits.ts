import { compareDecimals, isDecimalText } from "../../../src/text/decimal.js";
import type { Format } from "../../../src/fix/field.js";
import { type Limits, wholeValueExpression } from "../../../src/fix/values/limits.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceEntries, SourceLimits } from "../../source/fix-source.js";
import { locate, locateKey } from "../../source/location.js";
import { isNumber, isTime } from "../../source/field-types.js";
import { backtrackingFault } from "./patterns/backtracking.js";
import { wireText } from "../../source/value-syntax.js";

const NUMBER_KEYS = ["min", "max", "above", "below", "multipleOf"] as const;
const COUNT_KEYS = ["decimals", "length", "minLength", "maxLength"] as const;

export const LIMIT_KEYS = [...NUMBER_KEYS, ...COUNT_KEYS, "charset", "pattern", "precision"] as const;

type LimitKey = (typeof LIMIT_KEYS)[number];

export const NO_LIMITS: Limits = {};

/** The limits that `source` states, over those that are inherited. */
export function resolveLimits(
  source: SourceLimits,
  inherited: Limits,
  name: string,
  format: Format,
  diagnostics: Diagnostics,
): Limits {
  const stated = LIMIT_KEYS.filter((key) => source[key] !== undefined);
  if (stated.length === 0) return inherited;
  const limits: Record<string, unknown> = { ...inherited };
  for (const key of stated) {
    const value = source[key]!;
    const fault = value === null ? undefined : (misuseOf(key, format) ?? faultOf(key, value));
    if (fault !== undefined)
      diagnostics.error(locateKey(source, key), "invalid-limit", `"${key}" on ${name} ${fault}.`);
    else {
      for (const target of key === "length" ? ["minLength", "maxLength"] : [key]) {
        if (value === null) delete limits[target];
        else
          limits[target] = (NUMBER_KEYS as readonly string[]).includes(key)
            ? wireText(value as number | string)
            : value;
      }
    }
  }
  dropSlowPattern(limits, source, name, diagnostics);
  if (leavesNothing(limits))
    diagnostics.error(locate(source), "invalid-limit", `The limits on ${name} leave no valid value.`);
  return limits;
}

/** The pattern goes, so that no later check runs it. An inherited one is judged again, since its bound may be lifted. */
function dropSlowPattern(
  limits: { pattern?: string; maxLength?: number },
  source: SourceLimits,
  name: string,
  diagnostics: Diagnostics,
): void {
  const fault = limits.pattern === undefined ? undefined : backtrackingFault(limits.pattern, limits.maxLength);
  if (fault === undefined) return;
  const hint = 'Let no two parts of it match the same text, or bound the value with a "maxLength" beside it.';
  diagnostics.error(locateKey(source, "pattern"), "slow-pattern", `"pattern" on ${name} ${fault}.`, hint);
  delete limits.pattern;
}

export function resolveEntries(entries: SourceEntries): Limits {
  const bounds = typeof entries === "number" ? { min: entries, max: entries } : entries;
  return Object.fromEntries(
    Object.entries(bounds).flatMap(([key, bound]) => (bound == null ? [] : [[key, String(bound)]])),
  );
}

export function leavesNothing({ min, max, above, below, minLength = 0, maxLength = Infinity }: Limits): boolean {
  const order = (low: string | undefined, high: string | undefined): number =>
    low === undefined || high === undefined ? -1 : compareDecimals(low, high);
  return (
    minLength > maxLength ||
    order(min, max) > 0 ||
    [order(above, max), order(min, below), order(above, below)].some((sign) => sign >= 0)
  );
}

function misuseOf(key: LimitKey, format: Format): string | undefined {
  if (key === "precision") return isTime(format) ? undefined : "needs a field that holds a time";
  const needsNumber = key === "decimals" || (NUMBER_KEYS as readonly string[]).includes(key);
  if (format === "group") return needsNumber && key !== "decimals" ? undefined : "does not apply to a group";
  return needsNumber && !isNumber(format) ? "needs a field that holds a number" : undefined;
}

/** The schema does not look inside conditions, so the values are checked here too. */
function faultOf(key: LimitKey, value: unknown): string | undefined {
  const isCount = (count: unknown): boolean => Number.isInteger(count) && (count as number) >= 0;
  if (key === "precision")
    return Array.isArray(value) && value.length > 0 && value.every(isCount)
      ? undefined
      : "must be a list of whole numbers";
  if ((COUNT_KEYS as readonly string[]).includes(key)) return isCount(value) ? undefined : "must be a whole number";
  if (key === "charset" || key === "pattern") {
    if (typeof value !== "string") return "must be a string";
    return key === "charset" && /(^|[^\\])(\\\\)*\]/.test(value)
      ? 'must not hold a bare "]"'
      : expressionFault(key === "charset" ? `[${value}]*` : value);
  }
  if ((typeof value !== "number" && typeof value !== "string") || !isDecimalText(wireText(value)))
    return "must be a number";
  return key === "multipleOf" && Number(value) <= 0 ? "must be above 0" : undefined;
}

function expressionFault(pattern: string): string | undefined {
  try {
    // Alone too: "a)(b" is valid only once it is wrapped.
    new RegExp(pattern);
    wholeValueExpression(pattern);
    return undefined;
  } catch (error) {
    return `is not a valid regular expression (${(error as Error).message.split(": ").at(-1)})`;
  }
}
