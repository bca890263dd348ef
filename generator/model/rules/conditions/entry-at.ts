import { locate, locateKey } from "../../../source/location.js";
import type { Reference } from "../../fix/fix-model.js";
import { isNode } from "../../merge.js";
import type { ConditionKind } from "../kind.js";
import { referenceLabel } from "../labels.js";
import { type Outcome, allOf } from "../logic.js";
import type { Condition } from "./index.js";
import { isCompound } from "./logical.js";
import { hasAtLeast } from "./within.js";

/** The group has an entry at `index`, and it meets `where`. The first is 0, and the last -1. */
export interface EntryAt {
  readonly kind: "entryAt";
  readonly ref: Reference;
  readonly index: number;
  readonly where: Condition;
}

const ORDINALS = ["first", "second", "third", "fourth", "fifth"];

export const entryAt: ConditionKind<EntryAt> = {
  tests: {
    entry(ref, given, at, reader) {
      const inEntry = reader.inside(ref, at);
      if (inEntry === undefined) return false;
      if (!isNode(given) || Object.keys(given).length === 0)
        return reader.refuse(at, '"entry" maps places to conditions, as in { "1": { "Side": "Buy" } }.');
      return allOf(
        Object.keys(given).map((place) =>
          /^([1-9]\d{0,2}|last)$/.test(place)
            ? entryMeets(
                ref,
                place === "last" ? -1 : Number(place) - 1,
                inEntry.read(given[place], locate(given, place)),
              )
            : reader.refuse(locateKey(given, place), 'The place of an entry is a number from 1 to 999, or "last".'),
        ),
      );
    },
  },
  references: ({ ref, where }, within) => [ref, ...within.outward(within.condition(where))],
  english({ ref, index, where }, words) {
    const ordinal = index < 0 ? "last" : ORDINALS[index];
    const place = ordinal === undefined ? `entry ${index + 1}` : `the ${ordinal} entry`;
    const clause = isCompound(where) ? `(${words.clause(where)})` : words.clause(where);
    return `${clause} in ${place} of ${referenceLabel(ref)}`;
  },
  code: ({ ref, index, where }, negated, code) => [
    code.test(negated, "hasEntryAt", code.field(ref), String(index), code.entryTest(where)),
  ],
  holds: ({ ref, index, where }, sample) => sample.entries(ref).at(index)?.holds(where) === true,
  steps({ ref, index, where }, wanted, sample) {
    const found = sample.entries(ref).at(index);
    const count = { reach: hasAtLeast(Math.max(index + 1, 1), ref), wanted, in: sample };
    return found === undefined ? [count] : [{ reach: where, wanted, in: found }, ...(wanted ? [] : [count])];
  },
};

export function entryMeets(ref: Reference, index: number, where: Outcome): Outcome {
  if (typeof where !== "boolean") return { kind: "entryAt", ref, index, where };
  return where && hasAtLeast(Math.max(index + 1, 1), ref);
}
