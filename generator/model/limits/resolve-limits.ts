import { compareDecimals } from "../../../src/text/decimal.js";
import type { Format } from "../../../src/fix/field.js";
import type { LimitKey, Limits } from "../../../src/fix/values/limits.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceEntries, SourceLimits } from "../../source/fix-source.js";
import { locate, locateKey } from "../../source/location.js";
import { LIMIT_KINDS, limitKind } from "./limit-kinds.js";
import { backtrackingFault } from "./patterns/backtracking.js";
import { patternDemand } from "./patterns/english.js";

/** `length` stands for both of its bounds. */
export const LIMIT_KEYS = Object.keys(LIMIT_KINDS).flatMap((key) =>
  key === "minLength" ? ["length", key] : key,
) as readonly (LimitKey | "length")[];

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
    const kind = limitKind(key === "length" ? "minLength" : key);
    const fault = value === null ? undefined : (kind.misuse(format) ?? kind.fault(value));
    if (fault !== undefined)
      diagnostics.error(locateKey(source, key), "invalid-limit", `"${key}" on ${name} ${fault}.`);
    else {
      for (const target of key === "length" ? ["minLength", "maxLength"] : [key]) {
        if (value === null) delete limits[target];
        else limits[target] = kind.read?.(value) ?? value;
      }
    }
  }
  dropSlowPattern(limits, source, name, diagnostics);
  wordPattern(limits, source);
  if (leavesNothing(limits))
    diagnostics.error(locate(source), "invalid-limit", `The limits on ${name} leave no valid value.`);
  return limits;
}

/**
 * Reports a pattern that could stall a decoder, and removes it so that no later check runs it. An inherited pattern is
 * judged again, since its `maxLength` may have been lifted.
 */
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

/** The words belong to one pattern, so they are inherited only with it. */
function wordPattern(limits: { pattern?: string; patternDemand?: string }, { pattern: stated }: SourceLimits): void {
  if (limits.pattern === undefined) delete limits.patternDemand;
  else if (stated != null)
    limits.patternDemand = typeof stated === "string" ? patternDemand(limits.pattern) : `be ${stated.means}`;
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
